package prover

import (
	"context"
	"slices"
	"time"

	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
)

// ProofRungs is the number of ways in which the ladder attempts a proof.
func ProofRungs() int { return len(proofRungs()) }

func proofRungs() []rung {
	return slices.DeleteFunc(fullLadder(), func(r rung) bool { return r.scope != nil })
}

// Audit reports which obligations of one system a single way of proof accepts.
// Prove never takes a false obligation past its counterexample, so only an audit
// shows whether the later rungs would have accepted it.
func Audit(ctx context.Context, session *solver.Session, way int, fixed []value.Value, obligations []*vc.Obligation, limit time.Duration) ([]bool, error) {
	if len(obligations) == 0 {
		return nil, nil
	}
	how, proved := proofRungs()[way], make([]bool, len(obligations))
	writer := newWriter(obligations[0].System, fixed, how.encoding)
	writer.encoder.Stop = func(spent time.Duration) bool { return spent > rungLimit }
	for i, t := range newTasks(obligations) {
		written := writer.write(t)
		if written.err != nil {
			continue
		}
		answer, err := session.Ask(ctx, solver.Query{Frame: written.frame, Tactic: how.tactic}, limit)
		if err != nil {
			return nil, err
		}
		proved[i] = answer.Status == solver.Unsat
	}
	return proved, nil
}
