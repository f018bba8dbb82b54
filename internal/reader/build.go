package reader

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/internal/value"
)

// located returns a copy of x that stands at a place in the source.
func located(x *ir.Expr, at syntax.Span) *ir.Expr {
	placed := *x
	placed.Pos = at.Pos()
	return &placed
}

// derived builds an operator that stands where its first argument does.
func derived(op ir.Op, t *ir.Type, args ...*ir.Expr) *ir.Expr {
	x := ir.Apply(op, t, args...)
	x.Pos = args[0].Pos
	return x
}

func test(op ir.Op, args ...*ir.Expr) *ir.Expr { return ir.Apply(op, ir.BoolType(), args...) }

func not(p *ir.Expr) *ir.Expr { return test(ir.OpNot, p) }

func or(parts ...*ir.Expr) *ir.Expr { return test(ir.OpOr, parts...) }

func and(parts ...*ir.Expr) *ir.Expr {
	switch len(parts) {
	case 0:
		return ir.Truth(true)
	case 1:
		return parts[0]
	}
	return test(ir.OpAnd, parts...)
}

func choice(p, a, b *ir.Expr) *ir.Expr { return ir.Apply(ir.OpIf, a.Type, p, a, b) }

// arithmetic applies op to two Ints or two Reals.
func arithmetic(op ir.Op, a, b *ir.Expr) *ir.Expr {
	return ir.Apply(op, &ir.Type{Kind: a.Type.Kind}, a, b)
}

func negate(n *ir.Expr) *ir.Expr {
	zero := ir.Number(0)
	if n.Type.Kind == ir.Real {
		zero = toReal(zero)
	}
	if n.Op == ir.OpConst {
		return folded(arithmetic(ir.OpSub, zero, n))
	}
	return arithmetic(ir.OpSub, zero, n)
}

func toReal(n *ir.Expr) *ir.Expr {
	if n.Op == ir.OpConst {
		return ir.Const(realType(), n.Value.(value.Int).Real())
	}
	return derived(ir.OpToReal, realType(), n)
}

func enumValue(t *ir.Type, position int) *ir.Expr { return ir.Const(t, value.Nth(position)) }

func none(t *ir.Type) *ir.Expr { return ir.Const(t, value.Option{}) }

func isSome(option *ir.Expr) *ir.Expr { return test(ir.OpIsSome, option) }

func unwrap(option *ir.Expr) *ir.Expr { return derived(ir.OpUnwrap, option.Type.Elem, option) }

func field(record *ir.Expr, position int) *ir.Expr {
	x := derived(ir.OpField, record.Type.Fields[position].Type, record)
	x.Field = position
	return x
}

func length(collection *ir.Expr) *ir.Expr { return ir.Apply(ir.OpLength, ir.IntType(), collection) }

func span(lo, hi *ir.Expr) *ir.Expr { return ir.Apply(ir.OpSpan, setType(ir.IntType()), lo, hi) }

func positions(list *ir.Expr) *ir.Expr {
	return span(ir.Number(0), arithmetic(ir.OpSub, length(list), ir.Number(1)))
}

func element(container, key *ir.Expr) *ir.Expr {
	return derived(ir.OpIndex, container.Type.Elem, container, key)
}

func binder(op ir.Op, t *ir.Type, local *ir.Local, args ...*ir.Expr) *ir.Expr {
	x := derived(op, t, args...)
	x.Local = local
	return x
}

func let(local *ir.Local, v, body *ir.Expr) *ir.Expr {
	x := binder(ir.OpLet, body.Type, local, v, body)
	x.Pos = body.Pos
	return x
}

func checked(p, v *ir.Expr, pos ir.Pos, note string) *ir.Expr {
	return &ir.Expr{Op: ir.OpCheck, Type: v.Type, Args: []*ir.Expr{p, v}, Pos: pos, Note: note}
}

func isOf(t *ir.Type, v *ir.Expr) *ir.Expr {
	all := ir.All(t)
	all.Pos = v.Pos
	return derived(ir.OpContains, ir.BoolType(), all, v)
}

// share gives use a v that it may repeat. Use must evaluate it before anything else that may be undefined.
func share(v *ir.Expr, use func(*ir.Expr) *ir.Expr) *ir.Expr {
	if isSmall(v) {
		return use(v)
	}
	return named(v, use)
}

// strictly gives use a v that it may repeat or skip, and that is evaluated in any case.
func strictly(v *ir.Expr, use func(*ir.Expr) *ir.Expr) *ir.Expr {
	if isSmall(v) && isTotal(v) {
		return use(v)
	}
	return named(v, use)
}

func named(v *ir.Expr, use func(*ir.Expr) *ir.Expr) *ir.Expr {
	local := &ir.Local{Name: "it", Type: v.Type}
	read := local.Read()
	read.Pos = v.Pos
	return let(local, v, use(read))
}

func isSmall(x *ir.Expr) bool {
	const most = 8
	size := 0
	return !x.Any(func(part *ir.Expr) bool { size++; return size > most || part.Binds() })
}

// isTotal reports whether x is plainly never undefined.
func isTotal(x *ir.Expr) bool {
	partial := []ir.Op{ir.OpCheck, ir.OpDiv, ir.OpMod, ir.OpUnwrap, ir.OpRemoveAt, ir.OpIndex, ir.OpFirst}
	return !x.Any(func(part *ir.Expr) bool { return slices.Contains(partial, part.Op) })
}

func isTrue(x *ir.Expr) bool { return x.Op == ir.OpConst && x.Value == value.Bool(true) }

func isFalse(x *ir.Expr) bool { return x.Op == ir.OpConst && x.Value == value.Bool(false) }

func isZero(x *ir.Expr) bool {
	if r, isReal := x.Value.(value.Real); isReal {
		return r.Sign() == 0
	}
	return x.Op == ir.OpConst && x.Type.Kind == ir.Int && x.Value.(value.Int).Sign() == 0
}

// folded returns a scalar that reads nothing as a constant, and any other x as it is.
func folded(x *ir.Expr) *ir.Expr {
	const work = 1000
	if x.Op == ir.OpConst || x.Type.Kind > ir.Enum {
		return x
	}
	evaluator := eval.New(&ir.System{}, nil)
	evaluator.Work = work
	v, err := evaluator.Value(x, nil)
	if err != nil || evaluator.Approximated {
		return x
	}
	constant := ir.Const(x.Type, v)
	constant.Pos = x.Pos
	return constant
}

// variableIn returns a variable that x reads, or nil.
func variableIn(x *ir.Expr) (found *ir.Var) {
	x.Any(func(part *ir.Expr) bool { found = part.Var; return found != nil })
	return found
}

// freeLocalIn returns a local that x reads and does not bind, or nil.
func freeLocalIn(x *ir.Expr) (found *ir.Local) {
	bound := map[*ir.Local]bool{}
	x.Any(func(part *ir.Expr) bool {
		if part.Binds() {
			bound[part.Local] = true
		} else if part.Op == ir.OpLocal && !bound[part.Local] {
			found = part.Local
		}
		return found != nil
	})
	return found
}

// sameExpr reports whether a and b are written alike, up to the names that they bind.
func sameExpr(a, b *ir.Expr) bool {
	twins := map[*ir.Local]*ir.Local{}
	var same func(a, b *ir.Expr) bool
	same = func(a, b *ir.Expr) bool {
		switch {
		case a == nil || b == nil:
			return a == b
		case a.Op != b.Op || a.Param != b.Param || a.Var != b.Var || a.Field != b.Field || !ir.SameShape(a.Type, b.Type):
			return false
		case a.Op == ir.OpConst:
			return value.Equal(a.Value, b.Value)
		case a.Op == ir.OpLocal:
			return a.Local == b.Local || twins[a.Local] == b.Local
		case a.Op == ir.OpAll, a.Op == ir.OpFill:
			if !sameType(a.Type, b.Type) {
				return false
			}
		case a.Binds():
			twins[a.Local] = b.Local
		}
		return slices.EqualFunc(a.Args, b.Args, same)
	}
	return same(a, b)
}
