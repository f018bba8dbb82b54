package runner

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

// watchReceptions adds, for each channel, the condition that no reception is
// unspecified: each message that could be received next passes the guard of an
// event that receives it, or a machine that reads the channel can do something else first.
func (p *plan) watchReceptions(e *eval.Evaluator) {
	for _, channel := range p.system.Channels {
		contents, truth := channel.Var.Read(), ir.BoolType()
		message := &ir.Local{Name: "message", Type: contents.Type.Elem}
		receivers, others := p.readers(channel)
		if len(receivers) == 0 || slices.ContainsFunc(slices.Concat(receivers, others), func(event *ir.Event) bool { return choosesFromInfinity(e, event) }) {
			continue
		}
		accepted := ir.Apply(ir.OpOr, truth)
		for _, event := range receivers {
			accepted.Args = append(accepted.Args, p.guard(event, received(event, channel), message))
		}
		next := &ir.Expr{Op: ir.OpForall, Type: truth, Local: message, Args: []*ir.Expr{contents, accepted}}
		if contents.Type.Kind == ir.List {
			next.Op, next.Args[0] = ir.OpLet, ir.Apply(ir.OpIndex, message.Type, contents, ir.Number(0))
		}
		x := ir.Apply(ir.OpOr, truth, ir.Apply(ir.OpEq, truth, ir.Apply(ir.OpLength, ir.IntType(), contents), ir.Number(0)))
		for _, event := range others {
			x.Args = append(x.Args, p.guard(event, nil, nil))
		}
		x.Args = append(x.Args, next)
		p.conditions = append(p.conditions, condition{role: reception, expr: x, channel: channel, next: next})
	}
}

// readers returns the events that receive from a channel, and the other transitions of their machines.
func (p *plan) readers(channel *ir.Channel) (receivers, others []*ir.Event) {
	receivers = slices.DeleteFunc(slices.Clone(p.system.Events), func(event *ir.Event) bool { return received(event, channel) == nil })
	receives := func(transition ir.Transition) bool { return slices.Contains(receivers, transition.Event) }
	for _, machine := range p.system.Machines {
		for _, transition := range machine.Transitions {
			if !receives(transition) && slices.ContainsFunc(machine.Transitions, receives) {
				others = append(others, transition.Event)
			}
		}
	}
	return receivers, others
}

// choosesFromInfinity reports whether testing the guard of event would mark the whole search as approximate.
func choosesFromInfinity(e *eval.Evaluator, event *ir.Event) bool {
	return slices.ContainsFunc(event.Choices(), func(choice *ir.Choose) bool {
		_, finite, _ := e.Size(choice.Domain.Type.Elem)
		return choice.Domain.Op == ir.OpAll && !finite
	})
}

// received returns the name of the message that event takes from channel, or nil.
func received(event *ir.Event, channel *ir.Channel) (message *ir.Local) {
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		if note, ok := stmt.(*ir.Observe); ok && message == nil && note.Channel.Var == channel.Var && note.Action == ir.Received {
			message = note.Message.Local
		}
	})
	return message
}

// guard returns the guard of event, with the choice of taken fixed at message. It
// leaves out the need for room in a channel: waiting for that is not a fault.
func (p *plan) guard(event *ir.Event, taken, message *ir.Local) *ir.Expr {
	var body []ir.Stmt
	for _, stmt := range event.Body {
		if choice, ok := stmt.(*ir.Choose); ok && choice.Local == taken && choice.Domain.Op == ir.OpVar {
			stmt = &ir.Let{Local: taken, Value: message.Read()}
		}
		if require, ok := stmt.(*ir.Require); !ok || !p.asksForRoom(require.Cond) {
			body = append(body, stmt)
		}
	}
	return eval.Guard(body)
}

func (p *plan) asksForRoom(cond *ir.Expr) bool {
	return cond.Op == ir.OpLt && slices.ContainsFunc(p.system.Channels, func(c *ir.Channel) bool { return cond.Args[1] == c.Var.Type.Capacity })
}
