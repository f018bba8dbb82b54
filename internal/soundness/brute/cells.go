package brute

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// Cell names an obligation as a report does.
type Cell struct{ Event, Claim string }

// Failures has, for each cell that fails, the first state from which it does.
type Failures map[Cell]*State

func (f Failures) note(fails bool, event, claim string, s *State) {
	if cell := (Cell{event, claim}); fails && f[cell] == nil {
		f[cell] = s
	}
}

// Claims lists the claims that have a cell that fails.
func (f Failures) Claims() map[string]bool {
	claims := map[string]bool{}
	for cell := range f {
		claims[cell.Claim] = true
	}
	return claims
}

// CheckStarts notes the cells of the row `init` that fail.
func (w *World) CheckStarts(f Failures, starts []*State, undefined bool) {
	const row = result.InitEvent
	f.note(undefined, row, ir.ClaimDefined, &State{})
	for _, view := range w.System.Implements {
		f.note(!w.Satisfies(view.Service.Assumptions, w.State(nil)), row, ir.ClaimImplements, &State{})
	}
	for _, s := range starts {
		for _, invariant := range w.System.Invariants {
			f.note(w.Claim(invariant, s) != True, row, invariant.Name, s)
			f.note(w.Claim(invariant, s) == Undefined, row, ir.ClaimDefined, s)
		}
		for _, view := range w.System.Implements {
			seen, initial := w.view(view, s.Values)
			if initial {
				var err error
				initial, err = w.Sibling(view.Service).IsInitial(seen)
				w.undefined(err)
			}
			f.note(!initial, row, ir.ClaimImplements, s)
		}
	}
}

// CheckSteps notes the cells that fail in one of the states, or by one step from it.
func (w *World) CheckSteps(f Failures, states []*State) {
	for _, s := range states {
		for _, lemma := range w.System.Lemmas {
			f.note(w.Claim(lemma, s) != True, "", lemma.Name, s)
		}
		f.note(w.undefinedIn(s), "", ir.ClaimDefined, s)
		for _, step := range w.Steps(s) {
			f.note(step.Undefined != nil, step.Event.Name, ir.ClaimDefined, s)
			if step.Failed != nil {
				f.note(true, step.Event.Name, step.Failed.Claim.Name, s)
			} else if step.To != nil {
				w.checkStep(f, s, step)
			}
		}
	}
}

// CheckTerminal notes the states in which `terminal` is undefined. A proof minds them all, and a run only its last.
func (w *World) CheckTerminal(f Failures, states []*State) {
	for _, s := range states {
		f.note(w.terminalIsUndefined(s), "", ir.ClaimDefined, s)
	}
}

func (w *World) terminalIsUndefined(s *State) bool {
	return w.System.Terminal != nil && w.Truth(w.System.Terminal, s) == Undefined
}

func (w *World) undefinedIn(s *State) bool {
	system := w.System
	return slices.ContainsFunc(slices.Concat(system.Lemmas, system.Reachable), func(claim *ir.Claim) bool { return w.Claim(claim, s) == Undefined }) ||
		w.terminalIsUndefined(s) && len(w.Steps(s)) == 0 ||
		slices.ContainsFunc(system.Implements, func(view *ir.Implements) bool { _, defined := w.view(view, s.Values); return !defined }) ||
		slices.ContainsFunc(system.LeadsTo, func(claim *ir.LeadsTo) bool {
			return slices.ContainsFunc(w.cases(claim), func(bound []eval.Binding) bool {
				return w.Truth(claim.From, s, bound...) == Undefined || w.Truth(claim.To, s, bound...) == Undefined
			})
		})
}

func (w *World) checkStep(f Failures, s *State, step Step) {
	event := step.Event
	for _, invariant := range w.System.Invariants {
		before, after := w.Claim(invariant, s), w.Claim(invariant, step.To)
		f.note(before == True && after != True, event.Name, invariant.Name, s)
		f.note(before != Undefined && after == Undefined, event.Name, ir.ClaimDefined, s)
	}
	if earlier := w.System.Earlier; earlier != nil {
		from, to := s.Values[:len(earlier.Vars)], step.Next[:len(earlier.Vars)]
		matched := from.Equal(to)
		if event.Earlier != nil {
			matched = w.canStep(earlier, []*ir.Event{event.Earlier}, from, to)
		}
		f.note(!matched, event.Name, event.Name+".refines", s)
	}
	for _, view := range w.System.Implements {
		if from, defined := w.view(view, s.Values); defined {
			to, defined := w.view(view, step.Next)
			f.note(!defined || !from.Equal(to) && !w.canStep(view.Service, view.Service.Events, from, to), event.Name, ir.ClaimImplements, s)
		}
	}
}

func (w *World) view(view *ir.Implements, values eval.State) (seen eval.State, defined bool) {
	seen, err := w.Abstract(view, values)
	w.undefined(err)
	return seen, err == nil
}

func (w *World) canStep(system *ir.System, events []*ir.Event, from, to eval.State) bool {
	can, err := w.Sibling(system).CanStep(events, from, to)
	w.undefined(err)
	return can
}
