package reader

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

const idealClock = "ideal"

// The fields of a running timer of a declared clock.
const (
	countField = iota
	elapsedField
)

// timer is what the core's type does not say of a timer.
type timer struct {
	clock string
	drift *ir.Expr // nil for the ideal clock
	limit *ir.Expr // nil if it is unbounded
}

func (t timer) String() string {
	switch {
	case t.limit != nil:
		return "timer(" + t.clock + ", " + spellBound(t.limit) + ")"
	case t.drift != nil:
		return "timer(" + t.clock + ")"
	}
	return "timer"
}

func (s scope) defineClock(sym *symbol) {
	sym.drift = ir.Number(0)
	if drift := sym.Get("drift"); drift != nil {
		sym.drift = s.static(drift, realType(), "a drift")
	}
}

func (s scope) readTimerType(x *syntax.Expr) *ir.Type {
	var limit *ir.Expr
	if len(x.Args) == 2 {
		limit = s.static(x.Args[1], ir.IntType(), "the limit of a timer")
	}
	name := x.Args[0]
	if name.Text == idealClock {
		return s.timerType(nil, limit)
	}
	clock := s.visible(s.clocks, name.Text)
	if clock == nil || name.Kind != syntax.Ident && name.Kind != syntax.String {
		known := append(slices.Collect(maps.Keys(s.clocks)), idealClock)
		s.fail(name.Span, "%s is not a clock; %s", quote(name), suggest(name.Text, known, "declare it with a `clock` block, or write timer(ideal, M)"))
	}
	return s.timerType(s.resolve(clock, name.Span), limit)
}

// timerType returns the type of a timer of clock, which is nil for the ideal one.
func (l *loader) timerType(clock *symbol, limit *ir.Expr) *ir.Type {
	count := spanType(ir.Number(0), limit)
	t, kind := &ir.Type{Kind: ir.Option, Timer: true, Elem: count}, timer{clock: idealClock, limit: limit}
	if clock != nil {
		kind.clock, kind.drift = clock.name().Text, clock.drift
		elapsed := natType()
		if limit != nil && isZero(kind.drift) {
			elapsed.Hi = folded(arithmetic(ir.OpAdd, limit, ir.Number(1)))
		}
		t.Elem = &ir.Type{Kind: ir.Record, Fields: []ir.Field{{Name: "count", Type: count}, {Name: "elapsed", Type: elapsed}}}
		t.Elem.Self = &ir.Local{Name: "timer", Type: t.Elem}
		t.Elem.Where = kind.accurate(field(t.Elem.Self.Read(), countField), field(t.Elem.Self.Read(), elapsedField))
	}
	l.timers[t] = kind
	return t
}

// accurate is abs(count - elapsed) <= max(1, drift * elapsed).
func (t timer) accurate(count, elapsed *ir.Expr) *ir.Expr {
	ahead, behind, slack := arithmetic(ir.OpSub, count, elapsed), arithmetic(ir.OpSub, elapsed, count), ir.Number(1)
	if !isZero(t.drift) {
		ahead, behind = toReal(ahead), toReal(behind)
		slack = arithmetic(ir.OpMax, toReal(slack), arithmetic(ir.OpMul, t.drift, toReal(elapsed)))
	}
	return and(test(ir.OpLe, ahead, slack), test(ir.OpLe, behind, slack))
}

func started(t *ir.Type) *ir.Expr {
	return ir.Apply(ir.OpSome, t, ir.Apply(ir.OpRecord, t.Elem, ir.Number(0), ir.Number(0)))
}

// toClockTimer accepts 0, off, a timer of the same clock, and a choice among those.
func (s scope) toClockTimer(v *ir.Expr, want *ir.Type) *ir.Expr {
	switch {
	case s.compatible(v.Type, want):
		return v
	case isZero(v) && v.Type.Kind == ir.Int:
		return started(want)
	case v.Op == ir.OpConst && v.Type.Timer:
		return none(want)
	case v.Op == ir.OpSome:
		return s.toClockTimer(v.Args[0], want)
	case v.Type.Kind == ir.Option && s.compatible(v.Type.Elem, want):
		return unwrap(v)
	case v.Op != ir.OpIf && v.Op != ir.OpLet:
		return nil
	}
	converted := *v
	converted.Type, converted.Args = want, slices.Clone(v.Args)
	for i := 1; i < len(v.Args); i++ {
		if converted.Args[i] = s.toClockTimer(v.Args[i], want); converted.Args[i] == nil {
			return nil
		}
	}
	return &converted
}

// counts forgets the elapsed time, if v is a timer of a declared clock.
func (s scope) counts(v *ir.Expr) *ir.Expr {
	if !isClockTimer(v.Type) {
		return v
	}
	ideal := s.timerType(nil, nil)
	return share(v, func(v *ir.Expr) *ir.Expr {
		return choice(isSome(v), ir.Apply(ir.OpSome, ideal, present(v)), none(ideal))
	})
}

func (s scope) elapsed(x *syntax.Expr) *ir.Expr {
	v := s.expr(x, nil)
	for v.Type.Kind == ir.Option && !v.Type.Timer {
		v = unwrap(v)
	}
	if !v.Type.Timer {
		s.fail(x.Span, "`elapsed` takes a timer, but %s has type %s", quote(x), s.spell(v.Type))
	}
	if isClockTimer(v.Type) {
		return field(unwrap(v), elapsedField)
	}
	return unwrap(v)
}
