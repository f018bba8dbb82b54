package prover

import (
	"fmt"
	"strconv"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

// Condition is an obligation as a whole SMT-LIB 2 script, which is unsatisfiable only if it is met.
type Condition struct {
	Event, Claim string
	Untouched    bool // the prover needs no query for it
	Text         string
}

// Conditions writes out the obligations of a spec. With native, remainders and
// products are left to the solver's own arithmetic.
func Conditions(spec *ir.Spec, setting ir.Setting, native bool) ([]Condition, error) {
	systems, err := shapes(spec, setting)
	if err != nil {
		return nil, err
	}
	var conditions []Condition
	for _, system := range systems {
		obligations := safety(system)
		for _, claim := range system.LeadsTo {
			obligations = append(obligations, vc.LeadsTo(system, claim)...)
		}
		for _, row := range rows(newTasks(obligations)) {
			writer := newWriter(row[0].System, setting.Values, encoding{native: native})
			for _, t := range row {
				if t.CoveredBy == nil {
					conditions = append(conditions, Condition{t.Row, t.Claim, t.Untouched, script(t, writer.write(t))})
				}
			}
		}
	}
	return conditions, nil
}

func script(t *task, query *proofQuery) string {
	heading := fmt.Sprintf("; The obligation %s is met if this is unsat.\n", strconv.QuoteToGraphic(t.title()))
	if query.err != nil {
		return fmt.Sprintf("%s; It is not: %s\n(set-logic ALL)\n(check-sat)\n", heading, strconv.QuoteToGraphic(query.err.Error()))
	}
	return heading + "(set-logic ALL)\n" + query.frame.Text() + "(check-sat)\n"
}
