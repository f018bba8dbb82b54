package replay

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// lasso is a run whose last state is that after `from` steps again.
type lasso struct {
	*trace.Run
	from int
}

// judgeLoop checks `progress` and each leads-to claim on the ways that still close their loop.
func (f *follower) judgeLoop() {
	from, last := *f.saved.Loop, len(f.saved.Steps)-1
	if back := f.saved.Steps[from].State; !sameBindings(back, f.saved.Steps[last].State) && f.saved.Steps[last].Event == "" {
		f.step(last+1, result.Step{State: back}) // some tools do not write the loop's first state twice
		if f.replay.Impossible != nil {
			return
		}
	}
	why := fmt.Sprintf("the last state is not that of step %d again, so the loop cannot go on for ever", from)
	for _, end := range f.ways {
		l, closes := f.close(f.run(end), from)
		if !closes {
			continue
		}
		if why = f.judgeLasso(l); why == "" {
			break
		}
	}
	f.replay.Why = why
}

// close finds whether a run closes, if need be with timers that stop where the instance says.
func (f *follower) close(run *trace.Run, from int) (lasso, bool) {
	if run.Stuck() != nil || from > len(run.Steps) {
		return lasso{}, false
	}
	if run.State(from).Equal(run.Last()) {
		return lasso{run, from}, true
	}
	if f.instance.Saturate >= 0 {
		moves := make([]trace.Move, len(run.Steps))
		for i, step := range run.Steps {
			moves[i] = trace.Move{Event: step.Event, Choices: step.Choices}
		}
		if stopped, err := trace.Replay(f.instance.Evaluator(), run.Start, true, moves); err == nil && stopped.State(from).Equal(stopped.Last()) {
			return lasso{stopped, from}, true
		}
	}
	return lasso{}, false
}

// judgeLasso returns why the loop is no fair path, if it is not.
func (f *follower) judgeLasso(l lasso) (why string) {
	loop := l.Steps[l.from:]
	if len(loop) == 0 {
		if halted, _ := f.monitor.Halted(l.Last()); !halted {
			return "an event is enabled in the last state, so the run cannot stop there"
		}
	}
	progresses := func(o *eval.Outcome) bool {
		return o.Event.Progress != nil && o.Local(o.Event.Progress) == value.Bool(true)
	}
	if len(loop) > 0 && !slices.ContainsFunc(loop, progresses) {
		f.violate(l, ir.ClaimProgress, "no step of the loop is progress", nil)
	}
	for _, event := range f.e.System.Events {
		if starved, err := l.starves(event); err != nil {
			f.doubt = fmt.Sprintf("whether the loop is fair to %s cannot be told: %v", event.Name, err)
			return ""
		} else if starved {
			return fmt.Sprintf("the loop is not fair to %s, which would have to occur", event.Name)
		}
	}
	for _, claim := range f.e.System.LeadsTo {
		if err := f.judgeLeadsTo(l, claim, nil); err != nil {
			f.claims[claim.Name] = result.Claim{Status: result.Unknown, Reason: err.Error()}
		}
	}
	return ""
}

func (f *follower) violate(l lasso, claim, reason string, failure *eval.Failure) {
	evidence := l.Evidence(failure)
	evidence.Loop = &l.from
	if len(f.claims[claim].Trace) == 0 {
		f.claims[claim] = result.Claim{Status: result.Violated, Reason: reason, Evidence: evidence}
	}
}

// starves reports whether fairness would make event occur in the loop, for some key, where it does not.
func (l lasso) starves(event *ir.Event) (bool, error) {
	if event.Fair == ir.Unfair {
		return false, nil
	}
	keyOf := func(o *eval.Outcome) string {
		if event.FairKey == nil {
			return ""
		}
		return string(value.AppendKey(nil, o.Local(event.FairKey)))
	}
	enabledIn := map[string]int{} // the number of the loop's states
	for i := l.from; i < len(l.Steps); i++ {
		seen := map[string]bool{}
		err := l.Evaluator.Attempts(event, l.State(i), func(o *eval.Outcome) bool {
			if o.Next != nil && !seen[keyOf(o)] {
				seen[keyOf(o)] = true
				enabledIn[keyOf(o)]++
			}
			return true
		})
		if err != nil {
			return false, err
		}
	}
	for _, step := range l.Steps[l.from:] {
		if step.Event == event {
			delete(enabledIn, keyOf(step))
		}
	}
	for _, states := range enabledIn {
		if event.Fair == ir.Strong || states == len(l.Steps)-l.from {
			return true, nil
		}
	}
	return false, nil
}

// judgeLeadsTo tries each value of the binders that are not yet bound.
func (f *follower) judgeLeadsTo(l lasso, claim *ir.LeadsTo, bound []eval.Binding) error {
	if len(bound) == len(claim.Binders) {
		waiting, err := l.waitsForEver(claim, bound)
		if waiting >= 0 {
			reason := fmt.Sprintf("`from` holds after step %d, and `to` never does from then on", waiting)
			f.violate(l, claim.Name, reason, &eval.Failure{Part: claim.To.Pos, Witness: bound})
		}
		return err
	}
	binder := claim.Binders[len(bound)]
	var values []value.Value
	for i := range len(l.Steps) + 1 { // an infinite domain is covered as each state needs
		more, err := l.Evaluator.Elements(binder, ir.Apply(ir.OpAnd, ir.BoolType(), claim.From, claim.To), l.State(i), bound...)
		if err != nil {
			return err
		}
		values = value.NewSet(append(values, more...))
	}
	for _, v := range values {
		if err := f.judgeLeadsTo(l, claim, append(slices.Clip(bound), eval.Binding{Local: binder.Local, Value: v})); err != nil {
			return err
		}
	}
	return nil
}

// waitsForEver returns the first state with From that no state with To follows, or -1.
func (l lasso) waitsForEver(claim *ir.LeadsTo, bound []eval.Binding) (int, error) {
	waiting := -1
	for i := len(l.Steps); i >= 0; i-- {
		if to, err := l.Evaluator.Holds(claim.To, l.State(i), bound...); err != nil || to && i >= l.from {
			return -1, err
		} else if to {
			break
		}
		if from, err := l.Evaluator.Holds(claim.From, l.State(i), bound...); err != nil {
			return -1, err
		} else if from {
			waiting = i
		}
	}
	return waiting, nil
}
