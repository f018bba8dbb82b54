package window

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// Lemma 3 leaves AcceptData to preserve A8 and A9, and so A5, which rests on A8.
// Theorem 3 leaves it A11 and A13 as well.
func TestOpenCellsAreThoseOfLemma3AndTheorem3(t *testing.T) {
	t.Parallel()
	spec := load(t, "theorem-3.hcl")
	found, err := prover.Refine(t.Context(), spec, settle(t, spec, reader.Selection{}), prover.Options{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	if found.Verdict != result.Proved {
		t.Errorf("the verdict on the chain is %s", found.Verdict)
	}
	lemma3 := []string{"AcceptData/A5", "AcceptData/A8", "AcceptData/A9"}
	theorem3 := slices.Concat([]string{"AcceptData/A11", "AcceptData/A13"}, lemma3)
	want := map[string][]string{
		"4.5-accept.hcl":    lemma3,
		"4.6-data-time.hcl": slices.Concat([]string{"AcceptData/A11"}, lemma3),
		"4.7-ack-time.hcl":  theorem3,
		"4.8-windows.hcl":   theorem3,
		"theorem-3.hcl":     nil,
	}
	got := map[string][]string{}
	for _, link := range found.Chain {
		file := filepath.Base(link.File)
		if _, pinned := want[file]; !pinned {
			continue
		}
		if got[file] = refuted(link.Open); len(got[file]) != len(link.Open) {
			t.Errorf("%s: %v are open with no counterexample", file, cells(link.Open, result.Unknown))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("open cells (-want +got):\n%s", diff)
	}
}

// Lemma 3 (d) and (e), Lemma 4 (c) and Lemma 5 (c): each condition closes its own cells, and no others.
func TestEachConditionClosesItsCells(t *testing.T) {
	t.Parallel()
	needsLong(t)
	for guard, want := range map[string][]string{
		"E4": {"AcceptData/A13", "AcceptData/A5", "AcceptData/A8"},
		"E5": {"AcceptData/A11", "AcceptData/A9"},
		"forall([for m in z1 : m.uns >= s - N + RW + 1]), forall([for m in z2 : m.unr >= s - N + 2])": {"AcceptData/A11", "AcceptData/A13"},
	} {
		found := prove(t, load(t, "theorem-3.hcl", edit{"theorem-3.hcl", "[E4, E5]", "[" + guard + "]"}), prover.Options{})
		if diff := cmp.Diff(want, cells(found.Obligations, result.NotInductive, result.Unknown)); diff != "" {
			t.Errorf("open cells with %s (-want +got):\n%s", guard, diff)
		}
	}
}
