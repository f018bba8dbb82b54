package smt

// Cases returns a pass for the search for small models. It makes remainders,
// quotients and products linear, by trying each quotient, or each value of one
// factor, from -reach to reach. Every model of the result is a model of the original.
func Cases(b *Builder, reach int) Pass {
	c := &cases{Builder: b, reach: reach, confined: map[*Term]*Term{}, remainders: map[[2]*Term]*Term{}}
	return b.pass(c.replace)
}

type cases struct {
	*Builder
	reach      int
	confined   map[*Term]*Term
	remainders map[[2]*Term]*Term
}

func (c *cases) replace(t *Term) *Term {
	if t.op != opMod && t.op != opDiv && t.op != opMul || len(t.free) > 0 || t.args[1].Constant() != nil {
		return t
	}
	x, y := t.args[0], t.args[1]
	switch {
	case t.op == opMod:
		return c.remainder(x, y)
	case t.op == opDiv:
		multiple := c.Sub(x, c.remainder(x, y))
		return c.chain(func(k *Term) *Term { return c.Eq(multiple, c.Mul(k, y)) }, func(k *Term) *Term { return k })
	case x.sort == Int && (y.rigid || y.sort == Real): // a parameter may have to be large; a counter seldom does
		x, y = y, x
	case y.sort == Real:
		return t
	}
	return c.chain(func(k *Term) *Term { return c.Eq(c.confine(y), k) }, func(k *Term) *Term { return c.Mul(x, k) })
}

// chain is the answer for a number within reach that passes the test. There must be one.
func (c *cases) chain(test, answer func(*Term) *Term) *Term {
	found := answer(c.Integer(-c.reach))
	for k := -c.reach + 1; k <= c.reach; k++ {
		found = c.Ite(test(c.Integer(k)), answer(c.Integer(k)), found)
	}
	return found
}

// constrained returns a new integer of which fact holds.
func (c *cases) constrained(fact func(*Term) *Term) *Term {
	fn := &Func{Name: "small", Result: Int}
	fn.Facts = func([]*Func) []*Term { return []*Term{fact(c.Apply(fn))} }
	return c.Apply(fn)
}

func (c *cases) confine(operand *Term) *Term {
	if c.confined[operand] == nil {
		c.confined[operand] = c.constrained(func(n *Term) *Term {
			return c.And(c.Eq(n, operand), c.Between(c.Integer(-c.reach), n, c.Integer(c.reach)))
		})
	}
	return c.confined[operand]
}

func (c *cases) remainder(x, modulus *Term) *Term {
	key, zero := [2]*Term{x, modulus}, c.Integer(0)
	if c.remainders[key] == nil {
		c.remainders[key] = c.constrained(func(r *Term) *Term {
			var quotients []*Term
			for k := -c.reach; k <= c.reach; k++ {
				quotients = append(quotients, c.Eq(c.Sub(x, r), c.Mul(c.Integer(k), modulus)))
			}
			size := c.Max(modulus, c.Sub(zero, modulus))
			return c.Or(c.Eq(modulus, zero), c.And(c.Le(zero, r), c.Lt(r, size), c.Or(quotients...)))
		})
	}
	return c.remainders[key]
}
