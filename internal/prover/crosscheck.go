package prover

import (
	"fmt"

	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/result"
)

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
		if other, _ := second.climb(secondEffort, allAttempts); other.refuted() {
			disagree(0, 1)
		} else if other.status != result.Proved {
			c.unconfirmed.Add(1)
		}
	}
}
