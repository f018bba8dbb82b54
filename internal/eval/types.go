package eval

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Within reports whether v, which has the shape of t, is a value of t.
func (e *Evaluator) Within(t *ir.Type, v value.Value) (ok bool, err error) {
	err = e.run(func() { ok = e.within(t, v) })
	return ok, err
}

// Members lists a finite type in ascending order.
func (e *Evaluator) Members(t *ir.Type) (members []value.Value, err error) {
	err = e.run(func() { members = e.all(ir.Pos{}, t) })
	return members, err
}

// Size returns at least the number of values of t, unless that is infinite or above 2^4096.
func (e *Evaluator) Size(t *ir.Type) (size value.Int, finite bool, err error) {
	err = e.run(func() { size, finite = e.size(t) })
	return size, finite, err
}

// Fill returns the map from key that has v everywhere.
func (e *Evaluator) Fill(key *ir.Type, v value.Value) (m value.Map, err error) {
	err = e.run(func() { m = e.fill(ir.Pos{}, key, v) })
	return m, err
}

// bounds returns the ends of an Int, Sort or Enum; nil is no bound.
func (e *Evaluator) bounds(t *ir.Type) (lo, hi value.Value) {
	switch t.Kind {
	case ir.Sort:
		return value.Int{}, e.integer(t.Size.Read(), scope{}).Sub(value.NewInt(1))
	case ir.Enum:
		return value.Int{}, value.Nth(len(t.Values) - 1)
	}
	if t.Lo != nil {
		lo = e.eval(t.Lo, scope{})
	}
	if t.Hi != nil {
		hi = e.eval(t.Hi, scope{})
	}
	return lo, hi
}

func (e *Evaluator) within(t *ir.Type, v value.Value) bool {
	allWithin := func(items []value.Value) bool {
		e.spend(ir.Pos{}, len(items))
		return !slices.ContainsFunc(items, func(item value.Value) bool { return !e.within(t.Elem, item) })
	}
	switch v := v.(type) {
	case value.Bool, value.Real:
		return true
	case value.Int:
		lo, hi := e.bounds(t)
		return (lo == nil || value.Compare(lo, v) <= 0) && (hi == nil || value.Compare(v, hi) <= 0)
	case value.Option:
		return v.Some == nil || e.within(t.Elem, v.Some)
	case value.Map:
		return allWithin(v.Values) && (v.Default == nil || e.within(t.Elem, v.Default))
	case value.Record:
		for i, field := range t.Fields {
			if !e.within(field.Type, v[i]) {
				return false
			}
		}
		return t.Where == nil || e.truth(t.Where, scope{}.with(t.Self, v))
	}
	items := value.Items(v)
	return allWithin(items) && (t.Capacity == nil || value.Nth(len(items)).Cmp(e.integer(t.Capacity, scope{})) <= 0)
}

const sizeBits = 4096

// sizeCeiling stands for every size from there up.
func sizeCeiling() value.Int { return value.FromBig(new(big.Int).Lsh(big.NewInt(1), sizeBits)) }

func spanSize(lo, hi value.Int) value.Int {
	if hi.Cmp(lo) < 0 {
		return value.Int{}
	}
	return hi.Sub(lo).Add(value.NewInt(1))
}

func power(base, exponent value.Int) value.Int {
	if base.Cmp(value.NewInt(1)) > 0 && exponent.Mul(value.Nth(base.Big().BitLen()-1)).Cmp(value.Nth(sizeBits)) >= 0 {
		return sizeCeiling()
	}
	return value.FromBig(new(big.Int).Exp(base.Big(), exponent.Big(), nil))
}

func overcounted(t *ir.Type) bool {
	return t != nil && (t.Capacity != nil || t.Where != nil || overcounted(t.Key) || overcounted(t.Elem) ||
		slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return overcounted(f.Type) }))
}

// size overcounts where a type has a Capacity or a Where.
func (e *Evaluator) size(t *ir.Type) (size value.Int, finite bool) {
	one := value.NewInt(1)
	switch t.Kind {
	case ir.Bool:
		return value.NewInt(2), true
	case ir.Real:
		return size, false
	case ir.Int, ir.Sort, ir.Enum:
		lo, hi := e.bounds(t)
		if lo == nil || hi == nil {
			return size, false
		}
		return spanSize(lo.(value.Int), hi.(value.Int)), true
	case ir.Record:
		size, finite = one, true
		for _, field := range t.Fields {
			part, partFinite := e.size(field.Type)
			size, finite = size.Mul(part), finite && partFinite
		}
		return size, finite
	}
	elements, finite := e.size(t.Elem)
	switch {
	case t.Kind == ir.Option:
		return elements.Add(one), finite
	case t.Kind == ir.Set:
		return power(value.NewInt(2), elements), finite
	case t.Kind == ir.Map:
		keys, keysFinite := e.size(t.Key)
		return power(elements, keys), finite && keysFinite
	case t.Capacity != nil:
		return power(elements.Add(one), spanSize(one, e.integer(t.Capacity, scope{}))), finite
	}
	return size, false
}

// spell names a type in a message.
func (e *Evaluator) spell(t *ir.Type) string {
	if t.Name != "" {
		return t.Name
	}
	switch t.Kind {
	case ir.Int:
		lo, hi := e.bounds(t)
		if lo != nil && hi != nil {
			return fmt.Sprintf("span(%s, %s)", lo, hi)
		} else if lo != nil {
			return fmt.Sprintf("the integers from %s", lo)
		}
	case ir.Option:
		return "option(" + e.spell(t.Elem) + ")"
	}
	return "its type"
}
