// Package soundness compares the engines with brute force, on specs whose
// instances are small. It serves tests only.
//
// There are three comparisons. The runner must find the states, successors and
// verdicts that the reference evaluator does (runner.go). The prover must not
// prove a cell that fails in an instance, nor refute one that holds in all states
// of a finite one (prover.go). And no proof encoding may accept an obligation
// that is false, even at a single point (audit.go).
package soundness

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"time"

	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/internal/specgen"
	"github.com/evident/evident/result"
)

// Plan says which comparisons are made on a spec.
type Plan struct {
	Seed     uint64 // picks the states that are sampled
	Instance int    // the one that is explored, and at which parameters are fixed; it wraps around
	Fixed    bool   // the prover is given that instance's parameters

	Explore, Prove bool
	Strict         bool  // a cell that is unknown counts as a fault
	Rungs          []int // the ways of proof to audit
	Points         int   // scales the number of points at which each is probed
}

// Fault is a disagreement or a crash.
type Fault struct {
	Kind   string // the same for a spec and what it shrinks to
	Detail string
	Plan   Plan // no more than is needed to see it again
}

func (f *Fault) Error() string { return f.Kind + ": " + f.Detail }

func faultf(kind, format string, args ...any) *Fault {
	return &Fault{Kind: kind, Detail: fmt.Sprintf(format, args...)}
}

// Tally counts what was compared, by name.
type Tally map[string]int

// Checker makes the comparisons. It is not safe for concurrent use.
type Checker struct {
	Session *solver.Session
	Effort  time.Duration // for each obligation
	Tally   Tally
}

// The most states that are listed of an instance.
const (
	mostReached = 40
	mostTyped   = 100
)

// instance is a world and its states.
type instance struct {
	*brute.World
	setting                ir.Setting
	starts, reached, typed brute.States
	startUndefined         bool
}

// comparison is one spec under one plan.
type comparison struct {
	*Checker
	Plan
	ctx    context.Context
	random *rand.Rand
	spec   *ir.Spec
	// exact has the instances without bounds, of which chosen is one.
	exact, bounded []*instance
	chosen         *instance
}

// ErrUnfit means that a text is no spec, or has no instance small enough to compare on.
var ErrUnfit = errors.New("the spec is unfit for a comparison")

// Check returns nil, a *Fault, or an error that matches ErrUnfit.
func (checker *Checker) Check(ctx context.Context, text string, plan Plan) (err error) {
	c := &comparison{Checker: checker, Plan: plan, ctx: ctx, random: rand.New(rand.NewPCG(plan.Seed, 1))}
	only := Plan{Seed: plan.Seed, Instance: plan.Instance, Fixed: plan.Fixed, Strict: plan.Strict, Points: plan.Points}
	defer func() {
		if cause := recover(); cause != nil {
			err = &Fault{"panic", fmt.Sprintf("%v\n%s", cause, debug.Stack()), only}
		}
	}()
	if err := c.open(text); err != nil {
		return err
	}
	var fault *Fault
	if plan.Explore {
		only.Explore, fault = true, c.compareRunner()
	}
	if plan.Prove && fault == nil {
		only.Explore, only.Prove = false, true
		fault = c.compareProver()
	}
	for i := 0; i < len(plan.Rungs) && fault == nil; i++ {
		only.Explore, only.Prove, only.Rungs = false, false, plan.Rungs[i:i+1]
		fault = c.audit(plan.Rungs[i])
	}
	for _, in := range append(c.exact, c.bounded...) {
		if in.Err != nil {
			return errors.Join(ErrUnfit, in.Err)
		}
	}
	if fault != nil {
		fault.Plan = only
		return fault
	}
	return nil
}

func (c *comparison) open(text string) (err error) {
	if c.spec, err = specgen.Load(text); isInputError(err) {
		return errors.Join(ErrUnfit, err)
	} else if err != nil {
		return faultf("the reader broke", "%v", err)
	}
	for _, system := range c.spec.Systems {
		if err := system.Validate(); err != nil {
			return faultf("the core is not valid", "%v", err)
		}
	}
	for _, declared := range c.spec.Systems[0].Instances {
		c.openInstance(declared.Name)
	}
	if len(c.exact) == 0 {
		return ErrUnfit
	}
	c.chosen = c.exact[c.Instance%len(c.exact)]
	return nil
}

// openInstance picks values for the parameters that the instance leaves open. It passes over one that has none.
func (c *comparison) openInstance(name string) {
	const mostChoices = 16
	setting, err := reader.Settle(c.spec, reader.Selection{Instance: name})
	if err != nil {
		return
	}
	choices, _ := instances.List(c.ctx, c.spec, setting, mostChoices)
	if len(choices) == 0 {
		return
	}
	in := &instance{World: brute.New(choices[c.random.IntN(len(choices))]), setting: setting}
	in.setting.Values = in.Params
	if in.Instance.Within != nil || in.Instance.Saturate >= 0 {
		c.bounded = append(c.bounded, in)
	} else {
		c.exact = append(c.exact, in)
	}
}

// list finds the states of an instance, once.
func (c *comparison) list(in *instance) {
	if in.typed.List == nil {
		in.starts, in.startUndefined = in.Starts(mostReached)
		in.reached, in.typed = in.Closure(in.starts, mostReached), in.Typed(c.random, mostTyped)
	}
}

func isInputError(err error) bool {
	_, is := errors.AsType[*result.InputError](err)
	return is
}
