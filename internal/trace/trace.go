// Package trace replays a run on the reference evaluator and describes it for a
// report. It is the only way from an engine's counterexample to result.Evidence.
package trace

import (
	"errors"
	"fmt"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// ErrMismatch means that the reference evaluator does not allow a run.
var ErrMismatch = errors.New("the reference evaluator does not allow this run")

// Move is an event with a value for each of its choices.
type Move struct {
	Event   *ir.Event
	Choices []value.Value
}

// Run is a sequence of steps that the reference evaluator made.
type Run struct {
	Evaluator *eval.Evaluator
	Start     eval.State
	Initial   bool            // Start is an initial state
	Steps     []*eval.Outcome // only the last may lack a successor
}

// Replay makes the moves from start, which must be an initial state if initial is set.
func Replay(e *eval.Evaluator, start eval.State, initial bool, moves []Move) (*Run, error) {
	run := &Run{Evaluator: e, Start: start, Initial: initial}
	if initial {
		if ok, err := e.IsInitial(start); !ok {
			return nil, errors.Join(fmt.Errorf("%w: it does not begin in an initial state", ErrMismatch), err)
		}
	}
	for i, move := range moves {
		outcome, err := e.Attempt(move.Event, run.Last(), move.Choices)
		if err != nil {
			return nil, err
		}
		if outcome == nil || outcome.Next == nil && i < len(moves)-1 {
			return nil, fmt.Errorf("%w: %s cannot occur at step %d", ErrMismatch, move.Event.Name, i+1)
		}
		run.Steps = append(run.Steps, outcome)
	}
	return run, nil
}

// State returns the state after n steps, or the last one before that.
func (r *Run) State(n int) eval.State {
	for ; n > 0; n-- {
		if next := r.Steps[n-1].Next; next != nil {
			return next
		}
	}
	return r.Start
}

// Last returns the last state of the run.
func (r *Run) Last() eval.State { return r.State(len(r.Steps)) }

// Stuck returns the last step if it is undefined or fails an assertion, or else nil.
func (r *Run) Stuck() *eval.Outcome {
	if n := len(r.Steps); n > 0 && r.Steps[n-1].Next == nil {
		return r.Steps[n-1]
	}
	return nil
}

// Evidence describes the run. It blames failure, if that is not nil, or else
// the last step if that is stuck.
func (r *Run) Evidence(failure *eval.Failure) result.Evidence {
	evidence := result.Evidence{Trace: r.describe()}
	for i, param := range r.Evaluator.System.Params {
		evidence.Given = bind(evidence.Given, param.Name, param.Type, r.Evaluator.Params[i])
	}
	if stuck := r.Stuck(); failure == nil && stuck != nil {
		failure = r.blame(stuck)
	}
	if failure != nil {
		evidence.Broke = failure.Part.Source()
		for _, witness := range failure.Witness {
			evidence.Witness = bind(evidence.Witness, witness.Local.Name, witness.Local.Type, witness.Value)
		}
		if failure.Undefined != nil {
			evidence.Fault = failure.Undefined.Reason
		}
	}
	return evidence
}

func (r *Run) blame(stuck *eval.Outcome) *eval.Failure {
	if stuck.Undefined != nil {
		return &eval.Failure{Part: stuck.Undefined.Pos, Undefined: stuck.Undefined}
	}
	if failure, err := r.Evaluator.ExplainAssertion(stuck); err == nil && failure != nil {
		return failure
	}
	return &eval.Failure{Part: stuck.Failed.Cond.Pos}
}

func bind(bindings result.Bindings, name string, t *ir.Type, v value.Value) result.Bindings {
	if v == nil {
		return bindings
	}
	return append(bindings, result.Binding{Name: name, Value: eval.Show(t, v)})
}

func (r *Run) describe() []result.Step {
	steps := []result.Step{{Event: result.BeforeEvent, State: r.show(r.Start)}}
	if r.Initial {
		steps[0].Event = result.InitEvent
	}
	post, lanes := newPostOffice(r.Evaluator.System, r.Start), entities(r.Evaluator.System)
	for i, outcome := range r.Steps {
		event, before, after := outcome.Event, r.State(i), r.State(i+1)
		step := result.Step{Event: event.Name, State: r.show(after), Entity: lanes[event], Role: roleName(event.Role)}
		for _, local := range event.Shown {
			step.Args = bind(step.Args, local.Name, local.Type, outcome.Local(local))
		}
		for _, variable := range r.Evaluator.System.Vars {
			step.Changes = append(step.Changes, changes(variable, before[variable.Index], after[variable.Index])...)
		}
		step.Messages = post.handle(outcome, i+1)
		steps = append(steps, step)
	}
	return steps
}

func (r *Run) show(state eval.State) result.Bindings {
	var shown result.Bindings
	for i, variable := range r.Evaluator.System.Vars {
		shown = bind(shown, variable.Name, variable.Type, state[i])
	}
	return shown
}

func roleName(role ir.Role) string {
	switch role {
	case ir.Tick:
		return "tick"
	case ir.Loss:
		return "loss"
	default:
		return ""
	}
}
