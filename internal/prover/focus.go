package prover

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

// topics lists the variables that each invariant reads.
type topics [][]*ir.Var

func topicsOf(system *ir.System) topics {
	all := make(topics, len(system.Invariants))
	for i, invariant := range system.Invariants {
		all[i] = slices.Collect(maps.Keys(ir.Reads(invariant.Expr())))
	}
	return all
}

func isCollection(variable *ir.Var) bool { return variable.Type.Kind >= ir.Set }

// focus returns the variables that an obligation is likely to be about. What is
// known of the others would only slow the solver down, the more so if it has
// quantifiers. So a collection counts only if it is at most one invariant away.
func (all topics) focus(o *vc.Obligation) ir.VarSet {
	direct := relevant(o, nil)
	if o.Event != nil && o.Event.Role == ir.Tick {
		// A tick's guard reads every timer, even in parts of the spec that have nothing to do with the goal.
		bare := *o
		bare.Event = nil
		linked := all.linked(relevant(&bare, nil))
		maps.DeleteFunc(direct, func(variable *ir.Var, _ bool) bool { return !linked[variable] })
	}
	near := all.linked(direct)
	maps.DeleteFunc(near, func(variable *ir.Var, _ bool) bool { return isCollection(variable) && !direct[variable] })
	for _, read := range all {
		if slices.ContainsFunc(read, func(variable *ir.Var) bool { return isCollection(variable) && direct[variable] }) {
			for _, variable := range read {
				near[variable] = true
			}
		}
	}
	return near
}

// linked adds the variables that a chain of invariants connects to those given.
func (all topics) linked(given ir.VarSet) ir.VarSet {
	linked := maps.Clone(given)
	for count := -1; count != len(linked); {
		count = len(linked)
		for _, read := range all {
			if slices.ContainsFunc(read, func(variable *ir.Var) bool { return linked[variable] }) {
				for _, variable := range read {
					linked[variable] = true
				}
			}
		}
	}
	return linked
}
