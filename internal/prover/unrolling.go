package prover

import (
	"slices"
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// unrolling is a symbolic search of the runs of one system, shortest first.
type unrolling struct {
	*worker
	system *ir.System
	open   map[string]*result.Claim
	left   time.Duration // of the solver's time
	path   *encode.Path
}

func (u *unrolling) stateClaims() []*ir.Claim {
	return slices.DeleteFunc(slices.Concat(u.system.Invariants, u.system.Lemmas), func(claim *ir.Claim) bool { return u.open[claim.Name] == nil })
}

func (u *unrolling) assertionOpen(event *ir.Event) bool {
	open := false
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		assertion, asserts := stmt.(*ir.Assert)
		open = open || asserts && u.open[assertion.Claim.Name] != nil
	})
	return open
}

// worthwhile is false once only claims that lean on others are left: they have no counterexample to explain.
func (u *unrolling) worthwhile() bool {
	for _, claim := range u.open {
		if claim.LeansOn == nil && claim.Kind != kindLeadsTo && claim.Kind != kindRefines && claim.Kind != ir.ClaimImplements {
			return u.ctx.Err() == nil && u.left > 0
		}
	}
	return false
}

func (u *unrolling) search(scope encode.Scope, depth int) {
	encoder := encode.New(u.system, u.fixed, encode.Options{Scope: &scope, Stop: func(time.Duration) bool { return !u.worthwhile() }})
	// A path too large to encode ends the search, which only ever adds evidence.
	_ = encoder.Guarded(func() {
		if !u.worthwhile() {
			return
		}
		var begins *smt.Term
		u.path, begins = encoder.NewPath()
		script := newFiniteScript(encoder).with(begins)
		for steps := 0; u.worthwhile(); steps++ {
			u.refuteAll(script, func() *smt.Term {
				var breaks []*smt.Term
				for _, claim := range u.stateClaims() {
					breaks = append(breaks, u.path.Breaks(claim.Expr()))
				}
				return encoder.Or(breaks...)
			})
			if steps == depth || !u.worthwhile() {
				return
			}
			u.path.Attempt()
			script = script.with()
			u.refuteAll(script, func() *smt.Term { return u.path.Stuck(u.open[ir.ClaimDefined] != nil, u.assertionOpen) })
			script = script.with(u.path.Complete())
		}
	})
}

// refuteAll asks for a path that ends badly for as long as each one settles a claim.
func (u *unrolling) refuteAll(script finiteScript, bad func() *smt.Term) {
	for u.worthwhile() {
		ending := bad()
		if ending == script.encoder.False {
			return
		}
		failing := script.with(ending)
		values := u.ask(failing)
		if values == nil {
			return
		}
		small := u.ask(failing.with(script.encoder.Small(script.encoder.Scope.Reach)))
		if (small == nil || !u.replay(small)) && !u.replay(values) {
			return
		}
	}
}

func (u *unrolling) ask(script finiteScript) map[*smt.Func]string {
	values, answer := u.model(0, script, solver.Tactic{Seed: u.Seed}, u.left)
	u.left -= answer.Took
	return values
}

// replay reports whether the path in a model violates a claim that was open.
func (u *unrolling) replay(values map[*smt.Func]string) bool {
	params, start, moves := u.path.Read(values)
	evaluator := eval.New(u.system, params)
	evaluator.Work = replayWork
	if param, assumption := evaluator.Admits(); param != nil || assumption != nil {
		return false
	}
	run, err := trace.Replay(evaluator, start, true, moves)
	if err != nil {
		return false
	}
	before := len(u.open)
	if stuck := run.Stuck(); stuck != nil && stuck.Failed != nil {
		violate(u.open, stuck.Failed.Claim.Name, run.Evidence(nil))
	} else if stuck != nil {
		violate(u.open, ir.ClaimDefined, run.Evidence(nil))
	}
	for _, claim := range u.stateClaims() {
		if failure, err := evaluator.Check(claim, run.Last()); failure != nil && err == nil && run.Stuck() == nil {
			violate(u.open, claim.Name, run.Evidence(failure))
			if failure.Undefined != nil {
				violate(u.open, ir.ClaimDefined, run.Evidence(failure))
			}
		}
	}
	return len(u.open) < before
}
