package prover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// run is one call of the prover.
type run struct {
	Options
	spec    *ir.Spec
	setting ir.Setting
	fixed   []value.Value
	systems []*ir.System // one for each shape that the parameters allow
	began   time.Time

	ctx     context.Context // ends at the caller's word, or at a failure
	cancel  context.CancelCauseFunc
	solvers []*solver.Solver // the second, if any, checks the first
	workers []*worker

	warnings                     []result.Diagnostic
	queries, cached, unconfirmed atomic.Int64
	refuted                      atomic.Bool

	progress    sync.Mutex
	done, total int
}

// worker has a session with each solver, for one goroutine at a time.
type worker struct {
	*run
	sessions []*solver.Session
}

// fault wraps the error that ended a run, to tell it from the caller's own cancellation.
type fault struct{ error }

func begin(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*run, error) {
	r := &run{Options: options, spec: spec, setting: setting, fixed: setting.Values, began: time.Now()}
	r.Effort, r.Solver = cmp.Or(r.Effort, DefaultEffort), cmp.Or(r.Solver, solver.Z3)
	names := []string{solver.Z3, solver.CVC5}
	if r.Solver == solver.CVC5 {
		slices.Reverse(names)
	} else if r.Solver != solver.Z3 {
		return nil, spec.Errorf(ir.Pos{}, "there is no solver %q; choose z3 or cvc5", r.Solver)
	}
	var err error
	if r.systems, err = shapes(spec, setting); err != nil {
		return nil, err
	}
	if r.Session != nil {
		r.solvers, r.workers = []*solver.Solver{r.Session.Solver}, []*worker{{run: r, sessions: []*solver.Session{r.Session}}}
		r.ctx, r.cancel = context.WithCancelCause(ctx)
		return r, nil
	}
	if !r.CrossCheck {
		names = names[:1]
	}
	for _, name := range names {
		found, err := solver.Find(ctx, name)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
		r.solvers = append(r.solvers, found)
	}
	const mostJobs = 256
	for range min(cmp.Or(max(r.Jobs, 0), runtime.GOMAXPROCS(0)), mostJobs) {
		w := &worker{run: r}
		for _, s := range r.solvers {
			w.sessions = append(w.sessions, &solver.Session{Solver: s})
		}
		r.workers = append(r.workers, w)
	}
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	return r, nil
}

func (r *run) close() {
	r.cancel(nil)
	var closing sync.WaitGroup
	for _, w := range r.workers {
		for _, session := range w.sessions {
			if session != r.Session {
				closing.Go(session.Close)
			}
		}
	}
	closing.Wait()
}

// fail ends the run with an error that is no verdict.
func (r *run) fail(err error) { r.cancel(fault{err}) }

func (r *run) failure() error {
	if f := (fault{}); errors.As(context.Cause(r.ctx), &f) {
		return f.error
	}
	return nil
}

// contain turns a panic on a goroutine of the run into its failure.
func (r *run) contain() {
	if cause := recover(); cause != nil {
		r.fail(fmt.Errorf("evident found a fault in itself; please report it: %v\n%s", cause, debug.Stack()))
	}
}

func (r *run) warn(pos ir.Pos, format string, args ...any) {
	r.warnings = append(r.warnings, r.spec.Diagnostic(result.SeverityWarning, pos, format, args...))
}

func (r *run) advance(done, total int) {
	r.progress.Lock()
	defer r.progress.Unlock()
	if r.done, r.total = r.done+done, r.total+total; r.Progress != nil {
		r.Progress(r.done, r.total)
	}
}

// ask puts a query to one of the solvers, unless the cache has the answer.
// A solver that breaks ends the run.
func (w *worker) ask(which int, query solver.Query, limit time.Duration) solver.Answer {
	cache, s := solver.Cache{Dir: w.CacheDir}, w.solvers[which]
	w.queries.Add(1)
	if entry, found := cache.Get(s, query); found && !entry.Exhausted {
		w.cached.Add(1)
		return entry.Answer
	}
	answer, err := w.sessions[which].Ask(w.ctx, query, limit)
	if err != nil {
		w.fail(err)
	} else if !answer.Exhausted {
		cache.Put(s, query, solver.Entry{Answer: answer})
	}
	return answer
}
