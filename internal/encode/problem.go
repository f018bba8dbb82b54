package encode

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
)

// Hypothesis is something that a proof may use. One with no Name is always true of its state.
type Hypothesis struct {
	Name       string
	Assumption bool // Name is an assumption, not an invariant
	Term       *smt.Term
	Typed      *ir.Var // set if it says only that this variable is of its type
}

// Problem is an obligation as formulas: it is met if they cannot all hold.
type Problem struct {
	// Rest follows the Hypotheses of the obligation's start.
	Rest []Hypothesis
	// Read takes a candidate counterexample from a model, in a search.
	Read func(values map[*smt.Func]string) Candidate
}

// Candidate is what a model says, before the reference evaluator has seen it.
type Candidate struct {
	Params  []value.Value
	State   eval.State
	Given   []value.Value
	Choices []value.Value
	Landing eval.State // after a jump
}

// premises are the parts that an encoder's problems share.
type premises struct {
	assumed      []Hypothesis
	paramReaders []reader
	starts       map[vc.Start]*start
	attempts     map[attemptKey]attempt
}

type attemptKey struct {
	start vc.Start
	event *ir.Event
}

type start struct {
	state      []sym
	readers    []reader
	hypotheses []Hypothesis
	undefined  term // of an initial state
}

func (e *Encoder) assumptions() []Hypothesis {
	if e.starts != nil {
		return e.assumed
	}
	var typed []term
	e.params, e.paramReaders = make([]sym, len(e.fixed)), make([]reader, len(e.fixed))
	for i, param := range e.system.Params {
		if v := e.fixed[i]; v != nil {
			e.params[i], e.paramReaders[i] = e.constant(param.Type, v), func(*Model) value.Value { return v }
		} else {
			e.params[i], e.paramReaders[i] = e.arbitrary(param.Name, param.Type, true)
			if param.IsSize && e.Scope != nil && !e.Scope.Wide {
				typed = append(typed, e.Le(e.params[i].(term), e.Integer(e.Scope.Size)))
			}
		}
		typed = append(typed, e.meaningful(param.Type), e.within(param.Type, e.params[i], wholly))
	}
	e.assumed = []Hypothesis{{Term: e.And(typed...)}}
	for _, assumption := range e.system.Assumptions {
		e.assumed = append(e.assumed, Hypothesis{Name: assumption.Name, Assumption: true, Term: e.holds(assumption.Expr(), scope{})})
	}
	e.starts, e.attempts = map[vc.Start]*start{}, map[attemptKey]attempt{}
	return e.assumed
}

// Hypotheses returns what is known of a kind of start. Call it under Guarded.
func (e *Encoder) Hypotheses(kind vc.Start) []Hypothesis { return e.start(kind).hypotheses }

func (e *Encoder) start(kind vc.Start) *start {
	assumed := e.assumptions()
	if e.starts[kind] != nil {
		return e.starts[kind]
	}
	var s *start
	if kind == vc.InvariantState {
		s = e.invariantState("")
	} else if s = e.initialState(); kind == vc.AnyState {
		s.hypotheses = nil
	}
	s.hypotheses = slices.Concat(assumed, s.hypotheses)
	e.starts[kind] = s
	return s
}

func (e *Encoder) anyState(suffix string) *start {
	s := &start{}
	for _, variable := range e.system.Vars {
		v, read := e.arbitrary(variable.Name+suffix, variable.Type, false)
		s.state, s.readers = append(s.state, v), append(s.readers, read)
		s.hypotheses = append(s.hypotheses, Hypothesis{Term: e.within(variable.Type, v, wholly), Typed: variable})
	}
	return s
}

func (e *Encoder) invariantState(suffix string) *start {
	s := e.anyState(suffix)
	for _, invariant := range e.system.Invariants {
		s.hypotheses = append(s.hypotheses, Hypothesis{Name: invariant.Name, Term: e.holds(invariant.Expr(), scope{state: s.state})})
	}
	return s
}

func (e *Encoder) initialState() *start {
	count := len(e.system.Vars)
	a, readers := e.begin(scope{state: make([]sym, count)}), make([]reader, count)
	for _, variable := range e.system.Vars {
		e.need(&a, e.True, e.meaningful(variable.Type))
	}
	for i, variable := range e.system.Vars {
		if variable.Init == nil {
			a.state[i], readers[i] = e.arbitrary(variable.Name, variable.Type, false)
			e.require(&a, e.True, e.within(variable.Type, a.state[i], wholly))
		} else {
			a.state[i] = e.read(&a, e.True, variable.Init)
			e.need(&a, e.True, e.within(variable.Type, a.state[i], narrowing))
		}
	}
	for _, condition := range e.system.Initially {
		e.require(&a, e.True, e.read(&a, e.True, condition.Expr()).(term))
	}
	return &start{a.state, readers, []Hypothesis{{Term: a.live}}, a.undefined}
}

// attemptFrom shares one encoding of an event among the obligations that have it.
func (e *Encoder) attemptFrom(kind vc.Start, event *ir.Event) attempt {
	key := attemptKey{kind, event}
	if _, known := e.attempts[key]; !known {
		e.attempts[key] = e.try(event, scope{state: e.start(kind).state})
	}
	return e.attempts[key]
}

// Encode returns the problem for an obligation. Call it under Guarded.
func (e *Encoder) Encode(o *vc.Obligation) *Problem {
	first := e.start(o.Start)
	s, problem := scope{state: first.state}, &Problem{}
	assume := func(t term) { problem.Rest = append(problem.Rest, Hypothesis{Term: t}) }
	var given []reader
	for _, binder := range o.Given {
		domain, defined := e.expr(binder.Domain, s)
		v, allowed, read := e.pick(binder.Local.Name, binder.Domain, domain)
		assume(e.And(defined, allowed))
		s, given = s.with(binder.Local, v), append(given, read)
	}
	if o.Premise != nil {
		assume(e.holds(o.Premise, s))
	}
	for _, frozen := range o.Frozen {
		s = s.with(frozen.Local, e.value(frozen.Value, s))
	}
	var step attempt
	landing := &start{}
	if event := o.Attempted(); event != nil {
		step = e.attemptFrom(o.Start, event)
	}
	if o.Event != nil {
		assume(e.occurs(step))
		s = scope{step.state, joinLocals(step.locals, s.locals)}
	} else if o.Jump {
		landing = e.invariantState(".later")
		s, problem.Rest = s.at(landing.state), append(problem.Rest, landing.hypotheses...)
	}
	assume(e.fails(o.Goal, first, step, s))
	problem.Read = func(values map[*smt.Func]string) Candidate {
		m := e.model(values)
		return Candidate{m.Evaluator.Params, e.readState(m, first), readAll(m, given), readAll(m, step.readers), readAll(m, landing.readers)}
	}
	return problem
}

func joinLocals(inner, outer *binding) *binding {
	if inner == nil {
		return outer
	}
	return &binding{inner.local, inner.value, joinLocals(inner.outer, outer)}
}

func (e *Encoder) model(values map[*smt.Func]string) *Model {
	m := &Model{values, eval.New(e.system, make([]value.Value, len(e.fixed)))}
	for i, read := range e.paramReaders {
		m.Evaluator.Params[i] = read(m)
	}
	return m
}

// readState leaves a variable nil if its initial value is undefined.
func (e *Encoder) readState(m *Model, s *start) eval.State {
	state := make(eval.State, len(s.readers))
	for i, read := range s.readers {
		if read != nil {
			state[i] = read(m)
		} else {
			state[i], _ = m.Evaluator.Value(e.system.Vars[i].Init, state)
		}
	}
	return state
}

// fails says that the goal is not met in the last state.
func (e *Encoder) fails(goal vc.Goal, first *start, step attempt, last scope) term {
	switch goal := goal.(type) {
	case vc.Holds:
		return e.Not(e.holds(goal.Cond, last))
	case vc.Defined:
		_, defined := e.expr(goal.Expr, last)
		return e.Not(defined)
	case vc.StartsDefined:
		return first.undefined
	case vc.RunsDefined:
		return step.undefined
	case vc.Asserts:
		return e.failsAssertion(step)
	case vc.Enables:
		return e.And(e.holds(goal.When, last), e.Not(e.enabled(goal, last)))
	case vc.Simulates:
		return e.Not(e.simulates(goal, first.state, step))
	case vc.Starts:
		return e.Not(e.startsService(goal.View, last.state))
	}
	panic(fmt.Sprintf("encode: unknown goal %T", goal))
}
