package compile

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/value"
)

// execute compiles statements that choose nothing, and returns the scope after them.
func (c *compiler) execute(body []ir.Stmt, s scope) scope {
	for _, stmt := range body {
		switch stmt := stmt.(type) {
		case *ir.Let:
			s = s.with(stmt.Local, c.expr(stmt.Value, s))
		case *ir.Require:
			c.disabled = c.Or(c.disabled, c.And(c.path, c.Not(c.truth(stmt.Cond, s))))
		case *ir.Assert:
			fails := c.And(c.path, c.Not(c.truth(stmt.Cond, s)))
			claim := c.Int(int64(slices.Index(c.instance.System.Assertions, stmt.Claim)) + 1)
			c.failed = c.If(c.Eq(c.failed, c.Int(0)), c.Mul(fails, claim), c.failed)
		case *ir.Assign:
			s.state = c.assign(stmt.Writes, s)
		case *ir.If:
			if p := c.truth(stmt.Cond, s); !p.Is(0) {
				c.under(p, func() { s.state = c.execute(stmt.Body, s).state })
			}
		case *ir.For:
			s.state = c.repeat(stmt, s)
		}
	}
	return s
}

func (c *compiler) repeat(loop *ir.For, s scope) []*sym {
	d := c.domain(loop.Domain, s)
	if d == nil || !c.unrolls(d) && (d.count.Hi > widestSpan || !c.canUnroll(d)) {
		return c.delegateStatement(loop, s)
	}
	c.unroll(d, func(element *sym, _ node) { s.state = c.execute(loop.Body, s.with(loop.Local, element)).state })
	return s.state
}

// delegateStatement has the evaluator run stmt, once for each value of what it
// reads, and returns the state after it. A failed assertion is trouble.
func (c *compiler) delegateStatement(stmt ir.Stmt, s scope) []*sym {
	body := []ir.Stmt{stmt}
	names, written := c.freeIn(body), writtenBy(body)
	// The answer is none if the attempt is disabled, and else the written variables.
	fields := &layout.Form{Kind: layout.Record}
	for _, variable := range written {
		form := c.Layout.Forms[variable.Index]
		fields.Parts, fields.Slots = append(fields.Parts, form), fields.Slots+form.Slots
	}
	result := &layout.Form{Kind: layout.Option, Parts: []*layout.Form{fields}, Slots: 1 + fields.Slots}
	run := func(h *host, args []value.Value) value.Value {
		state, bound := h.bind(names, args)
		event := &ir.Event{}
		for _, b := range bound {
			event.Body = append(event.Body, &ir.Let{Local: b.Local, Value: ir.Const(b.Local.Type, b.Value)})
		}
		event.Body = append(event.Body, stmt)
		outcome, err := h.Attempt(event, state, nil)
		if err == nil && outcome == nil {
			return value.Option{}
		} else if err != nil || outcome.Next == nil {
			return nil
		}
		after := make(value.Record, len(written))
		for i, variable := range written {
			after[i] = outcome.Next[variable.Index]
		}
		return value.Option{Some: after}
	}
	answer := c.callAs(fmt.Sprintf("%p", stmt), result, c.path, c.arguments(names, s), run)
	c.disabled = c.Or(c.disabled, c.And(c.path, c.Not(answer.n)))
	state := slices.Clone(s.state)
	for i, variable := range written {
		state[variable.Index] = c.overwrite(fields.Parts[i], answer.parts[0].parts[i], state[variable.Index])
	}
	return state
}

func writtenBy(body []ir.Stmt) []*ir.Var {
	var written []*ir.Var
	ir.WalkStmts(body, func(stmt ir.Stmt) {
		if assign, isAssign := stmt.(*ir.Assign); isAssign {
			for _, write := range assign.Writes {
				if !slices.Contains(written, write.Var) {
					written = append(written, write.Var)
				}
			}
		}
	})
	return written
}
