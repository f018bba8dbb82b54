package specgen

import (
	"fmt"
	"strconv"
	"strings"
)

// def is a named expression.
type def struct {
	name   string
	args   scope
	result *typ
}

func (g *generator) digit() string { return strconv.Itoa(oneOf(g, 0, 0, 1, 1, 1, 2, 2, 3, -1)) }

// called is a use of a def, or "". A def may read the state, so it needs a scope that may too.
func (g *generator) called(k kind, s scope, depth int) string {
	if len(g.defs) == 0 || len(s) == len(s.without(g.vars[0].name)) {
		return ""
	}
	d := oneOf(g, g.defs...)
	if d.result.kind != k {
		return ""
	} else if len(d.args) == 0 {
		return d.name
	}
	return call(d.name, g.value(d.args[0].typ, s, depth-1))
}

// number writes any integer.
func (g *generator) number(s scope, depth int) string {
	stored := func() string { return g.read(s, depth, ofKind(number), g.digit) }
	size := func() string {
		if p, found := g.find(s, depth, (*typ).isCollection); found {
			return g.guarded(p.guards, call("length", g.varied(p, s, depth)), g.digit)
		}
		return ""
	}
	timed := func() string {
		if p, found := g.find(s, depth, ofKind(timer)); found {
			return g.guarded(append(p.guards, p.name+" != off"), oneOf(g, infix(p.name, "+", "0"), call("elapsed", p.name)), g.digit)
		}
		return ""
	}
	parameter := func() string { return g.either(g.positive, g.positive, g.signed, g.digit, g.digit) }
	if depth <= 0 {
		return g.either(stored, stored, stored, stored, stored, size, size, timed, timed, g.digit, parameter)
	}
	part := func() string { return g.number(s, depth-1) }
	sum := func() string { return infix(part(), oneOf(g, "+", "-"), g.either(part, g.digit)) }
	return g.either(stored, stored, size, timed, sum, sum, sum,
		func() string { return infix(part(), "*", g.either(part, parameter)) },
		func() string { return g.division(s, depth) },
		func() string { return g.division(s, depth) },
		func() string {
			return oneOf(g, call("min", part(), part()), call("max", part(), part()), call("abs", part()))
		},
		func() string { return conditional(g.condition(s, depth-1), part(), part()) },
		func() string {
			return call("count", g.over(s, depth, func(s scope) string { return g.condition(s, depth-1) }))
		},
		func() string {
			return call("sum", g.over(s, depth, func(s scope) string { return g.number(s, depth-1) }))
		},
		func() string { return g.partialSums(s) },
		func() string { return g.called(number, s, depth) },
		func() string { return g.picked(g.numberType(), s, depth) },
		func() string { return g.rareNumber(s, depth) })
}

// partialSums adds up one summand over stretches that meet or overlap, whose ends a step may move.
func (g *generator) partialSums(s scope) string {
	name, cut, end := g.fresh("x"), g.number(s, 0), g.positive()
	summand := infix(g.number(s, 0), "-", name)
	if p, found := g.find(s, -1, func(t *typ) bool { return t.kind == table && t.key.kind == number && t.elem.kind == number }); found && p.key.lo != "" {
		summand = conditional(call("contains", p.key.text, name), p.name+"["+name+"]", "0")
	}
	stretches := [][]string{{"0", cut}, {cut + " + 1", end}, {"0", end}, {"0", cut + " + 1"}, {cut, end}}
	sums := make([]string, oneOf(g, 1, 3))
	for i, at := range g.Perm(len(stretches))[:len(sums)] {
		sums[i] = call("sum", comprehension(name, call("span", stretches[at]...), summand, ""))
	}
	return "(" + strings.Join(sums, oneOf(g, " + ", " - ")) + ")"
}

func (g *generator) division(s scope, depth int) string {
	n, operator := g.number(s, depth-1), oneOf(g, "%", "%", "/")
	if g.chance(60) {
		return infix(n, operator, g.either(g.positive, g.positive, func() string { return oneOf(g, "2", "3", "-2") }))
	}
	divisor := g.either(g.signed, func() string { return g.number(s, 0) })
	return g.guarded([]string{divisor + " != 0"}, infix(n, operator, divisor), g.digit)
}

func (g *generator) rareNumber(s scope, depth int) string {
	numbers := func() string { return g.over(s, depth, func(s scope) string { return g.number(s, 0) }) }
	return g.either(
		func() string { return call(oneOf(g, "floor", "ceil"), g.rational(s)) },
		func() string {
			items := numbers()
			return g.guarded([]string{call("length", items) + " > 0"}, oneOf(g, call("min", items), call("max", items), call("first", items)), g.digit)
		},
		func() string {
			items := call("concat", numbers(), "[0, 2]")
			return fmt.Sprintf("%s[%s %% length(%[1]s)]", items, g.number(s, 0))
		},
		func() string { return call("length", oneOf(g, numbers(), call("union", numbers(), numbers()))) },
		func() string {
			if t := g.knownType(s); t.small() {
				return call("length", t.text)
			}
			return ""
		})
}

func (g *generator) rational(s scope) string {
	n := g.number(s, 0)
	return oneOf(g, infix(g.real(), "*", n), infix(n, "+", g.real()), infix(n, "/", infix(g.real(), "+", "1")), infix(n, "*", "0.5"))
}

func (g *generator) ordering() string { return oneOf(g, "<", "<=", "<", "<=", ">", ">=", "==", "!=") }

// condition writes any truth value.
func (g *generator) condition(s scope, depth int) string {
	compared := func() string { return infix(g.number(s, depth), g.ordering(), g.number(s, min(depth-1, 1))) }
	stored := func() string { return g.read(s, depth, ofKind(boolean), func() string { return "false" }) }
	equal := func() string { return g.test(s, depth, func(t *typ) bool { return t.kind > number && g.chance(70) }) }
	member := func() string { return g.test(s, depth, (*typ).isCollection) }
	if depth < 0 {
		return g.either(compared, stored, stored, func() string { return oneOf(g, "true", "false") })
	} else if depth == 0 {
		return g.either(compared, compared, stored, stored, equal, equal, equal, member)
	}
	part := func() string { return g.condition(s, depth-1) }
	quantified := func() string {
		return call(oneOf(g, "forall", "exists"), g.over(s, depth, func(s scope) string { return g.condition(s, depth-1) }))
	}
	return g.either(compared, compared, compared, equal, equal, member, quantified, quantified, quantified,
		func() string { return infix(part(), oneOf(g, "&&", "||"), part()) },
		func() string {
			return oneOf(g, call("implies", part(), part()), call("iff", part(), part()), "!"+part())
		},
		func() string { return g.called(boolean, s, depth) },
		func() string { return g.rareCondition(s, depth) })
}

// test compares a place of a wanted type with something, or is "".
func (g *generator) test(s scope, depth int, wanted func(*typ) bool) string {
	p, found := g.find(s, depth, wanted)
	var text string
	switch {
	case !found:
		return ""
	case p.kind == timer && g.chance(60):
		text = infix(p.name, g.ordering(), g.number(s, 0))
	case p.channel || p.isCollection() && g.chance(60):
		text = call("contains", g.varied(p, s, depth), g.value(p.elem, s, depth-1))
	case p.kind == set && g.chance(40):
		text = call("subset", p.name, g.value(p.typ, s, depth))
	default:
		text = infix(p.name, oneOf(g, "==", "!="), g.value(p.typ, oneOf(g, s, s.without(p.name)), depth))
	}
	return g.guarded(p.guards, text, func() string { return oneOf(g, "true", "false") })
}

// rareCondition ranges over an infinite type only where the evaluator's cover of it is exact.
func (g *generator) rareCondition(s scope, depth int) string {
	x := g.fresh("x")
	return g.either(
		func() string { return infix(g.rational(s), g.ordering(), g.number(s, 0)) },
		func() string { return call("contains", g.numberType().text, g.number(s, depth-1)) },
		func() string {
			t := oneOf(g, natType(), intType())
			return call(oneOf(g, "forall", "exists"), comprehension(x, t.text, g.condition(s.with(x, t), 0), "-1 <= "+x+" && "+x+" <= 2"))
		},
		func() string {
			p, found := g.find(s, -1, func(t *typ) bool { return t.kind == table && t.key.infinite })
			if !found {
				return ""
			}
			return call(oneOf(g, "forall", "exists"), comprehension(x, p.key.text, g.condition(scope{{p.name + "[" + x + "]", p.elem}}, 0), ""))
		})
}
