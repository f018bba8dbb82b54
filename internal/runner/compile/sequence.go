package compile

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
)

// A sequence has a code for each position, as in layout.Sequence: 0 beyond its
// length, and descending in a set or a bag. So an insertion in order is a minimum
// and a maximum at each position, and inserting the code 0 changes nothing.

// itemCode returns the code of v, or 0 if it is not in u.
func (c *compiler) itemCode(u *layout.Universe, v *sym) node {
	at, member := c.ordinal(u, v)
	return c.Mul(member, c.Sub(c.Int(u.Size), at))
}

// requiredCode returns the code of v where guard is 1, and 0 elsewhere. It is trouble if v has none.
func (c *compiler) requiredCode(u *layout.Universe, v *sym, guard node) (code node) {
	c.under(guard, func() {
		at, member := c.ordinal(u, v)
		c.expect(member)
		code = c.Mul(guard, c.Sub(c.Int(u.Size), at))
	})
	return code
}

func (c *compiler) itemOf(u *layout.Universe, code node) *sym {
	return c.member(u, c.Clamp(c.Sub(c.Int(u.Size), c.Code(code)), vector.Range{Hi: u.Size - 1}))
}

func (c *compiler) codeAt(items *sym, position int) node {
	if position < len(items.codes) {
		return items.codes[position]
	}
	return c.Int(0)
}

// item returns the item at a position, or some item if there is none.
func (c *compiler) item(items *sym, at node) *sym {
	last := int64(max(len(items.codes)-1, 0))
	at = c.Clamp(at, vector.Range{Hi: last})
	if items.form != nil {
		return c.itemOf(items.universe, c.Load(c.Add(c.Plus(items.slot, 1), at), items.form.Parts[1].Range))
	}
	code := c.codeAt(items, int(at.Hi))
	for i := at.Hi - 1; i >= at.Lo; i-- {
		code = c.If(c.Eq(at, c.Int(i)), items.codes[i], code)
	}
	return c.itemOf(items.universe, code)
}

// rewritten returns a sequence of length n with a code for each position up to room.
func (c *compiler) rewritten(u *layout.Universe, n node, room int, code func(position int) node) *sym {
	items := &sym{kind: sequence, universe: u, n: c.Clamp(n, vector.Range{Hi: int64(room)})}
	for position := range int(items.n.Hi) {
		c.spend()
		items.codes = append(items.codes, code(position))
	}
	return items
}

func (c *compiler) holdsCode(items *sym, code node) node {
	found := c.Int(0)
	for _, held := range items.codes {
		found = c.Or(found, c.Eq(held, code))
	}
	return c.And(c.Lt(c.Int(0), code), found)
}

func (c *compiler) inserted(kind ir.Kind, items *sym, code node) *sym {
	if kind == ir.Set {
		code = c.Mul(c.Not(c.holdsCode(items, code)), code)
	}
	return c.rewritten(items.universe, c.Add(items.n, c.Lt(c.Int(0), code)), len(items.codes)+1, func(i int) node {
		if kind == ir.List {
			return c.If(c.Eq(items.n, c.Int(int64(i))), code, c.codeAt(items, i))
		}
		if i == 0 {
			return c.Max(c.codeAt(items, i), code)
		}
		return c.Min(items.codes[i-1], c.Max(c.codeAt(items, i), code))
	})
}

// removed returns a set or a bag without one copy of an item, if it has one.
func (c *compiler) removed(items *sym, code node) *sym {
	found := c.holdsCode(items, code)
	code = c.Mul(found, code)
	return c.rewritten(items.universe, c.Sub(items.n, found), len(items.codes), func(i int) node {
		return c.If(c.Lt(code, items.codes[i]), items.codes[i], c.codeAt(items, i+1))
	})
}

func (c *compiler) removedAt(items *sym, at node) *sym {
	c.expectPosition(items, at)
	return c.rewritten(items.universe, c.Plus(items.n, -1), max(len(items.codes)-1, 0), func(i int) node {
		return c.If(c.Lt(c.Int(int64(i)), at), items.codes[i], items.codes[i+1])
	})
}

func (c *compiler) expectPosition(items *sym, at node) {
	c.expect(c.And(c.Le(c.Int(0), at), c.Lt(at, items.n)))
}

// extended returns a sequence with the items of another collection, which is not pooled.
func (c *compiler) extended(kind ir.Kind, items, more *sym) *sym {
	if more.kind == sequence && more.universe == items.universe {
		for _, code := range more.codes {
			items = c.inserted(kind, items, code)
		}
		return items
	}
	more = c.listed(more)
	for i, item := range more.parts {
		items = c.inserted(kind, items, c.requiredCode(items.universe, item, more.guards[i]))
	}
	return items
}

// asSequence returns a collection that is not pooled as a sequence over u. An item outside u is trouble.
func (c *compiler) asSequence(kind ir.Kind, u *layout.Universe, items *sym) *sym {
	if items.kind == sequence && items.universe == u {
		return items
	}
	return c.extended(kind, &sym{kind: sequence, universe: u, n: c.Int(0)}, items)
}

// mapped returns a sequence with each item changed.
func (c *compiler) mapped(kind ir.Kind, items *sym, change func(*sym) *sym) *sym {
	u := items.universe
	changed := c.rewritten(u, items.n, len(items.codes), func(i int) (code node) {
		present := c.Lt(c.Int(0), items.codes[i])
		var item *sym
		c.under(present, func() { item = change(c.itemOf(u, items.codes[i])) })
		return c.requiredCode(u, item, present)
	})
	if kind == ir.List {
		return changed
	}
	return c.extended(kind, &sym{kind: sequence, universe: u, n: c.Int(0)}, changed)
}

// combineSequence is combine, where an operand is a sequence and neither is pooled.
func (c *compiler) combineSequence(op ir.Op, t *ir.Type, a, b *sym) *sym {
	switch {
	case op == ir.OpUnion || op == ir.OpConcat:
		if a.kind != sequence && t.Kind != ir.List {
			a, b = b, a
		} else if a.kind != sequence {
			a = c.asSequence(t.Kind, b.universe, a)
		}
		return c.extended(t.Kind, a, b)
	case op == ir.OpDifference && a.kind == sequence:
		b = c.listed(b)
		for i, item := range b.parts {
			c.under(b.guards[i], func() { a = c.removed(a, c.Mul(b.guards[i], c.itemCode(a.universe, item))) })
		}
		return a
	}
	return c.filtered(op, t, c.listed(a), b)
}
