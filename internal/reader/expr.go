package reader

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/internal/value"
)

// expr lowers x. The hint, which may be nil, settles literals; the result may have another type.
func (s scope) expr(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	s.descend(x.Span)
	defer s.ascend()
	return located(s.form(x, hint), x.Span)
}

func (s scope) form(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	switch x.Kind {
	case syntax.Ident:
		return s.name(x, hint)
	case syntax.Number:
		if x.Number.IsInt() && !strings.Contains(x.Text, ".") {
			return ir.Const(ir.IntType(), value.FromBig(x.Number.Num()))
		}
		return ir.Const(realType(), value.Real{Rat: x.Number})
	case syntax.Unary:
		if x.Text == "!" {
			return not(s.condition(x.Args[0]))
		}
		return negate(s.number(x.Args[0]))
	case syntax.Binary:
		return s.binary(x, hint)
	case syntax.Conditional:
		p, branches := s.condition(x.Args[0]), s.unify(s.operands(x.Args[1:], hint), x.Args[1:])
		return choice(p, branches[0], branches[1])
	case syntax.Call:
		return s.call(x, hint)
	case syntax.Index:
		return s.indexed(x)
	case syntax.Field:
		return s.selected(x)
	case syntax.Tuple:
		return s.tuple(x, hint)
	case syntax.Object:
		return s.object(x, hint)
	case syntax.For:
		return s.comprehension(x, hint)
	}
	if v := constantIn(peel(hint), x.Text); v != nil {
		return v
	}
	s.fail(x.Span, "there are no strings; name the possible values in an `enum` block, and write them without quotes")
	return nil
}

// condition lowers a truth value, or a list of them as their conjunction.
func (s scope) condition(x *syntax.Expr) *ir.Expr {
	if x.Kind != syntax.Tuple {
		return s.check(x, ir.BoolType())
	}
	parts := s.conjuncts(x)
	if len(parts) == 1 {
		return parts[0]
	}
	return located(and(parts...), x.Span)
}

func (s scope) conjuncts(x *syntax.Expr) []*ir.Expr {
	parts := make([]*ir.Expr, len(elements(x)))
	tryEach(elements(x), func(i int, part *syntax.Expr) { parts[i] = s.condition(part) })
	return parts
}

// present returns the contents of v if it is an option, and the count if it is a timer.
func present(v *ir.Expr) *ir.Expr {
	for v.Type.Kind == ir.Option {
		if isClockTimer(v.Type) {
			return field(unwrap(v), countField)
		}
		v = unwrap(v)
	}
	return v
}

func (s scope) number(x *syntax.Expr) *ir.Expr { return s.asNumber(s.expr(x, ir.IntType()), x) }

func (s scope) asNumber(v *ir.Expr, x *syntax.Expr) *ir.Expr {
	n := present(v)
	if !isNumber(n.Type) {
		remedy := mismatchRemedy(n.Type, ir.IntType())
		switch n.Type.Kind {
		case ir.Sort, ir.Enum:
			remedy = "; its values have only `==` and `!=`, so use a span if they need an order"
		case ir.Set, ir.Bag, ir.List:
			remedy = "; use length, union, difference, subset or concat"
		}
		s.fail(x.Span, "%s has type %s, but a number is needed%s", quote(x), s.spell(v.Type), remedy)
	}
	return n
}

// constantIn returns the value of an enum that has this name, or nil.
func constantIn(t *ir.Type, name string) *ir.Expr {
	if t == nil || !slices.Contains(t.Values, name) {
		return nil
	}
	return enumValue(t, slices.Index(t.Values, name))
}

func (s scope) enumsWith(name string) []*symbol {
	enums := s.constants[name]
	for len(enums) > 0 && enums[len(enums)-1].level > s.level {
		enums = enums[:len(enums)-1]
	}
	return enums
}

// name resolves an identifier. An enum value that is asked for wins over a namesake of another type.
func (s scope) name(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	v, asked := s.valueNamed(x, hint), constantIn(peel(hint), x.Text)
	enums := s.enumsWith(x.Text)
	switch {
	case asked != nil && (v == nil || !ir.SameShape(peel(v.Type), asked.Type)):
		s.noteConstant(x, asked.Type)
		return asked
	case v != nil:
		return v
	case x.Text == "true" || x.Text == "false":
		return ir.Truth(x.Text == "true")
	case (x.Text == "none" || x.Text == "off") && (len(enums) == 0 || hint != nil):
		return s.absent(x, hint)
	case len(enums) == 1 || len(enums) > 1 && hint != nil:
		s.noteConstant(x, enums[0].typ)
		return constantIn(s.resolve(enums[0], syntax.Span{}).typ, x.Text)
	case len(enums) > 1:
		s.fail(x.Span, "`%s` is a value of both %s and %s; write %[2]s.%[1]s", x.Text, enums[0].name().Text, enums[1].name().Text)
	case s.namesType(x):
		return s.finiteType(x)
	}
	if t := peel(hint); s.literal && t != nil && t.Kind == ir.Sort && strings.HasPrefix(x.Text, t.Name) {
		if n, err := strconv.Atoi(x.Text[len(t.Name):]); err == nil {
			return enumValue(t, n)
		}
	}
	s.failUnknown(x, hint)
	return nil
}

// valueNamed returns the local, parameter, variable or def of this name, or nil.
func (s scope) valueNamed(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	if b := s.local(x.Text); b != nil {
		if b.value == nil {
			panic(abandoned{})
		}
		s.noteLocal(x.Span, b)
		return b.value
	}
	sym := s.visible(s.values, x.Text)
	if sym == nil || sym.Type == "def" && constantIn(peel(hint), x.Text) != nil && (sym.state == resolving || sym.Get("args") != nil) {
		return nil
	}
	switch s.resolve(sym, x.Span); sym.Type {
	case "param":
		return sym.param.Read()
	case "def":
		return s.inline(sym, x, hint)
	}
	return sym.variable.Read()
}

func (s scope) absent(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	for hint != nil && hint.Kind == ir.Map {
		hint = hint.Elem
	}
	switch {
	case x.Text == "off" && peel(hint) != nil && peel(hint).Timer:
		return none(peel(hint))
	case x.Text == "off":
		return none(s.timerType(nil, nil))
	case asType(hint) == nil:
		s.fail(x.Span, "cannot tell what type this `none` has; use it where an option is stored or compared")
	case hint.Kind != ir.Option:
		return none(optionType(hint))
	}
	return none(hint)
}

func (s scope) finiteType(x *syntax.Expr) *ir.Expr {
	t := s.stateType(x)
	if isInfinite(t) {
		s.fail(x.Span, "%s is an infinite type, not a value; it can be the domain of a `for` or `choose`, or the first argument of contains", quote(x))
	}
	return ir.All(t)
}

func (s scope) failUnknown(x *syntax.Expr, hint *ir.Type) {
	known := slices.Concat([]string{"true", "false", "none", "off"},
		slices.Collect(maps.Keys(s.values)), slices.Collect(maps.Keys(s.constants)), slices.Collect(maps.Keys(s.types)))
	for b := s.locals; b != nil; b = b.outer {
		known = append(known, b.name.Text)
	}
	remedy := "declare it with a `var`, `param` or `def` block"
	if t := peel(hint); t != nil && t.Kind == ir.Enum {
		remedy = "the values of " + t.Name + " are " + listing(t.Values)
		if likely := suggest(x.Text, t.Values, ""); likely != "" {
			known, remedy = nil, likely
		}
	}
	if form := formOf(Functions(), x.Text); form != "" {
		s.fail(x.Span, "`%s` is a function; call it as %s", x.Text, form)
	}
	s.fail(x.Span, "unknown name `%s`; %s", x.Text, remedyFor(x.Text, known, remedy))
}

// remedyFor knows the words of other languages, and otherwise looks for a misspelling.
func remedyFor(name string, known []string, fallback string) string {
	switch strings.ToLower(name) {
	case "lost":
		return "it names the message only in the event lose_CHANNEL of a channel that has `loses`"
	case "new":
		return "`new.x` can be used only in `ensure`"
	case "nil":
		return "the empty option is `none`"
	case "integer", "number":
		fallback = "whole numbers are `int` or `nat`"
	case "boolean":
		return "did you mean `bool`?"
	case "string":
		fallback = "there are no strings, so use an `enum` or a `sort`"
	case "len", "size", "card", "cardinality":
		fallback = "did you mean `length`?"
	case "range":
		fallback = "did you mean `span`?"
	case "append", "push":
		fallback = "write concat(l, [x])"
	case "all", "alltrue":
		fallback = "did you mean `forall`?"
	case "any", "anytrue":
		fallback = "did you mean `exists`?"
	case "mod":
		fallback = "write `a % b`"
	case "some":
		fallback = "a plain value is accepted where an option is expected"
	default:
		return suggest(name, known, fallback)
	}
	if at := slices.IndexFunc(known, func(other string) bool { return strings.EqualFold(name, other) }); at >= 0 {
		return suggest(name, known, fallback)
	}
	return fallback
}

func (s scope) indexed(x *syntax.Expr) *ir.Expr {
	container := present(s.expr(x.Args[0], nil))
	return unstamped(located(element(container, s.check(x.Args[1], s.keyType(container.Type, x.Args[0]))), x.Span))
}

func (s scope) keyType(t *ir.Type, x *syntax.Expr) *ir.Type {
	switch t.Kind {
	case ir.Map:
		return t.Key
	case ir.Set, ir.Bag:
		s.failUnordered(t, x)
	case ir.Record:
		s.fail(x.Span, "%s is a record; read a field as `r.%s`", quote(x), t.Fields[0].Name)
	case ir.List:
	default:
		s.fail(x.Span, "%s has type %s; only a map or a list can be indexed", quote(x), s.spell(t))
	}
	return ir.IntType()
}

func (s scope) failUnordered(t *ir.Type, x *syntax.Expr) {
	if sym := s.visible(s.values, x.Text); x.Kind == syntax.Ident && sym != nil && sym.Type == "channel" {
		s.fail(x.Span, "channel %s may reorder, so its messages have no positions; use contains, length or `for m in %[1]s`", x.Text)
	}
	s.fail(x.Span, "%s has type %s, which has no positions; use a list, or contains(…)", quote(x), s.spell(t))
}

func (s scope) selected(x *syntax.Expr) *ir.Expr {
	if s.isNew(x) {
		return s.newValue(x)
	}
	if owner := x.Args[0]; owner.Kind == syntax.Ident && s.local(owner.Text) == nil {
		for _, enum := range s.enumsWith(x.Text) {
			if enum.name().Text == owner.Text {
				return constantIn(s.resolve(enum, owner.Span).typ, x.Text)
			}
		}
	}
	record := present(s.expr(x.Args[0], nil))
	return field(record, s.fieldOf(record.Type, x.Name()))
}

func (s scope) fieldOf(t *ir.Type, name syntax.Name) int {
	names := fieldNames(t)
	at := slices.Index(names, name.Text)
	switch {
	case at >= 0:
		s.noteField(name, t, at)
	case formOf(Functions(), name.Text) != "":
		s.fail(name.Span, "%s has no field `%s`; did you mean %s?", s.spell(t), name.Text, formOf(Functions(), name.Text))
	case t.Kind != ir.Record:
		s.fail(name.Span, "%s is not a record, so it has no field `%s`", s.spell(t), name.Text)
	default:
		s.fail(name.Span, "%s has no field `%s`; %s", s.spell(t), name.Text, oneOf(name.Text, names))
	}
	return at
}

func fieldNames(t *ir.Type) []string {
	names := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		names[i] = f.Name
	}
	return names
}
