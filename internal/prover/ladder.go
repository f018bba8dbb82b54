package prover

import (
	"fmt"
	"slices"
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/result"
)

// rung is an attempt at a proof or, if it has a scope, a search for a counterexample.
type rung struct {
	encoding
	tactic solver.Tactic
	scope  *encode.Scope
}

func searchRung(size, reach int, wide bool) rung {
	return rung{scope: &encode.Scope{Size: size, Reach: reach, Wide: wide}}
}

// quickRungs serve most obligations that are met.
func quickRungs() (focused, searching, native rung) {
	return rung{encoding: encoding{focused: true}},
		rung{encoding: encoding{focused: true}, tactic: solver.Tactic{Search: true, Simplex: true}},
		rung{encoding: encoding{expand: true, native: true}, tactic: solver.Tactic{Search: true, Eager: true}}
}

// fullLadder puts the cheap attempts first. A false obligation with quantifiers
// seldom comes back `sat`, so the searches cannot wait until the proofs give up.
func fullLadder() []rung {
	focused, searching, native := quickRungs()
	return []rung{
		focused, searchRung(2, 3, false), {}, searching, searchRung(3, 6, false),
		{encoding: encoding{expand: true, focused: true}}, native, searchRung(3, 8, true),
		{encoding: encoding{expand: true, rich: true, focused: true}, tactic: solver.Tactic{Eager: true}}, searchRung(4, 12, false),
		{encoding: encoding{expand: true}, tactic: solver.Tactic{Search: true, Eager: true}},
		{encoding: encoding{native: true}, tactic: solver.Tactic{Search: true}}, searchRung(6, 24, false),
	}
}

func (t *task) ladder() []rung {
	focused, searching, native := quickRungs()
	switch t.purpose {
	case forWarning:
		return []rung{focused}
	case forRetry:
		return []rung{t.rung}
	case forGuess:
		return []rung{focused, searching, native}
	case forWitness:
		return []rung{searchRung(2, 3, false), {}, searchRung(3, 8, true), searchRung(4, 8, false), native, searching, searchRung(8, 24, false)}
	}
	return fullLadder()
}

const (
	// firstLimit is the time for each rung in the first round. Later rounds allow more, with other seeds.
	firstLimit = 1500 * time.Millisecond
	// quickLimit is the time for each rung where only a quick proof is of use.
	quickLimit = 400 * time.Millisecond
	// effortAfterRefutation keeps a user who has a counterexample from waiting long for the rest.
	effortAfterRefutation = 8 * time.Second
	// secondEffort is what the second solver of a cross-check may spend on an obligation.
	secondEffort = 6 * time.Second
)

// climb is one solver's work on one task.
type climb struct {
	*worker
	task      *task
	which     int // the solver
	first     *proofQuery
	queries   map[encoding]*proofQuery
	proof     solver.Query // the one that came back unsat
	tentative outcome      // a counterexample that rests on a sample of an infinite choice
}

func (w *worker) settle(t *task, first *proofQuery) outcome {
	c := &climb{worker: w, task: t, first: first, queries: map[encoding]*proofQuery{t.ladder()[0].encoding: first}}
	found := c.climb(w.Effort)
	if found.refuted() && t.purpose == forVerdict {
		w.refuted.Store(true)
	}
	if len(w.solvers) > 1 && (t.purpose != forWarning && found.status == result.Proved || t.purpose == forVerdict && found.refuted()) {
		c.crossCheck(found)
	}
	return found
}

func (c *climb) climb(effort time.Duration) outcome {
	rungs, spent := c.task.ladder(), time.Duration(0)
	order := c.hinted(len(rungs))
	limit, persists := quickLimit, c.task.purpose == forVerdict || c.task.purpose == forWitness
	if persists {
		limit = firstLimit
	}
	for round := 0; len(order) > 0; round, limit = round+1, 3*limit {
		var again []int
		for _, at := range order {
			if c.refuted.Load() && c.task.purpose == forVerdict {
				effort = min(effort, effortAfterRefutation)
			}
			left := effort - spent
			if left <= 0 || c.stopped() {
				return c.giveUp(true)
			}
			next := rungs[at]
			next.tactic.Seed = c.Seed + round
			began := time.Now()
			found, exhausted := c.try(next, min(limit, left))
			spent += min(limit, time.Since(began))
			if found.status != "" {
				c.remember(at, round)
				return found
			}
			if exhausted && persists {
				again = append(again, at)
			}
		}
		if order = again; c.tentative.status != "" {
			break
		}
	}
	return c.giveUp(false)
}

// try returns an outcome with no status if the rung decides nothing, and whether more time might help.
func (c *climb) try(next rung, limit time.Duration) (found outcome, exhausted bool) {
	if next.scope != nil {
		return c.search(*next.scope, next.tactic, limit)
	}
	if c.queries[next.encoding] == nil {
		c.queries[next.encoding] = newWriter(c.task.System, c.fixed, next.encoding).write(c.task)
	}
	written := c.queries[next.encoding]
	if written.err != nil {
		return found, false
	}
	query := solver.Query{Frame: written.frame, Tactic: next.tactic}
	answer := c.ask(c.which, query, limit)
	switch {
	case answer.Status == solver.Unsat:
		c.proof, found.status, found.rung = query, result.Proved, next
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

// hintKey is where the cache notes which rung decided a task. No solver is ever asked this query.
func (c *climb) hintKey() (solver.Query, bool) {
	return solver.Query{Frame: c.first.frame, Values: []string{"rung", fmt.Sprint(c.task.purpose)}}, c.first.err == nil
}

// hinted orders the rungs, beginning with the one that decided the task last time.
func (c *climb) hinted(count int) []int {
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	if key, ok := c.hintKey(); ok {
		if entry, _ := (solver.Cache{Dir: c.CacheDir}).Get(c.solvers[c.which], key); entry.Hint > 0 && entry.Hint < count {
			return slices.Concat(order[entry.Hint:entry.Hint+1], order[:entry.Hint], order[entry.Hint+1:])
		}
	}
	return order
}

func (c *climb) remember(at, round int) {
	if key, ok := c.hintKey(); ok && at > 0 && round == 0 {
		solver.Cache{Dir: c.CacheDir}.Put(c.solvers[c.which], key, solver.Entry{Hint: at})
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
	return outcome{status: result.Unknown, reason: reason}
}

// crossCheck ends the run if the second solver contradicts the first.
func (c *climb) crossCheck(found outcome) {
	second := &climb{worker: c.worker, task: c.task, which: 1, first: c.first, queries: c.queries}
	disagree := func(proves, refutes int) {
		c.fail(fmt.Errorf("the solvers disagree on %s: %s proves it, and %s does not accept that; please report it",
			c.task.title(), c.solvers[proves], c.solvers[refutes]))
	}
	if found.refuted() {
		if other, _ := second.try(rung{}, firstLimit); other.status == result.Proved {
			disagree(1, 0)
		}
		return
	}
	switch answer := c.ask(1, c.proof, firstLimit); answer.Status {
	case solver.Sat:
		disagree(0, 1)
	case solver.Unknown:
		if other := second.climb(secondEffort); other.refuted() {
			disagree(0, 1)
		} else if other.status != result.Proved {
			c.unconfirmed.Add(1)
		}
	}
}

func (t *task) title() string {
	switch {
	case t.Claim == "":
		return "whether the spec is empty"
	case t.Row == "":
		return t.Claim
	}
	return t.Row + " × " + t.Claim
}
