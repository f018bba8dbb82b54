package reader

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// domain lowers what a name ranges over: a type, a span, a set, a list or a channel.
func (s scope) domain(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	v := s.domainOrMap(x, hint)
	if v.Type.Kind == ir.Map {
		s.fail(x.Span, "%s is a map; range over its key type, %s, or write `for k, v in …`", quote(x), s.spell(v.Type.Key))
	}
	return v
}

func (s scope) domainOrMap(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	if s.namesType(x) {
		return located(ir.All(s.stateType(x)), x.Span)
	}
	v := present(s.expr(x, hint))
	if !isCollection(v.Type) && v.Type.Kind != ir.Map {
		remedy := "use a type, a span, a set, a list or a channel"
		if v.Type.Kind == ir.Int {
			remedy = "for the numbers below it, write span(0, " + x.Span.Text() + " - 1)"
		}
		s.fail(x.Span, "%s has type %s, which has no elements; %s", quote(x), s.spell(v.Type), remedy)
	}
	return v
}

// localIn returns a new local that ranges over domain.
func (s scope) localIn(domain *ir.Expr, name string) *ir.Local {
	local := &ir.Local{Name: name, Type: domain.Type.Elem}
	s.trusted[local] = s.isTrusted(domain)
	if domain.Op == ir.OpSpan && isStatic(domain) {
		local.Type, s.trusted[local] = spanType(folded(domain.Args[0]), folded(domain.Args[1])), true
	}
	return local
}

func isStatic(x *ir.Expr) bool { return variableIn(x) == nil && freeLocalIn(x) == nil }

// localFor returns a new local to hold v, and what to bind it to. A message keeps its age.
func (s scope) localFor(v *ir.Expr, name string) (*ir.Local, *ir.Expr) {
	if stamp := stampOf(v); stamp != nil {
		v = stamp
	}
	local := &ir.Local{Name: name, Type: v.Type}
	s.trusted[local] = s.isTrusted(v)
	return local, v
}

func (s scope) withLocal(name syntax.Name, local *ir.Local) scope {
	return s.with(name, unstamped(local.Read()))
}

// loop is the head of a `for`.
type loop struct {
	scope  // with the names bound
	local  *ir.Local
	domain *ir.Expr
	filter *ir.Expr // may be nil
	// inside binds the element, where local is a position or a key; outside binds what is indexed.
	inside, outside func(*ir.Expr) *ir.Expr
	ordered         bool
}

func unchanged(x *ir.Expr) *ir.Expr { return x }

func (s scope) loop(head *syntax.Loop) loop {
	l := loop{inside: unchanged, outside: unchanged}
	if head.Index.Text == "" {
		l.domain = s.domain(head.Domain, nil)
		l.local, l.ordered = s.localIn(l.domain, head.Element.Text), l.domain.Type.Kind != ir.Set
		l.scope = s.withLocal(head.Element, l.local)
	} else {
		s.indexedLoop(&l, head)
	}
	if head.Filter != nil {
		l.filter = l.condition(head.Filter)
	}
	return l
}

func (s scope) indexedLoop(l *loop, head *syntax.Loop) {
	if head.Index.Text == head.Element.Text {
		s.fail(head.Element.Span, "`%s` is given twice; rename one", head.Element.Text)
	}
	container := s.domainOrMap(head.Domain, listType(nil))
	s.keyType(container.Type, head.Domain)
	if !isSmall(container) || !isTotal(container) {
		local, v := s.localFor(container, "items")
		container, l.outside = located(local.Read(), head.Domain.Span), func(x *ir.Expr) *ir.Expr { return let(local, v, x) }
	}
	if l.ordered = container.Type.Kind == ir.List; l.ordered {
		l.domain = located(positions(container), head.Domain.Span)
	} else {
		l.domain = located(ir.All(container.Type.Key), head.Domain.Span)
	}
	l.local = s.localIn(l.domain, head.Index.Text)
	item, v := s.localFor(element(container, l.local.Read()), head.Element.Text)
	l.scope = s.withLocal(head.Index, l.local).withLocal(head.Element, item)
	l.inside = func(x *ir.Expr) *ir.Expr {
		if !x.Mentions(item) {
			return x
		}
		return let(item, v, x)
	}
}

// build applies an operator to the domain and the bodies.
func (l loop) build(op ir.Op, t *ir.Type, bodies ...*ir.Expr) *ir.Expr {
	args := []*ir.Expr{l.domain}
	for _, body := range bodies {
		args = append(args, l.inside(body))
	}
	return l.outside(binder(op, t, l.local, args...))
}

func (l loop) passes() *ir.Expr {
	if l.filter == nil {
		return ir.Truth(true)
	}
	return l.filter
}

// over reads the argument of a quantifier: a `for`, or any collection as if it were `[for x in it : x]`.
func (s scope) over(x *syntax.Expr, want, hint *ir.Type) (loop, *ir.Expr) {
	if x.Kind == syntax.For && x.Loop.Key == nil {
		l := s.loop(x.Loop)
		if want == nil {
			return l, l.expr(x.Loop.Value, hint)
		}
		return l, l.check(x.Loop.Value, want)
	}
	l := loop{scope: s, domain: s.domain(x, listType(want)), inside: unchanged, outside: unchanged}
	l.local = s.localIn(l.domain, "item")
	item := located(unstamped(l.local.Read()), x.Span)
	if want == nil {
		return l, item
	}
	converted := s.convert(item, want)
	if converted == nil {
		s.fail(x.Span, "%s holds %s, but %s is needed; write [for x in %s : …]", quote(x), s.spell(item.Type), s.spell(want), x.Span.Text())
	}
	return l, converted
}

func (s scope) quantifier(x *syntax.Expr) *ir.Expr {
	l, p := s.over(x.Args[0], ir.BoolType(), nil)
	switch {
	case l.filter == nil:
	case x.Text == "forall":
		p = located(or(not(l.filter), p), x.Args[0].Loop.Value.Span)
	default:
		p = and(l.filter, p)
	}
	switch x.Text {
	case "forall":
		return l.build(ir.OpForall, ir.BoolType(), p)
	case "exists":
		return l.build(ir.OpExists, ir.BoolType(), p)
	}
	return l.build(ir.OpSum, ir.IntType(), choice(p, ir.Number(1), ir.Number(0)))
}

func (s scope) sum(x *syntax.Expr) *ir.Expr {
	l, n := s.over(x.Args[0], ir.IntType(), nil)
	if l.filter != nil {
		n = choice(l.filter, n, ir.Number(0))
	}
	return l.build(ir.OpSum, ir.IntType(), n)
}

func (s scope) first(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	l, v := s.over(x.Args[0], nil, hint)
	if stamp := stampOf(v); stamp != nil {
		v = stamp
	}
	outside := l.outside
	l.outside = func(found *ir.Expr) *ir.Expr { return outside(located(found, x.Span)) }
	return unstamped(l.build(ir.OpFirst, v.Type, l.passes(), v))
}

func (s scope) comprehension(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	if x.Loop.Key != nil {
		return s.tabulation(x, mapHint(hint))
	}
	l, t := s.loop(x.Loop), collectionHint(hint)
	switch {
	case t == nil && l.ordered:
		t = listType(nil)
	case t == nil:
		t = setType(nil)
	case t.Kind == ir.Bag:
		s.fail(x.Span, "a channel that reorders cannot be built with `for`; compare its contents with count or contains")
	}
	v := l.fitted([]*ir.Expr{l.expr(x.Loop.Value, t.Elem)}, []*syntax.Expr{x.Loop.Value}, t.Elem)[0]
	return l.build(ir.OpGather, s.measured(&ir.Type{Kind: t.Kind, Elem: v.Type}, x.Span), l.passes(), v)
}

// tabulation lowers `{ for k in K : k => v }`.
func (s scope) tabulation(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	head := x.Loop
	l := s.loop(head)
	if !head.Key.Is(syntax.Ident, l.local.Name) {
		s.fail(head.Key.Span, "a map gives each key its value, so this must be `%s`", l.local.Name)
	} else if head.Filter != nil {
		s.fail(head.Filter.Span, "a map has a value at every key, so it takes no `if`; write `%s => p ? a : b`", l.local.Name)
	}
	t, written := &ir.Type{Kind: ir.Map, Key: l.local.Type}, l.domain
	isType := written.Op == ir.OpAll || written.Op == ir.OpSpan && isStatic(written)
	if hint != nil && ir.SameShape(hint.Key, t.Key) {
		t.Key, t.Elem = hint.Key, hint.Elem
	} else if !isType || hasPart(t.Key, isTimer) {
		s.fail(head.Domain.Span, "a map ranges over its whole key type; write a type here, such as a sort or span(0, N - 1)")
	}
	v := l.fitted([]*ir.Expr{l.expr(head.Value, t.Elem)}, []*syntax.Expr{head.Value}, t.Elem)[0]
	t.Elem, l.domain = v.Type, located(ir.All(t.Key), head.Domain.Span)
	table := l.build(ir.OpTabulate, s.measured(t, x.Span), v)
	if isType && sameType(l.local.Type, t.Key) {
		return table
	}
	if isInfinite(t.Key) || written.Type.Kind != ir.Set || head.Index.Text != "" || written.Op == ir.OpAll && isInfinite(written.Type.Elem) {
		s.fail(head.Domain.Span, "a map ranges over its whole key type; write %s here", s.spell(t.Key))
	}
	same := test(ir.OpEq, written, l.domain)
	if isFalse(folded(same)) {
		s.fail(head.Domain.Span, "a map ranges over its whole key type; write %s here", s.spell(t.Key))
	}
	return checked(same, table, written.Pos, "this map must range over all of "+s.spell(t.Key))
}
