package reader

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// recipe is all that the chain has so far said of one event.
type recipe struct {
	name    string
	at      syntax.Span
	blocks  []declared // the `event` or `transition`, if any, and then each `refine`
	clock   string     // for a tick
	loses   *symbol    // for a loss
	machine *symbol    // for a transition

	event   *ir.Event // at the latest level
	earlier *ir.Event // at the level before
	changed bool      // by this level's `refine`, or by what it implies
	from    []int
	to      int
}

func (e *elaborator) recipeNamed(name string, at syntax.Span) *recipe {
	r := e.recipeOf[name]
	if r == nil {
		r = &recipe{name: name, at: at}
		e.recipeOf[name], e.recipes = r, append(e.recipes, r)
	}
	return r
}

func (e *elaborator) lowerEvents(root *syntax.Block) {
	for _, r := range e.recipes {
		r.earlier, r.changed = r.event, false
	}
	for _, block := range root.Blocks {
		switch block.Type {
		case "event":
			try(func() { e.declareEvent(block.Labels[0].Text, block) })
		case "machine":
			e.declareTransitions(block)
		}
	}
	e.implyEvents()
	for _, block := range blocksOf(root, "refine") {
		try(func() { e.declareRefinement(block) })
	}
	for _, r := range e.recipes {
		e.lowerEvent(r)
		e.system.Events = append(e.system.Events, r.event)
		e.listAssertion(r.event)
	}
	e.listMachines()
}

func (r *recipe) declaredAt(level int) bool {
	return len(r.blocks) > 0 && r.blocks[0].level == level && r.blocks[0].Type != "refine"
}

func (e *elaborator) declareEvent(name string, block *syntax.Block) *recipe {
	label := block.Labels[0]
	if name == "init" || name == "before" {
		e.fail(label.Span, "traces use `%s` for their first state; choose another name", name)
	}
	r := e.recipeNamed(name, label.Span)
	if r.declaredAt(e.top) {
		e.failRedeclared(label, r.blocks[0])
	}
	r.at, r.blocks = label.Span, []declared{{block, e.top}}
	return r
}

func (e *elaborator) implyEvents() {
	imply := func(name string, at syntax.Span) *recipe {
		r := e.recipeNamed(name, at)
		if r.earlier != nil && r.clock == "" && r.loses == nil {
			r.changed = true
		}
		return r
	}
	tick := func(name, clock string, at syntax.Span) {
		e.spend(at, len(e.symbols)/searchesPerTerm)
		r := imply(name, at)
		r.clock, r.changed = clock, r.changed || e.gainsAgeing(clock)
	}
	for _, sym := range e.symbols {
		if sym.Type != "channel" || sym.state != resolved {
			continue
		}
		name := "lose_" + sym.name().Text
		if !isFalse(e.channels[sym.variable].loses) || sym.Get("loses") != nil && e.recipeOf[name] != nil {
			imply(name, sym.name().Span).loses = sym
		}
	}
	if e.needsIdealTick() {
		tick("tick", idealClock, syntax.Span{})
	}
	for _, sym := range e.symbols {
		if sym.Type == "clock" {
			tick("tick_"+sym.name().Text, sym.name().Text, sym.name().Span)
		}
	}
}

func (e *elaborator) inheritedEvent(name string, at syntax.Span) *recipe {
	e.spend(at, 1)
	r := e.recipeOf[name]
	if e.top == 0 {
		e.fail(at, "this file inherits no events; add `refines = \"earlier.hcl\"`")
	} else if r == nil || r.earlier == nil {
		inherited := slices.DeleteFunc(slices.Sorted(maps.Keys(e.recipeOf)), func(name string) bool { return e.recipeOf[name].earlier == nil })
		e.fail(at, "%s has no event `%s`; %s", e.system.Earlier.File, name, oneOf(name, inherited))
	}
	e.noteEvent(at, r.earlier)
	return r
}

func (e *elaborator) declareRefinement(block *syntax.Block) {
	label := block.Labels[0]
	r := e.inheritedEvent(label.Text, label.Span)
	if last := len(r.blocks) - 1; last >= 0 && r.blocks[last].level == e.top {
		e.fail(label.Span, "this file already has a block for %s, on line %d; merge the two", label.Text, r.blocks[last].Head.Pos().Line)
	}
	r.blocks, r.changed = append(r.blocks, declared{block, e.top}), true
}

func (e *elaborator) lowerEvent(r *recipe) {
	own := r.declaredAt(e.top)
	if r.earlier != nil && !own && !r.changed {
		kept := *r.earlier
		r.event, kept.Origin, kept.Earlier = &kept, ir.Kept, r.earlier
		return
	}
	r.event = e.build(r)
	r.event.Earlier = r.earlier
	e.noteEvent(r.at, r.event)
	switch {
	case r.earlier == nil:
	case own:
		r.event.Origin = ir.Replaced
	default:
		r.event.Origin = ir.Refined
	}
	if own && r.blocks[0].Get("refines") != nil {
		x := r.blocks[0].Get("refines")
		try(func() { r.event.Earlier = e.inheritedEvent(e.dotted(x), x.Span).earlier })
	}
}

func (e *elaborator) listAssertion(event *ir.Event) {
	var claim *ir.Claim
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		if assert, ok := stmt.(*ir.Assert); ok {
			claim = assert.Claim
		}
	})
	if claim != nil {
		e.system.Assertions = append(e.system.Assertions, claim)
	}
}
