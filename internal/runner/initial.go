package runner

import (
	"cmp"
	"errors"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/store"
	"github.com/evident/evident/internal/runner/vector"
)

// begin starts the search afresh, with the initial states.
func (s *search) begin() error {
	s.position = position{Rooms: s.Rooms, Width: s.Width, Depth: -1, BatchSize: vector.Lanes, Tally: s.plan.newTally()}
	s.model = compile.New(s.instance, s.Rooms)
	s.prepare(s.model.Layout.Narrowest(s.Width))

	e := s.instance.Evaluator()
	defer s.Tally.Bounds.Add(e)
	var waiting []eval.State
	var err error
	listing := e.Initial(func(state eval.State) bool {
		kept := true
		if within := s.instance.Within; within != nil {
			kept, err = e.Holds(within, state)
			if fault, undefined := errors.AsType[*eval.UndefinedError](err); undefined {
				err = s.spec.Errorf(fault.Pos, "`within` is undefined in an initial state: %s; guard that part of it", fault.Reason)
			}
		}
		if s.Tally.Dropped = s.Tally.Dropped || !kept; kept {
			waiting = append(waiting, state)
		}
		if err = cmp.Or(err, s.ctx.Err()); err == nil && len(waiting) == vector.Lanes {
			err, waiting = s.admit(e, waiting), waiting[:0]
		}
		return err == nil
	})
	if err = cmp.Or(err, listing); err == nil {
		err = s.admit(e, waiting)
	}
	if fault := (*eval.UndefinedError)(nil); errors.As(err, &fault) {
		return s.spec.Errorf(fault.Pos, "the initial state is undefined: %s", fault.Reason)
	}
	if err != nil {
		return err
	}
	s.Depth, s.LevelEnd = 0, s.set.Len()
	s.sampleSizes()
	return s.saveIfNew()
}

// admit stores some initial states.
func (s *search) admit(e *eval.Evaluator, states []eval.State) error {
	columns, order := make([][]uint64, s.packing.Words), make([]int32, len(states))
	codes, words := make([]int64, s.packing.Slots()), make([]uint64, s.packing.Words)
	var overflow map[int]uint64
	for i, state := range states {
		if err := s.packing.Encode(state, codes); err != nil {
			return err
		}
		order[i], overflow = int32(i), s.packing.Put(codes, words, overflow)
		for w, word := range words {
			columns[w] = append(columns[w], word)
		}
	}
	if overflow != nil {
		if err := s.widen(overflow); err != nil {
			return err
		}
		return s.admit(e, states)
	}
	round, first := []*store.Candidates{{}}, s.set.Len()
	new(store.Packer).Pack(s.set, round[0], columns, order, make([]uint32, len(states)))
	fresh, err := s.set.Sift(round)
	if err != nil {
		return err
	}
	admitted := min(fresh, s.room())
	if err := cmp.Or(s.set.Commit(round, admitted), s.matchInitial(e, first, states[:admitted])); err != nil {
		return err
	}
	switch {
	case admitted < fresh:
		if _, err := s.inBatches(0, s.set.Len(), func(w *worker, _ int) error { return w.test() }); err == nil {
			s.collect()
		}
		return errTooMany
	case !s.afford(0):
		return store.ErrNoRoom
	}
	return nil
}

// matchInitial notes the states, numbered from first, that stand for no initial state of a service.
func (s *search) matchInitial(e *eval.Evaluator, first int, states []eval.State) error {
	for service, claim := range s.instance.System.Implements {
		for i, state := range states {
			matched, err := startsService(e, claim, state)
			if err != nil && !undefined(err) {
				return err
			}
			if !matched {
				s.Tally.note(s.plan.unmatchedStart+service, spot{State: first + i}, s.plan.candidates)
			}
		}
	}
	return nil
}

func startsService(e *eval.Evaluator, claim *ir.Implements, state eval.State) (bool, error) {
	abstract, err := e.Abstract(claim, state)
	if err != nil {
		return false, err
	}
	service := e.Sibling(claim.Service)
	defer func() { e.Approximated = e.Approximated || service.Approximated }()
	return service.IsInitial(abstract)
}

func undefined(err error) bool {
	var fault *eval.UndefinedError
	return errors.As(err, &fault)
}
