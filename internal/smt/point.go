package smt

import "slices"

// Except finds a key that t compares variable with, and returns a term without
// that comparison, which equals t at every other value. The key is nil if there is none.
func (b *Builder) Except(t, variable *Term) (rest, key *Term) {
	for _, atom := range t.comparisons(variable) {
		if key := b.counterexample(b.Not(atom), variable); key != nil {
			return b.exchange(t, variable, atom, b.False), key
		}
	}
	return t, nil
}

// Only returns the one value of variable at which t can differ from 0, or nil.
func (b *Builder) Only(t, variable *Term) *Term {
	for _, atom := range t.comparisons(variable) {
		if key := b.counterexample(b.Not(atom), variable); key != nil && b.exchange(t, variable, atom, b.False) == b.Integer(0) {
			return key
		}
	}
	return nil
}

// Toward moves a bound that t puts on variable by one, to where like has it.
// The result equals t at every value but the key, which is nil if there is no such bound.
func (b *Builder) Toward(t, like, variable *Term) (rest, key *Term) {
	wanted := like.comparisons(variable)
	for _, atom := range t.comparisons(variable) {
		if atom.op != opAtMost0 || atom.args[0].sort != Int || slices.Contains(wanted, atom) {
			continue
		}
		// x <= 0 differs from x + 1 <= 0 at 0, and from x - 1 <= 0 at 1.
		for at, shift := range []int{1, -1} {
			moved := b.atMostZero(b.Plus(atom.args[0], shift))
			if key := b.solve(b.Plus(atom.args[0], -at), variable); key != nil && slices.Contains(wanted, moved) {
				return b.exchange(t, variable, atom, moved), key
			}
		}
	}
	return t, nil
}

// comparisons returns those of t that mention variable, outside quantifiers.
func (t *Term) comparisons(variable *Term) (atoms []*Term) {
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		if part.op == opForall || !part.mentions(variable) {
			return false
		}
		if part.op == opEq || part.op == opZero || part.op == opAtMost0 {
			atoms = append(atoms, part)
		}
		return true
	})
	return atoms
}

// exchange replaces one of the comparisons of t.
func (b *Builder) exchange(t, variable, atom, with *Term) *Term {
	done := map[*Term]*Term{atom: with}
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		if t.op == opForall || !t.mentions(variable) {
			return t
		} else if done[t] == nil {
			done[t] = b.rebuild(t, visit)
		}
		return done[t]
	}
	return visit(t)
}

// Interval reads p as saying that variable is from lo to hi, and is not hole, which may be nil.
// All are nil if p says anything else.
func (b *Builder) Interval(p, variable *Term) (lo, hi, hole *Term) {
	tighter := func(bound, other *Term, isTighter func(x, y *Term) *Term) *Term {
		if bound == nil {
			return other
		}
		return b.Ite(isTighter(bound, other), bound, other)
	}
	for _, literal := range p.conjuncts() {
		if key := b.counterexample(literal, variable); key != nil && hole == nil {
			hole = key
			continue
		}
		atMost0 := b.asBound(literal)
		if atMost0 == nil {
			return nil, nil, nil
		}
		end := b.solve(atMost0, variable)
		switch {
		case end == nil:
			return nil, nil, nil
		case atMost0 == b.Sub(variable, end):
			hi = tighter(hi, end, b.Le)
		default:
			lo = tighter(lo, end, func(x, y *Term) *Term { return b.Le(y, x) })
		}
	}
	if lo == nil || hi == nil {
		return nil, nil, nil
	}
	return lo, hi, hole
}

// asBound returns the integer that a literal says is at most 0, or nil.
func (b *Builder) asBound(literal *Term) *Term {
	switch {
	case literal.op == opAtMost0 && literal.args[0].sort == Int:
		return literal.args[0]
	case literal.op == opNot && literal.args[0].op == opAtMost0 && literal.args[0].args[0].sort == Int:
		return b.Sub(b.Integer(1), literal.args[0].args[0])
	}
	return nil
}
