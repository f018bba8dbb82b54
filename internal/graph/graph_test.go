package graph

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
)

// outline is a part on one line: its nodes, with their looks, and then its edges.
func outline(part *Part) string {
	var items []string
	for _, node := range part.Nodes {
		item := strings.Join(node.Lines, "/") + [...]string{Final: " final", Faulty: " faulty", Outside: " outside"}[node.Look]
		if node.Initial {
			item = ">" + item
		}
		items = append(items, item)
	}
	for _, edge := range part.Edges {
		items = append(items, fmt.Sprintf("%d>%d %s", edge.From, edge.To, strings.Join(edge.lines(), "/")))
	}
	return strings.Join(items, "; ")
}

const counter = `
var "n" {
  type = nat
  init = 0
}
var "fixed" {
  type = bool
  init = true
}
`

const once = counter + `event "up" {
  when = n < 1
  set  = { n = n + 1 }
}
`

func TestStates(t *testing.T) {
	for _, c := range []struct {
		name, text, want, warning string
		options                   Options
	}{
		{name: "a deadlock", text: once, want: ">n = 0; n = 1/deadlock faulty; 0>1 up"},
		{name: "a terminal state", text: once + "terminal = n == 1", want: ">n = 0; n = 1 final; 0>1 up"},
		{name: "an invariant", text: once + "terminal = true\n" + `invariant "i" { holds = n > 0 }`, want: ">n = 0/violates i faulty; n = 1 final; 0>1 up"},
		{name: "chosen variables", text: once + "terminal = true", options: Options{Show: []int{1}}, want: ">fixed = true; fixed = true/(2) final; 0>1 up"},
		{name: "bounds", text: once + `instance "i" { within = n < 1 }`, want: ">n = 0/fixed = true; out of bounds outside; 0>1 up"},
		{
			name: "steps that fail", text: once + `event "down" { set = { n = n - 1 } }` + "\n" + `event "check" { assert = n == 0 }`,
			want: ">n = 0; n = 1; violates defined faulty; violates check.assert faulty; 0>1 up; 0>2 down; 0>0 check; 1>0 down; 1>3 check",
		},
		{
			name: "many steps on one edge", text: counter + `event "e" { choose = { i = span(1, 20) } }`, options: Options{Show: []int{0}},
			want: ">n = 0; 0>0 e(i = 1)/e(i = 2)/e(i = 3)/e(i = 4)/e(i = 5)/e(i = 6)/e(i = 7)/and 13 more",
		},
		{name: "several initial states", text: `var "b" { type = bool }` + "\nterminal = true", want: ">b = false final; >b = true final"},
		{
			name: "system states", text: counter + `event "up" { set = { n = n + 1 } }` + "\n" + `event "start" { when = n == 0 }`,
			options: Options{SystemStates: true}, want: ">(1); (2); 0>1 up; 0>0 start; 1>1 up",
		},
		{
			name: "timers that saturate", text: "var \"t\" {\n type = timer\n init = 0\n}\n" + `instance "i" { saturate = 1 }`,
			want: ">t = 0; t = 1; 0>1 tick; 1>1 tick", warning: "stop at 1",
		},
		{
			name: "a choice that was not tried is no deadlock", text: counter + "event \"e\" {\n choose = { i = int }\n when = i * i < 0\n}",
			want: ">n = 0/fixed = true", warning: "only some values",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			spec := readertest.Load(t, c.text)
			setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true})
			if err != nil {
				t.Fatal(err)
			}
			c.options.Limit = 2
			g, warnings, err := States(t.Context(), spec, setting, c.options)
			if err != nil {
				t.Fatal(err)
			}
			if got := outline(g.Parts[0]); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if (warnings != nil) != (c.warning != "") || !strings.Contains(fmt.Sprint(warnings), c.warning) {
				t.Errorf("the warnings are %v", warnings)
			}
		})
	}
}

func FuzzLabelsStayText(f *testing.F) {
	for _, text := range []string{`a"] n1 [x="`, `\N \"`, `ends in \`, "&lt;b&gt; #34;", "<b>end</b> %% |", "`**x**` _y_ $$z$$ fa:fa-car", "two\nlines\x00", "état"} {
		f.Add(text)
	}
	var (
		dotString     = regexp.MustCompile(`^"((?:[^"\\\n]|\\["\\])*)"$`)
		dotEscape     = regexp.MustCompile(`\\(.)`)
		mermaidString = regexp.MustCompile(`^"((?:[\pL\pN .,=?!(){}_]|#\d+;)*)"$`)
		mermaidCode   = regexp.MustCompile(`#\d+;`)
	)
	f.Fuzz(func(t *testing.T, text string) {
		want := strings.Map(printable, text)
		if inner := dotString.FindStringSubmatch(dotLabel(text)); inner == nil || html.UnescapeString(dotEscape.ReplaceAllString(inner[1], "$1")) != want {
			t.Errorf("DOT has %s for %q", dotLabel(text), text)
		}
		decode := func(code string) string { return html.UnescapeString("&" + code) }
		if inner := mermaidString.FindStringSubmatch(mermaidLabel(text)); inner == nil || mermaidCode.ReplaceAllStringFunc(inner[1], decode) != want {
			t.Errorf("Mermaid has %s for %q", mermaidLabel(text), text)
		}
	})
}

func TestOnlyOuterUnderscoresAreEscaped(t *testing.T) {
	if got, want := mermaidLabel("_a_b_", "c"), `"#95;a_b#95;<br/>c"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
