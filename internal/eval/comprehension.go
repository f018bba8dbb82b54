package eval

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

func (e *Evaluator) comprehension(x *ir.Expr, s scope) value.Value {
	if x.Op == ir.OpEach {
		return e.each(x, s)
	}
	elements := e.domain(x.Local, x.Args[0], s, x.Args[1:]...)
	switch x.Op {
	case ir.OpForall, ir.OpExists:
		decisive, decided := x.Op == ir.OpExists, false
		for _, element := range elements {
			decided = e.truth(x.Args[1], s.with(x.Local, element)) == decisive || decided
		}
		return value.Bool(decided == decisive)
	case ir.OpSum:
		var total value.Int
		for _, element := range elements {
			total = total.Add(e.integer(x.Args[1], s.with(x.Local, element)))
		}
		return total
	case ir.OpTabulate:
		return e.tabulate(x, elements, s)
	}
	var gathered []value.Value
	for _, element := range elements {
		if inner := s.with(x.Local, element); e.truth(x.Args[1], inner) {
			gathered = append(gathered, e.eval(x.Args[2], inner))
			if x.Op == ir.OpFirst {
				return gathered[0]
			}
		}
	}
	if x.Op == ir.OpFirst {
		panic(undefined(x.Pos, "`first` found no element"))
	}
	return Collect(x.Type.Kind, gathered)
}

func (e *Evaluator) tabulate(x *ir.Expr, keys []value.Value, s scope) value.Map {
	values := make([]value.Value, len(keys))
	for i, key := range keys {
		values[i] = e.eval(x.Args[1], s.with(x.Local, key))
	}
	if e.dense(x.Type.Key) {
		return value.Map{Keys: keys, Values: values}
	}
	// The last key lies beyond all that the body mentions, and stands for the rest.
	table := value.Map{Default: values[len(values)-1]}
	for i, key := range keys {
		table = e.put(x.Pos, table, key, values[i])
	}
	return table
}

func (e *Evaluator) each(x *ir.Expr, s scope) value.Value {
	change := func(v value.Value) value.Value { return e.eval(x.Args[1], s.with(x.Local, v)) }
	container := e.eval(x.Args[0], s)
	old, isMap := container.(value.Map)
	if !isMap {
		var changed []value.Value
		for _, item := range value.Items(container) {
			changed = append(changed, change(item))
		}
		return Collect(x.Type.Kind, changed)
	}
	var changed value.Map
	if old.Default != nil {
		changed.Default = change(old.Default)
	}
	for i, key := range old.Keys {
		if v := change(old.Values[i]); changed.Default == nil || !value.Equal(v, changed.Default) {
			changed.Keys, changed.Values = append(changed.Keys, key), append(changed.Values, v)
		}
	}
	return changed
}

// domain lists the values that local takes, given the expressions that will read it.
func (e *Evaluator) domain(local *ir.Local, domain *ir.Expr, s scope, readers ...*ir.Expr) []value.Value {
	if !e.infinite(domain) {
		return e.items(domain, s)
	}
	e.Approximated = true
	return e.cover(domain.Pos, domain.Type.Elem, func(v value.Value) scope { return s.with(local, v) }, readers)
}

func (e *Evaluator) infinite(domain *ir.Expr) bool {
	if domain.Op != ir.OpAll {
		return false
	}
	_, finite := e.size(domain.Type.Elem)
	return !finite
}
