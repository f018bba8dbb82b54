// Package brute decides claims by listing states on the reference evaluator. It
// shares nothing else with the engines, which are compared with it.
package brute

import (
	"cmp"
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
)

// World is one instance of a system, with the states that have been met.
type World struct {
	*eval.Evaluator
	Instance instances.Instance
	// Err is set once something was too large to evaluate. No answer can be trusted after that.
	Err error

	states map[string]*State
	exprs  map[*ir.Claim]*ir.Expr
}

// State is a state and what has been worked out about it.
type State struct {
	Values eval.State

	size     int
	steps    []Step
	expanded bool
	truths   map[*ir.Expr]Truth
}

// Step is an attempt that is not disabled. To is nil if it has no successor within the bounds.
type Step struct {
	*eval.Outcome
	To *State
}

// Truth is what a condition comes to in a state.
type Truth uint8

// The truths.
const (
	False Truth = iota
	True
	Undefined
)

// work is far more than any small spec needs for one expression or event.
const work = 200_000

// New returns the world of an instance.
func New(instance instances.Instance) *World {
	w := &World{Evaluator: instance.Evaluator(), Instance: instance, states: map[string]*State{}, exprs: map[*ir.Claim]*ir.Expr{}}
	w.Work = work
	return w
}

// State returns the one State that has these values.
func (w *World) State(values eval.State) *State {
	key := values.Key()
	if w.states[key] == nil {
		w.states[key] = &State{Values: values, size: len(key), truths: map[*ir.Expr]Truth{}}
	}
	return w.states[key]
}

// undefined reports whether err violates `defined`, and keeps any other error in Err.
func (w *World) undefined(err error) bool {
	if _, is := errors.AsType[*eval.UndefinedError](err); is {
		return true
	}
	w.Err = cmp.Or(w.Err, err)
	return false
}

// Truth evaluates a condition.
func (w *World) Truth(cond *ir.Expr, s *State, bound ...eval.Binding) Truth {
	if known, ok := s.truths[cond]; ok && bound == nil {
		return known
	}
	truth := False
	if holds, err := w.Holds(cond, s.Values, bound...); w.undefined(err) {
		truth = Undefined
	} else if holds {
		truth = True
	}
	s.truths[cond] = truth
	return truth
}

// Claim evaluates a claim.
func (w *World) Claim(claim *ir.Claim, s *State) Truth {
	if w.exprs[claim] == nil {
		w.exprs[claim] = claim.Expr()
	}
	return w.Truth(w.exprs[claim], s)
}

// Satisfies reports whether all the claims hold in s.
func (w *World) Satisfies(claims []*ir.Claim, s *State) bool {
	return !slices.ContainsFunc(claims, func(claim *ir.Claim) bool { return w.Claim(claim, s) != True })
}

// bounded is nil for a state that `within` drops.
func (w *World) bounded(values eval.State) *State {
	s := w.State(values)
	if within := w.Instance.Within; within != nil && w.Truth(within, s) != True {
		return nil
	}
	return s
}

// Steps lists the attempts in s, event by event.
func (w *World) Steps(s *State) []Step {
	if s.expanded {
		return s.steps
	}
	s.expanded = true
	for _, event := range w.System.Events {
		w.undefined(w.Attempts(event, s.Values, func(o *eval.Outcome) bool {
			step := Step{Outcome: o}
			if o.Next != nil {
				step.To = w.bounded(o.Next)
			}
			s.steps = append(s.steps, step)
			return true
		}))
	}
	return s.steps
}

// States is a list of states, and whether it has all of its kind.
type States struct {
	List     []*State
	Complete bool
}

// Starts lists up to limit initial states, and reports whether something was undefined on the way.
func (w *World) Starts(limit int) (starts States, undefined bool) {
	refused := false // as a runner does, if it cannot tell whether to start in some state
	undefined = w.undefined(w.Initial(func(values eval.State) bool {
		if s := w.bounded(values); s != nil {
			starts.List = append(starts.List, s)
		} else if w.Truth(w.Instance.Within, w.State(values)) != False {
			refused = true
		}
		return len(starts.List) < limit
	}))
	if refused {
		return States{}, true
	}
	starts.Complete = !undefined && len(starts.List) < limit
	return starts, undefined
}

// largestState, in bytes of its key, ends the search of a system whose lists or numbers grow without end.
const largestState = 80

// Closure lists up to limit states that the given ones lead to, breadth first.
func (w *World) Closure(from States, limit int) States {
	reached, seen := States{slices.Clone(from.List), from.Complete}, map[*State]bool{nil: true}
	for _, s := range from.List {
		seen[s] = true
	}
	for i := 0; i < len(reached.List); i++ {
		for _, step := range w.Steps(reached.List[i]) {
			if seen[step.To] {
				continue
			} else if len(reached.List) >= limit || step.To.size > largestState {
				return States{List: reached.List}
			}
			seen[step.To], reached.List = true, append(reached.List, step.To)
		}
	}
	return reached
}
