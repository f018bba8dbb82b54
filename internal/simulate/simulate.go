// Package simulate checks claims on random runs of an instance.
//
// Run number i depends on the seed and on i alone, so workers can take runs in
// any order. A run draws a weight for each event, an initial state (initial.go)
// and then steps (walk.go), sampling the domains that are too large to list
// (sample.go). For each claim the shortest failing run is kept, shrunk
// (shrink.go) and replayed. All of it runs on the reference evaluator, with
// integers that never saturate.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// MaxSteps is the length of the longest run, all of which is kept in memory.
const MaxSteps = 1_000_000

// Options says how much to sample.
type Options struct {
	Seed  uint64
	Runs  int64
	Steps int // the most that a run takes
	Jobs  int
	// Progress, if set, is called after each run, by one goroutine at a time.
	Progress func(runs, steps int64)
}

// Simulate makes the runs. Unless ctx ends, the result does not depend on Jobs.
func Simulate(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	began := time.Now()
	chosen, err := chooseInstances(ctx, spec, setting, options)
	if err != nil {
		return nil, err
	}
	s := &simulation{Options: options, instances: chosen, total: newTally()}
	group, groupCtx := errgroup.WithContext(ctx)
	for range max(1, min(int64(options.Jobs), options.Runs)) {
		group.Go(func() error { return s.work(groupCtx) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if s.total.startless == options.Runs && options.Runs >= int64(len(chosen)) {
		return nil, spec.Errorf(firstInitially(chosen[0].System), "the spec has no initial state; weaken its `initially` blocks, or change the types of its variables")
	}
	found := &result.Result{
		Format: result.Format, Command: "simulate", File: spec.File,
		Parameters: eval.ShowParameters(chosen[0].System, setting.Values), Search: s.describe(ctx),
	}
	if err := s.judge(ctx, found); err != nil {
		return nil, err
	}
	found.Search.Seconds = time.Since(began).Seconds()
	return found, nil
}

func firstInitially(system *ir.System) ir.Pos {
	if len(system.Initially) == 0 {
		return ir.Pos{}
	}
	return system.Initially[0].Pos
}

// Of the first instancesListed values of the unfixed parameters, instancesUsed share the runs.
const (
	instancesListed = 1 << 16
	instancesUsed   = 256
)

func chooseInstances(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) ([]instances.Instance, error) {
	all, err := instances.List(ctx, spec, setting, instancesListed)
	if room := int(max(1, min(options.Runs, instancesUsed))); len(all) > room {
		rand.New(rand.NewPCG(options.Seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		all = all[:room]
	}
	return all, err
}

type simulation struct {
	Options
	instances []instances.Instance
	taken     atomic.Int64 // the number of runs begun

	mutex sync.Mutex
	total *tally
}

func (s *simulation) work(ctx context.Context) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("evident found a fault in itself; please report it: %v\n%s", fault, debug.Stack())
		}
	}()
	walkers := make([]*walker, len(s.instances))
	for ctx.Err() == nil {
		number := s.taken.Add(1) - 1
		if number >= s.Runs {
			break
		}
		at := int(number % int64(len(walkers)))
		if walkers[at] == nil {
			walkers[at] = newWalker(s.instances[at])
		}
		run := walkers[at].walk(ctx, s.Seed, number, s.Steps)
		s.mutex.Lock()
		s.total.add(run)
		if s.Progress != nil {
			s.Progress(s.total.runs, s.total.steps)
		}
		s.mutex.Unlock()
	}
	return nil
}

func (s *simulation) describe(ctx context.Context) *result.Search {
	search := &result.Search{Seed: &s.Seed, Runs: s.total.runs, Transitions: s.total.steps, Depth: s.total.depth}
	search.Bounds = []string{fmt.Sprintf("runs of at most %d steps", s.Steps)}
	if s.total.dropped {
		search.Bounds = append(search.Bounds, "the instance's `within`")
	}
	switch {
	case s.total.runs == s.Runs:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		search.Stopped = fmt.Sprintf("the time ran out after %d of %d runs", s.total.runs, s.Runs)
	default:
		search.Stopped = fmt.Sprintf("interrupted after %d of %d runs", s.total.runs, s.Runs)
	}
	listed := map[string]bool{}
	for _, instance := range s.instances {
		for _, event := range instance.System.Events {
			if !listed[event.Name] {
				listed[event.Name] = true
				search.Coverage = append(search.Coverage, result.Coverage{Event: event.Name, Fired: s.total.fired[event.Name]})
			}
		}
	}
	return search
}
