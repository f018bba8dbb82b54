package encode

import (
	"math/big"
	"strconv"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// sym is a symbolic value: a term for a Bool, number, enum or sort, and otherwise
// a record, an option, a *list, a *table or a *group.
type sym any

type (
	record []sym
	option struct {
		some  term
		value sym // arbitrary unless some
	}
	list struct {
		length term
		at     func(term) sym // arbitrary outside the list
		most   int            // no list that this stands for is longer; negative if unknown
		origin origin
	}
	table struct{ at func(sym) sym }
)

// remember keeps chains of writes from being unfolded again at each read.
func remember[K comparable](at func(K) sym) func(K) sym {
	known := map[K]sym{}
	return func(key K) sym {
		if known[key] == nil {
			known[key] = at(key)
		}
		return known[key]
	}
}

func newList(length term, most int, at func(term) sym) *list {
	if constant := length.Constant(); constant != nil && constant.Num().IsInt64() {
		most = max(0, int(constant.Num().Int64()))
	}
	return &list{length: length, at: remember(at), most: most}
}

func (e *Encoder) newTable(key *ir.Type, at func(sym) sym) *table {
	if !flat(key) {
		return &table{at}
	}
	known := map[string]sym{}
	return &table{func(k sym) sym {
		var name []byte
		for _, leaf := range e.flatten(key, k) {
			name = append(strconv.AppendInt(name, int64(leaf.ID()), 36), ',')
		}
		if known[string(name)] == nil {
			known[string(name)] = at(k)
		}
		return known[string(name)]
	}}
}

func (e *Encoder) constant(t *ir.Type, v value.Value) sym {
	switch v := v.(type) {
	case value.Bool:
		return e.Truth(bool(v))
	case value.Int:
		return e.Number(new(big.Rat).SetInt(v.Big()))
	case value.Real:
		return e.Number(v.Rat)
	case value.Record:
		fields := make(record, len(v))
		for i, field := range t.Fields {
			fields[i] = e.constant(field.Type, v[i])
		}
		return fields
	case value.Option:
		if v.Some == nil {
			return option{e.False, e.blank(t.Elem)}
		}
		return option{e.True, e.constant(t.Elem, v.Some)}
	case value.Map:
		rest := e.blank(t.Elem)
		if v.Default != nil {
			rest = e.constant(t.Elem, v.Default)
		}
		return e.tableOf(t, e.constants(t.Key, v.Keys), e.constants(t.Elem, v.Values), rest)
	}
	return e.collect(t, e.constants(t.Elem, value.Items(v)))
}

func (e *Encoder) constants(t *ir.Type, values []value.Value) []sym {
	syms := make([]sym, len(values))
	for i, v := range values {
		syms[i] = e.constant(t, v)
	}
	return syms
}

// tableOf is the map with the value of the first key that matches, or else rest.
func (e *Encoder) tableOf(t *ir.Type, keys, values []sym, rest sym) *table {
	return e.newTable(t.Key, func(key sym) sym {
		found := rest
		for i := len(keys) - 1; i >= 0; i-- {
			found = e.choose(t.Elem, e.equal(t.Key, key, keys[i]), values[i], found)
		}
		return found
	})
}

func (e *Encoder) collect(t *ir.Type, items []sym) sym {
	if t.Kind == ir.List {
		return e.listOf(t.Elem, e.Integer(len(items)), items)
	}
	members := make([]member, len(items))
	for i, item := range items {
		members[i] = member{guard: e.True, value: item}
	}
	return groupOf(listedPart(members))
}

// listOf is the first length of the items.
func (e *Encoder) listOf(element *ir.Type, length term, items []sym) *list {
	return newList(length, len(items), func(index term) sym {
		if len(items) == 0 {
			return e.blank(element)
		}
		found := items[len(items)-1]
		for i := len(items) - 2; i >= 0; i-- {
			found = e.choose(element, e.Eq(index, e.Integer(i)), items[i], found)
		}
		return found
	})
}

// blank is some value of the shape of t, to stand where none matters.
func (e *Encoder) blank(t *ir.Type) sym {
	switch t.Kind {
	case ir.Bool:
		return e.False
	case ir.Int, ir.Real, ir.Enum:
		return e.Integer(0)
	case ir.Sort:
		return e.sortOf(t).some
	case ir.Record:
		fields := make(record, len(t.Fields))
		for i, field := range t.Fields {
			fields[i] = e.blank(field.Type)
		}
		return fields
	case ir.Option:
		return option{e.False, e.blank(t.Elem)}
	case ir.Map:
		return &table{func(sym) sym { return e.blank(t.Elem) }}
	}
	return e.collect(t, nil)
}

// choose is a if p holds, and b if not.
func (e *Encoder) choose(t *ir.Type, p term, a, b sym) sym {
	if p == e.True || identical(a, b) {
		return a
	} else if p == e.False {
		return b
	}
	e.spend(ir.Pos{})
	switch a := a.(type) {
	case record:
		fields := make(record, len(a))
		for i, field := range t.Fields {
			fields[i] = e.choose(field.Type, p, a[i], b.(record)[i])
		}
		return fields
	case option:
		return e.chooseOption(t, p, a, b.(option))
	case *list:
		other, most := b.(*list), -1
		if a.most >= 0 && other.most >= 0 {
			most = max(a.most, other.most)
		}
		chosen := newList(e.Ite(p, a.length, other.length), most, func(i term) sym { return e.choose(t.Elem, p, a.at(i), other.at(i)) })
		return madeBy(t, chosen, choosing(p, a, b))
	case *table:
		return e.newTable(t.Key, func(key sym) sym { return e.choose(t.Elem, p, a.at(key), b.(*table).at(key)) })
	case *group:
		return madeBy(t, e.chooseGroup(p, a, b.(*group)), choosing(p, a, b))
	}
	return e.Ite(p, a.(term), b.(term))
}

func (e *Encoder) chooseOption(t *ir.Type, p term, a, b option) option {
	chosen := option{e.Ite(p, a.some, b.some), a.value}
	if a.some == e.False {
		chosen.value = b.value
	} else if b.some != e.False {
		chosen.value = e.choose(t.Elem, p, a.value, b.value)
	}
	return chosen
}

// identical is a quick test that may miss equal values.
func identical(a, b sym) bool {
	switch a.(type) {
	case record, option:
		return false
	}
	return a == b
}
