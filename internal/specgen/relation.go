package specgen

import (
	"regexp"
	"slices"
	"strings"
)

var choiceName = regexp.MustCompile(`\bc\d+\b`)

// variant is the inside of an event that may or may not imply the given one.
func (g *generator) variant(lines []string) []string {
	dropped := oneOf(g, "when", "set", "do", "nothing", "nothing", "nothing")
	text := strings.Join(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" || strings.HasPrefix(line, dropped) }), "\n")
	if g.chance(35) {
		text = g.spoil(text)
	}
	if g.chance(30) { // so that the prover cannot match the choices by name
		text = choiceName.ReplaceAllString(text, "${0}b")
	}
	return []string{text}
}

// refinement writes a file that keeps, refines, replaces and adds to the events of another.
func (g *generator) refinement() (string, error) {
	g.declareState(oneOf(g, 1, 2))
	first, second := g.eventLines(g.state(), g.vars, g.channels), g.eventLines(g.state(), g.vars, g.channels)
	earlier := labelled("event", "A", first...) + labelled("event", "B", second...)
	inherited := len(g.vars)
	own := g.variable(g.anyType(0, true))
	added := g.vars[inherited:]
	own += g.either(
		func() string { return labelled("event", "A", g.variant(first)...) },
		func() string { return labelled("event", "Also", append(g.variant(first), "refines = A")...) })
	own += g.either(
		func() string {
			return labelled("refine", "B", g.step(g.state(), added, nil, 0), "when = "+g.condition(g.state(), 0))
		},
		func() string { return labelled("event", "New", g.eventLines(g.state(), added, nil)...) },
		func() string { return g.event("New", oneOf(g, "", "refines = B")) })
	return g.withClaims(own, func(own string) string {
		return join("refines = \"earlier.hcl\"\n", own, g.instances(), "-- earlier.hcl --\n", g.firstFile(earlier))
	})
}

// implementation writes a spec and a service: either nearly a copy of it, or a view with loose events.
func (g *generator) implementation() (string, error) {
	g.declareState(oneOf(g, 1, 2))
	lines := g.eventLines(g.state(), g.vars, g.channels)
	own := labelled("event", "A", g.variant(lines)...)
	service, mapping := join(g.body...)+labelled("event", "Serve", lines...), ""
	switch g.IntN(6) {
	case 0, 1:
		t := g.scalarType()
		mapping, service = attribute("map", "seen = "+g.value(t, g.state(), 2)), g.viewService(t)
	case 2:
		service = g.spoil(service)
	case 3:
		service += labelled("assume", "wanted", "holds = "+g.condition(g.params, 0))
	}
	if g.chance(40) {
		own += g.variable(g.scalarType())
		own += labelled("event", "Hidden", g.eventLines(g.state(), g.vars[g.IntN(len(g.vars)):], nil)...)
	}
	return g.withClaims(own+labelled("implements", "service.hcl", mapping), func(own string) string {
		return join(g.oneFile(own), "-- service.hcl --\n", join(g.header...), service)
	})
}

func (g *generator) viewService(t *typ) string {
	s := g.params.with("seen", t)
	step := "ensure = " + infix("new.seen", "==", g.value(t, s, 1))
	if t.small() {
		step = "ensure = " + infix("new.seen == new.seen", "&&", infix(g.condition(s.with("new.seen", t), 0), "||", g.condition(s, 0)))
	}
	start := g.either(
		func() string { return labelled("var", "seen", "type = "+t.text, "init = "+g.value(t, g.params, 0)) },
		func() string {
			return labelled("var", "seen", "type = "+t.text) + labelled("initially", "begun", "holds = "+g.condition(s, 0))
		})
	return start + labelled("event", "Serve", step)
}
