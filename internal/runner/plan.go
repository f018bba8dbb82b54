package runner

import (
	"slices"

	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/result"
)

// plan is what a search looks for. Each thing that it may find has a number, a finding.
type plan struct {
	system     *ir.System
	conditions []condition
	terminal   *ir.Expr
	goals      []goal
	liveness   bool
	exhaustive bool // go on even when every claim is settled
	// candidates is how many spots are kept for a finding. If timers saturate, the first may not replay.
	candidates int

	findings []finding
	// The numbers of some findings. The last three are the first of one for each assertion or service.
	deadlock, undefinedTerminal, undefinedAttempt, undefinedBounds int
	failedAssertion, unmatchedStart, unmatchedStep                 int

	groupBy    []*ir.Var
	groupSlots []int
}

type role uint8

const (
	claimed role = iota
	reception
)

// condition is something that is checked in every state.
type condition struct {
	role                 role
	expr                 *ir.Expr
	channel              *ir.Channel // of a reception
	next                 *ir.Expr    // of a reception: the next messages are accepted
	falseAt, undefinedAt int         // findings
}

// goal is a claim that any one of its findings settles.
type goal struct {
	claim    result.Claim
	findings []int
}

const (
	kindReachable = "reachable"
	kindLeadsTo   = "leads_to"
)

func newPlan(instance instances.Instance, options Options) *plan {
	system := instance.System
	p := &plan{system: system, terminal: system.Terminal, candidates: 1}
	if p.terminal == nil {
		p.terminal = ir.Truth(false)
	}
	if instance.Saturate >= 0 {
		p.candidates = 32
	}
	p.liveness = !options.SafetyOnly && (len(system.LeadsTo) > 0 || claimsProgress(system))
	p.deadlock, p.undefinedTerminal = p.add(confirmDeadlock(p.terminal)), p.add(confirmUndefined(p.terminal))
	p.undefinedAttempt, p.undefinedBounds = p.add(undefinedAttempt()), p.add(undefinedBounds(instance.Within))
	defined := goal{builtIn(ir.ClaimDefined), []int{p.undefinedTerminal, p.undefinedAttempt, p.undefinedBounds}}

	p.watchClaims("invariant", system.Invariants, &defined)
	p.watchClaims("lemma", system.Lemmas, &defined)
	p.failedAssertion = len(p.findings)
	for _, claim := range system.Assertions {
		p.goals = append(p.goals, goal{named("assertion", claim.Name, claim.Doc, claim.Pos), []int{p.add(failedAssertion(claim))}})
	}
	for _, claim := range system.Reachable {
		c := p.watch(ir.Apply(ir.OpNot, ir.BoolType(), claim.Expr()), confirmTrue(claim.Expr()))
		p.goals = append(p.goals, goal{named(kindReachable, claim.Name, claim.Doc, claim.Pos), []int{c.falseAt}})
		defined.findings = append(defined.findings, c.undefinedAt)
	}
	p.watchServices(&defined)
	p.goals = append(p.goals, defined, goal{builtIn(ir.ClaimDeadlock), []int{p.deadlock}})
	if len(system.Machines) > 0 && !options.SafetyOnly {
		p.watchReceptions(instance.Exact())
	}
	return p
}

func claimsProgress(system *ir.System) bool {
	return slices.ContainsFunc(system.Events, func(event *ir.Event) bool { return event.Progress != nil })
}

func builtIn(name string) result.Claim { return result.Claim{Name: name, Kind: name} }

func named(kind, name, doc string, pos ir.Pos) result.Claim {
	return result.Claim{Name: name, Kind: kind, Doc: doc, Source: pos.Source()}
}

func (p *plan) add(f finding) int {
	p.findings = append(p.findings, f)
	return len(p.findings) - 1
}

func (p *plan) watch(x *ir.Expr, whereFalse finding) condition {
	c := condition{expr: x, falseAt: p.add(whereFalse), undefinedAt: p.add(confirmUndefined(x))}
	p.conditions = append(p.conditions, c)
	return c
}

func (p *plan) watchClaims(kind string, claims []*ir.Claim, defined *goal) {
	for _, claim := range claims {
		x := claim.Expr()
		c := p.watch(x, confirmFalse(x))
		p.goals = append(p.goals, goal{named(kind, claim.Name, claim.Doc, claim.Pos), []int{c.falseAt, c.undefinedAt}})
		defined.findings = append(defined.findings, c.undefinedAt)
	}
}

func (p *plan) watchServices(defined *goal) {
	services := p.system.Implements
	if len(services) == 0 {
		return
	}
	implements := goal{claim: named(ir.ClaimImplements, ir.ClaimImplements, services[0].Doc, services[0].Pos)}
	for _, claim := range services {
		mapped := ir.Apply(ir.OpAnd, ir.BoolType())
		for i, x := range claim.Map {
			mapped.Args = append(mapped.Args, ir.Apply(ir.OpContains, ir.BoolType(), ir.All(claim.Service.Vars[i].Type), x))
		}
		c := p.watch(mapped, unmapped(claim))
		implements.findings = append(implements.findings, c.falseAt, c.undefinedAt)
		defined.findings = append(defined.findings, c.falseAt, c.undefinedAt)
	}
	p.unmatchedStart = len(p.findings)
	for _, claim := range services {
		implements.findings = append(implements.findings, p.add(unmatchedStart(claim)))
	}
	p.unmatchedStep = len(p.findings)
	for _, claim := range services {
		implements.findings = append(implements.findings, p.add(unmatchedStep(claim)))
	}
	p.goals = append(p.goals, implements)
}

func (p *plan) exprs() []*ir.Expr {
	exprs := make([]*ir.Expr, len(p.conditions))
	for i, c := range p.conditions {
		exprs[i] = c.expr
	}
	return exprs
}

func (p *plan) newTally() *tally {
	return &tally{Fired: make([]int64, len(p.system.Events)), Spots: make([][]spot, len(p.findings))}
}

// enough says why no further level is needed, if none is.
func (p *plan) enough(t *tally, first bool, confirmed func(goal) bool) string {
	spotted := func(g goal) bool {
		return slices.ContainsFunc(g.findings, func(finding int) bool { return len(t.Spots[finding]) > 0 })
	}
	open := func(g goal) bool { return !spotted(g) }
	switch {
	case first && slices.ContainsFunc(p.goals, func(g goal) bool { return g.claim.Kind != kindReachable && spotted(g) && confirmed(g) }):
		return stoppedAtFirst
	case p.liveness || p.exhaustive || slices.ContainsFunc(p.goals, open) || slices.ContainsFunc(p.goals, func(g goal) bool { return !confirmed(g) }):
		return ""
	}
	return stoppedSettled
}

// locateGroups picks the variables by which states are grouped: the machines,
// or else those that hold only enums, or else those that hold only truth values, or else all.
func (p *plan) locateGroups(l *layout.Layout) {
	holdsOnly := func(kind ir.Kind) func(*ir.Var) bool {
		return func(v *ir.Var) bool {
			return !slices.ContainsFunc(l.Owners(v.Index), func(owner *layout.Form) bool { return owner.Type.Kind != kind })
		}
	}
	isMachine := func(v *ir.Var) bool {
		return slices.ContainsFunc(p.system.Machines, func(machine *ir.Machine) bool { return machine.Var == v })
	}
	p.groupBy, p.groupSlots = p.system.Vars, nil
	for _, wanted := range []func(*ir.Var) bool{isMachine, holdsOnly(ir.Enum), holdsOnly(ir.Bool)} {
		if slices.ContainsFunc(p.system.Vars, wanted) {
			p.groupBy = slices.DeleteFunc(slices.Clone(p.system.Vars), func(v *ir.Var) bool { return !wanted(v) })
			break
		}
	}
	for _, v := range p.groupBy {
		for offset := range l.Forms[v.Index].Slots {
			p.groupSlots = append(p.groupSlots, l.First[v.Index]+offset)
		}
	}
}
