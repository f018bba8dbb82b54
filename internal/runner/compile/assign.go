package compile

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
)

// assign returns the state after the writes, on the current path. Each key and
// value is compiled first, and read through a stand-in.
func (c *compiler) assign(writes []ir.Write, s scope) []*sym {
	groups := map[*ir.Var][]ir.Write{}
	var variables []*ir.Var
	for _, write := range writes {
		write.Path = slices.Clone(write.Path)
		for i, selector := range write.Path {
			if selector.Key != nil {
				write.Path[i].Key = standIn(selector.Key.Type, c.expr(selector.Key, s), &s)
			} else if selector.Keys != nil {
				write.Path[i].Keys = c.operand(selector.Keys, &s)
			}
		}
		write.Value = standIn(write.Value.Type, c.expr(write.Value, s), &s)
		if groups[write.Var] == nil {
			variables = append(variables, write.Var)
		}
		groups[write.Var] = append(groups[write.Var], write)
	}
	s.state = slices.Clone(s.state)
	for _, variable := range variables {
		group, form := groups[variable], c.Layout.Forms[variable.Index]
		for len(group) > 0 && group[0].Implied {
			s.state[variable.Index], group = c.write(group[0], 0, form, s.state[variable.Index], s), group[1:]
		}
		if slices.ContainsFunc(group, func(write ir.Write) bool { return !spreadOut(write, form, len(group) == 1) }) {
			s.state = c.delegateStatement(&ir.Assign{Writes: group}, s)
			continue
		}
		for i, write := range group {
			for _, earlier := range group[:i] {
				c.expect(c.Not(c.overlap(write, earlier, s)))
			}
			s.state[variable.Index] = c.write(write, 0, form, s.state[variable.Index], s)
		}
	}
	return s.state
}

// spreadOut reports whether each place that a write selects has slots of its own.
func spreadOut(write ir.Write, form *layout.Form, alone bool) bool {
	for _, selector := range write.Path {
		switch {
		case form.Kind <= layout.Pooled, selector.Keys != nil && (!alone || selector.Keys.Op != ir.OpSpan):
			return false
		case form.Kind == layout.Sequence:
			return false
		case form.Kind == layout.Record:
			form = form.Parts[selector.Field]
		default:
			form = form.Parts[0]
		}
	}
	return true
}

func (c *compiler) overlap(a, b ir.Write, s scope) node {
	same := c.Int(1)
	for depth := range min(len(a.Path), len(b.Path)) {
		if left, right := a.Path[depth], b.Path[depth]; left.Key != nil {
			same = c.And(same, c.equal(left.Key.Type, c.expr(left.Key, s), c.expr(right.Key, s)))
		} else if !left.Unwrap && left.Field != right.Field {
			return c.Int(0)
		}
	}
	return same
}

// write returns old, with the write made at what its path selects from depth on.
func (c *compiler) write(w ir.Write, depth int, form *layout.Form, old *sym, s scope) *sym {
	if depth == len(w.Path) {
		return c.overwrite(form, c.conform(form, c.expr(w.Value, s), w.Implied), old)
	}
	inner := func(form *layout.Form, old *sym) *sym { return c.write(w, depth+1, form, old, s) }
	selector := w.Path[depth]
	switch {
	case form.Kind == layout.Record:
		fields := slices.Clone(old.parts)
		fields[selector.Field] = inner(form.Parts[selector.Field], fields[selector.Field])
		return &sym{kind: record, parts: fields}
	case form.Kind == layout.Option:
		return &sym{kind: option, n: old.n, parts: []*sym{inner(form.Parts[0], c.unwrap(form.Parts[0], old))}}
	case selector.Keys != nil:
		lo, hi := c.integer(c.expr(selector.Keys.Args[0], s)), c.integer(c.expr(selector.Keys.Args[1], s))
		keys := vector.Range{Lo: form.Universe.Lo, Hi: form.Universe.Lo + form.Universe.Size - 1}
		c.expect(c.Or(c.Lt(hi, lo), c.And(c.Between(lo, keys), c.Between(hi, keys))))
		entries := c.entries(form.Type.Elem, old)
		for i := range entries {
			key := c.Int(keys.Lo + int64(i))
			c.under(c.And(c.Le(lo, key), c.Le(key, hi)), func() { entries[i] = inner(form.Parts[0], entries[i]) })
		}
		return &sym{kind: table, universe: form.Universe, parts: entries}
	}
	at, member := c.ordinal(form.Universe, c.expr(selector.Key, s))
	c.expect(member)
	entry := inner(form.Parts[0], c.entry(form.Type.Elem, old, at))
	if varies(at) || old.parts == nil || old.under != nil {
		return &sym{kind: table, universe: form.Universe, under: old, n: at, parts: []*sym{entry}}
	}
	entries := slices.Clone(old.parts)
	entries[at.Lo] = entry
	return &sym{kind: table, universe: form.Universe, parts: entries}
}

// overwrite returns v on the current path, and old elsewhere. Both conform to form.
func (c *compiler) overwrite(form *layout.Form, v, old *sym) *sym {
	return c.merge(form.Type, c.path, v, old)
}
