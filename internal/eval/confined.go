package eval

import (
	"github.com/evident/evident/internal/ir"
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

// Confined reports whether guard leaves only finitely many values of an
// unbounded integer, all of which the evaluator tries.
func Confined(local *ir.Local, t *ir.Type, guard *ir.Expr) bool {
	isName := func(x *ir.Expr) bool { return x.Op == ir.OpLocal && x.Local == local }
	return confinement{isName, isName}.confines(t, guard)
}
