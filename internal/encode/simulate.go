package encode

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

func guessesFrom(s scope) []guess {
	var guesses []guess
	for at := s.locals; at != nil; at = at.outer {
		guesses = append(guesses, guess{at.local.Name, at.local.Type, at.value})
	}
	return guesses
}

func (e *Encoder) enabled(goal vc.Enables, s scope) term {
	event, guesses := goal.Event, guessesFrom(s)
	test := func(attempt) term { return e.True }
	if event.FairKey != nil {
		key := e.value(goal.Key, s)
		guesses = append([]guess{{shape: goal.Key.Type, value: key}}, guesses...)
		test = func(a attempt) term { return e.equal(goal.Key.Type, a.lookup(event.FairKey), key) }
	}
	return e.can(e.begin(scope{state: s.state}), event.Body, guesses, mostGuesses, test)
}

// view returns the state of the service that state stands for, and whether that is defined.
func (e *Encoder) view(view *ir.Implements, state []sym) (seen []sym, defined term) {
	var conditions []term
	for i, x := range view.Map {
		v, valueDefined := e.expr(x, scope{state: state})
		seen = append(seen, v)
		if variable := view.Service.Vars[i]; !isVar(x, variable) {
			conditions = append(conditions, valueDefined, e.within(variable.Type, v, narrowing))
		}
	}
	return seen, e.And(conditions...)
}

func (e *Encoder) sameState(system *ir.System, a, b []sym) term {
	parts := make([]term, len(system.Vars))
	for i, variable := range system.Vars {
		parts[i] = e.equal(variable.Type, a[i], b[i])
	}
	return e.And(parts...)
}

// simulates may take the view before the step as defined: the steps that led there showed it.
func (e *Encoder) simulates(goal vc.Simulates, before []sym, step attempt) term {
	service := goal.View.Service
	from, wasDefined := e.view(goal.View, before)
	to, defined := e.view(goal.View, step.state)
	guesses := guessesFrom(step.scope)
	for i, variable := range service.Vars {
		guesses = append(guesses, guess{"new." + variable.Name, variable.Type, to[i]})
		if l, isList := to[i].(*list); isList {
			guesses = append([]guess{{shape: ir.IntType(), value: l.length}}, guesses...)
		}
	}
	options := []term{e.And(e.Truth(goal.Stutters), e.sameState(service, from, to))}
	for _, event := range goal.Events {
		options = append(options, e.can(e.begin(scope{state: from}), event.Body, guesses, mostGuesses,
			func(a attempt) term { return e.sameState(service, a.state, to) }))
	}
	return e.Implies(wasDefined, e.And(defined, e.Or(options...)))
}

func (e *Encoder) startsService(view *ir.Implements, state []sym) term {
	seen, defined := e.view(view, state)
	s, parts := scope{state: seen}, []term{defined}
	for i, variable := range view.Service.Vars {
		parts = append(parts, e.meaningful(variable.Type))
		if variable.Init != nil {
			v, initDefined := e.expr(variable.Init, s)
			parts = append(parts, initDefined, e.equal(variable.Type, v, seen[i]))
		}
	}
	for _, condition := range view.Service.Initially {
		parts = append(parts, e.holds(condition.Expr(), s))
	}
	return e.And(parts...)
}
