package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

func (s scope) binary(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	switch x.Text {
	case "&&":
		return s.junction(ir.OpAnd, x)
	case "||":
		return s.junction(ir.OpOr, x)
	case "==":
		return s.equality(x)
	case "!=":
		return not(located(s.equality(x), x.Span))
	case "<", "<=", ">", ">=":
		return s.ordering(x)
	case "%":
		return arithmetic(ir.OpMod, s.check(x.Args[0], ir.IntType()), s.check(x.Args[1], ir.IntType()))
	case "/":
		if t := peel(hint); s.literal && t != nil && t.Kind == ir.Real {
			return s.check(x, t)
		}
	}
	n := s.numbers(x.Args)
	return arithmetic([]ir.Op{ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv}[slices.Index([]string{"+", "-", "*", "/"}, x.Text)], n[0], n[1])
}

// numbers lowers operands to Ints, or to Reals if one of them is.
func (s scope) numbers(xs []*syntax.Expr) []*ir.Expr {
	values := make([]*ir.Expr, len(xs))
	tryEach(xs, func(i int, x *syntax.Expr) { values[i] = s.number(x) })
	return s.unify(values, xs)
}

// chained lists the operands of `a op b op c`.
func chained(op string, x *syntax.Expr, before []*syntax.Expr) []*syntax.Expr {
	if !x.Is(syntax.Binary, op) {
		return append(before, x)
	}
	return chained(op, x.Args[1], chained(op, x.Args[0], before))
}

func (s scope) junction(op ir.Op, x *syntax.Expr) *ir.Expr {
	return test(op, s.conjuncts(&syntax.Expr{Kind: syntax.Tuple, Args: chained(x.Text, x, nil)})...)
}

func isOrdering(x *syntax.Expr) bool {
	return x.Kind == syntax.Binary && slices.Contains([]string{"<", "<=", ">", ">="}, x.Text)
}

func (s scope) failChained(x *syntax.Expr) {
	left := x.Args[0]
	s.fail(x.Span, "comparisons do not chain; write `%s && %s %s %s`", left.Span.Text(), left.Args[1].Span.Text(), x.Text, x.Args[1].Span.Text())
}

// ordering is false when a side is a timer that is off.
func (s scope) ordering(x *syntax.Expr) *ir.Expr {
	if isOrdering(x.Args[0]) {
		s.failChained(x)
	}
	sides := make([]*ir.Expr, 2)
	tryEach(x.Args, func(i int, side *syntax.Expr) {
		if sides[i] = s.expr(side, ir.IntType()); !sides[i].Type.Timer {
			sides[i] = s.asNumber(sides[i], side)
		}
	})
	compare := func(a, b *ir.Expr) *ir.Expr {
		n, op := s.unify([]*ir.Expr{present(a), present(b)}, x.Args), ir.OpLe
		if len(x.Text) == 1 {
			op = ir.OpLt
		}
		if x.Text[0] == '>' {
			return test(op, n[1], n[0])
		}
		return test(op, n[0], n[1])
	}
	return whileRunning(sides[0], sides[1], compare)
}

// whileRunning is compare(a, b), or false if one of them is a timer that is off.
func whileRunning(a, b *ir.Expr, compare func(a, b *ir.Expr) *ir.Expr) *ir.Expr {
	if !a.Type.Timer && !b.Type.Timer {
		return compare(a, b)
	}
	first := strictly
	if a.Type.Timer {
		first = share
	}
	return first(a, func(a *ir.Expr) *ir.Expr {
		second := strictly
		if !a.Type.Timer {
			second = share
		}
		return second(b, func(b *ir.Expr) *ir.Expr {
			var parts []*ir.Expr
			for _, side := range []*ir.Expr{a, b} {
				if side.Type.Timer {
					parts = append(parts, isSome(side))
				}
			}
			return and(append(parts, compare(a, b))...)
		})
	})
}

func (s scope) equality(x *syntax.Expr) *ir.Expr {
	left := x.Args[0]
	sides := s.operands(x.Args, nil)
	if isChain := !left.Grouped && (isOrdering(left) || left.Is(syntax.Binary, "==")); isChain && sides[1].Type.Kind != ir.Bool {
		s.failChained(x)
	}
	for i, side := range sides {
		other := sides[1-i]
		switch {
		case side.Op == ir.OpConst && side.Type.Kind == ir.Option && layers(side.Type, ir.Option) == layers(other.Type, ir.Option):
			return not(isSome(other))
		case side.Op == ir.OpCollect && len(side.Args) == 0 && isChannelOnly(other.Type):
			return test(ir.OpEq, length(other), ir.Number(0))
		case isClockTimer(side.Type) && s.readsNew(x.Args[i]) && s.convert(other, side.Type) != nil:
			// This says what the timer is set to, and so fixes its elapsed time too.
			return test(ir.OpEq, side, s.convert(other, side.Type))
		}
	}
	a, b := sides[0].Type, sides[1].Type
	switch {
	case isClockTimer(a) && isNumber(b), isClockTimer(b) && isNumber(a), a.Timer && b.Kind == ir.Real, b.Timer && a.Kind == ir.Real:
		return whileRunning(sides[0], sides[1], func(a, b *ir.Expr) *ir.Expr {
			return test(ir.OpEq, s.unify([]*ir.Expr{present(a), present(b)}, x.Args)...)
		})
	case (isClockTimer(a) || isClockTimer(b)) && layers(a, ir.Option) == layers(b, ir.Option):
		sides = []*ir.Expr{s.counts(sides[0]), s.counts(sides[1])}
	}
	return test(ir.OpEq, s.unify(sides, x.Args)...)
}
