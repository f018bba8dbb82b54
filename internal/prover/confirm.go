package prover

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// refutation is a counterexample that the reference evaluator has confirmed.
type refutation struct {
	task      *task
	candidate encode.Candidate
	evaluator *eval.Evaluator
	run       *trace.Run
	bound     []eval.Binding
	failure   *eval.Failure
	sampled   bool // no matching occurrence was found, but infinitely many were not tried
}

// replayWork keeps a candidate with huge ranges from holding up the search.
const replayWork = 2_000_000

// confirm returns nil unless the candidate meets all that the obligation assumes, and misses its goal.
func confirm(t *task, candidate encode.Candidate) *refutation {
	r := &refutation{task: t, candidate: candidate, evaluator: eval.New(t.System, candidate.Params)}
	r.evaluator.Work = replayWork
	if param, assumption := r.evaluator.Admits(); param != nil || assumption != nil || !r.begins() || !r.steps() {
		return nil
	}
	if misses, err := r.misses(); err != nil || !misses {
		return nil
	}
	return r
}

func (r *refutation) isInvariant(state eval.State) bool {
	system := r.task.System
	for i, variable := range system.Vars {
		if inside, _ := r.evaluator.Within(variable.Type, state[i]); !inside {
			return false
		}
	}
	return !slices.ContainsFunc(system.Invariants, func(claim *ir.Claim) bool {
		holds, _ := r.evaluator.Holds(claim.Expr(), state)
		return !holds
	})
}

func (r *refutation) begins() bool {
	state := r.candidate.State
	if r.task.Start == vc.InvariantState && !r.isInvariant(state) {
		return false
	}
	for i, binder := range r.task.Given {
		r.bound = append(r.bound, eval.Binding{Local: binder.Local, Value: r.candidate.Given[i]})
		if inside, _ := r.evaluator.Holds(ir.Apply(ir.OpContains, ir.BoolType(), binder.Domain, binder.Local.Read()), state, r.bound...); !inside {
			return false
		}
	}
	if r.task.Premise != nil {
		if holds, _ := r.evaluator.Holds(r.task.Premise, state, r.bound...); !holds {
			return false
		}
	}
	for _, frozen := range r.task.Frozen {
		v, err := r.evaluator.Value(frozen.Value, state, r.bound...)
		if err != nil {
			return false
		}
		r.bound = append(r.bound, eval.Binding{Local: frozen.Local, Value: v})
	}
	return true
}

func (r *refutation) steps() bool {
	var moves []trace.Move
	if event := r.task.Attempted(); event != nil {
		moves = []trace.Move{{Event: event, Choices: r.candidate.Choices}}
	}
	var err error
	if r.run, err = trace.Replay(r.evaluator, r.candidate.State, r.task.Start == vc.InitialState, moves); err != nil {
		return false
	}
	return (r.task.Event == nil || r.run.Stuck() == nil) && (!r.task.Jump || r.isInvariant(r.candidate.Landing))
}

// last returns the state and the names that the goal sees.
func (r *refutation) last() (eval.State, []eval.Binding) {
	if r.task.Jump {
		return r.candidate.Landing, r.bound
	}
	if event := r.task.Event; event != nil && event.FairKey != nil {
		return r.run.Last(), append(slices.Clip(r.bound), eval.Binding{Local: event.FairKey, Value: r.run.Steps[0].Local(event.FairKey)})
	}
	return r.run.Last(), r.bound
}

func (r *refutation) misses() (misses bool, err error) {
	e, stuck := r.evaluator, r.run.Stuck()
	state, bound := r.last()
	switch goal := r.task.Goal.(type) {
	case vc.Holds:
		r.failure, err = e.Explain(goal.Cond, state, bound...)
		return r.failure != nil, err
	case vc.Defined:
		_, err = e.Value(goal.Expr, state, bound...)
		return r.blameUndefined(err)
	case vc.StartsDefined:
		_, err = e.IsInitial(state)
		r.run.Initial = true
		return r.blameUndefined(err)
	case vc.RunsDefined:
		return stuck != nil && stuck.Undefined != nil, nil
	case vc.Asserts:
		return stuck != nil && stuck.Failed != nil, nil
	case vc.Enables:
		return r.disabled(goal, state, bound)
	case vc.Simulates:
		return r.unmatched(goal)
	case vc.Starts:
		seen, err := e.Abstract(goal.View, state)
		if err != nil {
			return r.blameUndefined(err)
		}
		initial, err := e.Sibling(goal.View.Service).IsInitial(seen)
		if err != nil {
			return r.blameUndefined(err)
		}
		return !initial, nil
	}
	panic(fmt.Sprintf("prover: unknown goal %T", r.task.Goal))
}

func (r *refutation) blameUndefined(err error) (bool, error) {
	if undefined := (*eval.UndefinedError)(nil); errors.As(err, &undefined) {
		r.failure = &eval.Failure{Part: undefined.Pos, Undefined: undefined}
		return true, nil
	}
	return false, err
}

func (r *refutation) disabled(goal vc.Enables, state eval.State, bound []eval.Binding) (bool, error) {
	if applies, err := r.evaluator.Holds(goal.When, state, bound...); !applies {
		return false, err
	}
	e, enabled := r.evaluator.Sibling(r.task.System), false
	err := e.Attempts(goal.Event, state, func(o *eval.Outcome) bool {
		if enabled = o.Next != nil; enabled && goal.Key != nil {
			key := ir.Const(goal.Key.Type, o.Local(goal.Event.FairKey))
			enabled, _ = r.evaluator.Holds(ir.Apply(ir.OpEq, ir.BoolType(), goal.Key, key), state, bound...)
		}
		return !enabled
	})
	r.sampled = e.Approximated
	return !enabled, err
}

func (r *refutation) unmatched(goal vc.Simulates) (bool, error) {
	from, err := r.evaluator.Abstract(goal.View, r.run.Start)
	if err != nil {
		return false, err
	}
	to, err := r.evaluator.Abstract(goal.View, r.run.Last())
	if err != nil {
		return r.blameUndefined(err)
	}
	if goal.Stutters && from.Equal(to) {
		return false, nil
	}
	service := r.evaluator.Sibling(goal.View.Service)
	matched, err := service.CanStep(goal.Events, from, to)
	r.sampled = service.Approximated
	return !matched, err
}

// laterEvent stands in a trace for any number of steps.
const laterEvent = "later"

func (r *refutation) outcome() outcome {
	found := outcome{status: result.NotInductive, reason: r.task.Unless, params: r.candidate.Params, run: r.run, evidence: r.run.Evidence(r.failure)}
	if r.task.Start != vc.InvariantState {
		found.status = result.Violated
		found.evidence.Trace[0].Event = result.InitEvent
	}
	if _, holds := r.task.Goal.(vc.Holds); holds && r.task.Start == vc.AnyState {
		found.evidence.Trace = nil // it is about the parameters, and its state may be no state at all
		separator := ": it fails at"
		for _, param := range found.evidence.Given {
			found.reason, separator = fmt.Sprintf("%s%s %s = %s", found.reason, separator, param.Name, param.Value), ","
		}
	}
	if r.task.Jump {
		landed := (&trace.Run{Evaluator: r.evaluator, Start: r.candidate.Landing}).Evidence(nil).Trace[0]
		landed.Event = laterEvent
		found.evidence.Trace = append(found.evidence.Trace, landed)
	}
	var given result.Bindings
	for _, binding := range r.bound {
		given = append(given, result.Binding{Name: binding.Local.Name, Value: eval.Show(binding.Local.Type, binding.Value)})
	}
	if r.task.Premise != nil {
		// The goal of a hint is put together from many places, so no one of them broke.
		found.evidence.Broke, found.evidence.Witness = nil, given
	}
	if found.evidence.Broke == nil && found.evidence.Fault == "" {
		found.evidence.Fault = r.task.Unless
	}
	found.evidence.Irrelevant = irrelevant(r.task.Obligation, r.failure)
	return found
}
