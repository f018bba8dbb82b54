package compile

import (
	"fmt"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// stored returns what the state holds from slot on, before the event.
func (c *compiler) stored(form *layout.Form, slot node) *sym {
	c.spend()
	v := &sym{kind: table, universe: form.Universe}
	switch {
	case form.Kind == layout.Number && !form.Zigzag:
		v = number(c.Load(slot, form.Range))
	case form.Kind != layout.Table:
		v = c.assemble(form,
			func() node { return c.Load(slot, vector.Range{Hi: form.MaxCode()}) },
			func(part *layout.Form, offset int) *sym { return c.stored(part, c.Plus(slot, int64(offset))) })
	}
	v.form, v.slot = form, slot
	return v
}

// decoded returns the value that codes stand for.
func (c *compiler) decoded(form *layout.Form, codes []node) *sym {
	return c.assemble(form,
		func() node { return codes[0] },
		func(part *layout.Form, offset int) *sym { return c.decoded(part, codes[offset:]) })
}

// assemble builds a value from the code in its first slot and from its parts.
func (c *compiler) assemble(form *layout.Form, code func() node, part func(*layout.Form, int) *sym) *sym {
	switch form.Kind {
	case layout.Number:
		if form.Zigzag {
			return number(c.Xor(c.Shr(code(), c.Int(1)), c.Mul(c.And(code(), c.Int(1)), c.Int(-1))))
		}
		return number(c.Plus(code(), form.Range.Lo))
	case layout.Mask:
		return &sym{kind: mask, n: code(), universe: form.Universe}
	case layout.Pooled:
		return &sym{kind: pooled, n: code(), pool: form.Pool}
	case layout.Sequence:
		items := &sym{kind: sequence, universe: form.Universe, n: part(form.Parts[0], 0).n}
		for slot := 1; slot < form.Slots; slot++ {
			items.codes = append(items.codes, part(form.Parts[1], slot).n)
		}
		return items
	case layout.Option:
		if form.Merged() {
			some, rest := c.splitOption(code())
			return &sym{kind: option, n: some, parts: []*sym{c.decoded(form.Parts[0], []node{rest})}}
		}
		return &sym{kind: option, n: code(), parts: []*sym{part(form.Parts[0], 1)}}
	}
	v, count := &sym{kind: record}, len(form.Parts)
	if form.Kind == layout.Table {
		v, count = &sym{kind: table, universe: form.Universe}, int(form.Universe.Size)
	}
	for offset := 0; len(v.parts) < count; {
		inner := form.Parts[len(v.parts)%len(form.Parts)]
		v.parts, offset = append(v.parts, part(inner, offset)), offset+inner.Slots
	}
	return v
}

// code returns the code of a value that takes one slot.
func (c *compiler) code(form *layout.Form, v *sym) node {
	switch {
	case form.Kind == layout.Option && v.parts != nil:
		return c.Mul(v.n, c.Plus(c.code(form.Parts[0], v.parts[0]), 1))
	case form.Zigzag:
		return c.Xor(c.Add(v.n, v.n), c.Shr(v.n, c.Int(63)))
	}
	return c.Plus(v.n, -form.Range.Lo)
}

// appendStores adds the stores that put a conforming v at slot. If untouched,
// the slots still hold what they did before the event.
func (c *compiler) appendStores(stores []vector.Store, form *layout.Form, slot node, v *sym, untouched bool) []vector.Store {
	c.spend()
	switch {
	case untouched && v.form == form && v.slot == slot:
	case form.Kind <= layout.Pooled || form.Merged():
		stores = append(stores, vector.Store{Slot: slot, Code: c.code(form, v)})
	case form.Kind == layout.Option:
		return c.appendOption(stores, form, slot, v)
	case form.Kind == layout.Sequence:
		c.expect(c.Between(v.n, form.Parts[0].Range))
		for i := range form.Slots {
			code, at := v.n, c.Plus(slot, int64(i))
			if i > 0 {
				code = c.codeAt(v, i-1)
			}
			if !untouched || code != c.Load(at, form.Parts[min(i, 1)].Range) {
				stores = append(stores, vector.Store{Slot: at, Code: code})
			}
		}
	case v.under != nil:
		before := len(stores)
		stores = c.appendStores(stores, form, slot, v.under, untouched)
		return c.appendStores(stores, form.Parts[0], c.entrySlot(form, slot, v.n), v.parts[0], untouched && len(stores) == before)
	default:
		parts := v.parts
		if v.kind == table {
			parts = c.entries(form.Type.Elem, v)
		}
		for i, part := range parts {
			inner := form.Parts[i%len(form.Parts)]
			stores, slot = c.appendStores(stores, inner, slot, part, untouched), c.Plus(slot, int64(inner.Slots))
		}
	}
	return stores
}

// appendOption stores zeros under a none, so that equal states have equal codes.
func (c *compiler) appendOption(stores []vector.Store, form *layout.Form, slot node, v *sym) []vector.Store {
	stores = append(stores, vector.Store{Slot: slot, Code: v.n})
	if v.parts == nil {
		for offset := 1; offset < form.Slots; offset++ {
			stores = append(stores, vector.Store{Slot: c.Plus(slot, int64(offset)), Code: v.n})
		}
		return stores
	}
	c.under(v.n, func() {
		for _, store := range c.appendStores(nil, form.Parts[0], c.Plus(slot, 1), v.parts[0], false) {
			stores = append(stores, vector.Store{Slot: store.Slot, Code: c.Mul(v.n, store.Code)})
		}
	})
	return stores
}

// conform gives v the kinds that form stores. It is trouble if v is outside the
// form or, unless it is trusted to be inside, the form's type.
func (c *compiler) conform(form *layout.Form, v *sym, trusted bool) *sym {
	c.spend()
	t := form.Type
	switch {
	case v.form == form:
		return v
	case form.Kind == layout.Number:
		n := c.integer(v)
		if !trusted || form.Clipped {
			c.expect(c.Between(n, form.Range))
		}
		return number(n)
	case form.Kind == layout.Mask && v.kind != pooled && (trusted || t.Capacity == nil):
		bits, inside := c.bits(form.Universe, v)
		c.expect(inside)
		return &sym{kind: mask, n: bits, universe: form.Universe}
	case form.Kind == layout.Sequence && v.kind != pooled && (trusted || t.Capacity == nil):
		return c.asSequence(t.Kind, form.Universe, v) // its length is checked when it is stored
	case form.Kind == layout.Pooled && trusted:
		return c.inPool(t, v)
	case form.Kind == layout.Option:
		if v.parts != nil {
			c.under(v.n, func() { v = &sym{kind: option, n: v.n, parts: []*sym{c.conform(form.Parts[0], v.parts[0], trusted)}} })
		}
		return v
	case form.Kind == layout.Record:
		return c.conformRecord(form, v, trusted)
	case form.Kind == layout.Table && v.kind == table:
		entries := c.entries(t.Elem, v)
		for i, entry := range entries {
			entries[i] = c.conform(form.Parts[0], entry, trusted)
		}
		return &sym{kind: table, universe: v.universe, parts: entries}
	}
	return c.callAs(fmt.Sprintf("within %p", t), form, c.path, []argument{{t, v}}, func(h *host, args []value.Value) value.Value {
		if inside, _ := h.Within(t, args[0]); inside {
			return args[0]
		}
		return nil
	})
}

func (c *compiler) conformRecord(form *layout.Form, v *sym, trusted bool) *sym {
	conformed := &sym{kind: record}
	for i, part := range form.Parts {
		conformed.parts = append(conformed.parts, c.conform(part, v.parts[i], trusted))
	}
	if t := form.Type; t.Where != nil && !trusted {
		c.expect(c.truth(t.Where, scope{}.with(t.Self, conformed)))
	}
	return conformed
}

func identity(_ *host, args []value.Value) value.Value { return args[0] }

// inPool returns v as a pooled value.
func (c *compiler) inPool(t *ir.Type, v *sym) *sym {
	form := c.catalog.Pooled(t)
	if v.pool == form.Pool {
		return v
	}
	return c.callAs("identity", form, c.path, []argument{{t, v}}, identity)
}

// integer returns the node of a Bool or an Int. A huge one is trouble.
func (c *compiler) integer(v *sym) node {
	if v.kind == pooled {
		v = c.callAs("identity", c.catalog.Loose(c.intType), c.path, []argument{{c.intType, v}}, identity)
	}
	return v.n
}

// lengths is the form of a collection's length.
func lengths() *layout.Form {
	return &layout.Form{Kind: layout.Number, Type: ir.IntType(), Slots: 1, Range: vector.Range{Hi: eval.MaxElements}, Signature: "length"}
}
