package reader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

func partsOf(t *ir.Type) []*ir.Type {
	var parts []*ir.Type
	for _, part := range []*ir.Type{t.Key, t.Elem} {
		if part != nil {
			parts = append(parts, part)
		}
	}
	for _, f := range t.Fields {
		parts = append(parts, f.Type)
	}
	return parts
}

// hasPart reports whether t or a type inside it passes the test.
func hasPart(t *ir.Type, test func(*ir.Type) bool) bool {
	return test(t) || slices.ContainsFunc(partsOf(t), func(part *ir.Type) bool { return hasPart(part, test) })
}

func isTimer(t *ir.Type) bool { return t.Timer }

func isClockTimer(t *ir.Type) bool { return t.Timer && t.Elem.Kind == ir.Record }

func isNumber(t *ir.Type) bool { return t.Kind == ir.Int || t.Kind == ir.Real }

func isCollection(t *ir.Type) bool { return t.Kind == ir.Set || t.Kind == ir.Bag || t.Kind == ir.List }

func isNarrowed(t *ir.Type) bool {
	return hasPart(t, func(part *ir.Type) bool { return part.Lo != nil || part.Hi != nil || part.Capacity != nil })
}

func isInfinite(t *ir.Type) bool {
	return hasPart(t, func(part *ir.Type) bool {
		return isNumber(part) && (part.Lo == nil || part.Hi == nil) || part.Kind == ir.List && part.Capacity == nil
	})
}

// sameType reports whether a and b plainly have the same values, their timers' accuracy aside.
func sameType(a, b *ir.Type) bool {
	return a == b || ir.SameShape(a, b) && sameBounds(a, b)
}

func sameBounds(a, b *ir.Type) bool {
	return sameExpr(a.Lo, b.Lo) && sameExpr(a.Hi, b.Hi) && sameExpr(a.Capacity, b.Capacity) && slices.EqualFunc(partsOf(a), partsOf(b), sameBounds)
}

// compatible reports whether a value of type a can stand, as it is, for one of type b.
func (l *loader) compatible(a, b *ir.Type) bool {
	var agree func(a, b *ir.Type) bool
	agree = func(a, b *ir.Type) bool {
		return a == b || a.Stamped == b.Stamped && isClockTimer(a) == isClockTimer(b) &&
			(!isClockTimer(a) || l.timers[a].clock == l.timers[b].clock) &&
			(a.Kind != ir.Map || sameType(a.Key, b.Key)) && slices.EqualFunc(partsOf(a), partsOf(b), agree)
	}
	return ir.SameShape(a, b) && agree(a, b)
}

// isTrusted reports whether the value of x is sure to be within x.Type.
func (l *loader) isTrusted(x *ir.Expr) bool {
	switch x.Op {
	case ir.OpVar, ir.OpParam, ir.OpAll:
		return true
	case ir.OpLocal:
		return l.trusted[x.Local]
	case ir.OpField, ir.OpIndex, ir.OpUnwrap:
		return l.isTrusted(x.Args[0])
	}
	return false
}

// plainlyOf reports whether x, which is compatible with t, needs no check to be within it.
func (l *loader) plainlyOf(t *ir.Type, x *ir.Expr) bool {
	switch {
	case !isNarrowed(t), l.isTrusted(x) && sameType(x.Type, t), x.Op == ir.OpConst && t.Kind == ir.Option:
		return true
	case x.Op == ir.OpSome:
		return l.plainlyOf(t.Elem, x.Args[0])
	case x.Op == ir.OpRecord && t.Where == nil:
		return slices.EqualFunc(t.Fields, x.Args, func(f ir.Field, arg *ir.Expr) bool { return l.plainlyOf(f.Type, arg) })
	case t.Kind == ir.Int && x.Op == ir.OpConst:
		return plainlyAtMost(t.Lo, x) && plainlyAtMost(x, t.Hi)
	}
	return t.Kind == ir.Int && t.Hi == nil && l.isTrusted(x) && x.Type.Lo != nil && plainlyAtMost(t.Lo, x.Type.Lo)
}

// plainlyAtMost compares two bounds, of which a missing one allows anything.
func plainlyAtMost(a, b *ir.Expr) bool {
	return a == nil || b == nil || a.Op == ir.OpConst && b.Op == ir.OpConst && value.Compare(a.Value, b.Value) <= 0
}

// narrowed returns x, undefined for the given reason if it is outside t.
func (l *loader) narrowed(t *ir.Type, x *ir.Expr, reason string) *ir.Expr {
	if l.plainlyOf(t, x) {
		return x
	}
	return share(x, func(v *ir.Expr) *ir.Expr { return checked(isOf(t, v), v, x.Pos, reason) })
}

// spell writes a type as a spec would.
func (l *loader) spell(t *ir.Type) string {
	switch {
	case t.Timer:
		return l.timers[t].String()
	case t.Stamped:
		return l.spell(t.Fields[0].Type)
	case t.Name != "":
		return t.Name
	case t.Kind == ir.Int && t.Hi != nil:
		return fmt.Sprintf("span(%s, %s)", spellBound(t.Lo), spellBound(t.Hi))
	case t.Kind == ir.Int && t.Lo != nil:
		return "nat"
	case t.Kind == ir.Record:
		fields := make([]string, len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = f.Name + " = " + l.spell(f.Type)
		}
		return "{ " + strings.Join(fields, ", ") + " }"
	case t.Kind == ir.Map:
		return fmt.Sprintf("map(%s, %s)", l.spell(t.Key), l.spell(t.Elem))
	}
	name := map[ir.Kind]string{ir.Bool: "bool", ir.Int: "int", ir.Real: "real", ir.Option: "option", ir.Set: "set", ir.Bag: "bag", ir.List: "list"}[t.Kind]
	if t.Elem != nil {
		return name + "(" + l.spell(t.Elem) + ")"
	}
	return name
}

func spellBound(bound *ir.Expr) string {
	if n, isConstant := bound.Value.(value.Int); isConstant {
		return n.String()
	} else if bound.Pos.Text == "" {
		return "…"
	}
	return bound.Pos.Text
}
