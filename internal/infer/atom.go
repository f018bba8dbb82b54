package infer

import (
	"cmp"
	"math"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// literalCost is the cost of the plainest literal.
const literalCost = 2

// Tables hold each value as a code: itself if it is a number within hugest, and else a hash.
const (
	hugest    = 1 << 56
	undefined = math.MinInt64
	absent    = undefined + 1 // none, off, or an empty collection
)

func code(v value.Value) int64 {
	switch v := v.(type) {
	case nil:
		return undefined
	case value.Bool:
		if v {
			return 1
		}
		return 0
	case value.Int:
		if n, fits := v.Int64(); fits && -hugest < n && n < hugest {
			return n
		}
		return int64(v.Sign()) * hugest
	case value.Option:
		if v.Some == nil {
			return absent
		}
		return code(v.Some)
	case value.Set, value.Bag, value.List:
		if len(value.Items(v)) == 0 {
			return absent
		}
	}
	return int64(xxh3.Hash(value.AppendKey(nil, v)) >> 1)
}

// atom says that one column of a table equals, or is less than, another plus
// offset. It is false where either is undefined.
type atom struct {
	less        bool
	left, right int
	offset      int64
	cost        int
}

func (a atom) holds(codes []int64) bool {
	left, right := codes[a.left], codes[a.right]
	if left == undefined || right == undefined {
		return false
	} else if a.less {
		return left < right+a.offset
	}
	return left == right+a.offset
}

// language is the columns of a scope's table, and the atoms over them.
type language struct {
	*scope
	columns  []term   // in the order of their binders
	subjects []string // by column
	atoms    []atom
}

// subject names the variables and parameters that x reads.
func subject(x *ir.Expr) (names string) {
	x.Walk(func(part *ir.Expr) bool {
		if part.Op == ir.OpVar || part.Op == ir.OpParam {
			names += spell(part) + " "
		}
		return true
	})
	return names
}

// family is what a has in common with the atoms that are likely to trouble the solver in the same way.
func (l *language) family(a atom) family {
	left, right := l.subjects[a.left], l.subjects[a.right]
	return family{min(left, right), max(left, right)}
}

type family [2]string

// constants lists the values of a type that has few, and names for them.
func constants(t *ir.Type) (all []*ir.Expr) {
	const few = 4
	lo, knownLo := number(t.Lo)
	hi, knownHi := number(t.Hi)
	for n := lo; knownLo && knownHi && hi-lo < few && n <= hi; n++ {
		all = append(all, ir.Number(n))
	}
	for i := range t.Values {
		all = append(all, ir.Const(t, value.Nth(i)))
	}
	if t.Kind == ir.Bool {
		all = append(all, ir.Truth(false), ir.Truth(true))
	}
	return all
}

// newLanguage leaves out what reads a shunned variable.
func newLanguage(s *scope, shunned ir.VarSet) *language {
	l := &language{scope: s, columns: slices.Clone(s.allTerms())}
	l.addMemberships()
	l.addMessages()
	l.columns = slices.DeleteFunc(l.columns, func(column term) bool { return readsAny(column.expr, shunned) })
	l.addConstants()
	slices.SortStableFunc(l.columns, func(a, b term) int { return cmp.Compare(a.binders, b.binders) })
	for i, column := range l.columns {
		l.subjects = append(l.subjects, subject(column.expr))
		for j := range i {
			l.compare(i, j)
		}
	}
	return l
}

func (l *language) addMemberships() {
	for _, collection := range l.terms {
		if !isCollection(collection.expr.Type) || collection.expr.Type.Elem.Stamped {
			continue
		}
		for _, member := range l.fitting(collection.expr.Type.Elem) {
			x := test(ir.OpContains, collection.expr, member.expr)
			l.columns = slices.DeleteFunc(l.columns, func(mined term) bool { return mined.expr.Op == ir.OpContains && spell(mined.expr) == spell(x) })
			if member.expr.Op != ir.OpLocal && member.expr.Op != ir.OpConst {
				member.cost++
			}
			l.columns = append(l.columns, term{expr: x, cost: collection.cost + member.cost, binders: collection.binders | member.binders})
		}
	}
}

// addMessages adds that a collection of records has one with a given constant or binder in a field.
func (l *language) addMessages() {
	for _, collection := range l.terms {
		x := collection.expr
		if !isCollection(x.Type) || collection.cost > 0 || len(guards(x, l.binders)) > 0 {
			continue
		}
		local := &ir.Local{Name: l.nameFor(x, l.binders), Type: x.Type.Elem}
		message := local.Read()
		if message.Type.Stamped {
			message = field(message, 0)
		}
		for i, f := range message.Type.Fields {
			for _, wanted := range l.fitting(f.Type) {
				if wanted.expr.Op == ir.OpLocal || wanted.expr.Op == ir.OpConst {
					found := exists(local, x, test(ir.OpEq, field(message, i), wanted.expr))
					l.columns = append(l.columns, term{expr: found, cost: dearestTerm + 1, binders: collection.binders | wanted.binders})
				}
			}
		}
	}
}

// addConstants adds a column for each constant that a term may be compared with.
func (l *language) addConstants() {
	first := len(l.columns)
	add := func(x *ir.Expr, cost int) {
		if !slices.ContainsFunc(l.columns[first:], func(known term) bool { return ir.SameShape(known.expr.Type, x.Type) && spell(known.expr) == spell(x) }) {
			l.columns = append(l.columns, term{expr: x, cost: cost})
		}
	}
	add(ir.Truth(true), 0)
	for _, t := range l.terms {
		switch kind := t.expr.Type.Kind; {
		case kind == ir.Option:
			add(ir.Const(t.expr.Type, value.Option{}), 0)
		case isCollection(t.expr.Type) && kind != ir.List:
			add(ir.Apply(ir.OpCollect, t.expr.Type), 1)
		case kind == ir.Enum:
			for _, constant := range constants(t.expr.Type) {
				add(constant, 0)
			}
		}
	}
	for i, n := range l.numbers {
		add(ir.Number(n), min(i, 1))
	}
}

// compare adds the atoms that relate two columns.
func (l *language) compare(i, j int) {
	a, b := l.columns[i], l.columns[j]
	t, cost := a.expr.Type, literalCost+a.cost+b.cost
	fixed := isLiteral(a.expr) || isLiteral(b.expr)
	switch {
	case !ir.SameShape(t, b.expr.Type), isLiteral(a.expr) && isLiteral(b.expr):
	case t.Kind == ir.Int:
		l.compareNumbers(i, j)
	case fixed:
		l.atoms = append(l.atoms, atom{left: j, right: i, cost: cost})
	case t.Kind == ir.Bool && isFlag(a.expr) && isFlag(b.expr):
		l.atoms = append(l.atoms, atom{left: j, right: i, cost: cost + 1})
	case t.Kind == ir.Bool, t.Kind == ir.Real, t.Kind == ir.Bag, t.Stamped, t.Timer, isRunningTimer(a.expr), t.Elem != nil && t.Elem.Stamped:
	case t.Kind >= ir.Set:
		if t.Kind != ir.Map {
			l.atoms = append(l.atoms, atom{left: j, right: i, cost: cost + 3})
		}
	default:
		l.atoms = append(l.atoms, atom{left: j, right: i, cost: cost})
	}
}

func isLiteral(x *ir.Expr) bool { return x.Op == ir.OpConst || x.Op == ir.OpCollect }

// isFlag tells a stored truth value from a condition.
func isFlag(x *ir.Expr) bool { return declared(x) != nil }

func hasLimit(x *ir.Expr) bool { return declared(x) != nil && declared(x).Hi != nil }

func (l *language) compareNumbers(i, j int) {
	a, b := l.columns[i], l.columns[j]
	cost := literalCost + a.cost + b.cost
	switch {
	case isLiteral(a.expr) || isLiteral(b.expr):
	case a.expr.Op == ir.OpParam && hasLimit(b.expr), b.expr.Op == ir.OpParam && hasLimit(a.expr):
		cost += 2 // its type says most of what there is to say
	case a.unit == "" || b.unit == "":
		cost++
	case a.unit != b.unit:
		cost += 2
	}
	if isStatic(a.expr) && isStatic(b.expr) {
		cost++
	}
	l.atoms = append(l.atoms, atom{left: j, right: i, cost: cost})
	for _, pair := range [][2]int{{i, j}, {j, i}} {
		left, right := l.columns[pair[0]].expr, l.columns[pair[1]].expr
		l.atoms = append(l.atoms, atom{less: true, left: pair[0], right: pair[1], cost: cost})
		if left.Partial() || right.Partial() { // then this is not the negation of right < left
			l.atoms = append(l.atoms, atom{less: true, left: pair[0], right: pair[1], offset: 1, cost: cost})
		}
		if !isLiteral(left) && !isLiteral(right) {
			l.atoms = append(l.atoms, atom{left: pair[0], right: pair[1], offset: 1, cost: cost + 1})
		}
	}
}

// condition is the atom as an expression that is never undefined.
func (l *language) condition(a atom) *ir.Expr {
	left, right := l.columns[a.left].expr, l.columns[a.right].expr
	if !a.less && isLiteral(left) {
		left, right = right, left
	}
	var core *ir.Expr
	switch {
	case a.less && a.offset == 0:
		core = test(ir.OpLt, left, right)
	case a.less:
		core = test(ir.OpLe, left, right)
	case right.Op == ir.OpConst && right.Type.Kind == ir.Bool:
		core = left
	case right.Op == ir.OpConst && right.Type.Kind == ir.Option:
		core = negate(test(ir.OpIsSome, left))
	case a.offset == 0 && (left.Op == ir.OpUnwrap) != (right.Op == ir.OpUnwrap):
		core = test(ir.OpEq, asOption(left), asOption(right))
	default:
		core = test(ir.OpEq, left, plus(right, a.offset))
	}
	return join(ir.OpAnd, append(guards(core, l.binders), core)...)
}

// asOption lets an equation speak of an option itself, which needs no guard.
func asOption(x *ir.Expr) *ir.Expr {
	if x.Op == ir.OpUnwrap {
		return x.Args[0]
	}
	return ir.Apply(ir.OpSome, &ir.Type{Kind: ir.Option, Elem: x.Type}, x)
}
