package simulate

import (
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
)

// BenchmarkWalk gives the rate of steps, and its ratio to that of a plain walk.
func BenchmarkWalk(b *testing.B) {
	const models = "../../bench/explore/models/"
	for _, path := range []string{stopAndWait, models + "two_phase.hcl", models + "window.hcl", "../../examples/sliding-window/protocol.hcl"} {
		b.Run(filepath.Base(path), func(b *testing.B) {
			spec, setting := load(b, path, nil)
			instance := must(instances.List(b.Context(), spec, setting, 1))[0]
			w, steps := newWalker(instance), int64(0)
			for number := int64(0); b.Loop(); number++ {
				steps += w.walk(b.Context(), 1, number, 200).steps
			}
			rate := float64(steps) / b.Elapsed().Seconds()
			b.ReportMetric(rate, "steps/s")
			b.ReportMetric(rate/plainRate(w), "×plain")
		})
	}
}

// plainRate is the steps in a second of a walk that lists every successor and checks every invariant.
func plainRate(w *walker) float64 {
	began, steps := time.Now(), 0
	for time.Since(began) < time.Second/2 {
		state, _, _ := w.initial()
		for range 200 {
			var successors []eval.State
			for _, event := range w.e.System.Events {
				_ = w.e.Attempts(event, state, func(o *eval.Outcome) bool {
					if o.Next != nil && w.inside(o.Next) {
						successors = append(successors, o.Next)
					}
					return true
				})
			}
			if len(successors) == 0 {
				break
			}
			state, steps = successors[rand.IntN(len(successors))], steps+1
			for _, claim := range w.e.System.Invariants {
				must(w.e.Check(claim, state))
			}
		}
	}
	return float64(steps) / time.Since(began).Seconds()
}
