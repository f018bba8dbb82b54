package reader

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// argument is a formal argument of a def.
type argument struct {
	name syntax.Name
	typ  *ir.Type
}

func (s scope) defNamed(name string) *symbol {
	if sym := s.visible(s.values, name); sym != nil && sym.Type == "def" {
		return sym
	}
	return nil
}

// defineDef checks a def apart from its uses, which also finds recursion.
func (s scope) defineDef(def *symbol) {
	inner := s
	tryEach(s.entries(def.Get("args")), func(_ int, arg entry) {
		local := &ir.Local{Name: arg.name.Text, Type: s.anyType(arg.value)}
		def.args, inner = append(def.args, argument{arg.name, local.Type}), inner.withLocal(arg.name, local)
		inner.locals.unknown = true
	})
	body := required(def.Block, "value")
	if len(def.args) == 0 && s.namesType(body) {
		def.typ = setType(s.anyType(body))
		return
	}
	// What has no type of its own is checked where it is used. Its names can be checked now.
	if def.need = inner.needOf(body); def.need == needsHint && !s.quietly(func() { def.typ = inner.expr(body, nil).Type }) {
		inner.checkNames(body)
	} else if def.typ == nil {
		def.typ = inner.expr(body, nil).Type
	}
}

// checkNames resolves the names in x that no `for` in it could bind.
func (s scope) checkNames(x *syntax.Expr) {
	skipped := map[string]bool{"none": true, "off": true}
	x.Walk(func(part *syntax.Expr) {
		if part.Loop != nil {
			skipped[part.Loop.Index.Text], skipped[part.Loop.Element.Text] = true, true
		}
		for _, key := range part.Keys {
			skipped[key.Text] = true
		}
		switch def := s.defNamed(part.Text); {
		case part.Kind != syntax.Ident && part.Kind != syntax.Call, part.Kind == syntax.Ident && (skipped[part.Text] || s.local(part.Text) != nil):
		case len(s.enumsWith(part.Text)) > 0, s.namesType(part):
		case def != nil:
			s.resolve(def, part.Name().Span)
		case part.Kind == syntax.Call:
			s.checkCall(part, formOf(Functions(), part.Text))
		default:
			s.expr(part, nil)
		}
	})
}

func (s scope) checkArity(def *symbol, call *syntax.Expr) {
	if len(call.Args) != len(def.args) {
		s.fail(call.Span, "`%s` is called as %s", call.Text, s.signature(def))
	}
}

func (l *loader) signature(def *symbol) string {
	if len(def.args) == 0 {
		return def.name().Text
	}
	args := make([]string, len(def.args))
	for i, arg := range def.args {
		args[i] = arg.name.Text + " = " + l.spell(arg.typ)
	}
	return def.name().Text + "(" + listing(args) + ")"
}

// inline writes a def out at a call, with each argument evaluated once, first.
func (s scope) inline(def *symbol, call *syntax.Expr, hint *ir.Type) *ir.Expr {
	s.checkArity(def, call)
	values := make([]*ir.Expr, len(def.args))
	tryEach(def.args, func(i int, arg argument) { values[i] = s.check(call.Args[i], arg.typ) })
	inner := s.at(def.level)
	var lets []*ir.Let
	for i, arg := range def.args {
		v := s.narrowed(arg.typ, values[i], fmt.Sprintf("the argument %s of %s is outside %s", arg.name.Text, call.Text, s.spell(arg.typ)))
		// A timer and an option have one shape, but compare differently.
		if isAtom(v) && hasPart(v.Type, isTimer) == hasPart(arg.typ, isTimer) {
			inner = inner.with(arg.name, v)
		} else {
			local, bound := s.localFor(v, arg.name.Text)
			if !local.Type.Stamped {
				local.Type, s.trusted[local] = arg.typ, true
			}
			lets, inner = append(lets, &ir.Let{Local: local, Value: bound}), inner.withLocal(arg.name, local)
		}
		if stamp := stampOf(values[i]); stamp != nil && stampOf(v) == nil {
			inner.locals.stamp = stamp
		}
		inner.locals.unknown = call.Args[i].Kind == syntax.Ident && s.local(call.Args[i].Text) != nil && s.local(call.Args[i].Text).unknown
	}
	body := inner.expr(def.Get("value"), hint)
	for _, binding := range slices.Backward(lets) {
		body = let(binding.Local, binding.Value, body)
	}
	return body
}

// isAtom reports whether x costs nothing to repeat.
func isAtom(x *ir.Expr) bool {
	if stamp := stampOf(x); stamp != nil {
		x = stamp
	}
	return x.Op == ir.OpConst || x.Op == ir.OpLocal || x.Op == ir.OpParam || x.Op == ir.OpVar
}

// aliasedType reads a def whose value is a type.
func (s scope) aliasedType(def *symbol, call *syntax.Expr) *ir.Type {
	s.checkArity(def, call)
	inner, body := s.at(def.level), def.Get("value")
	if !inner.namesType(body) && (def.typ == nil || def.typ.Kind != ir.Set) {
		s.fail(call.Span, "`%s` is a value, but a type is needed here", call.Text)
	}
	for i, arg := range def.args {
		v := s.static(call.Args[i], arg.typ, "the argument of a type")
		if !isSmall(v) {
			s.fail(call.Args[i].Span, "this is too long for the argument of a type; write the type out")
		}
		inner = inner.with(arg.name, v)
	}
	return inner.anyType(body)
}
