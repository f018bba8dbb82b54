package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// unknowns makes an arbitrary value for each tuple of arguments, from uninterpreted functions.
type unknowns func(args []term) sym

// declare returns the arbitrary values of type t. They may lie outside it, except for the elements of a set or bag.
func (e *Encoder) declare(name string, t *ir.Type, params []smt.Sort, rigid bool) unknowns {
	leaf := func(suffix string, params []smt.Sort, result smt.Sort) func([]term) term {
		fn := &smt.Func{Name: name + suffix, Params: params, Result: result, Rigid: rigid}
		return func(args []term) term { return e.Apply(fn, args...) }
	}
	switch t.Kind {
	case ir.Record:
		fields := make([]unknowns, len(t.Fields))
		for i, field := range t.Fields {
			fields[i] = e.declare(name+"."+field.Name, field.Type, params, rigid)
		}
		return func(args []term) sym {
			built := make(record, len(fields))
			for i, field := range fields {
				built[i] = field(args)
			}
			return built
		}
	case ir.Option:
		some, content := leaf(".some", params, smt.Bool), e.declare(name, t.Elem, params, rigid)
		return func(args []term) sym { return option{some(args), content(args)} }
	case ir.List:
		length, item := leaf(".length", params, smt.Int), e.declare(name, t.Elem, append(slices.Clip(params), smt.Int), rigid)
		return func(args []term) sym {
			return newList(length(args), e.capacity(t), func(i term) sym { return item(append(slices.Clip(args), i)) })
		}
	case ir.Map:
		item := e.declare(name, t.Elem, slices.Concat(params, e.everything(t.Key).sorts), rigid)
		return func(args []term) sym {
			return e.newTable(t.Key, func(key sym) sym { return item(slices.Concat(args, e.coordinates(t.Key, key))) })
		}
	case ir.Set, ir.Bag:
		result := map[ir.Kind]smt.Sort{ir.Set: smt.Bool, ir.Bag: smt.Int}[t.Kind]
		holds := leaf("", slices.Concat(params, e.everything(t.Elem).sorts), result)
		return func(args []term) sym {
			return e.unknownGroup(t, func(at []term) term { return holds(slices.Concat(args, at)) })
		}
	}
	scalar := leaf("", params, e.leafSort(t))
	return func(args []term) sym { return scalar(args) }
}

// unknownGroup is the set with a membership function, or the bag with a counting function.
func (e *Encoder) unknownGroup(t *ir.Type, holds func(at []term) term) *group {
	return &group{parts: []*part{e.everything(t.Elem).changed(sameValues, func(m member) member {
		held := holds(m.at)
		if t.Kind == ir.Bag {
			m.weight, held = held, e.Lt(e.Integer(0), held)
		}
		m.guard = e.And(m.guard, held)
		return m
	})}}
}

// capacity is the fixed greatest length of a list, or -1.
func (e *Encoder) capacity(t *ir.Type) int {
	if t.Capacity == nil {
		return -1
	}
	if n, small := smallConstant(e.rigid(t.Capacity)); small {
		return max(n, 0)
	}
	return -1
}

func smallConstant(t term) (int, bool) {
	const largest = 30 // bits
	if t == nil || t.Constant() == nil || !t.Constant().IsInt() || t.Constant().Num().BitLen() > largest {
		return 0, false
	}
	return int(t.Constant().Num().Int64()), true
}

// handle lets a quantifier range over values that are not flat. Its sort is
// meant to have one element for each value of a type, or a single one if it has none.
type handle struct {
	shape *ir.Type
	sort  smt.Sort
	value unknowns
	made  map[sym][]term // the handles of values that came from one
}

func (e *Encoder) handleOf(t *ir.Type) *handle {
	for _, known := range e.handles {
		if known.shape == t {
			return known
		}
	}
	e.approximate(ir.Pos{}, "a quantifier, set or map over collections")
	h := &handle{shape: t, sort: e.NewSort("Collection"), made: map[sym][]term{}}
	e.handles = append(e.handles, h)
	content := e.declare("collection", t, []smt.Sort{h.sort}, false)
	h.value = func(args []term) sym {
		v := content(args)
		if t.Kind != ir.Record && t.Kind != ir.Option {
			h.made[v] = args
		}
		return v
	}
	return h
}

// coordinates returns the arguments at which a function over t is applied for key.
func (e *Encoder) coordinates(t *ir.Type, key sym) []term {
	if flat(t) {
		return e.flatten(t, key)
	}
	h := e.handleOf(t)
	if t.Kind != ir.Record && t.Kind != ir.Option && h.made[key] != nil {
		return h.made[key]
	}
	x := e.Variable(h.sort)
	matches := e.equal(t, h.value([]term{x}), key)
	outer := freeBut([]term{x}, matches)
	fn := &smt.Func{Name: "handle", Params: smt.Sorts(outer), Result: h.sort}
	found := e.Apply(fn, outer...)
	fn.Facts = func([]*smt.Func) []term {
		// A key outside its type has no handle, and then the lookup is undefined anyway.
		has := e.Implies(e.within(t, key, wholly), e.Substitute(matches, []term{x}, []term{found}))
		only := e.Forall([]term{x}, e.Implies(e.And(e.within(t, h.value([]term{x}), wholly), matches), e.Eq(x, found)))
		fact := e.And(has, only)
		return []term{e.ForallOn([]term{found}, e.Forall(freeBut(outer, fact), fact))}
	}
	return []term{found}
}

// freeBut lists the free variables of the terms, other than own.
func freeBut(own []term, terms ...term) []term {
	var others []term
	for _, t := range terms {
		for _, variable := range t.Free() {
			if !slices.Contains(own, variable) && !slices.Contains(others, variable) {
				others = append(others, variable)
			}
		}
	}
	return others
}
