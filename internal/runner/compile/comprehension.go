package compile

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
)

func (c *compiler) comprehension(x *ir.Expr, s scope) *sym {
	var v *sym
	switch {
	case c.readsOneValue(x, s):
	case x.Op == ir.OpEach:
		v = c.each(x, s)
	case x.Op == ir.OpTabulate:
		v = c.tabulate(x, s)
	default:
		if d := c.domain(x.Args[0], s); d != nil {
			v = c.over(d, x, s)
		}
	}
	if v == nil {
		return c.delegate(x, s)
	}
	return v
}

// readsOneValue reports whether x depends on a single pooled value, and so costs one look-up.
func (c *compiler) readsOneValue(x *ir.Expr, s scope) bool {
	pools := 0
	for _, arg := range c.arguments(c.free(x), s) {
		if arg.v.kind == pooled {
			pools++
		} else if arg.v.kind != scalar || varies(arg.v.n) {
			return false
		}
	}
	return pools == 1
}

func (c *compiler) over(d *domain, x *ir.Expr, s scope) *sym {
	term := func(element *sym) node { return c.integer(c.expr(x.Args[1], s.with(x.Local, element))) }
	switch x.Op {
	case ir.OpForall:
		return number(c.Not(c.total(d, true, func(element *sym, _ node) node { return c.Not(term(element)) })))
	case ir.OpExists:
		return number(c.total(d, true, func(element *sym, _ node) node { return term(element) }))
	case ir.OpSum:
		return number(c.total(d, false, func(element *sym, _ node) node { return c.narrow(term(element), vector.Limit/max(d.count.Hi, 1)) }))
	case ir.OpFirst:
		return c.first(d, x, s)
	}
	if !c.canUnroll(d) {
		return nil
	}
	gathered := &sym{kind: literal, inOrder: x.Type.Kind == ir.List}
	c.unroll(d, func(element *sym, present node) {
		p := term(element)
		c.under(p, func() {
			gathered.parts = append(gathered.parts, c.expr(x.Args[2], s.with(x.Local, element)))
			gathered.guards = append(gathered.guards, c.And(present, p))
		})
	})
	return gathered
}

// total returns the sum of the terms or, if they are truth values and some is set, whether one is true.
func (c *compiler) total(d *domain, some bool, term func(element *sym, position node) node) node {
	if !c.unrolls(d) {
		return c.reduce(d, some, term)
	}
	total := c.Int(0)
	c.unroll(d, func(element *sym, present node) {
		if n := term(element, nil); some {
			total = c.Or(total, c.And(present, n))
		} else {
			total = c.Add(total, c.Mul(present, n))
		}
	})
	return total
}

// reduce returns the sum or the greatest of the terms, computed in a loop.
func (c *compiler) reduce(d *domain, greatest bool, term func(element *sym, position node) node) node {
	count, outer := c.Mul(c.path, d.count), c.progress
	if count.Is(0) {
		return count
	}
	index := c.Index(count)
	c.progress = c.start()
	element, present := d.at(index)
	c.path = present
	n := c.Mul(present, term(element, index))
	totals := c.Reduce(count, index, vector.Term{Value: n, Greatest: greatest}, vector.Term{Value: c.Or(c.trouble, c.saturated), Greatest: true})
	c.progress = outer
	c.trouble = c.Or(c.trouble, totals[1])
	return totals[0]
}

func (c *compiler) first(d *domain, x *ir.Expr, s scope) *sym {
	if !c.unrolls(d) {
		return c.firstInLoop(d, x, s)
	}
	var values []*sym
	var hits []node
	found := c.Int(0)
	c.unroll(d, func(element *sym, present node) {
		c.under(c.Not(found), func() {
			inner := s.with(x.Local, element)
			p := c.truth(x.Args[1], inner)
			c.under(p, func() { values = append(values, c.expr(x.Args[2], inner)) })
			hits = append(hits, c.And(present, p))
			found = c.Or(found, hits[len(hits)-1])
		})
	})
	if len(values) == 0 {
		return c.undefined(c.catalog.Declared(x.Type))
	}
	c.expect(found)
	chosen := values[len(values)-1]
	for i := len(values) - 2; i >= 0; i-- {
		chosen = c.merge(x.Type, hits[i], values[i], chosen)
	}
	return chosen
}

// firstInLoop finds the first element at which the test is true or in trouble, and then compiles that one alone.
func (c *compiler) firstInLoop(d *domain, x *ir.Expr, s scope) *sym {
	fromEnd := c.reduce(d, true, func(element *sym, position node) node {
		before := c.takeTrouble()
		p := c.truth(x.Args[1], s.with(x.Local, element))
		p, c.trouble = c.Or(p, c.trouble), before
		return c.Mul(p, c.Sub(c.Int(d.count.Hi), position))
	})
	c.expect(c.Lt(c.Int(0), fromEnd))
	element, _ := d.at(c.Clamp(c.Sub(c.Int(d.count.Hi), fromEnd), vector.Range{Hi: d.count.Hi - 1}))
	s = s.with(x.Local, element)
	c.expect(c.truth(x.Args[1], s))
	return c.expr(x.Args[2], s)
}

func (c *compiler) tabulate(x *ir.Expr, s scope) *sym {
	keys := c.tableKeys(x.Type)
	if keys == nil {
		return nil
	}
	v := &sym{kind: table, universe: keys}
	c.unroll(c.domain(ir.All(x.Type.Key), s), func(key *sym, _ node) { v.parts = append(v.parts, c.expr(x.Args[1], s.with(x.Local, key))) })
	return v
}

func (c *compiler) each(x *ir.Expr, s scope) *sym {
	old := c.expr(x.Args[0], s)
	changed := &sym{kind: old.kind, universe: old.universe}
	switch old.kind {
	case table:
		for _, entry := range c.entries(x.Args[0].Type.Elem, old) {
			changed.parts = append(changed.parts, c.expr(x.Args[1], s.with(x.Local, entry)))
		}
		return changed
	case sequence:
		return c.mapped(x.Type.Kind, old, func(item *sym) *sym { return c.expr(x.Args[1], s.with(x.Local, item)) })
	case mask:
		changed = c.listed(old)
		for i, item := range changed.parts {
			c.under(changed.guards[i], func() { changed.parts[i] = c.expr(x.Args[1], s.with(x.Local, item)) })
		}
		changed.inOrder = false
		return changed
	}
	applied := *x
	applied.Args = []*ir.Expr{standIn(x.Args[0].Type, old, &s), x.Args[1]}
	return c.delegate(&applied, s)
}
