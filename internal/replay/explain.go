package replay

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

// obstacle is something that can disable an event, as an assertion that the evaluator can explain.
type obstacle struct {
	*ir.Assert
	choice *ir.Choose // set if it is that a choice has nothing to choose from
}

// explain says why event cannot take the saved step. Of the attempts that fit, it
// blames the one that got the furthest.
func (f *follower) explain(number int, event *ir.Event, saved result.Step) {
	var obstacles []obstacle
	probe := pin(f.e, event, saved.Args)
	probe.Body = unguard(probe.Body, &obstacles)
	var furthest *eval.Outcome
	reached := -1
	_ = f.e.Attempts(probe, f.ways[0].state, func(outcome *eval.Outcome) bool { // a limit has already raised a doubt
		at := slices.IndexFunc(obstacles, func(o obstacle) bool { return o.Assert == outcome.Failed })
		if at > reached && f.fits(outcome, saved.Args) {
			furthest, reached = outcome, at
		}
		return true
	})
	label := sequence.Row{Step: saved}.Label()
	if furthest == nil {
		f.stop(number, nil, "%s cannot occur: those arguments are not among its choices", label)
		return
	}
	if choice := obstacles[reached].choice; choice != nil {
		f.stop(number, &eval.Failure{Part: choice.Domain.Pos}, "%s cannot occur: there is no such choice or message here", label)
		return
	}
	for _, channel := range f.e.System.Channels {
		if impliedBy(channel, furthest.Failed.Cond) {
			f.stop(number, nil, "%s cannot occur: the channel %s, which holds %s, does not allow it",
				label, channel.Var.Name, eval.Show(channel.Var.Type, f.ways[0].state[channel.Var.Index]))
			return
		}
	}
	failure, _ := f.e.ExplainAssertion(furthest)
	f.stop(number, failure, "%s cannot occur: its guard is false", label)
}

// impliedBy reports whether guard reads a channel where the spec does not name it: it is that the channel is not empty, or not full.
func impliedBy(channel *ir.Channel, guard *ir.Expr) bool {
	return guard.Any(func(x *ir.Expr) bool {
		return x.Op == ir.OpVar && x.Var == channel.Var && x.Pos.Text != channel.Var.Name
	})
}

// unguard turns whatever disables body into an assertion, and drops the assertions that it had.
func unguard(body []ir.Stmt, obstacles *[]obstacle) (probe []ir.Stmt) {
	assert := func(cond *ir.Expr, choice *ir.Choose) {
		o := obstacle{&ir.Assert{Cond: cond}, choice}
		*obstacles, probe = append(*obstacles, o), append(probe, o.Assert)
	}
	for _, stmt := range body {
		switch stmt := stmt.(type) {
		case *ir.Assert:
		case *ir.Require:
			assert(stmt.Cond, nil)
		case *ir.Choose:
			if stmt.Domain.Op != ir.OpAll {
				assert(ir.Apply(ir.OpLt, ir.BoolType(), ir.Number(0), ir.Apply(ir.OpLength, ir.IntType(), stmt.Domain)), stmt)
			}
			probe = append(probe, stmt)
		case *ir.If:
			probe = append(probe, &ir.If{Cond: stmt.Cond, Body: unguard(stmt.Body, obstacles)})
		case *ir.For:
			probe = append(probe, &ir.For{Local: stmt.Local, Domain: stmt.Domain, Body: unguard(stmt.Body, obstacles)})
		default:
			probe = append(probe, stmt)
		}
	}
	return probe
}

// explainByState says that no event leads to the saved state, and which comes closest.
func (f *follower) explainByState(number int, saved result.Step) {
	why := "no event leads to the saved state"
	if saved.Event != "" {
		why = "the spec has no event " + saved.Event + ", and no other leads to the saved state"
	}
	next, _ := f.extend(f.e.System.Events, nil, nil)
	if next = f.closest(next, saved.State); len(next) > 0 {
		why += "; the closest is " + next[0].outcome.Event.Name + ", after which " + f.contrast(next[0].state, saved.State)
	}
	f.stop(number, nil, "%s", why)
}
