package encode

import (
	"cmp"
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
	pos       ir.Pos // where it is used, if it is all of a def
	summand   ir.Pos
	constants string
}

func siteOf(x *ir.Expr, s scope) site {
	at := site{pos: x.Pos, summand: x.Args[1].Pos}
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
		f = &family{fn: &smt.Func{Name: "sum", Params: smt.Sorts(outer), Result: smt.Int, About: summand}, at: at, outer: outer, summand: summand}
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
	if e.Lean {
		if simpler := e.reduced(where, at, summand, of); simpler != nil {
			return simpler
		}
	}
	// The sizes of m[a] and m[b] are then one function, applied twice.
	summand, variables, replaced := e.Generalize(summand, at)
	f, total := e.family(at, summand)
	if !slices.Contains(f.sites, where) {
		f.sites = append(f.sites, where)
	}
	if of != nil && slices.Equal(f.at, at) && (!e.Lean || e.Parts && summand.IsIndicator()) {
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

// reduced is the sum in terms of a simpler or an earlier one, or nil. The sums before and
// after a step are then often one family, and need no comparison.
func (e *Encoder) reduced(where site, at []term, summand term, of *whole) term {
	e.spend(where.pos)
	if len(at) > 1 {
		for i, variable := range at {
			if key := e.Only(summand, variable); key != nil {
				return e.total(where, slices.Delete(slices.Clone(at), i, i+1), e.Substitute(summand, at[i:i+1], []term{key}), nil)
			}
		}
		return nil
	}
	rest, key := e.Except(summand, at[0])
	written := cmp.Or(where.summand, where.pos)
	if earlier := e.firstSums[written]; key == nil && earlier.at == nil {
		e.firstSums[written] = firstSum{at[0], summand}
	} else if key == nil && earlier.at.Sort() == at[0].Sort() {
		rest, key = e.Toward(summand, e.Substitute(earlier.summand, []term{earlier.at}, at), at[0])
	}
	if key == nil {
		return nil
	}
	return e.Add(e.total(where, at, rest, of), e.Substitute(e.Sub(summand, rest), at, []term{key}))
}

// firstSum is how a summand of the spec was first summed, which is most often in the state before a step.
type firstSum struct{ at, summand term }
