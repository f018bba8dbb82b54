package encode

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
)

func (e *Encoder) scalar(x *ir.Expr, s scope) (v, defined term) {
	value, defined := e.expr(x, s)
	return value.(term), defined
}

// holds says that the condition x is defined and true.
func (e *Encoder) holds(x *ir.Expr, s scope) term {
	switch x.Op {
	case ir.OpAnd:
		parts := make([]term, len(x.Args))
		for i, part := range x.Args {
			parts[i] = e.holds(part, s)
		}
		return e.And(parts...)
	case ir.OpForall:
		domain, defined := e.expr(x.Args[0], s)
		return e.And(defined, e.forall(e.elements(domain), func(v sym) term { return e.holds(x.Args[1], s.with(x.Local, v)) }))
	}
	return e.And(e.scalar(x, s))
}

// value is the value of x, for where its definedness is dealt with apart.
func (e *Encoder) value(x *ir.Expr, s scope) sym {
	v, _ := e.expr(x, s)
	return v
}

// expr returns the value of x and the condition under which it is defined.
func (e *Encoder) expr(x *ir.Expr, s scope) (sym, term) {
	e.spend(x.Pos)
	switch x.Op {
	case ir.OpConst:
		return e.constant(x.Type, x.Value), e.True
	case ir.OpParam:
		return e.params[x.Param.Index], e.True
	case ir.OpVar:
		return s.state[x.Var.Index], e.True
	case ir.OpLocal:
		return s.lookup(x.Local), e.True
	case ir.OpAll:
		return e.listedUniverse(x.Type.Elem), e.meaningful(x.Type.Elem)
	case ir.OpAnd, ir.OpOr:
		return e.junction(x, s)
	case ir.OpIf:
		return e.conditional(x, s)
	case ir.OpContains:
		if all := x.Args[0]; all.Op == ir.OpAll {
			v, defined := e.expr(x.Args[1], s)
			return e.within(all.Type.Elem, v, narrowing), e.And(defined, e.meaningful(all.Type.Elem))
		}
	}
	if x.Binds() {
		first, defined := e.expr(x.Args[0], s)
		v, bodyDefined := e.binder(x, first, s)
		return v, e.And(defined, bodyDefined)
	}
	args, defined := make([]sym, len(x.Args)), make([]term, len(x.Args)+1)
	for i, arg := range x.Args {
		args[i], defined[i] = e.expr(arg, s)
	}
	var v sym
	v, defined[len(args)] = e.strict(x, args)
	return v, e.And(defined...)
}

func (e *Encoder) junction(x *ir.Expr, s scope) (sym, term) {
	goesOn, defined := e.True, e.True
	for _, arg := range x.Args {
		v, argDefined := e.scalar(arg, s)
		if x.Op == ir.OpOr {
			v = e.Not(v)
		}
		defined = e.And(defined, e.Implies(goesOn, argDefined))
		if goesOn = e.And(goesOn, v); goesOn == e.False {
			break
		}
	}
	if x.Op == ir.OpOr {
		return e.Not(goesOn), defined
	}
	return goesOn, defined
}

func (e *Encoder) conditional(x *ir.Expr, s scope) (sym, term) {
	p, defined := e.scalar(x.Args[0], s)
	if p == e.True || p == e.False {
		v, branchDefined := e.expr(x.Args[map[term]int{e.True: 1, e.False: 2}[p]], s)
		return v, e.And(defined, branchDefined)
	}
	a, aDefined := e.expr(x.Args[1], s)
	b, bDefined := e.expr(x.Args[2], s)
	return e.choose(x.Type, p, a, b), e.And(defined, e.Ite(p, aDefined, bDefined))
}

// strict applies an operator that evaluates all its arguments.
func (e *Encoder) strict(x *ir.Expr, args []sym) (sym, term) {
	switch x.Op {
	case ir.OpCheck:
		return args[1], args[0].(term)
	case ir.OpNot:
		return e.Not(args[0].(term)), e.True
	case ir.OpEq:
		return e.equal(x.Args[0].Type, args[0], args[1]), e.True
	case ir.OpLt, ir.OpLe, ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpMin, ir.OpMax:
		return e.arithmetic(x, args[0].(term), args[1].(term))
	case ir.OpToReal:
		return args[0], e.True
	case ir.OpFloor:
		return e.Floor(args[0].(term)), e.True
	case ir.OpRaise:
		return e.Plus(args[0].(term), 1), e.True
	case ir.OpRecord:
		return record(args), e.True
	case ir.OpField:
		return args[0].(record)[x.Field], e.True
	case ir.OpSome:
		return option{e.True, args[0]}, e.True
	case ir.OpIsSome:
		return args[0].(option).some, e.True
	case ir.OpUnwrap:
		return args[0].(option).value, args[0].(option).some
	case ir.OpIndex:
		return e.index(x.Args[0].Type, args[0], args[1])
	case ir.OpRemoveAt:
		_, defined := e.index(x.Type, args[0], args[1])
		return e.removeAt(x.Type, args[0].(*list), args[1].(term)), defined
	case ir.OpFill:
		return &table{func(sym) sym { return args[0] }}, e.True
	}
	return e.collection(x, args), e.True
}

func (e *Encoder) arithmetic(x *ir.Expr, a, b term) (v, defined term) {
	switch x.Op {
	case ir.OpLt:
		return e.Lt(a, b), e.True
	case ir.OpLe:
		return e.Le(a, b), e.True
	case ir.OpAdd:
		return e.Add(a, b), e.True
	case ir.OpSub:
		return e.Sub(a, b), e.True
	case ir.OpMul:
		return e.Mul(a, b), e.True
	case ir.OpMin:
		return e.Min(a, b), e.True
	case ir.OpMax:
		return e.Max(a, b), e.True
	}
	defined = e.Not(e.Eq(b, e.Integer(0)))
	switch {
	case x.Op == ir.OpMod:
		return e.Mod(a, b), defined
	case x.Type.Kind == ir.Real:
		return e.Quotient(a, b), defined
	}
	return e.Div(a, b), defined
}

func (e *Encoder) index(t *ir.Type, container, key sym) (sym, term) {
	if l, isList := container.(*list); isList {
		return l.at(key.(term)), e.Between(e.Integer(0), key.(term), e.Plus(l.length, -1))
	}
	return container.(*table).at(key), e.within(t.Key, key, narrowing)
}

func (e *Encoder) collection(x *ir.Expr, args []sym) sym {
	switch x.Op {
	case ir.OpCollect:
		return e.collect(x.Type, args)
	case ir.OpSpan:
		return groupOf(e.span(args[0].(term), args[1].(term)))
	case ir.OpContains:
		return e.contains(x.Args[0].Type, args[0], args[1])
	case ir.OpLength:
		if domain := x.Args[0]; infiniteDomain(domain) {
			panic(unsupported(x.Pos, "the length of an infinite type"))
		} else if domain.Op == ir.OpSpan || domain.Op == ir.OpAll && e.leafIsInteger(domain.Type.Elem) {
			return args[0].(*group).parts[0].whole.size
		}
		return e.length(x.Pos, x.Args[0].Type, args[0])
	case ir.OpUnion, ir.OpConcat:
		return e.join(x.Type, args[0], args[1])
	case ir.OpInsert:
		return e.join(x.Type, args[0], e.collect(x.Type, args[1:]))
	case ir.OpIntersect, ir.OpDifference:
		return e.filter(args[0].(*group), func(v sym) term {
			return e.Eq(e.contains(x.Args[1].Type, args[1], v), e.Truth(x.Op == ir.OpIntersect))
		})
	case ir.OpRemove:
		removed := func() (term, sym) { return e.contains(x.Type, args[0], args[1]), args[1] }
		return madeBy(x.Type, e.remove(x.Pos, x.Type, args[0].(*group), args[1]), removing(args[0], removed))
	}
	panic(fmt.Sprintf("encode: unknown operator %d", x.Op))
}

func (e *Encoder) leafIsInteger(t *ir.Type) bool {
	return t.Kind == ir.Int || t.Kind == ir.Enum || t.Kind == ir.Sort && (e.Scope != nil || e.numbered(t))
}

// join is the union of two sets or bags, or one list after another.
func (e *Encoder) join(t *ir.Type, first, second sym) sym {
	a, isList := first.(*list)
	if !isList {
		e.handle(first.(*group), second.(*group))
		parts := first.(*group).parts
		return madeBy(t, groupOf(slices.Concat(parts, without(second.(*group).parts, parts))...), joining(first, second))
	}
	b, most := second.(*list), -1
	if a.most >= 0 && b.most >= 0 {
		most = a.most + b.most
	}
	joined := newList(e.Add(a.length, b.length), most, func(i term) sym {
		return e.choose(t.Elem, e.Lt(i, a.length), a.at(i), b.at(e.Sub(i, a.length)))
	})
	return madeBy(t, joined, joining(a, b))
}

func (e *Encoder) removeAt(t *ir.Type, l *list, removed term) sym {
	rest := newList(e.Plus(l.length, -1), l.most, func(i term) sym {
		if removed == e.Integer(0) {
			return l.at(e.Plus(i, 1))
		}
		return e.choose(t.Elem, e.Lt(i, removed), l.at(i), l.at(e.Plus(i, 1)))
	})
	return madeBy(t, rest, removing(l, func() (term, sym) { return e.True, l.at(removed) }))
}
