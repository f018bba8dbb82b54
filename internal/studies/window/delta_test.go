package window

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/evident/evident/internal/bound"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/timing"
	"github.com/evident/evident/result"
)

type sizes struct{ n, sw, rw, maxDelay1, maxDelay2 int64 }

func (s sizes) formula() int64 {
	return timing.Answer(timing.Question{
		N: big.NewInt(s.n), SW: big.NewInt(s.sw), RW: big.NewInt(s.rw), MaxDelay1: big.NewRat(s.maxDelay1, 1), MaxDelay2: big.NewRat(s.maxDelay2, 1),
	}).Value.Int64()
}

// search finds the least δ at which the spec on the ideal timer is proved.
func (s sizes) search(t *testing.T) result.BoundRow {
	t.Helper()
	var assignments []string
	for name, n := range map[string]int64{"N": s.n, "SW": s.sw, "RW": s.rw, "MaxDelay1": s.maxDelay1, "MaxDelay2": s.maxDelay2} {
		assignments = append(assignments, fmt.Sprintf("%s=%d", name, n))
	}
	spec := load(t, "5.3-ideal-timer.hcl")
	found, err := bound.Search(t.Context(), spec, settle(t, spec, reader.Selection{Assignments: assignments}),
		bound.Options{Parameter: "delta", Without: []string{"pace"}, Prover: prover.Options{Jobs: 1}})
	if err != nil {
		t.Fatal(err)
	}
	if found.Verdict != result.Proved {
		t.Fatalf("the verdict is %s: %v", found.Verdict, found.Bound.Rows[0].Notes)
	}
	return found.Bound.Rows[0]
}

// The table in the study's README. Without -long, only its first row is searched.
func TestLeastDelta(t *testing.T) {
	t.Parallel()
	for i, c := range []struct {
		sizes
		least int64
	}{
		{sizes{3, 1, 1, 2, 2}, 3},
		{sizes{4, 1, 1, 4, 4}, 3},
		{sizes{5, 1, 2, 3, 3}, 2},
		{sizes{5, 1, 2, 1, 6}, 3},
		{sizes{5, 2, 2, 1, 4}, 3},
		{sizes{5, 3, 1, 0, 2}, 3},
	} {
		t.Run(fmt.Sprint(c.sizes), func(t *testing.T) {
			t.Parallel()
			if got := c.formula(); got != c.least {
				t.Errorf("the formula gives %d, want %d", got, c.least)
			}
			if i > 0 && !*long {
				return
			}
			row := c.search(t)
			if row.Value.Int64() != c.least {
				t.Errorf("the search gives %d, want %d", row.Value, c.least)
			}
			if row.Next == nil || row.Next.Status != result.Violated {
				t.Errorf("no run goes wrong one below: %v", row.Notes)
			}
		})
	}
}

func TestSearchAgreesWithTheFormulaOverAGrid(t *testing.T) {
	t.Parallel()
	needsLong(t)
	for _, windows := range [][3]int64{{3, 1, 1}, {4, 1, 1}, {4, 2, 1}, {4, 1, 2}} {
		for _, lifetimes := range [][2]int64{{0, 2}, {3, 1}} {
			s := sizes{windows[0], windows[1], windows[2], lifetimes[0], lifetimes[1]}
			t.Run(fmt.Sprint(s), func(t *testing.T) {
				t.Parallel()
				if got, want := s.search(t).Value.Int64(), s.formula(); got != want {
					t.Errorf("the search gives %d, and the formula %d", got, want)
				}
			})
		}
	}
}
