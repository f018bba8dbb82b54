package result

import (
	"bytes"
	"encoding/json"
	"strings"
)

// Kind is the form of a Value.
type Kind string

// The kinds of value. An option that holds something is shown as what it holds.
const (
	Bool   Kind = "bool"
	Int    Kind = "int"
	Real   Kind = "real"
	Name   Kind = "name" // an enum value, or an element of a sort
	None   Kind = "none" // Text is none or off
	Record Kind = "record"
	List   Kind = "list"
	Set    Kind = "set"
	Bag    Kind = "bag"
	Map    Kind = "map"
)

// Value is a value of a spec.
type Value struct {
	Kind    Kind
	Text    string   // Bool, Int, Real, Name, None
	Fields  Bindings // Record
	Items   []Value  // List, Set, Bag; the values of a Map
	Keys    []Value  // Map
	Default *Value   // Map: the value at every key that is not listed
}

// Binding is a name and its value.
type Binding struct {
	Name  string
	Value Value
}

// Bindings is a JSON object that keeps its order.
type Bindings []Binding

// String writes v on one line, much as a spec would.
func (v Value) String() string {
	var parts []string
	switch v.Kind {
	case Record:
		for _, field := range v.Fields {
			parts = append(parts, field.Name+" = "+field.Value.String())
		}
	case Map:
		for i, key := range v.Keys {
			parts = append(parts, key.String()+": "+v.Items[i].String())
		}
		if v.Default != nil {
			parts = append(parts, "else: "+v.Default.String())
		}
	case List, Set, Bag:
		for _, item := range v.Items {
			parts = append(parts, item.String())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		return v.Text
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// MarshalJSON writes Booleans, integers, names, lists and records as JSON's own
// forms, and none as null. The rest are objects with a key that begins with #:
// #real, #off, #set, #bag, and #map with #default.
func (v Value) MarshalJSON() ([]byte, error) {
	items := append([]Value{}, v.Items...)
	switch v.Kind {
	case Bool, Int:
		return []byte(v.Text), nil
	case Real:
		return json.Marshal(map[string]string{"#real": v.Text})
	case None:
		if v.Text == "off" {
			return []byte(`{"#off":true}`), nil
		}
		return []byte("null"), nil
	case Record:
		return v.Fields.MarshalJSON()
	case List:
		return json.Marshal(items)
	case Set, Bag:
		return json.Marshal(map[string][]Value{"#" + string(v.Kind): items})
	case Map:
		pairs := make([][2]Value, len(v.Keys))
		for i, key := range v.Keys {
			pairs[i] = [2]Value{key, v.Items[i]}
		}
		return json.Marshal(mapJSON{Pairs: pairs, Default: v.Default})
	}
	return json.Marshal(v.Text)
}

type mapJSON struct {
	Pairs   [][2]Value `json:"#map"`
	Default *Value     `json:"#default,omitempty"`
}

// MarshalJSON writes b as an object.
func (b Bindings) MarshalJSON() ([]byte, error) {
	object := bytes.NewBufferString("{")
	for i, binding := range b {
		if i > 0 {
			object.WriteByte(',')
		}
		name, err := json.Marshal(binding.Name)
		if err != nil {
			return nil, err
		}
		content, err := binding.Value.MarshalJSON()
		if err != nil {
			return nil, err
		}
		object.Write(name)
		object.WriteByte(':')
		object.Write(content)
	}
	object.WriteByte('}')
	return object.Bytes(), nil
}
