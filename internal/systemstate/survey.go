package systemstate

import (
	"context"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// survey is the analysis of one instance.
type survey struct {
	*analysis
	instance instances.Instance
	monitor  *monitor.Monitor
	findings []monitor.Finding // of the arrival in hand
	ways     []*way            // by system state
	seen     map[string]bool   // tuples of machine states
}

// way is how the walk came to a state.
type way struct {
	before *way       // nil at an initial state
	start  eval.State // the initial state
	move   trace.Move
	steps  int
}

func (a *analysis) survey(ctx context.Context, instance instances.Instance) error {
	s := &survey{analysis: a, instance: instance, monitor: monitor.New(instance.Exact()), seen: map[string]bool{}}
	s.monitor.Report = func(finding monitor.Finding) { s.findings = append(s.findings, finding) }
	earlier := a.states
	err := NewWalker(a.spec, instance, a.options.Index).Walk(ctx, s.arrive)
	if a.states > earlier || err != nil {
		a.surveyed++
	}
	return err
}

func (s *survey) arrive(arrival Arrival) error {
	here := &way{start: arrival.State}
	if outcome := arrival.Outcome; outcome != nil {
		before := s.ways[arrival.From]
		here = &way{before, before.start, trace.Move{Event: outcome.Event, Choices: outcome.Choices}, before.steps + 1}
	}
	if arrival.First {
		if err := s.store(arrival.State, here); err != nil {
			return err
		}
	}
	if arrival.Outcome != nil && arrival.To != Nowhere {
		s.fired[arrival.Outcome.Event.Name]++
		s.search.Transitions++
	}
	s.check(arrival)
	for _, finding := range s.findings {
		evidence, err := s.confirm(finding, here)
		if err != nil {
			return err
		}
		s.settle(finding, evidence)
	}
	if s.findings = nil; s.violated && s.options.First {
		return stop("it stopped at the first violation")
	}
	return nil
}

func (s *survey) store(state eval.State, here *way) error {
	if err := s.admit(); err != nil {
		return err
	}
	s.ways, s.search.Depth = append(s.ways, here), max(s.search.Depth, here.steps)
	if tuple := project(state, Machines(s.instance.System)).Key(); !s.seen[tuple] {
		s.seen[tuple] = true
		s.tuples++
	}
	return nil
}

func (s *survey) check(arrival Arrival) {
	switch {
	case arrival.To == Nowhere && arrival.State != nil:
		if _, err := s.instance.Exact().Holds(s.instance.Within, arrival.State); err != nil {
			s.monitor.Fault(ir.ClaimDefined, err)
		}
	case arrival.Outcome == nil:
		s.monitor.Start(arrival.State, true)
	default:
		s.monitor.Step(arrival.Before, arrival.Outcome)
	}
	if arrival.Halted {
		s.monitor.End(arrival.State)
	}
}

// confirm replays the way to a finding on an evaluator of its own.
func (s *survey) confirm(finding monitor.Finding, here *way) (result.Evidence, error) {
	if finding.Status == result.Unknown {
		return result.Evidence{}, nil
	}
	var moves []trace.Move
	for w := here; w.before != nil; w = w.before {
		moves = append(moves, w.move)
	}
	slices.Reverse(moves)
	run, err := trace.Replay(s.instance.Exact(), here.start, true, moves)
	if err != nil {
		return result.Evidence{}, fmt.Errorf("evident found a fault in itself; please report it: the run for %s: %w", finding.Claim, err)
	}
	return run.Evidence(finding.Failure), nil
}
