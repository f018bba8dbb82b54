package export

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/result"
)

func number(text string) result.Value { return result.Value{Kind: result.Int, Text: text} }

func TestITFHasOnlyTheFormsOfTheStandard(t *testing.T) {
	one := []result.Value{number("1")}
	state := result.Bindings{
		{Name: "z", Value: result.Value{Kind: result.Bool, Text: "true"}},
		{Name: "t", Value: result.Value{Kind: result.None, Text: "off"}},
		{Name: "s", Value: result.Value{Kind: result.Set}},
		{Name: "b", Value: result.Value{Kind: result.Bag, Items: one}},
		{Name: "m", Value: result.Value{Kind: result.Map, Keys: one, Items: one, Default: new(number("0"))}},
	}
	got, err := ITF("a.hcl", &result.Claim{Name: "c", Status: result.Violated, Evidence: result.Evidence{
		Given: result.Bindings{{Name: "N", Value: number("18446744073709551616")}}, Loop: new(0),
		Trace: []result.Step{{Event: "init", State: state}, {Event: "E", Args: state[:1], State: state}},
	}})
	const values = `"z":true,"t":"off","s":{"#set":[]},"b":[{"#bigint":"1"}],` +
		`"m":{"map::listed":{"#map":[[{"#bigint":"1"},{"#bigint":"1"}]]},"map::else":{"#bigint":"0"}}}`
	want := `{
  "#meta":{"format":"ITF","format-description":"https://apalache-mc.org/docs/adr/015adr-trace.html","description":"Created by evident","source":"a.hcl","claim":"c","status":"violated"},
  "params":["N"],
  "vars":["z","t","s","b","m"],
  "loop":0,
  "states":[
    {"#meta":{"index":0,"event":"init"},"N":{"#bigint":"18446744073709551616"},` + values + `,
    {"#meta":{"index":1,"event":"E","args":{"z":true}},` + values + `
  ]
}
`
	if diff := cmp.Diff(want, string(got)); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestMermaid(t *testing.T) {
	message := func(action string) []result.Message {
		return []result.Message{{Channel: "z", Action: action, Text: "7", SentAt: 1}}
	}
	got, err := Mermaid("a.hcl", &result.Claim{Name: "a;b\n<i>", Status: result.Violated, Evidence: result.Evidence{Loop: new(2), Trace: []result.Step{
		{Event: "init"},
		{Event: "Send", Entity: "end", Messages: message("sent"), Changes: []result.Change{{Variable: "n", Place: "n", To: "1"}, {Variable: "z"}}},
		{Event: "Take", Entity: "%%B", Messages: message("copied"), Args: result.Bindings{{Name: "m", Value: number("7")}}},
		{Event: "Take", Entity: "%%B", Messages: message("copied")},
		{Event: "lose_z", Role: "loss", Messages: message("lost")},
	}}})
	const want = `sequenceDiagram
  %% A trace of a.hcl
  participant L0 as end
  participant L1 as #37;#37;B
  Note over L0,L1: 0. init
  Note over L0: 1. Send<br/>n = 1
  L0->>L1: z 7 (sent at 1)
  Note over L1: 2. Take
  loop for ever
    L0-->>L1: z 7 (duplicate, sent at 1)
    Note over L1: 3. Take
    L0-xL1: z 7 (lost, sent at 1)
    Note over L0,L1: 4. lose_z
  end
  Note over L0,L1: a#59;b #60;i#62; - violated
`
	if diff := cmp.Diff(want, string(got)); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestJUnitIsGreenOnlyIfTheVerdictStands(t *testing.T) {
	const odd = "]]></a> & \"\x01"
	for _, test := range []struct {
		verdict, claim            result.Status
		failures, errors, skipped int
	}{
		{result.Proved, result.Proved, 0, 0, 0},
		{result.Holds, result.NotChecked, 0, 0, 1},
		{result.Violated, result.Violated, 1, 0, 0},
		{result.NotInductive, result.NotInductive, 1, 0, 0},
		{result.Unknown, result.Unknown, 0, 1, 0},
		{result.Unknown, result.Holds, 0, 1, 0},
		{result.NotChecked, result.NotChecked, 0, 1, 1},
		{result.Failed, result.Proved, 0, 1, 0},
	} {
		text, err := JUnit(&result.Result{Verdict: test.verdict, Claims: []result.Claim{{Name: odd, Status: test.claim, Reason: odd}}})
		var read testSuites
		if err != nil || xml.Unmarshal(text, &read) != nil {
			t.Fatalf("%v:\n%s", err, text)
		}
		if s := read.Suite; s.Failures != test.failures || s.Errors != test.errors || s.Skipped != test.skipped ||
			s.Tests != len(s.Cases) || !strings.HasPrefix(s.Cases[0].Name, `]]></a> & "`) {
			t.Errorf("%v:\n%s", test, text)
		}
	}
}

func TestChoose(t *testing.T) {
	run := result.Evidence{Trace: []result.Step{{}}}
	found := &result.Result{
		Claims: []result.Claim{
			{Name: "fine", Status: result.Holds},
			{Name: "met", Status: result.Holds, Evidence: run},
			{Name: "broken", Status: result.Violated, Evidence: run},
		},
		Obligations: []result.Obligation{{Event: "E", Claim: "broken", Status: result.NotInductive, Evidence: run}},
	}
	for name, want := range map[string]string{"": "broken", "met": "met", "E/broken": "E/broken"} {
		if claim, err := Choose(found, name); err != nil || claim.Name != want {
			t.Errorf("%q: got %v, %v", name, claim, err)
		}
	}
	if claim, err := Choose(found, "fine"); claim != nil || err != nil {
		t.Errorf("a claim with no trace: got %v, %v", claim, err)
	}
	if _, err := Choose(found, "brocken"); err == nil || !strings.Contains(err.Error(), "broken, E/broken, met") {
		t.Errorf("an unknown name: got %v", err)
	}
}
