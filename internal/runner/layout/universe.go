package layout

import (
	"math/bits"
	"sync"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Universe numbers the values of a finite type from 0, in ascending order. The
// type is made of numbers, records and options only.
type Universe struct {
	Type      *ir.Type
	Size      int64
	Lo        int64       // of a Bool, Int, Enum or Sort
	Parts     []*Universe // of a Record or an Option
	Signature string

	listing sync.Once
	members []value.Value
}

// Ordinal returns the number of v, and whether v is a member.
func (u *Universe) Ordinal(v value.Value) (int64, bool) {
	switch v := v.(type) {
	case value.Option:
		if v.Some == nil {
			return 0, true
		}
		at, member := u.Parts[0].Ordinal(v.Some)
		return at + 1, member
	case value.Record:
		ordinal := int64(0)
		for i, part := range u.Parts {
			at, member := part.Ordinal(v[i])
			if !member {
				return 0, false
			}
			ordinal = ordinal*part.Size + at
		}
		return ordinal, true
	}
	n, small := Scalar(v)
	return n - u.Lo, small && u.Lo <= n && n < u.Lo+u.Size
}

func (u *Universe) member(ordinal int64) value.Value {
	switch u.Type.Kind {
	case ir.Option:
		if ordinal == 0 {
			return value.Option{}
		}
		return value.Option{Some: u.Parts[0].member(ordinal - 1)}
	case ir.Record:
		fields := make(value.Record, len(u.Parts))
		for i := len(fields) - 1; i >= 0; i-- {
			fields[i], ordinal = u.Parts[i].member(ordinal%u.Parts[i].Size), ordinal/u.Parts[i].Size
		}
		return fields
	}
	return FromScalar(u.Type, u.Lo+ordinal)
}

// Members lists the universe. The caller must not change the list.
func (u *Universe) Members() []value.Value {
	u.listing.Do(func() {
		for ordinal := range u.Size {
			u.members = append(u.members, u.member(ordinal))
		}
	})
	return u.members
}

// Collection returns the list, set or bag that has the codes of a Sequence.
func (u *Universe) Collection(kind ir.Kind, codes []int64) value.Value {
	var items []value.Value
	for _, code := range codes {
		if code > 0 {
			items = append(items, u.member(u.Size-code))
		}
	}
	return eval.Collect(kind, items)
}

// Subset returns the members whose bits are set in mask.
func (u *Universe) Subset(mask int64) value.Set {
	subset, members := make(value.Set, 0, bits.OnesCount64(uint64(mask))), u.Members()
	for ; mask != 0; mask &= mask - 1 {
		if at := bits.TrailingZeros64(uint64(mask)); at < len(members) {
			subset = append(subset, members[at])
		}
	}
	return subset
}
