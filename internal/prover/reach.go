package prover

import (
	"context"
	"slices"
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/result"
)

const (
	// briefDepth and briefTime bound the symbolic search for a trace unless a depth is asked for.
	briefDepth = 10
	briefTime  = time.Second
	// nearStates and nearInstances bound the explicit search, which goes far deeper in the same time.
	nearStates    = 30_000
	nearInstances = 2
	nearTime      = 3 * time.Second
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
		u := &unrolling{worker: r.workers[0], system: system, open: open, left: allowed}
		for _, scope := range []encode.Scope{{Size: 2, Reach: 4}, {Size: 3, Reach: 8}, {Size: 3, Reach: 8, Wide: true}} {
			u.search(scope, depth)
		}
	}
}

func violate(open map[string]*result.Claim, name string, evidence result.Evidence) {
	if claim := open[name]; claim != nil {
		claim.Status, claim.Reason, claim.LeansOn, claim.Evidence = result.Violated, "", nil, evidence
		delete(open, name)
	}
}

// nearSettings lists the parameter values of the counterexamples, and then the spec's first instance.
func (r *run) nearSettings(tasks []*task) []ir.Setting {
	var settings []ir.Setting
	for _, t := range tasks {
		known := func(setting ir.Setting) bool { return eval.State(setting.Values).Equal(t.params) }
		if t.refuted() && len(t.params) == len(r.fixed) && len(settings) < nearInstances && !slices.ContainsFunc(settings, known) {
			settings = append(settings, ir.Setting{Values: t.params, Instance: -1})
		}
	}
	if instances := r.systems[0].Instances; len(instances) > 0 {
		setting := ir.Setting{Values: slices.Clone(r.fixed), Instance: max(r.setting.Instance, 0)}
		for i, v := range instances[setting.Instance].Values {
			if setting.Values[i] == nil {
				setting.Values[i] = v
			}
		}
		settings = append(settings, setting)
	}
	return settings
}

// exploreNear runs the explicit runner briefly on small instances.
func (r *run) exploreNear(tasks []*task, open map[string]*result.Claim) {
	for _, setting := range r.nearSettings(tasks) {
		options, wanted := runner.Options{Jobs: 1, MaxStates: nearStates, SafetyOnly: true}, false
		for _, claim := range open {
			wanted = wanted || claim.LeansOn == nil && claim.Kind != kindRefines
			options.SafetyOnly = options.SafetyOnly && claim.Kind != kindLeadsTo
		}
		if !wanted {
			return
		}
		ctx, cancel := context.WithTimeout(r.ctx, nearTime)
		found, err := runner.Explore(ctx, r.spec, setting, options)
		cancel()
		if err != nil {
			continue // the runner cannot take every spec, and is only asked for more evidence
		}
		for _, claim := range found.Claims {
			if claim.Status == result.Violated && (r.Depth == 0 || len(claim.Trace) <= r.Depth+1) {
				violate(open, claim.Name, claim.Evidence)
			}
		}
	}
}
