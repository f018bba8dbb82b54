package reader

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/internal/value"
)

func (e *elaborator) lowerInstances(root *syntax.Block) {
	system := e.system
	for _, block := range blocksOf(root, "instance") {
		try(func() {
			e.declareClaim(block)
			system.Instances = append(system.Instances, e.at(e.top).instance(block))
		})
	}
	if system.Earlier == nil {
		return
	}
	for _, old := range system.Earlier.Instances {
		if e.claims["instance "+old.Name].level < e.top {
			inherited := *old
			inherited.Values = make([]value.Value, len(system.Params))
			copy(inherited.Values, old.Values)
			system.Instances = append(system.Instances, &inherited)
		}
	}
}

func (s scope) instance(block *syntax.Block) *ir.Instance {
	name := block.Labels[0]
	instance := &ir.Instance{Name: name.Text, Doc: docOf(block), Pos: name.Span.Pos(), Values: make([]value.Value, len(s.system.Params)), Saturate: -1}
	if within := block.Get("within"); within != nil {
		try(func() { instance.Within = s.condition(within) })
	}
	given := make([]*syntax.Expr, len(s.system.Params))
	tryEach(s.entries(block.Get("values")), func(_ int, item entry) {
		for _, sym := range []*symbol{s.values[item.name.Text], s.types[item.name.Text]} {
			if sym != nil && (sym.Type == "param" || sym.Type == "sort") {
				given[s.resolve(sym, item.name.Span).param.Index] = item.value
				return
			}
		}
		s.fail(item.name.Span, "%s", noSuchParam(s.system, item.name.Text))
	})
	s.fix(instance.Values, given)
	for i, x := range given {
		if fault := misfit(s.loader, s.system, instance.Values, i); fault != "" {
			s.report(x.Span, "%s", fault)
		}
	}
	if x := block.Get("saturate"); x != nil {
		limit, fits := s.evaluate(s.static(x, ir.IntType(), "`saturate`"), x, instance.Values).(value.Int).Int64()
		if !fits || limit < 0 {
			s.fail(x.Span, "`saturate` takes a number of ticks, from 0")
		}
		instance.Saturate = limit
	}
	return instance
}

func noSuchParam(system *ir.System, name string) string {
	names := make([]string, len(system.Params))
	for i, param := range system.Params {
		names[i] = param.Name
	}
	return fmt.Sprintf("there is no parameter or sort `%s`; %s", name, oneOf(name, names))
}

// fix evaluates the given values. One that reads another parameter waits for it.
func (s scope) fix(values []value.Value, given []*syntax.Expr) {
	s.literal = true
	lowered := make([]*ir.Expr, len(given))
	tryEach(given, func(i int, x *syntax.Expr) {
		if x != nil {
			lowered[i], values[i] = s.check(x, s.system.Params[i].Type), nil
			s.refuseState(lowered[i], x.Span, "the value of a parameter")
		}
	})
	var settle func(i int)
	settle = func(i int) {
		v := lowered[i]
		if v == nil {
			return
		}
		lowered[i] = nil
		v.Walk(func(part *ir.Expr) bool {
			if part.Op == ir.OpParam {
				settle(part.Param.Index)
			}
			return true
		})
		values[i] = s.evaluate(v, given[i], values)
	}
	for i := range lowered {
		settle(i)
	}
}

// constantWork bounds the evaluation of a parameter's value.
const constantWork = 1 << 20

func (s scope) evaluate(v *ir.Expr, x *syntax.Expr, params []value.Value) value.Value {
	evaluator := eval.New(s.system, params)
	evaluator.Work = constantWork
	answer, err := evaluator.Value(v, nil)
	s.spend(x.Span, int(evaluator.Spent()/4))
	if err == nil && evaluator.Approximated {
		err = errors.New("it ranges over an infinite type")
	}
	if err != nil {
		s.fail(x.Span, "cannot work this value out: %s", err)
	}
	return answer
}

// misfit says why a parameter's value is outside its type, if that can be told.
func misfit(l *loader, system *ir.System, values []value.Value, index int) string {
	param, v := system.Params[index], values[index]
	if v == nil {
		return ""
	}
	evaluator := eval.New(system, values)
	evaluator.Work = constantWork
	if !hasEveryKey(evaluator, param.Type, v) {
		return fmt.Sprintf("the value of %s was made for other keys than %s now has; give it again", param.Name, l.spell(param.Type))
	}
	if within, err := evaluator.Within(param.Type, v); within || err != nil {
		return ""
	}
	if param.IsSize {
		return fmt.Sprintf("the sort %s needs at least 1 element", param.Name)
	}
	return fmt.Sprintf("%s cannot be %s, which is outside %s", param.Name, eval.Show(param.Type, v), l.spell(param.Type))
}

// hasEveryKey reports whether each map in v is laid out for its key type as it now is.
func hasEveryKey(evaluator *eval.Evaluator, t *ir.Type, v value.Value) bool {
	if !hasPart(t, func(part *ir.Type) bool { return part.Kind == ir.Map }) {
		return true
	}
	all := func(items []value.Value) bool {
		return !slices.ContainsFunc(items, func(item value.Value) bool { return item != nil && !hasEveryKey(evaluator, t.Elem, item) })
	}
	switch v := v.(type) {
	case value.Option:
		return all([]value.Value{v.Some})
	case value.Record:
		return slices.EqualFunc(t.Fields, v, func(f ir.Field, part value.Value) bool { return hasEveryKey(evaluator, f.Type, part) })
	case value.Map:
		blank, err := evaluator.Fill(t.Key, value.Bool(false))
		sameKeys := (blank.Default == nil) == (v.Default == nil) && (v.Default != nil || value.Equal(value.List(blank.Keys), value.List(v.Keys)))
		return (err != nil || sameKeys) && all(v.Values) && all([]value.Value{v.Default})
	}
	return all(value.Items(v))
}
