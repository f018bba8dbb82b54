package smt

import (
	"math/big"
	"slices"
)

// Mul is x · y.
func (b *Builder) Mul(x, y *Term) *Term {
	for range 2 {
		l := x.linear()
		switch {
		case len(l.atoms) == 0:
			return b.scale(l.offset, y)
		case l.offset.Sign() != 0:
			return b.Add(b.scale(l.offset, y), b.Mul(b.Sub(x, b.Number(l.offset)), y))
		case len(l.atoms) == 1 && x.op == opSum:
			return b.scale(l.weights[0], b.Mul(l.atoms[0], y))
		case x.choosesConstant():
			return b.Ite(x.args[0], b.Mul(x.args[1], y), b.Mul(x.args[2], y))
		}
		x, y = y, x
	}
	if x.id > y.id {
		x, y = y, x
	}
	return b.intern(Term{op: opMul, sort: wider(x, y), args: []*Term{x, y}})
}

func euclid(x, y *Term) (quotient, remainder *big.Rat) {
	if x.Constant() == nil || y.Constant() == nil || y.Constant().Sign() == 0 {
		return nil, nil
	}
	q, r := new(big.Int).DivMod(x.Constant().Num(), y.Constant().Num(), new(big.Int))
	return new(big.Rat).SetInt(q), new(big.Rat).SetInt(r)
}

func (t *Term) isZero() bool { return t.Constant() != nil && t.Constant().Sign() == 0 }

// Div is the Euclidean quotient of two integers.
func (b *Builder) Div(x, y *Term) *Term {
	if quotient, _ := euclid(x, y); quotient != nil {
		return b.Number(quotient)
	} else if y.isZero() {
		return y
	}
	return b.intern(Term{op: opDiv, sort: Int, args: []*Term{x, y}})
}

// Mod is the Euclidean remainder of two integers. Multiples of the modulus and
// inner remainders by it are dropped from x, in each branch of a choice too.
func (b *Builder) Mod(x, modulus *Term) *Term {
	zero := b.Integer(0)
	isRemainder := func(t *Term) bool { return t.op == opMod && t.args[1] == modulus }
	l := x.linear()
	if at := slices.IndexFunc(l.atoms, func(t *Term) bool { return t.op == opIte && slices.ContainsFunc(t.args, isRemainder) }); at >= 0 && len(l.atoms) <= fewAtoms {
		choice := l.atoms[at]
		given := func(branch *Term) *Term {
			return b.Mod(b.Add(x, b.scale(l.weights[at], b.Sub(branch, choice))), modulus)
		}
		return b.Ite(choice.args[0], given(choice.args[1]), given(choice.args[2]))
	}
	x = b.combine(x, func(atom *Term) *Term {
		switch {
		case atom == modulus || atom.op == opMul && slices.Contains(atom.args, modulus):
			return zero
		case isRemainder(atom):
			return atom.args[0]
		}
		return atom
	})
	if _, remainder := euclid(x, modulus); remainder != nil {
		return b.Number(remainder)
	} else if x == zero || modulus == zero {
		return zero
	}
	return b.intern(Term{op: opMod, sort: Int, args: []*Term{x, modulus}})
}

// Quotient is x / y, exactly.
func (b *Builder) Quotient(x, y *Term) *Term {
	if y.isZero() {
		return y
	} else if divisor := y.Constant(); divisor != nil {
		return b.scale(new(big.Rat).Inv(divisor), x)
	}
	return b.intern(Term{op: opQuotient, sort: Real, args: []*Term{x, y}})
}

// Floor is the greatest integer that is at most x.
func (b *Builder) Floor(x *Term) *Term {
	if x.sort == Int {
		return x
	} else if r := x.Constant(); r != nil {
		return b.Number(new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())))
	}
	return b.intern(Term{op: opFloor, sort: Int, args: []*Term{x}})
}
