package runner

import (
	"context"
	"errors"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
)

// Visit yields the reachable states of an instance in breadth-first order, up to
// limit of them if that is positive, and checks no claim. It reports whether those
// were all. The error is an input error or an internal one, never the end of a budget.
func Visit(ctx context.Context, spec *ir.Spec, instance instances.Instance, limit int64, yield func(eval.State) bool) (complete bool, err error) {
	system := *instance.System
	system.Invariants, system.Lemmas, system.Reachable, system.Implements = nil, nil, nil, nil
	instance.System = &system
	x := &exploration{ctx: ctx, spec: spec, options: Options{Jobs: 1, MaxStates: limit, SafetyOnly: true}.withDefaults(), began: time.Now()}
	s := newSearch(x, instance)
	defer s.close()
	s.plan.exhaustive = true
	if err := s.run(); err != nil {
		return false, err
	}
	for i := range s.set.Len() {
		if !yield(s.packing.State(s.set.State(i))) {
			return false, nil
		}
	}
	return s.stopped == "", nil
}

// Attempt is what the compiled events make of an attempt that is not disabled.
// It is an occurrence within the bounds if it has a Next.
type Attempt struct {
	Event     *ir.Event
	Next      eval.State
	Dropped   bool      // it occurs, but leaves the bounds
	Failed    *ir.Claim // the assertion that is false
	Undefined bool
}

// Stepper runs the compiled events of an instance on one state at a time. It is not safe for concurrent use.
type Stepper struct {
	instance instances.Instance
	rooms    []layout.Room
	steps    *compile.Steps
	worker   *compile.Worker
	packing  *layout.Packing
	batch    vector.Batch
}

// NewStepper compiles an instance.
func NewStepper(instance instances.Instance) *Stepper {
	s := &Stepper{instance: instance, rooms: make([]layout.Room, len(instance.System.Vars))}
	s.compile()
	return s
}

func (s *Stepper) compile() {
	model := compile.New(s.instance, s.rooms)
	s.steps, s.worker, s.packing = model.Steps(false), model.NewWorker(), model.Layout.Narrowest(narrowWidth)
}

// Delegated returns how often an event was left to the reference evaluator.
func (s *Stepper) Delegated() int64 { return s.worker.Delegated }

// Attempts returns the attempts in state: those with a Next first, in the order
// of the reference evaluator. The error is an *eval.LimitError or that of ctx.
func (s *Stepper) Attempts(ctx context.Context, state eval.State) ([]Attempt, error) {
	for {
		out, overflow, err := s.expand(ctx, state)
		switch tight := (*layout.RoomError)(nil); {
		case errors.As(err, &tight) && s.rooms[tight.Var] != tight.Room:
			s.rooms[tight.Var] = tight.Room
			s.compile()
		case err != nil:
			return nil, err
		case overflow != nil:
			s.packing = s.packing.Widen(overflow, spareBits)
		default:
			return s.decode(out), nil
		}
	}
}

func (s *Stepper) expand(ctx context.Context, state eval.State) (out *vector.Output, overflow map[int]uint64, err error) {
	codes, words := make([]int64, s.packing.Slots()), make([]uint64, s.packing.Words)
	if err := s.packing.Encode(state, codes); err != nil {
		return nil, nil, err
	}
	if overflow := s.packing.Put(codes, words, nil); overflow != nil {
		return nil, overflow, nil
	}
	s.batch.Resize(1, s.packing.Words, s.packing.Fields)
	s.batch.SetRow(0, words)
	if out, err = s.worker.Expand(ctx, s.steps, s.packing, &s.batch); err != nil {
		return nil, nil, err
	}
	return out, out.Overflow, nil
}

func (s *Stepper) decode(out *vector.Output) (attempts []Attempt) {
	system, words := s.instance.System, make([]uint64, s.packing.Words)
	for i, mark := range out.Marks {
		for w := range words {
			words[w] = out.Words[w][i]
		}
		attempts = append(attempts, Attempt{Event: system.Events[compile.LabelOf(mark).Subject()], Next: s.packing.State(words)})
	}
	for _, note := range out.Notes {
		label := compile.LabelOf(note)
		attempt := Attempt{Event: system.Events[label.Subject()], Dropped: label.Kind() == compile.Dropped, Undefined: label.Kind() == compile.Undefined}
		if label.Kind() == compile.Failed {
			attempt.Failed = system.Assertions[label.Detail()]
		}
		if attempt.Dropped || attempt.Undefined || attempt.Failed != nil {
			attempts = append(attempts, attempt)
		}
	}
	return attempts
}
