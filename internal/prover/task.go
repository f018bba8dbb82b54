package prover

import (
	"slices"
	"sync"
	"time"

	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// task is an obligation on its way to a verdict.
type task struct {
	*vc.Obligation
	outcome
	purpose   purpose
	barred    []hypothesisName // what its proof may not use
	elsewhere bool             // another shard has it
}

// purpose decides how hard, and in which order, proofs and counterexamples are sought.
type purpose uint8

const (
	forVerdict purpose = iota
	forWitness         // a counterexample is expected, and is all that is wanted
	forGuess           // only a quick proof is of use
	forRetry           // the same, and only on the rung that served before
	forWarning         // one quick attempt at a proof, not worth a second look
)

type hypothesisName struct {
	name       string
	assumption bool
}

// outcome is what is known of an obligation.
type outcome struct {
	status   result.Status // empty until it is settled
	used     []hypothesisName
	rung     rung // of the proof
	reason   string
	evidence result.Evidence
	params   []value.Value // of the counterexample
	run      *trace.Run    // the same
}

func (o outcome) refuted() bool {
	return o.status == result.Violated || o.status == result.NotInductive
}

type cellName struct{ row, claim string }

func (t *task) cell() cellName { return cellName{t.Row, t.Claim} }

func newTasks(obligations []*vc.Obligation) []*task {
	tasks := make([]*task, len(obligations))
	for i, o := range obligations {
		tasks[i] = &task{Obligation: o}
	}
	return tasks
}

// settleAll settles each task that is still open. One that another covers waits to see if that is proved.
func (r *run) settleAll(tasks []*task) {
	owners := map[*vc.Obligation]*task{}
	var first, covered []*task
	for _, t := range tasks {
		owners[t.Obligation] = t
		switch {
		case t.elsewhere || t.status != "":
		case t.Untouched:
			t.status = result.Proved
		case t.CoveredBy != nil:
			covered = append(covered, t)
		default:
			first = append(first, t)
		}
	}
	r.dispatch(first)
	r.dispatch(slices.DeleteFunc(covered, func(t *task) bool {
		if cover := owners[t.CoveredBy]; cover != nil && cover.status == result.Proved {
			t.outcome = cover.outcome
		}
		return t.status != ""
	}))
}

// The attempts that every task has had before any gets more, and no limit.
const (
	earlyAttempts = 7
	allAttempts   = -1
)

// dispatch settles the tasks. The stubborn ones come last, so that they hold up neither a counterexample nor the easy proofs.
func (r *run) dispatch(tasks []*task) {
	r.advance(0, len(tasks))
	fresh, stubborn := make(chan *climb, len(tasks)), make(chan *climb, len(tasks))
	go r.writeFirstQueries(tasks, fresh)
	r.work(fresh, earlyAttempts, stubborn)
	close(stubborn)
	r.work(stubborn, allAttempts, nil)
}

// work has the workers take each climb as far as the attempts go, and passes on those that are not over.
func (r *run) work(climbs <-chan *climb, attempts int, unfinished chan<- *climb) {
	var working sync.WaitGroup
	for _, w := range r.workers {
		working.Go(func() {
			defer r.contain()
			for c := range climbs {
				if r.stopped() || w.settle(c, attempts) {
					r.advance(1, 0)
				} else {
					unfinished <- c
				}
			}
		})
	}
	working.Wait()
}

// writeFirstQueries keeps to a fixed order, so that the text of each query is the same in every run.
func (r *run) writeFirstQueries(tasks []*task, climbs chan<- *climb) {
	defer close(climbs)
	var writing sync.WaitGroup
	for share := range slices.Chunk(tasks, max(fewTasks, (len(tasks)+1)/2)) {
		writing.Go(func() {
			defer r.contain()
			var began time.Time
			overdue := func(time.Duration) bool { return r.stopped() || time.Since(began) > max(r.Effort, leastWriting) }
			writers := writers{fixed: r.fixed, stop: overdue}
			for _, t := range share {
				if began = time.Now(); !r.stopped() {
					climbs <- newClimb(t, writers.write(t, t.ladder()[0].encoding))
				}
			}
		})
	}
	writing.Wait()
}

// leastWriting is the time that a first query may take to write, however little the effort.
const leastWriting = 2 * time.Second

// fewTasks is how many one writer takes alone. More are shared by two, whatever the number of processors.
const fewTasks = 64

func (r *run) stopped() bool { return r.ctx.Err() != nil || r.First && r.refuted.Load() }

func (t *task) title() string {
	switch {
	case t.Claim == "":
		return "whether the spec is empty"
	case t.Row == "":
		return t.Claim
	}
	return t.Row + " × " + t.Claim
}
