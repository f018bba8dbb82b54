package bound

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// evidenceAt returns what fails at x: a violation if one can be found, or else what the proof stumbled on.
func (p *proofs) evidenceAt(x value.Int) *result.Claim {
	failure := p.failures[x.String()]
	if failure == nil || failure.Status != result.NotInductive {
		return failure
	}
	// The proof that stopped early may have met any failure first, so the one to show comes from a whole proof.
	found, err := p.run(point(x), p.Prover)
	if p.note(err); err == nil && refuted(found.Verdict) {
		failure = culprit(found)
	}
	if failure.Status == result.Violated {
		return failure
	}
	return p.violationAt(x, failure, p.MaxStates)
}

// violationAt explores a few instances in which the parameter is x, for a violation to replace failure.
func (p *proofs) violationAt(x value.Int, failure *result.Claim, maxStates int64) *result.Claim {
	// The prover judges neither deadlock nor reachability, so they are no evidence here.
	spec := edited(p.spec, func(system *ir.System) { system.Terminal, system.Reachable = ir.Truth(true), nil })
	for _, setting := range p.instancesAt(x, failure.Given) {
		found, err := p.explore(x, spec, setting, maxStates)
		if err != nil {
			if input := new(result.InputError); !errors.As(err, &input) { // which only says that this is no instance
				p.note(err)
			}
			continue
		}
		found.Claims = slices.DeleteFunc(found.Claims, func(claim result.Claim) bool {
			return claim.Status != result.Violated || claim.Name == ir.ClaimProgress
		})
		if len(found.Claims) > 0 {
			return culprit(found)
		}
	}
	return failure
}

// longestTrace ends the exploration of a narrow, endless system, in which each state is a level of its own.
const longestTrace = 10_000

func (p *proofs) explore(x value.Int, spec *ir.Spec, setting ir.Setting, maxStates int64) (*result.Result, error) {
	ctx, giveUp := context.WithCancel(p.ctx)
	defer giveUp()
	return runner.Explore(ctx, spec, setting, runner.Options{
		Jobs: p.Prover.Jobs, MaxStates: maxStates, First: true, SafetyOnly: len(spec.Systems[0].LeadsTo) == 0,
		Progress: func(progress runner.Progress) {
			p.report(point(x), fmt.Sprintf("%d states in search of a trace", progress.States))
			if progress.Depth > longestTrace {
				giveUp()
			}
		},
	})
}

// instancesAt fills the open parameters from the spec's instance, and then from a counterexample to the proof.
func (p *proofs) instancesAt(x value.Int, given result.Bindings) []ir.Setting {
	var assignments []string
	for _, binding := range given {
		assignments = append(assignments, binding.Name+"="+binding.Value.String())
	}
	_, fixed := p.narrowed(point(x))
	var settings []ir.Setting
	for _, assignments := range [][]string{nil, assignments} {
		selection := reader.Selection{FirstInstance: true, Assignments: assignments}
		if fixed.Instance >= 0 {
			selection.Instance = p.spec.Systems[0].Instances[fixed.Instance].Name
		}
		setting, err := reader.Settle(p.spec, selection)
		if err != nil {
			continue // a value that cannot be written after -p
		}
		for i, v := range fixed.Values {
			if v != nil {
				setting.Values[i] = v
			}
		}
		if len(settings) == 0 || key(settings[0]) != key(setting) {
			settings = append(settings, setting)
		}
	}
	return settings
}

func key(setting ir.Setting) string { return string(value.AppendKey(nil, value.List(setting.Values))) }
