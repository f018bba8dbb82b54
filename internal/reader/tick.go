package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// ticker builds what one tick of a clock requires of a value, and does to it.
type ticker struct {
	*loader
	clock string
	at    syntax.Span // of the event
}

// moves reports whether a tick changes this very part of a value.
func (k ticker) moves(t *ir.Type) bool {
	if k.clock == idealClock {
		return t.Timer || t.Stamped
	}
	return t.Timer && k.timers[t].clock == k.clock
}

// guards reports whether this very part of a value can stop a tick.
func (k ticker) guards(t *ir.Type) bool { return k.moves(t) && (t.Stamped || isClockTimer(t)) }

func plusOne(n *ir.Expr) *ir.Expr { return arithmetic(ir.OpAdd, n, ir.Number(1)) }

// raised returns a count of the timer after one more tick.
func (t timer) raised(n *ir.Expr) *ir.Expr {
	if t.limit == nil {
		return ir.Apply(ir.OpRaise, ir.IntType(), n)
	}
	return plusOne(n)
}

// advanced returns the contents of a running timer after the tick, and when it goes off instead, if ever.
func (k ticker) advanced(v *ir.Expr) (contents, expires *ir.Expr) {
	kind, count := k.timers[v.Type], present(v)
	if kind.limit != nil && kind.clock == k.clock {
		expires = test(ir.OpLe, kind.limit, count)
	}
	if !isClockTimer(v.Type) {
		return kind.raised(count), expires
	}
	elapsed := field(unwrap(v), elapsedField)
	if k.clock == idealClock {
		return ir.Apply(ir.OpRecord, v.Type.Elem, count, kind.raised(elapsed)), expires
	}
	return ir.Apply(ir.OpRecord, v.Type.Elem, kind.raised(count), elapsed), expires
}

// after returns v once the tick has happened.
func (k ticker) after(v *ir.Expr) *ir.Expr {
	t := v.Type
	k.spend(k.at, 1)
	switch {
	case !hasPart(t, k.moves):
		return v
	case t.Timer:
		contents, expires := k.advanced(v)
		running := isSome(v)
		if expires != nil {
			running = and(running, not(expires))
		}
		return choice(running, ir.Apply(ir.OpSome, t, contents), none(t))
	case t.Kind == ir.Option:
		return choice(isSome(v), ir.Apply(ir.OpSome, t, k.after(unwrap(v))), none(t))
	case t.Kind == ir.Record:
		fields := make([]*ir.Expr, len(t.Fields))
		for i := range fields {
			fields[i] = k.after(field(v, i))
		}
		if k.moves(t) {
			fields[ageField] = plusOne(fields[ageField])
		}
		return ir.Apply(ir.OpRecord, t, fields...)
	}
	item := &ir.Local{Name: "item", Type: t.Elem}
	return binder(ir.OpEach, t, item, v, k.after(item.Read()))
}

// allows says that no message in v outlives its lifetime, and that its timers stay accurate.
func (k ticker) allows(v *ir.Expr) *ir.Expr {
	t := v.Type
	switch {
	case t.Timer:
		contents, expires := k.advanced(v)
		parts := []*ir.Expr{not(isSome(v))}
		if expires != nil {
			parts = append(parts, expires)
		}
		return or(append(parts, k.timers[t].accurate(contents.Args[countField], contents.Args[elapsedField]))...)
	case t.Kind == ir.Option:
		return or(not(isSome(v)), k.allows(unwrap(v)))
	case t.Kind == ir.Record:
		var parts []*ir.Expr
		if k.guards(t) {
			parts = append(parts, test(ir.OpLt, field(v, ageField), t.Fields[ageField].Type.Hi))
		}
		for i, f := range t.Fields {
			if hasPart(f.Type, k.guards) {
				parts = append(parts, k.allows(field(v, i)))
			}
		}
		return and(parts...)
	case t.Kind == ir.Map:
		key, keys := &ir.Local{Name: "key", Type: t.Key}, ir.All(t.Key)
		keys.Pos = v.Pos
		return binder(ir.OpForall, ir.BoolType(), key, keys, k.allows(element(v, key.Read())))
	}
	item := &ir.Local{Name: "item", Type: t.Elem}
	read := item.Read()
	read.Pos = v.Pos
	return binder(ir.OpForall, ir.BoolType(), item, v, k.allows(read))
}

// needsIdealTick reports whether something follows the ideal clock, or a clock is declared.
func (e *elaborator) needsIdealTick() bool {
	return len(e.clocks) > 0 || slices.ContainsFunc(e.system.Vars, func(v *ir.Var) bool { return hasPart(v.Type, ticker{loader: e.loader, clock: idealClock}.moves) })
}

// gainsAgeing reports whether this level changes what a tick of clock does or requires.
func (e *elaborator) gainsAgeing(clock string) bool {
	return slices.ContainsFunc(e.symbols, func(sym *symbol) bool {
		return sym.level == e.top && (sym.axiom != nil || sym.variable != nil && hasPart(sym.typ, ticker{loader: e.loader, clock: clock}.moves))
	})
}

// beginTick adds the guards of a tick, and the ageing of each variable.
func (b *eventBuilder) beginTick(clock string) {
	k := ticker{b.loader, clock, b.recipe.at}
	for _, variable := range b.system.Vars {
		v := variable.Read()
		v.Pos = variable.Pos
		if hasPart(v.Type, k.guards) {
			b.emit(&ir.Require{Cond: k.allows(v)})
		}
		if hasPart(v.Type, k.moves) {
			b.aged = append(b.aged, ir.Write{Var: variable, Value: k.after(v), Pos: variable.Pos, Implied: true})
		}
	}
	b.ticker = &k
}

// endTick requires every clock's axiom of the state that the tick leaves.
func (b *eventBuilder) endTick() {
	for _, sym := range b.symbols {
		if sym.axiom != nil {
			b.emit(&ir.Require{Cond: sym.axiom})
		}
	}
}
