package trace

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// changes lists the smallest places of a variable that differ.
func changes(variable *ir.Var, before, after value.Value) []result.Change {
	var found []result.Change
	var compare func(place string, t *ir.Type, a, b value.Value)
	compare = func(place string, t *ir.Type, a, b value.Value) {
		if value.Equal(a, b) {
			return
		}
		switch t.Kind {
		case ir.Record:
			for i, field := range t.Fields {
				compare(place+"."+field.Name, field.Type, a.(value.Record)[i], b.(value.Record)[i])
			}
		case ir.Map:
			old, changed := a.(value.Map), b.(value.Map)
			for _, key := range value.NewSet(slices.Concat(old.Keys, changed.Keys)) {
				compare(place+"["+eval.Show(t.Key, key).String()+"]", t.Elem, old.Get(key), changed.Get(key))
			}
			if old.Default != nil {
				compare(place+"[else]", t.Elem, old.Default, changed.Default)
			}
		default:
			found = append(found, result.Change{
				Variable: variable.Name, Place: place, From: eval.Show(t, a).String(), To: eval.Show(t, b).String(),
			})
		}
	}
	compare(variable.Name, variable.Type, before, after)
	return found
}
