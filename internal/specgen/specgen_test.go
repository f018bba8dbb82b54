package specgen

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
)

func generate(t *testing.T, seed uint64) string {
	t.Helper()
	text, err := Generate(seed)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestSeedDecides(t *testing.T) {
	first, again, other := generate(t, 1), generate(t, 1), generate(t, 2)
	if first != again || first == other {
		t.Error("a seed must give one spec, and another seed another")
	}
}

// wanted is what the generator must produce: its names in the core, or patterns in the text.
func wanted() (core, patterns map[string]bool) {
	core, patterns = map[string]bool{}, map[string]bool{}
	for op := ir.OpConst; op <= ir.OpEach; op++ {
		core[fmt.Sprint("operator ", op)] = true
	}
	for kind := ir.Bool; kind <= ir.Map; kind++ {
		core[fmt.Sprint("type ", kind)] = true
	}
	for origin := ir.New; origin <= ir.Replaced; origin++ {
		core[fmt.Sprint("origin ", origin)] = true
	}
	for _, stmt := range []ir.Stmt{&ir.Choose{}, &ir.Let{}, &ir.Require{}, &ir.Assert{}, &ir.Assign{}, &ir.If{}, &ir.For{}, &ir.Observe{}} {
		core[fmt.Sprintf("%T", stmt)] = true
	}
	for _, function := range reader.Functions() {
		patterns[`\b`+regexp.QuoteMeta(function[:strings.Index(function, "(")+1])] = true
	}
	var addBlock func(name string)
	addBlock = func(name string) {
		for _, attribute := range reader.SchemaOf(name).Attributes() {
			patterns[`\b`+attribute+` = `] = true
		}
		for _, inner := range reader.SchemaOf(name).Blocks {
			if head := `(?m)^ *` + inner + ` ["{]`; !patterns[head] {
				patterns[head] = true
				addBlock(inner)
			}
		}
	}
	addBlock("")
	delete(patterns, `\bdoc = `) // these two mean nothing to an engine
	delete(patterns, `\bentity = `)
	return core, patterns
}

func noteCore(system *ir.System, met func(string)) {
	ir.WalkExprs(system, func(x *ir.Expr) {
		x.Walk(func(part *ir.Expr) bool {
			met(fmt.Sprint("operator ", part.Op))
			met(fmt.Sprint("type ", part.Type.Kind))
			return true
		})
	})
	for _, event := range system.Events {
		met(fmt.Sprint("origin ", event.Origin))
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) { met(fmt.Sprintf("%T", stmt)) })
	}
}

// TestCoverage looks for each operator, type and statement of the core, and each
// block, attribute and function that the reader knows.
func TestCoverage(t *testing.T) {
	const mostSeeds = 600
	core, patterns := wanted()
	for seed := uint64(0); seed < mostSeeds && len(core)+len(patterns) > 0; seed++ {
		text := generate(t, seed)
		spec, err := Load(text)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, system := range spec.Systems {
			noteCore(system, func(name string) { delete(core, name) })
		}
		for pattern := range patterns {
			if regexp.MustCompile(pattern).MatchString(text) {
				delete(patterns, pattern)
			}
		}
	}
	if len(core)+len(patterns) > 0 {
		t.Errorf("never generated: %v %v", core, patterns)
	}
}

func TestShrink(t *testing.T) {
	text := labelled("var", "x", "type = nat", "init = 3") + labelled("var", "y", "type = bool") +
		labelled("event", "E", "when = y", "set = { y = !y, x = y ? (x + 1) % 7 : max(x, 2) }") + "-- unused.hcl --\n" + labelled("sort", "S")
	got := Shrink(text, func(smaller string) bool {
		_, err := Load(smaller)
		return err == nil && strings.Contains(smaller, "% 7")
	})
	const want = `var "x" { type = nat } event "E" { set = { x = 0 % 7 } } -- unused.hcl --`
	if got = strings.Join(strings.Fields(got), " "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
