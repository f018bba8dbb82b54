package runner

import (
	"flag"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
)

var agreeOn = flag.Int("agree", 200, "the number of states of each example on which the two are compared")

// TestAgreesWithEvaluator searches the first states of every spec in the
// repository twice: compiled, and plainly on the reference evaluator.
func TestAgreesWithEvaluator(t *testing.T) {
	for _, folder := range []string{"testdata", "../../testdata/cases", "../../examples", "../../bench/explore/models"} {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error {
			if strings.HasSuffix(path, ".hcl") {
				t.Run(strings.TrimPrefix(path, "../../"), func(t *testing.T) { agreeOnFile(t, path, folder == "testdata") })
			}
			return nil
		})
	}
}

func agreeOnFile(t *testing.T, path string, own bool) {
	t.Parallel()
	s, err := open(path, nil)
	var all []instances.Instance
	if err == nil {
		all, err = instances.List(t.Context(), s.spec, s.setting, 4)
	}
	if err != nil && own {
		t.Fatal(err)
	} else if err != nil || testing.Short() && !own {
		t.Skip("it has no instance, or is left to the full tests")
	}
	limit := *agreeOn
	if own {
		limit = max(limit, 2000)
	}
	for _, instance := range all {
		reference, err := searchPlainly(t, instance, limit/len(all))
		if err != nil || len(reference.states) == 0 {
			t.Skipf("it cannot be explored: %v", err)
		}
		var visited []string
		_, err = Visit(t.Context(), s.spec, instance, int64(len(reference.states)), func(state eval.State) bool {
			visited = append(visited, state.Key())
			return true
		})
		if diff := cmp.Diff(reference.keys, visited); diff != "" || err != nil {
			t.Fatalf("the states differ (%v):\n%s", err, diff)
		}
		s.setting.Values = instance.Params
		claims := slices.Concat(instance.System.Invariants, instance.System.Lemmas)
		depths, checked := reference.violations(claims, limit)
		found := s.explore(t, Options{MaxStates: checked, SafetyOnly: true})
		for _, claim := range claims {
			if got := claimOf(t, found, claim.Name); len(got.Trace) != depths[claim] && !reference.Saturated && found.Search.Stopped != stoppedSettled {
				t.Errorf("%s is %s with a trace of %d states, want %d", claim.Name, got.Status, len(got.Trace), depths[claim])
			}
		}
	}
}

// plainSearch is a breadth-first search on the reference evaluator.
type plainSearch struct {
	*eval.Evaluator
	states []eval.State
	keys   []string
	depths []int
	work   int64
}

// mostWork is the allowance for a state, which keeps a spec whose steps are costly to its first ones.
const mostWork = 2000

// searchPlainly compares the attempts in each state with the compiled ones as it goes.
func searchPlainly(t *testing.T, instance instances.Instance, limit int) (*plainSearch, error) {
	p, seen := &plainSearch{Evaluator: instance.Evaluator()}, map[string]bool{}
	unpooled := &Stepper{instance: instance, rooms: slices.Repeat([]layout.Room{{Length: 1, Magnitude: 1}}, len(instance.System.Vars))}
	unpooled.compile()
	steppers := []*Stepper{NewStepper(instance), unpooled}
	add := func(state eval.State, depth int) {
		if key := state.Key(); !seen[key] && len(p.states) < limit {
			seen[key], p.states, p.keys, p.depths = true, append(p.states, state), append(p.keys, key), append(p.depths, depth)
		}
	}
	kept := func(state eval.State) bool {
		if instance.Within == nil {
			return true
		}
		holds, _ := p.Holds(instance.Within, state)
		return holds
	}
	err := p.Initial(func(state eval.State) bool {
		if kept(state) {
			add(state, 0)
		}
		return len(p.states) < limit
	})
	for i := 0; i < len(p.states) && err == nil && p.work < mostWork*int64(limit); i++ {
		var want []Attempt
		for _, event := range instance.System.Events {
			err = p.Attempts(event, p.states[i], func(o *eval.Outcome) bool {
				attempt := Attempt{Event: event, Undefined: o.Undefined != nil, Dropped: o.Next != nil && !kept(o.Next)}
				if o.Failed != nil {
					attempt.Failed = o.Failed.Claim
				} else if o.Next != nil && !attempt.Dropped {
					attempt.Next = o.Next
					add(o.Next, p.depths[i]+1)
				}
				want = append(want, attempt)
				return true
			})
			if p.work += p.Spent(); err != nil {
				return nil, err
			}
		}
		for _, stepper := range steppers {
			got, err := stepper.Attempts(t.Context(), p.states[i])
			if diff := cmp.Diff(describe(want), describe(got)); diff != "" || err != nil {
				t.Fatalf("the attempts in %s differ (%v):\n%s", showVariables(p.System.Vars, p.states[i]), err, diff)
			}
		}
	}
	return p, err
}

// describe lists the successors in order, and then the other attempts, sorted.
func describe(attempts []Attempt) string {
	var successors, others []string
	for _, a := range attempts {
		if a.Next != nil {
			successors = append(successors, a.Event.Name+" "+a.Next.Key())
		} else {
			others = append(others, fmt.Sprintf("%s dropped=%t undefined=%t failed=%p", a.Event.Name, a.Dropped, a.Undefined, a.Failed))
		}
	}
	slices.Sort(others)
	return strings.Join(append(successors, others...), "\n")
}

// violations returns the number of states in a shortest trace that breaks each claim, and how many states it checked.
func (p *plainSearch) violations(claims []*ir.Claim, limit int) (lengths map[*ir.Claim]int, checked int64) {
	lengths = map[*ir.Claim]int{}
	for work := int64(0); checked < int64(len(p.states)) && work < mostWork*int64(limit); checked++ {
		for _, claim := range claims {
			if holds, _ := p.Holds(claim.Expr(), p.states[checked]); !holds && lengths[claim] == 0 {
				lengths[claim] = p.depths[checked] + 1
			}
			work += p.Spent()
		}
	}
	return lengths, checked
}
