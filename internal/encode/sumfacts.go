package encode

import (
	"slices"

	"github.com/evident/evident/internal/smt"
)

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
		before := e.Size()
		share := e.Substitute(f.summand, slices.Concat(f.at, f.outer), slices.Concat(at, outer))
		for range 1 + e.Size() - before {
			e.Spend()
		}
		return share
	}}
}

// mostPeers bounds the families that one is compared with. The first are those of the invariants.
const mostPeers = 16

// sumFacts compares a family with zero, with itself, and with earlier ones over the same sorts.
func (e *Encoder) sumFacts(f *family, earlier []*smt.Func) []term {
	sorts := smt.Sorts(f.at)
	facts := append(slices.Clone(f.sized), e.ownFacts(f)...)
	if e.Parts && f.summand.IsIndicator() {
		facts = append(facts, e.regionFacts(f, earlier)...)
	} else if e.Parts {
		facts = append(facts, e.partitionFacts(f, earlier)...)
	}
	peers := []*family{f}
	for _, fn := range earlier {
		if other := e.summed[fn]; other != nil && len(peers) <= mostPeers && slices.Equal(smt.Sorts(other.at), sorts) && (!e.Lean || f.sharesSite(other)) {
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

// ownFacts compares a family with zero. A count is its own surplus.
func (e *Encoder) ownFacts(f *family) []term {
	sorts, own, zero := smt.Sorts(f.at), e.instance(f), e.Integer(0)
	if !e.Lean || !e.NeverNegative(f.summand) {
		return []term{e.difference(sorts, own, instance{zero, func([]term) term { return zero }})}
	}
	outer, x := freeBut(nil, own.total), e.Variables(sorts)
	total, known := e.surplus(sorts, outer, own.share)
	facts := []term{e.ForallOn([]term{own.total}, e.And(e.Eq(own.total, total), known))}
	if len(outer) > 0 { // so that a member brings its count to the solver's mind
		facts = append(facts, e.Forall(slices.Concat(outer, x), e.Le(own.share(x), own.total)))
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
