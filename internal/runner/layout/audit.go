package layout

import (
	"slices"
	"sync/atomic"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Audit checks states that come from a file.
type Audit struct {
	layout *Layout
	used   map[*Form][]atomic.Bool // by number, from 0; one pool may serve forms of several types
}

// NewAudit returns an audit of states whose values are all in the pools by now.
func (l *Layout) NewAudit() *Audit {
	a := &Audit{l, map[*Form][]atomic.Bool{}}
	var add func(*Form)
	add = func(f *Form) {
		if f.Kind == Pooled {
			a.used[f] = make([]atomic.Bool, len(f.Pool.Values()))
		}
		for _, part := range f.Parts {
			add(part)
		}
	}
	for _, form := range l.Forms {
		add(form)
	}
	return a
}

// Decodes reports whether codes can be decoded. It is safe for concurrent use.
func (a *Audit) Decodes(codes []int64) bool {
	for slot, owner := range a.layout.owners {
		if codes[slot] > owner.MaxCode() {
			return false
		}
	}
	for i, form := range a.layout.Forms {
		if !a.resolves(form, codes[a.layout.First[i]:]) {
			return false
		}
	}
	return true
}

// resolves reports whether each number that Decode would look up is in its pool.
func (a *Audit) resolves(f *Form, codes []int64) bool {
	switch {
	case f.Kind == Pooled:
		used, at := a.used[f], codes[0]-1
		if at < 0 || at >= int64(len(used)) {
			return false
		} else if !used[at].Load() {
			used[at].Store(true)
		}
		return true
	case f.Kind == Sequence:
		return true
	case f.Merged():
		return codes[0] == 0 || a.resolves(f.Parts[0], []int64{codes[0] - 1})
	case f.Kind == Option:
		return codes[0] == 0 || a.resolves(f.Parts[0], codes[1:])
	}
	for i, slot := 0, 0; f.Parts != nil && slot < f.Slots; i++ {
		part := f.Parts[i%len(f.Parts)]
		if !a.resolves(part, codes[slot:]) {
			return false
		}
		slot += part.Slots
	}
	return true
}

// MapsAreTotal reports whether, in the states that Decodes has seen, each map has a value for every key.
func (a *Audit) MapsAreTotal() bool {
	for f, used := range a.used {
		for i := range used {
			if used[i].Load() && !a.total(f.Type, f.Pool.Value(int64(i+1))) {
				return false
			}
		}
	}
	return true
}

func (a *Audit) total(t *ir.Type, v value.Value) bool {
	allTotal := func(t *ir.Type, items []value.Value) bool {
		return !slices.ContainsFunc(items, func(item value.Value) bool { return item != nil && !a.total(t, item) })
	}
	switch v := v.(type) {
	case value.Option:
		return allTotal(t.Elem, []value.Value{v.Some})
	case value.Record:
		for i, field := range t.Fields {
			if !a.total(field.Type, v[i]) {
				return false
			}
		}
	case value.Map:
		model, err := a.layout.catalog.evaluator.Fill(t.Key, value.Bool(true))
		complete := err == nil && (v.Default == nil) == (model.Default == nil) && (v.Default != nil || slices.EqualFunc(v.Keys, model.Keys, value.Equal))
		return complete && allTotal(t.Key, v.Keys) && allTotal(t.Elem, v.Values) && allTotal(t.Elem, []value.Value{v.Default})
	case value.List, value.Set, value.Bag:
		return allTotal(t.Elem, value.Items(v))
	}
	return true
}
