package specgen

import (
	"fmt"
	"slices"
	"strings"
)

type kind uint8

const (
	boolean kind = iota
	number
	enum
	sort
	record
	option
	timer
	set
	list
	table
)

// typ is a type of the language.
type typ struct {
	kind      kind
	text      string
	lo, hi    string   // number, timer; empty is no bound
	values    []string // enum
	fields    scope    // record
	key, elem *typ
	clocked   bool // a timer of a declared clock
	channel   bool // can be ranged over, but has no literal
	aged      bool // a channel with a lifetime
	infinite  bool
}

// binding is a name, or any expression, and its type.
type binding struct {
	name string
	*typ
}

type scope []binding

func (s scope) with(name string, t *typ) scope { return append(slices.Clip(s), binding{name, t}) }

func (s scope) without(name string) scope {
	return slices.DeleteFunc(slices.Clone(s), func(b binding) bool { return b.name == name })
}

func boolType() *typ { return &typ{kind: boolean, text: "bool"} }
func intType() *typ  { return &typ{kind: number, text: "int", infinite: true} }
func natType() *typ  { return &typ{kind: number, text: "nat", lo: "0", infinite: true} }

func spanType(lo, hi string) *typ {
	return &typ{kind: number, text: call("span", lo, hi), lo: lo, hi: hi}
}

func containerOf(k kind, elem *typ) *typ {
	name := map[kind]string{option: "option", set: "set", list: "list"}[k]
	return &typ{kind: k, text: call(name, elem.text), elem: elem, infinite: elem.infinite || k == list}
}

func tableOf(key, elem *typ) *typ {
	return &typ{kind: table, text: call("map", key.text, elem.text), key: key, elem: elem, infinite: key.infinite || elem.infinite}
}

func (t *typ) isCollection() bool { return t.kind == set || t.kind == list }

func (t *typ) hasTimer() bool {
	return t != nil && (t.kind == timer || t.elem.hasTimer() || slices.ContainsFunc(t.fields, func(f binding) bool { return f.hasTimer() }))
}

// declare adds to the header, once, with a value for each instance unless there are none.
func (g *generator) declare(name string, values []string, text func() string) string {
	if !g.declared[name] {
		g.declared[name] = true
		declaration := text()
		g.header = append(g.header, declaration)
		for i, v := range values {
			g.values[i] = append(g.values[i], name+" = "+v)
		}
	}
	return name
}

func param(name, t string) string { return labelled("param", name, "type = "+t) }

// positive is a parameter from 1, by its type or by an assumption.
func (g *generator) positive() string {
	return g.declare("N", []string{"2", "1", "3"}, func() string {
		return oneOf(g, param("N", "int"), param("N", "nat")) + labelled("assume", "positive", "holds = N >= 1")
	})
}

// signed is a parameter that may be 0 or negative.
func (g *generator) signed() string {
	values := []string{"2", oneOf(g, "-2", "-1"), oneOf(g, "0", "1", "-3")}
	g.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return g.declare("K", values, func() string { return param("K", "int") })
}

func (g *generator) real() string {
	return g.declare("R", []string{"0.5", oneOf(g, "0.0", "1.5"), oneOf(g, "0.25", "2.0")}, func() string {
		return param("R", "real") + labelled("assume", "rate", "holds = R >= 0")
	})
}

func (g *generator) flag() string {
	return g.either(
		func() string { return oneOf(g, "true", "true", "false") },
		func() string { return oneOf(g, "true", "") },
		func() string {
			name := oneOf(g, "F", "G")
			return g.declare(name, []string{oneOf(g, "true", "false"), "true", "false"}, func() string { return param(name, "bool") })
		})
}

// sortType comes with a parameter, since a sort has no literals.
func (g *generator) sortType() *typ {
	g.declare("Node", []string{"2", oneOf(g, "1", "3"), "3"}, func() string { return labelled("sort", "Node") + param("leader", "Node") })
	return &typ{kind: sort, text: "Node"}
}

func (g *generator) enumType() *typ {
	t := &typ{kind: enum, text: "Hue", values: []string{"red", "green", "blue"}}
	g.declare(t.text, nil, func() string { return labelled("enum", t.text, "values = ["+strings.Join(t.values, ", ")+"]") })
	return t
}

func (g *generator) timerType() *typ {
	t, clock := &typ{kind: timer, lo: "0", clocked: g.chance(40)}, "ideal"
	if t.clocked {
		clock = g.declare("C", nil, func() string {
			return labelled("clock", "C", g.either(func() string { return "drift = " + g.real() }, func() string { return oneOf(g, "drift = 0", "drift = 0.5") }))
		})
	}
	switch t.infinite = t.clocked; {
	case !g.unbounded || g.chance(40):
		t.hi = g.bound()
		t.text = call("timer", clock, t.hi)
	case t.clocked:
		t.text = call("timer", clock)
	default:
		t.text, t.infinite = "timer", true
	}
	return t
}

// bound is a small positive number.
func (g *generator) bound() string {
	return g.either(g.positive, func() string { return oneOf(g, "1", "2") })
}

func (g *generator) numberType() *typ {
	switch n := g.IntN(10); {
	case n < 4 && g.unbounded:
		return oneOf(g, natType(), natType(), intType())
	case n < 6:
		return spanType("0", g.positive()+" - 1")
	case n < 7:
		return spanType(oneOf(g, "0", "1"), g.positive())
	}
	return oneOf(g, spanType("0", "1"), spanType("0", "2"), spanType("-1", "1"), spanType("1", "2"), spanType("0", "4"))
}

func (g *generator) scalarType() *typ {
	switch g.IntN(10) {
	case 0:
		return boolType()
	case 1:
		return g.enumType()
	case 2, 3:
		return g.sortType()
	}
	return g.numberType()
}

// anyType draws a type that is nested up to depth. What parameters and keys hold has no timers.
func (g *generator) anyType(depth int, timers bool) *typ {
	if depth <= 0 {
		if timers && g.chance(12) {
			return g.timerType()
		}
		return g.scalarType()
	}
	inner := func(timers bool) *typ { return g.anyType(depth-1-g.IntN(2), timers) }
	switch n := g.IntN(12); {
	case n < 2:
		return g.recordType(inner(timers), g.anyType(0, timers))
	case n < 4:
		if elem := inner(timers); elem.kind != option && elem.kind != timer {
			return containerOf(option, elem)
		}
	case n < 7:
		return containerOf(set, inner(timers && g.chance(30)))
	case n < 9 && g.unbounded:
		return containerOf(list, inner(timers))
	}
	return tableOf(g.keyType(depth-1), inner(timers))
}

func (g *generator) keyType(depth int) *typ {
	if key := g.anyType(depth*g.IntN(2), false); key.kind == number || !key.infinite && key.kind != table {
		return key
	}
	return g.scalarType()
}

func (g *generator) recordType(fields ...*typ) *typ {
	t := &typ{kind: record, text: g.fresh("Rec")}
	var lines []string
	for _, field := range fields {
		name := g.fresh("f")
		t.fields, t.infinite = t.fields.with(name, field), t.infinite || field.infinite
		lines = append(lines, fmt.Sprintf("%s = %s", name, field.text))
	}
	g.header = append(g.header, labelled("record", t.text, lines...))
	return t
}

// small reports whether a name may range over all of t.
func (t *typ) small() bool {
	scalar := func(t *typ) bool { return t == nil || t.kind <= sort && t.hi != "4" }
	return !t.infinite && !t.hasTimer() && scalar(t.key) && scalar(t.elem) &&
		!slices.ContainsFunc(t.fields, func(f binding) bool { return !scalar(f.typ) })
}
