package infer

import (
	"context"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/vc"
)

// crossings is the number of states that one search by crossing tries.
const crossings = 3000

// cross looks for a counterexample where the solver found neither that nor a
// proof. It takes some variables of a reachable state from another of the same
// instance, which gives states that are plausible and larger than the solver's.
func (s *search) cross(ctx context.Context, d *duty) *step {
	if d.Start != vc.InvariantState || d.Attempted() == nil || len(s.reachable) == 0 {
		return nil
	}
	byInstance := map[*eval.Evaluator][]*sample{}
	for _, state := range s.reachable {
		byInstance[state.evaluator] = append(byInstance[state.evaluator], state)
	}
	for i := 0; i < crossings && ctx.Err() == nil; i++ {
		first := s.reachable[s.random.IntN(len(s.reachable))]
		kin := byInstance[first.evaluator]
		second := kin[s.random.IntN(len(kin))]
		before := &sample{evaluator: first.evaluator, state: slices.Clone(first.state)}
		for range 1 + s.random.IntN(3) {
			at := s.random.IntN(len(before.state))
			before.state[at] = second.state[at]
		}
		if !s.admits(before) || s.broken(before) != nil {
			continue
		}
		if after := breach(d, before); after != nil {
			return &step{before: before, after: after}
		}
	}
	return nil
}

// breach returns the state in which an attempt from before misses the goal of d, or nil.
func breach(d *duty, before *sample) (after *sample) {
	_ = before.evaluator.Attempts(d.Attempted(), before.state, func(o *eval.Outcome) bool { // an event that is too large shows nothing
		next := &sample{evaluator: before.evaluator, state: o.Next}
		switch goal, holds := d.Goal.(vc.Holds); {
		case o.Next == nil && d.Event == nil:
			after = before
		case o.Next != nil && holds && !next.allows(goal.Cond):
			after = next
		}
		return after == nil
	})
	return after
}
