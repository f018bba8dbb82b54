package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// loop runs a `for` step: turn by turn if its domain can be listed, and otherwise by summary.
func (e *Encoder) loop(a *attempt, reached term, stmt *ir.For, domain sym) {
	if members, ok := e.sequence(stmt.Domain.Type, domain); ok {
		for _, m := range members {
			e.block(a, e.And(reached, m.guard), a.with(stmt.Local, m.value), stmt.Body)
		}
		return
	}
	l := &summary{Encoder: e, stmt: stmt, entry: *a, reached: reached, domain: domain}
	l.part = e.merged(stmt.Domain.Pos, stmt.Domain.Type, domain)
	effects, independent := classify(stmt)
	a.state = slices.Clone(a.state)
	independent = independent && !e.endless && e.earlier(stmt.Domain.Type, l.part) != nil
	exact := independent
	for _, write := range ir.Writes(stmt.Body) {
		variable := write.Var
		exact = exact && (effects[variable].kind != adds || !constrains(variable.Type, narrowing))
		if independent {
			a.state[variable.Index] = l.outcome(variable, effects[variable])
		} else {
			a.state[variable.Index] = e.choose(variable.Type, reached, l.unknown(variable), l.entry.state[variable.Index])
		}
	}
	if exact {
		l.checkEveryTurn(a)
	} else {
		e.approximate(stmt.Domain.Pos, "a `for` step over a domain of symbolic size")
		l.checkSomeTurn(a)
	}
}

// summary describes a loop whose turns cannot be listed.
type summary struct {
	*Encoder
	stmt    *ir.For
	entry   attempt
	reached term
	domain  sym
	part    *part
}

// turn runs the body once, from state, for the element v.
func (l *summary) turn(state []sym, v sym) (attempt, []store) {
	var stores []store
	a := l.begin(l.entry.at(state))
	a.stores, a.chosen = &stores, append(slices.Clip(l.entry.chosen), v)
	l.block(&a, l.True, a.with(l.stmt.Local, v), l.stmt.Body)
	return a, stores
}

func (l *summary) storesTo(variable *ir.Var, v sym) []store {
	_, stores := l.turn(l.entry.state, v)
	return slices.DeleteFunc(stores, func(st store) bool { return st.Var != variable })
}

// outcome is the value of a variable after a loop whose turns do not read each other's writes.
func (l *summary) outcome(variable *ir.Var, how effect) sym {
	t, old := variable.Type, l.entry.state[variable.Index]
	switch how.kind {
	case keepsToOwnKey:
		return l.byOwnKey(variable, t, how.depth, func(whole sym) sym { return whole })
	case overwrites:
		return l.lastWrite(variable, t, old, func(store) term { return l.True }, func(v sym) sym { return v })
	case overwritesKeys:
		return l.newTable(t.Key, func(key sym) sym {
			at := func(v sym) sym { return v.(*table).at(key) }
			return l.lastWrite(variable, t.Elem, at(old), func(st store) term { return l.selects(st, 0, key) }, at)
		})
	case adds:
		return l.Add(old.(term), l.Ite(l.reached, l.sum(site{pos: l.stmt.Domain.Pos}, l.stmt.Domain.Type, l.domain, func(v sym) term {
			after, _ := l.turn(l.entry.state, v)
			return l.Sub(after.state[variable.Index].(term), old.(term))
		}), l.Integer(0)))
	}
	grown := old
	for i := range l.storesTo(variable, l.blank(l.stmt.Local.Type)) {
		passes := func(v sym) term { return l.And(l.reached, l.storesTo(variable, v)[i].reached) }
		item := func(v sym) sym {
			st := l.storesTo(variable, v)[i]
			return l.value(inserted(st.Write), st.scope)
		}
		grown = l.join(t, grown, l.gathered(t, passes, item))
	}
	return grown
}

// byOwnKey is a place of type t within the variable. Each key at the depth below it is left as that key's turn leaves it.
func (l *summary) byOwnKey(variable *ir.Var, t *ir.Type, depth int, place func(whole sym) sym) sym {
	return l.newTable(t.Key, func(key sym) sym {
		inner := func(whole sym) sym { return place(whole).(*table).at(key) }
		if depth > 0 {
			return l.byOwnKey(variable, t.Elem, depth-1, inner)
		}
		after, _ := l.turn(l.entry.state, key)
		hasTurn := l.And(l.reached, l.contains(l.stmt.Domain.Type, l.domain, key))
		return l.choose(t.Elem, hasTurn, inner(after.state[variable.Index]), inner(l.entry.state[variable.Index]))
	})
}

func (l *summary) gathered(t *ir.Type, passes func(sym) term, item func(sym) sym) sym {
	if t.Kind == ir.List {
		return l.gatherList(l.stmt.Domain.Pos, t, l.stmt.Domain.Type, l.domain, passes, item)
	}
	return l.filter(groupOf(l.part), passes).changed(newValues, func(m member) member {
		if m.value = item(m.value); t.Kind == ir.Set {
			m.weight = nil
		}
		return m
	})
}

// lastWrite is what the last turn that hits a place leaves there.
func (l *summary) lastWrite(variable *ir.Var, t *ir.Type, old sym, hits func(store) term, place func(sym) sym) sym {
	writes := func(v sym) term {
		var options []term
		for _, st := range l.storesTo(variable, v) {
			options = append(options, l.And(st.reached, hits(st)))
		}
		return l.Or(options...)
	}
	before := l.earlier(l.stmt.Domain.Type, l.part)
	last := l.part.open(l.witness(l.part, writes, func(a, b []term) term { return before(b, a) }))
	after, _ := l.turn(l.entry.state, last.value)
	return l.choose(t, l.And(l.reached, last.guard, writes(last.value)), place(after.state[variable.Index]), old)
}

// unknown is any value of the variable's type, which may depend on the choices made.
func (l *summary) unknown(variable *ir.Var) sym {
	outer := l.outer()
	return l.declare(variable.Name+".loop", variable.Type, smt.Sorts(outer), false)(outer)
}

// outer lists the quantified variables that the attempt may depend on.
func (l *summary) outer() []term {
	var terms []term
	for at := l.entry.locals; at != nil; at = at.outer {
		if !flat(at.local.Type) {
			terms = append(terms, l.probe(at.local.Type, at.value))
		} else {
			terms = append(terms, l.flatten(at.local.Type, at.value)...)
		}
	}
	return freeBut(nil, terms...)
}

// probe is a term that mentions every variable that v depends on.
func (e *Encoder) probe(t *ir.Type, v sym) term {
	return e.equal(t, v, e.declare("probe", t, nil, false)(nil))
}

// end folds the ways in which the loop may end into the attempt. Which turn came
// first is not known, so being disabled here excuses no failed assertion.
func (l *summary) end(a *attempt, undefined, failed, disabled term) {
	running := l.And(a.live, l.reached)
	a.undefined = l.Or(a.undefined, l.And(running, l.Not(a.failed), undefined))
	a.failed = l.Or(a.failed, l.And(running, failed))
	a.live = l.And(a.live, l.Implies(l.reached, l.Not(l.Or(undefined, disabled))))
}

func (l *summary) checkEveryTurn(a *attempt) {
	never := l.forallEach(groupOf(l.part), 3, func(v sym) []term {
		turn, _ := l.turn(l.entry.state, v)
		return []term{l.Not(l.stops(turn)), l.Not(turn.failed), l.Not(turn.disabled)}
	})
	l.end(a, l.Not(never[0]), l.Not(never[1]), l.Not(never[2]))
}

// stops says that a turn meets something undefined, even after a failed assertion.
func (l *summary) stops(turn attempt) term { return l.And(l.Not(turn.live), l.Not(turn.disabled)) }

// checkSomeTurn lets the loop end early only in a way that a turn can, from some state of the right type.
func (l *summary) checkSomeTurn(a *attempt) {
	outer := l.outer()
	ends := func(how func(attempt) term) term {
		state, possible := slices.Clone(l.entry.state), []term{}
		for _, write := range ir.Writes(l.stmt.Body) {
			state[write.Var.Index] = l.unknown(write.Var)
		}
		for _, write := range ir.Writes(l.stmt.Body) {
			possible = append(possible, l.within(write.Var.Type, state[write.Var.Index], wholly))
		}
		m := l.part.open(l.applyAll(l.functions(l.stmt.Local.Name, smt.Sorts(outer), l.part.sorts), outer))
		turn, _ := l.turn(state, m.value)
		happens := l.Apply(&smt.Func{Name: "loop.ends", Params: smt.Sorts(outer), Result: smt.Bool}, outer...)
		return l.And(append(possible, happens, m.guard, how(turn))...)
	}
	l.end(a, ends(l.stops), ends(func(turn attempt) term { return turn.failed }), ends(func(turn attempt) term { return turn.disabled }))
}
