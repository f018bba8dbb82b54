package prover

import (
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/solver"
)

// finiteScript is a search's text, which grows frame by frame.
type finiteScript struct {
	encoder *encode.Encoder
	script  *smt.Script
	frame   *solver.Frame
}

func newFiniteScript(encoder *encode.Encoder) finiteScript {
	var pass smt.Pass
	if !encoder.Scope.Wide {
		pass = smt.Cases(encoder.Builder, encoder.Scope.Reach)
	}
	return finiteScript{encoder: encoder, script: smt.NewScript(pass)}
}

// with returns the script with another frame, which asserts the terms.
func (f finiteScript) with(terms ...*smt.Term) finiteScript {
	f.script = f.script.Continue()
	for _, t := range append(terms, f.encoder.Limits()) {
		f.script.Assert(t)
	}
	f.frame = solver.NewFrame(f.frame, f.script.Text())
	return f
}

// model asks for values of the leaves that the script mentions.
func (w *worker) model(which int, f finiteScript, tactic solver.Tactic, limit time.Duration) (map[*smt.Func]string, solver.Answer) {
	query := solver.Query{Frame: f.frame, Tactic: tactic}
	query.Tactic.Search, query.Tactic.Simplex = f.encoder.Scope.Wide, !f.encoder.Scope.Wide
	var leaves []*smt.Func
	for _, leaf := range f.encoder.Leaves {
		if symbol := f.script.Symbol(leaf); symbol != "" {
			leaves, query.Values = append(leaves, leaf), append(query.Values, symbol)
		}
	}
	answer := w.ask(which, query, limit)
	if answer.Status != solver.Sat || len(answer.Values) != len(leaves) {
		return nil, answer
	}
	values := map[*smt.Func]string{}
	for i, leaf := range leaves {
		values[leaf] = answer.Values[i]
	}
	return values, answer
}

// search looks for a counterexample within a scope, with small numbers first.
func (c *climb) search(scope encode.Scope, tactic solver.Tactic, limit time.Duration) (found outcome, exhausted bool) {
	encoder := encode.New(c.task.System, c.fixed, encode.Options{Scope: &scope, Stop: c.overdue})
	defer func() { c.spent += encoder.Spent() }()
	var problem *encode.Problem
	var scripts []finiteScript
	if encoder.Guarded(func() {
		var terms []*smt.Term
		for _, h := range encoder.Hypotheses(c.task.Start) {
			terms = append(terms, h.Term)
		}
		problem = encoder.Encode(c.task.Obligation)
		for _, h := range problem.Rest {
			terms = append(terms, h.Term)
		}
		whole := newFiniteScript(encoder).with(terms...)
		scripts = []finiteScript{whole.with(encoder.Small(scope.Reach)), whole}
	}) != nil {
		return found, false
	}
	for i, script := range scripts {
		if i > 0 && !scope.Wide {
			limit /= 4 // to rule out large numbers can take long, and they are seldom needed
		}
		values, answer := c.model(c.which, script, tactic, limit)
		if c.spent += answer.Took; answer.Exhausted {
			return found, true
		} else if values == nil {
			continue
		}
		switch refuted := confirm(c.task, problem.Read(values)); {
		case refuted == nil:
		case refuted.sampled:
			c.tentative = refuted.shrunk().outcome()
		case c.task.purpose == forWitness:
			return refuted.outcome(), false
		default:
			return refuted.shrunk().outcome(), false
		}
	}
	return found, false
}
