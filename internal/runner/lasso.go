package runner

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/cycles"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// endless is a lasso that the reference evaluator has confirmed.
type endless struct {
	evidence result.Evidence
	remark   string
}

// mostUnrolled is the number of steps beyond which a loop is not unrolled further.
const mostUnrolled = 20_000

// confirmLasso replays a lasso that breaks a case of a leads_to claim or, if that is nil, progress.
func (s *search) confirmLasso(lasso *cycles.Lasso, claim *ir.LeadsTo, bound []eval.Binding) (*endless, error) {
	w, err := s.walkTo(lasso.Start)
	if err != nil {
		return nil, err
	}
	start := len(w.moves)
	for _, step := range slices.Concat(lasso.Stem, lasso.Loop) {
		wanted := s.is(step.Target)
		if err := w.extend(func(o *eval.Outcome) bool { return wanted(o.Next) && s.model.Edge(o) == int(step.Label) }); err != nil {
			return nil, err
		}
	}
	entry, length := start+len(lasso.Stem), len(lasso.Loop)
	run, err := s.replay(w, w.moves)
	if err != nil {
		return nil, err
	}
	found, laps := &endless{evidence: run.Evidence(nil)}, 1
	if !run.State(entry).Equal(run.Last()) {
		if !w.evaluator.Saturated {
			return nil, internalError("the loop of a trace does not close")
		}
		laps = max(min(s.largestConstant(), mostUnrolled/length), 0) + 3
		if run, err = s.replay(w, append(w.moves, slices.Repeat(w.moves[entry:], laps-1)...)); err != nil {
			return nil, err
		}
		found.remark = fmt.Sprintf("timers go on rising round the loop, which was checked for %d laps", laps)
	}
	sound := run.Stuck() == nil
	for lap := 0; lap < laps && sound && err == nil; lap++ {
		if first := entry + lap*length; claim == nil {
			sound = !slices.ContainsFunc(run.Steps[first:first+length], func(o *eval.Outcome) bool { return s.model.Edge(o)&1 == 1 })
		} else {
			sound, err = s.fair(run, first, length)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case !sound || claim != nil && !avoids(run, start, claim, bound):
		return nil, w.mismatch("the reference evaluator does not confirm an endless run")
	}
	found.evidence.Loop = &entry
	if claim != nil {
		found.evidence.Broke = claim.To.Pos.Source()
	}
	for _, b := range bound {
		found.evidence.Witness = append(found.evidence.Witness, result.Binding{Name: b.Local.Name, Value: eval.Show(b.Local.Type, b.Value)})
	}
	return found, nil
}

// avoids reports whether From holds after start steps, and To neither then nor later.
func avoids(run *trace.Run, start int, claim *ir.LeadsTo, bound []eval.Binding) bool {
	holds := func(x *ir.Expr, step int) bool {
		truth, _ := run.Evaluator.Holds(x, run.State(step), bound...)
		return truth
	}
	for step := start; step <= len(run.Steps); step++ {
		if holds(claim.To, step) {
			return false
		}
	}
	return holds(claim.From, start)
}

// fair reports whether repeating some steps is fair or, if there are none, whether the run must stop.
func (s *search) fair(run *trace.Run, first, length int) (bool, error) {
	enabledIn, occurs := map[int]int{}, map[int]bool{}
	for step := first; step < first+max(length, 1); step++ {
		enabled := map[int]bool{}
		for _, event := range s.instance.System.Events {
			if event.Fair == ir.Unfair && length > 0 {
				continue
			}
			err := run.Evaluator.Attempts(event, run.State(step), func(o *eval.Outcome) bool {
				if o.Next != nil {
					enabled[s.model.Edge(o)/2] = true
				}
				return true
			})
			if err != nil {
				return false, err
			}
		}
		if length == 0 {
			return len(enabled) == 0, nil
		}
		for class := range enabled {
			enabledIn[class]++
		}
		occurs[s.model.Edge(run.Steps[step])/2] = true
	}
	for class, states := range enabledIn {
		if !occurs[class] && (states == length || s.model.Fairness()[class] == ir.Strong) {
			return false, nil
		}
	}
	return true, nil
}

// largestConstant is about the greatest count at which a timer could change what the system does.
func (s *search) largestConstant() int {
	var largest int64
	survey := func(x *ir.Expr) bool {
		if n, isInt := x.Value.(value.Int); isInt {
			largest = max(largest, sizeOf(n))
		}
		return true
	}
	for _, param := range s.instance.Params {
		largest = max(largest, sizeOf(param))
	}
	for _, claim := range s.instance.System.LeadsTo {
		claim.To.Walk(survey)
	}
	for _, event := range s.instance.System.Events {
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			for _, x := range ir.Operands(stmt) {
				x.Walk(survey)
			}
		})
	}
	const room = 4 // for sums and small multiples of constants
	return int(room * min(largest, mostUnrolled))
}
