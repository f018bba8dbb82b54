package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

func (s scope) collectionCall(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	switch x.Text {
	case "contains":
		return s.contains(x.Args[0], x.Args[1])
	case "length":
		return s.length(x.Args[0])
	case "head":
		return unstamped(located(element(s.list(x.Args[0], listType(asType(hint))), ir.Number(0)), x.Span))
	case "tail":
		list := s.list(x.Args[0], hint)
		return ir.Apply(ir.OpRemoveAt, listType(list.Type.Elem), list, ir.Number(0))
	case "subset":
		return s.subset(x)
	case "concat":
		lists := s.collections(ir.List, x, hint)
		return reduce(ir.OpConcat, listType(lists[0].Type.Elem), lists)
	}
	sets := s.collections(ir.Set, x, hint)
	op := []ir.Op{ir.OpUnion, ir.OpIntersect, ir.OpDifference}[slices.Index([]string{"union", "intersection", "difference"}, x.Text)]
	return reduce(op, setType(sets[0].Type.Elem), sets)
}

func (s scope) list(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	v := s.domain(x, kindHint(ir.List, hint))
	if v.Type.Kind != ir.List {
		s.failUnordered(v.Type, x)
	}
	return v
}

// kindHint asks for a kind of collection, with the elements that hint has.
func kindHint(kind ir.Kind, hint *ir.Type) *ir.Type {
	t := &ir.Type{Kind: kind}
	if asked := collectionHint(hint); asked != nil {
		t.Elem = asked.Elem
	}
	return t
}

// collections lowers the arguments of a call to sets, or lists, of one type.
func (s scope) collections(kind ir.Kind, x *syntax.Expr, hint *ir.Type) []*ir.Expr {
	t, values := kindHint(kind, hint), make([]*ir.Expr, len(x.Args))
	plain := false
	for _, wanted := range []need{needsNothing, takesHint, needsHint} {
		for i, arg := range x.Args {
			if values[i] != nil || s.needOf(arg) != wanted {
				continue
			}
			v := present(s.expr(arg, t))
			if !isCollection(v.Type) {
				s.fail(arg.Span, "`%s` takes collections, but %s has type %s; for one element write [%s]", x.Text, quote(arg), s.spell(v.Type), arg.Span.Text())
			} else if kind == ir.List && v.Type.Kind != ir.List && v.Op != ir.OpSpan {
				s.failUnordered(v.Type, arg)
			}
			if own := (&ir.Type{Kind: kind, Elem: messageType(v.Type.Elem)}); !s.compatible(v.Type, own) {
				v = located(s.gathered(v, own), arg.Span)
			}
			values[i] = v
			if !plain {
				t, plain = &ir.Type{Kind: kind, Elem: values[i].Type.Elem}, true
			}
		}
	}
	return s.unify(values, x.Args)
}

func (s scope) subset(x *syntax.Expr) *ir.Expr {
	var sets []*ir.Expr
	if s.namesType(x.Args[1]) {
		all := s.domain(x.Args[1], nil)
		sets = []*ir.Expr{s.check(x.Args[0], all.Type), all}
	} else {
		sets = s.collections(ir.Set, x, nil)
	}
	within := func(whole *ir.Expr) *ir.Expr {
		item := s.localIn(sets[0], "item")
		return binder(ir.OpForall, ir.BoolType(), item, sets[0], test(ir.OpContains, whole, item.Read()))
	}
	if whole := sets[1]; whole.Op == ir.OpSpan {
		return strictly(whole.Args[0], func(lo *ir.Expr) *ir.Expr {
			return strictly(whole.Args[1], func(hi *ir.Expr) *ir.Expr { return within(span(lo, hi)) })
		})
	}
	return strictly(sets[1], within)
}

func (s scope) length(x *syntax.Expr) *ir.Expr {
	v := s.domain(x, nil)
	if v.Op == ir.OpAll && isInfinite(v.Type.Elem) {
		s.fail(x.Span, "%s is infinite, and has no length", quote(x))
	}
	// Counting spares the engines a list in which only the number of copies matters.
	if v.Op == ir.OpGather && v.Type.Kind == ir.List && isTotal(v.Args[2]) {
		return binder(ir.OpSum, ir.IntType(), v.Local, v.Args[0], choice(v.Args[1], ir.Number(1), ir.Number(0)))
	}
	return length(v)
}

func (s scope) contains(whole, part *syntax.Expr) *ir.Expr {
	var collection, v *ir.Expr
	if !s.namesType(whole) && s.needOf(whole) > s.needOf(part) {
		v = s.expr(part, nil)
		hint := setType(v.Type)
		if isClockTimer(v.Type) {
			hint.Elem = s.timerType(nil, nil)
		}
		collection = s.domain(whole, hint)
	} else {
		collection = s.domain(whole, nil)
		v = s.expr(part, messageType(collection.Type.Elem))
	}
	return s.member(collection, s.coerce(v, messageType(collection.Type.Elem), part))
}

func (s scope) member(collection, v *ir.Expr) *ir.Expr {
	if !collection.Type.Elem.Stamped {
		return test(ir.OpContains, collection, v)
	}
	return strictly(v, func(v *ir.Expr) *ir.Expr {
		item := s.localIn(collection, "message")
		return binder(ir.OpExists, ir.BoolType(), item, collection, test(ir.OpEq, unstamped(item.Read()), v))
	})
}
