package graph

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/systemstate"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Options says which graph of states to draw. Variables are positions in System.Vars.
type Options struct {
	SystemStates bool  // a node is a system state, not a state
	Index        []int // of the system states
	Show         []int // in each node; by default, the variables that tell the nodes apart
	Limit        int   // the greatest number of states
}

// drawing is a graph of states in the making.
type drawing struct {
	Part
	spec    *ir.Spec
	options Options
	judge   *eval.Evaluator

	states []eval.State   // by the walk's numbers
	nodes  []int          // likewise
	ends   map[string]int // the nodes that are no state, by their text

	approximated bool
}

// States draws the reachable states of the one instance that setting stands for,
// and warns if the drawing may lack some.
func States(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*Graph, []result.Diagnostic, error) {
	instance, err := onlyInstance(ctx, spec, setting)
	if err != nil {
		return nil, nil, err
	}
	var index []int
	if options.SystemStates {
		instance, index = systemstate.Unsaturated(instance), options.Index
	} else {
		for _, variable := range instance.System.Vars {
			index = append(index, variable.Index)
		}
	}
	d := &drawing{spec: spec, options: options, judge: instance.Evaluator(), ends: map[string]int{}}
	walker := systemstate.NewWalker(spec, instance, index)
	switch err := walker.Walk(ctx, d.arrive); {
	case errors.As(err, new(*eval.LimitError)):
		return nil, nil, spec.Errorf(ir.Pos{}, "the states cannot be listed: %v; draw a smaller instance", err)
	case err != nil:
		return nil, nil, err
	case len(d.states) == 0:
		return nil, nil, systemstate.NoStart(spec)
	}
	d.label(d.shown(index))

	var warnings []result.Diagnostic
	if walker.Evaluator.Approximated || d.approximated {
		warnings = append(warnings, spec.Diagnostic(result.SeverityWarning, ir.Pos{}, "only some values of an infinite type were tried, so the graph may lack states and steps"))
	}
	if walker.Evaluator.Saturated {
		warnings = append(warnings, spec.Diagnostic(result.SeverityWarning, ir.Pos{}, "timers in the graph stop at %d, as the instance says", instance.Saturate))
	}
	return &Graph{Parts: []*Part{&d.Part}}, warnings, nil
}

func onlyInstance(ctx context.Context, spec *ir.Spec, setting ir.Setting) (instances.Instance, error) {
	listed, err := instances.List(ctx, spec, setting, 2)
	if err != nil {
		return instances.Instance{}, err
	}
	for i, param := range listed[0].System.Params {
		if !value.Equal(listed[0].Params[i], listed[len(listed)-1].Params[i]) {
			return instances.Instance{}, spec.Errorf(param.Pos, "a graph shows one instance, and %[1]s may have several values; fix it with -p %[1]s=VALUE", param.Name)
		}
	}
	return listed[0], nil
}

func (d *drawing) arrive(arrival systemstate.Arrival) error {
	if arrival.First {
		if len(d.states) == d.options.Limit {
			return d.tooMany()
		}
		d.states, d.nodes = append(d.states, arrival.State), append(d.nodes, d.add(d.assess(arrival)))
	}
	outcome := arrival.Outcome
	if outcome == nil {
		if arrival.To != systemstate.Nowhere {
			d.Nodes[d.nodes[arrival.To]].Initial = true
		}
		return nil
	}
	var to int
	switch {
	case outcome.Failed != nil:
		to = d.end("violates "+outcome.Failed.Claim.Name, Faulty)
	case outcome.Undefined != nil:
		to = d.end("violates "+ir.ClaimDefined, Faulty)
	case arrival.To == systemstate.Nowhere:
		to = d.end("out of bounds", Outside)
	default:
		to = d.nodes[arrival.To]
	}
	d.join(d.nodes[arrival.From], to, call(outcome))
	return nil
}

func (d *drawing) tooMany() error {
	what, other := "states", "draw --system-states"
	if d.options.SystemStates {
		what, other = "system states", "shorten any --index"
	}
	return d.spec.Errorf(ir.Pos{}, "there are more than %d %s; choose a smaller instance with -p, %s, or raise --max-states", d.options.Limit, what, other)
}

func (d *drawing) end(text string, look Look) int {
	if _, known := d.ends[text]; !known {
		d.ends[text] = d.add(Node{Lines: []string{text}, Look: look})
	}
	return d.ends[text]
}

// assess returns a node that says what is wrong with a state, if anything is.
func (d *drawing) assess(arrival systemstate.Arrival) (node Node) {
	system := d.judge.System
	for _, claim := range system.Invariants {
		if failure, _ := d.judge.Check(claim, arrival.State); failure != nil {
			node.Lines = append(node.Lines, "violates "+claim.Name)
		}
	}
	if arrival.Halted && d.surelyHalted(arrival.State) {
		terminal := false
		if system.Terminal != nil {
			terminal, _ = d.judge.Holds(system.Terminal, arrival.State) // an undefined one excuses nothing
		}
		if node.Look = Final; !terminal {
			node.Lines = append(node.Lines, ir.ClaimDeadlock)
		}
	}
	if node.Lines != nil {
		node.Look = Faulty
	}
	return node
}

// surelyHalted is false if some choice that was not tried may enable an event.
func (d *drawing) surelyHalted(state eval.State) bool {
	halted, doubt := monitor.New(d.judge).Halted(state)
	d.approximated = d.approximated || doubt != nil
	return halted
}

// shown returns the variables that each node lists.
func (d *drawing) shown(index []int) []int {
	if len(d.options.Show) > 0 {
		return d.options.Show
	}
	shown := systemstate.Machines(d.judge.System)
	for _, variable := range index {
		varies := slices.ContainsFunc(d.states, func(state eval.State) bool { return !value.Equal(state[variable], d.states[0][variable]) })
		if (varies || len(d.states) == 1) && !slices.Contains(shown, variable) {
			shown = append(shown, variable)
		}
	}
	return shown
}

// label puts each state's values above the remarks on it. Nodes that would read
// alike are numbered, as Tipici numbers the system states of one tuple.
func (d *drawing) label(shown []int) {
	alike := map[string]int{}
	for number, state := range d.states {
		var lines []string
		for _, at := range shown {
			variable := d.judge.System.Vars[at]
			lines = append(lines, variable.Name+" = "+eval.Show(variable.Type, state[at]).String())
		}
		text := strings.Join(lines, "\n")
		if alike[text]++; alike[text] > 1 || lines == nil {
			lines = append(lines, fmt.Sprintf("(%d)", alike[text]))
		}
		node := &d.Nodes[d.nodes[number]]
		node.Lines = append(lines, node.Lines...)
	}
}

// call is an event with the arguments that a trace would show.
func call(outcome *eval.Outcome) string {
	var args []string
	for _, local := range outcome.Event.Shown {
		if v := outcome.Local(local); v != nil {
			args = append(args, local.Name+" = "+eval.Show(local.Type, v).String())
		}
	}
	if args == nil {
		return outcome.Event.Name
	}
	return outcome.Event.Name + "(" + strings.Join(args, ", ") + ")"
}
