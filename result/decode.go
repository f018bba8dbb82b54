package result

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// UnmarshalJSON reads what MarshalJSON writes.
func (v *Value) UnmarshalJSON(data []byte) (err error) {
	*v, err = decodeValue(data)
	return err
}

// UnmarshalJSON reads an object, keeping its order.
func (b *Bindings) UnmarshalJSON(data []byte) error {
	object, err := decodeValue(data)
	if err == nil && object.Kind != Record && object.Kind != None {
		err = fmt.Errorf("expected names with values, found a value of kind %s", object.Kind)
	}
	*b = object.Fields
	return err
}

// UnmarshalJSON tells a parameter that is fixed at none from one that is not fixed.
func (p *Parameter) UnmarshalJSON(data []byte) error {
	type fields Parameter
	read := struct {
		*fields
		Value json.RawMessage `json:"value"`
	}{fields: (*fields)(p)}
	if err := json.Unmarshal(data, &read); err != nil || read.Value == nil {
		return err
	}
	p.Value = new(Value)
	return p.Value.UnmarshalJSON(read.Value)
}

func decodeValue(data []byte) (Value, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return nextValue(decoder)
}

func nextValue(decoder *json.Decoder) (Value, error) {
	token, err := decoder.Token()
	if err != nil {
		return Value{}, err
	}
	switch token := token.(type) {
	case bool:
		return Value{Kind: Bool, Text: fmt.Sprint(token)}, nil
	case string:
		return Value{Kind: Name, Text: token}, nil
	case json.Number:
		if strings.ContainsAny(token.String(), ".eE") {
			return Value{}, fmt.Errorf("%s is not an integer", token)
		}
		return Value{Kind: Int, Text: token.String()}, nil
	case json.Delim:
		return nextComposite(decoder, token == '{')
	}
	return Value{Kind: None, Text: "none"}, nil
}

// nextComposite reads the rest of an object or an array.
func nextComposite(decoder *json.Decoder, isObject bool) (Value, error) {
	var fields Bindings
	var items []Value
	for decoder.More() {
		item, err := nextValue(decoder)
		if err != nil {
			return Value{}, err
		}
		if !isObject {
			items = append(items, item)
			continue
		}
		content, err := nextValue(decoder)
		if err != nil {
			return Value{}, err
		}
		fields = append(fields, Binding{Name: item.Text, Value: content})
	}
	if _, err := decoder.Token(); err != nil {
		return Value{}, err
	}
	switch {
	case !isObject:
		return Value{Kind: List, Items: items}, nil
	case len(fields) > 0 && strings.HasPrefix(fields[0].Name, "#"):
		return untag(fields)
	}
	return Value{Kind: Record, Fields: fields}, nil
}

// untag reads an object whose keys begin with #. They may come in either order.
func untag(fields Bindings) (Value, error) {
	var v Value
	for _, field := range fields {
		switch tag, content := field.Name, field.Value; {
		case tag == "#off":
			v.Kind, v.Text = None, "off"
		case tag == "#real" && content.Kind == Name:
			v.Kind, v.Text = Real, content.Text
		case (tag == "#set" || tag == "#bag") && content.Kind == List:
			v.Kind, v.Items = Kind(tag[1:]), content.Items
		case tag == "#default":
			v.Kind, v.Default = Map, &content
		case tag == "#map" && content.Kind == List:
			v.Kind = Map
			for _, pair := range content.Items {
				if pair.Kind != List || len(pair.Items) != 2 {
					return Value{}, fmt.Errorf("%s in a #map is not a key and a value", pair)
				}
				v.Keys, v.Items = append(v.Keys, pair.Items[0]), append(v.Items, pair.Items[1])
			}
		default:
			return Value{}, fmt.Errorf("%q with a value of kind %s is not a known form", tag, content.Kind)
		}
	}
	return v, nil
}
