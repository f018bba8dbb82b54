package systemstate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Options limits an analysis. The zero value has no index, and goes on to the end.
type Options struct {
	Index     []int // positions in System.Vars
	MaxStates int64 // system states, over all instances
	MaxMemory int64 // in bytes; by default, most of what the machine allows
	First     bool  // stop at the first violation
	// Progress, if set, is called now and then with the number of system states.
	Progress func(states int64)
}

// stop is a reason to end an analysis early.
type stop string

func (s stop) Error() string { return string(s) }

// analysis is the sum over the instances so far.
type analysis struct {
	spec    *ir.Spec
	options Options
	memory  *runner.MemoryBudget

	states, tuples int64
	claims         []result.Claim // with no status while nothing is known
	search         result.Search
	fired          map[string]int64
	violated       bool
	// A `reachable` claim holds only if it is met in each instance.
	surveyed int
	met      map[string]int
	leftOver bool // an instance was not begun
}

// Analyse checks the claims of spec in every state that the walk meets, those
// that it does not go on from included. The verdict is violated or unknown.
func Analyse(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	began, system := time.Now(), spec.Systems[0]
	a := &analysis{
		spec: spec, options: options, memory: runner.NewMemoryBudget(options.MaxMemory),
		claims: monitor.Claims(system), fired: map[string]int64{}, met: map[string]int{},
	}
	var err error
	listing := instances.Each(ctx, spec, setting, func(instance instances.Instance) bool {
		if a.leftOver = err != nil; !a.leftOver {
			err = a.survey(ctx, Unsaturated(instance))
		}
		return !a.leftOver
	})
	a.leftOver = a.leftOver || listing != nil
	if err = a.end(cmp.Or(err, listing)); err != nil {
		return nil, err
	}
	for _, event := range system.Events {
		a.search.Coverage = append(a.search.Coverage, result.Coverage{Event: event.Name, Fired: a.fired[event.Name]})
	}
	a.search.Seconds = time.Since(began).Seconds()
	values := make([]value.Value, len(system.Params))
	copy(values, setting.Values)
	return &result.Result{
		Format: result.Format, Verdict: a.judge(), File: spec.File, Parameters: eval.ShowParameters(system, values),
		Claims: a.claims, States: &a.states, Search: &a.search,
	}, nil
}

// end says why the search is not complete, or returns err if that is no budget's end.
func (a *analysis) end(err error) error {
	var early string
	switch {
	case err == nil && a.states == 0:
		return NoStart(a.spec)
	case err == nil:
	case errors.Is(err, context.DeadlineExceeded):
		early = "time ran out, and "
	case errors.Is(err, context.Canceled):
		early = "it was interrupted, and "
	case errors.As(err, new(stop)), errors.As(err, new(*eval.LimitError)):
		early = err.Error() + ", and "
	default:
		return err
	}
	a.search.Stopped = fmt.Sprintf("%ssystem state analysis follows one state of each system state (system states: %d, tuples of machine states: %d)",
		early, a.states, a.tuples)
	return nil
}

// judge gives a status to the claims that no state settled, and returns the verdict.
func (a *analysis) judge() result.Status {
	verdict := result.Unknown
	for i := range a.claims {
		switch claim := &a.claims[i]; {
		case claim.Status.Stands() && (a.leftOver || a.met[claim.Name] < a.surveyed):
			claim.Status, claim.Reason, claim.Evidence = result.Unknown, "the analysis met such a state only for some values of the parameters", result.Evidence{}
		case claim.Status != "":
			verdict = result.Worse(verdict, claim.Status)
		case claim.Kind == "leads_to" || claim.Kind == ir.ClaimProgress:
			claim.Status, claim.Reason = result.NotChecked, "a cycle of system states need not be a run"
		case claim.Kind == "reachable":
			claim.Status, claim.Reason = result.Unknown, "no state that the analysis met satisfies it"
		default:
			claim.Status, claim.Reason = result.Unknown, "no state that the analysis met breaks it"
		}
	}
	return verdict
}

// settle keeps, for a claim, a violation or a witness over a doubt, and of two the shorter.
func (a *analysis) settle(finding monitor.Finding, evidence result.Evidence) {
	claim := &a.claims[slices.IndexFunc(a.claims, func(c result.Claim) bool { return c.Name == finding.Claim })]
	if claim.Trace == nil || evidence.Trace != nil && len(evidence.Trace) < len(claim.Trace) {
		claim.Status, claim.Reason, claim.Evidence = finding.Status, finding.Reason, evidence
	}
	if finding.Status.Stands() {
		a.met[claim.Name]++
	}
	a.violated = a.violated || finding.Status == result.Violated
}

// statesPerCheck is how many system states are stored between two looks at memory.
const statesPerCheck = 1024

// admit counts a new system state, if the budgets allow it.
func (a *analysis) admit() error {
	if a.states == a.options.MaxStates && a.states > 0 {
		return stop("the limit on states was reached")
	}
	if a.states++; a.states%statesPerCheck != 0 {
		return nil
	}
	if a.options.Progress != nil {
		a.options.Progress(a.states)
	}
	if a.memory.Spent() {
		return stop("the limit on memory was reached")
	}
	return nil
}
