package replay

import (
	"math/big"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

func lookup(bindings result.Bindings, name string) (result.Value, bool) {
	at := slices.IndexFunc(bindings, func(binding result.Binding) bool { return binding.Name == name })
	if at < 0 {
		return result.Value{}, false
	}
	return bindings[at].Value, true
}

// decode gives a saved value the shape of t, or returns nil if it cannot have it.
// The value may yet be outside t.
func decode(e *eval.Evaluator, t *ir.Type, saved result.Value) value.Value {
	switch t.Kind {
	case ir.Bool:
		if saved.Kind == result.Bool {
			return value.Bool(saved.Text == "true")
		}
	case ir.Int:
		if saved.Kind == result.Int {
			return integer(saved.Text)
		}
	case ir.Real:
		numerator, denominator, _ := strings.Cut(saved.Text+"/1", "/")
		denominator = strings.TrimSuffix(denominator, "/1")
		if a, b := integer(numerator), integer(denominator); a != nil && b != nil && b.(value.Int).Sign() > 0 {
			return value.Real{Rat: new(big.Rat).SetFrac(a.(value.Int).Big(), b.(value.Int).Big())}
		}
	case ir.Sort:
		if number, isOf := strings.CutPrefix(saved.Text, t.Name); isOf {
			return integer(number)
		}
	case ir.Enum:
		if at := slices.Index(t.Values, saved.Text); at >= 0 {
			return value.Nth(at)
		}
	case ir.Option:
		if isNone(saved) {
			return value.Option{}
		} else if some := decode(e, t.Elem, saved); some != nil {
			return value.Option{Some: some}
		}
	case ir.Record:
		fields := make(value.Record, len(t.Fields))
		for i, field := range t.Fields {
			content, _ := lookup(saved.Fields, field.Name)
			if fields[i] = decode(e, field.Type, content); fields[i] == nil {
				return nil
			}
		}
		return fields
	case ir.Map:
		return decodeMap(e, t, saved)
	default:
		if items, ok := decodeAll(e, t.Elem, saved.Items); ok && isCollection(saved) {
			return eval.Collect(t.Kind, items)
		}
	}
	return nil
}

func integer(text string) value.Value {
	if len(text) <= maxDigits {
		if n, ok := new(big.Int).SetString(text, 10); ok {
			return value.FromBig(n)
		}
	}
	return nil
}

func isNone(saved result.Value) bool { return saved.Text == "none" || saved.Text == "off" }

func isCollection(saved result.Value) bool {
	return saved.Kind == result.List || saved.Kind == result.Set
}

func decodeAll(e *eval.Evaluator, t *ir.Type, saved []result.Value) ([]value.Value, bool) {
	items := make([]value.Value, len(saved))
	for i, item := range saved {
		if items[i] = decode(e, t, item); items[i] == nil {
			return nil, false
		}
	}
	return items, true
}

// decodeMap needs a value for every key that the type has now, and passes over the others.
func decodeMap(e *eval.Evaluator, t *ir.Type, saved result.Value) value.Value {
	keys, keysFit := decodeAll(e, t.Key, saved.Keys)
	values, valuesFit := decodeAll(e, t.Elem, saved.Items)
	if saved.Kind != result.Map || !keysFit || !valuesFit {
		return nil
	}
	var rest value.Value
	if saved.Default != nil {
		rest = decode(e, t.Elem, *saved.Default)
	}
	table, err := e.Fill(t.Key, rest)
	if err != nil || rest == nil && len(table.Keys) == 0 && len(keys) > 0 {
		return nil
	}
	for i, key := range keys {
		if at, dense := slices.BinarySearchFunc(table.Keys, key, value.Compare); dense && table.Default == nil {
			table.Values[at] = values[i]
		} else if within, _ := e.Within(t.Key, key); within {
			table = table.With(key, values[i])
		}
	}
	if size, finite, _ := e.Size(t.Key); slices.Contains(table.Values, nil) || rest == nil && (!finite || size.Cmp(value.Nth(len(table.Keys))) > 0) {
		return nil
	}
	return table
}

// agrees reports whether v is the saved value, but for the fields of records and
// the keys of maps that only one of them has.
func agrees(e *eval.Evaluator, t *ir.Type, v value.Value, saved result.Value) bool {
	if same := decode(e, t, saved); same != nil {
		return value.Equal(v, same)
	}
	switch v := v.(type) {
	case value.Option:
		return v.Some != nil && agrees(e, t.Elem, v.Some, saved)
	case value.Record:
		shared := false
		for i, field := range t.Fields {
			content, present := lookup(saved.Fields, field.Name)
			if shared = shared || present; present && !agrees(e, field.Type, v[i], content) {
				return false
			}
		}
		return shared || t.Stamped && agrees(e, t.Fields[0].Type, v[0], saved)
	case value.Map:
		for i, savedKey := range saved.Keys {
			key := decode(e, t.Key, savedKey)
			if key != nil && v.Get(key) != nil && !agrees(e, t.Elem, v.Get(key), saved.Items[i]) {
				return false
			}
		}
		return saved.Kind == result.Map
	case value.List, value.Set, value.Bag:
		return isCollection(saved) && itemsAgree(e, t, value.Items(v), saved.Items)
	}
	return false
}

func itemsAgree(e *eval.Evaluator, t *ir.Type, items []value.Value, saved []result.Value) bool {
	unmatched := slices.Clone(saved)
	for _, item := range items {
		at := slices.IndexFunc(unmatched, func(other result.Value) bool { return agrees(e, t.Elem, item, other) })
		if at < 0 || at > 0 && t.Kind == ir.List {
			return false
		}
		unmatched = slices.Delete(unmatched, at, at+1)
	}
	return len(unmatched) == 0
}
