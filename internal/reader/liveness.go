package reader

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// lowerLiveness builds every leads_to of the chain afresh, so that its hints name this level's events.
func (e *elaborator) lowerLiveness(root *syntax.Block) {
	for _, block := range blocksOf(root, "leads_to") {
		try(func() {
			e.declareClaim(block)
			at := slices.IndexFunc(e.liveness, func(old declared) bool { return old.name().Text == block.Labels[0].Text })
			if at < 0 {
				at, e.liveness = len(e.liveness), append(e.liveness, declared{})
			}
			e.liveness[at] = declared{block, e.top}
		})
	}
	claims, scopes := map[string]*ir.LeadsTo{}, map[string]scope{}
	for _, block := range e.liveness {
		name := block.name().Text
		claims[name] = nil
		try(func() {
			claim := &ir.LeadsTo{Name: name, Doc: docOf(block.Block), Pos: block.name().Span.Pos()}
			scopes[name], claim.Binders = e.at(block.level).binders(block.Block)
			ends := scopes[name].conjuncts(&syntax.Expr{Kind: syntax.Tuple, Args: []*syntax.Expr{required(block.Block, "from"), required(block.Block, "to")}})
			claim.From, claim.To = ends[0], ends[1]
			claims[name], e.system.LeadsTo = claim, append(e.system.LeadsTo, claim)
		})
	}
	for _, block := range e.liveness {
		claim := claims[block.name().Text]
		if claim == nil {
			continue
		}
		hint := func() { scopes[claim.Name].hints(claim, block.Block, claims) }
		if block.level == e.top {
			try(hint)
		} else if !e.quietly(hint) {
			claim.Measure, claim.Stages = nil, nil
		}
	}
}

func (s scope) hints(claim *ir.LeadsTo, block *syntax.Block, claims map[string]*ir.LeadsTo) {
	for _, x := range elements(block.Get("measure")) {
		try(func() { claim.Measure = append(claim.Measure, s.check(x, ir.IntType())) })
	}
	stages := block.Blocks
	for _, name := range []string{"via", "by", "key", "with"} {
		if x := block.Get(name); x != nil && len(block.Blocks) > 0 {
			s.fail(x.Span, "with `stage` blocks, `%s` belongs inside one of them", name)
		} else if x != nil {
			stages = []*syntax.Block{block}
		}
	}
	tryEach(stages, func(_ int, block *syntax.Block) {
		name := block.Labels[0]
		if slices.ContainsFunc(claim.Stages, func(other *ir.Stage) bool { return other.Name == name.Text }) {
			s.fail(name.Span, "there is already a stage %q; choose another name", name.Text)
		}
		stage := &ir.Stage{Name: name.Text, Pos: name.Span.Pos(), Holds: claim.From}
		if block.Type == "stage" {
			stage.Holds = s.condition(required(block, "holds"))
		}
		s.reason(stage, block, claim, claims)
		claim.Stages = append(claim.Stages, stage)
	})
}

// reason reads why a fair path leaves a stage.
func (s scope) reason(stage *ir.Stage, block *syntax.Block, claim *ir.LeadsTo, claims map[string]*ir.LeadsTo) {
	via, key, by, with := block.Get("via"), block.Get("key"), block.Get("by"), block.Get("with")
	switch {
	case via == nil && by == nil:
		s.fail(block.Labels[0].Span, "say why a fair path moves on from here: `via = EVENT`, or `by = LEADS_TO`")
	case via == nil && key != nil:
		s.fail(key.Span, "`key` goes with `via`; to give the names of another claim, use `with`")
	case by == nil && with != nil:
		s.fail(with.Span, "`with` goes with `by`; to give the value of an event's `fair_per`, use `key`")
	}
	if via != nil {
		s.via(stage, via, key)
	}
	if by != nil && via != nil && stage.Via.Fair != ir.Strong {
		s.fail(by.Span, "`via` and `by` go together only for a strongly fair event, which `by` shows to be enabled again and again; use two stages")
	} else if by != nil {
		s.by(stage, block, claim, claims)
	}
}

func (s scope) via(stage *ir.Stage, via, key *syntax.Expr) {
	name := s.dotted(via)
	r := s.recipeOf[name]
	if r == nil {
		s.fail(via.Span, "there is no event `%s`; %s", name, oneOf(name, slices.Sorted(maps.Keys(s.recipeOf))))
	}
	stage.Via = r.event
	s.noteEvent(via.Span, r.event)
	switch perValue := r.event.FairKey; {
	case r.event.Fair == ir.Unfair:
		s.fail(via.Span, "%s is not fair, so it need never occur; give it `fair = weak` or `fair = strong`", name)
	case perValue == nil && key != nil:
		s.fail(key.Span, "%s has no `fair_per`, so it takes no `key`; remove this", name)
	case perValue != nil && key == nil:
		s.fail(via.Span, "%s is fair for each value of its `fair_per`; say which is meant with `key = …`", name)
	case key != nil:
		stage.Key = s.check(key, messageType(perValue.Type))
		s.refuseState(stage.Key, key.Span, "a `key`")
	}
}

func (s scope) by(stage *ir.Stage, block *syntax.Block, claim *ir.LeadsTo, claims map[string]*ir.LeadsTo) {
	by := block.Get("by")
	name := s.dotted(by)
	other, known := claims[name]
	switch {
	case !known:
		s.fail(by.Span, "there is no leads_to `%s`; %s", name, oneOf(name, slices.Sorted(maps.Keys(claims))))
	case other == nil:
		panic(abandoned{})
	case leansOn(other, claim, map[*ir.LeadsTo]bool{}):
		s.fail(by.Span, "this is circular, since %s leans on %s; to go round a loop, use stages and a `measure`", name, claim.Name)
	}
	s.noteClaim(by.Span, s.claims["claim "+name].Block)
	var names []string
	for _, binder := range other.Binders {
		names = append(names, binder.Local.Name)
	}
	stage.By, stage.With = other, make([]*ir.Expr, len(names))
	for _, item := range s.entries(block.Get("with")) {
		at := slices.Index(names, item.name.Text)
		if at < 0 {
			s.fail(item.name.Span, "%s binds no name `%s`; %s", name, item.name.Text, oneOf(item.name.Text, names))
		}
		stage.With[at] = s.check(item.value, other.Binders[at].Local.Type)
	}
	for at, missing := range names {
		if stage.With[at] != nil {
			continue
		} else if s.local(missing) == nil {
			s.fail(by.Span, "%s needs a value for `%s`; add `with = { %[2]s = … }`", name, missing)
		}
		stage.With[at] = s.check(&syntax.Expr{Kind: syntax.Ident, Text: missing, Span: by.Span}, other.Binders[at].Local.Type)
	}
}

func leansOn(claim, target *ir.LeadsTo, seen map[*ir.LeadsTo]bool) bool {
	if claim == nil || claim == target || seen[claim] {
		return claim == target
	}
	seen[claim] = true
	return slices.ContainsFunc(claim.Stages, func(stage *ir.Stage) bool { return leansOn(stage.By, target, seen) })
}
