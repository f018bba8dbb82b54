package smt

// Cases returns a pass for the search for small models. It makes remainders,
// quotients and products linear by trying each value of one operand, which it
// confines to -reach..reach. Every model of the result is a model of the original.
func Cases(b *Builder, reach int) Pass {
	confined := map[*Term]*Term{}
	split := func(operand *Term, apply func(value *Term) *Term) *Term {
		if confined[operand] == nil {
			fn := &Func{Name: "small", Result: Int}
			fn.Facts = func([]*Func) []*Term {
				small := confined[operand]
				return []*Term{b.Eq(small, operand), b.Between(b.Integer(-reach), small, b.Integer(reach))}
			}
			confined[operand] = b.Apply(fn)
		}
		answer := apply(b.Integer(-reach))
		for n := -reach + 1; n <= reach; n++ {
			answer = b.Ite(b.Eq(confined[operand], b.Integer(n)), apply(b.Integer(n)), answer)
		}
		return answer
	}
	return b.pass(func(t *Term) *Term {
		if t.op != opMod && t.op != opDiv && t.op != opMul || len(t.free) > 0 || t.args[1].Constant() != nil {
			return t
		}
		x, y := t.args[0], t.args[1]
		switch {
		case t.op == opMod:
			return split(y, func(n *Term) *Term { return b.Mod(x, b.Max(n, b.Sub(b.Integer(0), n))) })
		case t.op == opDiv:
			return split(y, func(n *Term) *Term { return b.Div(x, n) })
		case x.sort == Int && (x.rigid || y.sort == Real):
			x, y = y, x
		case y.sort == Real:
			return t
		}
		return split(y, func(n *Term) *Term { return b.Mul(x, n) })
	})
}
