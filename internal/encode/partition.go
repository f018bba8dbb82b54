package encode

import (
	"slices"

	"github.com/evident/evident/internal/smt"
)

// mostKin bounds the families that one is compared with, since the facts grow with the cube.
const mostKin = 4

// partitionFacts lets a sum be split in two: by a range, say, or by a condition.
// It compares f with each earlier family that reads the same functions, and with each two.
func (e *Encoder) partitionFacts(f *family, earlier []*smt.Func) (facts []term) {
	sorts := smt.Sorts(f.at)
	var kin []instance
	for _, fn := range earlier {
		other := e.summed[fn]
		if other != nil && len(kin) < mostKin && len(f.outer)+len(other.outer) == 0 && slices.Equal(smt.Sorts(other.at), sorts) && shareSubject(f, other) {
			kin = append(kin, e.instance(other))
		}
	}
	equate := func(a, b instance) { facts = append(facts, e.exceeds(sorts, nil, a, b), e.exceeds(sorts, nil, b, a)) }
	own := e.instance(f)
	for i, a := range kin {
		equate(own, a)
		for _, b := range kin[:i] {
			equate(own, e.together(a, b))
			equate(a, e.together(own, b))
			equate(b, e.together(own, a))
		}
	}
	return facts
}

func shareSubject(a, b *family) bool {
	subjects := a.summand.Reading(a.at)
	return slices.ContainsFunc(b.summand.Reading(b.at), func(fn *smt.Func) bool { return slices.Contains(subjects, fn) })
}

func (e *Encoder) together(a, b instance) instance {
	return instance{e.Add(a.total, b.total), func(at []term) term { return e.Add(a.share(at), b.share(at)) }}
}
