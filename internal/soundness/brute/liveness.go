package brute

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// cases lists the values of a claim's binders.
func (w *World) cases(claim *ir.LeadsTo) [][]eval.Binding {
	cases := [][]eval.Binding{nil}
	for _, binder := range claim.Binders {
		var longer [][]eval.Binding
		for _, bound := range cases {
			values, err := w.Elements(binder, ir.Truth(true), nil, bound...)
			w.undefined(err)
			for _, v := range values {
				longer = append(longer, append(slices.Clip(bound), eval.Binding{Local: binder.Local, Value: v}))
			}
		}
		cases = longer
	}
	return cases
}

// region is a set of states.
type region map[*State]bool

func regionOf(states []*State, keep func(*State) bool) region {
	r := region{}
	for _, s := range states {
		if keep(s) {
			r[s] = true
		}
	}
	return r
}

// after returns the states of r that one step or more inside r lead to.
func (w *World) after(r region, from []*State, allowed func(Step) bool) region {
	reached := region{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		for _, step := range w.Steps(queue[0]) {
			if r[step.To] && !reached[step.To] && allowed(step) {
				reached[step.To], queue = true, append(queue, step.To)
			}
		}
	}
	return reached
}

func anyStep(Step) bool { return true }

// Starves reports whether a fair path that stays among the states meets From and never To.
func (w *World) Starves(claim *ir.LeadsTo, states []*State) bool {
	return slices.ContainsFunc(w.cases(claim), func(bound []eval.Binding) bool {
		waiting := regionOf(states, func(s *State) bool { return w.Truth(claim.To, s, bound...) != True })
		begun := slices.DeleteFunc(slices.Clone(states), func(s *State) bool { return !waiting[s] || w.Truth(claim.From, s, bound...) != True })
		trapped := w.after(waiting, begun, anyStep)
		for _, s := range begun {
			trapped[s] = true
		}
		for s := range trapped {
			if !slices.ContainsFunc(w.Steps(s), func(step Step) bool { return step.Next != nil }) {
				return true
			}
		}
		return w.hasFairCycle(trapped)
	})
}

// duty is what one fairness condition is about.
type duty struct {
	event *ir.Event
	key   string
}

func dutyOf(step Step) (duty, bool) {
	d := duty{event: step.Event}
	if step.Next == nil || d.event.Fair == ir.Unfair {
		return d, false
	}
	if d.event.FairKey != nil {
		d.key = string(value.AppendKey(nil, step.Local(d.event.FairKey)))
	}
	return d, true
}

func (w *World) hasFairCycle(r region) bool {
	later := map[*State]region{}
	for s := range r {
		later[s] = w.after(r, []*State{s}, anyStep)
	}
	done := region{}
	for s := range r {
		if done[s] || !later[s][s] {
			continue
		}
		component := region{}
		for other := range later[s] {
			if later[other][s] {
				component[other], done[other] = true, true
			}
		}
		if w.staysFairly(component) {
			return true
		}
	}
	return false
}

// staysFairly reports whether a fair path can stay in a strongly connected region.
func (w *World) staysFairly(component region) bool {
	enabled, taken := map[duty]region{}, map[duty]bool{}
	for s := range component {
		for _, step := range w.Steps(s) {
			if d, fair := dutyOf(step); fair {
				if enabled[d] == nil {
					enabled[d] = region{}
				}
				enabled[d][s], taken[d] = true, taken[d] || component[step.To]
			}
		}
	}
	for d, where := range enabled {
		if !taken[d] && (d.event.Fair == ir.Strong || len(where) == len(component)) {
			for s := range where {
				delete(component, s)
			}
			return w.hasFairCycle(component)
		}
	}
	return true
}

// Idles reports whether some cycle among the states has no occurrence that is progress.
func (w *World) Idles(states []*State) bool {
	all := regionOf(states, func(*State) bool { return true })
	idle := func(step Step) bool {
		return step.Event.Progress == nil || step.Local(step.Event.Progress) != value.Bool(true)
	}
	return slices.ContainsFunc(states, func(s *State) bool { return w.after(all, []*State{s}, idle)[s] })
}

// Deadlocked reports whether s has no attempt, and is not terminal.
func (w *World) Deadlocked(s *State) bool {
	return len(w.Steps(s)) == 0 && (w.System.Terminal == nil || w.Truth(w.System.Terminal, s) != True)
}
