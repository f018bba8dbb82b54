package infer

import (
	"slices"

	"github.com/evident/evident/internal/ir"
)

const (
	mostSummands = 5
	// conditionCost is what a bound costs more, beside the literal, if it holds only under a condition.
	conditionCost = 2
)

// summand is a column, added or taken away.
type summand struct {
	column int
	sign   int64
}

// boundSearch tries the sums of columns, for one that is greater in the target than in any of the rows.
type boundSearch struct {
	*separation
	rows   []row
	unless []int // the atom, if any, that excuses the other rows
	limits []int64
}

// bounds looks for a linear bound, and then for one under a condition.
func (s *separation) bounds(forms forms) {
	b := &boundSearch{separation: s, rows: slices.Clone(s.rows), limits: []int64{-1, 0, 1}}
	for _, n := range s.numbers[2:] {
		b.limits = append(b.limits, n-1, n, -n, -n-1)
	}
	slices.Sort(b.limits)
	b.extend(nil, 0, 1)
	for i, a := range s.atoms {
		// With fewer summands, the bound would be an atom.
		if forms == boundsOnly || a.cost > literalCost+1 || a.cost+conditionCost+4 > s.budget || s.work < 0 {
			break
		}
		b.rows, b.unless = b.rows[:0], []int{i}
		for _, r := range s.rows {
			if r.truth.has(i) == s.target.truth.has(i) {
				b.rows = append(b.rows, r)
			}
		}
		if s.work -= len(s.rows); len(b.rows) < len(s.rows) {
			b.extend(nil, 0, 1+a.cost+conditionCost)
		}
	}
}

// extend tries sum with each numeric column from the given one on.
func (b *boundSearch) extend(sum []summand, from, cost int) {
	for at := from; at < len(b.numeric) && len(sum) < mostSummands && cost < b.budget && b.work > 0; at++ {
		column := b.numeric[at]
		total := cost + 1 + 2*b.columns[column].cost
		if b.mixes(sum, column) {
			total += 2
		}
		if total > b.budget || b.target.codes[column] == undefined {
			continue
		}
		for _, sign := range [...]int64{1, -1} {
			longer := append(sum, summand{column, sign}) //nolint:gocritic // the search is depth first, so sums may share their start
			b.try(longer, total)
			b.extend(longer, at+1, total)
		}
	}
}

// mixes reports whether column is the first of its unit, in a sum that has another.
func (b *boundSearch) mixes(sum []summand, column int) bool {
	unit, others := b.columns[column].unit, false
	for _, part := range sum {
		known := b.columns[part.column].unit
		if known == unit {
			return false
		}
		others = others || known != ""
	}
	return others && unit != ""
}

func total(sum []summand, codes []int64) (n int64, defined bool) {
	for _, part := range sum {
		if codes[part.column] == undefined {
			return 0, false
		}
		n += part.sign * codes[part.column]
	}
	return n, true
}

// limit returns the least limit on sum that the rows keep, if the target exceeds it.
func (b *boundSearch) limit(sum []summand) (limit int64, found bool) {
	b.work -= len(sum)
	excess, _ := total(sum, b.target.codes)
	at := 0
	for i, r := range b.rows {
		n, defined := total(sum, r.codes)
		for b.work -= len(sum); defined && at < len(b.limits) && b.limits[at] < n; {
			at++
		}
		if at == len(b.limits) || b.limits[at] >= excess {
			b.rows[i/2], b.rows[i] = r, b.rows[i/2] // it may well refute the next sum too
			return 0, false
		}
	}
	return b.limits[at], len(b.rows) > 0
}

func (b *boundSearch) try(sum []summand, cost int) {
	limit, found := b.limit(sum)
	if limit != 0 && limit != -1 {
		cost++
	}
	if !found || cost > b.budget {
		return
	}
	b.offer(cost, b.unless, b.inequality(sum, limit))
	// A parameter more may make the bound stronger, as x + W <= N is than x < N. That comes free.
	for _, column := range b.numeric {
		if b.columns[column].expr.Op != ir.OpParam || slices.ContainsFunc(sum, func(part summand) bool { return part.column == column }) {
			continue
		}
		longer := append([]summand{{column, 1}}, sum...)
		if raised, found := b.limit(longer); found && b.exceeds(column, raised-limit) {
			b.offer(cost, b.unless, b.inequality(longer, raised))
		}
	}
}

// exceeds reports whether a column is at least n in every row, and more in some.
func (b *boundSearch) exceeds(column int, n int64) bool {
	return !slices.ContainsFunc(b.rows, func(r row) bool { return r.codes[column] < n }) &&
		slices.ContainsFunc(b.rows, func(r row) bool { return r.codes[column] > n })
}

// inequality writes sum <= limit with no minus sign, and the parameters last.
func (b *boundSearch) inequality(sum []summand, limit int64) *ir.Expr {
	isParam := func(part summand) bool { return isStatic(b.columns[part.column].expr) }
	isState := func(part summand) bool { return !isParam(part) }
	ordered := append(slices.DeleteFunc(slices.Clone(sum), isParam), slices.DeleteFunc(slices.Clone(sum), isState)...)
	side := func(sign int64) *ir.Expr {
		x := ir.Number(0)
		for _, part := range ordered {
			if column := b.columns[part.column].expr; part.sign == sign && x.Op == ir.OpConst {
				x = column
			} else if part.sign == sign {
				x = arithmetic(ir.OpAdd, x, column)
			}
		}
		return x
	}
	if limit < 0 {
		return test(ir.OpLt, plus(side(1), -limit-1), side(-1))
	}
	return test(ir.OpLe, side(1), plus(side(-1), limit))
}
