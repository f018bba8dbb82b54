package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// eventBuilder lowers one recipe to statements.
type eventBuilder struct {
	scope
	recipe   *recipe
	event    *ir.Event
	body     []ir.Stmt
	refining bool // inside a `refine` block

	// What the event's own step does beyond its `set` and `send`.
	traffic traffic
	ticker  *ticker
	aged    []ir.Write
	ensured afterState
}

func (b *eventBuilder) emit(stmts ...ir.Stmt) { b.body = append(b.body, stmts...) }

// bind emits a Let of a local that the spec cannot name.
func (b *eventBuilder) bind(name string, v *ir.Expr) *ir.Local {
	local := &ir.Local{Name: name, Type: v.Type}
	b.emit(&ir.Let{Local: local, Value: v})
	return local
}

// build lowers the event. The guards of all its blocks come first, then one step
// with all their writes, then their `do` steps.
func (e *elaborator) build(r *recipe) *ir.Event {
	b := &eventBuilder{scope: e.at(e.top), recipe: r, ensured: afterState{locals: map[string]*ir.Local{}}}
	b.event = &ir.Event{Name: r.name, Pos: r.at.Pos()}
	if r.machine != nil {
		b.event.Entity = r.machine.name().Text
	}
	if r.clock != "" {
		b.event.Role = ir.Tick
		b.beginTick(r.clock)
	} else if r.loses != nil {
		b.event.Role = ir.Loss
		b.beginLoss(r.loses)
	}
	var step effects
	scopes := make([]scope, len(r.blocks))
	for i, block := range r.blocks {
		b.level, b.refining = block.level, block.Type == "refine"
		if b.refining {
			b.event.Refined = append(b.event.Refined, block.name().Span.Pos())
		}
		b.guards(block.Block, &step)
		b.gather(block.Block, &step)
		scopes[i] = b.scope
	}
	b.annotate(scopes)
	step.writes = append(step.writes, b.ensured.writes...)
	b.commit(step)
	for i, block := range r.blocks {
		b.scope, b.refining = scopes[i], block.Type == "refine"
		b.steps(block.Block)
	}
	if r.clock != "" {
		b.endTick()
	}
	b.event.Body = b.body
	return b.event
}

func (b *eventBuilder) guards(block *syntax.Block, step *effects) {
	if block.Type == "transition" {
		try(func() { b.transition(block, step) })
	}
	b.names(block)
	if when := block.Get("when"); when != nil {
		try(func() { b.emit(&ir.Require{Cond: b.condition(when)}) })
	}
	if ensure := block.Get("ensure"); ensure != nil {
		if block.Get("set") != nil || len(block.Blocks) > 0 {
			b.report(ensure.Span, "`ensure` is used instead of `set` and `do`; write each change as `new.x == …`")
		}
		b.ensure(ensure)
	}
}

// queue is the entries of `choose`, `receive` or `let` that are still to be bound.
type queue struct {
	items []entry
	bind  func(entry)
	busy  bool
}

// names binds `choose` and `receive` in source order, and then `let`. An entry
// that uses a name of another of the three has that one bound first.
func (b *eventBuilder) names(block *syntax.Block) {
	var queues []*queue
	seen := map[string]bool{}
	add := func(x *syntax.Expr, bind func(entry)) {
		try(func() {
			queues = append(queues, &queue{items: b.entries(x), bind: bind})
			for _, item := range queues[len(queues)-1].items {
				if seen[item.name.Text] || b.local(item.name.Text) != nil {
					b.report(item.name.Span, "this event already has a name `%s`; choose another", item.name.Text)
				}
				seen[item.name.Text] = true
			}
		})
	}
	for _, attribute := range block.Attributes {
		switch attribute.Name.Text {
		case "choose":
			add(attribute.Value, b.choose)
		case "receive":
			add(attribute.Value, b.receive)
		}
	}
	add(block.Get("let"), b.let)
	for _, q := range queues {
		b.drain(q, len(q.items), queues)
	}
}

func (b *eventBuilder) drain(q *queue, count int, queues []*queue) {
	q.busy = true
	for _, item := range q.items[:count] {
		item.value.Walk(func(x *syntax.Expr) {
			for _, other := range queues {
				if x.Kind != syntax.Ident || other.busy {
					continue
				}
				at := slices.IndexFunc(other.items, func(pending entry) bool { return pending.name.Text == x.Text })
				if at >= 0 && (other.items[at].name.Span.Start < x.Span.Start || b.visible(b.values, x.Text) == nil && !bindsName(item.value, x.Text)) {
					b.drain(other, at+1, queues)
				}
			}
		})
		b.introduce(item, q.bind)
	}
	q.items, q.busy = q.items[count:], false
}

// bindsName reports whether a `for` inside x has a name of its own that is spelt like this.
func bindsName(x *syntax.Expr, name string) (binds bool) {
	x.Walk(func(part *syntax.Expr) {
		binds = binds || part.Loop != nil && (part.Loop.Element.Text == name || part.Loop.Index.Text == name)
	})
	return binds
}

// introduce binds a name, as invalid if that fails.
func (b *eventBuilder) introduce(item entry, bind func(entry)) {
	b.spend(item.name.Span, len(b.body)/searchesPerTerm)
	if !try(func() { bind(item) }) {
		b.scope = b.with(item.name, nil)
	}
}

func (b *eventBuilder) choose(item entry) {
	domain := b.domain(item.value, nil)
	local := b.localIn(domain, item.name.Text)
	b.emit(&ir.Choose{Local: local, Domain: domain})
	b.show(item.name, local)
}

// show binds a name that traces print, a message without its age.
func (b *eventBuilder) show(name syntax.Name, local *ir.Local) {
	shown := local
	if local.Type.Stamped {
		local.Name += "_stamped"
		shown = b.bind(name.Text, unstamped(local.Read()))
	}
	b.event.Shown, b.scope = append(b.event.Shown, shown), b.withLocal(name, local)
}

func (b *eventBuilder) let(item entry) {
	v := b.expr(item.value, nil)
	if v.Op == ir.OpConst {
		b.scope = b.with(item.name, v)
		return
	}
	local, v := b.localFor(v, item.name.Text)
	b.emit(&ir.Let{Local: local, Value: v})
	b.scope = b.withLocal(item.name, local)
}

// annotate reads the attributes of which the last block to give one decides.
func (b *eventBuilder) annotate(scopes []scope) {
	last := func(name string, read func(s scope, x *syntax.Expr)) {
		for i, block := range slices.Backward(b.recipe.blocks) {
			if x := block.Get(name); x != nil {
				try(func() { read(scopes[i], x) })
				return
			}
		}
	}
	last("doc", func(_ scope, x *syntax.Expr) { b.event.Doc = x.Text })
	last("entity", func(_ scope, x *syntax.Expr) { b.event.Entity = b.word(x).Text })
	last("progress", func(s scope, x *syntax.Expr) { b.event.Progress = b.bind("progress", s.condition(x)) })
	last("fair", func(_ scope, x *syntax.Expr) {
		b.event.Fair = ir.Weak
		switch {
		case x.Kind != syntax.Ident && x.Kind != syntax.String, !slices.Contains([]string{"weak", "strong", "none"}, x.Text):
			b.fail(x.Span, "`fair` is weak, strong or none")
		case x.Text == "strong":
			b.event.Fair = ir.Strong
		case x.Text == "none":
			b.event.Fair = ir.Unfair
		}
	})
	last("fair_per", func(s scope, x *syntax.Expr) {
		if b.event.Fair != ir.Unfair {
			b.event.FairKey = b.bind("fair_per", s.expr(x, nil))
		} else if !slices.ContainsFunc(b.recipe.blocks, func(block declared) bool { return block.Get("fair") != nil }) {
			b.fail(x.Span, "`fair_per` divides the event's fairness, but it has none; add `fair = weak` or `fair = strong`")
		}
	})
}

// assertion returns the claim EVENT.assert, which is the same at every level.
func (b *eventBuilder) assertion(x *syntax.Expr) *ir.Claim {
	name := b.event.Name + ".assert"
	if old := b.assertions[name]; old == nil || b.recipe.blocks[0].level == b.top && old.Pos.File != x.Span.File.Path {
		b.assertions[name] = &ir.Claim{Name: name, Pos: x.Span.Pos()}
	}
	return b.assertions[name]
}
