package smt

import "slices"

// Truth returns True or False.
func (b *Builder) Truth(truth bool) *Term {
	if truth {
		return b.True
	}
	return b.False
}

// Not negates p. Under a quantifier it moves inwards, so that Forall sees clauses.
func (b *Builder) Not(p *Term) *Term {
	if p.negated != nil {
		return p.negated
	}
	if (p.op == opAnd || p.op == opOr) && len(p.free) > 0 {
		parts := make([]*Term, len(p.args))
		for i, part := range p.args {
			parts[i] = b.Not(part)
		}
		p.negated = b.junction(opAnd+opOr-p.op, parts)
	} else {
		p.negated = b.intern(Term{op: opNot, sort: Bool, args: []*Term{p}})
	}
	if p.negated.negated == nil {
		p.negated.negated = p
	}
	return p.negated
}

// And is the conjunction of parts.
func (b *Builder) And(parts ...*Term) *Term { return b.junction(opAnd, parts) }

// Or is the disjunction of parts.
func (b *Builder) Or(parts ...*Term) *Term { return b.junction(opOr, parts) }

// Implies is p ⇒ q.
func (b *Builder) Implies(p, q *Term) *Term {
	if q == b.True {
		return q
	}
	return b.Or(b.Not(p), q)
}

// widestMerge keeps a long chain of junctions from being copied at each link.
const widestMerge = 64

func (b *Builder) junction(kind op, parts []*Term) *Term {
	neutral := b.Truth(kind == opAnd)
	flat := make([]*Term, 0, len(parts))
	for _, part := range parts {
		switch {
		case part == neutral.negated:
			return part
		case part.op == kind && len(part.args) <= widestMerge:
			flat = append(flat, part.args...)
		case part != neutral:
			flat = append(flat, part)
		}
	}
	slices.SortFunc(flat, byID)
	flat = slices.Compact(flat)
	for _, part := range flat {
		if part.op != opNot {
			continue
		}
		if _, clash := slices.BinarySearchFunc(flat, part.args[0], byID); clash {
			return neutral.negated
		}
	}
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	return b.intern(Term{op: kind, sort: Bool, args: flat})
}

// Ite is x if p holds, and y if not.
func (b *Builder) Ite(p, x, y *Term) *Term {
	switch {
	case p == b.True || x == y:
		return x
	case p == b.False:
		return y
	case p.op == opNot:
		return b.Ite(p.args[0], y, x)
	case x.op == opIte && x.args[0] == p:
		return b.Ite(p, x.args[1], y)
	case y.op == opIte && y.args[0] == p:
		return b.Ite(p, x, y.args[2])
	case x == b.True:
		return b.Or(p, y)
	case x == b.False:
		return b.And(b.Not(p), y)
	case y == b.True:
		return b.Implies(p, x)
	case y == b.False:
		return b.And(p, x)
	}
	return b.intern(Term{op: opIte, sort: wider(x, y), args: []*Term{p, x, y}})
}

func wider(x, y *Term) Sort {
	if y.sort == Real {
		return Real
	}
	return x.sort
}

// Eq says that x and y are the same.
func (b *Builder) Eq(x, y *Term) *Term {
	if x.id > y.id {
		x, y = y, x
	}
	switch {
	case x == y:
		return b.True
	case x.sort.numeric():
		return b.isZero(b.Sub(x, y))
	case x == b.True:
		return y
	case x == b.False:
		return b.Not(y)
	}
	return b.intern(Term{op: opEq, sort: Bool, args: []*Term{x, y}})
}

// AllEq says that xs and ys are the same, one by one.
func (b *Builder) AllEq(xs, ys []*Term) *Term {
	parts := make([]*Term, len(xs))
	for i := range xs {
		parts[i] = b.Eq(xs[i], ys[i])
	}
	return b.And(parts...)
}
