package soundness

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/internal/vc"
)

// auditLimit is short: a wrong proof of so small a problem comes at once, and a search for none may never end.
const auditLimit = 40 * time.Millisecond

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
	states, parts := in.satisfying(nil), closedParts(in.System)
	probes := append(c.cellProbes(&system), c.undefinedProbes(&system, parts, states)...)
	for _, event := range system.Events {
		probes = append(probes, c.stepProbes(&system, event, states)...)
	}
	for _, s := range sample(c.random, states, 2*c.Points) {
		probes = append(probes, c.valueProbe(&system, parts, s))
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
		fmt.Sprintf(format, args...) + ", from " + c.chosen.show(s),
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

// move is a step and the state that it is from.
type move struct {
	brute.Step
	from *brute.State
}

// stepProbes deny an occurrence of the event, an attempt that fails, and a state in which it cannot occur.
func (c *comparison) stepProbes(system *ir.System, event *ir.Event, states []*brute.State) (probes []probe) {
	var occurrences, failures []move
	var idle []*brute.State
	for _, s := range states {
		before := len(occurrences)
		for _, step := range c.chosen.Steps(s) {
			if step.Event == event && step.Next != nil {
				occurrences = append(occurrences, move{step, s})
			} else if step.Event == event {
				failures = append(failures, move{step, s})
			}
		}
		if len(occurrences) == before {
			idle = append(idle, s)
		}
	}
	for _, m := range sample(c.random, occurrences, 2*c.Points) {
		pinned, p := c.at(system, m.from, "%s can lead to %s", event.Name, c.chosen.show(m.To))
		p.Event, p.Goal = event, vc.Holds{Cond: not(pinned.state(m.Next))}
		probes = append(probes, p)
	}
	for _, m := range sample(c.random, failures, c.Points) {
		_, p := c.at(system, m.from, "%s can fail", event.Name)
		if p.Goal = (vc.RunsDefined{Event: event}); m.Failed != nil {
			p.Goal = vc.Asserts{Event: event}
		}
		probes = append(probes, p)
	}
	for _, s := range sample(c.random, idle, c.Points) {
		_, p := c.at(system, s, "%s is disabled", event.Name)
		if p.Goal = (vc.Enables{When: ir.Truth(true), Event: event}); event.FairKey == nil {
			probes = append(probes, p)
		}
	}
	return probes
}

func sample[T any](random *rand.Rand, items []T, count int) []T {
	var picked []T
	for _, at := range random.Perm(len(items))[:min(count, len(items))] {
		picked = append(picked, items[at])
	}
	return picked
}

// valueProbe denies, all at once, the values that some parts of the spec have in s.
func (c *comparison) valueProbe(system *ir.System, parts []*ir.Expr, s *brute.State) probe {
	const mostParts = 10
	pinned, p := c.at(system, s, "expressions have their values")
	var equations []*ir.Expr
	for _, x := range sample(c.random, parts, mostParts) {
		if v, err := c.chosen.Value(x, s.Values); err == nil {
			equations = append(equations, pinned.is(x, v))
		}
	}
	p.Goal = vc.Holds{Cond: not(and(equations...))}
	return p
}

// undefinedProbes deny that parts of the spec, taken from their guards, can be undefined.
func (c *comparison) undefinedProbes(system *ir.System, parts []*ir.Expr, states []*brute.State) (probes []probe) {
	const mostStates = 6
	blamed := map[ir.Pos]bool{}
	for _, s := range sample(c.random, states, mostStates) {
		for _, x := range parts { // the innermost come first
			_, err := c.chosen.Value(x, s.Values)
			if fault, is := errors.AsType[*eval.UndefinedError](err); is && !blamed[fault.Pos] {
				_, p := c.at(system, s, "`%s` is undefined", x.Pos.Text)
				p.Goal, blamed[fault.Pos] = vc.Defined{Expr: x}, true
				probes = append(probes, p)
			}
		}
	}
	return sample(c.random, probes, 2*c.Points)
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
