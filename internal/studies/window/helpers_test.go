package window

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/result"
)

const folder = "../../../examples/sliding-window"

var long = flag.Bool("long", false, "run the slow cases too")

func needsLong(t *testing.T) {
	t.Helper()
	if !*long {
		t.Skip("needs -long")
	}
}

// edit replaces the one occurrence of a text in a file of the study.
type edit struct{ file, old, new string }

func load(t *testing.T, file string, edits ...edit) *ir.Spec {
	t.Helper()
	overlay := map[string][]byte{}
	for _, e := range edits {
		path := filepath.Join(folder, e.file)
		if overlay[path] == nil {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			overlay[path] = text
		}
		text := string(overlay[path])
		if n := strings.Count(text, e.old); n != 1 {
			t.Fatalf("%s has %q %d times, want once", e.file, e.old, n)
		}
		overlay[path] = []byte(strings.Replace(text, e.old, e.new, 1))
	}
	spec, _, err := reader.Load(filepath.Join(folder, file), reader.Options{Overlay: overlay})
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func settle(t *testing.T, spec *ir.Spec, selection reader.Selection) ir.Setting {
	t.Helper()
	setting, err := reader.Settle(spec, selection)
	if err != nil {
		t.Fatal(err)
	}
	return setting
}

// prove covers all parameters, and seeks no trace from an initial state.
func prove(t *testing.T, spec *ir.Spec, options prover.Options) *result.Result {
	t.Helper()
	options.Jobs, options.Depth = 1, -1
	found, err := prover.Prove(t.Context(), spec, settle(t, spec, reader.Selection{}), options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func explore(t *testing.T, spec *ir.Spec, assignments ...string) *result.Result {
	t.Helper()
	setting := settle(t, spec, reader.Selection{FirstInstance: true, Assignments: assignments})
	found, err := runner.Explore(t.Context(), spec, setting, runner.Options{Jobs: 1, MaxStates: 500_000})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func claim(t *testing.T, found *result.Result, name string) result.Claim {
	t.Helper()
	at := slices.IndexFunc(found.Claims, func(c result.Claim) bool { return c.Name == name })
	if at < 0 {
		t.Fatalf("there is no claim %s", name)
	}
	return found.Claims[at]
}

// cells names, as EVENT/CLAIM and in order, the obligations that have one of the statuses.
func cells(obligations []result.Obligation, statuses ...result.Status) []string {
	var names []string
	for _, o := range obligations {
		if slices.Contains(statuses, o.Status) {
			names = append(names, o.Event+"/"+o.Claim)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func refuted(obligations []result.Obligation) []string {
	return cells(obligations, result.NotInductive, result.Violated)
}
