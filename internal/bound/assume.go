package bound

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
)

// edited returns a copy of spec in which edit has changed a copy of each system, the earlier ones too.
func edited(spec *ir.Spec, edit func(*ir.System)) *ir.Spec {
	var copyOf func(*ir.System) *ir.System
	copyOf = func(system *ir.System) *ir.System {
		if system == nil {
			return nil
		}
		changed := *system
		changed.Earlier = copyOf(system.Earlier)
		edit(&changed)
		return &changed
	}
	changed := *spec
	changed.Systems = nil
	for _, system := range spec.Systems {
		changed.Systems = append(changed.Systems, copyOf(system))
	}
	return &changed
}

// without returns spec less the named assumptions.
func without(spec *ir.Spec, names []string) (*ir.Spec, error) {
	var declared []string
	for _, assumption := range spec.Systems[0].Assumptions {
		if assumption.Name != "" {
			declared = append(declared, assumption.Name)
		}
	}
	for _, name := range names {
		if !slices.Contains(declared, name) {
			return nil, spec.Errorf(ir.Pos{}, "there is no assumption %q to set aside; the assumptions are: %s", name, cmp.Or(strings.Join(declared, ", "), "none"))
		}
	}
	return edited(spec, func(system *ir.System) {
		system.Assumptions = slices.DeleteFunc(slices.Clone(system.Assumptions), func(a *ir.Claim) bool { return slices.Contains(names, a.Name) })
	}), nil
}

// confined returns spec with a nameless assumption that keeps param within values.
func confined(spec *ir.Spec, param *ir.Param, values interval) *ir.Spec {
	return edited(spec, func(system *ir.System) {
		if param.Index >= len(system.Params) { // a file from before its declaration
			return
		}
		own, assumption := system.Params[param.Index].Read(), &ir.Claim{}
		if values.lo != nil {
			assumption.Parts = append(assumption.Parts, ir.Apply(ir.OpLe, ir.BoolType(), ir.Const(ir.IntType(), *values.lo), own))
		}
		if values.hi != nil {
			assumption.Parts = append(assumption.Parts, ir.Apply(ir.OpLe, ir.BoolType(), own, ir.Const(ir.IntType(), *values.hi)))
		}
		system.Assumptions = append(slices.Clip(system.Assumptions), assumption)
	})
}
