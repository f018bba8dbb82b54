package smt

import (
	"math/big"
	"slices"
)

// Number returns the constant r, which must not change afterwards.
func (b *Builder) Number(r *big.Rat) *Term { return b.sum(linear{offset: r}) }

// Integer returns the constant n.
func (b *Builder) Integer(n int) *Term {
	if b.integers[n] == nil {
		b.integers[n] = b.Number(whole(n))
	}
	return b.integers[n]
}

func whole(n int) *big.Rat { return new(big.Rat).SetInt64(int64(n)) }

// No number in a term ever changes, so all terms share these.
var (
	ratZero, ratOne, ratMinusOne = whole(0), whole(1), whole(-1)
	unitWeight                   = []*big.Rat{ratOne}
)

// Constant returns the value of t, or nil if t is not a number.
func (t *Term) Constant() *big.Rat {
	if t.op == opSum && len(t.args) == 0 {
		return t.offset
	}
	return nil
}

// linear is offset + Σ weights[i]·atoms[i], with ascending atoms and no weight 0.
type linear struct {
	atoms   []*Term
	weights []*big.Rat
	offset  *big.Rat
}

func (t *Term) linear() linear {
	if t.op == opSum {
		return linear{t.args, t.weights, t.offset}
	}
	return linear{[]*Term{t}, unitWeight, ratZero}
}

func isOne(r *big.Rat) bool { return r.IsInt() && r.Num().IsInt64() && r.Num().Int64() == 1 }

func isUnit(r *big.Rat) bool { return r.IsInt() && r.Num().BitLen() == 1 }

// plus and times avoid the reduction to lowest terms where both sides are whole.
func plus(x, y *big.Rat) *big.Rat {
	switch {
	case x.Sign() == 0:
		return y
	case y.Sign() == 0:
		return x
	case x.IsInt() && y.IsInt():
		return new(big.Rat).SetInt(new(big.Int).Add(x.Num(), y.Num()))
	}
	return new(big.Rat).Add(x, y)
}

func times(x, y *big.Rat) *big.Rat {
	switch {
	case isOne(x) || y.Sign() == 0:
		return y
	case isOne(y):
		return x
	case x.IsInt() && y.IsInt():
		return new(big.Rat).SetInt(new(big.Int).Mul(x.Num(), y.Num()))
	}
	return new(big.Rat).Mul(x, y)
}

// add returns l + factor·other.
func (l linear) add(factor *big.Rat, other linear) linear {
	total := linear{offset: plus(l.offset, times(factor, other.offset))}
	if len(other.atoms) == 0 {
		return linear{l.atoms, l.weights, total.offset}
	}
	most := len(l.atoms) + len(other.atoms)
	total.atoms, total.weights = make([]*Term, 0, most), make([]*big.Rat, 0, most)
	put := func(atom *Term, weight *big.Rat) {
		if weight.Sign() != 0 {
			total.atoms, total.weights = append(total.atoms, atom), append(total.weights, weight)
		}
	}
	for i, j := 0, 0; i < len(l.atoms) || j < len(other.atoms); {
		switch {
		case j == len(other.atoms) || i < len(l.atoms) && l.atoms[i].id < other.atoms[j].id:
			put(l.atoms[i], l.weights[i])
			i++
		case i == len(l.atoms) || other.atoms[j].id < l.atoms[i].id:
			put(other.atoms[j], times(factor, other.weights[j]))
			j++
		default:
			put(l.atoms[i], plus(l.weights[i], times(factor, other.weights[j])))
			i, j = i+1, j+1
		}
	}
	return total
}

func (b *Builder) sum(l linear) *Term {
	if len(l.atoms) == 1 && isOne(l.weights[0]) && l.offset.Sign() == 0 {
		return l.atoms[0]
	}
	sort := Int
	if !l.offset.IsInt() || slices.ContainsFunc(l.weights, func(w *big.Rat) bool { return !w.IsInt() }) ||
		slices.ContainsFunc(l.atoms, func(atom *Term) bool { return atom.sort == Real }) {
		sort = Real
	}
	return b.intern(Term{op: opSum, sort: sort, args: l.atoms, weights: l.weights, offset: l.offset})
}

// combine returns the sum t with each atom changed.
func (b *Builder) combine(t *Term, change func(atom *Term) *Term) *Term {
	old := t.linear()
	total := linear{offset: old.offset}
	for i, atom := range old.atoms {
		total = total.add(old.weights[i], change(atom).linear())
	}
	return b.sum(total)
}

// Add is the sum of terms.
func (b *Builder) Add(terms ...*Term) *Term {
	total := linear{offset: ratZero}
	for _, t := range terms {
		total = total.add(ratOne, t.linear())
	}
	return b.sum(total)
}

// Sub is x - y.
func (b *Builder) Sub(x, y *Term) *Term { return b.sum(x.linear().add(ratMinusOne, y.linear())) }

// Plus is x + n.
func (b *Builder) Plus(x *Term, n int) *Term { return b.Add(x, b.Integer(n)) }

func (b *Builder) scale(factor *big.Rat, x *Term) *Term {
	return b.sum(linear{offset: ratZero}.add(factor, x.linear()))
}

// Le is x ≤ y.
func (b *Builder) Le(x, y *Term) *Term {
	known := b.atMost[[2]*Term{x, y}]
	if known == nil {
		known = b.atMostZero(b.Sub(x, y))
		b.atMost[[2]*Term{x, y}] = known
	}
	return known
}

// Lt is x < y.
func (b *Builder) Lt(x, y *Term) *Term { return b.Not(b.Le(y, x)) }

// Between is lo ≤ x ≤ hi.
func (b *Builder) Between(lo, x, hi *Term) *Term { return b.And(b.Le(lo, x), b.Le(x, hi)) }

// Min is the lesser of x and y.
func (b *Builder) Min(x, y *Term) *Term { return b.Ite(b.Le(x, y), x, y) }

// Max is the greater of x and y.
func (b *Builder) Max(x, y *Term) *Term { return b.Ite(b.Le(x, y), y, x) }

// Excess is x - y, or 0 if that is negative.
func (b *Builder) Excess(x, y *Term) *Term {
	gap, zero := b.Sub(x, y), b.Integer(0)
	if gap.Constant() == nil {
		if lifted := b.byCases(gap, func(t *Term) *Term { return b.Excess(t, zero) }); lifted != nil {
			return lifted
		}
	}
	return b.Max(zero, gap)
}

func (b *Builder) atMostZero(t *Term) *Term {
	if constant := t.Constant(); constant != nil {
		return b.Truth(constant.Sign() <= 0)
	}
	if lifted := b.byCases(t, b.atMostZero); lifted != nil {
		return lifted
	}
	// A comparison of integers and its opposite share one atom.
	if t.sort == Int && t.op == opSum && t.weights[0].Sign() < 0 {
		return b.Not(b.atMostZero(b.Sub(b.Integer(1), t)))
	}
	return b.intern(Term{op: opAtMost0, sort: Bool, args: []*Term{t}})
}

func (b *Builder) isZero(t *Term) *Term {
	if constant := t.Constant(); constant != nil {
		return b.Truth(constant.Sign() == 0)
	}
	if lifted := b.byCases(t, b.isZero); lifted != nil {
		return lifted
	}
	if t.op == opSum && t.weights[0].Sign() < 0 {
		t = b.scale(ratMinusOne, t)
	}
	return b.intern(Term{op: opZero, sort: Bool, args: []*Term{t}})
}

// fewAtoms bounds the sums that are split into cases.
const fewAtoms = 3

// byCases applies test to each case of a sum of a few choices between constants, or returns nil.
func (b *Builder) byCases(t *Term, test func(*Term) *Term) *Term {
	l := t.linear()
	if len(l.atoms) > fewAtoms || slices.ContainsFunc(l.atoms, func(atom *Term) bool { return !atom.choosesConstant() }) {
		return nil
	}
	choice := l.atoms[0]
	given := func(branch *Term) *Term { return test(b.Add(t, b.scale(l.weights[0], b.Sub(branch, choice)))) }
	return b.Ite(choice.args[0], given(choice.args[1]), given(choice.args[2]))
}

func (t *Term) choosesConstant() bool {
	return t.op == opIte && t.args[1].Constant() != nil && t.args[2].Constant() != nil
}

// IsIndicator reports whether t is plainly 0 or 1.
func (t *Term) IsIndicator() bool {
	if t.op == opIte {
		return t.args[1].IsIndicator() && t.args[2].IsIndicator()
	}
	return t.Constant() != nil && (t.offset.Sign() == 0 || isOne(t.offset))
}

// NeverNegative reports whether each value that t chooses among is plainly at least 0.
func (b *Builder) NeverNegative(t *Term) bool {
	const mostBranches = 32
	branches := 0
	var given func(known, t *Term) bool
	given = func(known, t *Term) bool {
		if branches++; t.op == opIte && branches < mostBranches {
			return given(b.And(known, t.args[0]), t.args[1]) && given(b.And(known, b.Not(t.args[0])), t.args[2])
		}
		positive := b.Lt(b.Integer(0), t)
		return t == b.Integer(0) || positive == b.True || slices.Contains(known.conjuncts(), positive)
	}
	return given(b.True, t)
}

// solve returns the integer that variable must be for t to be 0, or nil.
func (b *Builder) solve(t, variable *Term) *Term {
	l := t.linear()
	at := slices.Index(l.atoms, variable)
	if at < 0 || t.sort != Int || !isUnit(l.weights[at]) {
		return nil
	}
	if answer := b.Sub(variable, b.scale(l.weights[at], t)); !answer.mentions(variable) {
		return answer
	}
	return nil
}
