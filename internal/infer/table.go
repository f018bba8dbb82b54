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

// intersect keeps what other has too, and reports whether anything is left.
func (b bitset) intersect(other bitset) bool {
	var left uint64
	for w := range b {
		b[w] &= other[w]
		left |= b[w]
	}
	return left != 0
}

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

// table is the rows in which a candidate must hold, for one language.
type table struct {
	*language
	priced  []atom // the cheapest first
	atoms   []atom // those of them that a search has had the budget for
	numeric []int  // the columns that a bound may add up

	rows    []row
	truths  []bitset // of the rows, without repeats
	known   map[string]bool
	seen    map[string]bool // the codes of the rows
	entered map[*sample]bool
}

func newTable(l *language, penalties map[family]int) *table {
	t := &table{language: l, priced: slices.Clone(l.atoms), known: map[string]bool{}, seen: map[string]bool{}, entered: map[*sample]bool{}}
	for i, a := range t.priced {
		t.priced[i].cost += penalties[l.family(a)]
	}
	slices.SortStableFunc(t.priced, func(a, b atom) int { return cmp.Compare(a.cost, b.cost) })
	for i, column := range l.columns {
		if column.expr.Type.Kind == ir.Int && !isLiteral(column.expr) {
			t.numeric = append(t.numeric, i)
		}
	}
	return t
}

// affordable is the number of atoms that cost no more than budget.
func (t *table) affordable(budget int) int {
	n, _ := slices.BinarySearchFunc(t.priced, budget+1, func(a atom, cost int) int { return cmp.Compare(a.cost, cost) })
	return n
}

// widen takes in the atoms within budget.
func (t *table) widen(budget int) {
	if n := t.affordable(budget); n > len(t.atoms) {
		rows := t.rows
		t.atoms, t.rows, t.truths, t.known = t.priced[:n], nil, nil, map[string]bool{}
		for _, r := range rows {
			t.add(r.codes)
		}
	}
}

// enter adds the rows of a sample, and reports whether it is new here.
func (t *table) enter(s *sample) bool {
	if t.entered[s] {
		return false
	}
	t.entered[s] = true
	for _, codes := range t.rowsOf(s, t.seen) {
		t.add(codes)
	}
	return true
}

func (t *table) add(codes []int64) {
	truth := t.truthOf(codes)
	if t.rows = append(t.rows, row{codes, truth}); isFirst(t.known, appendWords(nil, truth)) {
		t.truths = append(t.truths, truth)
	}
}

// rowsOf lists the rows of a sample that are not yet seen. It evaluates a column only when a binder that it reads has changed.
func (t *table) rowsOf(s *sample, seen map[string]bool) (rows [][]int64) {
	codes, key := make([]int64, len(t.columns)), []byte(nil)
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
		if key = appendWords(key[:0], codes); isFirst(seen, key) {
			rows = append(rows, slices.Clone(codes))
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
