package simulate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// witness is a finding and the run up to it.
type witness struct {
	monitor.Finding
	instance instances.Instance
	run      int64
	path
}

// tally sums up runs, and is the same in whatever order they are added.
type tally struct {
	runs, steps int64
	startless   int64 // runs of an instance that has no initial state
	begun       bool  // some run found an initial state
	dropped     bool  // `within` kept some run from a state
	depth       int
	fired       map[string]int64
	witnesses   map[string]*witness // the best for each claim
}

func newTally() *tally { return &tally{fired: map[string]int64{}, witnesses: map[string]*witness{}} }

func (t *tally) add(other *tally) {
	t.runs, t.steps, t.startless = t.runs+other.runs, t.steps+other.steps, t.startless+other.startless
	t.begun, t.dropped, t.depth = t.begun || other.begun, t.dropped || other.dropped, max(t.depth, other.depth)
	for event, count := range other.fired {
		t.fired[event] += count
	}
	for _, w := range other.witnesses {
		t.offer(w)
	}
}

// offer keeps the witness that settles a claim, then the shorter, then the earlier.
func (t *tally) offer(w *witness) {
	doubt := func(w *witness) int {
		if w.Status == result.Unknown {
			return 1
		}
		return 0
	}
	if old := t.witnesses[w.Claim]; old == nil || cmp.Or(doubt(w)-doubt(old), len(w.steps)-len(old.steps), cmp.Compare(w.run, old.run)) < 0 {
		t.witnesses[w.Claim] = w
	}
}

// judge gives found its claims and its verdict.
func (s *simulation) judge(ctx context.Context, found *result.Result) error {
	found.Verdict, found.Claims = result.HoldsWithinBounds, monitor.Claims(s.instances[0].System)
	for i := range found.Claims {
		claim := &found.Claims[i]
		switch w := s.total.witnesses[claim.Name]; {
		case claim.Kind == "leads_to" || claim.Kind == ir.ClaimProgress:
			claim.Status, claim.Reason = result.NotChecked, "a finite run cannot refute it; use `explore`"
		case w != nil && w.Status == result.Unknown:
			claim.Status, claim.Reason = result.Unknown, w.Reason
		case w != nil:
			if err := shrink(ctx, w).describe(claim); err != nil {
				return err
			}
		case found.Search.Stopped != "":
			claim.Status, claim.Reason = result.Unknown, found.Search.Stopped
		case !s.total.begun:
			claim.Status, claim.Reason = result.Unknown, "no run found an initial state to begin in"
		case claim.Kind == "reachable":
			claim.Status, claim.Reason = result.Unknown, "no random run reached such a state; try more --runs or --steps, or `explore`"
		default:
			claim.Status = result.HoldsWithinBounds
		}
		found.Verdict = result.Worse(found.Verdict, claim.Status)
	}
	return nil
}

// describe replays the witness on an evaluator of its own, as the evidence for claim.
func (w *witness) describe(claim *result.Claim) (err error) {
	run := &trace.Run{Evaluator: w.instance.Exact(), Start: w.start, Initial: true}
	if len(w.steps) > 0 {
		moves := make([]trace.Move, len(w.steps))
		for i, step := range w.steps {
			moves[i] = trace.Move{Event: step.Event, Choices: step.Choices}
		}
		if run, err = trace.Replay(run.Evaluator, w.start, true, moves); err != nil {
			return fmt.Errorf("evident found a fault in itself; please report it: the run for %s: %w", claim.Name, err)
		}
	}
	claim.Status, claim.Reason, claim.Evidence = w.Status, w.Reason, run.Evidence(w.Failure)
	return nil
}
