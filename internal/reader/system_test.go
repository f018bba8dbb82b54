package reader_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
	"github.com/evident/evident/internal/value"
)

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func each[T any](items []T, show func(T) string) string {
	shown := make([]string, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return strings.Join(shown, " ")
}

const chain = `
refines = "old.hcl"
var "t" { type = timer, init = 0 }
refine "M.go" { fair = none }
event "Swapped" { fair = weak, assert = true }
event "Renamed" { refines = M.go }
event "Added" {}
instance "b" {}
-- old.hcl --
channel "z" { carries = bool, loses = true, lifetime = 1 }
machine "M" { states = [a], transition "go" { from = a, to = a, fair = weak } }
event "Same" { entity = "P 1", choose = { i = bool }, receive = { m = z }, let = { k = !m } }
event "Swapped" { fair = weak }
leads_to "stays" { forall = { n = nat }, from = true, to = true, via = Swapped, measure = n }
leads_to "goes" { from = true, to = true, via = M.go }
leads_to "leans" { forall = { n = nat }, from = true, to = true, by = stays }
instance "a" {}
instance "b" { saturate = 1 }
`

func TestChain(t *testing.T) {
	system := readertest.Load(t, chain).Systems[0]
	expect(t, each(system.Events, func(e *ir.Event) string {
		text := e.Name + ":" + []string{"new", "kept", "refined", "replaced"}[e.Origin]
		if e.Earlier != nil && e.Earlier.Name != e.Name {
			text += ":" + e.Earlier.Name
		}
		return text
	}), "M.go:refined Same:kept Swapped:replaced lose_z:kept tick:refined Renamed:new:M.go Added:new")
	expect(t, each(system.Events[0].Refined, func(p ir.Pos) string { return p.Text }), `"M.go"`)
	expect(t, each(system.Events[:2], func(e *ir.Event) string { return e.Entity }), "M P 1")
	expect(t, each(system.Events[1].Shown, func(l *ir.Local) string { return fmt.Sprint(l.Name, l.Type.Stamped) }), "ifalse mfalse")
	expect(t, each(system.Assertions, func(c *ir.Claim) string { return c.Name }), "Swapped.assert")
	expect(t, each(system.Instances, func(i *ir.Instance) string { return fmt.Sprint(i.Name, i.Saturate) }), "b-1 a-1")

	stages := func(claim *ir.LeadsTo) string { return fmt.Sprint(claim.Name, len(claim.Stages)) }
	expect(t, each(system.Earlier.LeadsTo, stages), "stays1 goes1 leans1")
	expect(t, each(system.LeadsTo, stages), "stays1 goes0 leans1")
}

func TestShapesAreExhaustiveAndExclusive(t *testing.T) {
	spec := readertest.Load(t, `
		param "p" { type = bool }
		param "q" { type = bool }
		channel "a" { carries = bool, reorders = p, duplicates = q }
		channel "b" { carries = bool, reorders = !p, duplicates = p }
	`)
	expect(t, len(spec.Systems), 3)
	var got []string
	for bits := range 4 {
		params := []value.Value{value.Bool(bits&2 != 0), value.Bool(bits&1 != 0)}
		for _, system := range spec.Systems {
			if holds, _ := eval.New(system, params).Holds(system.Shape, nil); holds {
				got = append(got, each(system.Vars, func(v *ir.Var) string {
					return map[ir.Kind]string{ir.List: "list", ir.Bag: "bag", ir.Set: "set"}[v.Type.Kind]
				}))
			}
		}
	}
	expect(t, got, []string{"list bag", "list bag", "bag list", "set list"})
}

func TestChecksAreOmittedOnlyWhenPlain(t *testing.T) {
	for argument, want := range map[string]bool{
		"x": false, "r.x": false, "first([for i in Seq : f(i)]) * 0": true, "x + 0": true, "wide": true, "{ x = wide }.x": true, "true ? x : wide": true,
	} {
		system := readertest.Load(t, `
			param "N" { type = int }
			def "Seq" { value = span(0, N - 1) }
			record "R" { x = span(0, N - 1) }
			var "x" { type = Seq }
			var "r" { type = R }
			var "wide" { type = span(0, N) }
			def "f" { args = { n = span(0, N - 1) }, value = n }
			terminal = 0 == f(`+argument+")").Systems[0]
		if got := system.Terminal.Any(func(x *ir.Expr) bool { return x.Op == ir.OpCheck }); got != want {
			t.Errorf("f(%s): checked is %v", argument, got)
		}
	}
}

func TestSettle(t *testing.T) {
	spec := readertest.Load(t, `
		param "weight" { type = map(Node, nat) }
		param "N" { type = nat }
		param "eps" { type = real }
		param "mode" { type = option(Mode) }
		param "quorums" { type = set(set(Node)) }
		param "on" { type = map(Mode, bool) }
		sort "Node" {}
		enum "Mode" { values = [slow, fast] }
		instance "first" { values = { N = 2 * length(Node), Node = 2, weight = 1 } }
		instance "second" { values = { N = 7 } }
	`)
	for _, test := range []struct{ instance, flags, want string }{
		{"", "", "Node=2 weight={Node0: 1, Node1: 1} N=4"},
		{"second", "N=2^32-1;eps=1e-6", "N=4294967295 eps=1/1000000"},
		{"second", "N=1; N = 1_000;eps=1/3", "N=1000 eps=1/3"},
		{"second", "N=1e3;eps=2;mode=fast", "N=1000 eps=2 mode=fast"},
		{"second", "mode=none;on={slow=true, fast=false}", "N=7 mode=none on={slow: true, fast: false}"},
		{"second", "quorums=[[0, Node1], []];Node=2", "Node=2 N=7 quorums=[[], [Node0, Node1]]"},
		{"", "Node=1;weight={0=N}", "Node=1 weight={Node0: 4} N=4"},
		{"", "Node=3", "the value of weight was made for other keys than map(Node, nat) now has; give it again"},
		{"", "quorums=[[2]]", "quorums cannot be [[Node2]], which is outside set(set(Node))"},
		{"second", "weight=1", "-p weight=1: cannot work this value out: Node has no value here"},
		{"second", "Node=0", "the sort Node needs at least 1 element"},
		{"", "N=-1", "N cannot be -1, which is outside nat"},
		{"", "N=0.5", "-p N=0.5: `0.5` has type real, but nat is needed; round it with floor(…) or ceil(…)"},
		{"", "N=9^999999999", "-p N=9^999999999: this number is too large: the limit is 1000 digits"},
		{"", "esp=1", "-p esp=1: there is no parameter or sort `esp`; did you mean `eps`?"},
		{"", "mode=fats", "-p mode=fats: unknown name `fats`; did you mean `fast`?"},
		{"", "N", "-p N: a value is missing; write -p NAME=VALUE"},
		{"", "N=1, x=2", "-p N=1, x=2: cannot read this value; write it like 8, 2^32, 1e-6, 1/3, true, idle, [1, 2] or { 0 = 5, 1 = 7 }"},
		{"secnod", "", "spec.hcl has no instance `secnod`; did you mean `second`?"},
	} {
		assignments := strings.FieldsFunc(test.flags, func(r rune) bool { return r == ';' })
		setting, err := reader.Settle(spec, reader.Selection{Instance: test.instance, FirstInstance: true, Assignments: assignments})
		var got []string
		for _, param := range eval.ShowParameters(spec.Systems[0], setting.Values) {
			if param.Value != nil {
				got = append(got, param.Name+"="+param.Value.String())
			}
		}
		if err != nil {
			got = []string{err.Error()}
		}
		expect(t, strings.Join(got, " "), test.want)
	}
	if setting, err := reader.Settle(spec, reader.Selection{}); err != nil || setting.Instance != -1 {
		t.Errorf("with nothing selected: %v, %v", setting, err)
	}
}
