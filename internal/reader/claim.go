package reader

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

func (e *elaborator) lowerClaims(root *syntax.Block) {
	system, s := e.system, e.at(e.top)
	lists := map[string]*[]*ir.Claim{
		"assume": &system.Assumptions, "initially": &system.Initially,
		"invariant": &system.Invariants, "lemma": &system.Lemmas, "reachable": &system.Reachable,
	}
	for _, block := range root.Blocks {
		if list := lists[block.Type]; list != nil {
			try(func() { e.declareClaim(block) })
			try(func() { *list = append(*list, s.claim(block)) })
		}
	}
	if terminal := root.Get("terminal"); terminal != nil {
		try(func() { system.Terminal = s.condition(terminal) })
	}
}

// declareClaim takes the name of a claim, an assumption, an initial condition or an instance.
func (e *elaborator) declareClaim(block *syntax.Block) {
	name, space := block.Labels[0], block.Type
	if !slices.Contains([]string{"assume", "initially", "instance"}, space) {
		space = "claim"
		builtIn := []string{ir.ClaimDefined, ir.ClaimDeadlock, ir.ClaimProgress, ir.ClaimImplements}
		if slices.Contains(builtIn, name.Text) || strings.HasSuffix(name.Text, ".assert") || strings.HasSuffix(name.Text, ".refines") {
			e.fail(name.Span, "`%s` is the name of a built-in claim; choose another", name.Text)
		}
	}
	key := space + " " + name.Text
	if old, taken := e.claims[key]; taken {
		replaceable := old.level < e.top && old.Type == block.Type && (old.Type == "leads_to" || old.Type == "instance")
		if !replaceable {
			e.failRedeclared(name, old)
		}
	}
	e.claims[key] = declared{block, e.top}
	e.noteClaim(name.Span, block)
}

func (s scope) claim(block *syntax.Block) *ir.Claim {
	name, holds := block.Labels[0], required(block, "holds")
	claim := &ir.Claim{Name: name.Text, Doc: docOf(block), Pos: name.Span.Pos()}
	s, claim.Binders = s.binders(block)
	if claim.Parts = s.conjuncts(holds); len(claim.Parts) == 0 {
		claim.Parts = []*ir.Expr{s.condition(holds)}
	}
	if variable := variableIn(claim.Expr()); variable != nil && block.Type == "assume" {
		s.fail(holds.Span, "an assumption is about parameters, but this reads the variable `%s`; use `initially` or `invariant`", variable.Name)
	}
	return claim
}

// binders reads the `forall` attribute of a block.
func (s scope) binders(block *syntax.Block) (scope, []ir.Binder) {
	var binders []ir.Binder
	items := s.entries(block.Get("forall"))
	if len(items) > MaxTypeDepth {
		s.fail(block.Get("forall").Span, "a claim binds at most %d names; split it", MaxTypeDepth)
	}
	for _, item := range items {
		bound := try(func() {
			domain := s.domain(item.value, nil)
			if block.Type == "leads_to" {
				s.refuseState(domain, item.value.Span, "the `forall` of a leads_to")
			}
			local := s.localIn(domain, item.name.Text)
			s, binders = s.withLocal(item.name, local), append(binders, ir.Binder{Local: local, Domain: domain})
		})
		if !bound {
			s = s.with(item.name, nil)
		}
	}
	return s, binders
}
