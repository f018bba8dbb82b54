// Package instances lists the concrete systems that a setting stands for: one
// for each value of its unfixed parameters that the assumptions allow.
package instances

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Instance is a system with a value for every parameter, and the bounds on its runs.
type Instance struct {
	System   *ir.System
	Params   []value.Value
	Within   *ir.Expr // nil is true
	Saturate int64    // negative if timers do not saturate
}

// Evaluator returns a new evaluator whose timers saturate as the instance says.
func (i Instance) Evaluator() *eval.Evaluator {
	e := i.Exact()
	e.Saturate = i.Saturate
	return e
}

// Exact returns a new evaluator whose timers do not saturate.
func (i Instance) Exact() *eval.Evaluator { return eval.New(i.System, i.Params) }

// Each yields the instances in ascending order of their parameters, until yield
// returns false. The error is that of ctx, or else an input error: a parameter
// needs a value, or the assumptions allow none.
func Each(ctx context.Context, spec *ir.Spec, setting ir.Setting, yield func(Instance) bool) error {
	system := spec.Systems[0]
	l := &lister{spec: spec, setting: setting, yield: yield, values: make([]value.Value, len(system.Params))}
	copy(l.values, setting.Values)
	l.evaluator = func() *eval.Evaluator { return eval.New(system, l.values) }
	if param, assumption := l.evaluator().Admits(); param != nil || assumption != nil {
		return l.refusal(param, assumption)
	}
	if err := l.fix(ctx, 0); err != nil || l.found {
		return err
	}
	pos := ir.Pos{}
	if len(l.broken) == 0 {
		return spec.Errorf(pos, "the types of the parameters allow no values; widen them, or change the fixed ones")
	}
	names := make([]string, len(l.broken))
	for i, assumption := range l.broken {
		names[i], pos = `"`+assumption.Name+`"`, assumption.Pos
	}
	return spec.Errorf(pos, "no values of the parameters satisfy the assumptions: each breaks %s; weaken them, or change the fixed values",
		strings.Join(names, " or "))
}

// List returns what Each yields, up to limit instances.
func List(ctx context.Context, spec *ir.Spec, setting ir.Setting, limit int) ([]Instance, error) {
	var all []Instance
	err := Each(ctx, spec, setting, func(instance Instance) bool {
		all = append(all, instance)
		return len(all) < limit
	})
	return all, err
}

type lister struct {
	spec      *ir.Spec
	setting   ir.Setting
	yield     func(Instance) bool
	evaluator func() *eval.Evaluator // always new, since one remembers the members of types
	values    []value.Value
	broken    []*ir.Claim

	found, done bool
}

// fix tries each value of the first unfixed parameter from index on.
func (l *lister) fix(ctx context.Context, index int) error {
	for index < len(l.values) && l.values[index] != nil {
		index++
	}
	if index == len(l.values) {
		return l.emit()
	}
	candidates, err := l.candidates(l.spec.Systems[0].Params[index])
	defer func() { l.values[index] = nil }()
	for _, v := range candidates {
		if err = ctx.Err(); err != nil || l.done {
			break
		}
		l.values[index] = v
		switch param, assumption := l.evaluator().Admits(); {
		case assumption != nil && !slices.Contains(l.broken, assumption):
			l.broken = append(l.broken, assumption)
		case param == nil && assumption == nil:
			if err := l.fix(ctx, index+1); err != nil {
				return err
			}
		}
	}
	return err
}

func (l *lister) candidates(param *ir.Param) ([]value.Value, error) {
	remedy := "give it with -p " + param.Name + "=VALUE, or in the values of an instance block"
	if param.IsSize {
		return nil, l.spec.Errorf(param.Pos, "the sort %s needs a size; %s", param.Name, remedy)
	}
	members, err := l.evaluator().Members(param.Type)
	if fault := (*eval.UndefinedError)(nil); errors.As(err, &fault) {
		return nil, l.spec.Errorf(param.Pos, "the type of %s is undefined at these parameter values: %s", param.Name, fault.Reason)
	} else if err != nil {
		return nil, l.spec.Errorf(param.Pos, "the parameter %s needs a value, as its type has too many to try; %s", param.Name, remedy)
	}
	return members, nil
}

func (l *lister) emit() error {
	params := slices.Clone(l.values)
	system := eval.Shaped(l.spec, params)
	if system == nil {
		return l.spec.Errorf(ir.Pos{}, "a channel's faults are undefined at these parameter values; correct its flags")
	}
	instance := Instance{System: system, Params: params, Saturate: -1}
	for _, assumption := range system.Assumptions {
		if _, err := instance.Exact().Check(assumption, nil); err != nil {
			return l.spec.Errorf(assumption.Pos, "the assumption %q cannot be checked: %v", assumption.Name, err)
		}
	}
	if at := l.setting.Instance; at >= 0 && at < len(system.Instances) {
		instance.Within, instance.Saturate = system.Instances[at].Within, system.Instances[at].Saturate
	}
	l.found, l.done = true, !l.yield(instance)
	return nil
}

func (l *lister) refusal(param *ir.Param, assumption *ir.Claim) error {
	if param != nil {
		return l.spec.Errorf(param.Pos, "%s = %s is outside the parameter's type; choose another value",
			param.Name, eval.Show(param.Type, l.values[param.Index]))
	}
	return l.spec.Errorf(assumption.Pos, "these parameter values break the assumption %q; choose others", assumption.Name)
}
