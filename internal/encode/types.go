package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
)

// flat reports whether each value of t is a fixed number of terms, which a quantifier can bind.
func flat(t *ir.Type) bool {
	switch t.Kind {
	case ir.Record:
		return !slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return !flat(f.Type) })
	case ir.Option:
		return flat(t.Elem)
	case ir.Set, ir.Bag, ir.List, ir.Map:
		return false
	}
	return true
}

// flatten lists the leaves of a flat value. Equal values have equal leaves.
func (e *Encoder) flatten(t *ir.Type, v sym) []term {
	switch v := v.(type) {
	case record:
		var leaves []term
		for i, field := range t.Fields {
			leaves = append(leaves, e.flatten(field.Type, v[i])...)
		}
		return leaves
	case option:
		leaves, blanks := []term{v.some}, e.flatten(t.Elem, e.blank(t.Elem))
		for i, leaf := range e.flatten(t.Elem, v.value) {
			leaves = append(leaves, e.Ite(v.some, leaf, blanks[i]))
		}
		return leaves
	}
	return []term{v.(term)}
}

// assemble builds a flat value from its leaves, asking for each in turn.
func (e *Encoder) assemble(t *ir.Type, leaf func(smt.Sort) term) sym {
	switch t.Kind {
	case ir.Record:
		fields := make(record, len(t.Fields))
		for i, field := range t.Fields {
			fields[i] = e.assemble(field.Type, leaf)
		}
		return fields
	case ir.Option:
		return option{leaf(smt.Bool), e.assemble(t.Elem, leaf)}
	}
	return leaf(e.leafSort(t))
}

func (e *Encoder) leafSort(t *ir.Type) smt.Sort {
	switch t.Kind {
	case ir.Bool:
		return smt.Bool
	case ir.Real:
		return smt.Real
	case ir.Sort:
		return e.sortOf(t).sort
	}
	return smt.Int
}

// sortEncoding is an uninterpreted sort or, where its elements need names, the integers below its size.
type sortEncoding struct {
	sort smt.Sort
	some term
	rank func(term) term // the order in which `first` meets the elements
}

func (e *Encoder) sortOf(t *ir.Type) *sortEncoding {
	if known := e.sorts[t.Name]; known != nil {
		return known
	}
	encoding := &sortEncoding{smt.Int, e.Integer(0), func(element term) term { return element }}
	if e.Scope == nil && !e.numbered(t) {
		sort := e.NewSort(t.Name)
		rank := &smt.Func{Name: t.Name + ".rank", Params: []smt.Sort{sort}, Result: smt.Int}
		rank.Facts = func([]*smt.Func) []term {
			x, element := e.Variable(sort), &smt.Func{Name: t.Name + ".ranked", Params: []smt.Sort{smt.Int}, Result: sort}
			return []term{e.ForallOn([]term{e.Apply(rank, x)}, e.Eq(e.Apply(element, e.Apply(rank, x)), x))}
		}
		encoding = &sortEncoding{sort, e.Apply(&smt.Func{Name: t.Name + ".some", Result: sort}), func(x term) term { return e.Apply(rank, x) }}
	}
	e.sorts[t.Name] = encoding
	return encoding
}

// numbered reports whether a fixed parameter gives the size of a sort, or may name one of its elements.
func (e *Encoder) numbered(sort *ir.Type) bool {
	var mentions func(t *ir.Type) bool
	mentions = func(t *ir.Type) bool {
		return t != nil && (t.Kind == ir.Sort && t.Name == sort.Name || mentions(t.Key) || mentions(t.Elem) ||
			slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return mentions(f.Type) }))
	}
	return slices.ContainsFunc(e.system.Params, func(param *ir.Param) bool {
		return e.fixed[param.Index] != nil && (param.Index == sort.Size.Index || mentions(param.Type))
	})
}

// ends returns the bounds of a type that is encoded as an integer; nil is no bound.
func (e *Encoder) ends(t *ir.Type) (lo, hi term) {
	switch {
	case t.Kind == ir.Enum:
		return e.Integer(0), e.Integer(len(t.Values) - 1)
	case t.Kind == ir.Sort && e.sortOf(t).sort == smt.Int:
		return e.Integer(0), e.Plus(e.rigid(t.Size.Read()), -1)
	}
	if t.Lo != nil {
		lo = e.rigid(t.Lo)
	}
	if t.Hi != nil {
		hi = e.rigid(t.Hi)
	}
	return lo, hi
}

// rigid is the value of an expression over parameters.
func (e *Encoder) rigid(x *ir.Expr) term {
	v, _ := e.scalar(x, scope{})
	return v
}

// strictness says which conditions of a type are asked for.
type strictness uint8

const (
	// shape is what every value of the language meets, but an unknown need not: an enum's range, a length from 0.
	shape strictness = 1 << iota
	// narrowing is what a store checks.
	narrowing
	wholly = shape | narrowing
)

func (e *Encoder) within(t *ir.Type, v sym, asked strictness) term {
	inner := func(item sym) term { return e.within(t.Elem, item, asked) }
	if !constrains(t, asked) {
		return e.True
	}
	switch v := v.(type) {
	case record:
		parts := make([]term, len(v))
		for i, field := range t.Fields {
			parts[i] = e.within(field.Type, v[i], asked)
		}
		if t.Where != nil && asked&narrowing != 0 {
			holds, _ := e.scalar(t.Where, scope{}.with(t.Self, v))
			parts = append(parts, holds)
		}
		return e.And(parts...)
	case option:
		return e.Implies(v.some, inner(v.value))
	case *table:
		return e.forall(e.universe(t.Key), func(key sym) term { return inner(v.at(key)) })
	case *list:
		shaped := e.Implies(e.Truth(asked&shape != 0), e.Le(e.Integer(0), v.length))
		return e.And(shaped, e.fits(t, v, asked), e.forall(e.elements(v), inner))
	case *group:
		return e.And(e.fits(t, v, asked), e.forall(v, inner))
	}
	lo, hi := e.ends(t)
	return e.between(lo, v.(term), hi)
}

func (e *Encoder) between(lo, x, hi term) term {
	inside := e.True
	if lo != nil {
		inside = e.Le(lo, x)
	}
	if hi != nil {
		inside = e.And(inside, e.Le(x, hi))
	}
	return inside
}

func (e *Encoder) fits(t *ir.Type, collection sym, asked strictness) term {
	if t.Capacity == nil || asked&narrowing == 0 {
		return e.True
	}
	return e.Le(e.length(t.Capacity.Pos, t, collection), e.rigid(t.Capacity))
}

func constrains(t *ir.Type, asked strictness) bool {
	if t == nil {
		return false
	}
	narrowed := t.Lo != nil || t.Hi != nil || t.Capacity != nil || t.Where != nil
	shaped := t.Kind == ir.Enum || t.Kind == ir.Sort || t.Kind == ir.List
	return narrowed && asked&narrowing != 0 || shaped && asked&shape != 0 || constrains(t.Elem, asked) ||
		slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return constrains(f.Type, asked) })
}

// meaningful says that the expressions inside a type are defined.
func (e *Encoder) meaningful(t *ir.Type) term {
	if t == nil {
		return e.True
	}
	parts := []term{e.meaningful(t.Key), e.meaningful(t.Elem)}
	for _, field := range t.Fields {
		parts = append(parts, e.meaningful(field.Type))
	}
	for _, x := range []*ir.Expr{t.Lo, t.Hi, t.Capacity} {
		if x != nil {
			_, defined := e.expr(x, scope{})
			parts = append(parts, defined)
		}
	}
	if t.Where != nil {
		_, defined := e.expr(t.Where, scope{}.with(t.Self, e.blank(t)))
		parts = append(parts, defined)
	}
	return e.And(parts...)
}
