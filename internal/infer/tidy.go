package infer

import (
	"slices"

	"github.com/evident/evident/internal/ir"
)

// tidy states the same clause with binders that range over collections, where that makes it shorter.
func (v *vocabulary) tidy(binders []ir.Binder, premises, conclusions []*ir.Expr) *candidate {
	binders = slices.Clone(binders)
	for i, binder := range binders {
		if at := slices.IndexFunc(premises, func(p *ir.Expr) bool { return isMembership(p, binder) }); at >= 0 {
			binders[i].Domain, premises = premises[at].Args[0], slices.Concat(premises[:at], premises[at+1:])
		}
		if binder.Domain.Op != ir.OpSpan {
			continue
		}
		list := binder.Domain.Args[1].Args[0].Args[0] // of span(0, length(list) - 1)
		element := &ir.Local{Name: v.nameFor(list, binders), Type: list.Type.Elem}
		at := spell(ir.Apply(ir.OpIndex, element.Type, list, binder.Local.Read()))
		newPremises, newConclusions := replace(premises, at, element.Read()), replace(conclusions, at, element.Read())
		if !slices.ContainsFunc(slices.Concat(newPremises, newConclusions), func(x *ir.Expr) bool { return x.Mentions(binder.Local) || binds(x, element.Name) }) &&
			!slices.ContainsFunc(binders, func(b ir.Binder) bool { return b.Domain.Mentions(binder.Local) }) {
			binders[i], premises, conclusions = ir.Binder{Local: element, Domain: list}, newPremises, newConclusions
		}
	}
	return newCandidate(binders, premises, conclusions)
}

// isMembership reports whether p says that binder, which ranges over a whole type, is in a variable of that type.
func isMembership(p *ir.Expr, binder ir.Binder) bool {
	return p.Op == ir.OpContains && p.Args[0].Op == ir.OpVar && p.Args[1].Op == ir.OpLocal && p.Args[1].Local == binder.Local &&
		binder.Domain.Op == ir.OpAll && spellType(p.Args[0].Type.Elem) == spell(binder.Domain)
}

// replace puts with in place of each element that is spelt as text.
func replace(xs []*ir.Expr, text string, with *ir.Expr) []*ir.Expr {
	replaced := make([]*ir.Expr, len(xs))
	for i, x := range xs {
		if replaced[i] = with; x.Op != ir.OpIndex || spell(x) != text {
			changed := *x
			changed.Args, replaced[i] = replace(x.Args, text, with), &changed
		}
	}
	return replaced
}

// equate joins each two candidates that bound one sum from both sides.
func equate(candidates []*candidate) (joined []*candidate) {
	for _, c := range candidates {
		at, bound := -1, c.conclusions[0]
		if len(c.conclusions) == 1 && bound.Op == ir.OpLe {
			converse := newCandidate(c.Binders, c.premises, []*ir.Expr{test(ir.OpLe, bound.Args[1], bound.Args[0])})
			at = slices.IndexFunc(joined, func(other *candidate) bool { return other.Name == converse.Name })
		}
		if at < 0 {
			joined = append(joined, c)
		} else {
			joined[at] = newCandidate(c.Binders, c.premises, []*ir.Expr{test(ir.OpEq, bound.Args...)})
		}
	}
	return joined
}
