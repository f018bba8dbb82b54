package compile

import (
	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

const (
	// mostCopies bounds the copies of an expression that unrolling makes, nested unrolling included.
	mostCopies = 512
	// widestSpan is the greatest number of values for which a span with moving ends is tried value by value.
	widestSpan = 16
	// fewPositions is the greatest number of positions that are unrolled though some may be missing.
	fewPositions = 4
)

// domain is a sequence of count candidates, of which the present ones are its elements in order.
type domain struct {
	count node
	at    func(position node) (element *sym, present node)
}

// domain returns nil if x is a type that has no universe.
func (c *compiler) domain(x *ir.Expr, s scope) *domain {
	switch x.Op {
	case ir.OpAll:
		u := c.catalog.Universe(x.Type.Elem)
		if u != nil {
			return &domain{c.Int(u.Size), func(at node) (*sym, node) { return c.member(u, at), c.Int(1) }}
		}
		if _, finite, _ := c.host.Size(x.Type.Elem); !finite {
			return nil
		}
	case ir.OpSpan:
		return c.span(c.integer(c.expr(x.Args[0], s)), c.integer(c.expr(x.Args[1], s)))
	}
	return c.elements(x.Type, c.expr(x, s))
}

func (c *compiler) span(lo, hi node) *domain {
	count := c.Max(c.Plus(c.Sub(hi, lo), 1), c.Int(0))
	if values := hi.Hi - lo.Lo + 1; varies(count) && values <= widestSpan {
		return &domain{c.Int(values), func(at node) (*sym, node) {
			n := c.Plus(at, lo.Lo)
			return number(n), c.And(c.Le(lo, n), c.Le(n, hi))
		}}
	}
	return &domain{c.narrow(count, eval.MaxElements), func(at node) (*sym, node) {
		return number(c.Min(c.Add(lo, at), c.Int(hi.Hi))), c.Int(1)
	}}
}

func (c *compiler) elements(t *ir.Type, items *sym) *domain {
	if items.kind == literal && !items.inOrder {
		items, _ = c.alike(t, items, items)
	}
	switch items.kind {
	case mask:
		return &domain{c.Int(items.universe.Size), func(at node) (*sym, node) { return c.member(items.universe, at), c.bit(items.n, at) }}
	case sequence:
		return &domain{items.n, func(at node) (*sym, node) { return c.item(items, at), c.Int(1) }}
	case literal:
		guards := make([]*sym, len(items.guards))
		for i, guard := range items.guards {
			guards[i] = number(guard)
		}
		return &domain{c.Int(int64(len(guards))), func(at node) (*sym, node) {
			return c.pick(t.Elem, items.parts, at), c.pick(c.boolType, guards, at).n
		}}
	}
	return &domain{c.length(t, items), func(at node) (*sym, node) { return c.element(t, items, at), c.Int(1) }}
}

// unrolls reports whether d is worth a copy of its body for each candidate.
func (c *compiler) unrolls(d *domain) bool {
	return c.canUnroll(d) && (!varies(d.count) || d.count.Hi <= fewPositions)
}

// canUnroll is unrolls for a construct that no loop can compute.
func (c *compiler) canUnroll(d *domain) bool {
	return d.count.Hi <= 1 || d.count.Hi*c.copies <= mostCopies
}

// unroll compiles a body for each candidate, on the path where it is present.
func (c *compiler) unroll(d *domain, body func(element *sym, present node)) {
	outer := c.copies
	c.copies *= max(d.count.Hi, 1)
	for at := range d.count.Hi {
		reached := c.Lt(c.Int(at), d.count)
		c.under(reached, func() {
			if element, present := d.at(c.Int(at)); !present.Is(0) {
				c.under(present, func() { body(element, c.And(reached, present)) })
			}
		})
	}
	c.copies = outer
}
