package monitor

import (
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// condition is a question to ask of each state.
type condition struct {
	claim string
	aim   aim
	expr  *ir.Expr
	loose *ir.Expr // expr with every range thinned, for when it is too large
	parts []conjunct
}

type aim uint8

const (
	always aim = iota
	sometimes
	defined
)

// widestRange is the size of the largest fixed range that a `forall` goes through in every state.
const widestRange = 1 << 12

func (m *Monitor) listConditions(extra []*ir.Expr) {
	system := m.e.System
	for _, claim := range slices.Concat(system.Invariants, system.Lemmas) {
		m.watch(claim.Name, always, claim.Expr())
	}
	for _, claim := range system.Reachable {
		m.watch(claim.Name, sometimes, claim.Expr())
	}
	for _, x := range extra {
		if x != nil {
			m.watch(ir.ClaimDefined, defined, x)
		}
	}
}

func (m *Monitor) watch(claim string, aim aim, x *ir.Expr) {
	c := condition{claim: claim, aim: aim, expr: x, loose: x}
	if aim == always {
		c.expr, c.loose = thin(x, m.wide), thin(x, func(*ir.Expr) bool { return true })
	}
	c.parts = conjuncts(c.expr)
	m.conditions = append(m.conditions, c)
}

func (m *Monitor) wide(domain *ir.Expr) bool {
	size, err := m.e.Value(ir.Apply(ir.OpLength, ir.IntType(), domain), nil)
	return err == nil && size.(value.Int).Cmp(value.Nth(widestRange)) > 0
}

// thin makes each `forall` over a chosen range try only the numbers that its body
// singles out, as one over all integers does. It changes only those whose
// failure is a failure of x, so it can hide a violation but not invent one.
func thin(x *ir.Expr, chosen func(domain *ir.Expr) bool) *ir.Expr {
	if x.Op != ir.OpAnd && x.Op != ir.OpOr && x.Op != ir.OpForall && x.Op != ir.OpLet {
		return x
	}
	thinned := *x
	thinned.Args = slices.Clone(x.Args)
	for i, arg := range x.Args {
		if x.Op == ir.OpAnd || i == len(x.Args)-1 {
			thinned.Args[i] = thin(arg, chosen)
		}
	}
	if x.Op != ir.OpForall || x.Local.Type.Kind != ir.Int {
		return &thinned
	}
	domain := x.Args[0]
	if bounds := domain.Type.Elem; domain.Op == ir.OpAll && bounds.Lo != nil && bounds.Hi != nil {
		domain = ir.Apply(ir.OpSpan, domain.Type, bounds.Lo, bounds.Hi)
	}
	if domain.Op == ir.OpSpan && chosen(domain) {
		outside := ir.Apply(ir.OpNot, ir.BoolType(), ir.Apply(ir.OpContains, ir.BoolType(), domain, x.Local.Read()))
		thinned.Args = []*ir.Expr{ir.All(ir.IntType()), ir.Apply(ir.OpOr, ir.BoolType(), outside, thinned.Args[1])}
	}
	return &thinned
}

func (m *Monitor) watching(c condition) bool { return m.Only == ir.ClaimDefined || m.wanted(c.claim) }

// affected reports whether the last step may have changed the answer to c.
func (m *Monitor) affected(c condition, before, after eval.State) bool {
	return slices.ContainsFunc(c.parts, func(part conjunct) bool {
		if c.aim == always {
			return !m.survives(part, before, after)
		}
		return slices.ContainsFunc(m.changed, func(variable *ir.Var) bool { return part.needs[variable] != nil })
	})
}

func (m *Monitor) check(c condition, state eval.State) {
	x := c.expr
	holds, err := m.e.Holds(x, state)
	if err != nil && errors.As(err, new(*eval.LimitError)) {
		x = c.loose
		holds, err = m.e.Holds(x, state)
	}
	switch {
	case err != nil && c.aim == sometimes:
		m.Fault(ir.ClaimDefined, err)
	case err != nil:
		m.Fault(c.claim, err)
	case holds && c.aim == sometimes:
		m.report(Finding{Claim: c.claim, Status: result.Holds})
	case !holds && c.aim == always && m.wanted(c.claim):
		failure, _ := m.e.Explain(x, state) // too much work to explain is a violation still
		m.report(Finding{Claim: c.claim, Status: result.Violated, Failure: failure})
	}
}
