package trace

import (
	"cmp"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// party is a group of events that seem to belong to one entity, and what they touch.
type party struct {
	name                           string
	events                         []*ir.Event
	sends, receives, writes, reads []*ir.Var
}

// entities gives each event a lane for a sequence chart. An event that names none
// joins those with which it shares the end of a channel or, failing that, a
// variable, unless that would put both ends of a channel in one lane.
func entities(system *ir.System) map[*ir.Event]string {
	var parties []*party
	for _, event := range system.Events {
		if event.Role == ir.Declared {
			parties = append(parties, partyOf(system, event))
		}
	}
	parties = unite(parties, func(a, b *party) bool { return a.name != "" && a.name == b.name })
	for _, tied := range []func(a, b *party) bool{
		func(a, b *party) bool { return meet(a.receives, b.receives) },
		func(a, b *party) bool { return meet(a.sends, b.sends) },
		func(a, b *party) bool { return meet(a.writes, b.writes) },
		func(a, b *party) bool { return meet(a.writes, b.reads) || meet(a.reads, b.writes) },
	} {
		parties = unite(parties, func(a, b *party) bool { return len(system.Channels) > 0 && tied(a, b) && !a.apart(b) })
	}
	lanes := map[*ir.Event]string{}
	for _, p := range parties {
		for _, event := range p.events {
			lanes[event] = cmp.Or(p.name, p.role(system, parties))
		}
	}
	return lanes
}

func partyOf(system *ir.System, event *ir.Event) *party {
	p := &party{name: event.Entity, events: []*ir.Event{event}}
	note := func(list *[]*ir.Var, v *ir.Var) {
		isChannel := slices.ContainsFunc(system.Channels, func(c *ir.Channel) bool { return c.Var == v })
		if !isChannel && !slices.Contains(*list, v) {
			*list = append(*list, v)
		}
	}
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		switch stmt := stmt.(type) {
		case *ir.Assert:
			return // an assertion may look at the state of any entity
		case *ir.Observe:
			if stmt.Action == ir.Sent {
				p.sends = append(p.sends, stmt.Channel.Var)
			} else {
				p.receives = append(p.receives, stmt.Channel.Var)
			}
		case *ir.Assign:
			for _, write := range stmt.Writes {
				note(&p.writes, write.Var)
			}
		}
		for _, operand := range ir.Operands(stmt) {
			operand.Walk(func(x *ir.Expr) bool {
				if x.Op == ir.OpVar {
					note(&p.reads, x.Var)
				}
				return true
			})
		}
	})
	return p
}

func meet(a, b []*ir.Var) bool {
	return slices.ContainsFunc(a, func(v *ir.Var) bool { return slices.Contains(b, v) })
}

func (p *party) apart(other *party) bool {
	return p.name != "" && other.name != "" || meet(p.sends, other.receives) || meet(p.receives, other.sends)
}

func unite(parties []*party, belong func(a, b *party) bool) []*party {
	for i := 0; i < len(parties); i++ {
		for j := i + 1; j < len(parties); j++ {
			if a, b := parties[i], parties[j]; belong(a, b) {
				parties[i] = &party{
					name: cmp.Or(a.name, b.name), events: slices.Concat(a.events, b.events),
					sends: slices.Concat(a.sends, b.sends), receives: slices.Concat(a.receives, b.receives),
					writes: slices.Concat(a.writes, b.writes), reads: slices.Concat(a.reads, b.reads),
				}
				parties, j = slices.Delete(parties, j, j+1), i
			}
		}
	}
	return parties
}

// role names a party after the first channel that it uses, which goes unsaid between two parties.
func (p *party) role(system *ir.System, parties []*party) string {
	talkers := 0
	for _, other := range parties {
		talkers += min(1, len(other.sends)+len(other.receives))
	}
	for i, channel := range system.Channels {
		of := " of " + channel.Var.Name
		if talkers <= 2 && i == 0 {
			of = ""
		}
		switch sends, receives := slices.Contains(p.sends, channel.Var), slices.Contains(p.receives, channel.Var); {
		case sends && receives:
			return "user of " + channel.Var.Name
		case sends:
			return "sender" + of
		case receives:
			return "receiver" + of
		}
	}
	return ""
}
