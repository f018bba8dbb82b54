package smt

import (
	"math/big"
	"slices"
)

// contextWork bounds the effort spent on one formula, since shared parts are visited once in each context.
const contextWork = 2000

// inContext simplifies each part of a conjunction or disjunction by the literals
// beside it. Most conditions for being defined vanish this way.
func (b *Builder) inContext(t *Term) *Term {
	work := contextWork
	var simplify func(t *Term, known []*Term) *Term
	simplify = func(t *Term, known []*Term) *Term {
		if work--; work < 0 {
			return t
		}
		switch t.op {
		case opIte:
			p := simplify(t.args[0], known)
			return b.Ite(p, simplify(t.args[1], append(slices.Clip(known), p)), simplify(t.args[2], append(slices.Clip(known), b.Not(p))))
		case opAnd, opOr:
			// Each part is simplified by those before it, so that no two justify each other.
			parts := slices.Clone(t.args)
			slices.SortStableFunc(parts, func(x, y *Term) int { return x.compound() - y.compound() })
			for i, part := range parts {
				if parts[i] = simplify(part, known); t.op == opAnd {
					known = append(slices.Clip(known), parts[i])
				} else {
					known = append(slices.Clip(known), b.Not(parts[i]))
				}
			}
			return b.junction(t.op, parts)
		}
		for _, fact := range known {
			if entails(fact, t) {
				return b.True
			} else if entails(fact, b.Not(t)) {
				return b.False
			}
		}
		return t
	}
	return simplify(t, nil)
}

func (t *Term) compound() int {
	if t.op == opAnd || t.op == opOr || t.op == opIte {
		return 1
	}
	return 0
}

// entails sees that p implies q if they are one literal, or bounds on one sum.
func entails(p, q *Term) bool {
	if p == q {
		return true
	}
	if p.op == opNot && q.op == opNot {
		p, q = q.args[0], p.args[0]
	}
	if p.op != opAtMost0 || q.op != opAtMost0 {
		return false
	}
	x, y := p.args[0].linear(), q.args[0].linear()
	return slices.Equal(x.atoms, y.atoms) && x.offset.Cmp(y.offset) >= 0 &&
		slices.EqualFunc(x.weights, y.weights, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// Narrow is And, and takes more trouble to see that the two contradict each other.
func (b *Builder) Narrow(p, q *Term) *Term { return b.inContext(b.And(p, q)) }
