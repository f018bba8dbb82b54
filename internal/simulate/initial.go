package simulate

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// restarts is the number of times that a run tries to draw an initial state before it turns to a list of them.
const restarts = 16

// listing is the first initial states of an instance.
type listing struct {
	states []eval.State
	none   bool // the instance is known to have no initial state
}

// initial returns a random initial state, or nil if it finds none, and then says
// whether there is none. With an error, the state is as far as it got.
func (w *walker) initial() (state eval.State, none bool, err error) {
	conditions := byLastVariable(w.e.System)
	for range restarts {
		state = make(eval.State, len(w.e.System.Vars))
		if filled, err := w.fill(state, conditions); err != nil {
			return state, false, err
		} else if !filled {
			continue
		}
		if initial, err := w.e.IsInitial(state); err != nil || initial && w.inside(state) {
			return state, false, err
		}
	}
	if w.listed == nil {
		w.listed = w.list()
	}
	if len(w.listed.states) == 0 {
		return nil, w.listed.none, nil
	}
	return w.listed.states[w.random.IntN(len(w.listed.states))], false, nil
}

// byLastVariable gives each variable the conjuncts of `initially` that can be judged once it has a value.
func byLastVariable(system *ir.System) []*ir.Expr {
	conditions := make([]*ir.Expr, len(system.Vars))
	for i := range conditions {
		conditions[i] = ir.Apply(ir.OpAnd, ir.BoolType())
	}
	var sort func(x *ir.Expr)
	sort = func(x *ir.Expr) {
		if x.Op == ir.OpAnd {
			for _, part := range x.Args {
				sort(part)
			}
			return
		}
		for i, variable := range slices.Backward(system.Vars) {
			if x.Any(func(part *ir.Expr) bool { return part.Op == ir.OpVar && part.Var == variable }) {
				conditions[i].Args = append(conditions[i].Args, x)
				return
			}
		}
	}
	for _, claim := range system.Initially {
		sort(claim.Expr())
	}
	return conditions
}

// fill gives each variable in turn a value that its conditions do not refuse. It
// fails if it finds none, or with an error if an `init` cannot be evaluated.
func (w *walker) fill(state eval.State, conditions []*ir.Expr) (filled bool, err error) {
	for i, variable := range w.e.System.Vars {
		if variable.Init != nil {
			if state[i], err = w.e.Start(variable, state); err != nil {
				return false, err
			}
			continue
		}
		draw := func() value.Value { return w.value(variable.Type) }
		for v := range w.guess(variable.Read(), conditions[i], draw, state, nil) {
			if within, _ := w.e.Within(variable.Type, v); within {
				state[i] = v
				if holds, err := w.e.Holds(conditions[i], state); holds || err != nil {
					break
				}
				state[i] = nil
			}
		}
		if state[i] == nil {
			return false, nil
		}
	}
	return true, nil
}

func (w *walker) list() *listing {
	e, dropped := w.instance.Exact(), w.dropped
	defer func() { w.dropped = dropped }() // the listing is made in whichever run comes first
	l, seen := &listing{}, 0
	err := e.Initial(func(state eval.State) bool {
		if seen++; w.inside(state) {
			l.states = append(l.states, state)
		}
		return len(l.states) < longestScan && seen < eval.MaxElements
	})
	l.none = seen == 0 && !e.Approximated && err == nil
	return l
}
