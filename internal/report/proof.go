package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// proof writes the report of prove.
func (p *page) proof(found *result.Result) {
	p.matrix(newMatrix(found))
	p.proofFindings(found)
}

// proofFindings writes what follows the matrix or the chain.
func (p *page) proofFindings(found *result.Result) {
	p.beyondMatrix(found)
	p.counterexamples(withFailedSteps(found), found.Obligations)
	if p.Why != "" {
		p.why(found)
	}
	p.gap()
	if work := found.Proof; work != nil {
		p.line(0, dim(fmt.Sprintf("%s, %s (%s from the cache), %s, %s", count(len(found.Obligations), "obligation"),
			count(work.Queries, "query"), grouped(int64(work.Cached)), work.Solver, seconds(work.Seconds))))
	}
	p.verdict(found)
}

// beyondMatrix lists what the matrix cannot show: claims that have no step, and why a claim is open.
func (p *page) beyondMatrix(found *result.Result) {
	inMatrix := map[string]bool{}
	for _, o := range found.Obligations {
		inMatrix[o.Claim] = inMatrix[o.Claim] || o.Event != ""
	}
	var proved []string
	var open []result.Claim
	for _, claim := range found.Claims {
		switch {
		case !claim.Status.Stands():
			open = append(open, explained(claim, found.Obligations))
		case !inMatrix[claim.Name]:
			proved = append(proved, claim.Name)
		}
	}
	if len(proved) > 0 {
		p.gap()
		p.list(2, proved, span{good, "also proved: "})
	}
	p.claims(gather(open))
}

// gather gives one row to the unsettled claims that share a status and a reason.
func gather(claims []result.Claim) []result.Claim {
	var rows []result.Claim
	members := map[int][]string{}
	for _, claim := range claims {
		at := slices.IndexFunc(rows, func(row result.Claim) bool {
			return !refuted(row.Status) && row.Status == claim.Status && remark(row) == remark(claim)
		})
		if at < 0 {
			at, rows = len(rows), append(rows, claim)
		}
		members[at] = append(members[at], claim.Name)
	}
	for at, names := range members {
		if rows[at].Name = strings.Join(names, ", "); len(names) > 3 {
			rows[at].Name = fmt.Sprintf("%s and %d more", strings.Join(names[:2], ", "), len(names)-2)
		}
	}
	return rows
}

// explained gives a claim that has no reason of its own that of its first open obligation.
func explained(claim result.Claim, obligations []result.Obligation) result.Claim {
	for _, o := range obligations {
		if claim.Reason == "" && o.Claim == claim.Name && o.Status == result.Unknown && o.Reason != "" {
			claim.Reason = stepName(o) + ": " + o.Reason
		}
	}
	return claim
}

// withFailedSteps returns the claims, with the evidence of an obligation where they have none of their own.
func withFailedSteps(found *result.Result) []result.Claim {
	claims := slices.Clone(found.Claims)
	for i := range claims {
		for _, o := range found.Obligations {
			if claim := &claims[i]; len(claim.Trace) == 0 && o.Claim == claim.Name && o.Status == claim.Status {
				claim.Evidence = o.Evidence
			}
		}
	}
	return claims
}

func stepName(o result.Obligation) string {
	if o.Event == "" {
		return "in any state"
	}
	return o.Event
}

// why lists what each step of a claim's proof needed, as the margins of a paper proof do.
func (p *page) why(found *result.Result) {
	var rows [][]span
	var untouched []string
	for _, o := range found.Obligations {
		switch {
		case o.Claim != p.Why:
		case o.Untouched:
			untouched = append(untouched, o.Event)
		default:
			rows = append(rows, []span{plain(stepName(o)), status(o.Status), plain(margin(o))})
		}
	}
	p.gap()
	p.line(0, bold("What the proof of "+p.Why+" needs"))
	p.table(2, rows)
	if len(untouched) > 0 {
		p.list(2, untouched, dim("untouched by "))
	} else if len(rows) == 0 {
		p.line(2, plain("It has no obligations."))
	}
}

func margin(o result.Obligation) string {
	if !o.Status.Stands() {
		return o.Reason
	}
	var phrases []string
	if len(o.Needs) > 0 {
		phrases = append(phrases, "from "+strings.Join(o.Needs, ", "))
	}
	if len(o.Assumes) > 0 {
		phrases = append(phrases, "assuming "+strings.Join(o.Assumes, ", "))
	}
	if len(phrases) == 0 {
		return "needs nothing else"
	}
	return strings.Join(phrases, "; ")
}
