package eval

import (
	"strconv"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Show gives a value of type t the names that a reader knows. The elements of
// a sort Node are Node0, Node1 and so on.
func Show(t *ir.Type, v value.Value) result.Value {
	switch v := v.(type) {
	case value.Bool:
		return result.Value{Kind: result.Bool, Text: strconv.FormatBool(bool(v))}
	case value.Real:
		return result.Value{Kind: result.Real, Text: v.RatString()}
	case value.Int:
		return showInt(t, v)
	case value.Option:
		if v.Some != nil {
			return Show(t.Elem, v.Some)
		} else if t.Timer {
			return result.Value{Kind: result.None, Text: "off"}
		}
		return result.Value{Kind: result.None, Text: "none"}
	case value.Record:
		shown := result.Value{Kind: result.Record}
		for i, field := range t.Fields {
			shown.Fields = append(shown.Fields, result.Binding{Name: field.Name, Value: Show(field.Type, v[i])})
		}
		return shown
	case value.Map:
		shown := result.Value{Kind: result.Map, Keys: showAll(t.Key, v.Keys), Items: showAll(t.Elem, v.Values)}
		if v.Default != nil {
			rest := Show(t.Elem, v.Default)
			shown.Default = &rest
		}
		return shown
	case value.Set:
		return result.Value{Kind: result.Set, Items: showAll(t.Elem, v)}
	case value.Bag:
		return result.Value{Kind: result.Bag, Items: showAll(t.Elem, v)}
	}
	return result.Value{Kind: result.List, Items: showAll(t.Elem, value.Items(v))}
}

func showInt(t *ir.Type, n value.Int) result.Value {
	at, _ := n.Int64()
	switch t.Kind {
	case ir.Enum:
		return result.Value{Kind: result.Name, Text: t.Values[at]}
	case ir.Sort:
		return result.Value{Kind: result.Name, Text: t.Name + n.String()}
	}
	return result.Value{Kind: result.Int, Text: n.String()}
}

func showAll(t *ir.Type, values []value.Value) []result.Value {
	shown := make([]result.Value, len(values))
	for i, v := range values {
		shown[i] = Show(t, v)
	}
	return shown
}

// ShowParameters lists the parameters of a system with those values that are fixed.
func ShowParameters(system *ir.System, values []value.Value) []result.Parameter {
	parameters := make([]result.Parameter, len(system.Params))
	for i, param := range system.Params {
		parameters[i] = result.Parameter{Name: param.Name, Sort: param.IsSize}
		if values[i] != nil {
			shown := Show(param.Type, values[i])
			parameters[i].Value = &shown
		}
	}
	return parameters
}
