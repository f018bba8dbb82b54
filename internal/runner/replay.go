package runner

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// errSaturated means that a run of the search is no run once timers do not saturate.
var errSaturated = errors.New("the runs that were found exist only because timers saturate; raise `saturate`")

// walk is a run as the search made it, with timers that saturate.
type walk struct {
	evaluator   *eval.Evaluator
	start, last eval.State
	moves       []trace.Move
}

// is returns a test for state number i.
func (s *search) is(i int) func(eval.State) bool {
	if !s.set.Compact() {
		return s.packing.State(s.set.State(i)).Equal
	}
	codes, words := make([]int64, s.packing.Slots()), make([]uint64, s.packing.Words)
	return func(state eval.State) bool {
		return s.packing.Encode(state, codes) == nil && s.packing.Put(codes, words, nil) == nil && s.set.Is(i, words)
	}
}

// walkTo rebuilds a shortest run to state number i.
func (s *search) walkTo(i int) (*walk, error) {
	path, w := s.set.Path(i), &walk{evaluator: s.instance.Evaluator()}
	if s.set.Compact() {
		wanted := s.is(path[0])
		err := w.evaluator.Initial(func(state eval.State) bool { w.start = state; return !wanted(state) })
		if err != nil {
			return nil, err
		}
	} else {
		w.start = s.packing.State(s.set.State(path[0]))
	}
	w.last = w.start
	for _, next := range path[1:] {
		wanted := s.is(next)
		if err := w.extend(func(o *eval.Outcome) bool { return wanted(o.Next) }); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// extend adds the first occurrence that is wanted.
func (w *walk) extend(wanted func(*eval.Outcome) bool) error {
	for _, event := range w.evaluator.System.Events {
		found := false
		err := w.evaluator.Attempts(event, w.last, func(o *eval.Outcome) bool {
			if found = o.Next != nil && wanted(o); found {
				w.last, w.moves = o.Next, append(w.moves, trace.Move{Event: event, Choices: o.Choices})
			}
			return !found
		})
		if found || err != nil {
			return err
		}
	}
	return internalError("the reference evaluator has no step %d of a trace", len(w.moves)+1)
}

// replay makes the moves with timers that do not saturate.
func (s *search) replay(w *walk, moves []trace.Move) (*trace.Run, error) {
	run, err := trace.Replay(s.instance.Exact(), w.start, true, moves)
	if errors.Is(err, trace.ErrMismatch) {
		return nil, w.mismatch(err.Error())
	}
	return run, err
}

// mismatch explains why the reference evaluator does not confirm a walk.
func (w *walk) mismatch(what string) error {
	if w.evaluator.Saturated {
		return errSaturated
	}
	return internalError("%s", what)
}

// confirm returns the evidence for a finding at a spot.
func (s *search) confirm(f finding, at spot) (*result.Evidence, error) {
	w, err := s.walkTo(at.State)
	if err != nil {
		return nil, err
	}
	run, err := s.replay(w, w.moves)
	if err != nil {
		return nil, err
	}
	var found *result.Evidence
	if f.inStep {
		before := len(run.Steps)
		limit := run.Evaluator.Attempts(s.instance.System.Events[at.Event], run.Last(), func(o *eval.Outcome) bool {
			run.Steps = append(run.Steps[:before], o)
			found, err = f.confirm(run)
			return found == nil && err == nil
		})
		err = cmp.Or(err, limit)
	} else {
		found, err = f.confirm(run)
	}
	if found != nil || err != nil {
		return found, err
	}
	if s.Tally.Bounds.Saturated && f.inStep {
		return nil, errSaturated // perhaps in the last step itself
	}
	return nil, w.mismatch("the reference evaluator does not confirm the end of a trace")
}

// doubt reports whether err leaves a claim unknown, rather than ending the run.
func doubt(err error) bool {
	var limit *eval.LimitError
	return errors.Is(err, errSaturated) || errors.Is(err, errApproximate) || errors.As(err, &limit)
}

// settle returns the shortest evidence for a goal. With none, the error may be a doubt.
func (s *search) settle(g goal) (found *result.Evidence, err error) {
	type candidate struct {
		finding, steps int
		at             spot
	}
	var candidates []candidate
	for _, finding := range g.findings {
		for _, at := range s.Tally.Spots[finding] {
			steps := len(s.set.Path(at.State))
			if s.plan.findings[finding].inStep {
				steps++
			}
			candidates = append(candidates, candidate{finding, steps, at})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(a.steps-b.steps, a.at.compare(b.at)) })
	for _, c := range candidates {
		if refusal := s.refused[refusal{c.finding, c.at}]; refusal != nil {
			err = refusal
			continue
		}
		if found, err = s.confirm(s.plan.findings[c.finding], c.at); !doubt(err) {
			break
		}
		s.refused[refusal{c.finding, c.at}] = err
	}
	return found, err
}

type refusal struct {
	finding int
	at      spot
}

// confirmed reports whether a goal that has a spot is sure to be settled.
func (s *search) confirmed(g goal) bool {
	if !s.Tally.Bounds.Saturated && g.claim.Kind != ir.ClaimImplements {
		return true
	}
	_, err := s.settle(g)
	return !doubt(err)
}

func showVariables(variables []*ir.Var, state eval.State) string {
	parts := make([]string, len(variables))
	for i, v := range variables {
		parts[i] = v.Name + " = " + eval.Show(v.Type, state[v.Index]).String()
	}
	return strings.Join(parts, ", ")
}
