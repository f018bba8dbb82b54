package page

import (
	"cmp"
	"fmt"

	"github.com/evident/evident/result"
)

// matrix has a row for each event and a column for each claim that has obligations.
type matrix struct {
	Claims []result.Claim
	Rows   []matrixRow
}

type matrixRow struct {
	Event result.Event
	Cells []*cell // nil where there is no obligation
}

// cell is an obligation, with the declarations that it is about.
type cell struct {
	result.Obligation
	ID      string
	Of      result.Event
	About   result.Claim
	LeansOn []result.Claim // Needs, with the verdict on each
}

// stepless names the row of the obligations that involve no event.
const stepless = "(no step)"

func newMatrix(found *result.Result) *matrix {
	if len(found.Obligations) == 0 {
		return nil
	}
	claims, events := map[string]result.Claim{}, map[string]result.Event{}
	for _, claim := range found.Claims {
		claims[claim.Name] = claim
	}
	claim := func(name string) result.Claim {
		known := claims[name] // `refine` lists only some
		known.Name = name
		return known
	}
	if found.Proof != nil {
		for _, event := range found.Proof.Events {
			events[event.Name] = event
		}
	}

	m := &matrix{}
	columns, rows := map[string]int{}, map[string]int{}
	for _, obligation := range found.Obligations {
		if _, seen := columns[obligation.Claim]; !seen {
			columns[obligation.Claim] = len(m.Claims)
			m.Claims = append(m.Claims, claim(obligation.Claim))
		}
	}
	for _, obligation := range found.Obligations {
		if _, seen := rows[obligation.Event]; !seen {
			event := events[obligation.Event]
			event.Name = cmp.Or(obligation.Event, stepless)
			rows[obligation.Event] = len(m.Rows)
			m.Rows = append(m.Rows, matrixRow{event, make([]*cell, len(m.Claims))})
		}
		y, x := rows[obligation.Event], columns[obligation.Claim]
		row := m.Rows[y]
		if other := row.Cells[x]; other != nil && result.Worse(other.Status, obligation.Status) == other.Status {
			continue
		}
		c := &cell{Obligation: obligation, ID: fmt.Sprintf("cell-%d-%d", y, x), Of: row.Event, About: m.Claims[x]}
		for _, name := range obligation.Needs {
			c.LeansOn = append(c.LeansOn, claim(name))
		}
		row.Cells[x] = c
	}
	return m
}
