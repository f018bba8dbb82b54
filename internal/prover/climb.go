package prover

import (
	"fmt"
	"slices"
	"time"

	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

const (
	// rungLimit is the time for a rung in the first round. Later rounds allow more, with other seeds.
	rungLimit = 500 * time.Millisecond
	// firstLimit is the time for the very first attempt, which is the likeliest to succeed.
	firstLimit = 3 * rungLimit
	mostRounds = 10
	// effortAfterRefutation keeps a user who has a counterexample from waiting long for the rest.
	effortAfterRefutation = 8 * time.Second
	// secondEffort is what the second solver of a cross-check may spend on an obligation.
	secondEffort = 6 * time.Second
)

// climb is one solver's work on one task.
type climb struct {
	*worker
	task      *task
	which     int           // the solver
	spent     time.Duration // by the solver, and on encoding searches
	queue     []attempt
	made      int // of the attempts in the queue
	first     *proofQuery
	queries   map[encoding]*proofQuery
	proof     solver.Query // the one that came back unsat
	tentative outcome      // a counterexample that rests on a sample of an infinite choice
}

func newClimb(t *task, first *proofQuery) *climb {
	return &climb{task: t, first: first, queries: map[encoding]*proofQuery{t.ladder()[0].encoding: first}}
}

// settle goes on with a climb until it has made so many attempts, and reports whether it is over.
func (w *worker) settle(c *climb, attempts int) bool {
	c.worker = w
	t := c.task
	found, over := c.climb(w.Effort, attempts)
	if found.refuted() && t.purpose == forVerdict {
		w.refuted.Store(true)
	}
	if len(w.solvers) > 1 && (t.purpose != forWarning && found.status == result.Proved || t.purpose == forVerdict && found.refuted()) {
		c.crossCheck(found)
	}
	if over {
		t.outcome = found
	}
	return over
}

// attempt is a rung in one round.
type attempt struct{ round, at int }

func (c *climb) climb(effort time.Duration, attempts int) (found outcome, over bool) {
	rungs := c.task.ladder()
	persists := c.task.purpose == forVerdict || c.task.purpose == forWitness
	if c.queue == nil {
		c.queue = c.hinted(len(rungs))
		for at := range rungs {
			c.queue = append(c.queue, attempt{0, at})
		}
	}
	for ; c.made < len(c.queue) && (c.queue[c.made].round == 0 || c.tentative.status == ""); c.made++ {
		if c.made == attempts {
			return found, false
		}
		if c.refuted.Load() && c.task.purpose == forVerdict {
			effort = min(effort, effortAfterRefutation)
		}
		if c.spent >= effort || c.stopped() {
			return c.giveUp(true), true
		}
		now := c.queue[c.made]
		next, limit := rungs[now.at], rungLimit<<(2*now.round)
		if persists && (now.at == 0 || next.forSums && next.focused) {
			limit = max(limit, firstLimit)
		}
		next.tactic.Seed = c.Seed + now.round
		found, exhausted := c.try(next, min(limit, effort-c.spent))
		if found.status != "" {
			c.remember(now, len(rungs))
			return found, true
		}
		if again := (attempt{now.round + 1, now.at}); exhausted && persists && again.round < mostRounds {
			c.queue = append(c.queue, again)
		}
	}
	return c.giveUp(false), true
}

// try returns an outcome with no status if the rung decides nothing, and whether more time might help.
func (c *climb) try(next rung, limit time.Duration) (found outcome, exhausted bool) {
	if next.scope != nil {
		return c.search(*next.scope, next.tactic, limit)
	}
	if next.forSums && len(c.first.inexact) == 0 {
		return found, false
	}
	if c.queries[next.encoding] == nil {
		writer := newWriter(c.task.System, c.fixed, next.encoding)
		writer.encoder.Stop = c.overdue
		c.queries[next.encoding] = writer.write(c.task)
	}
	written := c.queries[next.encoding]
	if written.err != nil {
		return found, false
	}
	query := solver.Query{Frame: written.frame, Tactic: next.tactic}
	answer := c.ask(c.which, query, limit)
	c.spent += answer.Took
	switch {
	case answer.Status == solver.Unsat:
		c.proof, found.status, found.rung = query, result.Proved, rung{encoding: next.encoding, tactic: next.tactic}
		for _, label := range slices.Sorted(slices.Values(answer.Core)) {
			found.used = append(found.used, written.labels[label])
		}
	case answer.Status == solver.Sat && c.task.purpose == forWitness && next.native && len(written.inexact) == 0:
		found.status = result.Violated // too large to replay, but the encoding is exact
	case answer.Exhausted && c.task.purpose == forWarning && c.ctx.Err() == nil:
		solver.Cache{Dir: c.CacheDir}.Put(c.solvers[c.which], query, solver.Entry{Answer: solver.Answer{Status: solver.Unknown}})
	}
	return found, answer.Exhausted
}

// overdue tells an encoder to give up, once the run has ended or it would take all the effort left.
func (c *climb) overdue(encoding time.Duration) bool {
	return c.stopped() || c.spent+encoding > c.Effort
}

// hintKey is where the cache notes which rung decided a task. No solver is ever asked this query.
func (c *climb) hintKey() (solver.Query, bool) {
	return solver.Query{Frame: c.first.frame, Values: []string{"rung", fmt.Sprint(c.task.purpose)}}, c.first.err == nil
}

// hinted returns the attempt that decided the task last time, unless that was the first.
func (c *climb) hinted(rungs int) []attempt {
	if key, ok := c.hintKey(); ok {
		if entry, _ := (solver.Cache{Dir: c.CacheDir}).Get(c.solvers[c.which], key); entry.Hint > 0 && entry.Hint < rungs*mostRounds {
			return []attempt{{entry.Hint / rungs, entry.Hint % rungs}}
		}
	}
	return nil
}

func (c *climb) remember(decisive attempt, rungs int) {
	if key, ok := c.hintKey(); ok && decisive != (attempt{}) {
		solver.Cache{Dir: c.CacheDir}.Put(c.solvers[c.which], key, solver.Entry{Hint: decisive.round*rungs + decisive.at})
	}
}

func (c *climb) giveUp(outOfTime bool) outcome {
	if c.tentative.status != "" {
		return c.tentative
	}
	first := c.first
	reason := "the solver found no proof, and the search no small counterexample"
	switch {
	case c.stopped():
		return outcome{}
	case first.err != nil:
		reason = first.err.Error()
	case len(first.inexact) > 0:
		reason += "; it knows only some facts about " + first.inexact[len(first.inexact)-1].String()
	case outOfTime:
		reason += " in the time allowed"
	}
	if slices.ContainsFunc(c.fixed, isLarge) {
		reason += "; large parameters may allow only large counterexamples, so try smaller ones, or none"
	}
	return outcome{status: result.Unknown, reason: reason}
}

func isLarge(v value.Value) bool {
	const small = 32
	n, isInt := v.(value.Int)
	return isInt && n.Cmp(value.NewInt(small)) > 0
}
