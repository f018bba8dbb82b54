package eval

import (
	"github.com/evident/evident/internal/ir"
)

// Sibling returns an evaluator of another system that has the same parameters, or a prefix of them.
func (e *Evaluator) Sibling(system *ir.System) *Evaluator {
	other := New(system, e.Params)
	other.Saturate, other.Work = e.Saturate, e.Work
	return other
}

// CanStep reports whether one of events leads from one state to the other. If
// it has set Approximated, an occurrence that was not tried may do so.
func (e *Evaluator) CanStep(events []*ir.Event, from, to State) (bool, error) {
	found := false
	for _, event := range events {
		err := e.Attempts(event, from, func(o *Outcome) bool {
			found = o.Next != nil && o.Next.Equal(to)
			return !found
		})
		if found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// Abstract returns the state of the service that state stands for.
func (e *Evaluator) Abstract(claim *ir.Implements, state State) (abstract State, err error) {
	err = e.run(func() {
		abstract = e.evalAll(claim.Map, scope{state: state})
		for i, variable := range claim.Service.Vars {
			if !e.within(variable.Type, abstract[i]) {
				panic(undefined(claim.Map[i].Pos, "%s of the service cannot be %s, which is outside %s",
					variable.Name, Show(variable.Type, abstract[i]), e.spell(variable.Type)))
			}
		}
	})
	return abstract, err
}
