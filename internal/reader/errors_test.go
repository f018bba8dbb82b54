package reader_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
	"github.com/evident/evident/result"
)

func errorsIn(t *testing.T, options reader.Options) []result.Diagnostic {
	t.Helper()
	_, _, err := reader.Load(readertest.Main, options)
	input, ok := errors.AsType[*result.InputError](err)
	if !ok {
		t.Fatalf("got %v, want an input error", err)
	}
	return input.Diagnostics
}

// TestErrors reads specs, parted by lines `---`, in which each faulty line ends
// with `# ERROR text`. There must be just those errors, each holding its text.
func TestErrors(t *testing.T) {
	marker := regexp.MustCompile(`# ERROR (.*)`)
	eachFile(t, "testdata/errors/*", func(t *testing.T, text string) {
		for chunk := range strings.SplitSeq(text, "\n---\n") {
			options := readertest.Files(chunk)
			got := errorsIn(t, options)
			for path, data := range options.Overlay {
				for i, line := range strings.Split(string(data), "\n") {
					want := marker.FindStringSubmatch(line)
					at := slices.IndexFunc(got, func(d result.Diagnostic) bool {
						return want != nil && d.File == path && d.Line == i+1 && strings.Contains(d.Message, want[1]) && d.Excerpt == line && d.Width > 0
					})
					if at >= 0 {
						got = slices.Delete(got, at, at+1)
					} else if want != nil {
						t.Errorf("missing: %s", line)
					}
				}
			}
			for _, d := range got {
				t.Errorf("unexpected: %s\n\t%s", d.Message, d.Excerpt)
			}
		}
	})
}

func TestErrorsPointAtTheTextAsWritten(t *testing.T) {
	got := errorsIn(t, readertest.Files("param \"δ\" { type = int }\nassume \"a\" { holds = δ-1\u00a0≤ δ-oops-1_000 }"))
	if d := got[0]; len(got) != 1 || d.Line != 2 || d.Column != 30 || d.Width != 4 {
		t.Errorf("got %+v", got)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{`param "max-delay" { type = int }`: "no expression can name", "# empty": "declares nothing"} {
		_, warnings, err := reader.Load(readertest.Main, readertest.Files(text))
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0].Message, want) {
			t.Errorf("%s: got %v, %v", text, warnings, err)
		}
	}
}

// lines repeats a format, whose first argument counts from 1 and whose second is one less.
func lines(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n%.0[1]s%.0[2]s", fmt.Sprint(i+1), fmt.Sprint(i))
	}
	return text.String()
}

// oversized gives, by a word of its message, a spec that is beyond each limit.
func oversized() map[string]string {
	many := strings.Repeat
	return map[string]string{
		"too large for a spec": many("\n", reader.MaxFileSize+1),
		"nests too deep":       "terminal = " + many("(", 100_000) + "true" + many(")", 100_000),
		"levels of blocks":     `event "e" {` + many("do {\n", 50_000),
		"operators in a row":   "terminal = " + many("!", 200_000) + "true",
		"too many operators":   "terminal = 0" + many("+1", 200_000) + " > 0",
		"name parts with defs": "terminal = x" + many("-x", 200_000),
		"number is too large":  "terminal = 1e99999999 > 0",
		"1000 digits":          "terminal = " + many("9", 400_000) + " > 0",
		"too many pairs":       `event "e" { set = {` + many("x=1,", 100_000) + "} }",
		"never closed":         many("/* ", 100_000),
		"cannot hold `${`":     "terminal = " + many(`"${`, 100_000),
		"500000 terms":         `def "d0" { value = 1 }` + "\n" + lines(60, `def "d%[1]s" { value = d%[2]s + d%[2]s }`),
		"layers of defs":       lines(5000, `def "d%[2]s" { value = d%[1]s }`),
		"2000 parts":           `record "R0" { a = bool }` + "\n" + lines(25, `record "R%[1]s" { a = R%[2]s, b = R%[2]s }`),
		"32 levels":            `var "x" { type = ` + many("set(", 40) + "bool" + many(")", 40) + " }",
		"too many values":      `enum "E" { values = [` + lines(50_000, "v%[1]s,") + "] }",
		"combinations":         lines(20, `param "p%[1]s" { type = bool }, channel "z%[1]s" { carries = bool, reorders = p%[1]s }`),
		"at most 64 files":     `refines = "0"` + "\n" + lines(100, "-- %[2]s --\nrefines = \"%[1]s\""),
	}
}

func TestLimits(t *testing.T) {
	for want, text := range oversized() {
		t.Run(want, func(t *testing.T) {
			if got := errorsIn(t, readertest.Files(text)); !strings.Contains(got[0].Message, want) {
				t.Errorf("got %s", got[0].Message)
			}
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	for name, text := range oversized() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for options := readertest.Files(text); b.Loop(); {
				if _, _, err := reader.Load(readertest.Main, options); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}
