package prover

import (
	"context"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/vc"
)

// Desk settles obligations one at a time, for a caller that changes the
// invariants between them. It gives no verdict on a claim: only Prove does.
type Desk struct {
	run     *run
	system  *ir.System // the one that writers serves
	writers writers
}

// Answer is what became of one obligation. If it is neither proved nor refuted, it is unknown.
type Answer struct {
	Proved bool
	Needs  []string   // the invariants that the proof used
	Run    *trace.Run // the confirmed counterexample, if there is one
	// Irrelevant names the variables that play no part in the counterexample.
	Irrelevant []string
}

// Open returns a desk for spec, which the caller must close.
func Open(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*Desk, error) {
	r, err := begin(ctx, spec, setting, options)
	if err != nil {
		return nil, err
	}
	return &Desk{run: r}, nil
}

// Close ends the solvers.
func (d *Desk) Close() { d.run.close() }

// Systems lists the shapes that the setting allows. Each assumes its own Shape.
func (d *Desk) Systems() []*ir.System { return d.run.systems }

// Obligations lists all that Prove asks of a system, but for its leads_to claims.
func (*Desk) Obligations(system *ir.System) []*vc.Obligation { return safety(system) }

// Settle decides an obligation, whose system may have any invariants. The error is that of the solver.
func (d *Desk) Settle(o *vc.Obligation) (Answer, error) {
	if o.System != d.system {
		d.system, d.writers = o.System, writers{fixed: d.run.fixed}
	}
	t := &task{Obligation: o}
	d.run.workers[0].settle(newClimb(t, d.writers.write(t, t.ladder()[0].encoding)), allAttempts)
	found := t.outcome
	d.run.refuted.Store(false) // a refutation is routine here, and must not cut the effort on the next
	answer := Answer{Proved: found.status.Stands(), Run: found.run, Irrelevant: found.evidence.Irrelevant}
	for _, used := range found.used {
		if !used.assumption {
			answer.Needs = append(answer.Needs, used.name)
		}
	}
	return answer, d.run.failure()
}
