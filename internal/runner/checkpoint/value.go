package checkpoint

import (
	"encoding/binary"
	"io"
	"math/big"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// AppendCount appends a number that Count reads.
func AppendCount(data []byte, n int) []byte { return binary.AppendUvarint(data, uint64(n)) }

// AppendBytes appends what Bytes reads.
func AppendBytes(data, contents []byte) []byte {
	return append(AppendCount(data, len(contents)), contents...)
}

// AppendValue appends what Value reads.
func AppendValue(data []byte, v value.Value) []byte {
	switch v := v.(type) {
	case value.Bool:
		if v {
			return AppendCount(data, 1)
		}
		return AppendCount(data, 0)
	case value.Int:
		return AppendBytes(AppendCount(data, v.Sign()+1), v.Big().Bytes())
	case value.Real:
		return AppendValue(AppendValue(data, value.FromBig(v.Num())), value.FromBig(v.Denom()))
	case value.Option:
		if v.Some == nil {
			return AppendCount(data, 0)
		}
		return AppendValue(AppendCount(data, 1), v.Some)
	case value.Map:
		return AppendValue(AppendValue(AppendValue(data, value.Option{Some: v.Default}), value.List(v.Keys)), value.List(v.Values))
	}
	data = AppendCount(data, len(value.Items(v)))
	for _, item := range value.Items(v) {
		data = AppendValue(data, item)
	}
	return data
}

// Decoder reads a body. After a fault it gives zeros, and Err says why.
type Decoder struct {
	Body *Body
	Err  error
}

func (d *Decoder) require(sound bool) bool {
	if !sound {
		d.Err = ErrDamaged
	}
	return d.Err == nil
}

// Count reads a number of things, which cannot exceed the size of the body.
func (d *Decoder) Count() int {
	n, err := binary.ReadUvarint(d.Body)
	if !d.require(err == nil && n <= uint64(d.Body.Size)) {
		return 0
	}
	return int(n)
}

// Bytes reads a string of bytes.
func (d *Decoder) Bytes() []byte {
	contents := make([]byte, d.Count())
	_, err := io.ReadFull(d.Body, contents)
	d.require(err == nil)
	return contents
}

func (d *Decoder) integer() value.Int {
	sign := int64(d.Count() - 1)
	n := new(big.Int).SetBytes(d.Bytes())
	return value.FromBig(n.Mul(n, big.NewInt(sign)))
}

func (d *Decoder) items(t *ir.Type) []value.Value {
	var items []value.Value
	for n := d.Count(); n > 0 && d.Err == nil; n-- {
		items = append(items, d.Value(t))
	}
	return items
}

// Value reads a value of the shape of t.
func (d *Decoder) Value(t *ir.Type) value.Value {
	switch t.Kind {
	case ir.Bool:
		return value.Bool(d.Count() == 1)
	case ir.Int, ir.Sort:
		return d.integer()
	case ir.Enum:
		n := d.integer()
		d.require(n.Sign() >= 0 && n.Cmp(value.Nth(len(t.Values))) < 0)
		return n
	case ir.Real:
		numerator, denominator := d.integer(), d.integer()
		if !d.require(denominator.Sign() > 0) {
			return numerator.Real()
		}
		return value.Real{Rat: new(big.Rat).SetFrac(numerator.Big(), denominator.Big())}
	case ir.Record:
		d.require(d.Count() == len(t.Fields))
		fields := make(value.Record, len(t.Fields))
		for i, field := range t.Fields {
			fields[i] = d.Value(field.Type)
		}
		return fields
	case ir.Option:
		return value.Option{Some: d.optional(t.Elem)}
	case ir.Map:
		m := value.Map{Default: d.optional(t.Elem), Keys: d.items(t.Key), Values: d.items(t.Elem)}
		d.require(len(m.Keys) == len(m.Values))
		return m
	case ir.Set:
		return value.Set(d.items(t.Elem))
	case ir.Bag:
		return value.Bag(d.items(t.Elem))
	}
	return value.List(d.items(t.Elem))
}

func (d *Decoder) optional(t *ir.Type) value.Value {
	if d.Count() == 0 {
		return nil
	}
	return d.Value(t)
}
