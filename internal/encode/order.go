package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// listed returns the members of a collection if there is a short list of them. Each value of a set belongs once.
func (e *Encoder) listed(t *ir.Type, collection sym) (members []member, ordered, ok bool) {
	parts := e.elements(collection).parts
	for _, p := range parts {
		more, ok := p.listing(e.listingLimit())
		if !ok {
			return nil, false, false
		}
		earlier := len(members)
		for _, m := range more {
			if !p.distinct {
				earlier = len(members)
			}
			for _, other := range members[:earlier] {
				if t.Kind == ir.Set && m.guard != e.False {
					m.guard = e.And(m.guard, e.Not(e.And(other.guard, e.equal(t.Elem, other.value, m.value))))
				}
			}
			if m.guard != e.False {
				members = append(members, m)
			}
		}
	}
	return members, len(members) <= 1 || len(parts) == 1 && parts[0].ordered, true
}

// sequence is listed, in the order of the collection and with each copy apart.
func (e *Encoder) sequence(t *ir.Type, collection sym) ([]member, bool) {
	members, ordered, ok := e.listed(t, collection)
	switch {
	case !ok || slices.ContainsFunc(members, func(m member) bool { return m.weight != nil }):
		return nil, false
	case ordered || !flat(t.Elem) && e.Scope != nil:
		return members, true
	case !flat(t.Elem) || len(members) > expandedMembers:
		return nil, false
	}
	for i := range members {
		for j := i; j > 0; j-- {
			a, b := members[j-1], members[j]
			swap := e.less(t.Elem, b.value, a.value)
			members[j-1] = member{guard: e.Ite(swap, b.guard, a.guard), value: e.choose(t.Elem, swap, b.value, a.value)}
			members[j] = member{guard: e.Ite(swap, a.guard, b.guard), value: e.choose(t.Elem, swap, a.value, b.value)}
		}
	}
	return members, true
}

// earlier returns the order in which a collection meets the members of its merged part, or nil if that is unknown.
func (e *Encoder) earlier(t *ir.Type, p *part) func(a, b []term) term {
	switch {
	case t.Kind == ir.List:
		return func(a, b []term) term { return e.Lt(a[0], b[0]) }
	case flat(t.Elem):
		return func(a, b []term) term { return e.less(t.Elem, p.open(a).value, p.open(b).value) }
	}
	return nil
}

func (e *Encoder) first(x *ir.Expr, domain sym, s scope) (sym, term) {
	t := x.Args[0].Type
	if members, ok := e.sequence(t, domain); ok {
		found, defined := e.blank(x.Type), e.False
		for _, m := range slices.Backward(members) {
			p, pDefined := e.scalar(x.Args[1], s.with(x.Local, m.value))
			v, vDefined := e.expr(x.Args[2], s.with(x.Local, m.value))
			found = e.choose(x.Type, e.And(m.guard, p), v, found)
			defined = e.Ite(m.guard, e.And(pDefined, e.Ite(p, vDefined, defined)), defined)
		}
		return found, defined
	}
	p := e.merged(x.Pos, t, domain)
	before := e.earlier(t, p)
	if before == nil || e.endless || infiniteDomain(x.Args[0]) && (t.Elem.Kind != ir.Int || t.Elem.Lo == nil) {
		panic(unsupported(x.Pos, "`first` over a domain that may have no least element"))
	}
	// The search stops where the filter is true or undefined.
	stops := func(v sym) term {
		passes, defined := e.scalar(x.Args[1], s.with(x.Local, v))
		return e.Or(passes, e.Not(defined))
	}
	chosen := p.open(e.witness(p, stops, before))
	v, defined := e.expr(x.Args[2], s.with(x.Local, chosen.value))
	return v, e.And(chosen.guard, e.holds(x.Args[1], s.with(x.Local, chosen.value)), defined)
}

type (
	witnessKey struct{ condition, order term }
	canonKey   struct {
		sort     smt.Sort
		position int
	}
)

// canonical renames variables so that conditions which differ only in those names become one term.
func (e *Encoder) canonical(variables []term) []term {
	renamed := make([]term, len(variables))
	for i, variable := range variables {
		key := canonKey{variable.Sort(), i}
		if e.canon[key] == nil {
			e.canon[key] = e.Variable(key.sort)
		}
		renamed[i] = e.canon[key]
	}
	return renamed
}

// witness returns the variables of the member of p that passes the test and that
// no other such member comes before. If none passes, they are arbitrary.
func (e *Encoder) witness(p *part, test func(sym) term, before func(a, b []term) term) []term {
	x, y := e.Variables(p.sorts), e.Variables(p.sorts)
	m := p.open(x)
	passes, order := e.And(m.guard, test(m.value)), before(x, y)
	ends := slices.DeleteFunc([]term{p.lo, p.hi}, func(end term) bool { return end == nil })
	outer := freeBut(slices.Concat(x, y), append([]term{passes, order}, ends...)...)
	all := slices.Concat(x, y, outer)
	key := witnessKey{e.Substitute(passes, all, e.canonical(all)), e.Substitute(order, all, e.canonical(all))}
	fns := e.witnesses[key]
	if fns != nil && slices.Equal(fns[0].Params, smt.Sorts(outer)) {
		return e.applyAll(fns, outer)
	}
	fns = e.functions("first", smt.Sorts(outer), p.sorts)
	e.witnesses[key] = fns
	found := e.applyAll(fns, outer)
	for i, fn := range fns {
		fn.Facts = func([]*smt.Func) []term {
			least := e.Implies(passes, e.And(e.Substitute(passes, x, found), e.Not(e.Substitute(order, y, found))))
			facts := []term{e.Forall(x, least)}
			if len(ends) > 0 { // no term may suggest these instances to the solver
				for _, near := range append(ends, e.Plus(found[0], -1)) {
					facts = append(facts, e.Substitute(least, x, []term{near}))
				}
			}
			return []term{e.ForallOn(found[i:i+1], e.And(facts...))}
		}
	}
	return found
}

func (e *Encoder) functions(name string, params, results []smt.Sort) []*smt.Func {
	fns := make([]*smt.Func, len(results))
	for i, result := range results {
		fns[i] = &smt.Func{Name: name, Params: params, Result: result}
	}
	return fns
}

func (e *Encoder) applyAll(fns []*smt.Func, args []term) []term {
	applied := make([]term, len(fns))
	for i, fn := range fns {
		applied[i] = e.Apply(fn, args...)
	}
	return applied
}
