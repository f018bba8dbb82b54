package infer

import (
	"context"
	"slices"
)

// firstSamples is the number of reachable states with which the tables begin.
const firstSamples = 24

// tier is the candidates up to some cost that hold in all the states of a pool.
// They are never listed. The tables hold only the states that have refuted one.
type tier struct {
	*pool
	cost      int
	scopes    []*scope
	languages map[*scope]*language
	tables    map[*scope]*table
	entered   []*sample
	banned    map[string]bool // candidates that the reader or the solver can do nothing with
	penalties map[family]int
}

// distrust makes the likes of a candidate that the solver could not decide dearer.
func (t *tier) distrust(c *candidate) {
	t.penalties[c.family] += literalCost
	t.tables = map[*scope]*table{}
}

// rise begins a tier of dearer candidates.
func (t *tier) rise(ctx context.Context, cost int) {
	t.cost, t.tables, t.presumed = cost, map[*scope]*table{}, nil
	t.walkAll(ctx)
	t.entered = slices.Clone(t.reachable[:min(len(t.reachable), firstSamples)])
}

// excluding returns the cheapest candidate of the tier that s does not satisfy, or nil.
func (t *tier) excluding(ctx context.Context, s *sample) *candidate {
	var best *candidate
	budget := t.cost
	for _, scope := range t.scopes {
		// A clause reads each binder, and a literal seldom reads more than two.
		for least := literalCost * max(1, (len(scope.binders)+1)/2); scope.cost()+least <= budget && ctx.Err() == nil; {
			c, cost := t.table(ctx, scope).separate(s, budget-scope.cost(), func(c *candidate) bool { return !t.banned[c.Name] })
			if c == nil {
				break
			}
			if t.confirm(ctx, c, s) {
				best, budget = c, scope.cost()+cost-1
				break
			}
		}
	}
	return best
}

// confirm tests on the evaluator, and on the whole pool, what a table has suggested.
func (t *tier) confirm(ctx context.Context, c *candidate, excluded *sample) bool {
	refuter := t.refuter(ctx, c)
	switch {
	case refuter != nil && !slices.Contains(t.entered, refuter):
		t.entered = append(t.entered, refuter)
	case refuter != nil || excluded.satisfies(c):
		t.banned[c.Name] = true // it is undefined somewhere, which a table does not show
	default:
		return true
	}
	return false
}

func (t *tier) table(ctx context.Context, s *scope) *table {
	if t.languages[s] == nil {
		t.languages[s] = newLanguage(s)
	}
	if t.tables[s] == nil {
		t.tables[s] = newTable(t.languages[s], t.cost-s.cost(), t.penalties)
	}
	table := t.tables[s]
	for table.samples < len(t.entered) && ctx.Err() == nil {
		table.enter(t.entered[table.samples])
	}
	return table
}
