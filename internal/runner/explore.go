// Package runner visits every reachable state of a spec's instances.
//
// The search is breadth first, in rounds. Workers run the compiled events (see
// compile and vector) on batches of packed states (layout), and the successors
// that are new join the set (store). States are numbered just as a sequential
// search would number them, so counts and traces are the same for any number of
// workers, and the first state to break a claim has a shortest trace. Liveness
// is decided afterwards, on the graph of the stored states (cycles).
//
// A finding is only a state's number until it is reported. Its trace is then
// rebuilt, replayed and checked again on the reference evaluator.
package runner

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Options limits and tunes a search. The zero value is a complete, exact search on every processor.
type Options struct {
	Jobs      int
	MaxStates int64 // over all instances
	MaxMemory int64 // in bytes; by default, most of what the machine or its cgroup allows
	// First stops at the end of the first level at which a claim is violated.
	First bool
	// Compact stores fingerprints instead of states, unless liveness is to be checked.
	Compact bool
	// SafetyOnly leaves leads_to and progress not checked, and lists no groups of states.
	SafetyOnly bool

	// Checkpoint names a file to resume from, if it exists, and to save to at each
	// interval and when a budget ends. A search that finishes removes it.
	Checkpoint      string
	CheckpointEvery time.Duration // by default, five minutes

	// Progress is called a few times a second, from the caller's goroutine.
	Progress func(Progress)
}

// Progress is how far a search has got.
type Progress struct {
	States, Waiting int64
	Depth           int
	PerSecond       float64
	Memory          int64
	Liveness        bool // the states are all stored, and cycles are being sought
}

func (o Options) withDefaults() Options {
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	o.Jobs = min(o.Jobs, batchesPerRound)
	if o.CheckpointEvery <= 0 {
		o.CheckpointEvery = 5 * time.Minute
	}
	return o
}

// Explore checks the claims of spec in each instance that setting stands for.
// When a budget or ctx ends, the claims still open are unknown.
func Explore(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	x := &exploration{ctx: ctx, spec: spec, setting: setting, options: options.withDefaults(), began: time.Now()}
	x.memory.limit = options.MaxMemory
	defer x.closeCheckpoint()
	if err := x.openCheckpoint(); err != nil {
		return nil, err
	}
	var err error
	seen := 0
	listing := instances.Each(ctx, spec, setting, func(instance instances.Instance) bool {
		if seen++; seen > x.done.Instances && x.done.Stopped == "" {
			err = x.explore(instance)
			return err == nil
		}
		x.leftOver = x.done.Stopped != ""
		return !x.leftOver
	})
	switch {
	case err != nil:
		return nil, err
	case listing != nil && errors.Is(listing, ctx.Err()):
		x.done.Stopped, x.leftOver, x.resumable = whyEnded(ctx), true, true
	case listing != nil:
		return nil, listing
	case x.done.Instances == x.done.Empty:
		return nil, x.noInitialState()
	}
	return x.result(), nil
}

// exploration is the search of one instance after another.
type exploration struct {
	ctx     context.Context
	spec    *ir.Spec
	setting ir.Setting
	options Options
	memory  memory
	began   time.Time
	saving  saving

	done      summary
	leftOver  bool // an instance was not begun
	resumable bool // a budget ended
}

// summary is the results of the instances so far.
type summary struct {
	Instances, Empty int  // how many, and how many of them have no initial state
	OutOfBounds      bool // an initial state was dropped
	Settled          bool // an instance was left once every claim was settled
	States           int64
	Claims           []result.Claim
	Faulty           []string // events with an attempt that fails or is undefined
	Warnings         []result.Diagnostic
	result.Search
}

func (x *exploration) explore(instance instances.Instance) error {
	s := newSearch(x, instance)
	defer s.close()
	if err := s.run(); err != nil {
		return err
	}
	if x.done.Instances++; s.set.Len() == 0 && s.stopped == "" {
		x.done.Empty++
		x.done.OutOfBounds = x.done.OutOfBounds || s.Tally.Dropped
		return nil
	}
	claims, err := s.judge()
	if err != nil {
		return err
	}
	x.done.addClaims(claims)
	if x.options.First && s.stopped == "" && slices.ContainsFunc(claims, violated) {
		x.done.Stopped = stoppedAtFirst
	}
	return s.summarise(&x.done)
}

func violated(claim result.Claim) bool { return claim.Status == result.Violated }

// addClaims keeps the worst status of each claim and, of its traces, the first of the shortest.
func (sum *summary) addClaims(claims []result.Claim) {
	for _, claim := range claims {
		at := slices.IndexFunc(sum.Claims, func(other result.Claim) bool { return other.Name == claim.Name && other.Kind == claim.Kind })
		if at < 0 {
			sum.Claims = append(sum.Claims, claim)
		} else if old := sum.Claims[at]; result.Worse(old.Status, claim.Status) != old.Status ||
			old.Status == claim.Status && len(claim.Trace) < len(old.Trace) {
			sum.Claims[at] = claim
		}
	}
}

func (x *exploration) noInitialState() error {
	system, pos := x.spec.Systems[0], ir.Pos{}
	if x.done.OutOfBounds {
		return x.spec.Errorf(system.Instances[x.setting.Instance].Pos, "no initial state is within the bounds of this instance; widen its `within`")
	}
	if len(system.Initially) > 0 {
		pos = system.Initially[0].Pos
	}
	return x.spec.Errorf(pos, "there is no initial state; weaken the `initially` conditions, or widen the types of the variables")
}

func (x *exploration) result() *result.Result {
	system, sum := x.spec.Systems[0], &x.done
	if !x.leftOver && sum.Complete {
		sum.Stopped = ""
	}
	if sum.Settled && sum.Stopped == "" {
		sum.Stopped = stoppedSettled
	}
	sum.Complete, sum.Seconds = sum.Stopped == "", time.Since(x.began).Seconds()
	values := make([]value.Value, len(system.Params))
	copy(values, x.setting.Values)
	found := &result.Result{
		Format: result.Format, Verdict: result.NotChecked, File: x.spec.File, Parameters: eval.ShowParameters(system, values),
		States: &sum.States, Search: &sum.Search, Claims: sum.Claims, Diagnostics: slices.Concat(sum.Warnings, x.unexecuted()),
	}
	for i := range found.Claims {
		claim := &found.Claims[i]
		if x.leftOver && claim.Status.Stands() {
			claim.Status, claim.Reason = result.Unknown, "some values of the parameters were not tried"
		}
		found.Verdict = result.Worse(found.Verdict, claim.Status)
	}
	if x.leftOver {
		found.Verdict = result.Worse(found.Verdict, result.Unknown)
	}
	if sum.Empty > 0 {
		found.Diagnostics = append(found.Diagnostics, x.warning(ir.Pos{}, "%d of the %d choices of parameters give no initial state", sum.Empty, sum.Instances))
	}
	x.retireCheckpoint()
	return found
}

func (x *exploration) warning(pos ir.Pos, format string, args ...any) result.Diagnostic {
	return x.spec.Diagnostic(result.SeverityWarning, pos, format, args...)
}

// unexecuted warns of each transition of a machine that a complete search never took.
func (x *exploration) unexecuted() (warnings []result.Diagnostic) {
	for _, machine := range x.spec.Systems[0].Machines {
		for _, transition := range machine.Transitions {
			if event := transition.Event; x.done.Complete && !slices.Contains(x.done.Faulty, event.Name) && slices.Contains(x.done.Coverage, result.Coverage{Event: event.Name}) {
				warnings = append(warnings, x.warning(event.Pos, "the transition %s is never executed", event.Name))
			}
		}
	}
	return warnings
}

// The reasons for which a search stops though it could go on.
const (
	stoppedAtFirst = "it stopped at the first violation"
	stoppedSettled = "every claim was settled"
)

func whyEnded(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "time ran out"
	}
	return "it was interrupted"
}

func internalError(format string, args ...any) error {
	return fmt.Errorf("evident found a fault in itself; please report it: "+format, args...)
}
