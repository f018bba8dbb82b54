// Package systemstate is the system state analysis of Tipici, "Specification and
// Analysis of a High Speed Transport Protocol", chapters IV and VI.
//
// Two states are the same system state if each machine is in the same state in
// both, the same events are enabled, and the index variables are equal. The walk
// is breadth first, and goes on only from the first state that it meets of each
// system state. So every state that it meets is reachable, but it may miss others,
// unless the index is every variable.
package systemstate

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner"
)

// Nowhere stands for no system state. The others are numbered from 0, as they are met.
const Nowhere = -1

// Arrival is an initial state, or an attempt that is not disabled and where it ends.
type Arrival struct {
	From    int           // Nowhere for an initial state
	Before  eval.State    // the state that stands for From
	Outcome *eval.Outcome // nil for an initial state

	To     int        // Nowhere if the attempt fails, or leaves the instance's bounds
	State  eval.State // nil if the attempt fails
	First  bool       // State is the first of To, and stands for it
	Halted bool       // no event is enabled in State
}

// Walker walks the system states of one instance, once.
type Walker struct {
	// Evaluator makes the steps, so that each comes with its choices.
	Evaluator *eval.Evaluator

	spec    *ir.Spec
	within  *ir.Expr
	stepper *runner.Stepper // says which events are enabled, which is asked far more often
	places  map[*ir.Event]int
	told    []int // the variables that tell system states apart
	numbers map[string]int
	queue   []waiting
}

type waiting struct {
	number  int
	state   eval.State
	enabled []byte // 1 for each enabled event, by its place
}

// NewWalker takes the index as positions in System.Vars.
func NewWalker(spec *ir.Spec, instance instances.Instance, index []int) *Walker {
	w := &Walker{
		Evaluator: instance.Evaluator(), spec: spec, within: instance.Within, stepper: runner.NewStepper(instance),
		places: map[*ir.Event]int{}, told: append(Machines(instance.System), index...), numbers: map[string]int{},
	}
	for place, event := range instance.System.Events {
		w.places[event] = place
	}
	return w
}

// Walk yields each arrival until yield returns an error, which it returns. Any
// other error is an input error, an *eval.LimitError, or that of ctx.
func (w *Walker) Walk(ctx context.Context, yield func(Arrival) error) error {
	var err error
	listing := w.Evaluator.Initial(func(state eval.State) bool {
		err = w.arrive(ctx, Arrival{From: Nowhere, State: state}, yield)
		return err == nil
	})
	if fault := (*eval.UndefinedError)(nil); errors.As(listing, &fault) {
		return w.spec.Errorf(fault.Pos, "the initial state is undefined: %s", fault.Reason)
	}
	for err = cmp.Or(err, listing); err == nil && len(w.queue) > 0; {
		next := w.queue[0]
		w.queue[0], w.queue = waiting{}, w.queue[1:]
		err = w.leave(ctx, next, yield)
	}
	return err
}

func (w *Walker) leave(ctx context.Context, from waiting, yield func(Arrival) error) (err error) {
	for place, event := range w.Evaluator.System.Events {
		if from.enabled[place] == 0 {
			continue
		}
		limit := w.Evaluator.Attempts(event, from.state, func(outcome *eval.Outcome) bool {
			err = w.arrive(ctx, Arrival{From: from.number, Before: from.state, Outcome: outcome, State: outcome.Next}, yield)
			return err == nil
		})
		if err = cmp.Or(err, limit); err != nil {
			return err
		}
	}
	return nil
}

func (w *Walker) arrive(ctx context.Context, arrival Arrival, yield func(Arrival) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	kept := arrival.State != nil
	if kept && w.within != nil {
		if kept, err = w.Evaluator.Holds(w.within, arrival.State); errors.As(err, new(*eval.LimitError)) {
			return err
		}
	}
	if arrival.To = Nowhere; !kept {
		return yield(arrival)
	}
	attempts, err := w.stepper.Attempts(ctx, arrival.State)
	if err != nil {
		return err
	}
	enabled := make([]byte, len(w.places))
	for _, attempt := range attempts {
		enabled[w.places[attempt.Event]] = 1
	}
	key := string(enabled) + project(arrival.State, w.told).Key()
	number, known := w.numbers[key]
	if !known {
		number = len(w.numbers)
		w.numbers[key], w.queue = number, append(w.queue, waiting{number, arrival.State, enabled})
	}
	arrival.To, arrival.First, arrival.Halted = number, !known, len(attempts) == 0
	return yield(arrival)
}

func project(state eval.State, variables []int) eval.State {
	part := make(eval.State, len(variables))
	for i, variable := range variables {
		part[i] = state[variable]
	}
	return part
}

// Machines returns the positions in Vars of a system's machines.
func Machines(system *ir.System) []int {
	positions := make([]int, len(system.Machines))
	for i, machine := range system.Machines {
		positions[i] = machine.Var.Index
	}
	return positions
}

// Variables returns the positions in System.Vars of the names that a flag gives.
func Variables(spec *ir.Spec, flag string, names []string) ([]int, error) {
	var known []string
	for _, variable := range spec.Systems[0].Vars {
		known = append(known, variable.Name)
	}
	var positions []int
	for _, name := range names {
		at := slices.Index(known, strings.TrimSpace(name))
		if at < 0 {
			return nil, spec.Errorf(ir.Pos{}, "%s names %q, which is no variable, channel or machine; the spec has %s",
				flag, name, cmp.Or(strings.Join(known, ", "), "none"))
		}
		if !slices.Contains(positions, at) {
			positions = append(positions, at)
		}
	}
	return positions, nil
}

// Unsaturated returns instance with timers that never stop. The analysis ends
// without that bound, and each of its runs is then a run of the spec.
func Unsaturated(instance instances.Instance) instances.Instance {
	instance.Saturate = -1
	return instance
}

// NoStart is the error for a walk that met no system state.
func NoStart(spec *ir.Spec) error {
	return spec.Errorf(ir.Pos{}, "there is no initial state; weaken the `initially` conditions, or the instance's `within`")
}
