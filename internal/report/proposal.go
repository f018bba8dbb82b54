package report

import (
	"strings"

	"github.com/evident/evident/result"
)

// proposal writes the report of infer. Down to the last block, it can be pasted into a spec.
func (p *page) proposal(found *result.Result) {
	proposal := found.Proposal
	switch n := len(proposal.Invariants); {
	case n > 0 && found.Verdict.Stands():
		p.line(0, dim("# Add to "+found.File+": "+count(n, "invariant")+", with which the proof is complete."))
	case n > 0:
		p.line(0, dim("# Candidates for "+found.File+". They hold in the states sampled, but do not complete the proof."))
	case found.Verdict.Stands():
		p.line(0, plain("The invariants are inductive as they stand: there is nothing to add."))
	}
	for line := range strings.Lines(proposal.Text) {
		p.line(0, plain(line))
	}
	if !found.Verdict.Stands() && len(found.Claims) > 0 {
		p.claims(found.Claims)
	}
	p.gap()
	if proposal.Reason != "" {
		p.wrap(0, proposal.Reason)
	}
	p.verdict(found)
}
