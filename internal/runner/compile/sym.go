package compile

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

type node = *vector.Node

type kind uint8

// Records and options always have their own kind, and a Bool, Enum or Sort is
// always a scalar. Any other value may be pooled.
const (
	scalar   kind = iota // n
	ratio                // n / denominator
	record               // parts
	option               // parts[0] if n is 1; no parts if n is the constant 0
	table                // parts, by universe; or under, with parts[0] at ordinal n; or else just the origin
	mask                 // the members of universe whose bits are set in n
	literal              // a set, bag or list of the parts whose guards are 1
	sequence             // a set, bag or list of n members of universe, by their codes
	pooled               // value number n of pool
)

// sym is a value at compile time: its structure is known, and its leaves are nodes.
type sym struct {
	kind        kind
	n           node
	parts       []*sym
	guards      []node
	codes       []node
	inOrder     bool // a literal lists its items just as its value does
	denominator int64
	universe    *layout.Universe
	pool        *layout.Pool
	under       *sym

	// The origin, if this is what the state held from slot on before the event.
	form *layout.Form
	slot node
}

// longestLiteral is the greatest length of a constant collection that is spread out.
const longestLiteral = 64

func number(n node) *sym { return &sym{kind: scalar, n: n} }

func (c *compiler) none() *sym { return &sym{kind: option, n: c.Int(0)} }

func (c *compiler) listOf(items []*sym, inOrder bool) *sym {
	return &sym{kind: literal, parts: items, guards: slices.Repeat([]node{c.Int(1)}, len(items)), inOrder: inOrder || len(items) < 2}
}

func small(n value.Int) (int64, bool) {
	k, fits := n.Int64()
	return k, fits && -vector.Limit <= k && k <= vector.Limit
}

func (c *compiler) constant(t *ir.Type, v value.Value) *sym {
	all := func(values []value.Value) []*sym {
		parts := make([]*sym, len(values))
		for i, item := range values {
			parts[i] = c.constant(partType(t, i), item)
		}
		return parts
	}
	c.spend()
	switch v := v.(type) {
	case value.Bool:
		return number(c.Bool(bool(v)))
	case value.Int:
		if k, fits := small(v); fits {
			return number(c.Int(k))
		}
	case value.Real:
		if v.Num().BitLen() < 60 && v.Denom().BitLen() < 60 {
			return &sym{kind: ratio, n: c.Int(v.Num().Int64()), denominator: v.Denom().Int64()}
		}
	case value.Record:
		return &sym{kind: record, parts: all(v)}
	case value.Option:
		if v.Some == nil {
			return c.none()
		}
		return &sym{kind: option, n: c.Int(1), parts: all([]value.Value{v.Some})}
	case value.Map:
		if keys := c.tableKeys(t); keys != nil {
			return &sym{kind: table, universe: keys, parts: all(v.Values)}
		}
	default:
		if items := value.Items(v); len(items) <= longestLiteral {
			return c.listOf(all(items), true)
		}
	}
	pool := c.catalog.Pooled(t).Pool
	return &sym{kind: pooled, pool: pool, n: c.Int(pool.Number(v))}
}

func partType(t *ir.Type, i int) *ir.Type {
	if t.Kind == ir.Record {
		return t.Fields[i].Type
	}
	return t.Elem
}

// tableKeys returns the keys of a map type, or nil if they are too many for a table.
func (c *compiler) tableKeys(t *ir.Type) *layout.Universe {
	return c.catalog.Declared(t).Universe
}

// entry returns a table's value, of type t, at the ordinal of a key.
func (c *compiler) entry(t *ir.Type, m *sym, ordinal node) *sym {
	switch {
	case m.under != nil:
		return c.merge(t, c.Eq(m.n, ordinal), m.parts[0], c.entry(t, m.under, ordinal))
	case m.parts == nil:
		return c.stored(m.form.Parts[0], c.entrySlot(m.form, m.slot, ordinal))
	}
	return c.pick(t, m.parts, ordinal)
}

func (c *compiler) entrySlot(form *layout.Form, first, ordinal node) node {
	return c.Add(first, c.Mul(ordinal, c.Int(int64(form.Parts[0].Slots))))
}

func (c *compiler) entries(t *ir.Type, m *sym) []*sym {
	entries := make([]*sym, m.universe.Size)
	for i := range entries {
		entries[i] = c.entry(t, m, c.Int(int64(i)))
	}
	return entries
}

// pick returns the item at a position that is within items.
func (c *compiler) pick(t *ir.Type, items []*sym, at node) *sym {
	picked := items[at.Hi]
	for i := at.Hi - 1; i >= at.Lo; i-- {
		picked = c.merge(t, c.Eq(at, c.Int(i)), items[i], picked)
	}
	return picked
}

// merge returns a where p is 1, and b elsewhere.
func (c *compiler) merge(t *ir.Type, p node, a, b *sym) *sym {
	if a == b || p.Is(1) {
		return a
	} else if p.Is(0) {
		return b
	}
	c.spend()
	a, b = c.alikeWhere(t, a, b, p, c.Not(p))
	merged := &sym{kind: a.kind, denominator: a.denominator, universe: a.universe, pool: a.pool}
	left, right := a.parts, b.parts
	switch {
	case a.kind == sequence:
		return c.rewritten(a.universe, c.If(p, a.n, b.n), max(len(a.codes), len(b.codes)), func(i int) node { return c.If(p, c.codeAt(a, i), c.codeAt(b, i)) })
	case a.kind == table:
		left, right = c.entries(t.Elem, a), c.entries(t.Elem, b)
	case a.kind != record:
		merged.n = c.If(p, a.n, b.n)
	}
	if len(left) == 0 || len(right) == 0 {
		merged.parts = slices.Concat(left, right)
		return merged
	}
	present := c.Int(1)
	if a.kind == option {
		present = merged.n
	}
	c.under(present, func() {
		for i := range left {
			merged.parts = append(merged.parts, c.merge(partType(t, i), p, left[i], right[i]))
		}
	})
	return merged
}

// alike gives two values one kind, which is not literal.
func (c *compiler) alike(t *ir.Type, a, b *sym) (*sym, *sym) {
	return c.alikeWhere(t, a, b, c.Int(1), c.Int(1))
}

// alikeWhere is alike for values that are each needed only where a condition holds.
func (c *compiler) alikeWhere(t *ir.Type, a, b *sym, needA, needB node) (*sym, *sym) {
	switch {
	case a.kind == ratio && b.kind == ratio:
		if x, y, fits := c.overOneDenominator(a, b); fits {
			return x, y
		}
	case a.kind == b.kind && a.kind != literal && a.universe == b.universe && a.pool == b.pool:
		return a, b
	case (a.kind == sequence || b.kind == sequence) && a.kind != pooled && b.kind != pooled:
		u := a.universe
		if a.kind != sequence || b.kind == sequence && b.universe.Size > u.Size {
			u = b.universe
		}
		c.under(needA, func() { a = c.asSequence(t.Kind, u, a) })
		c.under(needB, func() { b = c.asSequence(t.Kind, u, b) })
		return a, b
	case t.Kind == ir.Set:
		if x, y, fits := c.asMasks(t, a, b); fits {
			return x, y
		}
	}
	c.under(needA, func() { a = c.inPool(t, a) })
	c.under(needB, func() { b = c.inPool(t, b) })
	return a, b
}

func (c *compiler) equal(t *ir.Type, a, b *sym) node {
	c.spend()
	a, b = c.alike(t, a, b)
	left, right := a.parts, b.parts
	if a.kind == table {
		left, right = c.entries(t.Elem, a), c.entries(t.Elem, b)
	}
	same := c.Int(1)
	for i := range min(len(a.codes), len(b.codes)) {
		same = c.And(same, c.Eq(a.codes[i], b.codes[i]))
	}
	for i := range min(len(left), len(right)) {
		if a.kind == option {
			c.under(c.And(a.n, b.n), func() { same = c.Or(c.Not(a.n), c.equal(t.Elem, left[0], right[0])) })
		} else {
			same = c.And(same, c.equal(partType(t, i), left[i], right[i]))
		}
	}
	if a.kind == record || a.kind == table {
		return same
	}
	return c.And(c.Eq(a.n, b.n), same)
}

// ordinal returns the number of v in u, and whether it is a member. If it is not, the number is that of some member.
func (c *compiler) ordinal(u *layout.Universe, v *sym) (ordinal, member node) {
	ordinal, member = c.Int(0), c.Int(1)
	switch v.kind {
	case record:
		for i, part := range u.Parts {
			at, inside := c.ordinal(part, v.parts[i])
			ordinal, member = c.Add(c.Mul(ordinal, c.Int(part.Size)), at), c.And(member, inside)
		}
	case option:
		if v.parts != nil {
			c.under(v.n, func() { ordinal, member = c.ordinal(u.Parts[0], v.parts[0]) })
			ordinal, member = c.Mul(v.n, c.Plus(ordinal, 1)), c.Or(c.Not(v.n), member)
		}
	default:
		n, r := c.integer(v), vector.Range{Lo: u.Lo, Hi: u.Lo + u.Size - 1}
		ordinal, member = c.Plus(c.Clamp(n, r), -u.Lo), c.Between(n, r)
	}
	return ordinal, member
}

// member undoes ordinal.
func (c *compiler) member(u *layout.Universe, ordinal node) *sym {
	switch u.Type.Kind {
	case ir.Record:
		fields := make([]*sym, len(u.Parts))
		for i, part := range slices.Backward(u.Parts) {
			fields[i], ordinal = c.member(part, c.Mod(ordinal, c.Int(part.Size))), c.Div(ordinal, c.Int(part.Size))
		}
		return &sym{kind: record, parts: fields}
	case ir.Option:
		some, rest := c.splitOption(ordinal)
		return &sym{kind: option, n: some, parts: []*sym{c.member(u.Parts[0], rest)}}
	}
	return number(c.Plus(ordinal, u.Lo))
}

// splitOption undoes the coding of none as 0, and of anything else as its code plus 1.
func (c *compiler) splitOption(code node) (some, rest node) {
	return c.Lt(c.Int(0), code), c.Max(c.Plus(code, -1), c.Int(0))
}
