package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
)

// store is a write whose keys and value have been read.
type store struct {
	ir.Write
	scope   scope
	reached term
	keys    []sym // for each selector: a key, a *group of them, or nil
	value   sym
	some    term // each set of keys has one
}

func (e *Encoder) assign(a *attempt, reached term, writes []ir.Write) {
	stores := make([]store, len(writes))
	for i, write := range writes {
		st := store{Write: write, scope: a.scope, reached: reached, keys: make([]sym, len(write.Path)), some: e.True}
		for depth, selector := range write.Path {
			if selector.Key != nil {
				st.keys[depth] = e.read(a, reached, selector.Key)
			} else if selector.Keys != nil {
				st.keys[depth] = e.read(a, reached, selector.Keys)
				st.some = e.And(st.some, e.inhabited(selector.Keys, st.keys[depth].(*group)))
			}
		}
		st.value = e.read(a, reached, write.Value)
		stores[i] = st
	}
	a.state = slices.Clone(a.state)
	for i, st := range stores {
		place, t := &a.state[st.Var.Index], st.Var.Type
		if !st.Implied {
			e.need(a, e.And(reached, st.some), e.possible(st, 0, t, *place))
		}
		for _, other := range stores[:i] {
			if other.Var == st.Var && !other.Implied && !st.Implied {
				e.need(a, e.And(reached, st.some, other.some), e.Not(e.overlaps(st, other)))
			}
		}
		*place = e.replace(st, 0, t, *place, reached)
	}
	if a.stores != nil {
		*a.stores = append(*a.stores, stores...)
	}
}

func (e *Encoder) inhabited(x *ir.Expr, keys *group) term {
	if x.Op == ir.OpSpan {
		return e.Le(keys.parts[0].lo, keys.parts[0].hi)
	}
	return e.exists(keys, func(sym) term { return e.True })
}

// possible says that each place of the store exists, and can hold the value.
func (e *Encoder) possible(st store, depth int, t *ir.Type, old sym) term {
	if depth == len(st.Path) {
		return e.within(t, st.value, narrowing)
	}
	at := func(key sym) term {
		inner, exists := e.index(t, old, key)
		return e.And(exists, e.possible(st, depth+1, t.Elem, inner))
	}
	switch selector := st.Path[depth]; {
	case selector.Key != nil:
		return at(st.keys[depth])
	case selector.Keys != nil:
		return e.forall(st.keys[depth].(*group), at)
	case selector.Unwrap:
		return e.And(old.(option).some, e.possible(st, depth+1, t.Elem, old.(option).value))
	default:
		return e.possible(st, depth+1, t.Fields[selector.Field].Type, old.(record)[selector.Field])
	}
}

// selects says that the selector at depth takes key.
func (e *Encoder) selects(st store, depth int, key sym) term {
	if selector := st.Path[depth]; selector.Keys != nil {
		return e.contains(selector.Keys.Type, st.keys[depth], key)
	}
	return e.equal(st.Path[depth].Key.Type, st.keys[depth], key)
}

func (e *Encoder) overlaps(a, b store) term {
	var shared []term
	for depth := range min(len(a.Path), len(b.Path)) {
		switch selector := a.Path[depth]; {
		case selector.Key != nil:
			shared = append(shared, e.selects(b, depth, a.keys[depth]))
		case selector.Keys != nil:
			shared = append(shared, e.exists(a.keys[depth].(*group), func(key sym) term { return e.selects(b, depth, key) }))
		case !selector.Unwrap && selector.Field != b.Path[depth].Field:
			return e.False
		}
	}
	return e.And(shared...)
}

// replace returns old with the store made, if hit holds, at what the path selects from depth on.
func (e *Encoder) replace(st store, depth int, t *ir.Type, old sym, hit term) sym {
	if hit == e.False {
		return old
	} else if depth == len(st.Path) {
		return e.choose(t, hit, st.value, old)
	}
	at := func(key, item sym) sym {
		e.spend(st.Pos)
		return e.replace(st, depth+1, t.Elem, item, e.And(hit, e.selects(st, depth, key)))
	}
	switch old := old.(type) {
	case option:
		return option{old.some, e.replace(st, depth+1, t.Elem, old.value, hit)}
	case *list:
		return newList(old.length, old.most, func(i term) sym { return at(i, old.at(i)) })
	case *table:
		return e.newTable(t.Key, func(key sym) sym { return at(key, old.at(key)) })
	}
	field, fields := st.Path[depth].Field, slices.Clone(old.(record))
	fields[field] = e.replace(st, depth+1, t.Fields[field].Type, fields[field], hit)
	return fields
}
