package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/value"
)

// arbitrary returns an unknown of the shape of t. In a search it is made of finitely many constants.
func (e *Encoder) arbitrary(name string, t *ir.Type, rigid bool) (sym, reader) {
	if e.Scope == nil {
		return e.declare(name, t, nil, rigid)(nil), nil
	}
	e.spend(ir.Pos{})
	switch t.Kind {
	case ir.Record:
		fields, readers := make(record, len(t.Fields)), make([]reader, len(t.Fields))
		for i, field := range t.Fields {
			fields[i], readers[i] = e.arbitrary(name+"."+field.Name, field.Type, rigid)
		}
		return fields, func(m *Model) value.Value { return value.Record(readAll(m, readers)) }
	case ir.Option:
		some, readSome := e.leaf(name+".some", smt.Bool, rigid)
		content, readContent := e.arbitrary(name, t.Elem, rigid)
		return option{some, content}, func(m *Model) value.Value {
			if readSome(m) == value.Bool(false) {
				return value.Option{}
			}
			return value.Option{Some: readContent(m)}
		}
	case ir.List:
		return e.finiteList(name, t, rigid)
	case ir.Map:
		return e.finiteTable(name, t, rigid)
	case ir.Set, ir.Bag:
		return e.finiteGroup(name, t, rigid)
	}
	v, read := e.leaf(name, e.leafSort(t), rigid)
	if t.Kind == ir.Int {
		e.integers = append(e.integers, v)
	}
	return v, read
}

func readAll(m *Model, readers []reader) []value.Value {
	values := make([]value.Value, len(readers))
	for i, read := range readers {
		values[i] = read(m)
	}
	return values
}

func (e *Encoder) several(count int, name string, t *ir.Type, rigid bool) ([]sym, []reader) {
	values, readers := make([]sym, count), make([]reader, count)
	for i := range count {
		values[i], readers[i] = e.arbitrary(name, t, rigid)
	}
	return values, readers
}

func (e *Encoder) slots(t *ir.Type) int {
	if capacity := e.capacity(t); capacity >= 0 {
		return min(capacity, e.Scope.Size)
	}
	return e.Scope.Size
}

func (e *Encoder) finiteList(name string, t *ir.Type, rigid bool) (sym, reader) {
	length, readLength := e.leaf(name+".length", smt.Int, rigid)
	items, readers := e.several(e.slots(t), name, t.Elem, rigid)
	e.limits = append(e.limits, e.Between(e.Integer(0), length, e.Integer(len(items))))
	return e.listOf(t.Elem, length, items), func(m *Model) value.Value {
		count, _ := readLength(m).(value.Int).Int64()
		return value.List(readAll(m, readers[:max(0, min(int(count), len(readers)))]))
	}
}

// keys returns the constants at which a map or set over t may vary, or else limit unknown ones.
func (e *Encoder) keys(name string, t *ir.Type, limit, unknown int) (keys []sym, readers []reader, constant bool) {
	values, listed := e.members(t, limit)
	if !listed && !e.Scope.Wide && (t.Kind == ir.Int || t.Kind == ir.Sort) {
		for _, key := range e.sampledKeys(t) {
			values = append(values, value.Real{Rat: key.(term).Constant()}.Floor())
		}
		listed = len(values) <= limit
	}
	if !listed {
		keys, readers = e.several(unknown, name+".key", t, false)
		return keys, readers, false
	}
	for _, v := range values {
		readers = append(readers, func(*Model) value.Value { return v })
	}
	return e.constants(t, values), readers, true
}

// sampledKeys leaves out the ends of an endless type's samples, so that a quantifier sees the map's default too.
func (e *Encoder) sampledKeys(t *ir.Type) []sym {
	keys := slices.DeleteFunc(e.sampled(t), func(key sym) bool { return key.(term).Constant() == nil })
	if t.Kind == ir.Int && t.Hi == nil && len(keys) > 0 {
		keys = keys[:len(keys)-1]
	}
	if t.Kind == ir.Int && t.Lo == nil && len(keys) > 0 {
		keys = keys[1:]
	}
	return keys
}

func (e *Encoder) finiteTable(name string, t *ir.Type, rigid bool) (sym, reader) {
	limit := mostSamples
	if e.Scope.Wide {
		limit = expandedMembers
	}
	keys, keyReaders, _ := e.keys(name, t.Key, limit, 2*e.Scope.Size)
	values, readers := e.several(len(keys)+1, name, t.Elem, rigid)
	return e.tableOf(t, keys, values, values[len(keys)]), func(m *Model) value.Value {
		table, _ := m.Evaluator.Fill(t.Key, readers[len(keys)](m))
		for i, readKey := range slices.Backward(keyReaders) {
			if inside, _ := m.Evaluator.Within(t.Key, readKey(m)); inside {
				table = table.With(readKey(m), readers[i](m))
			}
		}
		return table
	}
}

func (e *Encoder) finiteGroup(name string, t *ir.Type, rigid bool) (sym, reader) {
	limit := 0
	if t.Kind == ir.Set && (t.Elem.Kind != ir.Int || finite(t.Elem)) {
		limit = max(fewEnumValues, 2*e.Scope.Reach)
	}
	items, readers, constant := e.keys(name, t.Elem, limit, e.slots(t))
	members, present := make([]member, len(items)), make([]reader, len(items))
	for i, item := range items {
		members[i].value = item
		members[i].guard, present[i] = e.leaf(name+".has", smt.Bool, rigid)
	}
	p := listedPart(members)
	p.distinct, p.ordered = constant, constant
	return groupOf(p), func(m *Model) value.Value {
		var held []value.Value
		for i, read := range readers {
			if present[i](m) == value.Bool(true) {
				held = append(held, read(m))
			}
		}
		if t.Kind == ir.Bag {
			return value.NewBag(held)
		}
		return value.NewSet(held)
	}
}
