package eval

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Collect returns items as a Set, a Bag or a List.
func Collect(kind ir.Kind, items []value.Value) value.Value {
	switch kind {
	case ir.Set:
		return value.NewSet(items)
	case ir.Bag:
		return value.NewBag(items)
	default:
		return value.List(items)
	}
}

func (e *Evaluator) items(x *ir.Expr, s scope) []value.Value {
	items := value.Items(e.eval(x, s))
	if len(items) > MaxElements {
		panic(tooLarge(x.Pos, "this has more than %d elements", MaxElements))
	}
	e.spend(x.Pos, len(items))
	return items
}

func position(items []value.Value, v value.Value) int {
	return slices.IndexFunc(items, func(item value.Value) bool { return value.Equal(item, v) })
}

func (e *Evaluator) collection(x *ir.Expr, s scope) value.Value {
	switch x.Op {
	case ir.OpCollect:
		return Collect(x.Type.Kind, e.evalAll(x.Args, s))
	case ir.OpSpan:
		return value.Set(e.span(x.Pos, e.integer(x.Args[0], s), e.integer(x.Args[1], s)))
	case ir.OpAll:
		return value.Set(e.all(x.Pos, x.Type.Elem))
	case ir.OpContains:
		return value.Bool(e.membership(x.Args[0], s)(e.eval(x.Args[1], s)))
	case ir.OpLength:
		return e.length(x.Args[0], s)
	case ir.OpUnion, ir.OpConcat:
		return Collect(x.Type.Kind, slices.Concat(e.items(x.Args[0], s), e.items(x.Args[1], s)))
	case ir.OpIntersect, ir.OpDifference:
		items, contains := slices.Clone(e.items(x.Args[0], s)), e.membership(x.Args[1], s)
		return value.Set(slices.DeleteFunc(items, func(v value.Value) bool { return contains(v) == (x.Op == ir.OpDifference) }))
	case ir.OpInsert:
		return Collect(x.Type.Kind, slices.Concat(e.items(x.Args[0], s), []value.Value{e.eval(x.Args[1], s)}))
	case ir.OpRemove:
		items := e.items(x.Args[0], s)
		if at := position(items, e.eval(x.Args[1], s)); at >= 0 {
			items = slices.Concat(items[:at], items[at+1:])
		}
		return Collect(x.Type.Kind, items)
	case ir.OpRemoveAt:
		items := e.items(x.Args[0], s)
		at := listIndex(x.Pos, items, e.eval(x.Args[1], s))
		return value.List(slices.Concat(items[:at], items[at+1:]))
	case ir.OpIndex:
		return e.index(x.Pos, x.Args[0].Type, e.eval(x.Args[0], s), e.eval(x.Args[1], s))
	case ir.OpFill:
		return e.fill(x.Pos, x.Type.Key, e.eval(x.Args[0], s))
	}
	panic(fmt.Sprintf("eval: unknown operator %d", x.Op))
}

// membership tests a span or a type without listing it.
func (e *Evaluator) membership(x *ir.Expr, s scope) func(value.Value) bool {
	switch x.Op {
	case ir.OpAll:
		return func(v value.Value) bool { return e.within(x.Type.Elem, v) }
	case ir.OpSpan:
		lo, hi := e.eval(x.Args[0], s), e.eval(x.Args[1], s)
		return func(v value.Value) bool { return value.Compare(lo, v) <= 0 && value.Compare(v, hi) <= 0 }
	}
	items := e.items(x, s)
	if x.Type.Kind == ir.List {
		return func(v value.Value) bool { return position(items, v) >= 0 }
	}
	return func(v value.Value) bool {
		_, found := slices.BinarySearchFunc(items, v, value.Compare)
		return found
	}
}

func (e *Evaluator) length(x *ir.Expr, s scope) value.Int {
	switch x.Op {
	case ir.OpSpan:
		return spanSize(e.integer(x.Args[0], s), e.integer(x.Args[1], s))
	case ir.OpAll:
		if size, finite := e.size(x.Type.Elem); finite && size.Cmp(sizeCeiling()) < 0 && !overcounted(x.Type.Elem) {
			return size
		}
	}
	return value.Nth(len(e.items(x, s)))
}

func listIndex(pos ir.Pos, items []value.Value, index value.Value) int {
	at, fits := index.(value.Int).Int64()
	if !fits || at < 0 || at >= int64(len(items)) {
		panic(undefined(pos, "there is no element %s in a list of length %d", index, len(items)))
	}
	return int(at)
}

func (e *Evaluator) index(pos ir.Pos, t *ir.Type, container, key value.Value) value.Value {
	if list, isList := container.(value.List); isList {
		return list[listIndex(pos, list, key)]
	}
	if !e.within(t.Key, key) {
		panic(undefined(pos, "the key %s is outside %s", Show(t.Key, key), e.spell(t.Key)))
	}
	return container.(value.Map).Get(key)
}

// dense reports whether maps from key list every key.
func (e *Evaluator) dense(key *ir.Type) bool {
	size, finite := e.size(key)
	return finite && size.Cmp(value.Nth(value.DenseLimit)) <= 0
}

func (e *Evaluator) fill(pos ir.Pos, key *ir.Type, v value.Value) value.Map {
	if !e.dense(key) {
		return value.Map{Default: v}
	}
	keys := e.all(pos, key)
	e.spend(pos, len(keys))
	return value.Map{Keys: keys, Values: slices.Repeat([]value.Value{v}, len(keys))}
}

// put keeps a sparse map to fewer than half of its keys, so that its default is unique.
func (e *Evaluator) put(pos ir.Pos, m value.Map, key, v value.Value) value.Map {
	m = m.With(key, v)
	e.spend(pos, len(m.Keys)/16)
	if m.Default != nil && len(m.Keys) >= value.DenseLimit/2 {
		panic(tooLarge(pos, "this map has %d keys written", len(m.Keys)))
	}
	return m
}
