package simulate

import (
	"context"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/value"
)

// shrinkEffort is the number of steps that may be replayed to shrink one run. It
// is a count and not a time, so that the result is repeatable.
const shrinkEffort = 200_000

// shrinker looks for a simpler run with the same finding. Each candidate is an
// edit of the best run so far, replayed from the step where they part.
type shrinker struct {
	*walker
	ctx    context.Context
	best   *witness
	found  *monitor.Finding
	effort int
}

// shrink cuts loops, drops steps and lowers choices until none of these helps.
func shrink(ctx context.Context, w *witness) *witness {
	s := &shrinker{walker: newWalker(w.instance), ctx: ctx, best: w, effort: shrinkEffort}
	s.monitor.Only = w.Claim
	s.monitor.Report = func(finding monitor.Finding) {
		if finding.Status == w.Status {
			s.found = &finding
		}
	}
	s.cutLoops()
	for s.dropStretches() || s.dropPairs() || s.lowerChoices() {
		s.cutLoops()
	}
	return s.best
}

func (s *shrinker) spent() bool { return s.effort <= 0 || s.ctx.Err() != nil }

// cutLoops goes on from each state as the run did on its last visit there.
func (s *shrinker) cutLoops() {
	last := map[string]int{}
	for i := range s.best.steps {
		last[s.best.after(i).Key()] = i
	}
	var steps []*eval.Outcome
	for i := 0; i < len(s.best.steps); i++ {
		i = last[s.best.after(i).Key()]
		steps = append(steps, s.best.steps[i])
	}
	s.best.steps = steps
}

func (s *shrinker) dropStretches() (shrunk bool) {
	for length := (len(s.best.steps) + 1) / 2; length > 0; length = length * 2 / 3 {
		for from := len(s.best.steps) - length; from >= 0 && !s.spent(); from -= max(1, length/2) {
			if from+length <= len(s.best.steps) && s.edit(from, s.best.steps[from+length:]) {
				shrunk = true
			}
		}
	}
	return shrunk
}

// dropPairs finds steps that can go only together, such as a send and its receive.
func (s *shrinker) dropPairs() bool {
	steps := s.best.steps
	for first := len(steps) - 3; first >= 0; first-- {
		for second := first + 2; second < len(steps) && !s.spent(); second++ {
			if s.edit(first, slices.Concat(steps[first+1:second], steps[second+1:])) {
				return true
			}
		}
	}
	return false
}

// lowerChoices moves numbers towards 0, by ever smaller strides.
func (s *shrinker) lowerChoices() (lowered bool) {
	two := value.Nth(2)
	for i := 0; i < len(s.best.steps); i++ {
		for j, choice := range s.best.steps[i].Choices {
			stride, isInt := choice.(value.Int)
			for isInt && stride.Sign() != 0 && i < len(s.best.steps) && !s.spent() {
				step := *s.best.steps[i]
				if j >= len(step.Choices) {
					break
				}
				n, _ := step.Choices[j].(value.Int)
				step.Choices = slices.Clone(step.Choices)
				step.Choices[j] = n.Sub(stride)
				length := len(s.best.steps)
				if n.Sub(stride).Sign()*stride.Sign() >= 0 && s.replay(i, slices.Concat([]*eval.Outcome{&step}, s.best.steps[i+1:]), false) {
					if lowered = true; len(s.best.steps) < length {
						return true
					}
				}
				if stride.Sign() < 0 {
					stride = stride.Add(value.Nth(1)) // division rounds down
				}
				stride, _ = stride.DivMod(two)
			}
		}
	}
	return lowered
}

// edit tries the first steps of the best run and then rest. Dropping a step can
// shift the place or the age of a message, so it also tries other choices.
func (s *shrinker) edit(keep int, rest []*eval.Outcome) bool {
	return s.replay(keep, rest, false) || s.replay(keep, rest, true)
}

// replay keeps the run if it has the finding. A step that is no longer possible
// is repaired, if it may be, and else left out.
func (s *shrinker) replay(keep int, rest []*eval.Outcome, repair bool) bool {
	state, steps := s.best.after(keep), slices.Clone(s.best.steps[:keep])
	s.found = nil
	s.monitor.Forget()
	take := func(outcome *eval.Outcome) bool {
		if outcome.Next != nil && !s.inside(outcome.Next) {
			return false
		}
		if s.monitor.Step(state, outcome); outcome.Next == nil && s.found == nil {
			return false
		}
		state, steps = outcome.Next, append(steps, outcome)
		return true
	}
	for _, step := range rest {
		if s.effort--; s.found != nil || s.ctx.Err() != nil {
			break
		}
		if !s.attempt(step.Event, state, step.Choices, take) && repair {
			s.try(step.Event, state, take)
			s.effort -= triesPerEvent - s.tries
		}
	}
	if s.found == nil && (s.best.Claim == ir.ClaimDeadlock || s.best.Claim == ir.ClaimDefined) {
		s.monitor.End(state)
	}
	if s.found != nil {
		s.best.Finding, s.best.steps = *s.found, steps
	}
	return s.found != nil
}
