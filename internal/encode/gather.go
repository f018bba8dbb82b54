package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// gatherList is the list of item at each element of domain that passes.
func (e *Encoder) gatherList(pos ir.Pos, t, domainType *ir.Type, domain sym, passes func(sym) term, item func(sym) sym) *list {
	if parts := e.elements(domain).parts; len(parts) == 1 && parts[0].ordered && parts[0].lo != nil && parts[0].hi != nil {
		p := parts[0]
		at := e.Variables(p.sorts)
		if m := p.open(at); m.weight == nil && e.And(m.guard, passes(m.value)) == e.between(p.lo, at[0], p.hi) {
			most := -1
			if l, isList := domain.(*list); isList {
				most = l.most
			}
			return newList(p.whole.size, most, func(i term) sym { return item(p.open([]term{e.Add(p.lo, i)}).value) })
		}
	}
	members, ok := e.sequence(domainType, domain)
	if !ok {
		if cut := e.slice(domain, passes, item); cut != nil {
			return cut
		}
		return e.unknownList(pos, domainType, domain, passes, item)
	}
	gathered := e.listOf(t.Elem, e.Integer(0), nil)
	for _, m := range members {
		longer := e.join(t, gathered, e.collect(t, []sym{item(m.value)}))
		gathered = e.choose(t, e.And(m.guard, passes(m.value)), longer, gathered).(*list)
	}
	return gathered
}

// slice is gatherList where what passes is a stretch of a list or span, less one position at most. Otherwise it is nil.
func (e *Encoder) slice(domain sym, passes func(sym) term, item func(sym) sym) *list {
	parts := e.elements(domain).parts
	if len(parts) != 1 || !parts[0].ordered || parts[0].open == nil || !slices.Equal(parts[0].sorts, []smt.Sort{smt.Int}) {
		return nil
	}
	at := e.Variables(parts[0].sorts)
	m := parts[0].open(at)
	applies, condition := e.Split(e.And(m.guard, passes(m.value)), at)
	lo, hi, hole := e.Interval(condition, at[0])
	if m.weight != nil || lo == nil {
		return nil
	}
	skips := e.False
	if hole != nil {
		skips = e.Between(lo, hole, hi)
	}
	length := e.Ite(applies, e.Sub(e.Excess(e.Plus(hi, 1), lo), e.indicator(skips)), e.Integer(0))
	return newList(length, -1, func(i term) sym {
		position := e.Add(lo, i)
		if hole != nil {
			position = e.Ite(e.And(skips, e.Le(hole, position)), e.Plus(position, 1), position)
		}
		return item(parts[0].open([]term{position}).value)
	})
}

// unknownList is gatherList over a domain of symbolic size: source gives the member behind each position.
func (e *Encoder) unknownList(pos ir.Pos, t *ir.Type, domain sym, passes func(sym) term, item func(sym) sym) *list {
	if e.endless {
		panic(unsupported(pos, "a list made from a set that may be infinite"))
	}
	p := e.merged(pos, t, domain)
	length := e.sum(site{pos: pos}, t, domain, func(v sym) term { return e.indicator(passes(v)) })
	x, y, i, j := e.Variables(p.sorts), e.Variables(p.sorts), e.Variable(smt.Int), e.Variable(smt.Int)
	m := p.open(x)
	included, order := e.And(m.guard, passes(m.value)), e.True
	if before := e.earlier(t, p); before != nil && m.weight == nil {
		order = before(x, y)
	}
	outer := freeBut(slices.Concat(x, y), included, order, length)
	sources := e.functions("source", append(smt.Sorts(outer), smt.Int), p.sorts)
	source := func(i term) []term { return e.applyAll(sources, append(slices.Clip(outer), i)) }
	inList := func(i term) term { return e.Between(e.Integer(0), i, e.Plus(length, -1)) }
	positionOf := &smt.Func{Name: "position", Params: smt.Sorts(slices.Concat(outer, x)), Result: smt.Int}
	position := func(at []term) term { return e.Apply(positionOf, slices.Concat(outer, at)...) }
	for n, fn := range sources {
		fn.Facts = func([]*smt.Func) []term {
			belongs := e.Substitute(included, x, source(i))
			if m.weight == nil {
				belongs = e.And(belongs, e.Eq(position(source(i)), i))
			}
			rises := e.Substitute(order, slices.Concat(x, y), slices.Concat(source(i), source(j)))
			return []term{
				e.ForallOn(source(i)[n:n+1], e.Implies(inList(i), belongs)),
				e.ForallOn([]term{source(i)[n], source(j)[n]}, e.Implies(e.And(inList(i), inList(j), e.Lt(i, j)), rises)),
				e.Forall(slices.Concat(outer, x), e.Implies(included, e.And(inList(position(x)), e.AllEq(source(position(x)), x)))),
			}
		}
	}
	return newList(length, -1, func(i term) sym { return item(p.open(source(i)).value) })
}
