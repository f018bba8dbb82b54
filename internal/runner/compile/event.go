package compile

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// attempt compiles one event. Each guard and each choice opens a block that has
// only the lanes still in play, so at the top level of a body the path is always true.
type attempt struct {
	*compiler
	number int
	event  *ir.Event
	steps  *Steps
}

func (a attempt) label(kind Kind, detail node) node {
	return a.Plus(a.Mul(detail, a.Int(1<<detailShift)), int64(NewLabel(kind, a.number, 0)))
}

// pass notes the trouble so far, and returns a block of the other lanes where p is 1.
func (a attempt) pass(block *vector.Block, p node) *vector.Block {
	trouble := a.takeTrouble()
	block.Note(trouble, a.label(troubled, a.Int(0)))
	p, a.disabled = a.And(a.And(p, a.Not(a.disabled)), a.Not(trouble)), a.Int(0)
	if p.Is(0) {
		return nil
	}
	return block.Filter(p)
}

// run compiles the rest of a body. Inside a loop no choice is unrolled, so that
// successors come in the evaluator's order.
func (a attempt) run(block *vector.Block, body []ir.Stmt, s scope, inLoop bool) {
	for i, stmt := range body {
		if block == nil {
			return
		}
		switch stmt := stmt.(type) {
		case *ir.Choose:
			a.choose(block, stmt, body[i+1:], s, inLoop)
			return
		case *ir.Require:
			block = a.require(block, stmt.Cond, s)
		default:
			if s = a.execute(body[i:i+1], s); !a.disabled.Is(0) {
				block = a.pass(block, a.Int(1))
			}
		}
	}
	if block != nil {
		a.finish(block, s)
	}
}

func (a attempt) require(block *vector.Block, cond *ir.Expr, s scope) *vector.Block {
	if cond.Op != ir.OpAnd {
		return a.pass(block, a.truth(cond, s))
	}
	for _, part := range cond.Args {
		if block != nil {
			block = a.require(block, part, s)
		}
	}
	return block
}

func (a attempt) choose(block *vector.Block, choice *ir.Choose, rest []ir.Stmt, s scope, inLoop bool) {
	d := a.domain(choice.Domain, s)
	if d == nil {
		d = a.cover(choice, eval.Guard(rest), s)
	}
	if block = a.pass(block, a.Int(1)); block == nil || d.count.Is(0) {
		return
	}
	try := func(block *vector.Block, position node, inLoop bool) {
		element, present := d.at(position)
		a.run(a.pass(block, present), rest, s.with(choice.Local, element), inLoop)
	}
	if inLoop || !a.unrolls(d) {
		index := a.Index(d.count)
		try(block.Loop(d.count, index), index, true)
		return
	}
	before, copies := a.progress, a.copies
	for at := range d.count.Hi {
		a.progress, a.copies = before, copies*d.count.Hi
		if reached := a.pass(block, a.Lt(a.Int(at), d.count)); reached != nil {
			try(reached, a.Int(at), false)
		}
	}
	a.copies = copies
}

// cover lists the values that the evaluator would try for a choice from an infinite type.
func (a attempt) cover(choice *ir.Choose, guard *ir.Expr, s scope) *domain {
	names := addNames(nil, a.free(guard), choice.Local)
	t := choice.Domain.Type
	list := func(h *host, args []value.Value) value.Value {
		state, bound := h.bind(names, args)
		items, err := h.Choices(choice, guard, state, bound...)
		if err != nil {
			return nil
		}
		return value.Set(items)
	}
	return a.elements(t, a.call(fmt.Sprintf("%p", guard), a.catalog.Pooled(t), a.path, a.arguments(names, s), list))
}

// finish reports how an attempt that is not disabled ends.
func (a attempt) finish(block *vector.Block, s scope) {
	occurs, kept, detail := a.Eq(a.failed, a.Int(0)), a.Int(1), a.Int(0)
	var unmatched []node
	a.under(occurs, func() {
		if a.instance.Within != nil {
			kept = a.truth(a.instance.Within, scope{state: s.state})
		}
		if a.steps.forCycles {
			detail = a.edge(s)
			return
		}
		a.under(kept, func() {
			for i := range a.instance.System.Implements {
				unmatched = append(unmatched, a.unmatched(i, s))
			}
		})
	})
	var stores []vector.Store
	a.under(a.And(occurs, kept), func() {
		for i, form := range a.Layout.Forms {
			stores = a.appendStores(stores, form, a.Int(int64(a.Layout.First[i])), s.state[i], true)
		}
	})
	trouble := a.takeTrouble()
	block.Note(trouble, a.label(troubled, a.Int(0)))
	block.Note(a.Not(occurs), a.label(Failed, a.Max(a.Plus(a.failed, -1), a.Int(0))))
	block.Note(a.saturated, a.label(saturated, a.Int(0)))
	block.Note(a.And(occurs, a.Not(kept)), a.label(Dropped, detail))
	for i, p := range unmatched {
		block.Note(p, a.label(Unmatched, a.Int(int64(i))))
	}
	block.Successor(a.And(a.And(occurs, kept), a.Not(trouble)), a.label(Occurred, detail), stores)
}

// edge computes what Model.Edge does.
func (a attempt) edge(s scope) node {
	event, model := a.event, a.Model
	class := a.Int(0)
	switch {
	case event.Fair == ir.Unfair:
	case event.FairKey == nil:
		class = a.Int(model.class(event, nil))
	default:
		form := &layout.Form{Kind: layout.Number, Type: a.intType, Slots: 1, Range: vector.Range{Hi: mostClasses}}
		key := []argument{{event.FairKey.Type, s.lookup(event.FairKey)}}
		class = a.callAs(fmt.Sprintf("class %p", event), form, a.path, key, func(_ *host, args []value.Value) value.Value {
			return value.NewInt(model.class(event, args[0]))
		}).n
	}
	if class = a.Add(class, class); event.Progress != nil {
		return a.Add(class, s.lookup(event.Progress).n)
	}
	return class
}

// unmatched returns whether the step to s is neither a step of a service nor no change.
func (a attempt) unmatched(service int, s scope) node {
	claim := a.instance.System.Implements[service]
	var before, after []argument
	same := a.Int(1)
	for i, x := range claim.Map {
		form := a.catalog.Declared(claim.Service.Vars[i].Type)
		from, to := a.expr(x, scope{state: a.state}), a.expr(x, scope{state: s.state})
		if from != to {
			same = a.And(same, a.equal(x.Type, from, to))
		}
		before, after = append(before, argument{form.Type, from}), append(after, argument{form.Type, to})
	}
	unmatched := a.Int(0)
	if same.Is(1) {
		return unmatched
	}
	a.under(a.Not(same), func() {
		truth := a.catalog.Declared(a.boolType)
		matched := a.callAs(fmt.Sprint("service ", service), truth, a.path, slices.Concat(before, after), func(h *host, args []value.Value) value.Value {
			matched, err := h.services[service].CanStep(claim.Service.Events, args[:len(before)], args[len(before):])
			if err != nil {
				return nil
			}
			return value.Bool(matched)
		})
		unmatched = a.And(a.path, a.Not(matched.n))
	})
	return unmatched
}
