package replay

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/evident/evident/internal/export"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/simulate"
	"github.com/evident/evident/result"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func load(t *testing.T, text string, selection reader.Selection) (*ir.Spec, ir.Setting) {
	t.Helper()
	spec, _, err := reader.Load("spec.hcl", reader.Options{Overlay: map[string][]byte{"spec.hcl": []byte(text)}})
	if err != nil {
		t.Fatal(err)
	}
	return spec, must(reader.Settle(spec, selection))
}

// save returns the first counterexample of a spec, in ITF.
func save(t *testing.T, text string) string {
	t.Helper()
	spec, setting := load(t, text, reader.Selection{FirstInstance: true})
	found := must(simulate.Simulate(t.Context(), spec, setting, simulate.Options{Runs: 50, Steps: 30}))
	return string(must(export.ITF(spec.File, must(export.Choose(found, "")))))
}

// edit is a change to a spec, and a pattern for what replay then says.
type edit struct {
	name         string
	replacements []string
	assignments  []string
	want         string
}

func check(t *testing.T, text, trace string, edits []edit) {
	t.Helper()
	for _, e := range edits {
		t.Run(e.name, func(t *testing.T) {
			spec, setting := load(t, strings.NewReplacer(e.replacements...).Replace(text), reader.Selection{Assignments: e.assignments})
			found := must(Replay(t.Context(), spec, setting, must(Parse("trace.json", []byte(trace)))))
			if got := summary(found); !regexp.MustCompile(e.want).MatchString(got) {
				t.Errorf("got  %s\nwant %s", got, e.want)
			}
		})
	}
}

func summary(found *result.Result) string {
	parts := []string{strings.Replace(string(found.Verdict), "holds_within_bounds", "passes", 1)}
	for _, claim := range found.Claims {
		if claim.Status != result.NotChecked {
			parts = append(parts, fmt.Sprintf("%s:%d", claim.Name, len(claim.Trace)-1))
		}
	}
	if replay := found.Replay; replay.Impossible != nil {
		parts = append(parts, fmt.Sprintf("at %d", *replay.Impossible))
	}
	if parts = append(parts, found.Replay.Why); found.Replay.Impossible != nil && found.Replay.Broke != nil {
		parts = append(parts, "<"+found.Replay.Broke.Text+">")
	}
	return strings.Join(strings.Fields(strings.Join(append(parts, found.Replay.Notes...), " ")), " ")
}

const link = `
param "N" { type = nat }
record "M" { n = nat }
channel "z" {
  carries    = M
  capacity   = N
  duplicates = true
}
var "sent" {
  type = nat
  init = 0
}
var "got" {
  type = nat
  init = 0
}
event "Send" {
  set  = { sent = sent + 1 }
  send = { z = { n = sent } }
}
event "Take" {
  receive = { m = z }
  when    = [sent > 0, true]
  set     = { got = got + 1 }
}
invariant "once" { holds = got <= sent }
instance "two" { values = { N = 2 } }
# more
`

func TestEdits(t *testing.T) {
	check(t, link, save(t, link), []edit{
		{name: "none", want: `^violated once:3$`},
		{"a guard", []string{"0, true", "0, m.n == got"}, nil, `^passes at 3 Take\(m = {n = 0}\) cannot occur: its guard is false <m.n == got>`},
		{"an effect", []string{"got + 1", "m.n + 1"}, nil, `^passes After step 3, got is 1 where the trace has 2`},
		{"the channel", []string{"duplicates = true", ""}, nil, `^passes at 3 .*the channel z, which holds \[\]`},
		{"the message", []string{"n = sent }", "n = sent + 5 }"}, nil, `^passes at 2 .*cannot occur`},
		{"a parameter", nil, []string{"N=0"}, `^passes at 1 Send cannot occur: the channel z.* N is 0 here, and was 2\. No event at all is enabled`},
		{"an assumption", []string{"# more", `assume "big" { holds = N > 2 }`}, nil, `^passes at 0 .*"big"`},
		{"an init", []string{"\"got\" {\n  type = nat\n  init = 0", "\"got\" {\n  type = nat\n  init = 1"}, nil, `^violated once:0 At the start`},
		{"a type", []string{"\"got\" {\n  type = nat", "\"got\" {\n  type = span(0, 1)"}, nil, `^violated defined:3$`},
		{"a new field", []string{"{ n = nat }", "{\n n = nat\n old = bool\n}", "n = sent }", "n = sent, old = false }"}, nil, `^violated once:3$`},
		{"a new free variable", []string{"# more", `var "on" { type = bool }`, "0, true", "0, on"}, nil, `^violated once:3 .*left to the spec: on`},
		{"a new parameter", []string{"# more", `param "on" { type = bool }`, "0, true", "0, on"}, nil, `^violated once:3$`},
		{"a new choice", []string{"receive =", "choose = { k = span(0, 4294967296) }\nreceive ="}, nil, `^unknown Take has too many choices`},
		{"a renamed variable", []string{"got", "taken"}, nil, `^violated once:3 .*ignored: got`},
		{"a renamed event", []string{"Take", "Receive"}, nil, `^violated once:3 The spec has no event Take; Receive does the same`},
		{"a new claim", []string{"0, true", "0, got < 1", "# more", `invariant "idle" { holds = got == 0 }`}, nil, `^violated idle:2 at 3`},
		{"no claim", []string{`invariant "once"`, "#"}, nil, `^passes .*no longer claims`},
	})
}

func TestWithoutOurMetadata(t *testing.T) {
	const trace = `{"vars": ["sent", "got"], "states": [{"sent": 0, "got": 0}, {"sent": 1, "got": 0},
		{"sent": 1, "got": 0}, {"sent": 1, "got": {"#bigint": "1"}}, {"sent": 1, "got": 2}]}`
	check(t, link, trace, []edit{
		{name: "as it was", want: `^violated once:3 .*change nothing`},
		{"another step", []string{"got + 1", "got + 2"}, nil, `^passes at 3 no event leads to the saved state; the closest is`},
		{"another start", []string{"init = 0", "init = 1"}, nil, `^passes at 0 at the start, sent is 1 where the trace has 0`},
	})
}

func TestEveryKindOfValueComesBack(t *testing.T) {
	const text = `
sort "Node" {}
param "rate" { type = real }
enum "Phase" { values = [idle, busy] }
clock "P" { drift = rate }
record "R" {
  who   = option(Node)
  phase = Phase
}
var "big" { type = span(-100000000000000000000000, -10000000000000000000000) }
var "table" { type = map(Node, set(R)) }
var "sparse" { type = map(nat, list(bool)) }
var "t" { type = timer(P) }
event "Jump" {
  choose = { n = span(0, 4294967296) }
  set    = { sparse[n] = [true] }
  assert = n < 1000000
}
instance "i" { values = { Node = 2, rate = 0.125 } }`
	check(t, text, save(t, text), []edit{
		{name: "as it was", want: `^violated Jump.assert:1$`},
		{"mended", []string{"n < 1000000", "true"}, nil, `^passes The trace was saved for|^passes$`},
		{"narrowed", []string{"4294967296", "9"}, nil, `^passes at 1 .*no such choice`},
		{"constrained", []string{"instance", "initially \"up\" { holds = big > 0 }\ninstance"}, nil, `^passes at 0 .*"up" <big > 0>`},
	})
}

func TestCounterexampleToInduction(t *testing.T) {
	const trace = `{"#meta": {"claim": "Take/once"}, "vars": ["sent", "got", "z"], "states": [
		{"#meta": {"event": "before"}, "sent": 4, "got": 4, "z": [{"n": 9}]},
		{"#meta": {"event": "Take"}, "sent": 4, "got": 5, "z": []}]}`
	check(t, link, trace, []edit{
		{name: "as it was", want: `^not_inductive once:1$`},
		{"a stronger invariant", []string{"# more", `invariant "known" { holds = forall([for m in z : m.n < sent]) }`}, nil, `^passes at 0 the invariant "known"`},
	})
	check(t, link, strings.Replace(trace, "Take/once", "Take.refines", 1), []edit{
		{"a claim that needs the prover", []string{"got <= sent", "true"}, nil, "^unknown every step is possible, but only `prove`"},
	})
}

func TestLasso(t *testing.T) {
	const text = `
var "open" { type = bool }
var "done" { type = bool }
event "Flip" {
  fair = weak
  set  = { open = !open }
}
event "Finish" {
  fair = weak # finish
  when = open
  set  = { done = true }
}
leads_to "finishes" {
  from = true
  to   = done
}`
	const counter = "var \"n\" {\ntype = nat\ninit = 0\n}\n"
	const states = `{"vars": ["open", "done"], "loop": 0, "states": [{"open": false, "done": false}, {"open": true, "done": false}`
	for _, trace := range []string{states + `]}`, states + `, {"open": false, "done": false}]}`} {
		check(t, text, trace, []edit{
			{name: "as it was", want: `^violated finishes:2$`},
			{"strong fairness", []string{"weak # finish", "strong"}, nil, `^passes the loop is not fair to Finish`},
			{"always enabled", []string{"when = open", ""}, nil, `^passes the loop is not fair to Finish`},
			{"a new counter", []string{"event \"Flip\" {", counter + "event \"Flip\" {", "!open", "!open, n = n + 1"}, nil, `^unknown finishes`},
			{"a limit", []string{"event \"Flip\" {", counter + "event \"Flip\" {\nwhen = n < 50", "!open", "!open, n = n + 1"}, nil, `^passes the loop cannot be repeated`},
			{"another goal", []string{"to   = done", "to = open"}, nil, `^passes$`},
			{"no progress", []string{"to   = done", "to = open", "when = open", "when = open\nprogress = true"}, nil, `^violated progress:2$`},
		})
	}
}

func TestLassoWithRisingTimers(t *testing.T) {
	const text = `
var "t" {
  type = map(bool, timer)
  init = 0
}
event "tick" { when = true }
leads_to "late" {
  from = true
  to   = false
}
instance "short" { saturate = 2 }`
	spec, setting := load(t, text, reader.Selection{FirstInstance: true})
	found := must(runner.Explore(t.Context(), spec, setting, runner.Options{}))
	check(t, text, string(must(export.ITF(spec.File, must(export.Choose(found, ""))))), []edit{
		{name: "as it was", want: `^violated late:3$`},
		{"a deadline", []string{"when = true", "when = t[true] < 100"}, nil, `^passes the loop cannot be repeated`},
		{"a late goal", []string{"= false", "= t[true] > 100"}, nil, `^passes$`},
	})
}

func TestMalformedFiles(t *testing.T) {
	state := func(v string) string { return `{"vars": ["x"], "states": [{"x": 0}, {"x": ` + v + `}]}` }
	for text, want := range map[string]string{
		``:                              "t.json:1:1: this is not JSON",
		"{\n  \"vars\": [,":             "t.json:2:12: this is not JSON",
		`[]`:                            "a trace is a JSON object",
		`{"vars": [], "states": []}`:    "at least one state",
		`{"vars": [1], "states": [{}]}`: `"vars" must be a list of names`,
		`{"vars": [], "states": [1]}`:   "state 0 is not an object",
		`{"vars": [], "params": ["N"], "states": [{}]}`:                          "state 0: N has no value",
		`{"vars": [], "states": [{}], "loop": 1}`:                                `"loop" must be the position of a state, from 0 to 0`,
		state(`1e999999999`):                                                     `state 1: x: "1e999999999" is not an integer`,
		state(`{"#map": [[1]]}`):                                                 "a key and a value",
		state(`{"#set": 1}`):                                                     "must be a list",
		state(`{"#unserializable": "Int"}`):                                      "#unserializable is not a form",
		state(strings.Repeat("9", maxDigits+1)):                                  "digits",
		state(strings.Repeat("[", maxDepth+1) + strings.Repeat("]", maxDepth+1)): "nested",
	} {
		if _, err := Parse("t.json", []byte(text)); !errors.As(err, new(*result.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzReplay(f *testing.F) {
	f.Add(`{"params": ["N"], "vars": ["got", "z"], "loop": 0, "states": [{"N": 1, "got": 0, "z": []},
		{"#meta": {"event": "Send"}, "got": {"#map": [[1, 2]]}, "z": {"#set": [{"n": 0}]}},
		{"#meta": {"event": "Take", "args": {"m": {"n": 0}}}, "got": 1, "z": []}]}`)
	f.Fuzz(func(t *testing.T, trace string) {
		spec, setting := load(t, link, reader.Selection{})
		saved, err := Parse("t.json", []byte(trace))
		if err == nil {
			_, err = Replay(t.Context(), spec, setting, saved)
		}
		if err != nil && !errors.As(err, new(*result.InputError)) {
			t.Error(err)
		}
	})
}
