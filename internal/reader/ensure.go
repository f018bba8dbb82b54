package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// afterState holds the local that stands for each `new.x` met so far.
type afterState struct {
	locals map[string]*ir.Local
	writes []ir.Write
}

func (s scope) isNew(x *syntax.Expr) bool {
	return s.after != nil && x.Kind == syntax.Field && x.Args[0].Is(syntax.Ident, "new")
}

// readsNew reports whether x is `new.x` or a part of it.
func (s scope) readsNew(x *syntax.Expr) bool {
	return s.isNew(x) || (x.Kind == syntax.Field || x.Kind == syntax.Index) && s.readsNew(x.Args[0])
}

func (s scope) newValue(x *syntax.Expr) *ir.Expr {
	local := s.after.locals[s.variableNamed(x.Name()).Name]
	if local == nil {
		panic(abandoned{})
	}
	return local.Read()
}

// ensure lowers an event that is written as a predicate. A new value that an
// equation gives is computed, and any other is chosen.
func (b *eventBuilder) ensure(x *syntax.Expr) {
	b.after = &b.ensured
	defer func() { b.after = nil }()
	for _, conjunct := range flatten(x, nil) {
		try(func() {
			if b.solve(conjunct) {
				return
			}
			for _, name := range b.unbound(conjunct) {
				if b.ensured.locals[name.Text] == nil {
					b.guess(name)
				}
			}
			b.emit(&ir.Require{Cond: b.condition(conjunct)})
		})
	}
}

// flatten lists the conjuncts of lists and `&&`.
func flatten(x *syntax.Expr, before []*syntax.Expr) []*syntax.Expr {
	if x.Kind != syntax.Tuple && !x.Is(syntax.Binary, "&&") {
		return append(before, x)
	}
	for _, part := range x.Args {
		before = flatten(part, before)
	}
	return before
}

// unbound lists each `new.x` in x that has no value yet.
func (b *eventBuilder) unbound(x *syntax.Expr) (names []*syntax.Expr) {
	x.Walk(func(part *syntax.Expr) {
		if b.isNew(part) && b.ensured.locals[part.Text] == nil {
			names = append(names, part)
		}
	})
	return names
}

// solve binds the name in `new.x == e`, if the conjunct is such an equation.
func (b *eventBuilder) solve(conjunct *syntax.Expr) bool {
	names := b.unbound(conjunct)
	if len(names) != 1 || !conjunct.Is(syntax.Binary, "==") || !slices.Contains(conjunct.Args, names[0]) {
		return false
	}
	name, x := names[0], conjunct.Args[1-slices.Index(conjunct.Args, names[0])]
	variable, local := b.settle(name)
	t := variable.Type
	v := b.expr(x, t)
	if v.Type.Kind == ir.Option && t.Kind != ir.Option { // equal to none is false, not undefined
		v = located(b.bind("option", v).Read(), x.Span)
		b.emit(&ir.Require{Cond: isSome(v)})
	}
	v = b.coerce(v, t, x)
	b.emit(&ir.Let{Local: local, Value: v})
	if !b.plainlyOf(t, v) {
		b.emit(&ir.Require{Cond: located(isOf(t, local.Read()), conjunct.Span)})
	}
	return true
}

func (b *eventBuilder) guess(name *syntax.Expr) {
	variable, local := b.settle(name)
	domain := ir.All(variable.Type)
	if t := variable.Type; isClockTimer(t) {
		domain = ir.Apply(ir.OpCollect, domain.Type, none(t), started(t), variable.Read())
	}
	b.emit(&ir.Choose{Local: local, Domain: located(domain, name.Span)})
}

// settle makes the local for `new.x`, and the write that stores it.
func (b *eventBuilder) settle(name *syntax.Expr) (*ir.Var, *ir.Local) {
	variable := b.target(&syntax.Expr{Kind: syntax.Ident, Text: name.Text, Span: name.Name().Span})
	local := &ir.Local{Name: "new." + variable.Name, Type: variable.Type}
	b.ensured.locals[variable.Name], b.trusted[local] = local, true
	b.ensured.writes = append(b.ensured.writes, ir.Write{Var: variable, Value: local.Read(), Pos: name.Span.Pos()})
	return variable, local
}
