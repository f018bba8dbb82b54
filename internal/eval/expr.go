package eval

import (
	"fmt"
	"math/big"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

func (e *Evaluator) truth(x *ir.Expr, s scope) bool        { return bool(e.eval(x, s).(value.Bool)) }
func (e *Evaluator) integer(x *ir.Expr, s scope) value.Int { return e.eval(x, s).(value.Int) }

func (e *Evaluator) eval(x *ir.Expr, s scope) value.Value {
	e.spend(x.Pos, 1)
	switch x.Op {
	case ir.OpConst:
		return x.Value
	case ir.OpParam:
		return known(x, x.Param.Name, e.Params, x.Param.Index)
	case ir.OpVar:
		return known(x, x.Var.Name, s.state, x.Var.Index)
	case ir.OpLocal:
		return known(x, x.Local.Name, []value.Value{s.lookup(x.Local)}, 0)
	case ir.OpLet:
		return e.eval(x.Args[1], s.with(x.Local, e.eval(x.Args[0], s)))
	case ir.OpCheck:
		if !e.truth(x.Args[0], s) {
			panic(undefined(x.Pos, "%s", x.Note))
		}
		return e.eval(x.Args[1], s)
	case ir.OpNot:
		return value.Bool(!e.truth(x.Args[0], s))
	case ir.OpAnd, ir.OpOr:
		decisive := x.Op == ir.OpOr
		for _, arg := range x.Args {
			if e.truth(arg, s) == decisive {
				return value.Bool(decisive)
			}
		}
		return value.Bool(!decisive)
	case ir.OpIf:
		if e.truth(x.Args[0], s) {
			return e.eval(x.Args[1], s)
		}
		return e.eval(x.Args[2], s)
	case ir.OpEq, ir.OpLt, ir.OpLe, ir.OpMin, ir.OpMax:
		return compare(x.Op, e.eval(x.Args[0], s), e.eval(x.Args[1], s))
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod:
		return calculate(x, e.eval(x.Args[0], s), e.eval(x.Args[1], s))
	case ir.OpToReal:
		return e.integer(x.Args[0], s).Real()
	case ir.OpFloor:
		return e.eval(x.Args[0], s).(value.Real).Floor()
	case ir.OpRaise:
		return e.raise(e.integer(x.Args[0], s))
	case ir.OpRecord:
		return value.Record(e.evalAll(x.Args, s))
	case ir.OpField:
		return e.eval(x.Args[0], s).(value.Record)[x.Field]
	case ir.OpSome:
		return value.Option{Some: e.eval(x.Args[0], s)}
	case ir.OpIsSome:
		return value.Bool(e.eval(x.Args[0], s).(value.Option).Some != nil)
	case ir.OpUnwrap:
		return unwrap(x.Pos, x.Args[0].Type, e.eval(x.Args[0], s))
	}
	if x.Binds() {
		return e.comprehension(x, s)
	}
	return e.collection(x, s)
}

func (e *Evaluator) evalAll(xs []*ir.Expr, s scope) []value.Value {
	values := make([]value.Value, len(xs))
	for i, x := range xs {
		values[i] = e.eval(x, s)
	}
	return values
}

func known(x *ir.Expr, name string, values []value.Value, index int) value.Value {
	if index >= len(values) || values[index] == nil {
		panic(tooLarge(x.Pos, "%s has no value here", name))
	}
	return values[index]
}

func unwrap(pos ir.Pos, t *ir.Type, option value.Value) value.Value {
	some := option.(value.Option).Some
	if some == nil {
		panic(undefined(pos, "a value is needed, but this is %s", Show(t, option)))
	}
	return some
}

func (e *Evaluator) raise(count value.Int) value.Int {
	if e.Saturate >= 0 && count.Cmp(value.NewInt(e.Saturate)) >= 0 {
		e.Saturated = true
		return count
	}
	return count.Add(value.NewInt(1))
}

func compare(op ir.Op, a, b value.Value) value.Value {
	order := value.Compare(a, b)
	switch {
	case op == ir.OpEq:
		return value.Bool(order == 0)
	case op == ir.OpLt:
		return value.Bool(order < 0)
	case op == ir.OpLe:
		return value.Bool(order <= 0)
	case (op == ir.OpMin) == (order <= 0):
		return a
	}
	return b
}

func calculate(x *ir.Expr, a, b value.Value) value.Value {
	if left, isReal := a.(value.Real); isReal {
		return calculateReal(x, left.Rat, b.(value.Real).Rat)
	}
	left, right := a.(value.Int), b.(value.Int)
	switch x.Op {
	case ir.OpAdd:
		return left.Add(right)
	case ir.OpSub:
		return left.Sub(right)
	case ir.OpMul:
		product := left.Mul(right)
		if _, fits := product.Int64(); !fits {
			refuseHuge(x, product.Big())
		}
		return product
	}
	if right.Sign() == 0 {
		panic(undefined(x.Pos, "division by zero"))
	}
	quotient, remainder := left.DivMod(right)
	if x.Op == ir.OpDiv {
		return quotient
	}
	return remainder
}

func calculateReal(x *ir.Expr, a, b *big.Rat) value.Value {
	answer := new(big.Rat)
	switch x.Op {
	case ir.OpAdd:
		answer.Add(a, b)
	case ir.OpSub:
		answer.Sub(a, b)
	case ir.OpMul:
		answer.Mul(a, b)
	case ir.OpDiv:
		if b.Sign() == 0 {
			panic(undefined(x.Pos, "division by zero"))
		}
		answer.Quo(a, b)
	default:
		panic(fmt.Sprintf("eval: operator %d on reals", x.Op))
	}
	refuseHuge(x, answer.Num())
	refuseHuge(x, answer.Denom())
	return value.Real{Rat: answer}
}

func refuseHuge(x *ir.Expr, n *big.Int) {
	if n.BitLen() > MaxBits {
		panic(tooLarge(x.Pos, "this number has more than %d bits", MaxBits))
	}
}
