package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

func (e *Encoder) indicator(p term) term { return e.Ite(p, e.Integer(1), e.Integer(0)) }

func (e *Encoder) length(pos ir.Pos, t *ir.Type, collection sym) term {
	if l, isList := collection.(*list); isList {
		return l.length
	}
	return e.sum(site{pos: pos}, t, collection, func(sym) term { return e.Integer(1) })
}

// copies is how often a bag holds v.
func (e *Encoder) copies(t *ir.Type, bag *group, v sym) term {
	var counts []term
	for _, p := range bag.parts {
		if p.locate != nil {
			counts = append(counts, e.share(p.open(p.locate(v)), func(sym) term { return e.Integer(1) }))
		} else {
			counts = append(counts, e.sum(site{}, t, groupOf(p), func(item sym) term { return e.indicator(e.equal(t.Elem, item, v)) }))
		}
	}
	return e.Add(counts...)
}

// share is what one member adds to a sum.
func (e *Encoder) share(m member, summand func(sym) term) term {
	amount := e.assuming(m.guard, func() term { return summand(m.value) })
	if m.weight != nil {
		amount = e.Mul(m.weight, amount)
	}
	return e.Ite(m.guard, amount, e.Integer(0))
}

// site is a sum in the spec, with the constants that a def or a listed quantifier has given its names.
type site struct {
	pos       ir.Pos
	constants string
}

func siteOf(x *ir.Expr, s scope) site {
	at := site{pos: x.Pos}
	for bound := s.locals; bound != nil; bound = bound.outer {
		if v, isTerm := bound.value.(term); isTerm && v.Constant() != nil && x.Any(func(part *ir.Expr) bool { return isLocal(part, bound.local) }) {
			at.constants += v.Constant().RatString() + " "
		}
	}
	return at
}

// sumOfMembers goes term by term if the collection can be listed, and otherwise makes a family.
func (e *Encoder) sumOfMembers(where site, t *ir.Type, collection sym, summand func(sym) term) term {
	var shares []term
	if members, _, ok := e.listed(t, collection); ok {
		for _, m := range members {
			shares = append(shares, e.share(m, summand))
		}
		return e.Add(shares...)
	}
	parts := e.elements(collection).parts
	if t.Kind == ir.Set && slices.ContainsFunc(parts, func(p *part) bool { return p.open != nil && !p.distinct }) {
		parts = []*part{e.merged(where.pos, t, collection)}
	}
	for i, p := range parts {
		own := groupOf(p)
		if t.Kind == ir.Set {
			own = e.filter(own, func(v sym) term { return e.Not(e.contains(t, groupOf(parts[:i]...), v)) })
		}
		if p.open == nil {
			shares = append(shares, e.sum(where, t, own, summand))
			continue
		}
		if e.endless {
			panic(unsupported(where.pos, "a size, count or sum where a set may be infinite"))
		}
		e.approximate(where.pos, "a size, count or sum over a domain of symbolic size")
		at := e.Variables(p.sorts)
		m := own.parts[0].open(at)
		applies, guard := e.Split(m.guard, at)
		m.guard = guard
		shares = append(shares, e.Ite(applies, e.sumOfPart(where, p, at, m, summand), e.Integer(0)))
	}
	return e.Add(shares...)
}

// sumOfPart adds up the member m over all values of at. One amount throughout a whole needs no family.
func (e *Encoder) sumOfPart(where site, p *part, at []term, m member, summand func(sym) term) term {
	if p.whole != nil && m.weight == nil && m.guard == p.whole.includes(at) {
		if amount := summand(m.value); len(freeBut(at, amount)) == len(amount.Free()) {
			return e.Ite(e.Lt(e.Integer(0), p.whole.extent), e.Mul(p.whole.extent, amount), e.Integer(0))
		}
	}
	return e.total(where, at, e.share(m, summand), p.whole)
}

// family is the sum of summand over all values of the variables at, of which
// finitely many add anything. It is a function of the summand's other variables.
type family struct {
	fn        *smt.Func
	at, outer []term
	summand   term
	sized     []term // facts that rest on the size of a whole
	sites     []site // that it stands for
	isWhole   bool
}

func (f *family) sharesSite(other *family) bool {
	return slices.ContainsFunc(f.sites, func(where site) bool { return slices.Contains(other.sites, where) })
}

type familyKey struct {
	summand term
	sorts   string
}

func (e *Encoder) family(at []term, summand term) (*family, term) {
	outer := freeBut(at, summand)
	all := slices.Concat(at, outer)
	canonical := e.canonical(all)
	key := familyKey{summand: e.Substitute(summand, all, canonical)}
	for _, sort := range smt.Sorts(at) {
		key.sorts += string(sort) + " "
	}
	f := e.families[key]
	if f == nil {
		f = &family{fn: &smt.Func{Name: "sum", Params: smt.Sorts(outer), Result: smt.Int}, at: at, outer: outer, summand: summand}
		f.fn.Facts = func(earlier []*smt.Func) []term { return e.sumFacts(f, earlier) }
		e.families[key], e.summed[f.fn] = f, f
	}
	return f, e.Apply(f.fn, outer...)
}

// total is the sum of summand over the variables.
func (e *Encoder) total(where site, at []term, summand term, of *whole) term {
	if summand == e.Integer(0) {
		return summand
	}
	// A write to one key is undone here, so that the sums before and after it are one family.
	if e.Lean && len(at) == 1 {
		if rest, key := e.Except(summand, at[0]); key != nil {
			e.spend(where.pos)
			return e.Add(e.total(where, at, rest, of), e.Substitute(e.Sub(summand, rest), at, []term{key}))
		}
	}
	// The sizes of m[a] and m[b] are then one function, applied twice.
	summand, variables, replaced := e.Generalize(summand, at)
	f, total := e.family(at, summand)
	if !slices.Contains(f.sites, where) {
		f.sites = append(f.sites, where)
	}
	if of != nil && slices.Equal(f.at, at) && !e.Lean {
		entire, size := e.family(at, e.indicator(of.includes(at)))
		if known := e.Eq(size, of.size); len(freeBut(f.outer, known)) == 0 {
			// A generalised summand may have lost the bounds of the whole.
			if entire.isWhole = true; len(variables) == 0 {
				known = e.And(known, e.extremes(f, total, of))
			}
			f.sized = append(f.sized, e.ForallOn([]term{total}, known))
		}
	}
	return e.Substitute(total, variables, replaced)
}

// extremes says that a sum lies between its least and its greatest share, times the size of its whole.
// A count is bounded well enough by the comparison with that size.
func (e *Encoder) extremes(f *family, total term, of *whole) term {
	zero, includes := e.Integer(0), of.includes(f.at)
	if !e.Expand || f.summand.IsIndicator() || len(freeBut(slices.Concat(f.at, f.outer), includes)) > 0 {
		return e.True
	}
	bound := func(holds func(scaled term) term) term {
		at := e.applyAll(e.functions("extreme", smt.Sorts(f.outer), smt.Sorts(f.at)), f.outer)
		return e.Substitute(e.And(includes, holds(e.Mul(of.extent, f.summand))), f.at, at)
	}
	return e.Implies(e.Lt(zero, of.extent), e.And(
		bound(func(least term) term { return e.Le(least, total) }),
		bound(func(most term) term { return e.Le(total, most) })))
}

// instance is a family with variables of its own for its outer ones.
type instance struct {
	total term
	share func(at []term) term
}

func (e *Encoder) instance(f *family) instance {
	outer := e.Variables(smt.Sorts(f.outer))
	return instance{e.Apply(f.fn, outer...), func(at []term) term {
		return e.Substitute(f.summand, slices.Concat(f.at, f.outer), slices.Concat(at, outer))
	}}
}

// sumFacts compares a family with zero, with itself, and with each earlier one over the same sorts.
func (e *Encoder) sumFacts(f *family, earlier []*smt.Func) []term {
	sorts, zero := smt.Sorts(f.at), e.Integer(0)
	facts := append(slices.Clone(f.sized), e.difference(sorts, e.instance(f), instance{zero, func([]term) term { return zero }}))
	peers := []*family{f}
	for _, fn := range earlier {
		if other := e.summed[fn]; other != nil && slices.Equal(smt.Sorts(other.at), sorts) && (!e.Lean || f.sharesSite(other)) {
			peers = append(peers, other)
		}
	}
	for _, other := range peers {
		if other != f || len(f.outer) > 0 && e.Expand {
			facts = append(facts, e.difference(sorts, e.instance(f), e.instance(other)))
		}
	}
	for _, entire := range peers {
		if !entire.isWhole || len(entire.outer) > 0 {
			continue
		}
		for i, a := range peers {
			for _, b := range peers[i:] {
				if !a.isWhole && !b.isWhole && (entire == f || a == f) && (a != b || len(a.outer) > 0) {
					facts = append(facts, e.overlap(sorts, e.instance(a), e.instance(b), e.instance(entire)))
				}
			}
		}
	}
	return facts
}

// difference says that a - b is what a has more, less what b has more.
func (e *Encoder) difference(sorts []smt.Sort, a, b instance) term {
	outer, zero := freeBut(nil, a.total, b.total), e.Integer(0)
	if len(outer) > 0 && !e.Expand && b.total != zero {
		return e.ForallOn([]term{a.total, b.total}, e.And(e.exceeds(sorts, outer, a, b), e.exceeds(sorts, outer, b, a)))
	}
	gain, gainFacts := e.surplus(sorts, outer, func(at []term) term { return e.Excess(a.share(at), b.share(at)) })
	loss, lossFacts := e.surplus(sorts, outer, func(at []term) term { return e.Excess(b.share(at), a.share(at)) })
	return e.ForallOn([]term{a.total, b.total}, e.And(e.Eq(e.Sub(a.total, b.total), e.Sub(gain, loss)), gainFacts, lossFacts))
}

// exceeds is the cheap part of difference: a sum that is greater is greater at some place.
func (e *Encoder) exceeds(sorts []smt.Sort, outer []term, a, b instance) term {
	at := e.applyAll(e.functions("place", smt.Sorts(outer), sorts), outer)
	return e.Implies(e.Lt(b.total, a.total), e.Lt(b.share(at), a.share(at)))
}

// surplus names the sum of shares that are never negative. Its facts hold when u
// is a place with a share, if there is one, and v is another, or else u again.
func (e *Encoder) surplus(sorts []smt.Sort, outer []term, share func(at []term) term) (total, facts term) {
	params, zero := smt.Sorts(outer), e.Integer(0)
	total = e.Apply(&smt.Func{Name: "surplus", Params: params, Result: smt.Int}, outer...)
	u, v := e.applyAll(e.functions("place", params, sorts), outer), e.applyAll(e.functions("place", params, sorts), outer)
	x, beside := e.Variables(sorts), zero
	if e.Lean { // so that a count of 1 rules out two members; with many families it costs too much
		beside = e.Ite(e.AllEq(x, u), zero, share(u))
	}
	return total, e.And(
		e.Forall(x, e.Le(e.Add(share(x), beside), total)),
		e.Implies(e.Eq(share(u), zero), e.Eq(total, zero)),
		e.Ite(e.AllEq(u, v), e.Eq(total, share(u)), e.And(e.Lt(zero, share(v)), e.Le(e.Add(share(u), share(v)), total))))
}

// overlap says that two sums exceed a third at some place, or else fall short of it by what
// they do at any one place, at least. So two majorities meet, even if one has just gained a member.
func (e *Encoder) overlap(sorts []smt.Sort, a, b, entire instance) term {
	outer, zero := freeBut(nil, a.total, b.total), e.Integer(0)
	at, x := e.applyAll(e.functions("overlap", smt.Sorts(outer), sorts), outer), e.Variables(sorts)
	shortfall := func(at []term) term { return e.Sub(entire.share(at), e.Add(a.share(at), b.share(at))) }
	left := e.Sub(entire.total, e.Add(a.total, b.total))
	return e.ForallOn([]term{a.total, b.total},
		e.Or(e.Lt(shortfall(at), zero), e.And(e.Le(zero, left), e.Forall(x, e.Le(shortfall(x), left)))))
}
