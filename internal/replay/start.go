package replay

import (
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

// start finds the first states. Those of a trace from an initial state take each
// `init` from the spec as it is now. Those of a counterexample to induction are as
// saved, and must satisfy the invariants as they are now.
func (f *follower) start() {
	system, ok := f.pinVariables()
	if !ok {
		return
	}
	ways, err := f.starts(system)
	undefined := errors.As(err, new(*eval.UndefinedError))
	switch {
	case undefined && f.initial:
		f.watched = &way{state: make(eval.State, len(system.Vars))}
		f.monitor.Fault(ir.ClaimDefined, err)
		return
	case err != nil && !undefined:
		f.doubt = "the first state cannot be completed: " + err.Error()
		return
	case len(ways) == 0:
		f.explainStart(system)
		return
	}
	first := f.saved.Steps[0]
	f.ways = f.closest(ways, first.State)
	if contrast := f.contrast(f.ways[0].state, first.State); contrast != "" && first.Event == "" {
		f.ways = nil
		f.stop(0, nil, "at the start, %s", contrast)
		return
	}
	f.compare("At the start", first.State)
	for _, f.watched = range f.ways {
		f.monitor.Start(f.watched.state, f.initial)
	}
}

// pinVariables returns a system whose initial states are the first states.
func (f *follower) pinVariables() (*ir.System, bool) {
	system := *f.e.System
	system.Vars = slices.Clone(system.Vars)
	if !f.initial {
		system.Initially = system.Invariants
	}
	for i, variable := range system.Vars {
		if f.initial && variable.Init != nil {
			continue
		}
		pinned := *variable
		pinned.Init = nil
		saved, present := lookup(f.saved.Steps[0].State, variable.Name)
		if v := decode(f.e, variable.Type, saved); present && v != nil {
			if within, _ := f.e.Within(variable.Type, v); !within {
				f.stop(0, &eval.Failure{Part: variable.Pos}, "%s = %s is outside the variable's type", variable.Name, saved)
				return nil, false
			}
			pinned.Init = ir.Const(variable.Type, v)
		} else if present {
			f.note("%s has another type in the trace, so it is left to the spec.", variable.Name)
		}
		if pinned.Init != variable.Init {
			system.Vars[i] = &pinned
		}
	}
	return &system, true
}

func (f *follower) starts(system *ir.System) (ways []*way, err error) {
	e := f.e.Sibling(system)
	err = e.Initial(func(state eval.State) bool {
		ways = append(ways, &way{state: state})
		return len(ways) <= mostWays
	})
	if len(ways) > mostWays {
		f.doubt = "the variables that the trace does not have can start with too many values; give them an `init`"
	}
	return ways, err
}

// explainStart names a condition that the saved first state breaks.
func (f *follower) explainStart(system *ir.System) {
	f.stop(0, nil, "the spec cannot begin in such a state")
	conditions := system.Initially
	system.Initially = nil
	_ = f.e.Sibling(system).Initial(func(state eval.State) bool { // without a state, the reason above stands
		for _, claim := range conditions {
			failure, _ := f.e.Check(claim, state)
			switch {
			case failure == nil:
				continue
			case f.initial:
				f.stop(0, failure, "the first state breaks the initial condition %q", claim.Name)
			default:
				f.stop(0, failure, "the invariant %q rules out the state before the step", claim.Name)
			}
			break
		}
		return false
	})
}
