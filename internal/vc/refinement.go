package vc

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// RefinesSuffix ends the name of the claim that an event implies the one it stands for.
const RefinesSuffix = ".refines"

// Refinement returns the obligations of the one step from system.Earlier to system.
// Kept and refined events have none: they run the earlier event's own statements.
func Refinement(system *ir.System) []*Obligation {
	if system.Earlier == nil {
		return nil
	}
	view, inherited := &ir.Implements{Service: system.Earlier}, ir.VarSet{}
	for _, variable := range system.Earlier.Vars {
		view.Map, inherited[variable] = append(view.Map, variable.Read()), true
	}
	var all []*Obligation
	for _, event := range system.Events {
		if event.Origin == ir.Kept || event.Origin == ir.Refined {
			continue
		}
		step := &Obligation{System: system, Row: event.Name, Claim: event.Name + RefinesSuffix, Start: InvariantState, Event: event}
		if event.Earlier == nil {
			step.Goal, step.Untouched = Simulates{View: view, Stutters: true}, !touches(event, inherited)
			step.Unless = "a new event must leave the inherited variables unchanged, or name the event that it stands for with `refines`"
		} else {
			step.Goal = Simulates{View: view, Events: []*ir.Event{event.Earlier}}
			step.Unless = event.Earlier.Name + " of " + system.Earlier.File + " cannot make this step"
		}
		all = append(all, step)
	}
	return all
}

// Implementation returns the obligations of the claim `implements`.
func Implementation(system *ir.System) []*Obligation {
	var all []*Obligation
	for _, view := range system.Implements {
		service := view.Service
		for _, assumption := range service.Assumptions {
			all = append(all, &Obligation{
				System: system, Row: result.InitEvent, Claim: ir.ClaimImplements, Goal: Holds{assumption.Expr()},
				Unless: "the assumption " + assumption.Name + " of " + service.File + " does not follow from those of this spec",
			})
		}
		all = append(all, &Obligation{
			System: system, Row: result.InitEvent, Claim: ir.ClaimImplements, Start: InitialState, Goal: Starts{view},
			Unless: "this is not an initial state of " + service.File,
		})
		for _, event := range system.Events {
			all = append(all, &Obligation{
				System: system, Row: event.Name, Claim: ir.ClaimImplements, Start: InvariantState, Event: event,
				Goal: Simulates{View: view, Events: service.Events, Stutters: true}, Untouched: !touches(event, ir.Reads(view.Map...)),
				Unless: "no event of " + service.File + " can make this step",
			})
		}
	}
	return all
}
