package simulate

import (
	"context"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/trace"
)

// Walker makes random runs for a caller that wants their states. It checks no claim.
type Walker struct{ walker *walker }

// NewWalker returns a walker whose runs depend on the seed alone.
func NewWalker(instance instances.Instance, seed uint64) Walker {
	w := newWalker(instance)
	w.source.Seed(mix(seed), 0)
	w.monitor.Report = func(monitor.Finding) {}
	return Walker{w}
}

// Run takes up to length steps from start or, if that is nil, from a random
// initial state. It returns nil if it finds no initial state.
func (w Walker) Run(ctx context.Context, start eval.State, length int) *trace.Run {
	run := &trace.Run{Evaluator: w.walker.e, Start: start, Initial: start == nil}
	if run.Initial {
		var err error
		if run.Start, _, err = w.walker.initial(); run.Start == nil || err != nil {
			return nil
		}
	}
	var events []weighted
	for len(run.Steps) < length && run.Stuck() == nil && ctx.Err() == nil {
		if len(run.Steps)%(2*patience) == 0 {
			events = w.walker.weigh()
		}
		state := run.Last()
		moves := func(o *eval.Outcome) bool {
			if o.Next != nil && o.Next.Equal(state) {
				return false
			}
			run.Steps = append(run.Steps, o)
			return true
		}
		if !w.walker.step(events, state, moves) {
			break
		}
	}
	return run
}
