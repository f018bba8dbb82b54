package reader

import (
	"maps"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// Types shows how each built-in type is written.
func Types() []string { return slices.Concat(basicTypes(), typeForms()) }

func basicTypes() []string { return []string{"bool", "int", "nat", "real", "timer"} }

// typeForms shows how each type with arguments is written.
func typeForms() []string {
	return []string{"span(lo, hi)", "option(T)", "set(T)", "list(T)", "map(K, V)", "timer(CLOCK, M)"}
}

// formOf returns the form that calls name, or "".
func formOf(forms []string, name string) string {
	for _, form := range forms {
		if function, _, _ := strings.Cut(form, "("); function == name {
			return form
		}
	}
	return ""
}

func formNames(forms []string) []string {
	names := make([]string, len(forms))
	for i, form := range forms {
		names[i], _, _ = strings.Cut(form, "(")
	}
	return names
}

func realType() *ir.Type                { return &ir.Type{Kind: ir.Real} }
func natType() *ir.Type                 { return spanType(ir.Number(0), nil) }
func spanType(lo, hi *ir.Expr) *ir.Type { return &ir.Type{Kind: ir.Int, Lo: lo, Hi: hi} }
func setType(elem *ir.Type) *ir.Type    { return &ir.Type{Kind: ir.Set, Elem: elem} }
func listType(elem *ir.Type) *ir.Type   { return &ir.Type{Kind: ir.List, Elem: elem} }
func optionType(elem *ir.Type) *ir.Type { return &ir.Type{Kind: ir.Option, Elem: elem} }

// stateType reads the type of something that is stored or chosen.
func (s scope) stateType(x *syntax.Expr) *ir.Type {
	t := s.anyType(x)
	if hasPart(t, func(part *ir.Type) bool { return part.Kind == ir.Real }) {
		s.fail(x.Span, "only a parameter can be `real`; count in whole units with `int`")
	}
	return t
}

func (s scope) anyType(x *syntax.Expr) *ir.Type {
	s.descend(x.Span)
	defer s.ascend()
	if x.Kind == syntax.String {
		s.fail(x.Span, "a type is written without quotes")
	} else if x.Kind != syntax.Ident && x.Kind != syntax.Call {
		s.fail(x.Span, "a type is needed here, such as bool, nat, span(0, N - 1) or set(Node)")
	}
	if x.Kind == syntax.Ident {
		if t := s.namedType(x); t != nil {
			return t
		}
	}
	if def := s.defNamed(x.Text); def != nil && (x.Kind == syntax.Ident || formOf(typeForms(), x.Text) == "") {
		return s.aliasedType(s.resolve(def, x.Name().Span), x)
	}
	return s.measured(s.composedType(x), x.Span)
}

func (s scope) namedType(x *syntax.Expr) *ir.Type {
	switch x.Text {
	case "bool":
		return ir.BoolType()
	case "int":
		return ir.IntType()
	case "nat":
		return natType()
	case "real":
		return realType()
	case "timer":
		return s.timerType(nil, nil)
	}
	if sym := s.visible(s.types, x.Text); sym != nil {
		return s.resolve(sym, x.Span).typ
	}
	if sym := s.visible(s.values, x.Text); sym != nil && sym.Type == "machine" {
		return s.resolve(sym, x.Span).typ
	}
	return nil
}

func (s scope) composedType(x *syntax.Expr) *ir.Type {
	form := formOf(typeForms(), x.Text)
	switch {
	case form == "":
		known := slices.Concat(basicTypes(), formNames(typeForms()), slices.Collect(maps.Keys(s.types)))
		s.fail(x.Name().Span, "there is no type `%s`; %s", x.Text, remedyFor(x.Text, known, "declare it with a `sort`, `enum` or `record` block"))
	case x.Text == "timer" && len(x.Args) == 1:
	case len(x.Args) != strings.Count(form, ",")+1:
		s.fail(x.Span, "this type is written %s", form)
	}
	switch x.Text {
	case "span":
		return spanType(s.static(x.Args[0], ir.IntType(), "the bound of a type"), s.static(x.Args[1], ir.IntType(), "the bound of a type"))
	case "option":
		return optionType(s.anyType(x.Args[0]))
	case "set":
		return setType(s.anyType(x.Args[0]))
	case "list":
		return listType(s.anyType(x.Args[0]))
	case "map":
		key := s.stateType(x.Args[0])
		if hasPart(key, isTimer) {
			s.fail(x.Args[0].Span, "the keys of a map cannot hold timers, which change at each tick; use `nat` or a `span`")
		}
		return &ir.Type{Kind: ir.Map, Key: key, Elem: s.anyType(x.Args[1])}
	}
	return s.readTimerType(x)
}

func (s scope) recordType(sym *symbol) *ir.Type {
	if len(sym.Attributes) == 0 {
		s.fail(sym.name().Span, "a record needs a field, written `name = type`; for a message with no contents use an enum")
	}
	t := &ir.Type{Kind: ir.Record, Name: sym.name().Text}
	tryEach(sym.Attributes, func(_ int, attribute *syntax.Attribute) {
		if attribute.Name.Text == "doc" && attribute.Value.Kind == syntax.String {
			s.fail(attribute.Name.Span, "a record has no `doc`, since each attribute is a field; use a comment")
		}
		t.Fields = append(t.Fields, ir.Field{Name: attribute.Name.Text, Type: s.anyType(attribute.Value)})
	})
	return s.measured(t, sym.name().Span)
}

// measured returns t if it is within the limits.
func (s scope) measured(t *ir.Type, at syntax.Span) *ir.Type {
	size := 0
	var measure func(t *ir.Type, depth int)
	measure = func(t *ir.Type, depth int) {
		if size++; size > MaxTypeSize || depth > MaxTypeDepth {
			s.fail(at, "this type is too large: the limits are %d parts and %d levels, with its records written out", MaxTypeSize, MaxTypeDepth)
		}
		for _, part := range partsOf(t) {
			measure(part, depth+1)
		}
	}
	measure(t, 1)
	s.spend(at, size/searchesPerTerm)
	return t
}

// static reads something that is fixed once the parameters are.
func (s scope) static(x *syntax.Expr, t *ir.Type, what string) *ir.Expr {
	v := s.check(x, t)
	s.refuseState(v, x.Span, what)
	if local := freeLocalIn(v); local != nil {
		s.fail(x.Span, "%s can use only parameters, and `%s` is not one", what, local.Name)
	}
	return folded(v)
}

func (s scope) refuseState(v *ir.Expr, at syntax.Span, what string) {
	if variable := variableIn(v); variable != nil {
		s.fail(at, "%s cannot read the variable `%s`; use a parameter", what, variable.Name)
	}
}

// namesType reports whether x, where a value could stand, is a type other than a span.
func (s scope) namesType(x *syntax.Expr) bool {
	for range MaxTypeDepth {
		def := s.defNamed(x.Text)
		switch {
		case x.Kind != syntax.Ident && x.Kind != syntax.Call, x.Kind == syntax.Ident && s.local(x.Text) != nil:
			return false
		case def != nil && def.Get("value") != nil && def.Get("args") == nil:
			s, x = s.at(def.level), def.Get("value")
		case x.Kind == syntax.Call:
			return def == nil && x.Text != "span" && formOf(typeForms(), x.Text) != ""
		default:
			return s.visible(s.values, x.Text) == nil && (s.visible(s.types, x.Text) != nil || slices.Contains(basicTypes(), x.Text))
		}
	}
	return false
}
