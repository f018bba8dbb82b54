package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// mark is how the matrix shows a cell.
type mark struct {
	span
	meaning string
}

// marks lists the marks from best to worst; a cell with several obligations shows the worst.
func marks() []mark {
	return []mark{
		{dim("·"), "untouched by the event"},
		{span{good, "✓"}, "proved"},
		{dim("-"), "not checked"},
		{span{caution, "?"}, "unknown"},
		{span{bad, "!"}, "not inductive"},
		{span{bad, "✗"}, "violated"},
	}
}

func rankOf(o result.Obligation) int {
	if o.Status.Stands() && o.Untouched {
		return 0
	}
	ranked := []result.Status{result.Proved, result.NotChecked, result.Unknown, result.NotInductive, result.Violated}
	if at := slices.Index(ranked, o.Status); at >= 0 {
		return at + 1
	}
	return slices.Index(ranked, result.Unknown) + 1
}

// matrix is the event × claim table.
type matrix struct {
	rows, columns []string
	ranks         map[[2]string]int // in marks, by row and column
}

// columnOf lets EVENT.assert share one column for all events, and EVENT.refines another.
func columnOf(o result.Obligation) string {
	if kind, found := strings.CutPrefix(o.Claim, o.Event+"."); found {
		return "." + kind
	}
	return o.Claim
}

func newMatrix(found *result.Result) matrix {
	m := matrix{ranks: map[[2]string]int{}}
	position := map[string]int{}
	for i, claim := range found.Claims {
		position[claim.Name] = i
	}
	obligations := slices.DeleteFunc(slices.Clone(found.Obligations), func(o result.Obligation) bool { return o.Event == "" })
	for _, o := range obligations {
		m.rows = appendNew(m.rows, o.Event)
		cell := [2]string{o.Event, columnOf(o)}
		m.ranks[cell] = max(m.ranks[cell], rankOf(o))
	}
	slices.SortStableFunc(obligations, func(a, b result.Obligation) int { return cmp.Compare(position[a.Claim], position[b.Claim]) })
	for _, o := range obligations {
		m.columns = appendNew(m.columns, columnOf(o))
	}
	return m
}

func appendNew(names []string, more ...string) []string {
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (m matrix) transposed() matrix {
	turned := matrix{rows: m.columns, columns: m.rows, ranks: map[[2]string]int{}}
	for cell, rank := range m.ranks {
		turned.ranks[[2]string{cell[1], cell[0]}] = rank
	}
	return turned
}

func widest(names []string) int {
	most := 0
	for _, name := range names {
		most = max(most, width(name))
	}
	return most
}

// banks splits the columns into groups that each fit the page.
func (m matrix) banks(pageWidth int) [][]string {
	var banks [][]string
	room, used := pageWidth-widest(m.rows)-3, 0
	for _, column := range m.columns {
		if used += 1 + width(column); len(banks) == 0 || used > room {
			banks, used = append(banks, nil), 1+width(column)
		}
		banks[len(banks)-1] = append(banks[len(banks)-1], column)
	}
	return banks
}

func (m matrix) height(pageWidth int) int { return len(m.banks(pageWidth)) * (len(m.rows) + 2) }

// matrix writes a row for each event, unless that takes several banks and a row for each claim is shorter.
func (p *page) matrix(m matrix) {
	if len(m.rows) == 0 {
		return
	}
	if turned := m.transposed(); len(m.banks(p.Width)) > 1 && turned.height(p.Width) < m.height(p.Width) {
		m = turned
	}
	all, margin := marks(), widest(m.rows)+1
	gap := 2
	if 3+margin+width(strings.Join(m.columns, spaces(gap))) >= p.Width {
		gap = 1
	}
	for _, bank := range m.banks(p.Width) {
		p.gap()
		p.line(2+margin+gap, bold(strings.Join(bank, spaces(gap))))
		for _, row := range m.rows {
			line := []span{plain(row + spaces(margin-width(row)))}
			for _, column := range bank {
				cell := plain(" ")
				if rank, filled := m.ranks[[2]string{row, column}]; filled {
					cell = all[rank].span
				}
				before := (width(column) - 1) / 2
				line = append(line, plain(spaces(gap+before)), cell, plain(spaces(width(column)-1-before)))
			}
			p.line(2, line...)
		}
	}
	p.legend(m)
}

func (p *page) legend(m matrix) {
	used := map[int]bool{}
	for _, rank := range m.ranks {
		used[rank] = true
	}
	var line []span
	for rank, mark := range marks() {
		if used[rank] {
			line = append(line, plain("  "), mark.span, dim(" "+mark.meaning))
		}
	}
	p.gap()
	p.line(0, line...)
}
