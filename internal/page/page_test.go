package page

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/result"
)

func integer(n int) result.Value { return result.Value{Kind: result.Int, Text: fmt.Sprint(n)} }

// counting is a trace in which name goes up at each step, with every kind of row and arrow.
func counting(name string, steps int) result.Evidence {
	evidence := result.Evidence{Irrelevant: []string{"spare"}, Given: result.Bindings{{Name: name, Value: integer(1)}}}
	for i := range steps + 1 {
		long := result.Value{Kind: result.List}
		for j := range 8 * (i % 7) {
			long.Items = append(long.Items, integer(j))
		}
		step := result.Step{
			Event: name, Entity: name + fmt.Sprint(i%2), Role: []string{"", "", "", "loss", "tick"}[i%5],
			State:    result.Bindings{{Name: name, Value: integer(i)}, {Name: "spare", Value: integer(i)}, {Name: "long", Value: long}},
			Messages: []result.Message{{Channel: name + "s", Text: name, Action: []string{"sent", "sent", "copied", "lost", "sent"}[i%5], SentAt: i - i%5 + 1}},
		}
		for _, binding := range step.State[:min(i, 1)*3] {
			step.Changes = append(step.Changes, result.Change{Variable: binding.Name, Place: binding.Name, To: binding.Value.String()})
		}
		evidence.Trace = append(evidence.Trace, step)
	}
	return evidence
}

func sweep(name string, values ...int) *result.Bound {
	bound := &result.Bound{Parameter: name}
	for i, v := range values {
		row := result.BoundRow{Status: result.Unknown, Notes: []string{name}, At: []result.Parameter{
			{Name: name, Value: new(integer(i % 2))}, {Name: "x", Value: new(integer(i / 2))},
		}}
		if v >= 0 {
			row.Status, row.Value = result.Proved, big.NewInt(int64(v))
		}
		bound.Rows = append(bound.Rows, row)
	}
	return bound
}

// everything has each part that a page can show, with name wherever a spec's text can stand.
func everything(name string) *result.Result {
	source, names := &result.Source{File: name, Line: 1, Text: name}, []string{name}
	lasso, step := counting(name, 9), counting(name, 1)
	lasso.Loop, step.Broke, step.Fault = new(4), source, name
	return &result.Result{
		Verdict: result.Violated, File: name, Assumptions: names, Parameters: []result.Parameter{{Name: name}},
		Diagnostics: []result.Diagnostic{{Message: name, Excerpt: name}},
		Claims: []result.Claim{
			{Name: "fine", Status: result.Proved},
			{Name: name, Status: result.Violated, Doc: name, Reason: name, Source: source, LeansOn: names, Evidence: lasso},
		},
		Obligations: []result.Obligation{
			{Event: "init", Claim: "fine", Status: result.Proved, Needs: names, Assumes: names},
			{Event: "init", Claim: name, Status: result.Proved, Untouched: true},
			{Event: name, Claim: "fine", Status: result.Proved},
			{Event: name, Claim: name, Status: result.NotInductive, Evidence: step},
		},
		Proof: &result.Proof{Solver: name, Events: []result.Event{{Name: name, Doc: name, Source: source, Refined: []*result.Source{{Text: "refine"}}}}},
		Chain: []result.Link{{File: name, Events: []result.LinkEvent{{Name: name, Origin: "new", Status: result.Proved}}}},
		Search: &result.Search{
			Stopped: name, Coverage: []result.Coverage{{Event: name, Fired: 1234}, {Event: "idle"}},
			Deadlocks: []result.StateGroup{{Label: name, Count: 2, Evidence: counting(name, 0)}},
		},
		Bound:  sweep(name, 4, 8, 3, -1, 2, 5),
		Replay: &result.Replay{File: name, Why: name, Impossible: new(0), Notes: names},
	}
}

func render(t *testing.T, found *result.Result) string {
	t.Helper()
	text, err := HTML(found, nil)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPageSays(t *testing.T) {
	text := render(t, everything("n"))
	for _, want := range []string{"violated: 1 · proved: 1", "1,234", "never occurred", "Step 0 of 0 is not possible", "step 4 repeats for ever", "Leans on", "<pre>refine</pre>"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(text, "ZgotmplZ") {
		t.Error("the template refused one of our own values")
	}
	if text := render(t, &result.Result{Verdict: result.HoldsWithinBounds, Search: &result.Search{Seed: new(uint64)}}); !strings.Contains(text, "only a sample") {
		t.Error("a simulation does not say that it only sampled")
	}
}

func TestDeclarationsAreQuotedWhole(t *testing.T) {
	const event = "transition \"go\" { # }\n  doc = \"}\"\n  set = { x = N-1 }\n}"
	texts := library{map[string]string{"a": "machine \"M\" {\n  " + strings.ReplaceAll(event, "\n", "\n  ") + "\n}\n"}, map[string]map[int]string{}}
	for source, want := range map[result.Source]string{
		{File: "a", Line: 2, Text: `"go"`}: event,
		{File: "a", Line: 4, Text: "N-1"}:  "N-1",
		{File: "b", Line: 2, Text: `"go"`}: `"go"`,
	} {
		if got := dedent(texts.declaration(&source).Text); got != want {
			t.Errorf("%v: got %q", source, got)
		}
	}
}

func TestOnlyTheEndOfALongTraceIsDrawn(t *testing.T) {
	f := newFigure(counting("n", mostSteps+70))
	if len(f.Rows) != mostSteps+1 || f.Rows[0].Number != 70 || f.Rows[mostSteps].Cells[0].Lines[0] != fmt.Sprint(mostSteps+70) {
		t.Errorf("%d rows, from %+v", len(f.Rows), f.Rows[0])
	}
}

func TestMatrixShowsTheWorstObligationOfACell(t *testing.T) {
	var found result.Result
	for _, status := range []result.Status{result.Proved, result.Unknown, result.Proved} {
		found.Obligations = append(found.Obligations, result.Obligation{Event: "E", Claim: "c", Status: status})
	}
	if got := newMatrix(&found).Rows[0].Cells[0].Status; got != result.Unknown {
		t.Errorf("got %s", got)
	}
}

func TestPlotLeavesAGapWhereThereIsNoValue(t *testing.T) {
	p := newPlot(sweep("y", 4, 8, 2, -1, 0, 4))
	got := []string{p.XName, p.Series[0].Name, p.Series[0].Path(), p.Series[1].Path()}
	want := []string{"x", "y = 0", "M0.0 140.0 L300.0 210.0 L600.0 280.0 ", "M0.0 0.0 M600.0 140.0 "}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if newPlot(sweep("y", 4)) != nil || newPlot(sweep("y", -1, -1, -1, -1, -1)) != nil {
		t.Error("there is a plot of one point, or of none")
	}
}
