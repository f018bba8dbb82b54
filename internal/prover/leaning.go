package prover

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// retry returns a quick second attempt at a task, with more hypotheses barred.
func (t *task) retry(barred []hypothesisName) *task {
	alone := *t.Obligation
	alone.CoveredBy = nil
	return &task{Obligation: &alone, purpose: forRetry, barred: barred, outcome: outcome{rung: t.rung}}
}

// reprove tries again, without the invariants that have failed, the proofs that
// used one: a solver's core may name more than the proof needs.
func (r *run) reprove(tasks []*task, claims []result.Claim) {
	var barred []hypothesisName
	lost := map[string]bool{}
	for _, t := range tasks {
		lost[t.Claim] = lost[t.Claim] || t.status != result.Proved
	}
	for r.Shard.Count == 0 && !r.stopped() {
		for _, claim := range claims {
			if name := (hypothesisName{name: claim.Name}); claim.Kind == kindInvariant && lost[claim.Name] && !slices.Contains(barred, name) {
				barred = append(barred, name)
			}
		}
		// One task of each claim at a time, since the first that fails decides it.
		var leaning, retries []*task
		for _, t := range tasks {
			leans := slices.ContainsFunc(t.used, func(name hypothesisName) bool { return slices.Contains(barred, name) })
			if leans && !lost[t.Claim] && !slices.ContainsFunc(leaning, func(other *task) bool { return other.Claim == t.Claim }) {
				leaning, retries = append(leaning, t), append(retries, t.retry(barred))
			}
		}
		if len(leaning) == 0 {
			return
		}
		r.dispatch(retries)
		for i, t := range leaning {
			if retries[i].status == result.Proved {
				t.used = retries[i].used
			} else {
				lost[t.Claim] = true
			}
		}
	}
}

func (r *run) checkWhy(claims []result.Claim) error {
	var names []string
	for _, claim := range claims {
		names = append(names, claim.Name)
	}
	if r.Why == "" || slices.Contains(names, r.Why) {
		return nil
	}
	return r.spec.Errorf(ir.Pos{}, "--why %s: there is no such claim; choose from %s", r.Why, strings.Join(names, ", "))
}

// minimize drops from the cores of the claim in Why each hypothesis that a quick proof does without.
func (r *run) minimize(tasks []*task) {
	essential := map[*task][]hypothesisName{}
	for !r.stopped() {
		var open, retries []*task
		for _, t := range tasks {
			at := slices.IndexFunc(t.used, func(name hypothesisName) bool { return !slices.Contains(essential[t], name) })
			if t.Claim != r.Why || at < 0 {
				continue
			}
			essential[t] = append(essential[t], t.used[at])
			barred := slices.DeleteFunc(hypothesisNames(t.System), func(name hypothesisName) bool {
				return name != t.used[at] && slices.Contains(t.used, name)
			})
			open, retries = append(open, t), append(retries, t.retry(barred))
		}
		if len(open) == 0 {
			return
		}
		r.dispatch(retries)
		for i, t := range open {
			if retries[i].status == result.Proved {
				t.used = retries[i].used
			}
		}
	}
}

func hypothesisNames(system *ir.System) []hypothesisName {
	var names []hypothesisName
	for _, assumption := range system.Assumptions {
		names = append(names, hypothesisName{assumption.Name, true})
	}
	for _, invariant := range system.Invariants {
		names = append(names, hypothesisName{name: invariant.Name})
	}
	return names
}
