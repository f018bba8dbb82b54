package infer

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// separationWork bounds the rows that the search of one table may look at.
const separationWork = 10_000_000

// separation looks for the cheapest candidate that holds in all the rows of a table, and fails in one other.
type separation struct {
	*table
	target  row
	budget  int // the most that the literals of a candidate may cost; it falls as candidates are found
	work    int
	banned  map[string]bool
	best    *candidate
	scratch bitset
}

// separate returns such a candidate for one of the targets, or nil.
func (t *table) separate(targets [][]int64, budget int, forms forms, banned map[string]bool) *candidate {
	if forms == anyForm {
		t.widen(budget)
	}
	var rows []row
	for _, codes := range targets {
		if !t.seen[string(appendWords(nil, codes))] {
			rows = append(rows, row{codes, t.truthOf(codes)})
		}
	}
	s, tried := &separation{table: t, budget: budget, banned: banned, work: separationWork}, map[string]bool{}
	for _, s.target = range rows {
		if key := appendWords(nil, s.target.truth); !t.known[string(key)] && isFirst(tried, key) && s.work > 0 && forms == anyForm {
			s.clauses()
		}
	}
	s.work = separationWork
	for _, s.target = range rows {
		if s.work > 0 {
			s.bounds(forms)
		}
	}
	return s.best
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
	c := s.tidy(s.binders, premises, conclusions)
	if bound == nil && len(atoms) > 0 {
		c.family = s.family(s.atoms[slices.Max(atoms)])
	}
	idle := func(b ir.Binder) bool { return b.Domain.Op == ir.OpAll && !c.Expr().Mentions(b.Local) }
	if !s.banned[c.Name] && !slices.ContainsFunc(c.Binders, idle) {
		s.best, s.budget = c, cost-1
	}
}

// clauses solves a hitting-set problem: each row must differ from the target in one of the clause's atoms.
func (s *separation) clauses() {
	type difference struct {
		atoms bitset
		count int
	}
	affordable := s.affordable(s.budget)
	allowed := make(bitset, (affordable+63)/64)
	for i := range affordable {
		allowed.set(i)
	}
	s.work -= len(s.truths) * (4 + len(allowed))
	store, differences := make(bitset, len(s.truths)*len(allowed)), make([]difference, len(s.truths))
	for i, truth := range s.truths {
		d := store[i*len(allowed):][:len(allowed)]
		for w := range d {
			d[w] = (truth[w] ^ s.target.truth[w]) & allowed[w]
		}
		if differences[i] = (difference{d, d.count()}); differences[i].count == 0 {
			return
		}
	}
	slices.SortFunc(differences, func(a, b difference) int { return cmp.Compare(a.count, b.count) })
	open := make([]bitset, len(differences))
	for i, d := range differences {
		open[i] = d.atoms
	}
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
		if s.work--; !options.intersect(d) || room > 1 { // the last atom must hit every row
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
			allowed.clear(i) // every clause with it is tried now
			if room == 2 && !s.completes(open, allowed, i, s.budget-total) {
				continue
			}
			rest = rest[:0]
			for _, d := range open {
				if !d.has(i) {
					rest = append(rest, d)
				}
			}
			s.work -= len(open)
			s.hit(rest, slices.Clone(allowed), append(chosen, i), total, room-1)
		}
	}
}

// completes reports whether one more atom within budget can hit the open rows that
// atom i does not. Nearly all of the search is spent here, and a few rows mostly settle it.
func (s *separation) completes(open []bitset, allowed bitset, i, budget int) bool {
	s.scratch = append(s.scratch[:0], allowed[:min(len(allowed), (s.affordable(budget)+63)/64)]...)
	// Neighbours in open are alike, so rows far apart rule out more.
	const stride = 61
	for first := range min(stride, len(open)) {
		for at := first; at < len(open); at += stride {
			if s.work--; !open[at].has(i) && !s.scratch.intersect(open[at]) {
				return false
			}
		}
	}
	return true
}
