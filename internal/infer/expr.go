package infer

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

func test(op ir.Op, args ...*ir.Expr) *ir.Expr { return ir.Apply(op, ir.BoolType(), args...) }

func arithmetic(op ir.Op, a, b *ir.Expr) *ir.Expr { return ir.Apply(op, ir.IntType(), a, b) }

// plus is x + n, as a person would write it.
func plus(x *ir.Expr, n int64) *ir.Expr {
	switch k, isNumber := number(x); {
	case isNumber:
		return ir.Number(k + n)
	case n < 0:
		return arithmetic(ir.OpSub, x, ir.Number(-n))
	case n > 0:
		return arithmetic(ir.OpAdd, x, ir.Number(n))
	}
	return x
}

// number returns the value of an integer constant of moderate size.
func number(x *ir.Expr) (int64, bool) {
	if x == nil || x.Op != ir.OpConst || x.Type.Kind != ir.Int {
		return 0, false
	}
	n, fits := x.Value.(value.Int).Int64()
	return n, fits && -hugest < n && n < hugest
}

func natural() *ir.Type { return &ir.Type{Kind: ir.Int, Lo: ir.Number(0)} }

func length(collection *ir.Expr) *ir.Expr { return ir.Apply(ir.OpLength, natural(), collection) }

func positions(list *ir.Expr) *ir.Expr {
	return ir.Apply(ir.OpSpan, &ir.Type{Kind: ir.Set, Elem: natural()}, ir.Number(0), plus(length(list), -1))
}

func field(record *ir.Expr, position int) *ir.Expr {
	x := ir.Apply(ir.OpField, record.Type.Fields[position].Type, record)
	x.Field = position
	return x
}

func exists(local *ir.Local, domain, condition *ir.Expr) *ir.Expr {
	x := test(ir.OpExists, domain, condition)
	x.Local = local
	return x
}

// join is the conjunction or disjunction of parts, flat and without repeats.
func join(op ir.Op, parts ...*ir.Expr) *ir.Expr {
	var flat []*ir.Expr
	for _, part := range parts {
		for _, x := range operands(op, part) {
			if !slices.ContainsFunc(flat, func(known *ir.Expr) bool { return spell(known) == spell(x) }) {
				flat = append(flat, x)
			}
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return test(op, flat...)
}

func operands(op ir.Op, x *ir.Expr) []*ir.Expr {
	if x.Op == op {
		return x.Args
	}
	return []*ir.Expr{x}
}

// negate keeps the order of evaluation, and so whether p is defined.
func negate(p *ir.Expr) *ir.Expr {
	switch p.Op {
	case ir.OpNot:
		return p.Args[0]
	case ir.OpLt:
		return test(ir.OpLe, p.Args[1], p.Args[0])
	case ir.OpLe:
		return test(ir.OpLt, p.Args[1], p.Args[0])
	case ir.OpAnd:
		parts := make([]*ir.Expr, len(p.Args))
		for i, part := range p.Args {
			parts[i] = negate(part)
		}
		return join(ir.OpOr, parts...)
	}
	return test(ir.OpNot, p)
}

// size counts the operators of x, as far as one more than largestPattern.
func size(x *ir.Expr) int {
	n := 0
	x.Any(func(*ir.Expr) bool { n++; return n > largestPattern })
	return n
}

// substitute replaces locals, writes out each let and drops each check.
func substitute(x *ir.Expr, values map[*ir.Local]*ir.Expr) *ir.Expr {
	switch x.Op {
	case ir.OpLocal:
		if v := values[x.Local]; v != nil {
			return v
		}
		return x
	case ir.OpCheck:
		return substitute(x.Args[1], values)
	case ir.OpLet:
		outer := values[x.Local]
		defer func() { values[x.Local] = outer }()
		bindIfSmall(values, x.Local, x.Args[0])
		return substitute(x.Args[1], values)
	}
	changed := *x
	changed.Pos, changed.Args = ir.Pos{}, make([]*ir.Expr, len(x.Args))
	for i, arg := range x.Args {
		changed.Args[i] = substitute(arg, values)
	}
	return &changed
}

// bindIfSmall leaves local free if its value is large, so that nested lets cannot explode.
func bindIfSmall(values map[*ir.Local]*ir.Expr, local *ir.Local, v *ir.Expr) {
	if v = substitute(v, values); size(v) > largestPattern {
		v = nil
	}
	values[local] = v
}

// freeLocals lists the locals that x reads and does not bind.
func freeLocals(x *ir.Expr) (free []*ir.Local) {
	var met []*ir.Local
	x.Walk(func(part *ir.Expr) bool {
		if part.Local != nil && !slices.Contains(met, part.Local) {
			if met = append(met, part.Local); !part.Binds() {
				free = append(free, part.Local)
			}
		}
		return true
	})
	return free
}

// binds reports whether a part of x binds the name.
func binds(x *ir.Expr, name string) bool {
	return x.Any(func(part *ir.Expr) bool { return part.Binds() && part.Local.Name == name })
}

// declared is the type that x is known to be within, or nil.
func declared(x *ir.Expr) *ir.Type {
	switch x.Op {
	case ir.OpVar, ir.OpParam, ir.OpLocal:
		return x.Type
	case ir.OpField, ir.OpIndex, ir.OpUnwrap:
		if declared(x.Args[0]) != nil {
			return x.Type
		}
	case ir.OpLength:
		return natural()
	case ir.OpMod:
		return &ir.Type{Kind: ir.Int, Lo: ir.Number(0), Hi: plus(x.Args[1], -1)}
	}
	return nil
}

// guards lists, in order, the conditions under which the options and keys in x
// exist. It does not look into what x may leave unevaluated.
func guards(x *ir.Expr, binders []ir.Binder) (conditions []*ir.Expr) {
	args := x.Args
	if x.Binds() || x.Op == ir.OpIf || x.Op == ir.OpAnd || x.Op == ir.OpOr {
		args = args[:min(1, len(args))]
	}
	for _, arg := range args {
		conditions = append(conditions, guards(arg, binders)...)
	}
	switch x.Op {
	case ir.OpUnwrap:
		return append(conditions, test(ir.OpIsSome, x.Args[0]))
	case ir.OpIndex:
		return append(conditions, keyGuards(x.Args[0], x.Args[1], binders)...)
	}
	return conditions
}

func keyGuards(container, key *ir.Expr, binders []ir.Binder) (conditions []*ir.Expr) {
	has, wanted := declared(key), container.Type.Key
	if _, isNumber := number(key); isNumber {
		has = &ir.Type{Kind: ir.Int, Lo: key, Hi: key}
	} else if has == nil {
		has = ir.IntType()
	}
	if container.Type.Kind == ir.List {
		wanted = natural()
		if !slices.ContainsFunc(binders, func(b ir.Binder) bool {
			return key.Op == ir.OpLocal && key.Local == b.Local && spell(b.Domain) == spell(positions(container))
		}) {
			conditions = append(conditions, test(ir.OpLt, key, length(container)))
		}
	}
	if wanted.Lo != nil && !isAtMost(wanted.Lo, has.Lo) {
		conditions = append(conditions, test(ir.OpLe, wanted.Lo, key))
	}
	if wanted.Hi != nil && !isAtMost(has.Hi, wanted.Hi) {
		conditions = append(conditions, test(ir.OpLe, key, wanted.Hi))
	}
	return conditions
}

// isAtMost reports whether a <= b is plain from their texts.
func isAtMost(a, b *ir.Expr) bool {
	m, knownA := number(a)
	n, knownB := number(b)
	return knownA && knownB && m <= n || a != nil && b != nil && spell(a) == spell(b)
}
