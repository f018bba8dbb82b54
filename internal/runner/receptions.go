package runner

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

// watchReceptions adds, for each channel, the condition that every message that
// could be received next passes the guard of some event that receives from it.
func (p *plan) watchReceptions() {
	for _, channel := range p.system.Channels {
		contents, truth := channel.Var.Read(), ir.BoolType()
		message := &ir.Local{Name: "message", Type: contents.Type.Elem}
		accepted := ir.Apply(ir.OpOr, truth)
		for _, event := range p.system.Events {
			if guard := accepts(event, channel, message); guard != nil {
				accepted.Args = append(accepted.Args, guard)
			}
		}
		if accepted.Args == nil {
			continue
		}
		x := &ir.Expr{Op: ir.OpForall, Type: truth, Local: message, Args: []*ir.Expr{contents, accepted}}
		if contents.Type.Kind == ir.List {
			x.Op, x.Args[0] = ir.OpLet, ir.Apply(ir.OpIndex, message.Type, contents, ir.Number(0))
			x = ir.Apply(ir.OpOr, truth, ir.Apply(ir.OpEq, truth, ir.Apply(ir.OpLength, ir.IntType(), contents), ir.Number(0)), x)
		}
		p.conditions = append(p.conditions, condition{role: reception, expr: x, channel: channel})
	}
}

// accepts returns whether event's guard lets it receive message, or nil if it does not receive from channel.
func accepts(event *ir.Event, channel *ir.Channel, message *ir.Local) *ir.Expr {
	var received *ir.Expr
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		if note, ok := stmt.(*ir.Observe); ok && received == nil && note.Channel.Var == channel.Var && note.Action == ir.Received {
			received = note.Message
		}
	})
	if received == nil || received.Op != ir.OpLocal {
		return nil
	}
	// Fixing the message spares a loop over a bag inside a loop over the same bag.
	body := slices.Clone(event.Body)
	for i, stmt := range body {
		if choice, ok := stmt.(*ir.Choose); ok && choice.Local == received.Local && choice.Domain.Op == ir.OpVar {
			body[i] = &ir.Let{Local: choice.Local, Value: message.Read()}
		}
	}
	return eval.Guard(body)
}
