package reader

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// The fields of a message in a channel with a lifetime.
const (
	messageField = iota
	ageField
)

// channel is a channel's variable and its faults, each a condition on parameters.
type channel struct {
	*ir.Channel
	loses, duplicates *ir.Expr
}

func (s scope) defineChannel(sym *symbol) {
	setting := func(name string, t *ir.Type, otherwise *ir.Expr) *ir.Expr {
		if x := sym.Get(name); x != nil {
			return s.static(x, t, "`"+name+"`")
		}
		return otherwise
	}
	flag := func(name string) *ir.Expr { return setting(name, ir.BoolType(), ir.Truth(false)) }
	holds := func(name string, flag *ir.Expr) bool {
		if flag.Op == ir.OpConst {
			return isTrue(flag)
		}
		if s.host != nil {
			s.fail(sym.Get(name).Span, "in a spec that another implements, `%s` must be true or false, since it decides the type of the channel", name)
		}
		return s.shape.decide(flag, sym.Get(name).Span)
	}
	t := &ir.Type{Kind: ir.List, Elem: s.stateType(required(sym.Block, "carries")), Capacity: setting("capacity", ir.IntType(), nil)}
	if lifetime := setting("lifetime", ir.IntType(), nil); lifetime != nil {
		fields := []ir.Field{{Name: "message", Type: t.Elem}, {Name: "age", Type: spanType(ir.Number(0), lifetime)}}
		t.Elem = &ir.Type{Kind: ir.Record, Stamped: true, Fields: fields}
	}
	c := &channel{loses: flag("loses"), duplicates: flag("duplicates")}
	if holds("reorders", flag("reorders")) {
		t.Kind, c.duplicates = ir.Bag, ir.Truth(holds("duplicates", c.duplicates))
		if isTrue(c.duplicates) {
			t.Kind = ir.Set
		}
	}
	sym.typ = t
	sym.variable = newVar(sym)
	sym.variable.Init = located(ir.Apply(ir.OpCollect, t), sym.name().Span)
	c.Channel, s.channels[sym.variable] = &ir.Channel{Var: sym.variable}, c
}

// messageType looks through the stamp of a message.
func messageType(t *ir.Type) *ir.Type {
	if t != nil && t.Stamped {
		return t.Fields[messageField].Type
	}
	return t
}

func unstamped(v *ir.Expr) *ir.Expr {
	if v.Type.Stamped {
		return field(v, messageField)
	}
	return v
}

// stampOf undoes unstamped, or returns nil.
func stampOf(message *ir.Expr) *ir.Expr {
	if message.Op == ir.OpField && message.Field == messageField && message.Args[0].Type.Stamped {
		return message.Args[0]
	}
	return nil
}

// isChannelOnly reports whether t is a type that no literal has.
func isChannelOnly(t *ir.Type) bool { return t.Kind == ir.Bag || isCollection(t) && t.Elem.Stamped }

func (s scope) age(x *syntax.Expr) *ir.Expr {
	stamp := stampOf(s.expr(x, nil))
	if b := s.local(x.Text); stamp == nil && x.Kind == syntax.Ident && b != nil {
		if b.unknown {
			return ir.Number(0) // only its type is wanted
		}
		stamp = b.stamp
	}
	if stamp == nil {
		s.fail(x.Span, "%s has no age; `age` takes a message that is in, or received from, a channel with a `lifetime`", quote(x))
	}
	return field(stamp, ageField)
}

// channelNamed returns a channel that the event may change.
func (s scope) channelNamed(name syntax.Name) *channel {
	sym := s.visible(s.values, name.Text)
	if sym == nil || sym.Type != "channel" {
		var known []string
		for _, c := range s.system.Channels {
			known = append(known, c.Var.Name)
		}
		s.fail(name.Span, "`%s` is not a channel; %s", name.Text, suggest(name.Text, known, "declare one with a `channel` block"))
	}
	return s.channels[s.resolve(sym, name.Span).variable]
}

// traffic is what a step has so far done to channels.
type traffic struct {
	order    []*channel
	contents map[*channel]*ir.Expr // once the messages are taken
	notes    []ir.Stmt
}

// of returns what is in c, and notes that the step changes it.
func (t *traffic) of(c *channel) *ir.Expr {
	if t.contents == nil {
		t.contents = map[*channel]*ir.Expr{}
	}
	if t.contents[c] == nil {
		contents := c.Var.Read()
		contents.Pos = c.Var.Pos
		t.order, t.contents[c] = append(t.order, c), contents
	}
	return t.contents[c]
}

// take binds a message of c: any one, or the first if that is asked for and c has an order.
// It returns the message's local, and the contents with and without it.
func (b *eventBuilder) take(c *channel, name syntax.Name, first bool) (message *ir.Local, with, without *ir.Expr) {
	with = b.traffic.of(c)
	if with.Op != ir.OpVar {
		with = b.bind("rest", with).Read()
	}
	with = located(with, name.Span)
	message = &ir.Local{Name: name.Text, Type: with.Type.Elem}
	b.trusted[message] = true
	if with.Type.Kind != ir.List {
		b.emit(&ir.Choose{Local: message, Domain: with})
		without = derived(ir.OpRemove, with.Type, with, message.Read())
	} else {
		position := ir.Number(0)
		if first {
			b.emit(&ir.Require{Cond: located(test(ir.OpLt, position, length(with)), name.Span)})
		} else {
			chosen := &ir.Local{Name: "position", Type: ir.IntType()}
			b.emit(&ir.Choose{Local: chosen, Domain: located(positions(with), name.Span)})
			position = chosen.Read()
		}
		b.emit(&ir.Let{Local: message, Value: element(with, position)})
		without = derived(ir.OpRemoveAt, with.Type, with, position)
	}
	b.show(name, message)
	return message, with, without
}

func (b *eventBuilder) receive(item entry) {
	if item.value.Kind != syntax.Ident && item.value.Kind != syntax.String {
		b.fail(item.value.Span, "`receive` takes the name of a channel: receive = { %s = CHANNEL }", item.name.Text)
	}
	c := b.channelNamed(item.value.Name())
	b.checkWritable(c.Var, item.value.Span)
	message, with, without := b.take(c, item.name, true)
	observe := func(action ir.Action) []ir.Stmt {
		return []ir.Stmt{&ir.Observe{Channel: c.Channel, Action: action, Message: message.Read()}}
	}
	if isFalse(c.duplicates) {
		b.traffic.contents[c], b.traffic.notes = without, append(b.traffic.notes, observe(ir.Received)...)
		return
	}
	keep := &ir.Local{Name: "keep", Type: ir.BoolType()}
	b.emit(&ir.Choose{Local: keep, Domain: ir.All(keep.Type)})
	if !isTrue(c.duplicates) {
		b.emit(&ir.Require{Cond: or(not(keep.Read()), c.duplicates)})
	}
	b.traffic.contents[c] = choice(keep.Read(), with, without)
	b.traffic.notes = append(b.traffic.notes, &ir.If{Cond: keep.Read(), Body: observe(ir.Copied)}, &ir.If{Cond: not(keep.Read()), Body: observe(ir.Received)})
}

// beginLoss takes any one message of c, as `lost`.
func (b *eventBuilder) beginLoss(sym *symbol) {
	c := b.channels[sym.variable]
	if !isTrue(c.loses) {
		b.emit(&ir.Require{Cond: c.loses})
	}
	message, _, without := b.take(c, syntax.Name{Text: "lost", Span: sym.name().Span}, false)
	b.traffic.contents[c] = without
	b.traffic.notes = append(b.traffic.notes, &ir.Observe{Channel: c.Channel, Action: ir.Lost, Message: message.Read()})
}

// send is a message on its way into a channel.
type send struct {
	channel *channel
	message *ir.Expr
}

func (b *eventBuilder) sends(x *syntax.Expr, earlier []send) []send {
	if x != nil && x.Kind == syntax.Object {
		for i, key := range x.Keys {
			if slices.ContainsFunc(x.Keys[:i], func(other *syntax.Expr) bool { return other.Is(key.Kind, key.Text) }) {
				b.fail(key.Span, "a step sends one message on each channel; send the next in `do { send = … }`")
			}
		}
	}
	tryEach(b.entries(x), func(_ int, item entry) {
		c := b.channelNamed(item.name)
		b.checkWritable(c.Var, item.name.Span)
		if slices.ContainsFunc(earlier, func(other send) bool { return other.channel == c }) {
			b.fail(item.name.Span, "this step already sends on %s; send the next message in `do { send = … }`", item.name.Text)
		}
		t := c.Var.Type.Elem
		reason := fmt.Sprintf("%s carries %s, and this message is outside it", c.Var.Name, b.spell(messageType(t)))
		message := b.narrowed(messageType(t), b.check(item.value, messageType(t)), reason)
		if t.Stamped {
			message = b.narrowedAge(t, message)
		}
		earlier = append(earlier, send{c, message})
	})
	return earlier
}

// narrowedAge stamps a new message. Under a negative lifetime not even age 0 is within the type.
func (b *eventBuilder) narrowedAge(t *ir.Type, message *ir.Expr) *ir.Expr {
	age, lifetime := ir.Number(0), t.Fields[ageField].Type.Hi
	if !b.plainlyOf(natType(), lifetime) {
		age = checked(test(ir.OpLe, age, lifetime), age, message.Pos, "the lifetime of this channel is negative")
	}
	return derived(ir.OpRecord, t, message, age)
}
