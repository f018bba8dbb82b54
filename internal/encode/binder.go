package encode

import (
	"fmt"

	"github.com/evident/evident/internal/ir"
)

// binder applies an operator that binds a name, given its first argument.
func (e *Encoder) binder(x *ir.Expr, first sym, s scope) (sym, term) {
	body := func(v sym) sym { return e.value(x.Args[len(x.Args)-1], s.with(x.Local, v)) }
	switch x.Op {
	case ir.OpLet:
		return e.expr(x.Args[1], s.with(x.Local, first))
	case ir.OpEach:
		return e.each(x.Type, first, body), e.True
	case ir.OpForall, ir.OpExists:
		return e.quantifier(x, e.elements(first), s)
	case ir.OpFirst:
		return e.first(x, first, s)
	}
	passes := func(v sym) term { return e.value(x.Args[1], s.with(x.Local, v)).(term) }
	defined := e.forall(e.elements(first), func(v sym) term {
		inner := s.with(x.Local, v)
		p, defined := e.expr(x.Args[1], inner)
		if x.Op == ir.OpGather {
			_, itemDefined := e.expr(x.Args[2], inner)
			defined = e.And(defined, e.Implies(p.(term), itemDefined))
		}
		return defined
	})
	switch {
	case x.Op == ir.OpTabulate:
		return e.newTable(x.Type.Key, body), defined
	case x.Op == ir.OpSum:
		if infiniteDomain(x.Args[0]) && e.Scope == nil {
			panic(unsupported(x.Pos, "a count or sum over an infinite type"))
		}
		return e.sum(siteOf(x, s), x.Args[0].Type, first, passes), defined
	case x.Op == ir.OpGather && x.Type.Kind == ir.List:
		return e.gatherList(x.Pos, x.Type, x.Args[0].Type, first, passes, body), defined
	case x.Op == ir.OpGather:
		return e.gatherSet(x, e.filter(e.elements(first), passes), body), defined
	}
	panic(fmt.Sprintf("encode: unknown binder %d", x.Op))
}

func (e *Encoder) quantifier(x *ir.Expr, domain *group, s scope) (sym, term) {
	universal := e.Truth(x.Op == ir.OpForall)
	both := e.forallEach(domain, 2, func(v sym) []term {
		p, defined := e.scalar(x.Args[1], s.with(x.Local, v))
		return []term{e.Eq(p, universal), defined}
	})
	return e.Eq(both[0], universal), both[1]
}

func (e *Encoder) gatherSet(x *ir.Expr, passed *group, body func(sym) sym) *group {
	item := x.Args[2]
	kept := valuesKept(item.Op == ir.OpLocal && item.Local == x.Local && x.Args[0].Type.Kind != ir.List)
	return passed.changed(kept, func(m member) member {
		m.value, m.weight = body(m.value), nil
		return m
	})
}

func (e *Encoder) each(t *ir.Type, container sym, change func(sym) sym) sym {
	switch old := container.(type) {
	case *table:
		return e.newTable(t.Key, func(key sym) sym { return change(old.at(key)) })
	case *list:
		return madeBy(t, newList(old.length, old.most, func(i term) sym { return change(old.at(i)) }), changing(old, change))
	}
	changed := container.(*group).changed(newValues, func(m member) member {
		m.value = change(m.value)
		return m
	})
	return madeBy(t, changed, changing(container, change))
}
