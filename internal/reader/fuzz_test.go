package reader_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evident/evident/internal/format"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
	"github.com/evident/evident/result"
)

// FuzzLoad checks that any text gives errors or valid systems, and that
// formatting it is safe and needs doing only once.
func FuzzLoad(f *testing.F) {
	paths, _ := filepath.Glob("testdata/[em]*/*")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for chunk := range strings.SplitSeq(string(text), "\n---\n") {
			f.Add(chunk, "N=2^3")
		}
	}
	f.Add(chain, "")
	f.Fuzz(func(t *testing.T, text, assignment string) {
		options := readertest.Files(text)
		reader.Analyse(readertest.Main, options).Uses()
		if spec, _, err := reader.Load(readertest.Main, options); err == nil {
			for _, system := range spec.Systems {
				if err := system.Validate(); err != nil {
					t.Fatal(err)
				}
			}
			_, _ = reader.Settle(spec, reader.Selection{FirstInstance: true, Assignments: []string{assignment}})
		}
		once, err := format.Source(readertest.Main, options.Overlay[readertest.Main])
		if errors.As(err, new(*result.InputError)) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if twice, err := format.Source(readertest.Main, once); err != nil || !bytes.Equal(once, twice) {
			t.Fatalf("formatting %q again gives %q, %v", once, twice, err)
		}
	})
}
