// Package layout packs states into a few machine words.
//
// A Form spreads a value over slots, each holding a small number, its code.
// Numbers, records, options, small maps and short collections are spread out in full.
// Any other value is kept once in a Pool, and its slot holds its number there.
//
// A Packing gives each slot a place. The slots of unbounded numbers and of pooled
// values start narrow. When a code does not fit, the slot is widened and the
// stored states are repacked; no code ever changes its meaning.
package layout

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// Kind is the way in which a Form spreads a value.
type Kind uint8

// The kinds of form. The first three take one slot.
const (
	Number Kind = iota // a Bool, Int, Enum or Sort: its offset from Range.Lo, unless Zigzag
	Mask               // a set: a bit for each member of Universe
	Pooled             // anything: its number in Pool
	Record             // Parts, one after another
	Option             // 0 or 1, then Parts[0]; if that takes one slot, 0 or its code plus 1
	Table              // a map: Parts[0] for each member of Universe
	// Sequence is a collection: its length, Parts[0], and then Parts[1] for each position. An
	// item's code is the size of Universe less its ordinal, and a position with no item has 0.
	Sequence
)

// Form is how the values of a type become codes. The slots under a none hold 0.
type Form struct {
	Kind     Kind
	Type     *ir.Type
	Slots    int
	Range    vector.Range // Number
	Clipped  bool         // Number: the type has values beyond Range
	Zigzag   bool         // Number: 0, -1, 1, -2… have the codes 0, 1, 2, 3…
	Parts    []*Form
	Universe *Universe
	Pool     *Pool
	// Signature is equal for forms that give the same codes.
	Signature string
}

// Merged reports whether f is an Option that shares one slot with its contents.
func (f *Form) Merged() bool { return f.Kind == Option && f.Parts[0].Kind <= Pooled }

// MaxCode returns the greatest code in the first slot of a form that takes one, or of an Option.
func (f *Form) MaxCode() int64 {
	switch {
	case f.Merged():
		return f.Parts[0].MaxCode() + 1
	case f.Kind == Option:
		return 1
	case f.Kind == Mask:
		return 1<<f.Universe.Size - 1
	case f.Kind == Pooled:
		return mostPooled
	case f.Zigzag:
		return 2 * f.Range.Magnitude()
	}
	return f.Range.Hi - f.Range.Lo
}

// AppendOwners appends, for each slot, the innermost form that it belongs to.
func (f *Form) AppendOwners(owners []*Form) []*Form {
	switch f.Kind {
	case Table:
		for range f.Universe.Size {
			owners = f.Parts[0].AppendOwners(owners)
		}
		return owners
	case Sequence:
		return append(append(owners, f.Parts[0]), slices.Repeat(f.Parts[1:], f.Slots-1)...)
	case Record:
	default:
		if owners = append(owners, f); f.Merged() {
			return owners
		}
	}
	for _, part := range f.Parts {
		owners = part.AppendOwners(owners)
	}
	return owners
}

// Encode fills the first f.Slots codes, and reports whether f can hold v.
func (f *Form) Encode(v value.Value, codes []int64) (fits bool) {
	switch f.Kind {
	case Number:
		n, small := Scalar(v)
		if codes[0] = n - f.Range.Lo; f.Zigzag {
			codes[0] = n<<1 ^ n>>63
		}
		return small && f.Range.Lo <= n && n <= f.Range.Hi
	case Mask:
		codes[0] = 0
		for _, item := range v.(value.Set) {
			at, member := f.Universe.Ordinal(item)
			if !member {
				return false
			}
			codes[0] |= 1 << at
		}
	case Pooled:
		codes[0] = f.Pool.Number(v)
	case Record:
		for i, part := range f.Parts {
			if !part.Encode(v.(value.Record)[i], codes) {
				return false
			}
			codes = codes[part.Slots:]
		}
	case Option:
		clear(codes[:f.Slots])
		if some := v.(value.Option).Some; some != nil {
			fits = f.Parts[0].Encode(some, codes[f.Slots-f.Parts[0].Slots:])
			codes[0]++
			return fits
		}
	case Sequence:
		return f.encodeSequence(value.Items(v), codes[:f.Slots])
	case Table:
		for i, entry := range v.(value.Map).Values {
			if !f.Parts[0].Encode(entry, codes[i*f.Parts[0].Slots:]) {
				return false
			}
		}
	}
	return true
}

func (f *Form) encodeSequence(items []value.Value, codes []int64) bool {
	clear(codes)
	codes[0] = int64(len(items))
	for i, item := range items {
		at, member := f.Universe.Ordinal(item)
		if !member || i+1 == len(codes) {
			return false
		}
		codes[i+1] = f.Universe.Size - at
	}
	return true
}

// Decode returns the value of the first f.Slots codes, or nil if they stand for none.
func (f *Form) Decode(codes []int64) value.Value {
	switch f.Kind {
	case Number:
		if f.Zigzag {
			return FromScalar(f.Type, codes[0]>>1^-(codes[0]&1))
		}
		return FromScalar(f.Type, codes[0]+f.Range.Lo)
	case Mask:
		return f.Universe.Subset(codes[0])
	case Pooled:
		return f.Pool.Value(codes[0])
	case Option:
		if codes[0] == 0 {
			return value.Option{}
		}
		contents := codes[1:]
		if f.Merged() {
			contents = []int64{codes[0] - 1}
		}
		if some := f.Parts[0].Decode(contents); some != nil {
			return value.Option{Some: some}
		}
		return nil
	case Record:
		if fields := decodeAll(len(f.Parts), f.Parts, codes); fields != nil {
			return value.Record(fields)
		}
		return nil
	case Sequence:
		return f.Universe.Collection(f.Type.Kind, codes[1:f.Slots])
	case Table:
		if entries := decodeAll(int(f.Universe.Size), f.Parts, codes); entries != nil {
			return value.Map{Keys: f.Universe.Members(), Values: entries}
		}
		return nil
	}
	panic(fmt.Sprintf("layout: unknown kind %d", f.Kind))
}

// decodeAll decodes n values, going round the forms.
func decodeAll(n int, forms []*Form, codes []int64) []value.Value {
	values := make([]value.Value, n)
	for i := range values {
		form := forms[i%len(forms)]
		if values[i] = form.Decode(codes); values[i] == nil {
			return nil
		}
		codes = codes[form.Slots:]
	}
	return values
}

// Scalar returns a Bool or an Int as a number, and whether it fits.
func Scalar(v value.Value) (int64, bool) {
	if truth, isBool := v.(value.Bool); isBool {
		if truth {
			return 1, true
		}
		return 0, true
	}
	return v.(value.Int).Int64()
}

// FromScalar undoes Scalar for a value of type t.
func FromScalar(t *ir.Type, n int64) value.Value {
	if t.Kind == ir.Bool {
		return value.Bool(n != 0)
	}
	return value.NewInt(n)
}
