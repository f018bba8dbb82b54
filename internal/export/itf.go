package export

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/evident/evident/result"
)

// The fields of the record that stands for a map with a default, for which ITF
// has no form. No field of a spec can have such a name.
const (
	ListedField  = "map::listed"
	DefaultField = "map::else"
)

// ITF writes the trace of claim in the Informal Trace Format (Apalache's
// ADR-015), a state to a line. Events, for which the format has no place, go into
// the #meta object of the state that they lead to.
func ITF(source string, claim *result.Claim) ([]byte, error) {
	meta := object{
		{"format", "ITF"},
		{"format-description", "https://apalache-mc.org/docs/adr/015adr-trace.html"},
		{"description", "Created by evident"},
		{"source", source},
		{"claim", claim.Name},
		{"status", claim.Status},
	}
	head := object{{"#meta", meta}, {"params", names(claim.Given)}, {"vars", names(claim.Trace[0].State)}}
	if claim.Loop != nil {
		head = append(head, member{"loop", *claim.Loop})
	}
	text := bytes.NewBufferString("{\n")
	for _, m := range head {
		line, err := m.encode()
		if err != nil {
			return nil, err
		}
		text.WriteString("  " + string(line) + ",\n")
	}
	text.WriteString(`  "states":[`)
	for i, step := range claim.Trace {
		meta, values := object{{"index", i}, {"event", step.Event}}, step.State
		if len(step.Args) > 0 {
			meta = append(meta, member{"args", record(step.Args)})
		}
		if i == 0 {
			values = slices.Concat(claim.Given, values)
		} else {
			text.WriteByte(',')
		}
		line, err := append(object{{"#meta", meta}}, record(values)...).MarshalJSON()
		if err != nil {
			return nil, err
		}
		text.WriteString("\n    " + string(line))
	}
	text.WriteString("\n  ]\n}\n")
	return text.Bytes(), nil
}

func names(bindings result.Bindings) []string {
	list := make([]string, len(bindings))
	for i, binding := range bindings {
		list[i] = binding.Name
	}
	return list
}

func expression(v result.Value) any {
	items := make([]any, len(v.Items))
	for i, item := range v.Items {
		items[i] = expression(item)
	}
	switch v.Kind {
	case result.Bool:
		return v.Text == "true"
	case result.Int:
		return object{{"#bigint", v.Text}}
	case result.Record:
		return record(v.Fields)
	case result.List, result.Bag:
		return items
	case result.Set:
		return object{{"#set", items}}
	case result.Map:
		for i, key := range v.Keys {
			items[i] = [2]any{expression(key), items[i]}
		}
		listed := object{{"#map", items}}
		if v.Default == nil {
			return listed
		}
		return object{{ListedField, listed}, {DefaultField, expression(*v.Default)}}
	}
	return v.Text
}

func record(fields result.Bindings) object {
	members := make(object, len(fields))
	for i, field := range fields {
		members[i] = member{field.Name, expression(field.Value)}
	}
	return members
}

// object is a JSON object that keeps its order.
type object []member

type member struct {
	name    string
	content any
}

func (m member) encode() ([]byte, error) {
	braced, err := json.Marshal(map[string]any{m.name: m.content})
	if err != nil {
		return nil, err
	}
	return braced[1 : len(braced)-1], nil
}

func (o object) MarshalJSON() (_ []byte, err error) {
	members := make([][]byte, len(o))
	for i, m := range o {
		if members[i], err = m.encode(); err != nil {
			return nil, err
		}
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}
