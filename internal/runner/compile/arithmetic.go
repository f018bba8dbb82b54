package compile

import (
	"math/big"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
)

// arithmetic computes in machine words where it can show that nothing wraps.
func (c *compiler) arithmetic(x *ir.Expr, operands []*sym) *sym {
	var v *sym
	switch a, b := operands[0], operands[len(operands)-1]; {
	case a.kind == pooled || b.kind == pooled:
	case x.Op == ir.OpToReal:
		v = &sym{kind: ratio, n: a.n, denominator: 1}
	case x.Op == ir.OpFloor:
		v = number(c.Div(a.n, c.Int(a.denominator)))
	case x.Op == ir.OpRaise:
		v = number(c.raise(a.n))
	case !varies(a.n) && !varies(b.n) && (a.kind == ratio || x.Op == ir.OpMul || a.n.Magnitude()+b.n.Magnitude() > vector.Limit):
	case a.kind == ratio:
		v = c.rational(x.Op, a, b)
	default:
		v = number(c.integral(x.Op, a.n, b.n))
	}
	if v == nil {
		return c.delegateOperator(x, operands...)
	}
	return v
}

// narrow makes it trouble if the magnitude of n exceeds limit.
func (c *compiler) narrow(n node, limit int64) node {
	r := vector.Range{Lo: -limit, Hi: limit}
	c.expect(c.Between(n, r))
	return c.Clamp(n, r)
}

func (c *compiler) integral(op ir.Op, a, b node) node {
	switch op {
	case ir.OpLt:
		return c.Lt(a, b)
	case ir.OpLe:
		return c.Le(a, b)
	case ir.OpMin:
		return c.Min(a, b)
	case ir.OpMax:
		return c.Max(a, b)
	case ir.OpAdd:
		return c.narrow(c.Add(a, b), vector.Limit)
	case ir.OpSub:
		return c.narrow(c.Sub(a, b), vector.Limit)
	case ir.OpMul:
		return c.product(a, b)
	}
	if c.expect(c.Not(c.Eq(b, c.Int(0)))); op == ir.OpDiv {
		return c.Div(a, b)
	}
	return c.Mod(a, b)
}

func (c *compiler) product(a, b node) node {
	const root = 1 << 30 // of vector.Limit
	if a.Magnitude() > b.Magnitude() {
		a, b = b, a
	}
	if varies(a) && varies(b) {
		a = c.narrow(a, root)
	} else if !varies(b) {
		a, b = b, a
	}
	return c.Mul(a, c.narrow(b, vector.Limit/max(a.Magnitude(), 1)))
}

func (c *compiler) raise(count node) node {
	raised := c.narrow(c.Plus(count, 1), vector.Limit)
	if c.instance.Saturate < 0 {
		return raised
	}
	stops := c.Le(c.Int(min(c.instance.Saturate, vector.Limit)), count)
	c.saturated = c.Or(c.saturated, c.And(c.path, stops))
	return c.If(stops, count, raised)
}

// largestDenominator leaves room in a word for a numerator of everyday size.
const largestDenominator = 1 << 44

// rational returns nil for what it cannot compute over a constant denominator.
func (c *compiler) rational(op ir.Op, a, b *sym) *sym {
	if op == ir.OpDiv {
		if varies(b.n) || b.n.Is(0) {
			return nil
		}
		inverse := big.NewRat(b.denominator, b.n.Lo)
		op, b = ir.OpMul, &sym{kind: ratio, n: c.Int(inverse.Num().Int64()), denominator: inverse.Denom().Int64()}
	}
	if op == ir.OpMul {
		if a.denominator > largestDenominator/b.denominator {
			return nil
		}
		return &sym{kind: ratio, n: c.product(a.n, b.n), denominator: a.denominator * b.denominator}
	}
	a, b, fits := c.overOneDenominator(a, b)
	switch {
	case !fits:
		return nil
	case slices.Contains([]ir.Op{ir.OpLt, ir.OpLe}, op):
		return number(c.integral(op, a.n, b.n))
	}
	return &sym{kind: ratio, n: c.integral(op, a.n, b.n), denominator: a.denominator}
}

func (c *compiler) overOneDenominator(a, b *sym) (x, y *sym, fits bool) {
	quotient := big.NewRat(a.denominator, b.denominator)
	forA, forB := quotient.Denom().Int64(), quotient.Num().Int64()
	if a.denominator > largestDenominator/forA {
		return nil, nil, false
	}
	scale := func(v *sym, by int64) *sym {
		return &sym{kind: ratio, n: c.product(v.n, c.Int(by)), denominator: v.denominator * by}
	}
	return scale(a, forA), scale(b, forB), true
}
