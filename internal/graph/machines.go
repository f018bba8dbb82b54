package graph

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
)

// Machines draws the named machines of spec, or all of them.
func Machines(spec *ir.Spec, names []string) (*Graph, error) {
	machines := spec.Systems[0].Machines
	if len(machines) == 0 {
		return nil, spec.Errorf(ir.Pos{}, "the spec has no `machine` block; draw its states with --states")
	}
	known := make([]string, len(machines))
	for i, machine := range machines {
		known[i] = machine.Var.Name
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, spec.Errorf(ir.Pos{}, "there is no machine %q; the spec has %s", name, strings.Join(known, ", "))
		}
	}
	g := &Graph{}
	for _, machine := range machines {
		if len(names) == 0 || slices.Contains(names, machine.Var.Name) {
			g.Parts = append(g.Parts, drawMachine(machine))
		}
	}
	return g, nil
}

func drawMachine(machine *ir.Machine) *Part {
	part := &Part{Name: machine.Var.Name}
	for i, state := range machine.Var.Type.Values {
		part.add(Node{Lines: []string{state}, Initial: i == 0})
	}
	for _, transition := range machine.Transitions {
		words := append([]string{strings.TrimPrefix(transition.Event.Name, part.Name+".")}, traffic(transition.Event)...)
		for _, from := range transition.From {
			part.join(from, transition.To, strings.Join(words, " "))
		}
	}
	return part
}

// traffic lists the channels that event receives from, as ?z, and then those that it may send on, as !z.
func traffic(event *ir.Event) (marks []string) {
	note := func(action ir.Action, sign string) {
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			if seen, ok := stmt.(*ir.Observe); ok && seen.Action == action && !slices.Contains(marks, sign+seen.Channel.Var.Name) {
				marks = append(marks, sign+seen.Channel.Var.Name)
			}
		})
	}
	note(ir.Received, "?")
	note(ir.Copied, "?")
	note(ir.Sent, "!")
	return marks
}
