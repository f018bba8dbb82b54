package brute

import (
	"math/rand/v2"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Typed lists every state of the variables' types if there are at most limit, and otherwise a sample of half as many.
func (w *World) Typed(random *rand.Rand, limit int) States {
	whole := &ir.Type{Kind: ir.Record}
	for _, variable := range w.System.Vars {
		whole.Fields = append(whole.Fields, ir.Field{Name: variable.Name, Type: variable.Type})
	}
	rows, complete := w.few(whole, limit)
	for i := 0; !complete && i < limit/2; i++ {
		if row := w.draw(random, whole); row != nil {
			rows = append(rows, row)
		}
	}
	typed := States{Complete: complete}
	for _, row := range value.NewSet(rows) {
		typed.List = append(typed.List, w.State(eval.State(row.(value.Record))))
	}
	return typed
}

// few lists a type that has at most limit values.
func (w *World) few(t *ir.Type, limit int) ([]value.Value, bool) {
	size, finite, err := w.Size(t)
	if w.undefined(err); err != nil || !finite || size.Cmp(value.Nth(limit)) > 0 {
		return nil, false
	}
	members, err := w.Members(t)
	w.undefined(err)
	return slices.Clone(members), err == nil
}

// draw returns a small value of t, or nil if it finds none.
func (w *World) draw(random *rand.Rand, t *ir.Type) value.Value {
	const fewValues, tries = 32, 10
	if members, listed := w.few(t, fewValues); listed && len(members) > 0 {
		return members[random.IntN(len(members))]
	} else if listed {
		return nil
	}
	for range tries {
		if v := w.shaped(random, t); v != nil {
			if inside, _ := w.Within(t, v); inside {
				return v
			}
		}
	}
	return nil
}

// shaped returns nil, or a value that may be outside t.
func (w *World) shaped(random *rand.Rand, t *ir.Type) value.Value {
	switch t.Kind {
	case ir.Int:
		return value.Nth(random.IntN(7) - 2)
	case ir.Option:
		if random.IntN(3) == 0 {
			return value.Option{}
		}
		return value.Option{Some: w.draw(random, t.Elem)}
	case ir.Record:
		fields := make(value.Record, len(t.Fields))
		for i, field := range t.Fields {
			if fields[i] = w.draw(random, field.Type); fields[i] == nil {
				return nil
			}
		}
		return fields
	case ir.Map:
		return w.drawMap(random, t)
	case ir.Set, ir.Bag, ir.List:
		var items []value.Value
		for range random.IntN(4) {
			if item := w.draw(random, t.Elem); item != nil {
				items = append(items, item)
			}
		}
		return eval.Collect(t.Kind, items)
	}
	return nil
}

func (w *World) drawMap(random *rand.Rand, t *ir.Type) value.Value {
	rest := w.draw(random, t.Elem)
	table, err := w.Fill(t.Key, rest)
	if rest == nil || err != nil {
		return nil
	}
	for range 3 {
		if key, v := w.draw(random, t.Key), w.draw(random, t.Elem); key != nil && v != nil {
			table = table.With(key, v)
		}
	}
	return table
}
