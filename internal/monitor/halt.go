package monitor

import (
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// Barred reports whether event is disabled in state whatever it chooses. It is
// a quick test, and false where it cannot tell.
func (m *Monitor) Barred(event *ir.Event, state eval.State) bool {
	if m.gates[event] == nil {
		return false
	}
	open, err := m.e.Holds(m.gates[event], state)
	return !open && err == nil
}

// gate is those conjuncts of an event's guard that depend on no choice and follow
// nothing that could be undefined, or nil if there are none.
func gate(event *ir.Event) *ir.Expr {
	if len(event.Choices()) == 0 {
		return nil
	}
	var parts []*ir.Expr
	var bound []*ir.Local
	var gather func(guard *ir.Expr) (total bool)
	gather = func(guard *ir.Expr) bool {
		switch {
		case guard.Op == ir.OpAnd:
			return !slices.ContainsFunc(guard.Args, func(part *ir.Expr) bool { return !gather(part) })
		case guard.Op == ir.OpLet || guard.Op == ir.OpExists && chooses(event, guard.Local):
			bound = append(bound, guard.Local)
			return !guard.Args[0].Partial() && gather(guard.Args[1])
		case guard.Op != ir.OpConst && !slices.ContainsFunc(bound, guard.Mentions):
			parts = append(parts, guard)
			return true
		}
		return !guard.Partial()
	}
	if gather(eval.Guard(event.Body)); parts == nil {
		return nil
	}
	return ir.Apply(ir.OpAnd, ir.BoolType(), parts...)
}

func chooses(event *ir.Event, local *ir.Local) bool {
	return slices.ContainsFunc(event.Choices(), func(choice *ir.Choose) bool { return choice.Local == local })
}

// errTooManyChoices leaves it open whether an event is enabled.
var errTooManyChoices = errors.New("a run ended in a state that may be a deadlock: none of the choices tried enables an event, and there are too many to try them all")

// Halted reports whether every attempt in state is disabled. The error means
// that none was found that is not, but that some were not tried.
func (m *Monitor) Halted(state eval.State) (halted bool, err error) {
	for _, event := range m.e.System.Events {
		if m.Barred(event, state) {
			continue
		}
		enabled := false
		m.e.Approximated = false
		limit := m.e.Attempts(event, state, func(*eval.Outcome) bool { enabled = true; return false })
		if enabled {
			return false, nil
		}
		if limit != nil || m.e.Approximated {
			err = errTooManyChoices
		}
	}
	return err == nil, err
}

// End checks the last state of a run for deadlock.
func (m *Monitor) End(state eval.State) {
	if !m.wanted(ir.ClaimDeadlock) && !m.wanted(ir.ClaimDefined) {
		return
	}
	halted, doubt := m.Halted(state)
	if !halted && doubt == nil {
		return
	}
	if terminal := m.e.System.Terminal; terminal != nil {
		if holds, err := m.e.Holds(terminal, state); holds {
			return
		} else if err != nil && halted {
			m.Fault(ir.ClaimDeadlock, err)
			return
		}
	}
	if doubt != nil {
		m.Fault(ir.ClaimDeadlock, doubt)
		return
	}
	m.report(Finding{Claim: ir.ClaimDeadlock, Status: result.Violated, Reason: "no event is enabled in the last state"})
}
