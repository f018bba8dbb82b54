package ir

import (
	"slices"

	"github.com/evident/evident/internal/value"
)

func (v *validator) typ(t *Type) {
	if !v.require(t != nil, "a type is missing") || v.types[t] {
		return
	}
	v.types[t] = true
	v.reading(0, v.where, func() {
		for _, bound := range []*Expr{t.Lo, t.Hi, t.Capacity} {
			v.optional(bound, IntType())
		}
		v.bound[t.Self]++
		v.optional(t.Where, BoolType())
		v.bound[t.Self]--
	})
	switch t.Kind {
	case Sort:
		v.expr(t.Size.Read())
	case Map:
		v.typ(t.Key)
		v.typ(t.Elem)
	case Option, Set, Bag, List:
		v.typ(t.Elem)
	}
	for _, field := range t.Fields {
		v.typ(field.Type)
	}
}

func (v *validator) optional(x *Expr, t *Type) {
	if x != nil {
		v.expect(x, t)
	}
}

func (v *validator) expect(x *Expr, t *Type) bool {
	v.expr(x)
	return v.require(SameShape(x.Type, t), "`%s` has the wrong type", x.Pos.Text)
}

func (v *validator) ranges(local *Local, domain *Expr) {
	v.expr(domain)
	v.require(isCollection(domain.Type) && SameShape(domain.Type.Elem, local.Type), "%s does not fit its domain", local.Name)
}

func isCollection(t *Type) bool { return t.Kind == Set || t.Kind == Bag || t.Kind == List }

// keyOf returns what indexes a list or a map, or nil.
func keyOf(t *Type) *Type {
	if t.Kind == List {
		return IntType()
	}
	return t.Key
}

func (v *validator) expr(x *Expr) {
	v.typ(x.Type)
	args := make([]*Type, len(x.Args))
	for i, arg := range x.Args {
		binds := x.Binds() && i > 0
		if binds {
			v.bound[x.Local]++
		}
		v.expr(arg)
		if args[i] = arg.Type; binds {
			v.bound[x.Local]--
		}
	}
	v.require(v.wellFormed(x, args), "operator %d is ill-formed in `%s`", x.Op, x.Pos.Text)
}

// wellFormed holds the signature of each operator.
func (v *validator) wellFormed(x *Expr, args []*Type) bool {
	t, truth, integer, rational := x.Type, BoolType(), IntType(), &Type{Kind: Real}
	is := func(result *Type, want ...*Type) bool {
		return SameShape(t, result) && slices.EqualFunc(args, want, SameShape)
	}
	all := func(each *Type) []*Type { return slices.Repeat([]*Type{each}, len(args)) }
	first := &Type{}
	if len(args) > 0 {
		first = args[0]
	}
	numeric := first.Kind == Int || first.Kind == Real
	isDomain := isCollection(first) || x.Op == OpEach && first.Kind == Map
	if x.Op >= OpForall && (!isDomain || !SameShape(first.Elem, x.Local.Type)) {
		return false
	}
	switch x.Op {
	case OpConst:
		return is(t) && fits(x.Value, t)
	case OpParam:
		return is(x.Param.Type) && x.Param.Index < v.params && v.system.Params[x.Param.Index] == x.Param
	case OpVar:
		return is(x.Var.Type) && x.Var.Index < v.vars && v.system.Vars[x.Var.Index] == x.Var
	case OpLocal:
		return is(x.Local.Type) && v.bound[x.Local] > 0
	case OpLet:
		return is(t, x.Local.Type, t)
	case OpCheck:
		return is(t, truth, t) && x.Note != ""
	case OpNot:
		return is(truth, truth)
	case OpAnd, OpOr:
		return is(truth, all(truth)...)
	case OpIf:
		return is(t, truth, t, t)
	case OpEq:
		return is(truth, first, first)
	case OpLt, OpLe:
		return numeric && is(truth, first, first)
	case OpAdd, OpSub, OpMul, OpDiv, OpMin, OpMax:
		return numeric && is(first, first, first)
	case OpMod:
		return is(integer, integer, integer)
	case OpToReal:
		return is(rational, integer)
	case OpFloor:
		return is(integer, rational)
	case OpRaise:
		return is(integer, integer)
	case OpRecord:
		return t.Kind == Record && slices.EqualFunc(t.Fields, args, func(f Field, arg *Type) bool { return SameShape(f.Type, arg) })
	case OpField:
		return x.Field < len(first.Fields) && is(first.Fields[x.Field].Type, first)
	case OpSome:
		return t.Kind == Option && is(t, t.Elem)
	case OpIsSome:
		return first.Kind == Option && is(truth, first)
	case OpUnwrap:
		return first.Kind == Option && is(first.Elem, first)
	case OpCollect:
		return isCollection(t) && is(t, all(t.Elem)...)
	case OpSpan:
		return is(&Type{Kind: Set, Elem: integer}, integer, integer)
	case OpAll:
		return t.Kind == Set && is(t)
	case OpContains:
		return isCollection(first) && is(truth, first, first.Elem)
	case OpLength:
		return isCollection(first) && is(integer, first)
	case OpUnion, OpIntersect, OpDifference:
		return t.Kind == Set && is(t, t, t)
	case OpConcat:
		return t.Kind == List && is(t, t, t)
	case OpInsert:
		return isCollection(t) && is(t, t, t.Elem)
	case OpRemove:
		return (t.Kind == Set || t.Kind == Bag) && is(t, t, t.Elem)
	case OpRemoveAt:
		return t.Kind == List && is(t, t, integer)
	case OpIndex:
		return is(first.Elem, first, keyOf(first))
	case OpFill:
		return t.Kind == Map && is(t, t.Elem)
	case OpForall, OpExists:
		return is(truth, first, truth)
	case OpSum:
		return is(integer, first, integer)
	case OpFirst:
		return is(t, first, truth, t)
	case OpGather:
		return (t.Kind == Set || t.Kind == List) && is(t, first, truth, t.Elem)
	case OpTabulate:
		return t.Kind == Map && is(t, &Type{Kind: Set, Elem: t.Key}, t.Elem) && x.Args[0].Op == OpAll
	case OpEach:
		return is(first, first, first.Elem)
	}
	return false
}

func fits(constant value.Value, t *Type) bool {
	switch constant.(type) {
	case value.Bool:
		return t.Kind == Bool
	case value.Int:
		return t.Kind == Int || t.Kind == Sort || t.Kind == Enum
	case value.Real:
		return t.Kind == Real
	case value.Option:
		return t.Kind == Option
	}
	return constant != nil && t.Kind > Enum
}
