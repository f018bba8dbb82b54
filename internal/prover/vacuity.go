package prover

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// vacuousError is an input error that also matches ErrVacuous.
type vacuousError struct{ error }

func (v vacuousError) Unwrap() []error { return []error{v.error, ErrVacuous} }

// shapes returns the systems that the fixed parameters leave possible, each assuming its shape.
func shapes(spec *ir.Spec, setting ir.Setting) ([]*ir.System, error) {
	var systems []*ir.System
	for _, system := range spec.Systems {
		evaluator := eval.New(system, setting.Values)
		switch param, assumption := evaluator.Admits(); {
		case param != nil:
			return nil, vacuousError{spec.Errorf(param.Pos, "the value %s is outside the type of %s; give another",
				eval.Show(param.Type, setting.Values[param.Index]), param.Name)}
		case assumption != nil:
			return nil, vacuousError{spec.Errorf(assumption.Pos, "the parameter values break the assumption %s; give others, or change it", assumption.Name)}
		}
		if holds, err := evaluator.Holds(system.Shape, nil); holds || err != nil {
			systems = append(systems, assumingShape(system))
		}
	}
	if len(systems) == 0 {
		return nil, errors.New("evident found a fault in itself; please report it: no shape of the spec fits its parameters")
	}
	return systems, nil
}

func assumingShape(system *ir.System) *ir.System {
	if system == nil {
		return nil
	}
	assuming := *system
	assuming.Earlier = assumingShape(system.Earlier)
	if system.Shape != nil {
		assuming.Assumptions = append(slices.Clip(system.Assumptions), &ir.Claim{Parts: []*ir.Expr{system.Shape}})
	}
	return &assuming
}

// vacuityTasks seek an initial state of each system, and a proof that an event never occurs.
func (r *run) vacuityTasks() (witnesses, idle []*task) {
	for _, system := range r.systems {
		witnesses = append(witnesses, &task{Obligation: vc.Emptiness(system, vc.InitialState), purpose: forWitness})
		for _, event := range system.Events {
			if r.Shard.Index <= 1 && !r.First {
				idle = append(idle, &task{Obligation: vc.Idleness(system, event), purpose: forWarning})
			}
		}
	}
	return witnesses, idle
}

// checkVacuity refuses a spec with no initial state, and withholds the proof of one that may have none.
func (r *run) checkVacuity(witnesses, tasks []*task) error {
	at := slices.IndexFunc(tasks, func(t *task) bool { return t.Goal == vc.StartsDefined{} })
	anyWitness := func(test func(*task) bool) bool { return slices.ContainsFunc(witnesses, test) }
	switch {
	case r.failure() != nil || anyWitness((*task).refuted) || tasks[at].refuted():
		return r.failure()
	case anyWitness(func(t *task) bool { return t.status != result.Proved }):
		if !tasks[at].elsewhere {
			tasks[at].outcome = outcome{status: result.Unknown, reason: "no initial state was found, so the proofs may be about nothing; " +
				"fix parameters with -p to values that the assumptions allow"}
		}
		return nil
	}
	if contradiction := r.contradiction(); contradiction != nil {
		return contradiction
	}
	system, pos := r.systems[0], ir.Pos{}
	var names []string
	for _, condition := range system.Initially {
		names, pos = append(names, condition.Name), condition.Pos
	}
	if len(names) == 0 {
		return vacuousError{r.spec.Errorf(pos, "there is no initial state: the type of a variable is empty, or its `init` is outside it")}
	}
	return vacuousError{r.spec.Errorf(pos, "there is no initial state: the types and `init` values leave none that satisfies %s; weaken that",
		strings.Join(names, " and "))}
}

// contradiction returns an error if the assumptions are proved to exclude every value.
func (r *run) contradiction() error {
	var tasks []*task
	for _, system := range r.systems {
		tasks = append(tasks, &task{Obligation: vc.Emptiness(system, vc.AnyState), purpose: forWitness})
	}
	r.dispatch(tasks)
	var names []string
	for _, t := range tasks {
		if t.status != result.Proved {
			return nil
		}
		for _, used := range t.used {
			names = append(names, used.name)
		}
	}
	var pos ir.Pos
	for _, assumption := range r.systems[0].Assumptions {
		if slices.Contains(names, assumption.Name) {
			pos = assumption.Pos
		}
	}
	problem := "no parameter values have the declared types"
	if names = distinct(names); len(names) > 0 {
		problem = fmt.Sprintf("the assumptions are contradictory: no parameter values satisfy %s", strings.Join(names, " and "))
	}
	return vacuousError{r.spec.Errorf(pos, "%s, so anything could be proved; weaken or remove one", problem)}
}

// Admits is false only if no values of the open parameters fit the types and the assumptions.
func Admits(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (bool, error) {
	r, err := begin(ctx, spec, setting, options)
	if errors.Is(err, ErrVacuous) {
		return false, nil
	} else if err != nil {
		return true, err
	}
	defer r.close()
	return r.contradiction() == nil, r.failure()
}

func (r *run) warnOfIdleEvents(idle []*task, stands map[string]bool) {
	occurs := map[string]bool{}
	for _, t := range idle {
		leans := slices.ContainsFunc(t.used, func(used hypothesisName) bool { return !used.assumption && !stands[used.name] })
		occurs[t.Row] = occurs[t.Row] || t.status != result.Proved || leans
	}
	for _, t := range idle {
		// A channel whose fault flag is off has no losses, which is no news.
		if !occurs[t.Row] && t.Event.Role != ir.Loss {
			occurs[t.Row] = true
			r.warn(t.Event.Pos, "the event %s can never fire, so its obligations hold for no good reason; check its guard", t.Row)
		}
	}
}
