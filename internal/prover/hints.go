package prover

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// leadsTo returns the tasks of a leads_to claim. If it has no hints, it tries
// the rule of implication, and then one step of each fair event.
func (r *run) leadsTo(system *ir.System, claim *ir.LeadsTo) []*task {
	unknown := func(reason string) []*task {
		return []*task{{Obligation: &vc.Obligation{System: system, Claim: claim.Name}, outcome: outcome{status: result.Unknown, reason: reason}}}
	}
	if vc.Circular(system, claim) {
		return unknown("its hints are circular: a claim that `by` names must be proved without this one")
	}
	if len(claim.Stages) > 0 {
		return newTasks(vc.LeadsTo(system, claim))
	}
	guesses, fair := []*ir.LeadsTo{claim}, []string{}
	for _, event := range system.Events {
		if event.Fair != ir.Unfair {
			fair = append(fair, event.Name)
		}
		if event.Fair != ir.Unfair && event.FairKey == nil {
			guess := *claim
			guess.Stages = []*ir.Stage{{Name: "from", Holds: claim.From, Via: event}}
			guesses = append(guesses, &guess)
		}
	}
	for _, guess := range guesses {
		if obligations := vc.LeadsTo(system, guess); r.quicklyProved(obligations) {
			return newTasks(obligations)
		}
	}
	if len(fair) == 0 {
		return unknown("`from` does not imply `to`, and no event is fair, so nothing has to happen; " +
			"add `fair = weak` to the events that must, and name one with `via`")
	}
	return unknown("it has no hints, and no single fair event gets from `from` to `to`; add a `stage` block for each set of states on the way, " +
		"with `via` the event that leaves it (" + strings.Join(fair, ", ") + "), and a `measure` that falls whenever a stage comes again")
}

// quicklyProved tries the cheap obligations, which most guesses fail, before the rest.
func (r *run) quicklyProved(obligations []*vc.Obligation) bool {
	tasks := newTasks(obligations)
	slices.Reverse(tasks)
	for batch := range slices.Chunk(tasks, len(r.workers)) {
		for _, t := range batch {
			t.purpose = forGuess
		}
		if r.settleAll(batch); slices.ContainsFunc(batch, func(t *task) bool { return t.status != result.Proved }) {
			return false
		}
	}
	return true
}
