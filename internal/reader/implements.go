package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

func (e *elaborator) lowerImplements(file *source) {
	if earlier := e.system.Earlier; earlier != nil {
		for _, old := range earlier.Implements {
			claim := *old
			claim.Service = withParams(old.Service, e.system.Params)
			e.system.Implements = append(e.system.Implements, &claim)
		}
	}
	for _, block := range blocksOf(file.root, "implements") {
		try(func() {
			e.spend(block.Head, 100)
			known := len(e.errors)
			service := newElaborator(e.loader, e).elaborate(file.services[block])
			if len(e.errors) == known {
				e.system.Implements = append(e.system.Implements, &ir.Implements{
					Doc: docOf(block), Pos: block.Labels[0].Span.Pos(), Service: service, Map: e.at(e.top).mapping(block, service),
				})
			}
		})
	}
}

func withParams(service *ir.System, params []*ir.Param) *ir.System {
	shared := *service
	shared.Params = params
	return &shared
}

// borrowParam gives a service's parameter or sort the one of that name in the implementing system.
func (s scope) borrowParam(sym *symbol) {
	name, space := sym.name(), s.host.values
	if sym.Type == "sort" {
		space = s.host.types
	}
	shared := space[name.Text]
	if shared == nil || shared.Type != sym.Type {
		s.fail(name.Span, "%s implements this file but has no %s %q; declare it there too", s.host.system.File, sym.Type, name.Text)
	}
	s.host.resolve(shared, syntax.Span{})
	if !s.compatible(shared.typ, sym.typ) {
		s.fail(name.Span, "%s has type %s here, but %s in %s; make the two agree", name.Text, s.spell(sym.typ), s.spell(shared.typ), s.host.system.File)
	}
	if !s.plainlyOf(sym.typ, shared.param.Read()) && sym.Type == "param" {
		// What the service's type says of the parameter is one of its assumptions.
		within := located(isOf(sym.typ, shared.param.Read()), sym.Get("type").Span)
		s.system.Assumptions = append(s.system.Assumptions, &ir.Claim{Name: "the type of " + name.Text, Pos: name.Span.Pos(), Parts: []*ir.Expr{within}})
	}
	sym.param, sym.typ = shared.param, shared.typ
}

func (s scope) mapping(block *syntax.Block, service *ir.System) []*ir.Expr {
	label := block.Labels[0]
	names := make([]string, len(service.Vars))
	for i, variable := range service.Vars {
		names[i] = variable.Name
	}
	given := make([]*syntax.Expr, len(names))
	tryEach(s.entries(block.Get("map")), func(_ int, item entry) {
		at := slices.Index(names, item.name.Text)
		if at < 0 {
			s.fail(item.name.Span, "%s has no variable `%s`; %s", label.Text, item.name.Text, oneOf(item.name.Text, names))
		}
		given[at] = item.value
	})
	values := make([]*ir.Expr, len(names))
	tryEach(service.Vars, func(i int, variable *ir.Var) {
		if given[i] != nil {
			values[i] = s.check(given[i], variable.Type)
			return
		}
		namesake := s.values[variable.Name]
		if namesake == nil || namesake.Type == "param" {
			s.fail(label.Span, "`map` must give the variable `%s` of %s; add `%[1]s = …`", variable.Name, label.Text)
		}
		v := s.expr(&syntax.Expr{Kind: syntax.Ident, Text: variable.Name, Span: namesake.name().Span}, variable.Type)
		if values[i] = s.convert(v, variable.Type); values[i] == nil {
			s.fail(label.Span, "`%s` has type %s here, but %s in %s; give it in `map`", variable.Name, s.spell(v.Type), s.spell(variable.Type), label.Text)
		}
	})
	return values
}
