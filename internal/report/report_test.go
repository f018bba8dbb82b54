package report

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/evident/evident/result"
)

var update = flag.Bool("update", false, "rewrite the reports in testdata")

func render(t *testing.T, found *result.Result, options Options) string {
	t.Helper()
	var out strings.Builder
	if err := Diagnostics(&out, found.Diagnostics, options); err != nil {
		t.Fatal(err)
	}
	if err := Write(&out, found, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func decode(t *testing.T, text []byte) *result.Result {
	t.Helper()
	found := new(result.Result)
	if err := json.Unmarshal(text, found); err != nil {
		t.Fatal(err)
	}
	return found
}

var (
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]+m")
	endSpaces  = regexp.MustCompile(" +\n")
	freeText   = regexp.MustCompile(`("(?:doc|text|file|reason|message|excerpt|label|name|event|claim|to)": ?")`)
)

// Each archive holds a result and its report.
func TestReports(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there are no reports to compare")
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source, want := archive.Files[0].Data, &archive.Files[1]
		options := Options{Width: 100, Why: strings.TrimPrefix(strings.TrimPrefix(want.Name, "report"), " --why ")}
		got := render(t, decode(t, source), options)
		if *update {
			want.Data = []byte(got)
			if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(string(want.Data), got); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}

		spoilt := freeText.ReplaceAll(source, []byte(`$1\u001b]0;\u0007\u009b\r\u202e`))
		if text := render(t, decode(t, spoilt), options); strings.ContainsAny(text, "\x1b\a\u009b\r\u202e") {
			t.Errorf("%s: a control character got through: %q", path, text)
		}
		options.Colour = true
		coloured := render(t, decode(t, source), options)
		if bare := endSpaces.ReplaceAllString(colourCode.ReplaceAllString(coloured, ""), "\n"); coloured == got || bare != got {
			t.Errorf("%s: colour is missing, or changes the text:\n%s", path, cmp.Diff(got, bare))
		}
	}
}

func TestLargeMatrixFitsATerminal(t *testing.T) {
	for form, mostLines := range map[string]int{"B%d": 30, "a_longer_name_%d": 50} {
		found := &result.Result{Verdict: result.Proved}
		for claim := range 40 {
			name := fmt.Sprintf(form, claim)
			found.Claims = append(found.Claims, result.Claim{Name: name, Status: result.Proved})
			for event := range 10 {
				found.Obligations = append(found.Obligations, result.Obligation{Event: fmt.Sprint("Event", event), Claim: name, Status: result.Proved})
			}
		}
		text := render(t, found, Options{Width: 100})
		if lines := strings.Split(text, "\n"); len(lines) > mostLines || widest(lines) > 100 || strings.Count(text, "✓") != 400+1 {
			t.Errorf("%d lines, %d wide:\n%s", len(lines), widest(lines), text)
		}
	}
}

func TestCaretStaysUnderItsCharacter(t *testing.T) {
	for _, before := range []string{"", "\t\té ≤ ", strings.Repeat("long ", 100)} {
		found := &result.Result{Diagnostics: []result.Diagnostic{{
			Severity: "error", File: "a.hcl", Line: 12, Column: width(before) + 1, Width: 3, Excerpt: before + "@@@" + strings.Repeat(" more", 50),
		}}}
		lines := strings.Split(render(t, found, Options{Width: 80}), "\n")
		source, _, _ := strings.Cut(lines[1], "@@@")
		caret, rest, _ := strings.Cut(lines[2], "^^^")
		if width(source) != width(caret) || rest != "" || width(lines[1]) > 80 {
			t.Errorf("got\n%s\n%s", lines[1], lines[2])
		}
	}
}

func TestQuantityNeverUnderstates(t *testing.T) {
	for exact, want := range map[string]string{"0": "0 s", "120": "120 s", "3/2000": "1.5 ms", "1/3": "~333.334 ms", "1/16711680": "~59.839 ns"} {
		if got := quantity(exact, "seconds"); got != want {
			t.Errorf("%s: got %s, want %s", exact, got, want)
		}
	}
}
