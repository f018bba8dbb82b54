package encode

import (
	"cmp"
	"slices"
	"sync"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// group is a set or a bag: the members of all its parts. In a set a value may occur more than once.
type group struct {
	parts  []*part
	origin origin // of a bag
}

func groupOf(parts ...*part) *group { return &group{parts: parts} }

// member is a value that belongs to a part if guard holds.
type member struct {
	guard  term
	weight term // the number of copies, which guard makes positive; nil is 1
	value  sym
	at     []term // the variables of an open part that give this member
}

// part is a family of members, given by variables, by a list, or both.
type part struct {
	sorts []smt.Sort
	// open gives the member at some values of the variables. It is nil if the part is only listed.
	open func(at []term) member
	// listing gives every member, or false if it knows no list of at most limit.
	listing func(limit int) ([]member, bool)
	// locate, if set, gives the variables at which open yields a value.
	locate func(sym) []term
	// lo and hi bound the one variable of a span or list; either may be nil.
	lo, hi term
	// whole is a family over the same variables whose size is known.
	whole *whole
	// parent, if set, has the same values, and change turns its members into these.
	parent *part
	change func(member) member

	distinct bool // no two members that belong have one value
	ordered  bool // the members are listed, or rise with the one variable, in the order of their collection
}

type whole struct {
	includes func(at []term) term
	extent   term // the size, unless it is negative
	size     term
}

func listedPart(members []member) *part {
	single := len(members) <= 1
	return &part{listing: func(int) ([]member, bool) { return members, true }, distinct: single, ordered: single}
}

// valuesKept says whether a change to a part's members leaves their values alone.
type valuesKept bool

const (
	sameValues valuesKept = true
	newValues  valuesKept = false
)

func (p *part) changed(kept valuesKept, change func(member) member) *part {
	changed := *p
	changed.parent, changed.change = p, change
	if !kept {
		changed.parent = nil
		changed.locate, changed.distinct, changed.ordered = nil, false, false
	}
	if p.open != nil {
		changed.open = func(at []term) member { return change(p.open(at)) }
	}
	changeAll := func(members []member) []member {
		listed := make([]member, len(members))
		for i, m := range members {
			listed[i] = change(m)
		}
		return listed
	}
	if p.open == nil {
		once := sync.OnceValue(func() []member { members, _ := p.listing(0); return changeAll(members) })
		changed.listing = func(int) ([]member, bool) { return once(), true }
		return &changed
	}
	changed.listing = func(limit int) ([]member, bool) {
		members, listed := p.listing(limit)
		return changeAll(members), listed
	}
	return &changed
}

func (g *group) changed(kept valuesKept, change func(member) member) *group {
	changed := &group{}
	for _, p := range g.parts {
		changed.parts = append(changed.parts, p.changed(kept, change))
	}
	return changed
}

func (e *Encoder) filter(g *group, keep func(sym) term) *group {
	return g.changed(sameValues, func(m member) member {
		if m.guard != e.False {
			e.spend(ir.Pos{})
			m.guard = e.And(m.guard, e.assuming(m.guard, func() term { return keep(m.value) }))
		}
		return m
	})
}

func without(parts, others []*part) []*part {
	const few = 16
	if min(len(parts), len(others)) <= few {
		return slices.DeleteFunc(slices.Clone(parts), func(p *part) bool { return slices.Contains(others, p) })
	}
	unwanted := make(map[*part]bool, len(others))
	for _, p := range others {
		unwanted[p] = true
	}
	return slices.DeleteFunc(slices.Clone(parts), func(p *part) bool { return unwanted[p] })
}

// handle counts the work of going through the parts of two groups. Each turn of a loop may double them.
func (e *Encoder) handle(a, b *group) {
	const partsPerUnit, mostParts = 16, 1 << 15
	parts := len(a.parts) + len(b.parts)
	if parts > mostParts {
		panic(unsupported(ir.Pos{}, "a formula this large"))
	}
	for range parts / partsPerUnit {
		e.spend(ir.Pos{})
	}
}

// chooseGroup relies on no part standing twice in a bag.
func (e *Encoder) chooseGroup(p term, a, b *group) *group {
	e.handle(a, b)
	onlyA, onlyB := without(a.parts, b.parts), without(b.parts, a.parts)
	if len(onlyA) == 1 && len(onlyB) == 1 {
		if onlyA[0].parent == onlyB[0] {
			return &group{parts: append(without(a.parts, onlyA), e.changedIf(p, onlyA[0]))}
		} else if onlyB[0].parent == onlyA[0] {
			return &group{parts: append(without(a.parts, onlyA), e.changedIf(e.Not(p), onlyB[0]))}
		}
	}
	return &group{parts: slices.Concat(without(a.parts, onlyA),
		e.filter(groupOf(onlyA...), func(sym) term { return p }).parts,
		e.filter(groupOf(onlyB...), func(sym) term { return e.Not(p) }).parts)}
}

// changedIf is child where p holds, and its parent elsewhere. One part in place of two halves each quantifier over it.
func (e *Encoder) changedIf(p term, child *part) *part {
	one := e.Integer(1)
	return child.parent.changed(sameValues, func(m member) member {
		other := child.change(m)
		m.guard = e.Ite(p, other.guard, m.guard)
		if m.weight != nil || other.weight != nil {
			m.weight = e.Ite(p, cmp.Or(other.weight, one), cmp.Or(m.weight, one))
		}
		return m
	})
}

// The longest lists that take the place of a quantifier, and of a sum or a loop.
const (
	fewMembers      = 1
	someMembers     = 8
	expandedMembers = 40
	manyMembers     = 1024
)

func (e *Encoder) quantifierLimit() int {
	switch {
	case e.Scope != nil && !e.Scope.Wide:
		return manyMembers
	case e.Scope != nil || e.Expand:
		return expandedMembers
	}
	return fewMembers
}

// listingLimit leaves long sums and loops to the expanded encoding: their facts often do, and are far quicker.
func (e *Encoder) listingLimit() int {
	if e.Scope != nil || e.Expand {
		return manyMembers
	}
	return someMembers
}

// forall says that body holds of each member of g.
func (e *Encoder) forall(g *group, body func(sym) term) term {
	return e.forallEach(g, 1, func(v sym) []term { return []term{body(v)} })[0]
}

func (e *Encoder) exists(g *group, body func(sym) term) term {
	return e.Not(e.forall(g, func(v sym) term { return e.Not(body(v)) }))
}

// forallEach is forall for several conditions that one encoding of the body yields.
func (e *Encoder) forallEach(g *group, count int, body func(sym) []term) []term {
	conjuncts := make([][]term, count)
	require := func(variables []term, lo term, m member) {
		if m.guard == e.False {
			return
		}
		e.spend(ir.Pos{})
		var holds []term
		e.assuming(m.guard, func() term { holds = body(m.value); return nil })
		for i, cond := range holds {
			clause := e.Implies(m.guard, cond)
			conjuncts[i] = append(conjuncts[i], e.Forall(variables, clause))
			if e.Expand && lo != nil {
				conjuncts[i] = append(conjuncts[i], e.ByRemainder(variables[0], lo, clause))
			}
		}
	}
	for _, p := range g.parts {
		members, listed := p.listing(e.quantifierLimit())
		if !listed {
			variables := e.Variables(p.sorts)
			require(variables, p.lo, p.open(variables))
			if e.Expand {
				members = e.endMembers(p)
			}
		}
		for _, m := range members {
			require(nil, nil, m)
		}
	}
	answers := make([]term, count)
	for i := range answers {
		answers[i] = e.And(conjuncts[i]...)
	}
	return answers
}

// endMembers are the instances of a quantifier that no term may suggest to the solver.
func (e *Encoder) endMembers(p *part) []member {
	var members []member
	for _, end := range []term{p.lo, p.hi} {
		if end != nil && p.open != nil {
			members = append(members, p.open([]term{end}))
		}
	}
	return members
}

// atAnEnd says that body holds at an end of one of the spans in g.
func (e *Encoder) atAnEnd(g *group, body func(sym) term) term {
	var options []term
	for _, p := range g.parts {
		for _, m := range e.endMembers(p) {
			options = append(options, e.And(m.guard, body(m.value)))
		}
	}
	return e.Or(options...)
}

func (e *Encoder) contains(t *ir.Type, collection, v sym) term {
	var options []term
	for _, p := range e.elements(collection).parts {
		if p.locate != nil {
			options = append(options, p.open(p.locate(v)).guard)
		} else {
			options = append(options, e.exists(groupOf(p), func(item sym) term { return e.equal(t.Elem, item, v) }))
		}
	}
	return e.Or(options...)
}

// elements returns a set or bag as it is, and a list as a bag.
func (e *Encoder) elements(collection sym) *group {
	l, isList := collection.(*list)
	if !isList {
		return collection.(*group)
	}
	items := e.positions(l).changed(newValues, func(m member) member {
		m.value = l.at(m.value.(term))
		return m
	})
	items.parts[0].ordered = true
	return items
}

// remove takes one copy of v from a bag, or v from a set.
func (e *Encoder) remove(pos ir.Pos, t *ir.Type, g *group, v sym) *group {
	if t.Kind == ir.Set {
		return e.filter(g, func(item sym) term { return e.Not(e.equal(t.Elem, item, v)) })
	}
	rest, taken := &group{}, e.False
	takeUnless := func(taken term, m member) member {
		hit := e.And(e.Not(taken), e.equal(t.Elem, m.value, v))
		if m.weight == nil {
			m.guard = e.And(m.guard, e.Not(hit))
		} else {
			m.weight = e.Sub(m.weight, e.Ite(hit, e.Integer(1), e.Integer(0)))
			m.guard = e.And(m.guard, e.Lt(e.Integer(0), m.weight))
		}
		return m
	}
	for _, p := range g.parts {
		if before := taken; p.distinct {
			rest.parts = append(rest.parts, p.changed(sameValues, func(m member) member { return takeUnless(before, m) }))
			taken = e.Or(taken, e.contains(t, groupOf(p), v))
			continue
		}
		members, listed := p.listing(manyMembers)
		if !listed {
			panic(unsupported(pos, "a receive from a bag that a loop has filled"))
		}
		left := make([]member, len(members))
		for i, m := range members {
			left[i] = takeUnless(taken, m)
			taken = e.Or(taken, e.And(m.guard, e.equal(t.Elem, m.value, v)))
		}
		rest.parts = append(rest.parts, listedPart(left))
	}
	return rest
}
