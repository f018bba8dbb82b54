package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/evident/evident/result"
)

// bound writes one answer with its evidence, or the table of a sweep.
func (p *page) bound(found *result.Result) {
	search := found.Bound
	extreme := "least"
	if search.Maximize {
		extreme = "greatest"
	}
	if len(search.Without) > 0 {
		p.line(0, plain("Set aside: "+series(search.Without)+"."))
	}
	if len(search.Rows) != 1 || len(search.Rows[0].At) > 0 {
		p.sweep(search, extreme)
		p.gap()
		p.conclude(found.Verdict, tally(search.Rows)+scope(found))
		return
	}
	row := search.Rows[0]
	if row.Next != nil && len(row.Next.Trace) > 0 {
		p.heading(*row.Next)
		p.evidence(row.Next.Evidence)
	}
	p.gap()
	for _, note := range row.Notes {
		p.wrap(0, note)
	}
	p.gap()
	p.conclude(found.Verdict, answer(search, row, extreme)+scope(found))
}

func answer(search *result.Bound, row result.BoundRow, extreme string) string {
	sought := extreme + " " + search.Parameter
	if search.From != nil {
		sought += " from " + search.From.String()
	}
	if search.To != nil {
		sought += " up to " + search.To.String()
	}
	switch {
	case row.Value == nil && row.Status.Stands():
		return "there is no " + sought + ", as the proofs go on without end"
	case row.Value == nil:
		return "found no " + sought + " at which the spec is proved"
	case !row.Status.Stands():
		return fmt.Sprintf("the spec is proved at %s = %s, which may not be the %s", search.Parameter, row.Value, extreme)
	case !row.Exhaustive:
		return fmt.Sprintf("of the values tried, the %s is %s", sought, row.Value)
	}
	return fmt.Sprintf("the %s is %s", sought, row.Value)
}

func tally(rows []result.BoundRow) string {
	answered := 0
	for _, row := range rows {
		if row.Status.Stands() {
			answered++
		}
	}
	return fmt.Sprintf("an answer at %d of %s", answered, count(len(rows), "point"))
}

func (p *page) sweep(search *result.Bound, extreme string) {
	if len(search.Rows) == 0 {
		return
	}
	var header []span
	for _, parameter := range search.Rows[0].At {
		header = append(header, bold(parameter.Name))
	}
	rows := [][]span{append(header, bold(extreme+" "+search.Parameter), bold("status"), bold("remarks"))}
	for _, row := range search.Rows {
		var cells []span
		for _, text := range append(pointOf(row), valueOf(row, "-")) {
			cells = append(cells, plain(text))
		}
		rows = append(rows, append(cells, status(row.Status), plain(row.Summary)))
	}
	p.gap()
	p.table(2, rows)
}

func pointOf(row result.BoundRow) []string {
	values := make([]string, len(row.At))
	for i, parameter := range row.At {
		if parameter.Value != nil {
			values[i] = parameter.Value.String()
		}
	}
	return values
}

func valueOf(row result.BoundRow, missing string) string {
	if row.Value == nil {
		return missing
	}
	return row.Value.String()
}

func writeCSV(w io.Writer, search *result.Bound) error {
	var header []string
	if len(search.Rows) > 0 {
		for _, parameter := range search.Rows[0].At {
			header = append(header, parameter.Name)
		}
	}
	records := [][]string{append(header, search.Parameter, "status", "next_claim", "next_status", "notes")}
	for _, row := range search.Rows {
		var next result.Claim
		if row.Next != nil {
			next = *row.Next
		}
		records = append(records, append(pointOf(row), valueOf(row, ""), string(row.Status), next.Name, string(next.Status), strings.Join(row.Notes, " ")))
	}
	for _, record := range records {
		for i := range record {
			record[i] = Printable(record[i])
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
