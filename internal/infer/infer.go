// Package infer proposes invariants that make those of a spec inductive.
//
// A candidate is a universally quantified clause. Its binders range over sorts,
// keys and messages (scope.go); its literals compare terms over the state
// (atom.go), repeat the spec's own conditions (vocabulary.go), or bound a sum
// (bound.go). Each has a cost, and a tier is all those up to some cost that hold
// in the states of random runs (pool.go).
//
// The search (search.go) is Houdini, run lazily, since a tier is far too large to
// list. The solver finds a step that breaks an obligation. If a candidate of the
// tier excludes the state before it, the cheapest one is adopted (separate.go).
// If none does, no inductive set of the tier excludes the state after it, and all
// candidates that fail there are dropped; once a stated claim does, the next tier
// begins. Only candidates in the unsat core of some proof must be proved in turn.
//
// None of this is trusted. The verdict is that of the prover on the text of the
// spec with the text of the proposal after it.
package infer

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// Options steer the inference.
type Options struct {
	Prover prover.Options
	// Progress, if set, hears of each counterexample.
	Progress func(counterexamples, candidates int)
}

const (
	// searchEffort is the most that the solver may spend on one obligation during the search.
	searchEffort = 3 * time.Second
	// searchShare is how much of the time the search may take. The rest is for the proof.
	searchShare = 0.75
)

// inference is one call of Infer.
type inference struct {
	Options
	spec    *ir.Spec
	setting ir.Setting
	desk    *prover.Desk
	steps   int // the counterexamples so far
}

// findings is where the search ended.
type findings struct {
	candidates []*candidate
	violation  *trace.Run
	timedOut   bool
	complete   bool
}

// Infer looks for invariants until ctx ends. It checks no leads_to claim.
func Infer(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	in := &inference{Options: options, spec: spec, setting: setting}
	found, err := in.strengthen(ctx)
	if err != nil {
		return nil, err
	}
	var verdict *result.Result
	if found.violation != nil {
		verdict, err = in.refute(ctx, found.violation)
	} else {
		verdict, err = in.certify(ctx, found)
	}
	if err != nil {
		return nil, err
	}
	verdict.Command = "infer"
	return verdict, nil
}

// strengthen searches each shape of the spec in turn.
func (in *inference) strengthen(ctx context.Context) (found findings, err error) {
	if deadline, bounded := ctx.Deadline(); bounded {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(searchShare*float64(time.Until(deadline))))
		defer cancel()
	}
	options := in.Prover
	options.Jobs, options.CrossCheck, options.CacheDir, options.Progress = 1, false, "", nil
	if options.Effort == 0 || options.Effort == prover.DefaultEffort {
		options.Effort = searchEffort
	}
	if in.desk, err = prover.Open(ctx, in.spec, in.setting, options); ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return findings{timedOut: true}, nil
	} else if err != nil {
		return found, err
	}
	defer in.desk.Close()
	var byShape [][]*candidate
	for _, system := range in.desk.Systems() {
		s := in.newSearch(system)
		if found.complete, err = s.run(ctx); found.complete {
			err = s.prune(ctx)
		}
		byShape, found.violation, found.timedOut = append(byShape, equate(s.needed())), s.violation, ctx.Err() != nil
		if err != nil || !found.complete {
			break
		}
	}
	found.candidates = merge(in.desk.Systems(), byShape)
	return found, err
}

// merge claims a candidate outright if every shape has it, and else for the shapes that do.
func merge(systems []*ir.System, byShape [][]*candidate) (merged []*candidate) {
	for i, candidates := range byShape {
		for _, c := range candidates {
			lacks := func(others []*candidate) bool {
				return !slices.ContainsFunc(others, func(other *candidate) bool { return other.Name == c.Name })
			}
			if len(byShape) < len(systems) || slices.ContainsFunc(byShape, lacks) {
				c.shape = substitute(systems[i].Shape, map[*ir.Local]*ir.Expr{})
			}
			if c.shape != nil || i == 0 {
				merged = append(merged, c)
			}
		}
	}
	return merged
}

func (in *inference) progress(candidates int) {
	if in.Progress != nil {
		in.Progress(in.steps, candidates)
	}
}
