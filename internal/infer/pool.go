package infer

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/simulate"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
)

const (
	// drawnInstances are sampled beside the spec's own. The solver's counterexamples may add more, up to mostInstances.
	drawnInstances = 10
	mostInstances  = 40
	// Each tier takes stepsPerTier steps in each instance, in runs of at most runLength.
	stepsPerTier = 240
	runLength    = 80
)

// pool gathers the states that a candidate must hold in.
type pool struct {
	system     *ir.System
	random     *rand.Rand
	walkers    map[string]simulate.Walker // by their parameters
	evaluators map[string]*eval.Evaluator // the same
	instances  [][]value.Value            // in which runs start from an initial state

	reachable []*sample
	seen      map[string]bool // the same
	// presumed are states that no inductive set of candidates from this tier can exclude.
	presumed []*sample

	violation *trace.Run // from an initial state
}

func newPool(system *ir.System, seed int) *pool {
	return &pool{
		system: system, random: rand.New(rand.NewPCG(uint64(seed), 0)),
		walkers: map[string]simulate.Walker{}, evaluators: map[string]*eval.Evaluator{}, seen: map[string]bool{},
	}
}

// chooseInstances takes those of the spec, and draws more.
func (p *pool) chooseInstances(ctx context.Context, fixed []value.Value) {
	for _, instance := range p.system.Instances {
		params := slices.Clone(instance.Values)
		for i, v := range fixed[:len(params)] {
			if v != nil {
				params[i] = v
			}
		}
		p.addInstance(params)
	}
	for range drawnInstances {
		if params := drawParams(p.system, fixed, p.random); params != nil && ctx.Err() == nil {
			p.addInstance(params)
		}
	}
}

func (p *pool) addInstance(params []value.Value) (added bool) {
	same := func(known []value.Value) bool { return eval.State(known).Equal(params) }
	if added = len(p.instances) < mostInstances && isComplete(params) && !slices.ContainsFunc(p.instances, same) && admits(p.system, params); added {
		p.instances = append(p.instances, params)
	}
	return added
}

func (p *pool) walker(params []value.Value) simulate.Walker {
	key := eval.State(params).Key()
	if _, known := p.walkers[key]; !known {
		p.walkers[key] = simulate.NewWalker(instances.Instance{System: p.system, Params: params, Saturate: -1}, p.random.Uint64())
	}
	return p.walkers[key]
}

// walkAll samples more reachable states of each instance. With few instances, it takes more from each.
func (p *pool) walkAll(ctx context.Context) {
	for _, params := range p.instances {
		p.walk(ctx, params, stepsPerTier*max(1, drawnInstances/len(p.instances)))
	}
	p.random.Shuffle(len(p.reachable), func(i, j int) { p.reachable[i], p.reachable[j] = p.reachable[j], p.reachable[i] })
}

func (p *pool) walk(ctx context.Context, params []value.Value, steps int) {
	prefix := eval.State(params).Key()
	for steps > 0 && p.violation == nil && ctx.Err() == nil {
		run := p.walker(params).Run(ctx, nil, runLength)
		if run == nil {
			return
		}
		steps -= len(run.Steps) + 1
		isNew := func(state eval.State) bool { return isFirst(p.seen, []byte(prefix+state.Key())) }
		if !p.gather(ctx, run, isNew, &p.reachable) {
			p.violation = run
		}
	}
}

// presume adds s and states that follow it. It fails if one of them violates a claim.
func (p *pool) presume(ctx context.Context, s *sample) bool {
	const runs, length = 4, 12
	seen := map[string]bool{}
	isNew := func(state eval.State) bool { return isFirst(seen, []byte(state.Key())) }
	for range runs {
		if !p.gather(ctx, p.walker(s.evaluator.Params).Run(ctx, s.state, length), isNew, &p.presumed) {
			return false
		}
	}
	return true
}

// gather appends the new states of run. If one violates a claim, it cuts the run there and fails.
func (p *pool) gather(ctx context.Context, run *trace.Run, isNew func(eval.State) bool, samples *[]*sample) bool {
	evaluator := p.evaluator(run.Evaluator.Params)
	for i := 0; i <= len(run.Steps) && ctx.Err() == nil; i++ {
		if !isNew(run.State(i)) {
			continue
		}
		s := &sample{evaluator: evaluator, state: run.State(i)}
		if p.broken(s) != nil {
			run.Steps = run.Steps[:i]
			return false
		}
		*samples = append(*samples, s)
	}
	return run.Stuck() == nil
}

func (p *pool) evaluator(params []value.Value) *eval.Evaluator {
	key := eval.State(params).Key()
	if p.evaluators[key] == nil {
		p.evaluators[key] = eval.New(p.system, params)
		p.evaluators[key].Work = sampleWork
	}
	return p.evaluators[key]
}

// broken returns a stated invariant that s violates, or nil.
func (p *pool) broken(s *sample) *ir.Claim {
	for _, claim := range p.system.Invariants {
		if !s.allows(claim.Expr()) {
			return claim
		}
	}
	return nil
}

// refuter returns a state in which c does not hold, or nil.
func (p *pool) refuter(ctx context.Context, c *candidate) *sample {
	for _, samples := range [][]*sample{p.presumed, p.reachable} {
		for _, s := range samples {
			if ctx.Err() == nil && !s.satisfies(c) {
				return s
			}
		}
	}
	return nil
}
