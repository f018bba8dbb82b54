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
	Text         string
}

// ConditionHeading begins each script, and UntouchedNote marks one that the prover would not ask.
const (
	ConditionHeading = "; Written by evident. If this is unsat, the obligation is met: "
	UntouchedNote    = "; The event writes nothing that the claim reads.\n"
)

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
		writers := writers{fixed: setting.Values}
		for _, t := range newTasks(obligations) {
			if t.CoveredBy == nil {
				conditions = append(conditions, Condition{t.Row, t.Claim, script(t, writers.write(t, encoding{native: native}))})
			}
		}
	}
	return conditions, nil
}

func script(t *task, query *proofQuery) string {
	heading := ConditionHeading + strconv.QuoteToGraphic(t.title()) + "\n"
	if t.Untouched {
		heading += UntouchedNote
	}
	if query.err != nil {
		return fmt.Sprintf("%s; It has no encoding: %s\n(set-logic ALL)\n(check-sat)\n", heading, strconv.QuoteToGraphic(query.err.Error()))
	}
	return heading + "(set-logic ALL)\n" + query.frame.Text() + "(check-sat)\n"
}
