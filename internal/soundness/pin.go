package soundness

import (
	"fmt"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/internal/value"
)

// pin writes conditions that hold of just one value. An element of a sort of
// symbolic size has no literal, so it gets a name.
type pin struct {
	*brute.World
	elements []ir.Binder
	names    map[string][]*ir.Local // by sort
}

func and(parts ...*ir.Expr) *ir.Expr { return ir.Apply(ir.OpAnd, ir.BoolType(), parts...) }
func not(p *ir.Expr) *ir.Expr        { return ir.Apply(ir.OpNot, ir.BoolType(), p) }
func equal(a, b *ir.Expr) *ir.Expr   { return ir.Apply(ir.OpEq, ir.BoolType(), a, b) }

func binding(op ir.Op, t *ir.Type, local *ir.Local, body *ir.Expr) *ir.Expr {
	return &ir.Expr{Op: op, Type: t, Local: local, Args: []*ir.Expr{ir.All(local.Type), body}}
}

func newPin(w *brute.World, fixed bool) *pin {
	p := &pin{World: w, names: map[string][]*ir.Local{}}
	for i, param := range w.System.Params {
		if !param.IsSize || fixed {
			continue
		}
		sort := &ir.Type{Kind: ir.Sort, Name: param.Name, Size: param}
		size, _ := w.Params[i].(value.Int).Int64()
		for n := range size {
			local := &ir.Local{Name: fmt.Sprint(sort.Name, n), Type: sort}
			p.names[sort.Name], p.elements = append(p.names[sort.Name], local), append(p.elements, ir.Binder{Local: local, Domain: ir.All(sort)})
		}
	}
	return p
}

// parameters also says that the names of a sort are all its elements, each once.
func (p *pin) parameters() *ir.Expr {
	var parts []*ir.Expr
	for i, param := range p.System.Params {
		parts = append(parts, p.is(param.Read(), p.Params[i]))
		names := p.names[param.Name]
		if !param.IsSize || names == nil {
			continue
		}
		element := &ir.Local{Name: "element", Type: names[0].Type}
		var differs []*ir.Expr
		for n, name := range names {
			differs = append(differs, not(equal(element.Read(), name.Read())))
			for _, other := range names[:n] {
				parts = append(parts, not(equal(name.Read(), other.Read())))
			}
		}
		parts = append(parts, binding(ir.OpForall, ir.BoolType(), element, not(and(differs...))))
	}
	return and(parts...)
}

func (p *pin) state(values eval.State) *ir.Expr {
	parts := make([]*ir.Expr, len(values))
	for i, variable := range p.System.Vars {
		parts[i] = p.is(variable.Read(), values[i])
	}
	return and(parts...)
}

func (p *pin) is(x *ir.Expr, v value.Value) *ir.Expr { return equal(x, p.literal(x.Type, v)) }

func (p *pin) literal(t *ir.Type, v value.Value) *ir.Expr {
	switch v := v.(type) {
	case value.Int:
		if at, _ := v.Int64(); t.Kind == ir.Sort && p.names[t.Name] != nil {
			return p.names[t.Name][at].Read()
		}
	case value.Option:
		if v.Some != nil {
			return ir.Apply(ir.OpSome, t, p.literal(t.Elem, v.Some))
		}
	case value.Record:
		record := ir.Apply(ir.OpRecord, t)
		for i, field := range t.Fields {
			record.Args = append(record.Args, p.literal(field.Type, v[i]))
		}
		return record
	case value.List, value.Set, value.Bag:
		collection := ir.Apply(ir.OpCollect, t)
		for _, item := range value.Items(v) {
			collection.Args = append(collection.Args, p.literal(t.Elem, item))
		}
		return collection
	case value.Map:
		return p.table(t, v)
	}
	return ir.Const(t, v)
}

func (p *pin) table(t *ir.Type, v value.Map) *ir.Expr {
	if v.Default == nil && len(v.Keys) == 0 {
		return ir.Const(t, v)
	} else if v.Default == nil {
		v.Default = v.Values[0]
	}
	key, body := &ir.Local{Name: "key", Type: t.Key}, p.literal(t.Elem, v.Default)
	for i, listed := range v.Keys {
		body = ir.Apply(ir.OpIf, t.Elem, p.is(key.Read(), listed), p.literal(t.Elem, v.Values[i]), body)
	}
	return binding(ir.OpTabulate, t, key, body)
}
