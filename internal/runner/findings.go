package runner

import (
	"cmp"
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// finding is how the reference evaluator confirms what the search found. It
// returns nil if the end of the run does not show it.
type finding struct {
	inStep  bool // the run ends with an attempt at the spot
	confirm func(run *trace.Run) (*result.Evidence, error)
}

// errApproximate means that a finding may be an effect of trying only some values of an infinite type.
var errApproximate = errors.New("the service chooses from an infinite type, and no value that was tried matches this step")

func evidence(run *trace.Run, failure *eval.Failure) *result.Evidence {
	return new(run.Evidence(failure))
}

func faulted(run *trace.Run, pos ir.Pos, fault string) *result.Evidence {
	found := evidence(run, &eval.Failure{Part: pos})
	found.Fault = fault
	return found
}

func explaining(x *ir.Expr, wanted func(*eval.Failure) bool) finding {
	return finding{confirm: func(run *trace.Run) (*result.Evidence, error) {
		failure, err := run.Evaluator.Explain(x, run.Last())
		if err != nil || !wanted(failure) {
			return nil, err
		}
		return evidence(run, failure), nil
	}}
}

func confirmTrue(x *ir.Expr) finding {
	return explaining(x, func(failure *eval.Failure) bool { return failure == nil })
}

func confirmFalse(x *ir.Expr) finding {
	return explaining(x, func(failure *eval.Failure) bool { return failure != nil })
}

func confirmUndefined(x *ir.Expr) finding {
	return explaining(x, func(failure *eval.Failure) bool { return failure != nil && failure.Undefined != nil })
}

func confirmDeadlock(terminal *ir.Expr) finding {
	return finding{confirm: func(run *trace.Run) (*result.Evidence, error) {
		e, enabled := run.Evaluator, false
		for _, event := range e.System.Events {
			if err := e.Attempts(event, run.Last(), func(*eval.Outcome) bool { enabled = true; return false }); err != nil || enabled {
				return nil, err
			}
		}
		if failure, err := e.Explain(terminal, run.Last()); failure == nil {
			return nil, err
		}
		return faulted(run, ir.Pos{}, "no event is enabled"), nil
	}}
}

func endingIn(wanted func(*eval.Outcome) bool) finding {
	return finding{inStep: true, confirm: func(run *trace.Run) (*result.Evidence, error) {
		if stuck := run.Stuck(); stuck != nil && wanted(stuck) {
			return evidence(run, nil), nil
		}
		return nil, nil
	}}
}

func undefinedAttempt() finding {
	return endingIn(func(o *eval.Outcome) bool { return o.Undefined != nil })
}

func failedAssertion(claim *ir.Claim) finding {
	return endingIn(func(o *eval.Outcome) bool { return o.Failed != nil && o.Failed.Claim == claim })
}

func undefinedBounds(within *ir.Expr) finding {
	f := confirmUndefined(within)
	f.inStep = true
	return f
}

func unmapped(claim *ir.Implements) finding {
	return finding{confirm: func(run *trace.Run) (*result.Evidence, error) {
		_, err := run.Evaluator.Abstract(claim, run.Last())
		if fault := (*eval.UndefinedError)(nil); errors.As(err, &fault) {
			return evidence(run, &eval.Failure{Part: fault.Pos, Undefined: fault}), nil
		}
		return nil, err
	}}
}

func unmatchedStart(claim *ir.Implements) finding {
	return finding{confirm: func(run *trace.Run) (*result.Evidence, error) {
		if matched, err := startsService(run.Evaluator, claim, run.Start); matched || err != nil && !undefined(err) {
			return nil, err
		}
		return faulted(run, claim.Pos, "this state stands for no initial state of "+claim.Service.File), nil
	}}
}

func unmatchedStep(claim *ir.Implements) finding {
	return finding{inStep: true, confirm: func(run *trace.Run) (*result.Evidence, error) {
		e, service := run.Evaluator, run.Evaluator.Sibling(claim.Service)
		from, to := run.State(len(run.Steps)-1), run.Last()
		switch matched, err := compile.Matches(e, service, claim, from, to); {
		case matched:
			return nil, nil
		case undefined(err):
			return unmapped(claim).confirm(run)
		case err != nil:
			return nil, err
		case service.Approximated:
			return nil, errApproximate
		}
		before, err := e.Abstract(claim, from)
		after, other := e.Abstract(claim, to)
		if err = cmp.Or(err, other); err != nil {
			return nil, err
		}
		changed := slices.DeleteFunc(slices.Clone(claim.Service.Vars), func(v *ir.Var) bool { return before[v.Index : v.Index+1].Equal(after[v.Index : v.Index+1]) })
		return faulted(run, claim.Pos, "no event of "+claim.Service.File+" goes from "+showVariables(changed, before)+" to "+showVariables(changed, after)), nil
	}}
}
