package prover

import (
	"context"
	"slices"
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

const (
	// briefDepth and briefTime bound the symbolic search for a trace unless a depth is asked for.
	briefDepth = 10
	briefTime  = time.Second
	// nearStates and nearInstances bound the explicit search, which goes far deeper in the same time.
	nearStates    = 30_000
	nearInstances = 3
)

// seekTraces looks for a run from an initial state that violates each claim that is not proved.
func (r *run) seekTraces(found *result.Result, tasks []*task) {
	open := map[string]*result.Claim{}
	for i := range found.Claims {
		if claim := &found.Claims[i]; claim.Status == result.NotInductive || claim.Status == result.Unknown {
			open[claim.Name] = claim
		}
	}
	if r.Depth < 0 || r.Shard.Count > 0 || len(open) == 0 {
		return
	}
	r.exploreNear(tasks, open)
	for _, system := range r.systems {
		depth, allowed := r.Depth, r.Effort
		if depth == 0 {
			depth, allowed = briefDepth, briefTime
		}
		for _, scope := range []encode.Scope{{Size: 2, Reach: 4}, {Size: 3, Reach: 8}, {Size: 3, Reach: 8, Wide: true}} {
			u := &unrolling{worker: r.workers[0], system: system, open: open, deadline: time.Now().Add(allowed)}
			u.search(scope, depth)
			allowed = time.Until(u.deadline)
		}
	}
}

func violate(open map[string]*result.Claim, name string, evidence result.Evidence) {
	if claim := open[name]; claim != nil {
		claim.Status, claim.Reason, claim.LeansOn, claim.Evidence = result.Violated, "", nil, evidence
		delete(open, name)
	}
}

// exploreNear runs the explicit runner briefly, at the parameter values of the counterexamples.
func (r *run) exploreNear(tasks []*task, open map[string]*result.Claim) {
	var tried [][]value.Value
	for _, t := range tasks {
		known := func(params []value.Value) bool { return eval.State(params).Equal(t.params) }
		if open[t.Claim] == nil || !t.refuted() || len(t.params) != len(r.fixed) || slices.ContainsFunc(tried, known) || len(tried) == nearInstances {
			continue
		}
		tried = append(tried, t.params)
		ctx, cancel := context.WithTimeout(r.ctx, briefTime)
		found, err := runner.Explore(ctx, r.spec, ir.Setting{Values: t.params, Instance: -1},
			runner.Options{Jobs: 1, MaxStates: nearStates, SafetyOnly: open[t.Claim].Kind != kindLeadsTo})
		cancel()
		if err != nil {
			continue // the runner cannot take every spec, and is only asked for more evidence
		}
		for _, claim := range found.Claims {
			if claim.Status == result.Violated && claim.Kind != "reachable" && (r.Depth == 0 || len(claim.Trace) <= r.Depth+1) {
				violate(open, claim.Name, claim.Evidence)
			}
		}
	}
}
