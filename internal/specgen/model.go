package specgen

import (
	"fmt"
	"slices"
	"strings"
)

// spec draws a whole spec of one of four kinds.
func (g *generator) spec() (string, error) {
	g.declareParams()
	switch n := g.IntN(20); {
	case n < 4:
		return g.withClaims(g.liveSystem(), g.oneFile)
	case n < 7:
		return g.refinement()
	case n < 10:
		return g.implementation()
	}
	g.declareState(oneOf(g, 1, 2, 2, 3))
	own := join(g.events(), g.machine(), g.impliedEvent(), g.unhinted())
	return g.withClaims(own, g.oneFile)
}

func join(texts ...string) string { return strings.Join(texts, "") }

// firstFile has the state, and is the one that another refines.
func (g *generator) firstFile(own string) string {
	header := strings.Replace(join(g.header...), "clock \"C\" {\n", "clock \"C\" {\n"+g.axiom, 1)
	return join(header, join(g.body...), own)
}

func (g *generator) oneFile(own string) string { return g.firstFile(own) + g.instances() }

func (g *generator) instances() (text string) {
	for i, values := range g.values {
		if i == 0 || len(values) > 0 {
			text += labelled("instance", fmt.Sprint("size", i), attribute("values", values...))
		}
	}
	if g.bounds != nil {
		text += labelled("instance", "bounded", append(g.bounds, attribute("values", g.values[0]...))...)
	}
	return text
}

// declareParams adds a parameter of any small type, whose values the instances leave open.
func (g *generator) declareParams() {
	if t := g.anyType(1, false); t.small() && g.chance(30) {
		g.header, g.params = append(g.header, param("P", t.text)), g.params.with("P", t)
		if t.kind == table && t.elem.kind == number {
			g.header = append(g.header, labelled("assume", "limited", attribute("forall", "k = "+t.key.text), "holds = P[k] <= "+g.bound()))
		}
	}
}

func (g *generator) variable(t *typ) string {
	name, init := g.fresh("v"), ""
	if !t.small() || g.chance(80) {
		init = "init = " + g.value(t, slices.Concat(g.params, g.vars[:g.IntN(len(g.vars)+1)]), g.IntN(2))
		if t.kind == table && t.elem.kind <= sort && g.chance(50) {
			init = "init = " + g.value(t.elem, g.params, 0)
		}
	}
	g.vars = g.vars.with(name, t)
	text := labelled("var", name, "type = "+t.text, init)
	if init == "" && g.chance(40) {
		text += labelled("initially", "about_"+name, "holds = "+infix(g.condition(g.vars, 1), "||", name+" == "+g.value(t, nil, 0)))
	}
	return text
}

func (g *generator) declareState(variables int) {
	for range variables {
		t := g.anyType(oneOf(g, 0, 0, 1, 1, 1, 2)*min(1, 3-len(g.vars)), true)
		g.body = append(g.body, g.variable(t))
	}
	if variables < 3 && g.chance(35) {
		g.body = append(g.body, g.channel())
	}
	if g.chance(25) {
		g.body = append(g.body, g.def())
	}
	if g.declared["C"] && g.chance(25) {
		g.axiom = "  axiom = " + g.condition(g.state(), 0) + "\n"
	}
}

func (g *generator) channel() string {
	t := containerOf(list, g.anyType(oneOf(g, 0, 0, 0, 1), g.chance(20)))
	t.channel, t.aged = true, g.chance(30)
	lines := []string{"carries = " + t.elem.text}
	if !g.unbounded || g.chance(40) {
		lines = append(lines, "capacity = "+g.bound())
	}
	if t.aged {
		lines = append(lines, "lifetime = "+g.bound())
	}
	if g.chance(50) {
		lines, t.kind = append(lines, "reorders = "+g.flag()), set
	}
	for _, fault := range []string{"loses", "duplicates"} {
		if g.chance(40) {
			lines = append(lines, fault+" = "+g.flag())
		}
	}
	name := g.fresh("z")
	if g.channels = g.channels.with(name, t); slices.Contains(lines, "loses = true") {
		g.lossy = g.lossy.with(name, t)
	}
	return labelled("channel", name, lines...)
}

func (g *generator) def() string {
	d, s := def{name: g.fresh("d"), result: oneOf(g, boolType(), intType())}, g.state()
	var args []string
	if t := g.knownType(s); g.chance(70) {
		d.args, s, args = scope{{"a", t}}, s.with("a", t), []string{"a = " + t.text}
	}
	text := labelled("def", d.name, attribute("args", args...), "value = "+g.value(d.result, s, 2))
	g.defs = append(g.defs, d)
	return text
}

func (g *generator) event(name string, more ...string) string {
	return labelled("event", name, append(more, g.eventLines(g.state(), g.vars, g.channels)...)...)
}

func (g *generator) events() (text string) {
	for range oneOf(g, 1, 2, 2) {
		text += g.event(g.fresh("E"), g.fairness())
	}
	return text
}

func (g *generator) machine() string {
	if g.chance(90) {
		return ""
	}
	s := g.state()
	// The name of its type is that of its variable, so nothing can range over it.
	g.params = g.params.with("M", &typ{kind: enum, text: "M", values: []string{"idle", "busy"}, infinite: true})
	return labelled("machine", "M", "states = [idle, busy]",
		labelled("transition", "go", append([]string{"from = idle", "to = busy", g.fairness()}, g.eventLines(s, g.vars, g.channels)...)...),
		labelled("transition", "stop", oneOf(g, "from = busy", "from = [idle, busy]"), "to = idle", g.fairness()))
}

// impliedEvent adds to a tick or a loss.
func (g *generator) impliedEvent() string {
	switch timed := slices.ContainsFunc(g.state(), func(b binding) bool { return b.hasTimer() || b.aged }); {
	case len(g.lossy) > 0 && g.chance(40):
		s := g.state().with("lost", g.lossy[0].elem)
		return labelled("event", "lose_"+g.lossy[0].name, g.effects(nil, nil, s, g.vars, nil)...)
	case timed && g.chance(30):
		return g.event("tick", g.fairness())
	}
	return ""
}

// unhinted adds the claims that are not derived from the states.
func (g *generator) unhinted() (text string) {
	s := g.state()
	if g.chance(15) {
		text += labelled("leads_to", "arrives", "from = "+g.condition(s, 0), "to = "+g.condition(s, 0))
	}
	if g.chance(10) {
		text += labelled("reachable", "visited", "holds = "+g.condition(s, 1))
	}
	if g.chance(10) {
		text += "terminal = " + g.condition(s, 0) + "\n"
	}
	if g.unbounded && g.chance(40) {
		g.bounds = []string{"within = " + infix(g.number(s, 0), "<=", "2"), oneOf(g, "", "saturate = 2")}
	}
	return text
}
