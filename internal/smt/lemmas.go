package smt

// operator is an operation with one operand fixed: the real one in a test, and
// an uninterpreted function in a proof.
type operator func(*Term) *Term

// lemma holds of the real operators for all values of its free variables.
type lemma struct {
	triggers []*Term
	body     *Term
}

// remainderLemmas speak of x - x % n, a multiple of n: two such multiples are
// the same, n apart, or at least 2n apart.
func remainderLemmas(b *Builder, n *Term, mod operator) []lemma {
	x, y, zero := b.Variable(Int), b.Variable(Int), b.Integer(0)
	positive := b.Lt(zero, n)
	gap := b.Sub(b.Sub(x, mod(x)), b.Sub(y, mod(y)))
	return []lemma{
		{nil, b.Implies(positive, b.Eq(mod(zero), zero))},
		{[]*Term{mod(x)}, b.Implies(positive, b.And(b.Le(zero, mod(x)), b.Lt(mod(x), n)))},
		{[]*Term{mod(x), mod(y)}, b.Implies(positive, b.And(
			b.Or(b.Le(gap, zero), b.Le(n, gap)),
			b.Or(b.Le(gap, n), b.Le(b.Add(n, n), gap))))},
	}
}

// remainderSumLemma says the same of the difference between one multiple and the sum of two.
func remainderSumLemma(b *Builder, n *Term, mod operator) lemma {
	x, y, z, zero := b.Variable(Int), b.Variable(Int), b.Variable(Int), b.Integer(0)
	gap := b.Sub(b.Add(x, y, mod(z)), b.Add(z, mod(x), mod(y)))
	spaced := func(d *Term) *Term {
		return b.And(b.Or(b.Le(d, zero), b.Le(n, d)), b.Or(b.Le(d, n), b.Le(b.Add(n, n), d)))
	}
	return lemma{[]*Term{mod(x), mod(y), mod(z)}, b.Implies(b.Lt(zero, n), b.And(spaced(gap), spaced(b.Sub(zero, gap))))}
}

func quotientLemmas(b *Builder, n *Term, div, mod, times operator) []lemma {
	x := b.Variable(Int)
	return []lemma{{[]*Term{div(x)}, b.Implies(b.Lt(b.Integer(0), n), b.Eq(b.Add(times(div(x)), mod(x)), x))}}
}

// productLemmas say that p·x is 0 at 0, and moves by p at each step of x.
func productLemmas(b *Builder, p *Term, times operator) []lemma {
	x, y, zero, one := b.Variable(Int), b.Variable(Int), b.Integer(0), b.Integer(1)
	next := b.Add(times(y), p)
	return []lemma{
		{nil, b.Eq(times(zero), zero)},
		{[]*Term{times(x)}, b.And(
			b.Implies(b.Eq(p, zero), b.Eq(times(x), zero)),
			b.Implies(b.And(b.Le(zero, x), b.Le(p, one)), b.Le(times(x), x)),
			b.Implies(b.And(b.Le(zero, x), b.Le(one, p)), b.Le(x, times(x))))},
		{[]*Term{times(x), times(y)}, b.And(
			b.Implies(b.Eq(x, b.Add(y, one)), b.Eq(times(x), next)),
			b.Implies(b.And(b.Lt(y, x), b.Le(zero, p)), b.Le(next, times(x))),
			b.Implies(b.And(b.Lt(y, x), b.Le(p, zero)), b.Le(times(x), next)))},
	}
}

func productSumLemma(b *Builder, times operator) lemma {
	x, y, z := b.Variable(Int), b.Variable(Int), b.Variable(Int)
	return lemma{[]*Term{times(x), times(y), times(z)}, b.Implies(b.Eq(b.Add(x, y), z), b.Eq(b.Add(times(x), times(y)), times(z)))}
}

func multipleLemma(b *Builder, n *Term, times, mod operator) lemma {
	x, zero := b.Variable(Int), b.Integer(0)
	return lemma{[]*Term{times(x)}, b.Implies(b.Lt(zero, n), b.Eq(mod(times(x)), zero))}
}

func floorLemma(b *Builder, floor, x *Term) *Term {
	return b.And(b.Le(floor, x), b.Lt(x, b.Plus(floor, 1)))
}
