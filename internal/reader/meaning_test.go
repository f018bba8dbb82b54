package reader_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/readertest"
)

// search visits every state on the reference evaluator.
type search struct {
	*eval.Evaluator
	t      *testing.T
	seen   map[string]bool
	queue  []eval.State
	failed map[string]bool
}

func explore(t *testing.T, evaluator *eval.Evaluator) (states int, failed []string) {
	s := &search{Evaluator: evaluator, t: t, seen: map[string]bool{}, failed: map[string]bool{}}
	for _, claim := range s.System.Reachable {
		s.failed[claim.Name] = true
	}
	s.must(s.Initial(func(state eval.State) bool { s.add(state); return true }))
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		s.visit(s.queue[0])
	}
	for name, fails := range s.failed {
		if fails {
			failed = append(failed, name)
		}
	}
	slices.Sort(failed)
	return len(s.seen), failed
}

func (s *search) must(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *search) add(state eval.State) {
	if instances := s.System.Instances; len(instances) > 0 && instances[0].Within != nil {
		if within, _ := s.Holds(instances[0].Within, state); !within {
			return
		}
	}
	if key := state.Key(); !s.seen[key] {
		s.seen[key], s.queue = true, append(s.queue, state)
	}
	if len(s.seen) > 20_000 {
		s.t.Fatal("too many states")
	}
}

func (s *search) visit(state eval.State) {
	for _, variable := range s.System.Vars {
		if within, _ := s.Within(variable.Type, state[variable.Index]); !within {
			s.t.Fatalf("%s has left its type: %s", variable.Name, eval.Show(variable.Type, state[variable.Index]))
		}
	}
	for _, claim := range slices.Concat(s.System.Invariants, s.System.Reachable) {
		failure, err := s.Check(claim, state)
		s.must(err)
		if isGoal := slices.Contains(s.System.Reachable, claim); isGoal == (failure == nil) {
			s.failed[claim.Name] = !isGoal
		}
		if failure != nil && failure.Undefined != nil {
			s.failed[ir.ClaimDefined] = true
		}
	}
	for _, event := range s.System.Events {
		s.must(s.Attempts(event, state, func(o *eval.Outcome) bool {
			switch {
			case o.Failed != nil:
				s.failed[o.Failed.Claim.Name] = true
			case o.Undefined != nil:
				s.failed[ir.ClaimDefined] = true
			default:
				s.checkRefinement(event, state, o.Next)
				s.add(o.Next)
			}
			return true
		}))
	}
}

// checkRefinement holds a step to what its event's origin promises, and to each service.
func (s *search) checkRefinement(event *ir.Event, from, to eval.State) {
	if earlier := s.System.Earlier; earlier != nil {
		from, to := from[:len(earlier.Vars)], to[:len(earlier.Vars)]
		refines := from.Equal(to)
		if event.Earlier != nil {
			refines, _ = s.Sibling(earlier).CanStep([]*ir.Event{event.Earlier}, from, to)
		}
		if !refines && (event.Origin == ir.Kept || event.Origin == ir.Refined) {
			s.t.Fatalf("%s does not imply the event that it inherits", event.Name)
		} else if !refines {
			s.failed[event.Name+".refines"] = true
		}
	}
	for _, claim := range s.System.Implements {
		before, err := s.Abstract(claim, from)
		s.must(err)
		after, err := s.Abstract(claim, to)
		s.must(err)
		if steps, _ := s.Sibling(claim.Service).CanStep(claim.Service.Events, before, after); !steps && !before.Equal(after) {
			s.failed[ir.ClaimImplements] = true
		}
	}
}

func eachFile(t *testing.T, pattern string, test func(t *testing.T, text string)) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, string(text))
		})
	}
}

// TestMeaning runs each line `# run: NAME=VALUE… => STATES CLAIM…`. Just the listed claims must fail.
func TestMeaning(t *testing.T) {
	line := regexp.MustCompile(`(?m)^# run:(.*)=> (\d+)(.*)$`)
	eachFile(t, "testdata/meaning/*", func(t *testing.T, text string) {
		runs := line.FindAllStringSubmatch(text, -1)
		if len(runs) == 0 {
			t.Fatal("nothing to run")
		}
		for _, run := range runs {
			states, failed := explore(t, readertest.Evaluator(t, text, strings.Fields(run[1])...))
			if strconv.Itoa(states) != run[2] || !slices.Equal(failed, strings.Fields(run[3])) {
				t.Errorf("%s\ngot %d %v", run[0], states, failed)
			}
		}
	})
}

// TestAcceptanceCounts compares the lowering with state counts that other checkers gave.
func TestAcceptanceCounts(t *testing.T) {
	line := regexp.MustCompile(`(?m)^# expect: explore((?: -p \S+)*) =>.* states=(\d+)`)
	eachFile(t, "../../testdata/cases/*.hcl", func(t *testing.T, text string) {
		for _, run := range line.FindAllStringSubmatch(text, -1) {
			assignments := strings.Fields(strings.ReplaceAll(run[1], " -p ", " "))
			if states, _ := explore(t, readertest.Evaluator(t, text, assignments...)); strconv.Itoa(states) != run[2] {
				t.Errorf("%s\ngot %d", run[0], states)
			}
		}
	})
}
