package encode

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// attempt is an event in progress; see ir.Event for the ways in which it ends.
type attempt struct {
	scope
	live      term // neither disabled nor undefined so far
	failed    term // an assertion was false while it was live
	disabled  term
	undefined term // before any assertion failed
	chosen    []sym
	readers   []reader // of the choices, in a search
	stores    *[]store // if set, collects the writes of one turn of a loop
}

func (e *Encoder) begin(s scope) attempt {
	return attempt{scope: s, live: e.True, failed: e.False, disabled: e.False, undefined: e.False}
}

func (e *Encoder) occurs(a attempt) term         { return e.And(a.live, e.Not(a.failed)) }
func (e *Encoder) failsAssertion(a attempt) term { return e.And(a.failed, e.Not(a.disabled)) }

// need ends the attempt as undefined where it is reached and defined is false.
func (e *Encoder) need(a *attempt, reached, defined term) {
	ends := e.And(reached, e.Not(defined))
	a.undefined, a.live = e.Or(a.undefined, e.And(a.live, e.Not(a.failed), ends)), e.And(a.live, e.Implies(reached, defined))
}

func (e *Encoder) require(a *attempt, reached, cond term) {
	a.disabled, a.live = e.Or(a.disabled, e.And(a.live, reached, e.Not(cond))), e.And(a.live, e.Implies(reached, cond))
}

func (e *Encoder) read(a *attempt, reached term, x *ir.Expr) sym {
	v, defined := e.expr(x, a.scope)
	e.need(a, reached, defined)
	return v
}

// try runs event with an unknown for each choice.
func (e *Encoder) try(event *ir.Event, s scope) attempt {
	a := e.begin(s)
	for _, stmt := range event.Body {
		choice, chooses := stmt.(*ir.Choose)
		if !chooses {
			e.execute(&a, e.True, stmt)
			continue
		}
		v, allowed, read := e.pick(choice.Local.Name, choice.Domain, e.read(&a, e.True, choice.Domain))
		e.require(&a, e.True, allowed)
		a.scope, a.chosen, a.readers = a.with(choice.Local, v), append(a.chosen, v), append(a.readers, read)
	}
	return a
}

// pick returns an unknown, and the condition that it is in the domain.
func (e *Encoder) pick(name string, x *ir.Expr, domain sym) (sym, term, reader) {
	if parts := e.elements(domain).parts; e.Scope == nil && len(parts) == 1 && parts[0].open != nil {
		m := parts[0].open(e.applyAll(e.functions(name, nil, parts[0].sorts), nil))
		return m.value, m.guard, nil
	}
	t := x.Type.Elem
	if x.Op != ir.OpAll {
		t = unnarrowed(t)
	}
	v, read := e.arbitrary(name, t, false)
	return v, e.inDomain(x, domain, v), read
}

func (e *Encoder) inDomain(x *ir.Expr, domain, v sym) term {
	if x.Op == ir.OpAll {
		return e.within(x.Type.Elem, v, wholly)
	}
	return e.And(e.within(x.Type.Elem, v, shape), e.contains(x.Type, domain, v))
}

// guess is a value that may serve as a choice of another event.
type guess struct {
	name  string
	shape *ir.Type
	value sym
}

// mostGuesses bounds the combinations of guessed choices that are spelt out.
const mostGuesses = 48

// can says that some occurrence of the statements passes the test. A solver is
// poor at finding the choices, so the likely ones are tried by name as well.
func (e *Encoder) can(a attempt, body []ir.Stmt, guesses []guess, room int, test func(attempt) term) term {
	for i, stmt := range body {
		choice, chooses := stmt.(*ir.Choose)
		if !chooses {
			e.execute(&a, e.True, stmt)
			continue
		}
		domain := e.read(&a, e.True, choice.Domain)
		likely, named := likelyFor(choice.Local, guesses)
		// Leaving options out can only lose a proof, and the expanded encoding has them all.
		trusted := named && e.Scope == nil && !e.Expand && room > 1
		if trusted {
			likely = likely[:1]
		}
		likely = likely[:min(len(likely), room-1)]
		rest := func(v sym) term {
			next := a
			next.scope, next.chosen = a.with(choice.Local, v), append(slices.Clip(a.chosen), v)
			return e.can(next, body[i+1:], guesses, room/(len(likely)+1), test)
		}
		var options []term
		if !trusted {
			options = append(options, e.exists(e.elements(domain), rest))
		}
		if e.Scope == nil {
			options = append(options, e.atAnEnd(e.elements(domain), rest))
		}
		for _, v := range likely {
			options = append(options, e.And(e.inDomain(choice.Domain, domain, v), rest(v)))
		}
		return e.Or(options...)
	}
	return e.And(e.occurs(a), test(a))
}

// likelyFor puts first the guesses that have the local's own name, and says if there is one.
func likelyFor(local *ir.Local, guesses []guess) ([]sym, bool) {
	var named, others []sym
	for _, g := range guesses {
		switch {
		case local.Type.Kind == ir.Bool || !ir.SameShape(g.shape, local.Type):
		case g.name == local.Name:
			named = append(named, g.value)
		default:
			others = append(others, g.value)
		}
	}
	const fewGuesses = 5
	return append(named, others...)[:min(fewGuesses, len(named)+len(others))], len(named) > 0
}

// execute runs a statement that has effect only where it is reached.
func (e *Encoder) execute(a *attempt, reached term, stmt ir.Stmt) {
	switch stmt := stmt.(type) {
	case *ir.Let:
		a.scope = a.with(stmt.Local, e.read(a, reached, stmt.Value))
	case *ir.Require:
		e.require(a, reached, e.read(a, reached, stmt.Cond).(term))
	case *ir.Assert:
		holds := e.read(a, reached, stmt.Cond).(term)
		a.failed = e.Or(a.failed, e.And(a.live, reached, e.Not(holds)))
	case *ir.Assign:
		e.assign(a, reached, stmt.Writes)
	case *ir.If:
		e.block(a, e.And(reached, e.read(a, reached, stmt.Cond).(term)), a.scope, stmt.Body)
	case *ir.For:
		e.loop(a, reached, stmt, e.read(a, reached, stmt.Domain))
	case *ir.Observe:
	default:
		panic(fmt.Sprintf("encode: misplaced %T", stmt))
	}
}

// block runs body with the locals of inner, and then forgets them.
func (e *Encoder) block(a *attempt, reached term, inner scope, body []ir.Stmt) {
	if reached == e.False && a.stores == nil {
		return
	}
	outer := a.locals
	a.locals = inner.locals
	for _, stmt := range body {
		e.assuming(reached, func() term { e.execute(a, reached, stmt); return nil })
	}
	a.locals = outer
}
