package reader

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/result"
)

// Index is what an editor wants to know of a spec, which may have errors.
type Index struct {
	Diagnostics []result.Diagnostic
	Sources     map[string]string // as in ir.Spec
	uses        map[syntax.Span]Meaning
}

// Meaning is what a name stands for.
type Meaning struct {
	Name string
	Kind string // the type of its block, or local, field or value
	Type string // as a spec would write it; may be empty
	Doc  string
	Pos  ir.Pos // of its declaration
}

// Use is a name in the source.
type Use struct {
	Pos     ir.Pos
	Meaning Meaning
}

// Analyse is Load for an editor.
func Analyse(path string, options Options) *Index {
	l := newLoader(options)
	l.index = &Index{uses: map[syntax.Span]Meaning{}}
	_, warnings, _ := l.load(path)
	l.index.Diagnostics, l.index.Sources = slices.Concat(l.errors, warnings), l.texts
	return l.index
}

// Uses lists each name that was resolved, declarations too, in source order within each file.
// After a syntax error there are none.
func (x *Index) Uses() []Use {
	var uses []Use
	for _, at := range slices.SortedFunc(maps.Keys(x.uses), func(a, b syntax.Span) int { return a.Start - b.Start }) {
		uses = append(uses, Use{at.Pos(), x.uses[at]})
	}
	return uses
}

// note records the first meaning found at a place: for a def, that of its own declaration.
func (l *loader) note(at syntax.Span, meaning func() Meaning) {
	if l.index == nil || at.File == nil {
		return
	}
	if _, known := l.index.uses[at]; !known {
		l.index.uses[at] = meaning()
	}
}

func (l *loader) noteSymbol(at syntax.Span, sym *symbol) {
	l.note(at, func() Meaning {
		m := Meaning{Name: sym.name().Text, Kind: sym.Type, Doc: docOf(sym.Block), Pos: sym.name().Span.Pos()}
		switch {
		case sym.typ == nil || sym.Type == "sort":
		case sym.Type == "enum" || sym.Type == "machine":
			m.Type = "[" + listing(sym.typ.Values) + "]"
		case sym.Type == "record":
			m.Type = l.spell(&ir.Type{Kind: ir.Record, Fields: sym.typ.Fields})
		case len(sym.args) > 0:
			m.Type = l.signature(sym)[len(m.Name):] + " -> " + l.spell(sym.typ)
		default:
			m.Type = l.spell(sym.typ)
		}
		return m
	})
}

func (l *loader) noteLocal(at syntax.Span, b *binding) {
	if b.value != nil && at.Text() == b.name.Text { // `lost` is not written where it is bound
		l.note(at, func() Meaning {
			return Meaning{Name: b.name.Text, Kind: "local", Type: l.spell(b.value.Type), Pos: b.name.Span.Pos()}
		})
	}
}

func (e *elaborator) noteConstant(x *syntax.Expr, t *ir.Type) {
	e.note(x.Span, func() Meaning {
		m := Meaning{Name: x.Text, Kind: "value", Type: t.Name}
		for _, sym := range e.constants[x.Text] {
			if sym.typ == t {
				m.Doc, m.Pos = docOf(sym.Block), constantsOf(sym).Args[slices.Index(t.Values, x.Text)].Span.Pos()
			}
		}
		return m
	})
}

func (e *elaborator) noteField(name syntax.Name, record *ir.Type, at int) {
	e.note(name.Span, func() Meaning {
		m := Meaning{Name: name.Text, Kind: "field", Type: e.spell(record.Fields[at].Type)}
		if sym := e.types[record.Name]; sym != nil && sym.typ == record {
			m.Pos = sym.Attributes[at].Name.Span.Pos()
		}
		return m
	})
}

func (l *loader) noteEvent(at syntax.Span, event *ir.Event) {
	l.note(at, func() Meaning { return Meaning{Name: event.Name, Kind: "event", Doc: event.Doc, Pos: event.Pos} })
}

func (l *loader) noteClaim(at syntax.Span, claim *syntax.Block) {
	l.note(at, func() Meaning {
		return Meaning{Name: claim.Labels[0].Text, Kind: claim.Type, Doc: docOf(claim), Pos: claim.Labels[0].Span.Pos()}
	})
}
