package reader

import (
	"cmp"

	"github.com/evident/evident/internal/ir"
)

// use is a variable that an event writes, or with an action an end of a channel.
type use struct {
	variable *ir.Var
	action   ir.Action
}

func (b *eventBuilder) noteUse(variable *ir.Var, action ir.Action) {
	b.recipe.uses = append(b.recipe.uses, use{variable, action})
}

// inferEntities gives each event its lane in a sequence chart. An entity spreads,
// nearest first, to the events that share a use. A group that it does not reach
// is named after its first event.
func (e *elaborator) inferEntities() {
	users := map[use][]*recipe{}
	var named, declared []*recipe
	for _, r := range e.recipes {
		r.event.Entity = r.entity
		if r.machine != nil {
			r.event.Entity = cmp.Or(r.entity, r.machine.name().Text)
		}
		if r.event.Role != ir.Declared {
			continue
		}
		declared = append(declared, r)
		if r.event.Entity != "" {
			named = append(named, r)
		}
		for _, u := range r.uses {
			users[u] = append(users[u], r)
		}
	}
	spread := func(queue []*recipe) {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, u := range queue[0].uses {
				for _, other := range users[u] {
					if other.event.Entity == "" {
						other.event.Entity, queue = queue[0].event.Entity, append(queue, other)
					}
				}
				delete(users, u)
			}
		}
	}
	spread(named)
	for _, r := range declared {
		if r.event.Entity == "" {
			r.event.Entity = r.name
			spread([]*recipe{r})
		}
	}
}
