package layout

import (
	"fmt"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// Room is what a search has learnt that a variable needs. Pooling suits a
// collection that takes few values, and costs an evaluation for each that it
// takes. So one that takes many is given slots of its own instead, by a guess
// that is raised whenever it proves wrong.
type Room struct {
	Huge      bool  // its integers may exceed Wide
	Length    int64 // of its collections; 0 if there is no guess
	Magnitude int64 // of the unbounded integers in them
}

const (
	// shortSequence is the greatest capacity of a channel that has slots of its own from the start.
	shortSequence = 8
	// longestSequence is the greatest length of any Sequence.
	longestSequence = 64
)

// Fitting returns r with a guess that fits the collections in v, and has some to spare.
func (r Room) Fitting(t *ir.Type, v value.Value) Room { return r.fitting(t, v, false) }

func (r Room) fitting(t *ir.Type, v value.Value, collected bool) Room {
	var items []value.Value
	switch v := v.(type) {
	case value.Int:
		n, small := v.Int64()
		if !small || n < -Wide || n > Wide {
			n = Wide
		}
		if n = max(n, -n); collected && t.Kind == ir.Int && (t.Lo == nil || t.Hi == nil) && n >= r.Magnitude {
			r.Magnitude = 2*n + 4
		}
	case value.Record:
		for i, field := range v {
			r = r.fitting(t.Fields[i].Type, field, collected)
		}
	case value.Option:
		items = []value.Value{v.Some}
	case value.Map:
		items = v.Values
	case value.List, value.Set, value.Bag:
		if items, collected = value.Items(v), true; int64(len(items)) >= r.Length {
			r.Length = int64(len(items))*3/2 + 2
		}
	}
	for _, item := range items {
		r = r.fitting(t.Elem, item, collected)
	}
	return r
}

// RoomError means that a variable must be laid out again, with more room.
type RoomError struct {
	Var  int
	Room Room
}

func (e *RoomError) Error() string { return fmt.Sprintf("variable %d does not fit its layout", e.Var) }

// after returns the room to try once v has not fitted.
func (r Room) after(t *ir.Type, v value.Value) Room {
	if more := r.Fitting(t, v); r.Length > 0 && more != r {
		return more
	}
	r.Huge = true
	return r
}

// sequence returns the Sequence form of a collection, or nil if it must be pooled.
func (c *Catalog) sequence(t *ir.Type, room Room) *Form {
	length := room.Length
	if t.Capacity != nil {
		if r, clipped := c.Bounds(&ir.Type{Kind: ir.Int, Lo: ir.Number(0), Hi: t.Capacity}); !clipped && r.Hi <= max(length, shortSequence) {
			length = max(r.Hi, 1)
		}
	}
	elements := t.Elem
	if room.Length > 0 {
		elements = confined(elements, room.Magnitude)
	}
	u := c.numbering(elements)
	if u == nil || length <= 0 || length > longestSequence {
		return nil
	}
	counter := func(hi int64) *Form {
		return &Form{Kind: Number, Type: ir.IntType(), Slots: 1, Range: vector.Range{Hi: hi}}
	}
	return &Form{
		Kind: Sequence, Type: t, Slots: 1 + int(length), Parts: []*Form{counter(length), counter(u.Size)},
		Universe: u, Signature: fmt.Sprint("sequence", t.Kind, length, u.Signature),
	}
}

// confined returns t, with each missing bound of an integer in it set to the magnitude.
func confined(t *ir.Type, magnitude int64) *ir.Type {
	narrow := *t
	switch t.Kind {
	case ir.Int:
		if t.Lo == nil {
			narrow.Lo = ir.Number(-magnitude)
		}
		if t.Hi == nil {
			narrow.Hi = ir.Number(magnitude)
		}
	case ir.Option:
		narrow.Elem = confined(t.Elem, magnitude)
	case ir.Record:
		narrow.Fields = nil
		for _, field := range t.Fields {
			narrow.Fields = append(narrow.Fields, ir.Field{Name: field.Name, Type: confined(field.Type, magnitude)})
		}
	}
	return &narrow
}

const (
	// busyPool is the number of values from which a pool may be worth giving up.
	busyPool = 1 << 13
	// cheapRestart is the number of states, for each value of a busy pool, up to which it is.
	cheapRestart = 64
)

// Unpool returns the rooms for a search that has so many states, if it had better start again without some busy pool.
func (l *Layout) Unpool(states int) (rooms []Room) {
	for variable := range l.Forms {
		for _, pool := range l.pools[variable] {
			values := pool.Values()
			if len(values) < busyPool || len(values)*cheapRestart < states || l.rooms[variable].Length > 0 || l.staysPooled[variable] {
				continue
			}
			room := l.rooms[variable]
			for _, v := range values {
				room = room.Fitting(pool.Type, v)
			}
			if l.staysPooled[variable] = l.catalog.Variable(l.Forms[variable].Type, room).Signature == l.Forms[variable].Signature; l.staysPooled[variable] {
				continue
			}
			if rooms == nil {
				rooms = append(rooms, l.rooms...)
			}
			rooms[variable] = room
		}
	}
	return rooms
}
