package encode

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// span is the integers from lo to hi; nil is no bound.
func (e *Encoder) span(lo, hi term) *part {
	p := &part{sorts: []smt.Sort{smt.Int}, lo: lo, hi: hi, distinct: true, ordered: true}
	p.open = func(at []term) member { return member{guard: e.between(lo, at[0], hi), value: at[0], at: at} }
	p.locate = func(v sym) []term { return []term{v.(term)} }
	p.listing = func(limit int) ([]member, bool) {
		if lo != nil && hi != nil {
			if last, small := smallConstant(e.Sub(hi, lo)); small && last < limit {
				return e.stretch(p, lo, last+1), true
			}
		}
		if e.Scope == nil || limit < manyMembers {
			return nil, false
		}
		start, count := e.window(lo, hi)
		return e.stretch(p, start, count), true
	}
	if lo != nil && hi != nil {
		p.whole = &whole{func(at []term) term { return p.open(at).guard }, e.Sub(e.Plus(hi, 1), lo), e.Excess(e.Plus(hi, 1), lo)}
	}
	return p
}

func (e *Encoder) stretch(p *part, start term, count int) []member {
	members := make([]member, max(count, 0))
	for i := range members {
		members[i] = p.open([]term{e.Plus(start, i)})
	}
	return members
}

// positions is the set of a list's indices.
func (e *Encoder) positions(l *list) *group {
	p := e.span(e.Integer(0), e.Plus(l.length, -1))
	if unbounded := p.listing; l.most >= 0 {
		p.listing = func(limit int) ([]member, bool) {
			if l.most <= limit {
				return e.stretch(p, e.Integer(0), l.most), true
			}
			return unbounded(limit)
		}
	}
	return groupOf(p)
}

func (e *Encoder) universe(t *ir.Type) *group { return groupOf(e.everything(t)) }

// everything is the part that has each value of t once.
func (e *Encoder) everything(t *ir.Type) *part {
	if t.Kind == ir.Sort && e.Scope != nil && !e.Scope.Wide && e.fixed[t.Size.Index] == nil {
		p := e.span(e.ends(t))
		p.listing = func(int) ([]member, bool) { return e.stretch(p, e.Integer(0), e.Scope.Size), true }
		return p
	}
	if t.Kind == ir.Int || t.Kind == ir.Enum || t.Kind == ir.Sort && e.sortOf(t).sort == smt.Int {
		p := e.span(e.ends(t))
		if listing := p.listing; t.Kind == ir.Enum {
			p.listing = func(limit int) ([]member, bool) { return listing(max(limit, fewEnumValues)) }
		}
		return p
	}
	p := &part{distinct: true, ordered: true}
	switch {
	case flat(t):
		e.openFlat(p, t)
	case e.Scope == nil:
		h := e.handleOf(t)
		p.sorts = []smt.Sort{h.sort}
		p.open = func(at []term) member {
			v := h.value(at)
			return member{guard: e.within(t, v, wholly), value: v, at: at}
		}
	}
	p.listing = func(limit int) ([]member, bool) {
		// The handle of a listed value is not known, so a function over handles could not be applied to it.
		if values, listed := e.members(t, max(limit, 2)); listed && (flat(t) || e.Scope != nil) {
			return e.asMembers(t, e.constants(t, values)), true
		}
		if e.Scope == nil || limit < manyMembers && p.open != nil {
			return nil, false
		}
		return e.asMembers(t, e.samples(t)), true
	}
	if t.Kind == ir.Sort {
		size := e.rigid(t.Size.Read())
		p.whole = &whole{func([]term) term { return e.True }, size, size}
	}
	return p
}

const fewEnumValues = 12

func (e *Encoder) openFlat(p *part, t *ir.Type) {
	e.assemble(t, func(sort smt.Sort) term {
		p.sorts = append(p.sorts, sort)
		return nil
	})
	p.locate = func(v sym) []term { return e.flatten(t, v) }
	p.open = func(at []term) member {
		rest := at
		v := e.assemble(t, func(smt.Sort) term {
			leaf := rest[0]
			rest = rest[1:]
			return leaf
		})
		// Of the leaves that make one value, only the canonical ones count.
		return member{guard: e.And(e.within(t, v, wholly), e.AllEq(at, e.flatten(t, v))), value: v, at: at}
	}
}

func (e *Encoder) asMembers(t *ir.Type, values []sym) []member {
	members := make([]member, len(values))
	for i, v := range values {
		members[i] = member{guard: e.within(t, v, wholly), value: v}
		if flat(t) {
			members[i].at = e.flatten(t, v)
		}
	}
	return members
}

// listedUniverse is universe, but lists a small type of collections, which needs no handles.
func (e *Encoder) listedUniverse(t *ir.Type) *group {
	const mostCollections = 256
	if values, listed := e.members(t, mostCollections); listed && !flat(t) {
		p := listedPart(e.asMembers(t, e.constants(t, values)))
		p.distinct, p.ordered = true, true
		return groupOf(p)
	}
	return e.universe(t)
}

// merged returns one open part with the values of a collection: each once, weighted in a bag.
func (e *Encoder) merged(pos ir.Pos, t *ir.Type, collection sym) *part {
	g := e.elements(collection)
	if len(g.parts) == 1 && g.parts[0].open != nil && (g.parts[0].distinct || t.Kind == ir.List) {
		return g.parts[0]
	}
	if !flat(t.Elem) {
		panic(unsupported(pos, "this use of a collection of collections"))
	}
	return e.everything(unnarrowed(t.Elem)).changed(sameValues, func(m member) member {
		m.guard = e.And(m.guard, e.contains(t, g, m.value))
		if t.Kind == ir.Bag {
			m.weight = e.copies(t, g, m.value)
		}
		return m
	})
}

// unnarrowed is the shape of a flat type: what an expression of that type may hold.
func unnarrowed(t *ir.Type) *ir.Type {
	wide := *t
	wide.Lo, wide.Hi, wide.Where, wide.Fields = nil, nil, nil, nil
	for _, field := range t.Fields {
		wide.Fields = append(wide.Fields, ir.Field{Name: field.Name, Type: unnarrowed(field.Type)})
	}
	if t.Elem != nil {
		wide.Elem = unnarrowed(t.Elem)
	}
	return &wide
}
