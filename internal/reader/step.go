package reader

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// effects is what one step asserts, sends and writes.
type effects struct {
	asserts []ir.Stmt
	sends   []send
	writes  []ir.Write
}

// gather adds the `assert`, `send` and `set` of a block.
func (b *eventBuilder) gather(block *syntax.Block, step *effects) {
	if x := block.Get("assert"); x != nil {
		try(func() {
			step.asserts = append(step.asserts, &ir.Assert{Claim: b.assertion(x), Cond: b.condition(x)})
		})
	}
	try(func() { step.sends = b.sends(block.Get("send"), step.sends) })
	x := block.Get("set")
	if x != nil && x.Kind != syntax.Object {
		b.report(x.Span, "`set` takes places and values in braces: set = { x = x + 1 }")
	} else if x != nil {
		for i, place := range x.Keys {
			try(func() { step.writes = append(step.writes, b.write(place, x.Args[i])) })
		}
	}
}

// commit emits a step: room in the channels, assertions, and then all its writes at once.
func (b *eventBuilder) commit(step effects) {
	t, aged := b.traffic, b.aged
	b.traffic, b.aged = traffic{}, nil
	for _, s := range step.sends {
		if contents, capacity := t.of(s.channel), s.channel.Var.Type.Capacity; capacity != nil {
			b.emit(&ir.Require{Cond: derived(ir.OpLt, ir.BoolType(), length(contents), capacity)})
		}
	}
	b.emit(step.asserts...)
	var writes []ir.Write
	for _, write := range aged {
		if c := b.channels[write.Var]; t.contents[c] == nil {
			writes = append(writes, write)
		} else { // a tick ages what it leaves in a channel, and not what it sends
			t.contents[c] = b.ticker.after(t.contents[c])
		}
	}
	for _, s := range step.sends {
		message, contents := b.bind("sent", s.message).Read(), t.contents[s.channel]
		t.contents[s.channel] = ir.Apply(ir.OpInsert, contents.Type, contents, message)
		t.notes = append(t.notes, &ir.Observe{Channel: s.channel.Channel, Action: ir.Sent, Message: message})
	}
	b.emit(t.notes...)
	for _, c := range t.order {
		writes = append(writes, ir.Write{Var: c.Var, Value: t.contents[c], Pos: c.Var.Pos, Implied: true})
	}
	if writes = append(writes, step.writes...); len(writes) > 0 {
		b.emit(&ir.Assign{Writes: writes})
	}
}

// nested returns the statements that f emits, and forgets the names that it binds.
func (b *eventBuilder) nested(f func()) []ir.Stmt {
	outer, s := b.body, b.scope
	defer func() { b.body, b.scope = outer, s }()
	b.body = nil
	f()
	return b.body
}

func (b *eventBuilder) steps(parent *syntax.Block) {
	for _, block := range blocksOf(parent, "do") {
		try(func() { b.emit(b.nested(func() { b.repeat(block, b.entries(block.Get("for"))) })...) })
	}
}

// repeat emits a `do` block inside the loops that remain of its `for`.
func (b *eventBuilder) repeat(block *syntax.Block, loops []entry) {
	if len(loops) == 0 {
		b.step(block)
		return
	}
	b.descend(loops[0].name.Span)
	defer b.ascend()
	domain := b.domain(loops[0].value, nil)
	if domain.Op == ir.OpAll && isInfinite(domain.Type.Elem) {
		b.fail(loops[0].value.Span, "a step cannot repeat over an infinite type; use a span")
	}
	local := b.localIn(domain, loops[0].name.Text)
	b.emit(&ir.For{Local: local, Domain: domain, Body: b.nested(func() {
		b.scope = b.withLocal(loops[0].name, local)
		b.repeat(block, loops[1:])
	})})
}

func (b *eventBuilder) step(block *syntax.Block) {
	start := len(b.body)
	for _, item := range b.entries(block.Get("let")) {
		b.introduce(item, b.let)
	}
	act := func() {
		var step effects
		b.gather(block, &step)
		b.commit(step)
		b.steps(block)
	}
	x := block.Get("if")
	if x == nil {
		act()
		return
	}
	cond := ir.Truth(true)
	try(func() { cond = b.condition(x) })
	before, guarded := splitLets(b.body[start:], cond)
	b.body = append(b.body[:start], before...)
	b.emit(&ir.If{Cond: cond, Body: append(guarded, b.nested(act)...)})
}

// splitLets parts the lets that cond needs from those that can wait until it has held.
func splitLets(lets []ir.Stmt, cond *ir.Expr) (needed, others []ir.Stmt) {
	read := map[*ir.Local]bool{}
	note := func(x *ir.Expr) bool { read[x.Local] = true; return true }
	cond.Walk(note)
	for _, stmt := range slices.Backward(lets) {
		if binding := stmt.(*ir.Let); read[binding.Local] {
			binding.Value.Walk(note)
			needed = append(needed, stmt)
		} else {
			others = append(others, stmt)
		}
	}
	slices.Reverse(needed)
	slices.Reverse(others)
	return needed, others
}

func (b *eventBuilder) write(place, x *syntax.Expr) ir.Write {
	write := ir.Write{Pos: syntax.Span{File: place.Span.File, Start: place.Span.Start, End: x.Span.End}.Pos()}
	t := b.place(place, &write)
	write.Value = b.check(x, t)
	return write
}

// place fills in the variable and path of a write, and returns the type that it stores.
func (b *eventBuilder) place(x *syntax.Expr, write *ir.Write) *ir.Type {
	if x.Kind != syntax.Field && x.Kind != syntax.Index {
		write.Var = b.target(x)
		return write.Var.Type
	}
	if x.Args[0].Is(syntax.Ident, "new") && b.values["new"] == nil {
		b.fail(x.Span, "`set` names the variable itself; write `%s = …`", x.Text)
	}
	t := b.place(x.Args[0], write)
	for t.Kind == ir.Option && !t.Timer {
		t, write.Path = t.Elem, append(write.Path, ir.Selector{Unwrap: true})
	}
	if x.Kind == syntax.Field {
		at := b.fieldOf(t, x.Name())
		write.Path = append(write.Path, ir.Selector{Field: at})
		return t.Fields[at].Type
	}
	write.Path = append(write.Path, b.selector(x.Args[1], b.keyType(t, x.Args[0])))
	return t.Elem
}

// selector reads one key, or a set of them.
func (b *eventBuilder) selector(x *syntax.Expr, key *ir.Type) ir.Selector {
	hint := key
	if (x.Kind == syntax.Tuple || x.Kind == syntax.For) && collectionHint(key) == nil {
		hint = setType(key)
	}
	v := b.expr(x, hint)
	if isCollection(v.Type) && b.convert(v, key) == nil {
		return ir.Selector{Keys: b.coerce(v, setType(key), x)}
	}
	return ir.Selector{Key: b.coerce(v, key, x)}
}

// target returns a variable that the event may write.
func (b *eventBuilder) target(x *syntax.Expr) *ir.Var {
	if x.Kind != syntax.Ident && x.Kind != syntax.String {
		b.fail(x.Span, "only a variable, or a part of one such as `A[i].f`, can be set")
	}
	variable := b.variableNamed(x.Name())
	b.checkWritable(variable, x.Span)
	return variable
}

func (s scope) variableNamed(name syntax.Name) *ir.Var {
	sym := s.visible(s.values, name.Text)
	switch {
	case sym == nil && s.local(name.Text) != nil:
		s.fail(name.Span, "`%s` is a local name, which cannot change; declare a `var`", name.Text)
	case sym == nil:
		s.fail(name.Span, "unknown variable `%s`; %s", name.Text, suggest(name.Text, slices.Collect(maps.Keys(s.values)), "declare it with a `var` block"))
	case sym.Type == "channel":
		s.fail(name.Span, "%s is a channel, which only `send = { %[1]s = … }` and `receive = { m = %[1]s }` change", name.Text)
	case sym.Type == "param" || sym.Type == "def":
		s.fail(name.Span, "`%s` is a %s, which cannot change; declare a `var`", name.Text, sym.Type)
	}
	return s.resolve(sym, name.Span).variable
}

func (b *eventBuilder) checkWritable(variable *ir.Var, at syntax.Span) {
	if b.refining && b.values[variable.Name].level < b.level {
		b.fail(at, "`refine` cannot change the inherited `%s`; replace the event with an `event %q` block, which is then proved to refine it", variable.Name, b.event.Name)
	}
}
