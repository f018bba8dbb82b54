package soundness

import (
	"fmt"
	"slices"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/internal/vc"
)

// auditLimit is short: a wrong proof of so small a problem comes at once, and a search for none may never end.
const auditLimit = 60 * time.Millisecond

// probe is an obligation that is false at one point, and says nothing of any other.
// If it is proved, the encoding has lost that point.
type probe struct {
	*vc.Obligation
	about string
}

func (c *comparison) audit(rung int) *Fault {
	in := c.chosen
	c.list(in)
	// With no invariants, any state of the types will do for a point.
	system := *in.System
	system.Invariants = nil
	states := slices.Concat(in.reached.List, in.typed.List, in.typed.List)
	probes := c.cellProbes(&system)
	for i := 0; i < c.Points && len(states) > 0; i++ {
		s := states[c.random.IntN(len(states))]
		probes = slices.Concat(probes, c.stepProbes(&system, s), c.valueProbes(&system, s))
	}
	obligations := make([]*vc.Obligation, len(probes))
	for i, p := range probes {
		obligations[i] = p.Obligation
	}
	values, _ := c.fixed()
	proved, err := prover.Audit(c.ctx, c.Session, rung, values, obligations, auditLimit)
	if c.Tally["false obligations audited"] += len(probes); err != nil {
		return faultf("the solver broke", "%v", err)
	} else if at := slices.Index(proved, true); at >= 0 {
		return faultf("a false obligation is proved", "rung %d denies that %s", rung, probes[at].about)
	}
	return nil
}

// at returns a pin of the parameters and s, and a probe that starts there.
func (c *comparison) at(system *ir.System, s *brute.State, format string, args ...any) (*pin, probe) {
	p := newPin(c.chosen.World, c.Fixed)
	return p, probe{
		&vc.Obligation{System: system, Start: vc.InvariantState, Given: p.elements, Premise: and(p.parameters(), p.state(s.Values))},
		fmt.Sprintf(format, args...) + " in " + c.chosen.show(s),
	}
}

// cellProbes are the obligations of the steps that fail, each at a state from which it does.
func (c *comparison) cellProbes(system *ir.System) (probes []probe) {
	in := c.chosen
	failures := in.failures(in.System.Invariants)
	obligations := slices.Concat(vc.Invariance(in.System), vc.Assertions(system), vc.Lemmas(system), vc.Refinement(system), vc.Implementation(system))
	for _, o := range obligations {
		s := failures[brute.Cell{Event: o.Row, Claim: o.Claim}]
		if s == nil || o.Start == vc.AnyState || len(s.Values) < len(system.Vars) || len(system.Implements) > 1 {
			continue
		}
		_, p := c.at(system, s, "%s × %s fails", o.Row, o.Claim)
		p.Start, p.Event, p.Goal = o.Start, o.Event, o.Goal
		probes = append(probes, p)
	}
	return probes
}

// stepProbes deny one outcome of each event in s, or claim that one which cannot occur is enabled.
func (c *comparison) stepProbes(system *ir.System, s *brute.State) (probes []probe) {
	for _, event := range system.Events {
		steps := slices.DeleteFunc(slices.Clone(c.chosen.Steps(s)), func(step brute.Step) bool { return step.Event != event })
		if len(steps) == 0 {
			_, p := c.at(system, s, "%s is disabled", event.Name)
			if p.Goal = (vc.Enables{When: ir.Truth(true), Event: event}); event.FairKey == nil {
				probes = append(probes, p)
			}
			continue
		}
		pinned, p := c.at(system, s, "%s can fail or lead where it does", event.Name)
		switch step := steps[c.random.IntN(len(steps))]; {
		case step.Undefined != nil:
			p.Goal = vc.RunsDefined{Event: event}
		case step.Failed != nil:
			p.Goal = vc.Asserts{Event: event}
		default:
			p.Event, p.Goal = event, vc.Holds{Cond: not(pinned.state(step.Next))}
		}
		probes = append(probes, p)
	}
	return probes
}

// valueProbes deny, all at once, the values that some parts of the spec have in s; and that one part is undefined.
func (c *comparison) valueProbes(system *ir.System, s *brute.State) (probes []probe) {
	const mostParts = 8
	parts := closedParts(c.chosen.System)
	c.random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	pinned, all := c.at(system, s, "expressions have their values")
	var equations []*ir.Expr
	for _, x := range parts[:min(len(parts), mostParts)] {
		if v, err := c.chosen.Value(x, s.Values); err == nil {
			equations = append(equations, pinned.is(x, v))
		} else if probes == nil && c.chosen.Truth(equal(x, x), s) == brute.Undefined {
			_, p := c.at(system, s, "`%s` is undefined", x.Pos.Text)
			p.Goal = vc.Defined{Expr: x}
			probes = append(probes, p)
		}
	}
	all.Goal = vc.Holds{Cond: not(and(equations...))}
	return append(probes, all)
}

// closedParts lists the compound expressions of a system that use no name bound outside them.
func closedParts(system *ir.System) (parts []*ir.Expr) {
	var free func(x *ir.Expr) []*ir.Local
	free = func(x *ir.Expr) (locals []*ir.Local) {
		if x.Op == ir.OpLocal {
			return []*ir.Local{x.Local}
		}
		for i, arg := range x.Args {
			locals = append(locals, slices.DeleteFunc(free(arg), func(local *ir.Local) bool { return i > 0 && x.Binds() && local == x.Local })...)
		}
		if len(locals) == 0 && slices.ContainsFunc(x.Args, func(arg *ir.Expr) bool { return arg.Op != ir.OpConst }) {
			parts = append(parts, x)
		}
		return locals
	}
	own := *system
	own.Implements, own.Earlier = nil, nil
	ir.WalkExprs(&own, func(x *ir.Expr) { free(x) })
	return parts
}
