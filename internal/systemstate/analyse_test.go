package systemstate_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/evident/evident/internal/expect"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/systemstate"
	"github.com/evident/evident/result"
)

func load(t *testing.T, text string, assignments ...string) (*ir.Spec, ir.Setting) {
	t.Helper()
	spec := readertest.Load(t, text)
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true, Assignments: assignments})
	if err != nil {
		t.Fatal(err)
	}
	return spec, setting
}

const counter = `
var "n" {
  type = nat
  init = 0
}
`

const counting = counter + `event "up" { set = { n = n + 1 } }
`

// retrying is T2 when nothing answers: the loop of Tipici's figures 20 and 22.
const retrying = `
var "delay" {
  type = nat
  init = 0
}
var "attempts" {
  type = nat
  init = 0
}
machine "T2" {
  states = [waiting, ticked, timed_out, failed]
  transition "clock" {
    from = waiting
    to   = ticked
    set  = { delay = delay + 1 }
  }
  transition "ok" {
    from = ticked
    to   = waiting
    when = delay < 2
  }
  transition "timeout" {
    from = ticked
    to   = timed_out
    when = delay == 2
    set  = { delay = 0, attempts = attempts + 1 }
  }
  transition "retry" {
    from = timed_out
    to   = waiting
    when = attempts < 2
  }
  transition "quit" {
    from = timed_out
    to   = failed
    when = attempts == 2
  }
}
`

func TestAnalyse(t *testing.T) {
	for _, c := range []struct {
		name, text, index, facts, stopped string
		options                           systemstate.Options
	}{
		{name: "a counter folds the loop, and hides the deadlock", text: retrying, facts: "states=2 deadlock=unknown", stopped: "tuples of machine states: 2"},
		{name: "one index unwraps one loop", text: retrying, index: "delay", facts: "states=5 deadlock=unknown"},
		{name: "both unwrap both", text: retrying, index: "delay attempts", facts: "states=11 deadlock=violated:10", stopped: "tuples of machine states: 4"},
		{name: "a full index still proves nothing", text: retrying + "terminal = true", index: "delay attempts", facts: "deadlock=unknown defined=unknown"},
		{name: "it ends on an infinite system", text: counting + `invariant "i" { holds = n < 2 }`, facts: "states=1 i=unknown"},
		{name: "a state that is not followed is checked", text: counting + `invariant "i" { holds = n < 1 }`, facts: "states=1 i=violated:1"},
		{name: "an initial state is checked", text: counting + `invariant "i" { holds = n > 0 }`, facts: "i=violated:0"},
		{name: "an assertion", text: counter + `event "e" { assert = n > 0 }`, facts: "e.assert=violated:1 deadlock=unknown"},
		{name: "an undefined step", text: counter + `event "e" { set = { n = n - 1 } }`, facts: "defined=violated:1"},
		{
			name: "a witness, and liveness", facts: "near=holds:1 far=unknown live=not_checked",
			text: counting + `reachable "near" { holds = n == 1 }
reachable "far" { holds = n == 5 }
leads_to "live" {
  from = true
  to   = n == 5
}`,
		},
		{
			name: "a witness is needed in each instance", facts: "states=2 some=unknown all=holds",
			text: counting + `param "P" { type = bool }
reachable "some" { holds = P }
reachable "all" { holds = n == 1 }`,
		},
		{
			name: "and in those that were not begun", facts: "states=1 some=unknown", options: systemstate.Options{MaxStates: 1},
			text: counting + `param "P" { type = bool }
reachable "some" { holds = !P }`,
		},
		{
			name: "states outside the bounds are neither checked nor deadlocks", index: "n", facts: "states=3 i=unknown deadlock=unknown",
			text: counting + `invariant "i" { holds = n < 3 }
instance "small" { within = n < 3 }`,
		},
		{name: "undefined bounds", text: counting + `instance "small" { within = 1 / (1 - n) > 0 }`, facts: "defined=violated:1"},
		{
			name: "timers do not saturate", index: "t", options: systemstate.Options{First: true}, facts: "i=violated:3", stopped: "first violation",
			text: `var "t" {
  type = timer
  init = 0
}
invariant "i" { holds = t < 3 }
instance "small" { saturate = 1 }`,
		},
		{name: "a limit on states", text: counting, index: "n", options: systemstate.Options{MaxStates: 7}, facts: "states=7", stopped: "limit on states"},
		{name: "a limit on memory", text: counting, index: "n", options: systemstate.Options{MaxMemory: 1}, facts: "defined=unknown", stopped: "limit on memory"},
	} {
		t.Run(c.name, func(t *testing.T) {
			spec, setting := load(t, c.text)
			var err error
			if c.options.Index, err = systemstate.Variables(spec, "--index", strings.Fields(c.index)); err != nil {
				t.Fatal(err)
			}
			found, err := systemstate.Analyse(t.Context(), spec, setting, c.options)
			if err != nil {
				t.Fatal(err)
			}
			if faults := expect.Faults(strings.Fields(c.facts), 0, found); faults != nil {
				t.Error(strings.Join(faults, "\n"))
			}
			verdict := result.Unknown
			if strings.Contains(c.facts, "violated") {
				verdict = result.Violated
			}
			if found.Verdict != verdict || found.Search.Complete || !strings.Contains(found.Search.Stopped, c.stopped) {
				t.Errorf("the verdict is %s, and the search %+v", found.Verdict, found.Search)
			}
		})
	}
}

func TestAnEndedContextIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	spec, setting := load(t, counting)
	found, err := systemstate.Analyse(ctx, spec, setting, systemstate.Options{Index: []int{0}, Progress: func(int64) { cancel() }})
	if err != nil || found.Verdict != result.Unknown || !strings.Contains(found.Search.Stopped, "interrupted") {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestABadStartIsAnInputError(t *testing.T) {
	for _, text := range []string{
		counting + `initially "never" { holds = n > 0 }`,
		counting + `instance "small" { within = n > 0 }`,
		counting + "var \"m\" {\n type = nat\n init = 1 / n\n}",
	} {
		spec, setting := load(t, text)
		if _, err := systemstate.Analyse(t.Context(), spec, setting, systemstate.Options{}); !errors.As(err, new(*result.InputError)) {
			t.Errorf("got %v for\n%s", err, text)
		}
	}
}

// With any index, what the analysis finds is what the runner finds too, and no
// shorter. With every variable as the index, the two agree.
func TestAgainstTheRunner(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, example := range []string{"connect-listing.hcl", "connect.hcl Variant=eager_receiver Loses=true", "flow-repaired.hcl CountsEarly=true Faulty=false", "mutex.hcl Algorithm=test_first"} {
		words := strings.Fields(example)
		text, err := os.ReadFile("../../examples/snr/" + words[0])
		if err != nil {
			t.Fatal(err)
		}
		spec, setting := load(t, string(text), words[1:]...)
		whole, err := runner.Explore(t.Context(), spec, setting, runner.Options{Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		variables := len(spec.Systems[0].Vars)
		for _, size := range []int{0, 1, variables / 2, variables} {
			index, exact := random.Perm(variables)[:size], size == variables
			part, err := systemstate.Analyse(t.Context(), spec, setting, systemstate.Options{Index: index})
			if err != nil {
				t.Fatal(err)
			}
			if *part.States > *whole.States || exact && (*part.States != *whole.States || part.Search.Transitions != whole.Search.Transitions) {
				t.Errorf("%s, index %v: %d states and %d steps, of %d and %d", example, index, *part.States, part.Search.Transitions, *whole.States, whole.Search.Transitions)
			}
			for _, claim := range part.Claims {
				truth := whole.Claims[slices.IndexFunc(whole.Claims, func(c result.Claim) bool { return c.Name == claim.Name })]
				wrong := claim.Trace != nil && (claim.Status != truth.Status || len(claim.Trace) < len(truth.Trace))
				if wrong || exact && claim.Status != result.NotChecked && len(claim.Trace) != len(truth.Trace) {
					t.Errorf("%s, index %v: %s is %s in %d steps, but %s in %d", example, index, claim.Name, claim.Status, len(claim.Trace)-1, truth.Status, len(truth.Trace)-1)
				}
			}
		}
	}
}
