package monitor

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

const nodes = `
def "Node" { value = span(0, 3) }
def "high" {
  args  = { k = int }
  value = level[k] == 2
}
var "level" {
  type = map(span(0, 3), span(0, 2))
  init = 0
}
var "sparse" {
  type = map(nat, timer)
  init = off
}
var "up" {
  type = set(span(0, 3))
  init = []
}
var "top" {
  type = span(0, 3)
  init = 0
}
event "Level" {
  choose = { n = Node, v = span(0, 2) }
  set    = { level[n] = v }
}
event "Toggle" {
  choose = { n = Node }
  set    = { up = contains(up, n) ? difference(up, [n]) : union(up, [n]), top = n }
}
event "Start" {
  choose = { n = Node }
  set    = { sparse[n] = sparse[n] == off ? 0 : off }
}
event "StartAll" { set = { sparse = 0 } }
`

// The monitor looks only at what a step changed. It must fail a claim at the very step that a full check does.
func TestAgreesWithAFullCheck(t *testing.T) {
	text := nodes
	for i, holds := range []string{
		`forall([for p in Node : forall([for q in Node : p <= q || level[p] + level[q] < 4])])`,
		`forall([for p in Node : forall([for q in span(0, p - 1) : !(high(q) && contains(up, p))])])`,
		`forall([for p in Node : level[p] < 2 || level[(p + 1) % 4] == 0])`,
		`forall([for p in Node : level[p] == 0 || contains(up, p) || p < top])`,
		`forall([for p in up : level[p] < 2])`,
		`forall([for p in Node : exists([for q in Node : level[q] < level[p] || level[p] == 0])])`,
		`forall([for p in Node : count([for p in Node : high(p)]) < 2])`,
		`forall([for p in Node : !(sparse[p] >= 0) || level[p] == 0])`,
		`[level[0] < 2, forall([for p in Node : 2 / (2 - level[p]) > 0])]`,
		`forall([for p in span(0, 5000) : !(sparse[p] > 1)])`,
	} {
		text += fmt.Sprintf("invariant \"I%d\" { holds = %s }\n", i, holds)
	}
	spec, _, err := reader.Load("nodes.hcl", reader.Options{Overlay: map[string][]byte{"nodes.hcl": []byte(text)}})
	if err != nil {
		t.Fatal(err)
	}
	e, random := eval.New(spec.Systems[0], nil), rand.New(rand.NewPCG(1, 2))
	m, failed, ever := New(e), map[string]bool{}, map[string]bool{}
	m.Report = func(f Finding) { failed[f.Claim], ever[f.Claim] = f.Status == result.Violated, true }
	for run := range 40 {
		var state eval.State
		if err := e.Initial(func(s eval.State) bool { state = s; return false }); err != nil {
			t.Fatal(err)
		}
		clear(failed)
		m.Forget()
		m.Start(state, true)
		broken := map[string]bool{}
		for step := range 25 {
			var outcomes []*eval.Outcome
			event := e.System.Events[random.IntN(len(e.System.Events))]
			if err := e.Attempts(event, state, func(o *eval.Outcome) bool { outcomes = append(outcomes, o); return true }); err != nil {
				t.Fatal(err)
			}
			outcome := outcomes[random.IntN(len(outcomes))]
			m.Step(state, outcome)
			state = outcome.Next
			for _, claim := range e.System.Invariants {
				if !broken[claim.Name] {
					holds, _ := e.Holds(claim.Expr(), state)
					broken[claim.Name] = !holds
				}
				if failed[claim.Name] != broken[claim.Name] {
					t.Fatalf("run %d, step %d: %s is reported: %v, in %v", run, step, claim.Name, failed[claim.Name], state)
				}
			}
		}
	}
	for _, claim := range e.System.Invariants {
		if !ever[claim.Name] {
			t.Errorf("%s never failed, so it tests nothing", claim.Name)
		}
	}
}
