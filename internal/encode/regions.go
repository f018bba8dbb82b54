package encode

import (
	"slices"

	"github.com/evident/evident/internal/smt"
)

const (
	mostCircles   = 6 // in a diagram, whose regions double with each
	mostDependent = 6 // counts that depend on a bound name, each two of which get a diagram
)

// regionFacts draws the Venn diagrams that f completes. Each has the counts that stand alone,
// and up to two that depend on a bound name. So two quorums meet outside the faulty nodes.
func (e *Encoder) regionFacts(f *family, earlier []*smt.Func) (facts []term) {
	sorts := smt.Sorts(f.at)
	var whole, alone, dependent []*family
	for _, fn := range append(slices.Clip(earlier), f.fn) {
		switch other := e.summed[fn]; {
		case other == nil || !other.summand.IsIndicator() || !slices.Equal(smt.Sorts(other.at), sorts):
		case len(other.outer) == 0 && other.isWhole && whole == nil: // it adds few regions
			whole = append(whole, other)
		case len(other.outer) == 0:
			alone = append(alone, other)
		case len(dependent) < mostDependent:
			dependent = append(dependent, other)
		}
	}
	draw := func(with ...*family) {
		circles := slices.Concat(whole, alone[max(0, len(alone)+len(with)-mostCircles):], with)
		if len(circles) > 1 && slices.Contains(circles, f) {
			facts = append(facts, e.diagram(sorts, circles))
		}
	}
	draw()
	for i, a := range dependent {
		draw(a)
		for _, b := range dependent[:i+1] {
			draw(a, b)
		}
	}
	return facts
}

// diagram says that each count is the sum of its regions, and that a region has a size exactly if it has a member.
func (e *Encoder) diagram(sorts []smt.Sort, circles []*family) term {
	counts, totals := make([]instance, len(circles)), make([]term, len(circles))
	for i, f := range circles {
		counts[i] = e.instance(f)
		totals[i] = counts[i].total
	}
	zero, outer, x := e.Integer(0), freeBut(nil, totals...), e.Variables(sorts)
	regions := make([][]term, len(circles))
	var facts []term
	// divide returns the size of the region that x is in.
	var divide func(next int, inside []int, within term) term
	divide = func(next int, inside []int, within term) term {
		switch {
		case within == e.False:
			return e.Integer(1)
		case next < len(circles):
			member := e.Eq(counts[next].share(x), e.Integer(1))
			return e.Ite(member,
				divide(next+1, append(slices.Clip(inside), next), e.Narrow(within, member)),
				divide(next+1, inside, e.Narrow(within, e.Not(member))))
		case len(inside) == 0: // all the rest, which may be infinite
			return e.Integer(1)
		}
		size := e.Apply(&smt.Func{Name: "region", Params: smt.Sorts(outer), Result: smt.Int}, outer...)
		witness := e.applyAll(e.functions("member", smt.Sorts(outer), sorts), outer)
		facts = append(facts, e.Le(zero, size), e.Or(e.Le(size, zero), e.Substitute(within, x, witness)))
		for _, i := range inside {
			regions[i] = append(regions[i], size)
		}
		return size
	}
	inhabited := e.Forall(x, e.Lt(zero, divide(0, nil, e.True)))
	for i, total := range totals {
		facts = append(facts, e.Eq(total, e.Add(regions[i]...)))
	}
	return e.ForallOn(totals, e.And(append(facts, inhabited)...))
}
