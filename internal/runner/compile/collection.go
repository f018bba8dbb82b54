package compile

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

func lazy(x *ir.Expr) bool { return x.Op == ir.OpAll || x.Op == ir.OpSpan }

func (c *compiler) collection(x *ir.Expr, s scope) *sym {
	switch {
	case x.Op == ir.OpCollect:
		return c.listOf(c.exprs(x.Args, s), x.Type.Kind == ir.List)
	case x.Op == ir.OpAll:
		return c.delegate(x, s)
	case x.Op == ir.OpContains && lazy(x.Args[0]):
		return c.containsLazy(x, s)
	case slices.ContainsFunc(x.Args, lazy) && (x.Op == ir.OpLength || x.Op == ir.OpIntersect || x.Op == ir.OpDifference):
		return c.delegateLazy(x, s)
	}
	operands := c.exprs(x.Args, s)
	var v *sym
	switch a, b := operands[0], operands[len(operands)-1]; x.Op {
	case ir.OpContains:
		v = c.contains(x.Args[1].Type, a, b)
	case ir.OpLength:
		v = number(c.length(x.Args[0].Type, a))
	case ir.OpUnion, ir.OpIntersect, ir.OpDifference, ir.OpConcat:
		v = c.combine(x.Op, x.Type, a, b)
	case ir.OpInsert:
		v = c.combine(ir.OpUnion, x.Type, a, c.listOf([]*sym{b}, true))
	case ir.OpRemove:
		v = c.combine(ir.OpDifference, x.Type, a, c.listOf([]*sym{b}, true))
	case ir.OpRemoveAt:
		if a.kind == sequence {
			v = c.removedAt(a, c.integer(b))
		}
	case ir.OpIndex:
		v = c.index(x.Args[0].Type, a, b)
	case ir.OpFill:
		if keys := c.tableKeys(x.Type); keys != nil {
			v = &sym{kind: table, universe: keys, parts: slices.Repeat(operands, int(keys.Size))}
		}
	}
	if v == nil {
		return c.delegateOperator(x, operands...)
	}
	return v
}

func (c *compiler) containsLazy(x *ir.Expr, s scope) *sym {
	if set := x.Args[0]; set.Op == ir.OpSpan {
		lo, hi, v := c.expr(set.Args[0], s), c.expr(set.Args[1], s), c.expr(x.Args[1], s)
		if lo.kind == scalar && hi.kind == scalar && v.kind == scalar {
			return number(c.And(c.Le(lo.n, v.n), c.Le(v.n, hi.n)))
		}
	} else if inside := c.within(set.Type.Elem, c.expr(x.Args[1], s)); inside != nil {
		return number(inside)
	}
	return c.delegateLazy(x, s)
}

// within returns whether v is a value of t, or nil if the evaluator must say.
func (c *compiler) within(t *ir.Type, v *sym) node {
	inside, parts := c.Int(1), v.parts
	switch {
	case v.form != nil && v.form.Type == t:
		return inside
	case v.kind == scalar:
		r, clipped := c.catalog.Bounds(t)
		if r.Lo > r.Hi {
			return nil
		}
		if clipped {
			return c.Between(c.narrow(v.n, layout.Wide), r)
		}
		return c.Between(v.n, r)
	case v.kind == table:
		parts = c.entries(t.Elem, v)
	case v.kind != record && v.kind != option || t.Where != nil:
		return nil
	}
	if v.kind == option {
		defer func(path node) { c.path = path }(c.path)
		c.path = c.And(c.path, v.n)
	}
	for i, part := range parts {
		p := c.within(partType(t, i), part)
		if p == nil {
			return nil
		}
		inside = c.And(inside, p)
	}
	if v.kind == option {
		return c.Or(c.Not(v.n), inside)
	}
	return inside
}

func (c *compiler) bit(bits, at node) node { return c.And(c.Shr(bits, at), c.Int(1)) }

func (c *compiler) contains(t *ir.Type, items, v *sym) *sym {
	switch items.kind {
	case mask:
		at, member := c.ordinal(items.universe, v)
		return number(c.And(member, c.bit(items.n, at)))
	case sequence:
		return number(c.holdsCode(items, c.itemCode(items.universe, v)))
	case literal:
		found := c.Int(0)
		for i, item := range items.parts {
			c.under(items.guards[i], func() { found = c.Or(found, c.And(items.guards[i], c.equal(t, item, v))) })
		}
		return number(found)
	}
	return nil
}

func (c *compiler) length(t *ir.Type, items *sym) node {
	if items.kind == literal && t.Kind == ir.Set && !items.inOrder {
		items, _ = c.alike(t, items, items)
	}
	switch items.kind {
	case sequence:
		return items.n
	case mask:
		return c.Ones(items.n)
	case literal:
		total := c.Int(0)
		for _, guard := range items.guards {
			total = c.Add(total, guard)
		}
		return total
	}
	return c.callAs("length", lengths(), c.Int(1), []argument{{t, items}}, func(_ *host, args []value.Value) value.Value {
		return value.Nth(len(value.Items(args[0])))
	}).n
}

// element returns the item at a position of a pooled collection.
func (c *compiler) element(t *ir.Type, items *sym, at node) *sym {
	args := []argument{{t, items}, {c.intType, number(at)}}
	return c.call("element", c.catalog.Declared(t.Elem), c.Int(1), args, func(_ *host, args []value.Value) value.Value {
		if at, _ := args[1].(value.Int).Int64(); at >= 0 && at < int64(len(value.Items(args[0]))) {
			return value.Items(args[0])[at]
		}
		return nil
	})
}

func (c *compiler) index(t *ir.Type, container, key *sym) *sym {
	switch {
	case container.kind == table:
		at, member := c.ordinal(container.universe, key)
		c.expect(member)
		return c.entry(t.Elem, container, at)
	case container.kind == literal && len(container.parts) > 0 && !slices.ContainsFunc(container.guards, func(guard node) bool { return !guard.Is(1) }):
		at, r := c.integer(key), vector.Range{Hi: int64(len(container.parts) - 1)}
		c.expect(c.Between(at, r))
		return c.pick(t.Elem, container.parts, c.Clamp(at, r))
	case container.kind == sequence:
		c.expectPosition(container, c.integer(key))
		return c.item(container, c.integer(key))
	case container.kind == pooled && t.Kind == ir.List:
		return c.element(t, container, c.integer(key))
	}
	return nil
}

// combine applies a set operator, or joins two collections. It returns nil if the evaluator must.
func (c *compiler) combine(op ir.Op, t *ir.Type, a, b *sym) *sym {
	joins := op == ir.OpUnion || op == ir.OpConcat
	switch {
	case joins && a.kind == literal && b.kind == literal:
		return &sym{kind: literal, parts: slices.Concat(a.parts, b.parts), guards: slices.Concat(a.guards, b.guards), inOrder: t.Kind == ir.List}
	case a.kind == pooled || b.kind == pooled:
		return nil
	case a.kind == sequence || b.kind == sequence:
		return c.combineSequence(op, t, a, b)
	case t.Kind != ir.Set:
		return nil
	case !joins && a.kind == mask:
		others, _ := c.bits(a.universe, b)
		if op == ir.OpDifference {
			others = c.Xor(others, c.Int(1<<a.universe.Size-1))
		}
		return &sym{kind: mask, universe: a.universe, n: c.And(a.n, others)}
	case !joins:
		return c.filtered(op, t, a, b)
	}
	if a.kind != mask || b.kind == mask && b.universe.Size > a.universe.Size {
		a, b = b, a
	}
	others, inside := c.bits(a.universe, b)
	c.expect(inside)
	return &sym{kind: mask, universe: a.universe, n: c.Or(a.n, others)}
}

// filtered returns the intersection or the difference of a literal and a set that is not pooled.
func (c *compiler) filtered(op ir.Op, t *ir.Type, a, b *sym) *sym {
	kept := &sym{kind: literal, parts: a.parts, inOrder: a.inOrder}
	for i, item := range a.parts {
		c.under(a.guards[i], func() {
			shared := c.Xor(c.contains(t.Elem, b, item).n, c.Bool(op == ir.OpDifference))
			kept.guards = append(kept.guards, c.And(a.guards[i], shared))
		})
	}
	return kept
}

// bits returns the mask of those items of a set that are in u, and whether all are. The set is not pooled.
func (c *compiler) bits(u *layout.Universe, set *sym) (bits, inside node) {
	bits, inside = c.Int(0), c.Int(1)
	if set.kind == mask && set.universe == u {
		return set.n, inside
	}
	set = c.listed(set)
	for i, item := range set.parts {
		c.under(set.guards[i], func() {
			at, member := c.ordinal(u, item)
			bits = c.Or(bits, c.Shl(c.And(set.guards[i], member), at))
			inside = c.And(inside, c.Or(c.Not(set.guards[i]), member))
		})
	}
	return bits, inside
}

// listed returns a collection that is not pooled as a literal.
func (c *compiler) listed(items *sym) *sym {
	if items.kind == literal {
		return items
	}
	listed, u := &sym{kind: literal, inOrder: true}, items.universe
	for _, code := range items.codes {
		listed.parts, listed.guards = append(listed.parts, c.itemOf(u, code)), append(listed.guards, c.Lt(c.Int(0), code))
	}
	for at := int64(0); items.kind == mask && at < u.Size; at++ {
		listed.parts, listed.guards = append(listed.parts, c.member(u, c.Int(at))), append(listed.guards, c.bit(items.n, c.Int(at)))
	}
	return listed
}

// asMasks gives two sets one universe, if one is at hand that surely holds both.
func (c *compiler) asMasks(t *ir.Type, a, b *sym) (x, y *sym, fits bool) {
	if a.kind == pooled || b.kind == pooled {
		return nil, nil, false
	}
	for _, u := range []*layout.Universe{a.universe, b.universe, c.catalog.Universe(t.Elem)} {
		if u == nil || u.Size > layout.WidestMask {
			continue
		}
		left, leftInside := c.bits(u, a)
		if right, rightInside := c.bits(u, b); c.And(leftInside, rightInside).Is(1) {
			return &sym{kind: mask, universe: u, n: left}, &sym{kind: mask, universe: u, n: right}, true
		}
	}
	return nil, nil, false
}
