package infer

import (
	"context"
	"slices"

	"github.com/evident/evident/internal/ir"
)

const (
	// firstSamples is the number of reachable states with which the tables begin.
	firstSamples = 24
	// sharedRows is the size up to which a table also takes the states that were of use to others.
	sharedRows = 800

	leastBudget = 4
	// dearestExtraBound is the most that a bound may cost to be adopted beside a cheaper clause.
	dearestExtraBound = 6
	// remoteCost is how much cheaper a candidate must be, to be preferred though it reads a remote variable.
	remoteCost = 2
)

// view is a scope without some variables, which it names.
type view struct {
	*scope
	without string
}

// tier is the candidates up to some cost that hold in all the states of a pool.
// They are never listed. The tables hold only the states that have refuted one.
type tier struct {
	*pool
	cost      int
	scopes    []*scope
	languages map[view]*language
	tables    map[view]*table
	useful    []*sample
	banned    map[string]bool // candidates that the reader or the solver can do nothing with
	penalties map[family]int
}

// distrust makes the likes of a candidate that the solver could not decide dearer.
func (t *tier) distrust(c *candidate) {
	t.penalties[c.family] += literalCost
	t.tables = map[view]*table{}
}

// rise begins a tier of dearer candidates.
func (t *tier) rise(ctx context.Context, cost int) {
	t.cost, t.tables, t.presumed = cost, map[view]*table{}, nil
	t.walkAll(ctx)
	t.useful = slices.Clone(t.reachable[:min(len(t.reachable), firstSamples)])
}

// forms says which candidates a search may find.
type forms bool

const (
	anyForm    forms = false
	boundsOnly forms = true // and with no condition
)

// request is a state to exclude, with its rows in each table.
type request struct {
	*sample
	forms forms
	rows  map[*table][][]int64
}

// excluding returns the cheapest candidate of the tier that s does not satisfy, or nil.
// A cheap one is found far sooner than it is shown that there is no dearer one, so the budget grows in steps.
func (t *tier) excluding(ctx context.Context, s *sample, remote ir.VarSet, forms forms) *candidate {
	q, most := &request{sample: s, forms: forms, rows: map[*table][][]int64{}}, t.cost
	if forms == boundsOnly {
		most = min(most, dearestExtraBound)
	}
	for budget := leastBudget; budget <= most+remoteCost; budget++ {
		if budget <= most {
			if c := t.cheapest(ctx, q, budget, remote); c != nil {
				return c
			}
		}
		if len(remote) > 0 && forms == anyForm && budget-remoteCost >= leastBudget {
			if c := t.cheapest(ctx, q, budget-remoteCost, nil); c != nil {
				return c
			}
		}
	}
	return nil
}

// cheapest looks in each scope in turn.
func (t *tier) cheapest(ctx context.Context, q *request, budget int, shunned ir.VarSet) *candidate {
	for _, scope := range t.scopes {
		// A clause reads each binder, and a literal seldom reads more than two.
		if scope.cost()+literalCost*max(1, (len(scope.binders)+1)/2) > budget ||
			slices.ContainsFunc(scope.binders, func(b ir.Binder) bool { return readsAny(b.Domain, shunned) }) {
			continue
		}
		for ctx.Err() == nil {
			table := t.table(ctx, scope, shunned)
			if q.rows[table] == nil {
				q.rows[table] = table.rowsOf(q.sample, map[string]bool{})
			}
			c := table.separate(q.rows[table], budget-scope.cost(), q.forms, t.banned)
			if c == nil {
				break
			} else if t.confirm(ctx, table, c, q.sample) {
				return c
			}
		}
	}
	return nil
}

func readsAny(x *ir.Expr, variables ir.VarSet) bool {
	return x.Any(func(part *ir.Expr) bool { return part.Op == ir.OpVar && variables[part.Var] })
}

// confirm tests on the evaluator, and on the whole pool, what a table has suggested.
func (t *tier) confirm(ctx context.Context, table *table, c *candidate, excluded *sample) bool {
	refuter := t.refuter(ctx, c)
	switch {
	case refuter != nil && table.enter(refuter):
		t.useful = append(t.useful, refuter)
	case refuter != nil || excluded.satisfies(c):
		t.banned[c.Name] = true // it is undefined somewhere, which a table does not show
	default:
		return true
	}
	return false
}

func (t *tier) table(ctx context.Context, s *scope, shunned ir.VarSet) *table {
	v := view{scope: s}
	for _, variable := range t.system.Vars {
		if shunned[variable] {
			v.without += variable.Name + " "
		}
	}
	if t.languages[v] == nil {
		t.languages[v] = newLanguage(s, shunned)
	}
	if t.tables[v] == nil {
		t.tables[v] = newTable(t.languages[v], t.penalties)
	}
	table := t.tables[v]
	for _, useful := range slices.Backward(t.useful) {
		if len(table.rows) < sharedRows && ctx.Err() == nil {
			table.enter(useful)
		}
	}
	return table
}
