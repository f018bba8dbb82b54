package reader

import "github.com/evident/evident/internal/reader/syntax"

// The limits on a spec. Package syntax has those on its text.
const (
	// MaxFileSize is the size of one file, in bytes.
	MaxFileSize = 512 << 10
	// MaxFiles is the number of files that a spec refines or implements.
	MaxFiles = 64
	// MaxExpansion is the number of terms, with each def written out where it is used, over all shapes.
	MaxExpansion = 500_000
	// MaxDepth is how deep terms nest, through defs and declarations that need one another.
	MaxDepth = 4000
	// MaxTypeDepth is how deep a type nests, through records too.
	MaxTypeDepth = 32
	// MaxTypeSize is the number of parts of a type, with each record written out.
	MaxTypeSize = 2000
	// MaxShapes is the number of combinations of channel shapes that parameters can select.
	MaxShapes = 81
	// MaxErrors is the number of errors after which reading stops.
	MaxErrors = 50
)

// searchesPerTerm is how many steps of a search through names or types cost as much as a term.
const searchesPerTerm = 16

// spend counts terms against MaxExpansion.
func (l *loader) spend(at syntax.Span, terms int) {
	if l.stopped {
		panic(abandoned{})
	}
	if l.work += terms; l.work > MaxExpansion {
		l.stop(at, "with its defs written out, this spec has more than %d terms; name repeated parts with `let`, or pass them as arguments", MaxExpansion)
	}
}

// descend counts a term and a level of nesting, which the caller ends with ascend.
func (l *loader) descend(at syntax.Span) {
	l.spend(at, 1)
	if l.depth++; l.depth > MaxDepth {
		l.stop(at, "with its defs written out, this nests more than %d deep; use fewer layers of defs", MaxDepth)
	}
}

func (l *loader) ascend() { l.depth-- }
