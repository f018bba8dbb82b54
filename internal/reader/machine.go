package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

func (e *elaborator) declareTransitions(block *syntax.Block) {
	machine := e.values[block.Labels[0].Text]
	if machine == nil || machine.Block != block || machine.state != resolved {
		return
	}
	for _, transition := range block.Blocks {
		try(func() {
			e.declareEvent(machine.name().Text+"."+transition.Labels[0].Text, transition).machine = machine
		})
	}
}

// transition adds the guard and the write that move a machine.
func (b *eventBuilder) transition(block *syntax.Block, step *effects) {
	r := b.recipe
	variable, from, to := r.machine.variable, required(block, "from"), required(block, "to")
	state := func(x *syntax.Expr) int {
		at := slices.Index(variable.Type.Values, b.word(x).Text)
		if at < 0 {
			b.fail(x.Span, "machine %s has no state `%s`; %s", variable.Name, x.Text, oneOf(x.Text, variable.Type.Values))
		}
		b.noteConstant(x, variable.Type)
		return at
	}
	r.from = nil
	var cases []*ir.Expr
	for _, x := range elements(from) {
		r.from = append(r.from, state(x))
		cases = append(cases, test(ir.OpEq, variable.Read(), enumValue(variable.Type, state(x))))
	}
	if len(cases) == 0 {
		b.fail(from.Span, "`from` needs at least one state")
	} else if len(cases) > 1 {
		cases[0] = or(slices.Clone(cases)...)
	}
	b.emit(&ir.Require{Cond: located(cases[0], from.Span)})
	r.to = state(to)
	step.writes = append(step.writes, ir.Write{Var: variable, Value: enumValue(variable.Type, r.to), Pos: to.Span.Pos()})
}

func (e *elaborator) listMachines() {
	machines := map[*symbol]*ir.Machine{}
	for _, sym := range e.symbols {
		if sym.Type == "machine" && sym.state == resolved {
			machines[sym] = &ir.Machine{Var: sym.variable}
			e.system.Machines = append(e.system.Machines, machines[sym])
		}
	}
	for _, r := range e.recipes {
		if machine := machines[r.machine]; machine != nil {
			machine.Transitions = append(machine.Transitions, ir.Transition{Event: r.event, From: r.from, To: r.to})
		}
	}
}
