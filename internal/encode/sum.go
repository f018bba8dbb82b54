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
	return e.sum(pos, t, collection, func(sym) term { return e.Integer(1) })
}

// copies is how often a bag holds v.
func (e *Encoder) copies(t *ir.Type, bag *group, v sym) term {
	var counts []term
	for _, p := range bag.parts {
		if p.locate != nil {
			counts = append(counts, e.share(p.open(p.locate(v)), func(sym) term { return e.Integer(1) }))
		} else {
			counts = append(counts, e.sum(ir.Pos{}, t, &group{[]*part{p}}, func(item sym) term { return e.indicator(e.equal(t.Elem, item, v)) }))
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

// sum adds summand over a collection: term by term if it can be listed, and otherwise as a family.
func (e *Encoder) sum(pos ir.Pos, t *ir.Type, collection sym, summand func(sym) term) term {
	var shares []term
	if members, _, ok := e.listed(t, collection); ok {
		for _, m := range members {
			shares = append(shares, e.share(m, summand))
		}
		return e.Add(shares...)
	}
	parts := e.elements(collection).parts
	if t.Kind == ir.Set && slices.ContainsFunc(parts, func(p *part) bool { return p.open != nil && !p.distinct }) {
		parts = []*part{e.merged(pos, t, collection)}
	}
	for i, p := range parts {
		own := &group{[]*part{p}}
		if t.Kind == ir.Set {
			own = e.filter(own, func(v sym) term { return e.Not(e.contains(t, &group{parts[:i]}, v)) })
		}
		if p.open == nil {
			shares = append(shares, e.sum(pos, t, own, summand))
			continue
		}
		if e.endless {
			panic(unsupported(pos, "a size, count or sum where a set may be infinite"))
		}
		e.approximate(pos, "a size, count or sum over a domain of symbolic size")
		at := e.Variables(p.sorts)
		m := own.parts[0].open(at)
		applies, guard := e.Split(m.guard, at)
		m.guard = guard
		shares = append(shares, e.Ite(applies, e.total(at, e.share(m, summand), p.whole), e.Integer(0)))
	}
	return e.Add(shares...)
}

// family is the sum of summand over all values of the variables at, of which
// finitely many add anything. It is a function of the summand's other variables.
type family struct {
	fn        *smt.Func
	at, outer []term
	summand   term
	sized     []term // facts that give the size of a whole
	isWhole   bool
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
func (e *Encoder) total(at []term, summand term, of *whole) term {
	if summand == e.Integer(0) {
		return summand
	}
	// The sizes of m[a] and m[b] are then one function, applied twice.
	summand, variables, replaced := e.Generalize(summand, at)
	f, total := e.family(at, summand)
	if of != nil && slices.Equal(f.at, at) {
		entire, size := e.family(at, e.indicator(of.includes(at)))
		if known := e.Eq(size, of.size); len(freeBut(f.outer, known)) == 0 {
			entire.isWhole = true
			f.sized = append(f.sized, e.ForallOn([]term{total}, known))
		}
	}
	return e.Substitute(total, variables, replaced)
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
		if other := e.summed[fn]; other != nil && slices.Equal(smt.Sorts(other.at), sorts) {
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
	x := e.Variables(sorts)
	return total, e.And(
		e.Forall(x, e.Le(share(x), total)),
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
