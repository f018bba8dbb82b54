package result_test

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/evident/evident/result"
)

func drawValue(t *rapid.T, depth int) result.Value {
	leaves := []result.Value{
		{Kind: result.Bool, Text: "true"}, {Kind: result.Int, Text: "-123456789012345678901234567890"},
		{Kind: result.Real, Text: "1/3"}, {Kind: result.Name, Text: "none"}, {Kind: result.Name, Text: "é<\""},
		{Kind: result.None, Text: "none"}, {Kind: result.None, Text: "off"},
	}
	if depth == 0 || rapid.Bool().Draw(t, "leaf") {
		return rapid.SampledFrom(leaves).Draw(t, "value")
	}
	v := result.Value{Kind: rapid.SampledFrom([]result.Kind{result.Record, result.List, result.Set, result.Bag, result.Map}).Draw(t, "kind")}
	for _, name := range []string{"z", "a", "m"}[:rapid.IntRange(0, 3).Draw(t, "size")] {
		if v.Kind == result.Record {
			v.Fields = append(v.Fields, result.Binding{Name: name, Value: drawValue(t, depth-1)})
			continue
		}
		v.Items = append(v.Items, drawValue(t, depth-1))
		if v.Kind == result.Map {
			v.Keys = append(v.Keys, drawValue(t, depth-1))
		}
	}
	if v.Kind == result.Map && rapid.Bool().Draw(t, "default") {
		v.Default = new(drawValue(t, depth-1))
	}
	return v
}

func TestResultSurvivesJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		state := result.Bindings{{Name: "y", Value: drawValue(t, 3)}, {Name: "x", Value: drawValue(t, 1)}}
		written := result.Result{
			Parameters: []result.Parameter{{Name: "free", Sort: true}, {Name: "fixed", Value: new(drawValue(t, 1))}},
			Claims:     []result.Claim{{Evidence: result.Evidence{Trace: []result.Step{{State: state}, {}}}}},
		}
		text, err := json.Marshal(written)
		if err != nil {
			t.Fatal(err)
		}
		var read result.Result
		if err := json.Unmarshal(text, &read); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(written, read, cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestMalformedBindingsAreRefused(t *testing.T) {
	for _, text := range []string{`[1]`, `{"x":1.5}`, `{"x":{"#what":1}}`, `{"x":{"#set":1}}`, `{"x":{"#map":[[1]]}}`, `{"x":{"#real":1}}`} {
		if err := json.Unmarshal([]byte(text), new(result.Bindings)); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}
