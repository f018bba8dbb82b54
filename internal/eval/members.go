package eval

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

func (e *Evaluator) span(pos ir.Pos, lo, hi value.Int) []value.Value {
	size := spanSize(lo, hi)
	count, fits := size.Int64()
	if !fits || count > MaxElements {
		panic(tooLarge(pos, "a range of %s values is too large to list (the limit is %d); use a smaller instance", size, MaxElements))
	}
	e.spend(pos, int(count))
	items := make([]value.Value, count)
	for i := range items {
		items[i] = lo.Add(value.Nth(i))
	}
	return items
}

func (e *Evaluator) all(pos ir.Pos, t *ir.Type) []value.Value {
	members, listed := e.members[t]
	if !listed {
		if size, finite := e.size(t); !finite || size.Cmp(value.Nth(MaxElements)) > 0 {
			panic(tooLarge(pos, "a type with more than %d values is too large to list; use a smaller instance", MaxElements))
		}
		members = e.sample(pos, t, nil)
		e.members[t] = members
	}
	return members
}

// sampleLength is the greatest length that is tried for a collection of an infinite type.
const sampleLength = 2

// sample lists t in ascending order, with numbers in place of each unbounded range of integers.
func (e *Evaluator) sample(pos ir.Pos, t *ir.Type, numbers []value.Value) []value.Value {
	var members []value.Value
	add := func(v value.Value) {
		if e.spend(pos, 1); len(members) == MaxElements {
			panic(tooLarge(pos, "this type has too many values to try; give the name a finite type"))
		}
		if e.within(t, v) {
			members = append(members, v)
		}
	}
	switch t.Kind {
	case ir.Bool:
		return []value.Value{value.Bool(false), value.Bool(true)}
	case ir.Real:
		panic(tooLarge(pos, "the real numbers cannot be listed"))
	case ir.Int, ir.Sort, ir.Enum:
		if lo, hi := e.bounds(t); lo != nil && hi != nil {
			return e.span(pos, lo.(value.Int), hi.(value.Int))
		}
		for _, n := range numbers {
			add(n)
		}
	case ir.Option:
		add(value.Option{})
		for _, some := range e.sample(pos, t.Elem, numbers) {
			add(value.Option{Some: some})
		}
	case ir.Record:
		columns := make([][]value.Value, len(t.Fields))
		for i, field := range t.Fields {
			columns[i] = e.sample(pos, field.Type, numbers)
		}
		product(columns, nil, func(row []value.Value) { add(value.Record(row)) })
	case ir.Map:
		e.sampleMaps(pos, t, e.sample(pos, t.Elem, numbers), add)
	default:
		elements := e.sample(pos, t.Elem, numbers)
		collections(t.Kind, elements, e.longest(t, len(elements)), nil, add)
	}
	return members
}

func (e *Evaluator) longest(t *ir.Type, elements int) int {
	if _, finite := e.size(t); !finite {
		return sampleLength
	}
	if t.Kind == ir.Set {
		return elements
	}
	capacity, _ := e.integer(t.Capacity, scope{}).Int64()
	return int(capacity)
}

func (e *Evaluator) sampleMaps(pos ir.Pos, t *ir.Type, values []value.Value, add func(value.Value)) {
	if !e.dense(t.Key) {
		for _, v := range values {
			add(value.Map{Default: v})
		}
		return
	}
	keys := e.all(pos, t.Key)
	product(slices.Repeat([][]value.Value{values}, len(keys)), nil, func(row []value.Value) { add(value.Map{Keys: keys, Values: row}) })
}

func product(columns [][]value.Value, row []value.Value, yield func([]value.Value)) {
	if len(columns) == 0 {
		yield(slices.Clone(row))
		return
	}
	for _, v := range columns[0] {
		product(columns[1:], append(row, v), yield)
	}
}

func collections(kind ir.Kind, elements []value.Value, room int, prefix []value.Value, yield func(value.Value)) {
	yield(Collect(kind, slices.Clone(prefix)))
	if room <= 0 {
		return
	}
	for i, element := range elements {
		rest := elements
		switch kind {
		case ir.Set:
			rest = elements[i+1:]
		case ir.Bag:
			rest = elements[i:]
		}
		collections(kind, rest, room-1, append(prefix, element), yield)
	}
}
