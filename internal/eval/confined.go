package eval

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Guard returns, as one condition, the statements that come before body does anything.
func Guard(body []ir.Stmt) *ir.Expr {
	if len(body) == 0 {
		return ir.Truth(true)
	}
	var guard *ir.Expr
	switch stmt := body[0].(type) {
	case *ir.Require:
		guard = ir.Apply(ir.OpAnd, ir.BoolType(), stmt.Cond, Guard(body[1:]))
	case *ir.Let:
		guard = ir.Apply(ir.OpLet, ir.BoolType(), stmt.Value, Guard(body[1:]))
		guard.Local = stmt.Local
	case *ir.Choose:
		guard = ir.Apply(ir.OpExists, ir.BoolType(), stmt.Domain, Guard(body[1:]))
		guard.Local = stmt.Local
	default:
		guard = ir.Truth(true)
	}
	return guard
}

// confinement decides whether a cover misses no value that passes a guard: the
// guard must bound the name on both sides, by numbers that a survey can
// compute, before it does anything with the name that could be undefined.
type confinement struct {
	isName   func(*ir.Expr) bool
	unsteady func(*ir.Expr) bool // what a survey cannot know; includes the name
}

type sides struct{ below, above, risky bool }

func (s sides) both() bool { return s.below && s.above }

func (c confinement) confines(t *ir.Type, guard *ir.Expr) bool {
	return t.Kind == ir.Int && c.after(sides{below: t.Lo != nil, above: t.Hi != nil}, guard).both()
}

// after returns what is known of the name once cond has been found true.
func (c confinement) after(known sides, cond *ir.Expr) sides {
	if known.both() || known.risky {
		return known
	}
	switch cond.Op {
	case ir.OpAnd:
		for _, part := range cond.Args {
			known = c.after(known, part)
		}
		return known
	case ir.OpOr:
		common := sides{below: true, above: true}
		for _, part := range cond.Args {
			branch := c.after(known, part)
			common = sides{common.below && branch.below, common.above && branch.above, common.risky || branch.risky}
		}
		return common
	case ir.OpLet, ir.OpExists:
		known.risky = c.risky(cond.Args[0])
		inner, steady := c, cond.Op == ir.OpLet && !cond.Args[0].Any(c.unsteady)
		inner.unsteady = func(x *ir.Expr) bool {
			return c.unsteady(x) || !steady && x.Op == ir.OpLocal && x.Local == cond.Local
		}
		return inner.after(known, cond.Args[1])
	case ir.OpEq, ir.OpLt, ir.OpLe:
		left := c.isName(cond.Args[0]) && !cond.Args[1].Any(c.unsteady)
		right := c.isName(cond.Args[1]) && !cond.Args[0].Any(c.unsteady)
		known.above = known.above || left || right && cond.Op == ir.OpEq
		known.below = known.below || right || left && cond.Op == ir.OpEq
	case ir.OpContains:
		if c.isName(cond.Args[1]) && cond.Args[0].Op != ir.OpAll && !cond.Args[0].Any(c.unsteady) {
			return sides{below: true, above: true}
		}
	}
	known.risky = c.risky(cond)
	return known
}

func (c confinement) risky(x *ir.Expr) bool {
	return x.Any(c.unsteady) && x.Partial()
}

// Choices lists the values of an infinite domain that are tried for a choice with
// this guard. It sets Approximated unless no other value can pass the guard.
func (e *Evaluator) Choices(choice *ir.Choose, guard *ir.Expr, state State, bound ...Binding) (values []value.Value, err error) {
	err = e.run(func() { values = e.choices(choice, guard, scope{state: state}.withAll(bound)) })
	return values, err
}

func (e *Evaluator) choices(choice *ir.Choose, guard *ir.Expr, s scope) []value.Value {
	isName := func(x *ir.Expr) bool { return x.Op == ir.OpLocal && x.Local == choice.Local }
	return e.passing(choice.Domain.Pos, choice.Domain.Type.Elem, confinement{isName, isName}, guard,
		func(v value.Value) scope { return s.with(choice.Local, v) })
}

// passing is the cover of a guard. If that confines the name, it has the stretches
// between far landmarks too, where the guard's bounds allow them.
func (e *Evaluator) passing(pos ir.Pos, t *ir.Type, c confinement, guard *ir.Expr, bind func(value.Value) scope) []value.Value {
	values := e.cover(pos, t, bind, []*ir.Expr{guard})
	if !c.confines(t, guard) {
		e.Approximated = true
		return values
	}
	one := value.NewInt(1)
	for i := len(values) - 1; i > 0; i-- {
		lo, hi := values[i-1].(value.Int).Add(one), values[i].(value.Int).Sub(one)
		switch {
		case lo.Cmp(hi) > 0 || !e.inBounds(c, guard, bind(nil), lo):
		case spanSize(lo, hi).Cmp(value.Nth(MaxElements-len(values))) > 0:
			e.Approximated = true
		default:
			values = slices.Insert(values, i, e.span(pos, lo, hi)...)
		}
	}
	return values
}

// inBounds is false only if a bound that cond puts on the name excludes n. The name has no value in s.
func (e *Evaluator) inBounds(c confinement, cond *ir.Expr, s scope, n value.Int) bool {
	switch cond.Op {
	case ir.OpAnd:
		return !slices.ContainsFunc(cond.Args, func(part *ir.Expr) bool { return !e.inBounds(c, part, s, n) })
	case ir.OpOr:
		return slices.ContainsFunc(cond.Args, func(part *ir.Expr) bool { return e.inBounds(c, part, s, n) })
	case ir.OpLet, ir.OpExists:
		var v value.Value
		if cond.Op == ir.OpLet {
			_ = catch(func() { v = e.eval(cond.Args[0], s) }) // what reads the name has no value either
		}
		return e.inBounds(c, cond.Args[1], s.with(cond.Local, v), n)
	case ir.OpEq, ir.OpLt, ir.OpLe, ir.OpContains:
		at, holds := slices.IndexFunc(cond.Args, c.isName), true
		if at >= 0 {
			args := slices.Clone(cond.Args)
			args[at] = ir.Const(args[at].Type, n)
			_ = catch(func() { holds = e.truth(ir.Apply(cond.Op, cond.Type, args...), s) })
		}
		return holds
	}
	return true
}
