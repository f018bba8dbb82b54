package reader

import (
	"cmp"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/internal/value"
)

// check lowers x to a value of the shape of want.
func (s scope) check(x *syntax.Expr, want *ir.Type) *ir.Expr {
	switch {
	case want.Kind == ir.Bool && (x.Kind == syntax.Tuple):
		return s.condition(x)
	case x.Kind == syntax.Conditional:
		s.descend(x.Span)
		defer s.ascend()
		return located(ir.Apply(ir.OpIf, want, s.condition(x.Args[0]), s.check(x.Args[1], want), s.check(x.Args[2], want)), x.Span)
	case x.Is(syntax.Binary, "/") && want.Kind == ir.Real:
		return located(arithmetic(ir.OpDiv, s.check(x.Args[0], want), s.check(x.Args[1], want)), x.Span)
	}
	return s.coerce(s.expr(x, want), want, x)
}

// coerce converts v, which x was lowered to, or fails.
func (s scope) coerce(v *ir.Expr, want *ir.Type, x *syntax.Expr) *ir.Expr {
	if want.Kind == ir.Real && v.Type.Kind == ir.Int {
		if fraction := roundedFraction(v); fraction != nil {
			s.fail(x.Span, "`%s` divides whole numbers, and so rounds down; for the exact fraction write one of them with `.0`", fraction.Pos.Text)
		}
	}
	converted := s.convert(v, want)
	if converted == nil {
		s.fail(x.Span, "%s has type %s, but %s is needed%s", quote(x), s.spell(v.Type), s.spell(want), mismatchRemedy(v.Type, want))
	}
	if converted != v {
		converted = located(converted, x.Span)
	}
	return converted
}

// roundedFraction finds a term such as 1/10 in a sum or product. Beside a real it is surely not meant as 0.
func roundedFraction(n *ir.Expr) (found *ir.Expr) {
	n.Walk(func(part *ir.Expr) bool {
		if part.Op == ir.OpDiv {
			if rest := folded(arithmetic(ir.OpMod, part.Args[0], part.Args[1])); rest.Op == ir.OpConst && !isZero(rest) {
				found = part
			}
		}
		return part.Op == ir.OpAdd || part.Op == ir.OpSub || part.Op == ir.OpMul
	})
	return found
}

func mismatchRemedy(have, want *ir.Type) string {
	switch {
	case isClockTimer(want):
		return "; a timer of a declared clock is set only to 0, to off, or to another timer of that clock"
	case have.Kind == ir.Real && (want.Kind == ir.Int || want.Timer):
		return "; round it with floor(…) or ceil(…)"
	case have.Kind == ir.Map && want.Kind == ir.Map && ir.SameShape(have, want):
		return "; the key types of the two maps must be written alike"
	case have.Kind == ir.Int && want.Kind == ir.Bool:
		return "; compare it, as in `x != 0`"
	case have.Kind == ir.Bool && want.Kind == ir.Int:
		return "; write `p ? 1 : 0`"
	case have.Kind == ir.Int && want.Kind == ir.Sort:
		return "; the elements of a sort have no numbers, so use a parameter of that sort, or a span"
	case have.Kind == ir.Map && want.Kind != ir.Map:
		return "; give it a key, as in `m[k]`"
	case isCollection(want) && ir.SameShape(have, want.Elem):
		return "; put it in brackets: `[x]`"
	case isCollection(have) && isCollection(want) && ir.SameShape(have.Elem, want.Elem):
		return "; convert it with `[for x in … : x]`"
	case isCollection(have) && want.Kind == ir.Bool:
		return "; did you mean forall([for …]) or exists([for …])?"
	}
	return ""
}

// convert returns v in the shape of want, or nil if it has no meaning there.
func (s scope) convert(v *ir.Expr, want *ir.Type) *ir.Expr {
	have := v.Type
	switch {
	case s.compatible(have, want):
		return v
	case isClockTimer(want):
		return s.toClockTimer(v, want)
	case want.Kind == ir.Map && layers(have, ir.Map) < layers(want, ir.Map):
		return s.wrap(ir.OpFill, v, want)
	case isClockTimer(have) && (want.Kind != ir.Option || want.Elem.Kind == ir.Int):
		if want.Kind != ir.Option {
			return s.convert(field(unwrap(v), countField), want)
		}
		return s.counts(v)
	case want.Kind == ir.Option && layers(have, ir.Option) < layers(want, ir.Option):
		return s.wrap(ir.OpSome, v, want)
	case layers(have, ir.Option) > layers(want, ir.Option):
		return s.convert(unwrap(v), want)
	case have.Kind == ir.Int && want.Kind == ir.Real:
		return toReal(v)
	case have.Kind == ir.Int && want.Kind == ir.Sort && s.literal:
		if n, isConstant := folded(v).Value.(value.Int); isConstant {
			return ir.Const(want, n)
		}
	case isCollection(have) && isCollection(want):
		return s.recollect(v, want)
	case isAnonymous(have) && want.Kind == ir.Record && len(have.Fields) == len(want.Fields):
		return s.refit(v, want)
	}
	return nil
}

func isAnonymous(t *ir.Type) bool { return t.Kind == ir.Record && t.Name == "" && !t.Stamped }

// refit converts a record literal that was given a name before its type was known.
func (s scope) refit(v *ir.Expr, want *ir.Type) *ir.Expr {
	whole, fields := &ir.Local{Name: "record", Type: v.Type}, make([]*ir.Expr, len(want.Fields))
	read := whole.Read()
	read.Pos = v.Pos
	for i, f := range want.Fields {
		at := slices.Index(fieldNames(v.Type), f.Name)
		if at < 0 {
			return nil
		} else if fields[i] = s.convert(field(read, at), f.Type); fields[i] == nil {
			return nil
		}
	}
	return let(whole, v, ir.Apply(ir.OpRecord, want, fields...))
}

// layers counts the types of one kind that t starts with.
func layers(t *ir.Type, kind ir.Kind) int {
	if t.Kind != kind {
		return 0
	}
	return 1 + layers(t.Elem, kind)
}

func (s scope) wrap(op ir.Op, v *ir.Expr, want *ir.Type) *ir.Expr {
	if inner := s.convert(v, want.Elem); inner != nil {
		return derived(op, want, inner)
	}
	return nil
}

// recollect hides the ages in a channel, and reads a span as a list, or a computed list or a bag as a set.
func (s scope) recollect(v *ir.Expr, want *ir.Type) *ir.Expr {
	asList := want.Kind == ir.List && (v.Type.Kind == ir.List || v.Op == ir.OpSpan)
	asSet := want.Kind == ir.Set && (v.Type.Kind != ir.List || !s.isTrusted(v))
	if !asList && !asSet || layers(v.Type.Elem, ir.Option) > layers(want.Elem, ir.Option) {
		return nil
	}
	return s.gathered(v, want)
}

// gathered converts each element of v, or returns nil.
func (s scope) gathered(v *ir.Expr, want *ir.Type) *ir.Expr {
	item := &ir.Local{Name: "item", Type: v.Type.Elem}
	converted := s.convert(unstamped(item.Read()), want.Elem)
	if converted == nil {
		return nil
	}
	return binder(ir.OpGather, &ir.Type{Kind: want.Kind, Elem: want.Elem}, item, v, ir.Truth(true), converted)
}

// join returns the type that values of both a and b are converted to, or nil.
func (s scope) join(a, b *ir.Type) *ir.Type {
	deeper := layers(b, ir.Option) - layers(a, ir.Option)
	if deeper > 0 || deeper == 0 && (b.Timer && !a.Timer || b.Kind == ir.Real || b.Kind == ir.Set && isCollection(a)) { // b is the wider
		a, b = b, a
	}
	switch {
	case isCollection(a) && isCollection(b):
		if elem := s.join(messageType(a.Elem), messageType(b.Elem)); elem != nil {
			return &ir.Type{Kind: a.Kind, Elem: elem}
		}
	case s.compatible(a, b), a.Kind == ir.Real && b.Kind == ir.Int, isClockTimer(a) && b.Kind == ir.Int:
		return a
	case a.Kind == ir.Record && isAnonymous(b):
		return a
	case b.Kind == ir.Record && isAnonymous(a):
		return b
	case a.Timer && (b.Timer || b.Kind == ir.Option && b.Elem.Kind == ir.Int):
		return s.timerType(nil, nil)
	case a.Kind == ir.Option && b.Kind != ir.Option && s.join(a.Elem, b) != nil, a.Kind == ir.Option && s.compatible(a.Elem, b):
		return a
	}
	return nil
}

// operands lowers expressions that will meet. Those whose type is plain go first, and guide the others.
func (s scope) operands(xs []*syntax.Expr, hint *ir.Type) []*ir.Expr {
	order, needs := make([]int, len(xs)), make([]need, len(xs))
	for i, x := range xs {
		order[i], needs[i] = i, s.needOf(x)
	}
	slices.SortStableFunc(order, func(i, j int) int { return int(needs[i]) - int(needs[j]) })
	values := make([]*ir.Expr, len(xs))
	guide := hint
	for n, i := range order {
		values[i] = s.expr(xs[i], guide)
		switch t := values[i].Type; {
		case asType(hint) != nil && guide == hint && (s.join(hint, t) != nil || s.literal):
		case n == 0 || guide == hint:
			guide = t
		default:
			guide = cmp.Or(s.join(guide, t), guide)
		}
	}
	return values
}

// unify converts values, lowered from xs, to one type.
func (s scope) unify(values []*ir.Expr, xs []*syntax.Expr) []*ir.Expr {
	common := values[0].Type
	for i, v := range values {
		joined := s.join(common, v.Type)
		if joined == nil {
			s.fail(xs[i].Span, "%s has type %s, which does not go with %s%s", quote(xs[i]), s.spell(v.Type), s.spell(common), mismatchRemedy(v.Type, common))
		}
		common = joined
	}
	if isClockTimer(common) && slices.ContainsFunc(values, func(v *ir.Expr) bool { return s.convert(v, common) == nil }) {
		common = s.timerType(nil, nil)
	}
	unified := make([]*ir.Expr, len(values))
	for i, v := range values {
		unified[i] = s.coerce(v, common, xs[i])
	}
	return unified
}

// need is how much an expression depends on its context for a type.
type need uint8

const (
	needsNothing need = iota
	takesHint         // `[1]` is a list unless a set is wanted
	needsHint         // `[]` has no type of its own
)

func (s scope) needOf(x *syntax.Expr) need {
	s.descend(x.Span)
	defer s.ascend()
	switch x.Kind {
	case syntax.Ident, syntax.Call:
		return s.needOfName(x)
	case syntax.Conditional:
		return s.leastNeed(x.Args[1:])
	case syntax.Tuple:
		return max(takesHint, s.leastNeed(x.Args))
	case syntax.For:
		return max(takesHint, s.needOf(x.Loop.Value))
	case syntax.Object:
		most := takesHint
		for _, arg := range x.Args {
			most = max(most, s.needOf(arg))
		}
		return most
	}
	return needsNothing
}

func (s scope) leastNeed(xs []*syntax.Expr) need {
	least := needsHint
	for _, x := range xs {
		if least = min(least, s.needOf(x)); least == needsNothing {
			break
		}
	}
	return least
}

func (s scope) needOfName(x *syntax.Expr) need {
	isBare, def := x.Kind == syntax.Ident, s.defNamed(x.Text)
	meanings := len(s.enumsWith(x.Text))
	isValue := s.local(x.Text) != nil || s.visible(s.values, x.Text) != nil
	switch {
	case isBare && isValue && meanings > 0:
		return takesHint
	case def != nil && (!isBare || s.local(x.Text) == nil):
		return s.resolve(def, x.Name().Span).need
	case isBare && (x.Text == "none" || x.Text == "off" || meanings > 1):
		return needsHint
	case isBare && !isValue && meanings == 0 && x.Text != "true" && x.Text != "false":
		return takesHint
	case !isBare && slices.Contains([]string{"union", "intersection", "difference", "concat", "tail"}, x.Text):
		return s.leastNeed(x.Args)
	case !isBare && x.Text == "first" && len(x.Args) == 1 && x.Args[0].Kind == syntax.For:
		return s.needOf(x.Args[0].Loop.Value)
	}
	return needsNothing
}

// peel looks through the options and maps that a plain value would be wrapped in.
func peel(hint *ir.Type) *ir.Type {
	for hint != nil && (hint.Kind == ir.Option && !hint.Timer || hint.Kind == ir.Map) {
		hint = hint.Elem
	}
	return hint
}
