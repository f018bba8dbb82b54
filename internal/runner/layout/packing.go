package layout

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
)

// Layout is the slots of a system's variables.
type Layout struct {
	Forms  []*Form // by variable
	First  []int   // the first slot of each variable
	owners []*Form // by slot

	catalog     *Catalog
	rooms       []Room
	pools       [][]*Pool // by variable
	staysPooled []bool
}

// New lays out the variables, each with its room.
func New(catalog *Catalog, variables []*ir.Var, rooms []Room) *Layout {
	l := &Layout{catalog: catalog, rooms: slices.Clone(rooms), pools: make([][]*Pool, len(rooms)), staysPooled: make([]bool, len(rooms))}
	for i, variable := range variables {
		form := catalog.Variable(variable.Type, rooms[i])
		l.Forms, l.First, l.owners = append(l.Forms, form), append(l.First, len(l.owners)), form.AppendOwners(l.owners)
		l.pools[i] = form.appendPools(nil)
	}
	return l
}

func (f *Form) appendPools(pools []*Pool) []*Pool {
	if f.Pool != nil {
		return append(pools, f.Pool)
	}
	for _, part := range f.Parts {
		pools = part.appendPools(pools)
	}
	return pools
}

// Slots returns the number of slots.
func (l *Layout) Slots() int { return len(l.owners) }

// Encode fills codes, which has an element for each slot. The error is a *RoomError.
func (l *Layout) Encode(state eval.State, codes []int64) error {
	for i, form := range l.Forms {
		if !form.Encode(state[i], codes[l.First[i]:]) {
			return &RoomError{i, l.rooms[i].after(form.Type, state[i])}
		}
	}
	return nil
}

// Decode undoes Encode.
func (l *Layout) Decode(codes []int64) eval.State {
	state := make(eval.State, len(l.Forms))
	for i, form := range l.Forms {
		state[i] = form.Decode(codes[l.First[i]:])
	}
	return state
}

// Owners returns the innermost form of each slot of a variable.
func (l *Layout) Owners(variable int) []*Form {
	return l.owners[l.First[variable]:][:l.Forms[variable].Slots]
}

// Grows reports whether the slot of an innermost form starts narrow.
func (f *Form) Grows() bool { return f.MaxCode() > fixedCodes && f.Kind != Mask }

// Packing is a place for each slot. It never changes.
type Packing struct {
	*Layout
	Widths []uint8
	Fields []vector.Field
	Words  int
	Bytes  int // the bits beyond are 0
}

func fullWidth(owner *Form) int { return bits.Len64(uint64(owner.MaxCode())) }

// Narrowest returns a packing in which the slots that may grow have the given width.
func (l *Layout) Narrowest(width int) *Packing {
	widths := make([]uint8, len(l.owners))
	for slot, owner := range l.owners {
		widths[slot] = uint8(fullWidth(owner))
		if owner.Grows() {
			widths[slot] = min(widths[slot], uint8(width))
		}
	}
	return l.Pack(widths)
}

// Pack places slots of the given widths, the widest first, each in the first word with room.
func (l *Layout) Pack(widths []uint8) *Packing {
	p := &Packing{Layout: l, Widths: widths, Fields: make([]vector.Field, len(widths))}
	order := make([]int, len(widths))
	for slot := range order {
		order[slot] = slot
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(widths[b], widths[a]) })
	used := []uint8{0}
	for _, slot := range order {
		word := slices.IndexFunc(used, func(taken uint8) bool { return taken+widths[slot] <= 64 })
		if word < 0 {
			word, used = len(used), append(used, 0)
		}
		p.Fields[slot] = vector.Field{Word: uint32(word), Shift: uint32(used[word] % 64), Mask: 1<<widths[slot] - 1}
		used[word] += widths[slot]
	}
	p.Words = len(used)
	p.Bytes = 8*(p.Words-1) + max(int(used[p.Words-1]+7)/8, 1)
	return p
}

// Allows reports whether Pack can take widths.
func (l *Layout) Allows(widths []uint8) bool {
	return slices.EqualFunc(widths, l.owners, func(width uint8, owner *Form) bool { return int(width) <= fullWidth(owner) })
}

// Widen returns a packing with room for the codes, and with spare more bits.
// Slots of one form, such as the entries of a map, grow together.
func (p *Packing) Widen(codes map[int]uint64, spare int) *Packing {
	wanted := map[*Form]int{}
	for slot, code := range codes {
		wanted[p.owners[slot]] = max(wanted[p.owners[slot]], bits.Len64(code)+spare)
	}
	widths := slices.Clone(p.Widths)
	for slot, owner := range p.owners {
		widths[slot] = max(widths[slot], uint8(min(wanted[owner], fullWidth(owner))))
	}
	return p.Pack(widths)
}

// Put packs codes into words. It adds those that are too wide to overflow, which it returns.
func (p *Packing) Put(codes []int64, words []uint64, overflow map[int]uint64) map[int]uint64 {
	clear(words)
	for slot, field := range p.Fields {
		code := uint64(codes[slot])
		if words[field.Word] |= code << field.Shift; code > field.Mask {
			if overflow == nil {
				overflow = map[int]uint64{}
			}
			overflow[slot] |= code
		}
	}
	return overflow
}

// Codes unpacks words.
func (p *Packing) Codes(words []uint64) []int64 {
	codes := make([]int64, len(p.Fields))
	for slot, field := range p.Fields {
		codes[slot] = int64(words[field.Word] >> field.Shift & field.Mask)
	}
	return codes
}

// State decodes a packed state.
func (p *Packing) State(words []uint64) eval.State { return p.Decode(p.Codes(words)) }

// Repack fills a batch of p with the states of one whose packing is narrower.
func (p *Packing) Repack(to, from *vector.Batch, narrower *Packing) {
	to.Resize(from.Rows, p.Words, p.Fields)
	clear(to.Words)
	for slot, old := range narrower.Fields {
		target, shift := to.Words[p.Fields[slot].Word][:from.Rows], p.Fields[slot].Shift&63
		for row, word := range from.Words[old.Word][:from.Rows] {
			target[row] |= (word >> (old.Shift & 63) & old.Mask) << shift
		}
	}
}
