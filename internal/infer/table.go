package infer

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

// bitset has a bit for each atom of a table.
type bitset []uint64

func (b bitset) has(i int) bool { return b[i/64]&(1<<(i%64)) != 0 }
func (b bitset) set(i int)      { b[i/64] |= 1 << (i % 64) }
func (b bitset) clear(i int)    { b[i/64] &^= 1 << (i % 64) }

func (b bitset) count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

// row is one sample with a value for each binder.
type row struct {
	codes []int64 // by column
	truth bitset  // by atom
}

// table is the rows in which a candidate must hold, for one scope.
type table struct {
	*language
	atoms   []atom // those within the tier, the cheapest first
	numeric []int  // the columns that a bound may add up
	rows    []row
	truths  []bitset // of the rows, without repeats
	samples int      // how many have been entered
	seen    map[string]bool
}

func newTable(l *language, budget int, penalties map[family]int) *table {
	t := &table{language: l, seen: map[string]bool{}}
	for _, a := range l.atoms {
		if a.cost += penalties[l.family(a)]; a.cost <= budget {
			t.atoms = append(t.atoms, a)
		}
	}
	slices.SortStableFunc(t.atoms, func(a, b atom) int { return cmp.Compare(a.cost, b.cost) })
	for i, column := range l.columns {
		if column.expr.Type.Kind == ir.Int && !isLiteral(column.expr) {
			t.numeric = append(t.numeric, i)
		}
	}
	return t
}

// enter adds the rows of a sample.
func (t *table) enter(s *sample) {
	t.samples++
	for _, r := range t.rowsOf(s, t.seen) {
		t.rows = append(t.rows, r)
		if isFirst(t.seen, appendWords([]byte{'t'}, r.truth)) {
			t.truths = append(t.truths, r.truth)
		}
	}
}

// rowsOf lists the rows of a sample that are not yet seen. It evaluates a column only when a binder that it reads has changed.
func (t *table) rowsOf(s *sample, seen map[string]bool) (rows []row) {
	codes, key := make([]int64, len(t.columns)), []byte{'c'}
	s.each(t.binders, func(bound []eval.Binding) bool {
		for i, column := range t.columns {
			if bits.Len(column.binders) == len(bound) {
				v, _ := s.evaluator.Value(column.expr, s.state, bound...)
				codes[i] = code(v)
			}
		}
		if len(bound) < len(t.binders) {
			return true
		}
		if key = appendWords(key[:1], codes); isFirst(seen, key) {
			rows = append(rows, row{slices.Clone(codes), t.truthOf(codes)})
		}
		return true
	})
	return rows
}

func (t *table) truthOf(codes []int64) bitset {
	truth := make(bitset, (len(t.atoms)+63)/64)
	for i, a := range t.atoms {
		if a.holds(codes) {
			truth.set(i)
		}
	}
	return truth
}

func appendWords[W int64 | uint64](key []byte, words []W) []byte {
	for _, word := range words {
		key = binary.AppendUvarint(key, uint64(word))
	}
	return key
}

func isFirst(seen map[string]bool, key []byte) bool {
	if seen[string(key)] {
		return false
	}
	seen[string(key)] = true
	return true
}
