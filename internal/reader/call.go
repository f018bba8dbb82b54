package reader

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// Functions shows how each built-in function is called.
func Functions() []string {
	return []string{
		"implies(p, q)", "iff(p, q)", "min(a, b)", "max(a, b)", "abs(n)", "floor(r)", "ceil(r)", "span(lo, hi)",
		"forall([for x in D : p])", "exists([for x in D : p])", "count([for x in D : p])", "sum([for x in D : n])",
		"first([for x in D : x if p])", "contains(c, x)", "length(c)", "union(s, t)", "intersection(s, t)",
		"difference(s, t)", "subset(s, t)", "concat(l, m)", "head(l)", "tail(l)", "age(m)", "elapsed(t)",
	}
}

func (s scope) call(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	form := formOf(Functions(), x.Text)
	// A def with no arguments is a value, and leaves a built-in function of its name alone.
	if def := s.defNamed(x.Text); def != nil && (form == "" || def.Get("args") != nil && def.state != resolving) {
		return s.inline(s.resolve(def, x.Name().Span), x, hint)
	}
	if s.namesType(x) {
		return s.finiteType(x)
	}
	s.checkCall(x, form)
	switch x.Text {
	case "implies":
		p := s.conjuncts(&syntax.Expr{Kind: syntax.Tuple, Args: x.Args})
		return or(not(p[0]), p[1])
	case "iff":
		return test(ir.OpEq, s.conjuncts(&syntax.Expr{Kind: syntax.Tuple, Args: x.Args})...)
	case "min":
		return s.extreme(ir.OpMin, x)
	case "max":
		return s.extreme(ir.OpMax, x)
	case "abs":
		return share(s.number(x.Args[0]), func(n *ir.Expr) *ir.Expr { return arithmetic(ir.OpMax, n, negate(n)) })
	case "floor", "ceil":
		return s.rounded(x)
	case "span":
		return span(s.check(x.Args[0], ir.IntType()), s.check(x.Args[1], ir.IntType()))
	case "forall", "exists", "count":
		return s.quantifier(x)
	case "sum":
		return s.sum(x)
	case "first":
		return s.first(x, hint)
	case "age":
		return s.age(x.Args[0])
	case "elapsed":
		return s.elapsed(x.Args[0])
	}
	return s.collectionCall(x, hint)
}

func (s scope) checkCall(x *syntax.Expr, form string) {
	if form == "" {
		if s.local(x.Text) != nil || s.visible(s.values, x.Text) != nil {
			s.fail(x.Name().Span, "`%s` is not a function; a map or a list is read as %[1]s[…]", x.Text)
		}
		known := formNames(Functions())
		for name, sym := range s.values {
			if sym.Type == "def" {
				known = append(known, name)
			}
		}
		s.fail(x.Name().Span, "unknown function `%s`; %s", x.Text, remedyFor(x.Text, known, "declare it with a `def` block"))
	}
	wanted := strings.Count(form, ",") + 1
	takesMore := slices.Contains([]string{"min", "max", "union", "intersection", "concat"}, x.Text)
	takesCollection := (x.Text == "min" || x.Text == "max") && len(x.Args) == 1
	if len(x.Args) < wanted && !takesCollection || len(x.Args) > wanted && !takesMore || len(x.Args) > MaxDepth {
		s.fail(x.Span, "`%s` is called as %s", x.Text, form)
	}
}

func reduce(op ir.Op, t *ir.Type, operands []*ir.Expr) *ir.Expr {
	total := operands[0]
	for _, operand := range operands[1:] {
		total = ir.Apply(op, t, total, operand)
	}
	return total
}

// extreme is the least or greatest of some numbers, or of a collection that is not empty.
func (s scope) extreme(op ir.Op, x *syntax.Expr) *ir.Expr {
	args := x.Args
	if len(args) == 1 && args[0].Kind == syntax.Tuple && len(args[0].Args) > 0 && len(args[0].Args) <= MaxDepth {
		args = args[0].Args
	} else if len(args) == 1 {
		return share(s.check(args[0], s.setOrList(args[0])), func(items *ir.Expr) *ir.Expr {
			best, other := s.localIn(items, "best"), s.localIn(items, "other")
			beats := test(ir.OpLe, best.Read(), other.Read())
			if op == ir.OpMax {
				slices.Reverse(beats.Args)
			}
			return located(binder(ir.OpFirst, ir.IntType(), best, items, binder(ir.OpForall, ir.BoolType(), other, items, beats), best.Read()), x.Span)
		})
	}
	numbers := s.numbers(args)
	return reduce(op, &ir.Type{Kind: numbers[0].Type.Kind}, numbers)
}

// setOrList returns the collection of Ints that x can be read as.
func (s scope) setOrList(x *syntax.Expr) *ir.Type {
	if x.Kind != syntax.For && s.domain(x, setType(ir.IntType())).Type.Kind == ir.List {
		return listType(ir.IntType())
	}
	return setType(ir.IntType())
}

func (s scope) rounded(x *syntax.Expr) *ir.Expr {
	var r *ir.Expr
	if x.Args[0].Is(syntax.Binary, "/") {
		r = s.check(x.Args[0], realType())
	} else if r = s.number(x.Args[0]); r.Type.Kind == ir.Int {
		return r
	}
	if x.Text == "floor" {
		return ir.Apply(ir.OpFloor, ir.IntType(), r)
	}
	return negate(ir.Apply(ir.OpFloor, ir.IntType(), negate(r)))
}
