package vc

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// LeadsTo returns the obligations of a leads_to claim, by the rules of Shankar
// and Lam, section 6.1.
//
// Suppose that a fair path meets From and never To. By entry it is then in a
// stage; call the last stage that holds in a state the stage of that state. By
// the rules below, the path goes on to states whose measure is less, or whose
// measure is no greater and whose stage is later. The measure is less only
// finitely often, and there are finitely many stages. So there is no such path.
//
// With no stages this is the rule of implication; several stages give
// transitivity and disjunction, and a measure gives induction.
func LeadsTo(system *ir.System, claim *ir.LeadsTo) []*Obligation {
	p := proof{system, claim}
	all := []*Obligation{p.entry(), p.hintsDefined()}
	for i, stage := range claim.Stages {
		switch {
		case stage.Via == nil:
			all = append(all, p.appeal(i), p.arrival(i))
		case stage.By == nil:
			all = append(append(all, p.persistence(i)...), p.enabled(i))
		default:
			all = append(append(all, p.persistence(i)...), p.appeal(i), p.enabledAgain(i))
		}
	}
	return all
}

type proof struct {
	system *ir.System
	claim  *ir.LeadsTo
}

func (p proof) obligation(premise *ir.Expr, unless string, args ...any) *Obligation {
	return &Obligation{
		System: p.system, Claim: p.claim.Name, Start: InvariantState, Given: p.claim.Binders, Premise: premise, Unless: fmt.Sprintf(unless, args...),
	}
}

func (p proof) stagesFrom(first int) *ir.Expr {
	var holds []*ir.Expr
	for _, stage := range p.claim.Stages[first:] {
		holds = append(holds, stage.Holds)
	}
	return or(holds...)
}

// in says that i is the stage of a state that has not reached To.
func (p proof) in(i int) *ir.Expr {
	return and(not(p.claim.To), p.claim.Stages[i].Holds, not(p.stagesFrom(i+1)))
}

// entry: From implies To or a stage.
func (p proof) entry() *Obligation {
	entry := p.obligation(p.claim.From, "`from` implies neither `to` nor a stage")
	entry.Goal = Holds{or(p.claim.To, p.stagesFrom(0))}
	return entry
}

// hintsDefined: every state has one stage or none, and in a stage it has a measure.
// Otherwise an undefined hint would excuse the state from the other obligations.
func (p proof) hintsDefined() *Obligation {
	defined := func(x *ir.Expr) *ir.Expr { return relate(ir.OpEq, x, x) }
	checks := []*ir.Expr{defined(p.claim.From), defined(p.claim.To)}
	for _, stage := range p.claim.Stages {
		var inStage []*ir.Expr
		for _, x := range slices.Concat(p.claim.Measure, stage.With, []*ir.Expr{stage.Key}) {
			if x != nil {
				inStage = append(inStage, defined(x))
			}
		}
		checks = append(checks, or(p.claim.To, not(stage.Holds), and(inStage...)))
	}
	hints := p.obligation(nil, "`from`, `to` or a hint is undefined")
	hints.Goal = Defined{(&ir.Claim{Binders: hints.Given, Parts: checks}).Expr()}
	hints.Given = nil
	return hints
}

func freeze(o *Obligation, name string, x *ir.Expr) *ir.Expr {
	local := &ir.Local{Name: name, Type: x.Type}
	o.Frozen = append(o.Frozen, ir.Let{Local: local, Value: x})
	return local.Read()
}

// advanced says, of the last state of o, that To holds, or a stage with a lesser
// measure, or a stage from first on with no greater measure.
//
// A measure is less if one of its parts has fallen from 0 or above, and none before
// it has risen. The first part never rises, so it falls like that finitely often;
// from then on the second never rises; and so on. Hence the order is well founded.
func (p proof) advanced(o *Obligation, first int) *ir.Expr {
	var less, noGreater []*ir.Expr
	for i, now := range p.claim.Measure {
		before := freeze(o, fmt.Sprintf("measure[%d] before", i), now)
		less = append(less, and(and(noGreater...), relate(ir.OpLt, now, before), relate(ir.OpLe, ir.Number(0), before)))
		noGreater = append(slices.Clip(noGreater), relate(ir.OpLe, now, before))
	}
	return or(p.claim.To, and(p.stagesFrom(0), or(less...)), and(p.stagesFrom(first), and(noGreater...)))
}

// persistence: no step goes back, and every outcome of the fair event goes forward.
// The paper asks only for some outcome, but fairness does not promise that one.
func (p proof) persistence(i int) []*Obligation {
	stage := p.claim.Stages[i]
	var all []*Obligation
	for _, event := range p.system.Events {
		stays := p.obligation(p.in(i), "%s can leave stage %s for an earlier stage or none, without lowering the measure", event.Name, stage.Name)
		stays.Row, stays.Event = event.Name, event
		stays.Goal = Holds{p.advanced(stays, i)}
		stays.Untouched = !touches(event, ir.Reads(append([]*ir.Expr{stage.Holds}, p.claim.Measure...)...))
		all = append(all, stays)
	}
	helps := p.obligation(p.in(i), "%s can occur in stage %s and reach neither `to`, a later stage nor a lower measure", stage.Via.Name, stage.Name)
	helps.Row, helps.Event = stage.Via.Name, stage.Via
	forward := p.advanced(helps, i+1)
	if stage.Via.FairKey != nil {
		forward = or(not(relate(ir.OpEq, stage.Via.FairKey.Read(), stage.Key)), forward)
	}
	helps.Goal = Holds{forward}
	return append(all, helps)
}

// enabled: a path that stayed in the stage would keep the event enabled, so weak fairness makes it occur.
func (p proof) enabled(i int) *Obligation {
	stage := p.claim.Stages[i]
	enabled := p.obligation(p.in(i), "%s is not always enabled in stage %s", stage.Via.Name, stage.Name)
	enabled.Row, enabled.Goal = stage.Via.Name, Enables{When: ir.Truth(true), Event: stage.Via, Key: stage.Key}
	return enabled
}

// enabledAgain: a path that stayed in the stage would, by the other claim, enable
// the event again and again, so strong fairness makes it occur.
func (p proof) enabledAgain(i int) *Obligation {
	stage := p.claim.Stages[i]
	again := p.obligation(p.in(i), "`to` of %s does not enable %s in stage %s", stage.By.Name, stage.Via.Name, stage.Name)
	again.Row, again.Jump = stage.Via.Name, true
	again.Goal = Enables{When: and(p.in(i), instantiate(again, stage, stage.By.To)), Event: stage.Via, Key: stage.Key}
	if stage.Via.Fair != ir.Strong {
		again.Goal = Holds{ir.Truth(false)}
	}
	return again
}

// instantiate binds the other claim's names in x to the values that the stage gives them in o's first state.
func instantiate(o *Obligation, stage *ir.Stage, x *ir.Expr) *ir.Expr {
	for i, binder := range slices.Backward(stage.By.Binders) {
		x = ir.Apply(ir.OpLet, x.Type, freeze(o, binder.Local.Name, stage.With[i]), x)
		x.Local = binder.Local
	}
	return x
}

// appeal: the other claim applies in the stage.
func (p proof) appeal(i int) *Obligation {
	stage := p.claim.Stages[i]
	appeal := p.obligation(p.in(i), "stage %s does not imply `from` of %s", stage.Name, stage.By.Name)
	var applies []*ir.Expr
	for _, binder := range stage.By.Binders {
		applies = append(applies, relate(ir.OpContains, binder.Domain, binder.Local.Read()))
	}
	appeal.Goal, appeal.Uses = Holds{instantiate(appeal, stage, and(append(applies, stage.By.From)...))}, []string{stage.By.Name}
	return appeal
}

// arrival: wherever the other claim leads is forward. Nothing is known of the way there.
func (p proof) arrival(i int) *Obligation {
	stage := p.claim.Stages[i]
	arrival := p.obligation(p.in(i), "`to` of %s implies neither `to`, a stage after %s nor a lower measure", stage.By.Name, stage.Name)
	arrival.Jump = true
	arrival.Goal = Holds{or(not(instantiate(arrival, stage, stage.By.To)), p.advanced(arrival, i+1))}
	return arrival
}

// Circular reports whether a claim's hints appeal, in the end, to the claim itself or to one that is not in system.
func Circular(system *ir.System, claim *ir.LeadsTo) bool {
	settled := map[*ir.LeadsTo]bool{}
	var grounded func(*ir.LeadsTo) bool
	grounded = func(c *ir.LeadsTo) bool {
		if ok, seen := settled[c]; seen {
			return ok
		}
		settled[c] = false
		settled[c] = slices.Contains(system.LeadsTo, c) &&
			!slices.ContainsFunc(c.Stages, func(stage *ir.Stage) bool { return stage.By != nil && !grounded(stage.By) })
		return settled[c]
	}
	return !grounded(claim)
}
