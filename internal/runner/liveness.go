package runner

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/cycles"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// judgeLiveness decides the leads_to claims and progress. After a search that
// met its limit of states, it looks for violations in the part that was expanded.
func (s *search) judgeLiveness() ([]result.Claim, error) {
	var claims []result.Claim
	var checks []func(*cycles.Graph) (*endless, error)
	for _, claim := range s.instance.System.LeadsTo {
		claims = append(claims, named(kindLeadsTo, claim.Name, claim.Doc, claim.Pos))
		checks = append(checks, func(g *cycles.Graph) (*endless, error) { return s.checkLeadsTo(g, claim) })
	}
	if claimsProgress(s.instance.System) {
		claims, checks = append(claims, builtIn(ir.ClaimProgress)), append(checks, s.checkProgress)
	}
	if !s.plan.liveness {
		for i := range claims {
			claims[i].Status = result.NotChecked
		}
		return claims, nil
	}
	found, faults := s.runChecks(checks)
	for i := range claims {
		var evidence *result.Evidence
		if found[i] != nil {
			evidence, claims[i].Reason = &found[i].evidence, found[i].remark
		}
		if err := s.decide(&claims[i], evidence, faults[i]); err != nil {
			return nil, err
		}
	}
	return claims, nil
}

// runChecks runs each check on the graph. If a budget ends, it says so in s.stopped.
func (s *search) runChecks(checks []func(*cycles.Graph) (*endless, error)) ([]*endless, []error) {
	found, faults := make([]*endless, len(checks)), make([]error, len(checks))
	if s.Next == 0 || s.outOfRoom || s.stopped == stoppedAtFirst {
		return found, faults
	}
	g, err := s.graph()
	for i, check := range checks {
		if faults[i] = err; err == nil {
			found[i], faults[i] = check(g)
		}
		if why := s.whyStopped(faults[i]); why != "" {
			faults[i] = &eval.LimitError{Reason: "the search for cycles is not complete: " + why}
			s.cyclesStopped, s.resumable = why, true
		}
	}
	if s.cyclesStopped != "" && s.stopped == "" {
		faults[0] = errors.Join(faults[0], s.save())
	}
	return found, faults
}

func (s *search) checkProgress(g *cycles.Graph) (*endless, error) {
	lasso, err := g.WithoutProgress(s.ctx)
	if lasso == nil {
		return nil, err
	}
	return s.confirmLasso(lasso, nil, nil)
}

// casesAtOnce is the number of values of a claim's binders that are tested in one pass over the states.
const casesAtOnce = 16

func (s *search) checkLeadsTo(g *cycles.Graph, claim *ir.LeadsTo) (shortest *endless, err error) {
	cases, err := s.cases(claim)
	if err != nil {
		return nil, err
	}
	var doubted error
	for some := range slices.Chunk(cases, casesAtOnce) {
		var exprs []*ir.Expr
		for _, bound := range some {
			exprs = append(exprs, given(bound, claim.From), given(bound, claim.To))
		}
		fails, err := s.failing(exprs)
		if err != nil {
			return nil, err
		}
		for i, bound := range some {
			holds := func(x int) func(int) bool { return func(state int) bool { return fails[state]>>x&1 == 0 } }
			lasso, err := g.Avoiding(s.ctx, holds(2*i), holds(2*i+1))
			var found *endless
			if lasso != nil {
				found, err = s.confirmLasso(lasso, claim, bound)
			}
			switch {
			case doubt(err):
				doubted = err
			case err != nil:
				return nil, err
			case found != nil && (shortest == nil || len(found.evidence.Trace) < len(shortest.evidence.Trace)):
				shortest = found
			}
		}
		if shortest != nil {
			return shortest, nil
		}
	}
	return nil, doubted
}

func given(bound []eval.Binding, x *ir.Expr) *ir.Expr {
	for _, b := range bound {
		x = &ir.Expr{Op: ir.OpLet, Type: x.Type, Pos: x.Pos, Local: b.Local, Args: []*ir.Expr{ir.Const(b.Local.Type, b.Value), x}}
	}
	return x
}

// failing returns, for each expanded state, a bit for each expression that does
// not hold there. Where one is undefined, that is a finding for `defined`.
func (s *search) failing(exprs []*ir.Expr) ([]uint32, error) {
	conditions, fails := s.model.Conditions(exprs...), make([]uint32, s.Next)
	undefinedAt := make([][]spot, batchesPerRound) // the first of each batch, with the expression for its event
	noted := false
	err := s.inRounds(s.Next, func(w *worker, batch int) error {
		marks, err := w.Test(s.ctx, conditions, s.packing, &w.batch)
		undefinedAt[batch] = nil
		for _, mark := range marks {
			label, state := compile.LabelOf(mark), w.first+mark.Row()
			if fails[state] |= 1 << label.Subject(); label.Kind() == compile.Undefined && undefinedAt[batch] == nil {
				undefinedAt[batch] = []spot{{state, label.Subject()}}
			}
		}
		return err
	}, func(batches int) {
		s.collect()
		if spots := slices.Concat(undefinedAt[:batches]...); len(spots) > 0 && !noted {
			noted = true
			s.noteUndefined(exprs[spots[0].Event], spots[0].State)
		}
	})
	return fails, err
}

func (s *search) noteUndefined(x *ir.Expr, state int) {
	defined := &s.plan.goals[slices.IndexFunc(s.plan.goals, func(g goal) bool { return g.claim.Kind == ir.ClaimDefined })]
	defined.findings = append(defined.findings, s.plan.add(confirmUndefined(x)))
	s.Tally.Spots = append(s.Tally.Spots, []spot{{State: state}})
}

// cases lists the values of a claim's binders.
func (s *search) cases(claim *ir.LeadsTo) ([][]eval.Binding, error) {
	e := s.instance.Evaluator()
	defer s.Tally.Bounds.Add(e)
	cases := [][]eval.Binding{nil}
	for i, binder := range claim.Binders {
		readers := (&ir.Claim{Binders: claim.Binders[i+1:], Parts: []*ir.Expr{claim.From, claim.To}}).Expr()
		var longer [][]eval.Binding
		for _, bound := range cases {
			values, err := s.valuesOf(e, binder, readers, bound)
			if fault := (*eval.UndefinedError)(nil); errors.As(err, &fault) {
				return nil, s.spec.Errorf(cmp.Or(fault.Pos, claim.Pos), "the values of %s are undefined: %s", binder.Local.Name, fault.Reason)
			} else if err != nil {
				return nil, err
			}
			for _, v := range values {
				longer = append(longer, append(slices.Clip(bound), eval.Binding{Local: binder.Local, Value: v}))
			}
			if len(longer) > eval.MaxElements {
				return nil, &eval.LimitError{Pos: claim.Pos, Reason: "this claim has too many cases; use a smaller instance"}
			}
		}
		cases = longer
	}
	return cases, nil
}

// valuesOf lists a binder's domain. If that is infinite, the list covers what the readers say of it in any state.
func (s *search) valuesOf(e *eval.Evaluator, binder ir.Binder, readers *ir.Expr, bound []eval.Binding) ([]value.Value, error) {
	if _, finite, _ := e.Size(binder.Local.Type); finite || binder.Domain.Op != ir.OpAll {
		return e.Elements(binder, readers, nil, bound...)
	}
	read := make([]uint64, s.packing.Words)
	readers.Walk(func(x *ir.Expr) bool {
		if x.Op == ir.OpVar {
			for _, field := range s.packing.Fields[s.packing.First[x.Var.Index]:][:s.packing.Forms[x.Var.Index].Slots] {
				read[field.Word] |= field.Mask << field.Shift
			}
		}
		return true
	})
	var values value.Set
	var key []byte
	seen := map[string]bool{}
	for i := range s.Next {
		words := s.set.State(i)
		key = key[:0]
		for w, word := range words {
			key = binary.LittleEndian.AppendUint64(key, word&read[w])
		}
		if seen[string(key)] {
			continue
		}
		seen[string(key)] = true
		more, err := e.Elements(binder, readers, s.packing.State(words), bound...)
		if err = cmp.Or(err, s.ctx.Err()); err != nil {
			return nil, err
		}
		values = value.NewSet(append(values, more...))
	}
	return values, nil
}
