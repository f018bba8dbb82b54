package infer

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// separationWork bounds the rows that the search of one table may look at.
const separationWork = 30_000_000

// separation looks for the cheapest candidate that holds in all the rows of a table, and fails in one other.
type separation struct {
	*table
	target row
	budget int // the most that the literals of a candidate may cost; it falls as candidates are found
	work   int
	admits func(*candidate) bool
	best   *candidate
}

// separate returns such a candidate for some row of s, and its cost, or else nil.
func (t *table) separate(s *sample, budget int, admits func(*candidate) bool) (*candidate, int) {
	search := &separation{table: t, budget: budget, admits: admits, work: separationWork}
	targets, tried := t.rowsOf(s, map[string]bool{}), map[string]bool{}
	for _, search.target = range targets {
		if key := appendWords([]byte{'t'}, search.target.truth); !t.seen[string(key)] && isFirst(tried, key) {
			search.clauses()
		}
	}
	for _, search.target = range targets {
		if !t.seen[string(appendWords([]byte{'c'}, search.target.codes))] {
			search.bounds()
		}
	}
	return search.best, search.budget + 1
}

// offer takes the clause of the atoms, each the other way round than in the target, and of a bound if there is one.
func (s *separation) offer(cost int, atoms []int, bound *ir.Expr) {
	var premises, conclusions []*ir.Expr
	for _, i := range slices.Sorted(slices.Values(atoms)) {
		if condition := s.condition(s.atoms[i]); s.target.truth.has(i) {
			premises = append(premises, condition)
		} else {
			conclusions = append(conclusions, condition)
		}
	}
	if bound != nil {
		premises, conclusions = append(premises, guards(bound, s.binders)...), append(conclusions, bound)
	}
	if len(premises)+len(conclusions) == 0 {
		premises = []*ir.Expr{ir.Truth(true)} // no sample has a value for the binders
	}
	c := newCandidate(s.binders, premises, conclusions)
	if bound == nil && len(atoms) > 0 {
		c.family = s.family(s.atoms[slices.Max(atoms)])
	}
	if s.admits(c) {
		s.best, s.budget = c, cost-1
	}
}

// clauses solves a hitting-set problem: each row must differ from the target in one of the clause's atoms.
func (s *separation) clauses() {
	type difference struct {
		atoms bitset
		count int
	}
	words := len(s.target.truth)
	store, differences := make(bitset, words*len(s.truths)), make([]difference, len(s.truths))
	for i, truth := range s.truths {
		d := store[i*words : (i+1)*words]
		for w := range d {
			d[w] = truth[w] ^ s.target.truth[w]
		}
		differences[i] = difference{d, d.count()}
	}
	slices.SortStableFunc(differences, func(a, b difference) int { return cmp.Compare(a.count, b.count) })
	open, allowed := make([]bitset, len(differences)), make(bitset, words)
	for i, d := range differences {
		open[i] = d.atoms
	}
	for i := range s.atoms {
		allowed.set(i)
	}
	s.work -= len(open) * words
	// A short clause, found first, spares the search for long ones.
	for literals := 1; literals*literalCost <= s.budget; literals++ {
		s.hit(open, slices.Clone(allowed), nil, 0, literals)
	}
}

// hit adds up to room atoms to chosen. It branches on the first open row, which has the fewest.
func (s *separation) hit(open []bitset, allowed bitset, chosen []int, cost, room int) {
	if len(open) == 0 {
		s.offer(cost, chosen, nil)
		return
	}
	if room == 0 {
		return
	}
	options := slices.Clone(allowed)
	for _, d := range open {
		var left uint64
		for w := range options {
			options[w] &= d[w]
			left |= options[w]
		}
		if s.work--; left == 0 || room > 1 { // the last atom must hit every row
			break
		}
	}
	var rest []bitset
	for w, word := range options {
		for ; word != 0; word &= word - 1 {
			i := w*64 + bits.TrailingZeros64(word)
			total := cost + s.atoms[i].cost
			if total+(room-1)*literalCost > s.budget || s.work < 0 {
				return
			}
			rest = rest[:0]
			for _, d := range open {
				if !d.has(i) {
					rest = append(rest, d)
				}
			}
			s.work -= len(open)
			allowed.clear(i) // every clause with it is tried now
			s.hit(rest, slices.Clone(allowed), append(chosen, i), total, room-1)
		}
	}
}
