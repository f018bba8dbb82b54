package compile

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
)

// expect makes it trouble if p is 0 on the current path.
func (c *compiler) expect(p node) { c.trouble = c.Or(c.trouble, c.And(c.path, c.Not(p))) }

// under compiles what the evaluator reaches only where p is 1.
func (c *compiler) under(p node, compile func()) {
	outer := c.path
	c.path = c.And(outer, p)
	compile()
	c.path = outer
}

// takeTrouble returns the trouble so far, and forgets it.
func (c *compiler) takeTrouble() node {
	trouble := c.trouble
	c.trouble = c.Int(0)
	return trouble
}

func (c *compiler) truth(x *ir.Expr, s scope) node { return c.expr(x, s).n }

func (c *compiler) exprs(xs []*ir.Expr, s scope) []*sym {
	values := make([]*sym, len(xs))
	for i, x := range xs {
		values[i] = c.expr(x, s)
	}
	return values
}

func (c *compiler) expr(x *ir.Expr, s scope) *sym {
	c.spend()
	switch x.Op {
	case ir.OpConst:
		return c.constant(x.Type, x.Value)
	case ir.OpParam:
		return c.constant(x.Type, c.instance.Params[x.Param.Index])
	case ir.OpVar:
		return s.state[x.Var.Index]
	case ir.OpLocal:
		return s.lookup(x.Local)
	case ir.OpLet:
		return c.expr(x.Args[1], s.with(x.Local, c.expr(x.Args[0], s)))
	case ir.OpCheck:
		c.expect(c.truth(x.Args[0], s))
		return c.expr(x.Args[1], s)
	case ir.OpNot:
		return number(c.Not(c.truth(x.Args[0], s)))
	case ir.OpAnd, ir.OpOr:
		return number(c.connective(x, s))
	case ir.OpIf:
		return c.conditional(x, s)
	case ir.OpEq:
		return number(c.equal(x.Args[0].Type, c.expr(x.Args[0], s), c.expr(x.Args[1], s)))
	case ir.OpLt, ir.OpLe, ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpMin, ir.OpMax, ir.OpToReal, ir.OpFloor, ir.OpRaise:
		return c.arithmetic(x, c.exprs(x.Args, s))
	case ir.OpRecord:
		return &sym{kind: record, parts: c.exprs(x.Args, s)}
	case ir.OpField:
		return c.expr(x.Args[0], s).parts[x.Field]
	case ir.OpSome:
		return &sym{kind: option, n: c.Int(1), parts: c.exprs(x.Args, s)}
	case ir.OpIsSome:
		return number(c.expr(x.Args[0], s).n)
	case ir.OpUnwrap:
		return c.unwrap(c.catalog.Declared(x.Type), c.expr(x.Args[0], s))
	}
	if x.Binds() {
		return c.comprehension(x, s)
	}
	return c.collection(x, s)
}

func (c *compiler) connective(x *ir.Expr, s scope) node {
	undecided := c.Int(1)
	for _, arg := range x.Args {
		if undecided.Is(0) {
			break
		}
		c.under(undecided, func() {
			p := c.truth(arg, s)
			if x.Op == ir.OpOr {
				p = c.Not(p)
			}
			undecided = c.And(undecided, p)
		})
	}
	if x.Op == ir.OpOr {
		return c.Not(undecided)
	}
	return undecided
}

func (c *compiler) conditional(x *ir.Expr, s scope) *sym {
	p := c.truth(x.Args[0], s)
	var then, otherwise *sym
	if !p.Is(0) {
		c.under(p, func() { then = c.expr(x.Args[1], s) })
	}
	if !p.Is(1) {
		c.under(c.Not(p), func() { otherwise = c.expr(x.Args[2], s) })
	}
	return c.merge(x.Type, p, then, otherwise)
}

func (c *compiler) unwrap(contents *layout.Form, v *sym) *sym {
	if v.parts == nil {
		return c.undefined(contents)
	}
	c.expect(v.n)
	return v.parts[0]
}

// undefined is trouble, and returns a value to carry on with.
func (c *compiler) undefined(form *layout.Form) *sym {
	c.expect(c.Int(0))
	return c.decoded(form, slices.Repeat([]node{c.Int(0)}, form.Slots))
}
