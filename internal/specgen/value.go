package specgen

import (
	"fmt"
	"slices"
	"strings"
)

// place is a name or a part of one, and the conditions under which it is defined.
type place struct {
	binding
	guards []string
}

// guarded is text where the guards hold, and otherwise the fallback.
func (g *generator) guarded(guards []string, text string, fallback form) string {
	if len(guards) == 0 || g.chance(g.risk) {
		return text
	}
	return conditional(strings.Join(guards, " && "), text, fallback())
}

// inside steps into a part of p, if it has any.
func (g *generator) inside(p place, s scope, depth int) (place, bool) {
	switch p.kind {
	case record:
		field := oneOf(g, p.fields...)
		p.binding = binding{p.name + "." + field.name, field.typ}
	case option:
		p.guards, p.typ = append(p.guards, p.name+" != none"), p.elem
	case table:
		p.binding = binding{p.name + "[" + g.value(p.key, s, depth-1) + "]", p.elem}
	case list:
		index := g.value(natType(), s, min(depth-1, 0))
		p.guards = append(p.guards, index+" < "+call("length", p.name))
		p.binding = binding{p.name + "[" + index + "]", p.elem}
	default:
		return p, false
	}
	return p, true
}

func (t *typ) hasPart(wanted func(*typ) bool) bool {
	return wanted(t) || t.kind != set && t.elem != nil && t.elem.hasPart(wanted) ||
		slices.ContainsFunc(t.fields, func(f binding) bool { return f.hasPart(wanted) })
}

// find looks for a place of a wanted type. It prefers the names that were bound last.
func (g *generator) find(s scope, depth int, wanted func(*typ) bool) (place, bool) {
	holders := slices.DeleteFunc(slices.Clone(s), func(b binding) bool { return !wanted(b.typ) && (depth < 0 || !b.hasPart(wanted)) })
	if len(holders) == 0 {
		return place{}, false
	}
	p, more := place{binding: holders[max(g.IntN(len(holders)), g.IntN(len(holders)))]}, true
	for more && !wanted(p.typ) {
		p, more = g.inside(p, s, depth)
	}
	return p, more
}

// read is a place of a wanted type, or "".
func (g *generator) read(s scope, depth int, wanted func(*typ) bool, fallback form) string {
	p, found := g.find(s, depth, wanted)
	if !found {
		return ""
	}
	return g.guarded(p.guards, p.name, fallback)
}

func ofKind(k kind) func(*typ) bool { return func(t *typ) bool { return t.kind == k } }

// value writes an expression that, unless a risk is taken, is defined and within t.
func (g *generator) value(t *typ, s scope, depth int) string {
	same := func(other *typ) bool { return other.text == t.text && !other.channel }
	stored := func() string { return g.read(s, depth, same, func() string { return g.value(t, nil, 0) }) }
	switch {
	case t.kind == boolean:
		return g.condition(s, depth-1)
	case depth <= 0 || t.kind == timer:
		return g.either(stored, stored, stored, func() string { return g.built(t, s, depth) })
	}
	built := func() string { return g.built(t, s, depth) }
	return g.either(stored, built, built, built, built,
		func() string {
			return conditional(g.condition(s, depth-1), g.value(t, s, depth-1), g.value(t, s, depth-1))
		},
		func() string { return g.picked(t, s, depth) })
}

// picked is an element of a collection, or "".
func (g *generator) picked(t *typ, s scope, depth int) string {
	p, found := g.find(s, depth, func(c *typ) bool { return c.isCollection() && c.elem.text == t.text })
	if !found && !t.small() {
		return ""
	} else if !found {
		p = place{binding: binding{t.text, containerOf(set, t)}}
	}
	text, exists := call("head", p.name), call("length", p.name)+" > 0"
	if p.kind != list || g.chance(50) {
		x := g.fresh("x")
		filter := g.condition(s.with(x, t), depth-1)
		text, exists = call("first", comprehension(x, p.name, x, filter)), call("exists", comprehension(x, p.name, filter, ""))
	}
	return g.guarded(append(p.guards, exists), text, func() string { return g.value(t, s, 0) })
}

func comprehension(name, domain, body, filter string) string {
	if filter != "" {
		filter = " if " + filter
	}
	return fmt.Sprintf("[for %s in %s : %s%s]", name, domain, body, filter)
}

// built makes a value of t from its parts.
func (g *generator) built(t *typ, s scope, depth int) string {
	switch t.kind {
	case number:
		return g.fitted(t, s, depth)
	case enum:
		return t.text + "." + oneOf(g, t.values...)
	case sort:
		return "leader"
	case record:
		var fields []string
		for _, field := range t.fields {
			fields = append(fields, field.name+" = "+g.value(field.typ, s, depth-1))
		}
		return object(fields...)
	case option:
		if g.chance(35) {
			return "none"
		}
		return g.value(t.elem, s, depth)
	case timer:
		if !t.clocked && g.chance(20) {
			return g.fitted(t, s, depth)
		}
		return oneOf(g, "0", "0", "off")
	case table:
		return g.builtTable(t, s, depth)
	}
	return g.builtCollection(t, s, depth)
}

// fitted brings a number within the bounds of t.
func (g *generator) fitted(t *typ, s scope, depth int) string {
	if depth <= 0 && t.lo != "" && g.chance(70) {
		if t.hi != "" && g.chance(50) {
			return "(" + t.hi + ")"
		}
		return t.lo
	}
	n := g.number(s, depth-1)
	switch {
	case t.lo == "" || g.chance(g.risk):
		return n
	case t.hi == "":
		return oneOf(g, call("abs", n), call("max", "0", n))
	case g.chance(40):
		return call("min", t.hi, call("max", t.lo, n))
	case t.lo == "0":
		return infix(n, "%", "("+strings.TrimSuffix(t.hi+" + 1", " - 1 + 1")+")")
	}
	return fmt.Sprintf("(%s + %s %% (%s - %[1]s + 1))", t.lo, n, t.hi)
}

func (g *generator) builtTable(t *typ, s scope, depth int) string {
	switch {
	case t.key.kind == enum && g.chance(50):
		var entries []string
		for _, key := range t.key.values {
			entries = append(entries, key+" = "+g.value(t.elem, s, 0))
		}
		return object(entries...)
	case !t.key.infinite:
		s = s.with(g.fresh("k"), t.key)
		return fmt.Sprintf("{ for %s in %s : %[1]s => %[3]s }", s[len(s)-1].name, t.key.text, g.value(t.elem, s, depth-1))
	}
	return fmt.Sprintf("{ for %s in %s : %[1]s => %[3]s }", g.fresh("k"), t.key.text, g.value(t.elem, s, depth-1))
}

func (g *generator) builtCollection(t *typ, s scope, depth int) string {
	listed := func() string {
		items := make([]string, oneOf(g, 0, 1, 1, 2, 2))
		for i := range items {
			items[i] = g.value(t.elem, s, depth-1)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	if depth <= 0 {
		return listed()
	}
	combined := func() string {
		if t.kind == set {
			return call(oneOf(g, "union", "union", "difference", "intersection"), g.value(t, s, depth-1), g.value(t, s, depth-1))
		}
		if whole := g.value(t, s, depth-1); g.chance(35) && !strings.HasPrefix(whole, "[") {
			return g.guarded([]string{call("length", whole) + " > 0"}, call("tail", whole), listed)
		}
		return call("concat", g.either(listed, func() string { return g.value(t, s, depth-1) }), g.value(t, s, depth-1))
	}
	return g.either(listed, combined, combined, func() string { return g.slice(t, s) }, func() string {
		return g.over(s, depth, func(inner scope) string { return g.value(t.elem, inner, depth-1) })
	})
}

// slice cuts a list of type t by position, or is "".
func (g *generator) slice(t *typ, s scope) string {
	p, found := g.find(s, -1, func(other *typ) bool { return t.kind == list && other.text == t.text && !other.channel })
	if !found {
		return ""
	}
	position, item := g.fresh("i"), g.fresh("x")
	cuts := make([]string, oneOf(g, 1, 1, 2))
	for i := range cuts {
		cuts[i] = infix(position, oneOf(g, "<", "<=", ">", ">=", "!=", "!="), oneOf(g, "0", "1", g.number(s, 0)))
	}
	return comprehension(position+", "+item, p.name, item, strings.Join(cuts, " && "))
}

// domain draws something finite to range over, and the type of its elements.
func (g *generator) domain(s scope, depth int) (string, *typ) {
	for {
		switch g.IntN(10) {
		case 0, 1:
			if t := g.knownType(s); t.small() {
				return t.text, t
			}
		case 2:
			return call("span", oneOf(g, "0", "1", g.number(s, 0)), g.number(s, min(depth-1, 1))), intType()
		case 3:
			if t := g.knownType(s); depth > 0 && t.kind <= sort && t.kind != boolean {
				return g.over(s, depth, func(inner scope) string { return g.value(t, inner, depth-1) }), t
			}
		default:
			if p, found := g.find(s, depth, (*typ).isCollection); found && len(p.guards) == 0 {
				return g.varied(p, s, depth), p.elem
			}
		}
	}
}

// varied is a collection, or at times one that is made from it.
func (g *generator) varied(p place, s scope, depth int) string {
	switch {
	case p.channel || depth <= 0 || g.chance(70):
		return p.name
	case p.kind == list:
		other := g.value(p.typ, s, depth-1)
		return oneOf(g, call("concat", p.name, other), call("concat", other, p.name))
	}
	return call(oneOf(g, "union", "union", "difference"), p.name, g.value(p.typ, s, depth-1))
}

// knownType is a type that occurs in the scope, or at times a new one.
func (g *generator) knownType(s scope) *typ {
	if len(s) == 0 || g.chance(10) {
		return g.scalarType()
	}
	t := oneOf(g, s...).typ
	for t.elem != nil && (t.channel || g.chance(80)) {
		if t.key != nil && g.chance(70) {
			return t.key
		}
		t = t.elem
	}
	return t
}

// over writes a `for` in brackets, whose body sees the names that it binds.
func (g *generator) over(s scope, depth int, body func(scope) string) string {
	name := g.fresh("x")
	domain, elem := g.domain(s, depth-1)
	names, inner := name, s.with(name, elem)
	indexable := func(t *typ) bool { return t.kind == list || t.kind == table && !t.key.infinite }
	if p, found := g.find(s, -1, indexable); found && g.chance(25) {
		index := binding{g.fresh("i"), p.key}
		if p.kind == list {
			index.typ = natType()
		}
		names, domain, inner = index.name+", "+name, p.name, s.with(index.name, index.typ).with(name, p.elem)
	}
	if at := slices.IndexFunc(s, func(b binding) bool { return b.name == domain }); at >= 0 && s[at].aged {
		inner = inner.with(call("age", name), natType())
	}
	filter := ""
	if g.chance(30) {
		filter = g.condition(inner, depth-2)
	}
	return comprehension(names, domain, body(inner), filter)
}
