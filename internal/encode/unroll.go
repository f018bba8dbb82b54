package encode

import (
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
)

// Path is a run of growing length from an initial state, for a search.
type Path struct {
	e     *Encoder
	first *start
	state []sym
	steps []pathStep
}

// pathStep is an attempt of the event that a selector picks.
type pathStep struct {
	selector term
	read     reader
	attempts []attempt
}

// NewPath returns the path of no steps, and what must hold of it. Call it and its methods under Guarded.
func (e *Encoder) NewPath() (*Path, *smt.Term) {
	first := e.start(vc.InitialState)
	return &Path{e: e, first: first, state: first.state}, e.conjoin(first.hypotheses)
}

func (e *Encoder) conjoin(hypotheses []Hypothesis) term {
	parts := make([]term, len(hypotheses))
	for i, hypothesis := range hypotheses {
		parts[i] = hypothesis.Term
	}
	return e.And(parts...)
}

// Attempt begins another step, which Complete then ends.
func (p *Path) Attempt() {
	var step pathStep
	step.selector, step.read = p.e.leaf("event", smt.Int, false)
	for _, event := range p.e.system.Events {
		step.attempts = append(step.attempts, p.e.try(event, scope{state: p.state}))
	}
	p.steps = append(p.steps, step)
}

// whenChosen says that the event of the last step passes the test.
func (p *Path) whenChosen(test func(*ir.Event, attempt) term) term {
	step := p.steps[len(p.steps)-1]
	options := make([]term, len(step.attempts))
	for i, a := range step.attempts {
		options[i] = p.e.And(p.e.Eq(step.selector, p.e.Integer(i)), test(p.e.system.Events[i], a))
	}
	return p.e.Or(options...)
}

// Stuck says that the step begun is undefined, or fails one of the assertions, as asked.
func (p *Path) Stuck(undefined bool, asserts func(*ir.Event) bool) *smt.Term {
	e := p.e
	return p.whenChosen(func(event *ir.Event, a attempt) term {
		return e.Or(e.And(e.Truth(undefined), a.undefined), e.And(e.Truth(asserts(event)), e.failsAssertion(a)))
	})
}

// Complete returns the condition that the step begun occurs, and moves to the state after it.
func (p *Path) Complete() *smt.Term {
	e, step := p.e, p.steps[len(p.steps)-1]
	parts := []term{p.whenChosen(func(_ *ir.Event, a attempt) term { return e.occurs(a) })}
	next := make([]sym, len(p.state))
	for i, variable := range e.system.Vars {
		next[i] = p.state[i]
		for j, a := range step.attempts {
			next[i] = e.choose(variable.Type, e.Eq(step.selector, e.Integer(j)), a.state[i], next[i])
		}
		// A set would otherwise have more members, and be slower to read, at each step.
		if holdsGroups(variable.Type) && !identical(next[i], p.state[i]) {
			renewed, _ := e.arbitrary(variable.Name, variable.Type, false)
			parts = append(parts, e.equal(variable.Type, renewed, next[i]))
			next[i] = renewed
		}
	}
	p.state = next
	return e.And(parts...)
}

func holdsGroups(t *ir.Type) bool {
	if t == nil {
		return false
	}
	for _, field := range t.Fields {
		if holdsGroups(field.Type) {
			return true
		}
	}
	return t.Kind == ir.Set || t.Kind == ir.Bag || holdsGroups(t.Elem)
}

// Breaks says that cond does not hold at the end of the path.
func (p *Path) Breaks(cond *ir.Expr) *smt.Term {
	return p.e.Not(p.e.holds(cond, scope{state: p.state}))
}

// Read takes the path from a model.
func (p *Path) Read(values map[*smt.Func]string) ([]value.Value, eval.State, []trace.Move) {
	m := p.e.model(values)
	var moves []trace.Move
	for _, step := range p.steps {
		if chosen, _ := step.read(m).(value.Int).Int64(); chosen >= 0 && chosen < int64(len(step.attempts)) {
			moves = append(moves, trace.Move{Event: p.e.system.Events[chosen], Choices: readAll(m, step.attempts[chosen].readers)})
		}
	}
	return m.Evaluator.Params, p.e.readState(m, p.first), moves
}
