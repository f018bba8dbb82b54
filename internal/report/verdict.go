package report

import (
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// verdict writes the last line: what stands or fails, and for which parameters.
// It is never wrapped, so that a script can take it whole.
func (p *page) verdict(found *result.Result) {
	named := map[result.Status][]string{}
	standing := 0
	for _, claim := range found.Claims {
		named[claim.Status] = append(named[claim.Status], claim.Name)
		if claim.Status.Stands() {
			standing++
		}
	}
	var parts []string
	switch deciding := named[found.Verdict]; {
	case found.Verdict.Stands():
		parts = append(parts, count(standing, "claim")+scope(found))
	case len(deciding) > 0:
		parts = append(parts, some(deciding))
	default:
		parts = append(parts, "nothing was refuted, but the work is not complete")
	}
	for _, other := range []result.Status{result.NotInductive, result.Unknown, result.NotChecked} {
		if other != found.Verdict && len(named[other]) > 0 {
			parts = append(parts, status(other).text+": "+some(named[other]))
		}
	}
	p.conclude(found.Verdict, strings.Join(parts, "; "))
}

func (p *page) conclude(verdict result.Status, text string) {
	p.line(0, status(verdict), plain(": "+text))
}

// scope says for which parameters a verdict holds, after a comma.
func scope(found *result.Result) string {
	var fixed, free, sorts, phrases []string
	for _, parameter := range found.Parameters {
		switch {
		case parameter.Value != nil:
			fixed = append(fixed, parameter.Name+" = "+parameter.Value.String())
		case parameter.Sort:
			sorts = append(sorts, parameter.Name)
		default:
			free = append(free, parameter.Name)
		}
	}
	if len(fixed) > 0 {
		phrases = append(phrases, "at "+strings.Join(fixed, ", "))
	}
	if len(free) > 0 {
		phrases = append(phrases, "for all "+series(free))
	}
	if len(sorts) > 0 {
		phrases = append(phrases, "for every size of "+series(sorts))
	}
	if len(free)+len(sorts) > 0 && len(found.Assumptions) > 0 {
		phrases = append(phrases, "assuming "+series(found.Assumptions))
	}
	return strings.Join(slices.Insert(phrases, 0, ""), ", ")
}

// claims lists claims with their status and the reason for it.
func (p *page) claims(claims []result.Claim) {
	var rows [][]span
	for _, claim := range claims {
		rows = append(rows, []span{plain(claim.Name), status(claim.Status), plain(remark(claim))})
	}
	p.gap()
	p.table(2, rows)
}

func remark(claim result.Claim) string {
	switch {
	case len(claim.LeansOn) > 0:
		return "its proof leans on what is not proved: " + series(claim.LeansOn)
	case refuted(claim.Status) && len(claim.Trace) > 0:
		return "" // its counterexample follows
	case claim.Reason == "" && claim.Status.Stands() && len(claim.Trace) > 0:
		return "reached in " + count(len(claim.Trace)-1, "step")
	}
	return claim.Reason
}
