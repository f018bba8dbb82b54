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

// lasso is a run whose last state is that after `from` steps again. If the saved
// loop does not close, it is the last of many laps.
type lasso struct {
	*trace.Run
	from   int
	laps   int
	drifts bool // more than timers changes from lap to lap

	shown     *trace.Run // with one lap
	shownFrom int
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
	why := "the loop cannot be repeated for ever"
	for _, end := range f.ways {
		l, repeats := f.close(f.run(end), from)
		if !repeats {
			continue
		}
		if why = f.judgeLasso(l); why == "" {
			break
		}
	}
	f.replay.Why = why
}

// unrolled is the number of steps for which a loop that does not close is repeated.
const unrolled = 1024

// close makes a lasso of run, unless its loop cannot be repeated.
func (f *follower) close(run *trace.Run, from int) (l lasso, repeats bool) {
	if run.Stuck() != nil || from > len(run.Steps) {
		return l, false
	}
	l = lasso{Run: run, from: from, shown: run, shownFrom: from}
	if run.State(from).Equal(run.Last()) {
		return l, true
	}
	moves, length := make([]trace.Move, len(run.Steps)), len(run.Steps)-from
	for i, step := range run.Steps {
		moves[i] = trace.Move{Event: step.Event, Choices: step.Choices}
	}
	l.laps = unrolled/length + 2
	long, err := trace.Replay(f.e, run.Start, true, slices.Concat(moves, slices.Repeat(moves[from:], l.laps-1)))
	if err != nil || long.Stuck() != nil {
		return l, false
	}
	l.Run, l.from = long, len(long.Steps)-length
	l.drifts = slices.ContainsFunc(f.e.System.Vars, func(v *ir.Var) bool {
		return !alike(v.Type, long.State(l.from)[v.Index], long.Last()[v.Index])
	})
	return l, true
}

// alike reports whether two values are the same but for the counts of running timers.
func alike(t *ir.Type, a, b value.Value) bool {
	within := func(x, y value.Value) bool {
		return x == nil && y == nil || x != nil && y != nil && (t.Timer || alike(t.Elem, x, y))
	}
	switch a := a.(type) {
	case value.Option:
		return within(a.Some, b.(value.Option).Some)
	case value.Map:
		other := b.(value.Map)
		return slices.EqualFunc(a.Keys, other.Keys, value.Equal) && slices.EqualFunc(a.Values, other.Values, within) && within(a.Default, other.Default)
	case value.Record:
		for i, field := range t.Fields {
			if !alike(field.Type, a[i], b.(value.Record)[i]) {
				return false
			}
		}
		return true
	case value.List, value.Set, value.Bag:
		return slices.EqualFunc(value.Items(a), value.Items(b), within)
	}
	return value.Equal(a, b)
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
	switch {
	case len(f.claims[claim].Trace) > 0:
		return
	case l.drifts:
		f.claims[claim] = result.Claim{Status: result.Unknown, Reason: fmt.Sprintf("%s for %d laps, but the state keeps changing", reason, l.laps)}
		return
	case l.laps > 0:
		reason += fmt.Sprintf("; timers go on rising, and %d laps were checked", l.laps)
	}
	evidence := l.shown.Evidence(failure)
	evidence.Loop = &l.shownFrom
	f.claims[claim] = result.Claim{Status: result.Violated, Reason: reason, Evidence: evidence}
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
		if waiting {
			f.violate(l, claim.Name, "`from` holds, and `to` does not follow", &eval.Failure{Part: claim.To.Pos, Witness: bound})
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

// waitsForEver reports whether there is a state with From that no state with To follows.
func (l lasso) waitsForEver(claim *ir.LeadsTo, bound []eval.Binding) (waiting bool, _ error) {
	for i := len(l.Steps); i >= 0 && (i >= l.from || !waiting); i-- {
		if to, err := l.Evaluator.Holds(claim.To, l.State(i), bound...); err != nil || to {
			return false, err
		}
		from, err := l.Evaluator.Holds(claim.From, l.State(i), bound...)
		if err != nil {
			return false, err
		}
		waiting = waiting || from
	}
	return waiting, nil
}
