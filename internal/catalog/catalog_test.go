package catalog

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

func tree() fstest.MapFS {
	return fstest.MapFS{
		"examples.go":        {},
		"README.md":          {Data: []byte("# Examples\n")},
		"lock.hcl":           {Data: []byte("# A lock\n# server. It is small.\n# expect: prove => exit=0\n")},
		"window/README.md":   {Data: []byte("# The window\n\nText.\n")},
		"window/a.hcl":       {Data: []byte("# Step one.\n")},
		"window/a_test.go":   {},
		"window/wrong/b.hcl": {Data: []byte(`refines = "../../lock.hcl"`)},
	}
}

func TestList(t *testing.T) {
	got, err := List(tree())
	want := []Example{
		{"lock", "A lock server", []string{"lock.hcl"}},
		{"window", "The window", []string{"window/README.md", "window/a.hcl", "window/wrong/b.hcl", "lock.hcl"}},
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestWriteKeepsEditedFiles(t *testing.T) {
	folder := t.TempDir()
	for range 2 {
		if err := Write(tree(), []string{"window/a.hcl"}, folder); err != nil {
			t.Fatal(err)
		}
	}
	edited := filepath.Join(folder, "window", "a.hcl")
	if err := os.WriteFile(edited, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	err := Write(tree(), []string{"lock.hcl", "window/a.hcl"}, folder)
	text, _ := os.ReadFile(edited)
	entries, _ := os.ReadDir(folder)
	if err == nil || string(text) != "mine" || len(entries) != 1 {
		t.Errorf("got %v, with %q and %v", err, text, entries)
	}
}
