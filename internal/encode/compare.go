package encode

import "github.com/evident/evident/internal/ir"

func (e *Encoder) equal(t *ir.Type, a, b sym) term {
	if identical(a, b) {
		return e.True
	}
	e.spend(ir.Pos{})
	switch a := a.(type) {
	case record:
		parts := make([]term, len(a))
		for i, field := range t.Fields {
			if parts[i] = e.equal(field.Type, a[i], b.(record)[i]); parts[i] == e.False {
				return e.False
			}
		}
		return e.And(parts...)
	case option:
		other := b.(option)
		if a.some == e.False || other.some == e.False {
			return e.Eq(a.some, other.some)
		}
		return e.And(e.Eq(a.some, other.some), e.Or(e.Not(a.some), e.Not(other.some), e.equal(t.Elem, a.value, other.value)))
	case *list:
		other := b.(*list)
		if other.most >= 0 && (a.most < 0 || other.most < a.most) {
			a, other = other, a
		}
		return e.And(e.Eq(a.length, other.length),
			e.forall(e.positions(a), func(i sym) term { return e.equal(t.Elem, a.at(i.(term)), other.at(i.(term))) }))
	case *table:
		return e.forall(e.universe(t.Key), func(key sym) term { return e.equal(t.Elem, a.at(key), b.(*table).at(key)) })
	case *group:
		other := b.(*group)
		if t.Kind == ir.Bag {
			same := func(v sym) term { return e.Eq(e.copies(t, a, v), e.copies(t, other, v)) }
			return e.And(e.forall(a, same), e.forall(other, same))
		}
		return e.And(e.subset(t, a, other), e.subset(t, other, a))
	}
	return e.Eq(a.(term), b.(term))
}

// subset passes over the parts that the two sets have in common.
func (e *Encoder) subset(t *ir.Type, a, b *group) term {
	return e.forall(groupOf(without(a.parts, b.parts)...), func(v sym) term { return e.contains(t, b, v) })
}

// less is the order of value.Compare, for a flat type.
func (e *Encoder) less(t *ir.Type, a, b sym) term {
	switch t.Kind {
	case ir.Bool:
		return e.And(e.Not(a.(term)), b.(term))
	case ir.Sort:
		sort := e.sortOf(t)
		return e.Lt(sort.rank(a.(term)), sort.rank(b.(term)))
	case ir.Option:
		x, y := a.(option), b.(option)
		return e.And(y.some, e.Implies(x.some, e.less(t.Elem, x.value, y.value)))
	case ir.Record:
		less := e.False
		for i := len(t.Fields) - 1; i >= 0; i-- {
			field, x, y := t.Fields[i].Type, a.(record)[i], b.(record)[i]
			less = e.Or(e.less(field, x, y), e.And(e.equal(field, x, y), less))
		}
		return less
	}
	return e.Lt(a.(term), b.(term))
}
