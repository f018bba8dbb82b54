package eval

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// store is a write whose keys and value have been read.
type store struct {
	ir.Write
	keys [][]value.Value // for each selector, the keys or the field that it selects
	new  value.Value
}

func (e *Evaluator) assign(writes []ir.Write, s scope) State {
	stores := make([]store, len(writes))
	for i, write := range writes {
		stores[i].Write = write
		for _, selector := range write.Path {
			keys := []value.Value{value.Nth(selector.Field)}
			if selector.Key != nil {
				keys[0] = e.eval(selector.Key, s)
			} else if selector.Keys != nil {
				keys = e.items(selector.Keys, s)
			}
			stores[i].keys = append(stores[i].keys, keys)
		}
		stores[i].new = e.eval(write.Value, s)
	}
	next := slices.Clone(s.state)
	for i, st := range stores {
		if slices.ContainsFunc(st.keys, func(keys []value.Value) bool { return len(keys) == 0 }) {
			continue
		}
		if slices.ContainsFunc(stores[:i], st.overlaps) {
			panic(undefined(st.Pos, "two writes of one step go to the same place in %s", st.Var.Name))
		}
		next[st.Var.Index] = e.replace(st, 0, st.Var.Type, next[st.Var.Index])
	}
	return next
}

func (st store) overlaps(other store) bool {
	if st.Var != other.Var || st.Implied || other.Implied {
		return false
	}
	for depth, keys := range other.keys {
		shared := func(key value.Value) bool { return depth >= len(st.keys) || position(st.keys[depth], key) >= 0 }
		if !slices.ContainsFunc(keys, shared) {
			return false
		}
	}
	return true
}

// replace returns old with the store made at what the path selects from depth on.
func (e *Evaluator) replace(st store, depth int, t *ir.Type, old value.Value) value.Value {
	if depth == len(st.Path) {
		if !st.Implied && !e.within(t, st.new) {
			panic(undefined(st.Pos, "%s cannot hold %s, which is outside %s", st.Var.Name, Show(t, st.new), e.spell(t)))
		}
		return st.new
	}
	switch container := old.(type) {
	case value.Option:
		return value.Option{Some: e.replace(st, depth+1, t.Elem, unwrap(st.Pos, t, old))}
	case value.Record:
		field, fields := st.Path[depth].Field, slices.Clone(container)
		fields[field] = e.replace(st, depth+1, t.Fields[field].Type, fields[field])
		return fields
	case value.List:
		items := slices.Clone(container)
		for _, key := range st.keys[depth] {
			at := listIndex(st.Pos, items, key)
			items[at] = e.replace(st, depth+1, t.Elem, items[at])
		}
		return items
	}
	table := old.(value.Map)
	for _, key := range st.keys[depth] {
		table = e.put(st.Pos, table, key, e.replace(st, depth+1, t.Elem, e.index(st.Pos, t, table, key)))
	}
	return table
}
