package sequence

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/result"
)

func step(entity, role, action, text string, sentAt int) result.Step {
	return result.Step{Entity: entity, Role: role, Messages: []result.Message{{Channel: "z", Action: action, Text: text, SentAt: sentAt}}}
}

func TestEachFateOfAMessage(t *testing.T) {
	chart := New(result.Evidence{Trace: []result.Step{
		{Event: result.BeforeEvent},
		step("A", "", "sent", "x", 1),
		step("B", "", "copied", "x", 1),
		step("B", "", "received", "x", 1),
		step("A", "", "sent", "y", 4),
		step("", "loss", "lost", "y", 4),
		step("B", "", "received", "old", -1),
		step("A", "", "sent", "w", 7),
	}})
	want := []Arrow{
		{"z", "x", Delivered, 0, 1, 1, 2},
		{"z", "x", Duplicated, 0, 1, 1, 3},
		{"z", "y", Lost, 0, 1, 4, 5},
		{"z", "old", Delivered, 0, 1, 0, 6},
		{"z", "w", InTransit, 0, 1, 7, 7},
	}
	if diff := cmp.Diff(want, chart.Arrows); diff != "" {
		t.Error(diff)
	}
}

func TestLanes(t *testing.T) {
	by := func(name string) result.Step {
		return result.Step{Args: result.Bindings{{Name: "n", Value: result.Value{Kind: result.Name, Text: name}}}}
	}
	for name, test := range map[string]struct {
		steps []result.Step
		want  []string
	}{
		"no step":            {nil, []string{"system"}},
		"nobody receives":    {[]result.Step{step("A", "", "sent", "x", 1)}, []string{"A", "network"}},
		"elements of a sort": {[]result.Step{by("Node1"), by("Nodes"), by("Node0"), by("Node1")}, []string{"Node1", "system", "Node0"}},
	} {
		chart := New(result.Evidence{Trace: append([]result.Step{{}}, test.steps...), Given: result.Bindings{{Name: "Node"}}})
		if diff := cmp.Diff(test.want, chart.Lanes); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}
