package layout

import (
	"fmt"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

const (
	// Wide is the greatest magnitude of a Number. It leaves room to add without a check.
	Wide = 1 << 48
	// WidestMask is the greatest universe whose subsets are Masks.
	WidestMask = 60
	// LargestTable is the greatest number of slots in a Table.
	LargestTable = 2048
	// fixedCodes is the number of codes up to which a slot has its full width from the start.
	fixedCodes = 1 << 12
)

// mostNumbered is the size of the largest universe, so that an ordinal times a size fits a word.
const mostNumbered = 1 << 30

// style is what a form takes for granted.
type style struct {
	Room
	loose bool // only the shape of the type is known
}

// Catalog makes the forms, universes and pools of one instance. It is not safe for concurrent use.
type Catalog struct {
	Pools []*Pool

	evaluator *eval.Evaluator
	forms     map[styled]*Form
	universes map[*ir.Type]*Universe
	alike     map[string]*Universe
	pools     map[string]*Pool
}

type styled struct {
	t     *ir.Type
	style style
}

// NewCatalog returns a catalog for the parameters of e.
func NewCatalog(e *eval.Evaluator) *Catalog {
	return &Catalog{
		evaluator: e, forms: map[styled]*Form{}, universes: map[*ir.Type]*Universe{},
		alike: map[string]*Universe{}, pools: map[string]*Pool{},
	}
}

// Bounds returns the values of a Bool, Int, Enum or Sort, as far as they lie
// within Wide, and whether there are others. If a bound is undefined, r is empty.
func (c *Catalog) Bounds(t *ir.Type) (r vector.Range, clipped bool) {
	switch t.Kind {
	case ir.Bool:
		return vector.Range{Hi: 1}, false
	case ir.Enum:
		return vector.Range{Hi: int64(len(t.Values) - 1)}, false
	case ir.Sort:
		return c.Bounds(&ir.Type{Kind: ir.Int, Lo: ir.Number(0), Hi: ir.Apply(ir.OpSub, ir.IntType(), t.Size.Read(), ir.Number(1))})
	}
	defined := true
	end := func(bound *ir.Expr, farthest int64) int64 {
		if bound != nil {
			v, err := c.evaluator.Value(bound, nil)
			if err != nil {
				defined = false
				return 0
			}
			if n, small := v.(value.Int).Int64(); small && -Wide <= n && n <= Wide {
				return n
			}
			defined = defined && int64(v.(value.Int).Sign())*farthest > 0
		}
		clipped = true
		return farthest
	}
	if r = (vector.Range{Lo: end(t.Lo, -Wide), Hi: end(t.Hi, Wide)}); !defined {
		return vector.Range{Lo: 1}, true
	}
	return r, clipped
}

// Universe returns the universe of t, or nil if it has none, or is empty or too large to list.
func (c *Catalog) Universe(t *ir.Type) *Universe {
	if u := c.numbering(t); u != nil && u.Size <= eval.MaxElements {
		return u
	}
	return nil
}

// numbering is Universe, for a type that need not be listed.
func (c *Catalog) numbering(t *ir.Type) *Universe {
	u, known := c.universes[t]
	if !known {
		if u = c.newUniverse(t); u != nil {
			if c.alike[u.Signature] == nil {
				c.alike[u.Signature] = u
			}
			u = c.alike[u.Signature]
		}
		c.universes[t] = u
	}
	return u
}

func (c *Catalog) newUniverse(t *ir.Type) *Universe {
	u := &Universe{Type: t, Size: 1, Signature: fmt.Sprint(t.Kind, "(")}
	switch t.Kind {
	case ir.Bool, ir.Int, ir.Enum, ir.Sort:
		r, clipped := c.Bounds(t)
		if u.Lo, u.Size = r.Lo, r.Hi-r.Lo+1; clipped {
			return nil
		}
		u.Signature += fmt.Sprint(r)
	case ir.Record, ir.Option:
		for _, partType := range partsOf(t) {
			part := c.numbering(partType)
			if part == nil || t.Where != nil || u.Size > mostNumbered {
				return nil
			}
			u.Parts, u.Size, u.Signature = append(u.Parts, part), u.Size*part.Size, u.Signature+part.Signature
		}
		if t.Kind == ir.Option {
			u.Size++
		}
	default:
		return nil
	}
	if u.Signature += ")"; u.Size < 1 || u.Size > mostNumbered {
		return nil
	}
	return u
}

// partsOf returns the types directly inside t, but for the keys of a map.
func partsOf(t *ir.Type) []*ir.Type {
	if t.Elem != nil {
		return []*ir.Type{t.Elem}
	}
	parts := make([]*ir.Type, len(t.Fields))
	for i, field := range t.Fields {
		parts[i] = field.Type
	}
	return parts
}

// shape tells types apart as far as their values are concerned, and by their bounds if narrowed is set.
func (c *Catalog) shape(t *ir.Type, narrowed bool) string {
	text := fmt.Sprint(t.Kind, "(")
	switch {
	case t.Kind == ir.Map:
		text += c.shape(t.Key, true)
	case t.Kind == ir.Enum, t.Kind == ir.Sort:
		text += t.Name
	case narrowed:
		for _, bound := range []*ir.Expr{t.Lo, t.Hi, t.Capacity} {
			if text += ","; bound != nil {
				v, _ := c.evaluator.Value(bound, nil)
				text += fmt.Sprint(v)
			}
		}
	}
	for _, part := range partsOf(t) {
		text += c.shape(part, narrowed)
	}
	return text + ")"
}

// Pooled returns the form that keeps values of t in the pool of their shape.
func (c *Catalog) Pooled(t *ir.Type) *Form {
	shape := c.shape(t, false)
	if c.pools[shape] == nil {
		c.pools[shape] = &Pool{Type: t, ID: len(c.Pools), numbers: map[uint64]int32{}}
		c.Pools = append(c.Pools, c.pools[shape])
	}
	return &Form{Kind: Pooled, Type: t, Slots: 1, Pool: c.pools[shape], Signature: fmt.Sprint("pool", c.pools[shape].ID)}
}

// Declared returns the form of the values of t.
func (c *Catalog) Declared(t *ir.Type) *Form { return c.form(t, style{}) }

// Loose returns a form for values that have only the shape of t.
func (c *Catalog) Loose(t *ir.Type) *Form { return c.form(t, style{loose: true}) }

// Variable returns the form of a variable of type t.
func (c *Catalog) Variable(t *ir.Type, room Room) *Form { return c.form(t, style{Room: room}) }

func (c *Catalog) form(t *ir.Type, style style) *Form {
	form := c.forms[styled{t, style}]
	if form == nil {
		if form = c.spread(t, style); form == nil {
			form = c.Pooled(t)
		}
		c.forms[styled{t, style}] = form
	}
	return form
}

// spread returns nil if values of t must be pooled.
func (c *Catalog) spread(t *ir.Type, style style) *Form {
	f := &Form{Type: t}
	switch t.Kind {
	case ir.Bool, ir.Int, ir.Enum, ir.Sort:
		return c.number(t, style)
	case ir.Set, ir.Bag, ir.List:
		if style.loose {
			return nil
		}
		if u := c.Universe(t.Elem); t.Kind == ir.Set && u != nil && u.Size <= WidestMask {
			return &Form{Kind: Mask, Type: t, Slots: 1, Universe: u, Signature: "mask" + u.Signature}
		}
		return c.sequence(t, style.Room)
	case ir.Record:
		f.Kind = Record
	case ir.Option:
		f.Kind = Option
	case ir.Map:
		if f.Kind, f.Universe = Table, c.Universe(t.Key); f.Universe == nil {
			return nil
		}
		f.Signature = f.Universe.Signature
	default:
		return nil
	}
	f.Signature += fmt.Sprint(f.Kind, "(")
	for _, partType := range partsOf(t) {
		part := c.form(partType, style)
		f.Parts, f.Slots, f.Signature = append(f.Parts, part), f.Slots+part.Slots, f.Signature+part.Signature+","
	}
	f.Signature += ")"
	switch {
	case f.Kind == Option && !f.Merged():
		f.Slots++
	case f.Kind == Table:
		if f.Slots *= int(f.Universe.Size); f.Slots > LargestTable || f.Universe.Size > LargestTable {
			return nil
		}
	}
	return f
}

func (c *Catalog) number(t *ir.Type, style style) *Form {
	f := &Form{Kind: Number, Type: t, Slots: 1}
	if style.loose && t.Kind == ir.Int {
		t = ir.IntType()
	}
	if f.Range, f.Clipped = c.Bounds(t); t.Kind == ir.Int && (f.Range.Lo > f.Range.Hi || f.Clipped && style.Huge) {
		return nil
	}
	f.Zigzag = f.Range.Lo < -fixedCodes && f.Range.Hi-f.Range.Lo > fixedCodes && f.Range.Hi >= 0
	f.Signature = fmt.Sprint(t.Kind, f.Range)
	return f
}
