package vc

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// Invariance returns the event × invariant matrix, with a row for the initial states.
func Invariance(system *ir.System) []*Obligation {
	var cells []*Obligation
	for _, claim := range system.Invariants {
		cells = append(cells, &Obligation{System: system, Row: result.InitEvent, Claim: claim.Name, Start: InitialState, Goal: Holds{claim.Expr()}})
	}
	for _, event := range system.Events {
		for _, claim := range system.Invariants {
			cells = append(cells, preserves(system, event, claim))
		}
	}
	return cells
}

// preserves needs no query if the event writes nothing that the invariant reads.
func preserves(system *ir.System, event *ir.Event, claim *ir.Claim) *Obligation {
	cell := &Obligation{System: system, Row: event.Name, Claim: claim.Name, Start: InvariantState, Event: event, Goal: Holds{claim.Expr()}}
	if cell.Untouched = !touches(event, ir.Reads(claim.Expr())); cell.Untouched {
		cell.Uses = []string{claim.Name}
	}
	return cell
}

// Definedness returns the obligations of `defined`, given the matrix.
func Definedness(system *ir.System, matrix []*Obligation) []*Obligation {
	all := []*Obligation{{System: system, Row: result.InitEvent, Claim: ir.ClaimDefined, Goal: StartsDefined{}}}
	for _, event := range system.Events {
		all = append(all, &Obligation{System: system, Row: event.Name, Claim: ir.ClaimDefined, Start: InvariantState, Goal: RunsDefined{event}})
	}
	for _, cell := range matrix {
		// A cell that needed no query leaves its invariant as defined as it was.
		if cond := cell.Goal.(Holds).Cond; !cell.Untouched && mayBeUndefined(cond) {
			all = append(all, &Obligation{
				System: system, Row: cell.Row, Claim: ir.ClaimDefined, Start: cell.Start, Event: cell.Event, Goal: Defined{cond}, CoveredBy: cell,
			})
		}
	}
	inState := func(given []ir.Binder, x *ir.Expr) {
		if x != nil && mayBeUndefined(x) {
			all = append(all, &Obligation{System: system, Claim: ir.ClaimDefined, Start: InvariantState, Given: given, Goal: Defined{x}})
		}
	}
	for _, claim := range slices.Concat(system.Lemmas, system.Reachable) {
		inState(nil, claim.Expr())
	}
	for _, claim := range system.LeadsTo {
		inState(nil, (&ir.Claim{Binders: claim.Binders, Parts: []*ir.Expr{bothDefined(claim.From, claim.To)}}).Expr())
	}
	for _, claim := range system.Implements {
		inState(nil, viewDefined(claim))
	}
	inState(nil, system.Terminal)
	return all
}

// bothDefined is defined exactly where both conditions are.
func bothDefined(p, q *ir.Expr) *ir.Expr { return relate(ir.OpEq, p, q) }

// viewDefined is defined where each variable of the service has a value of its type.
func viewDefined(view *ir.Implements) *ir.Expr {
	var checks []*ir.Expr
	for i, variable := range view.Service.Vars {
		check := ir.Apply(ir.OpCheck, ir.BoolType(), relate(ir.OpContains, ir.All(variable.Type), view.Map[i]), ir.Truth(true))
		check.Pos, check.Note = view.Map[i].Pos, "this is outside the type of the service's "+variable.Name
		checks = append(checks, check)
	}
	return and(checks...)
}

func mayBeUndefined(x *ir.Expr) bool {
	partial := []ir.Op{ir.OpCheck, ir.OpDiv, ir.OpMod, ir.OpUnwrap, ir.OpAll, ir.OpRemoveAt, ir.OpIndex, ir.OpFirst}
	return x.Any(func(part *ir.Expr) bool { return slices.Contains(partial, part.Op) })
}

// Assertions returns an obligation for each event that asserts.
func Assertions(system *ir.System) []*Obligation {
	var all []*Obligation
	for _, event := range system.Events {
		var claims []string
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			if assertion, ok := stmt.(*ir.Assert); ok && !slices.Contains(claims, assertion.Claim.Name) {
				claims = append(claims, assertion.Claim.Name)
			}
		})
		for _, claim := range claims {
			all = append(all, &Obligation{System: system, Row: event.Name, Claim: claim, Start: InvariantState, Goal: Asserts{event}})
		}
	}
	return all
}

// Lemmas returns an obligation for each lemma.
func Lemmas(system *ir.System) []*Obligation {
	var all []*Obligation
	for _, claim := range system.Lemmas {
		all = append(all, &Obligation{System: system, Claim: claim.Name, Start: InvariantState, Goal: Holds{claim.Expr()}})
	}
	return all
}

// Emptiness returns an obligation that is met only if there is no such start: a proof from it would say nothing.
func Emptiness(system *ir.System, start Start) *Obligation {
	return &Obligation{System: system, Start: start, Goal: Holds{ir.Truth(false)}}
}

// Idleness returns an obligation that is met only if the event can never occur.
func Idleness(system *ir.System, event *ir.Event) *Obligation {
	return &Obligation{System: system, Row: event.Name, Start: InvariantState, Event: event, Goal: Holds{ir.Truth(false)}}
}
