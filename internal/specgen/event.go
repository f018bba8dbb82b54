package specgen

import (
	"slices"
	"strings"
)

// state is all that an event or a claim can read.
func (g *generator) state() scope { return slices.Concat(g.params, g.channels, g.vars) }

// eventLines writes the inside of an event that sees s and may write the given variables and channels.
func (g *generator) eventLines(s, writable, channels scope) []string {
	var lines, guards []string
	if g.chance(55) {
		var choices []string
		for range oneOf(g, 1, 1, 1, 2) {
			name := g.fresh("c")
			domain, t := g.domain(s, 1)
			if g.unbounded && len(guards) == 0 && g.chance(15) {
				domain, t, guards = "nat", natType(), append(guards, name+" <= 2")
				choices, s = append(choices, name+" = "+domain), s.with(name, t)
				return g.effects(append(lines, attribute("choose", choices...)), guards, s, writable, channels)
			}
			choices, s = append(choices, name+" = "+domain), s.with(name, t)
		}
		lines = append(lines, attribute("choose", choices...))
	}
	if len(channels) > 0 && g.chance(45) {
		channel, name := oneOf(g, channels...), g.fresh("m")
		lines, s = append(lines, attribute("receive", name+" = "+channel.name)), s.with(name, channel.elem)
		if channel.aged {
			s = s.with(call("age", name), natType())
		}
	}
	line, s := g.let(s)
	return g.effects(append(lines, line), guards, s, writable, channels)
}

func (g *generator) let(s scope) (string, scope) {
	if g.chance(80) {
		return "", s
	}
	name := g.fresh("l")
	return attribute("let", name+" = "+g.number(s, 1)), s.with(name, intType())
}

func (g *generator) effects(lines, guards []string, s, writable, channels scope) []string {
	if g.chance(55) {
		guards = append(guards, g.condition(s, g.IntN(2)))
	}
	if len(guards) > 0 {
		lines = append(lines, "when = ["+strings.Join(guards, ", ")+"]")
	}
	if g.chance(6) {
		lines = append(lines, "progress = "+g.condition(s, 0))
	}
	if len(writable) > 0 && g.chance(12) {
		return append(lines, "ensure = "+g.ensure(s, oneOf(g, writable...)))
	}
	steps := oneOf(g, 0, 0, 1, 1, 2)
	if steps == 0 || g.chance(50) {
		lines = append(lines, g.actions(s, writable, channels)...)
	}
	for range steps {
		lines = append(lines, g.step(s, writable, channels, 1))
	}
	return lines
}

func (g *generator) ensure(s scope, v binding) string {
	after := "new." + v.name
	if v.small() && g.chance(60) {
		return "[" + after + " != " + v.name + " || " + g.condition(s, 0) + ", " + g.condition(s.with(after, v.typ), 1) + "]"
	}
	return after + " == " + g.value(v.typ, s, 1)
}

func (g *generator) actions(s, writable, channels scope) []string {
	var lines, writes []string
	if g.chance(12) {
		lines = append(lines, "assert = "+infix(g.condition(s, 1), "||", g.condition(s, 0)))
	}
	if len(channels) > 0 && g.chance(50) {
		channel := oneOf(g, channels...)
		lines = append(lines, attribute("send", channel.name+" = "+g.value(channel.elem, s, 1)))
	}
	for n := oneOf(g, 1, 1, 2); n > 0 && len(writable) > 0; n-- {
		v := oneOf(g, writable...)
		if writes = append(writes, g.write(v, s)); v.kind != table && v.kind != record || g.chance(70) {
			writable = writable.without(v.name)
		}
	}
	return append(lines, attribute("set", writes...))
}

// write stores in v or in a part of it.
func (g *generator) write(v binding, s scope) string {
	for g.chance(75) {
		if v.kind == table && g.chance(20) {
			keys := g.builtCollection(containerOf(set, v.key), s, 0)
			if v.key.kind == number {
				keys = call("span", g.value(v.key, s, 1), g.value(v.key, s, 0))
			}
			v = binding{v.name + "[" + keys + "]", v.elem}
		} else if part, _ := g.inside(place{binding: v}, s, 2); len(part.guards) == 0 || g.risk > 0 {
			v = part.binding
		}
	}
	return v.name + " = " + g.value(v.typ, s, 2)
}

func (g *generator) step(s, writable, channels scope, depth int) string {
	var lines []string
	looped := g.chance(60)
	if looped && len(writable) > 0 && g.chance(70) {
		v := oneOf(g, writable...)
		if at := slices.IndexFunc(writable, func(b binding) bool { return b.kind == table }); at >= 0 && g.chance(50) {
			v = writable[at]
		}
		return g.independentLoop(s, v, channels)
	} else if looped {
		name := g.fresh("j")
		domain, t := g.domain(s, 1)
		lines, s = append(lines, attribute("for", name+" = "+domain)), s.with(name, t)
	}
	line, s := g.let(s)
	if lines = append(lines, line); !looped || g.chance(40) {
		lines = append(lines, "if = "+g.condition(s, g.IntN(2)))
	}
	if lines = append(lines, g.actions(s, writable, channels)...); depth > 0 && g.chance(20) {
		lines = append(lines, g.step(s, writable, channels, depth-1))
	}
	return block("do", lines...)
}

// independentLoop changes v in one of the ways that the prover sums up exactly, or nearly so.
func (g *generator) independentLoop(s scope, v binding, channels scope) string {
	name := g.fresh("j")
	domain, t := g.domain(s, 1)
	variable := v.name
	if v.kind == table && v.elem.kind == table && g.chance(70) {
		v = binding{v.name + "[" + g.value(v.key, s, 0) + "]", v.elem}
	}
	if v.kind == table && v.key.small() && g.chance(70) {
		domain, t = v.key.text, v.key
		if key := g.fresh("x"); g.chance(50) {
			domain = comprehension(key, t.text, key, infix(key, "!=", g.value(t, s, 0)))
		}
	} else if g.chance(30) {
		domain, t = call("span", "0", g.positive()), intType()
	}
	if g.chance(85) {
		s = s.without(variable)
	}
	s = s.with(name, t)
	var write string
	switch {
	case len(channels) > 0 && g.chance(30):
		channel := oneOf(g, channels...)
		write = attribute("send", channel.name+" = "+g.value(channel.elem, s.without(channel.name), 1))
	case v.kind == table && t.text == v.key.text && g.chance(70):
		own := binding{v.name + "[" + name + "]", v.elem}
		write = attribute("set", g.write(own, append(s, own)))
	case v.kind == number && g.chance(oneOf(g, 70, g.risk)):
		write = attribute("set", v.name+" = "+v.name+oneOf(g, " + ", " + ", " - ")+g.number(s, 0))
	case v.isCollection() && g.chance(80):
		write = attribute("set", v.name+" = "+call(map[kind]string{set: "union", list: "concat"}[v.kind], v.name, "["+g.value(v.elem, s, 1)+"]"))
	default: // with little else in scope, each turn writes something else
		write = attribute("set", g.write(v, oneOf(g, s, scope{{name, t}})))
	}
	lines := []string{attribute("for", name+" = "+domain), write}
	if g.chance(40) {
		lines = append(lines, "if = "+g.condition(s, 0))
	}
	if g.chance(10) {
		lines = append(lines, "assert = "+g.condition(s, 0))
	}
	return block("do", lines...)
}

// fairness is often nothing.
func (g *generator) fairness() string { return oneOf(g, "", "", "fair = weak", "fair = strong") }
