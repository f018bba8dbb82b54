package report

import (
	"fmt"
	"slices"

	"github.com/evident/evident/result"
)

// replay writes how far a saved trace can be followed, and what it still breaks.
func (p *page) replay(found *result.Result) {
	replay, settled := found.Replay, *found
	settled.Claims = slices.DeleteFunc(slices.Clone(found.Claims), func(claim result.Claim) bool { return claim.Status == result.NotChecked })
	p.claims(settled.Claims)
	p.counterexamples(settled.Claims, nil)
	if possible := replay.Evidence; !refuted(found.Verdict) {
		possible.Broke, possible.Witness, possible.Fault = nil, nil, ""
		p.evidence(possible)
	}
	p.gap()
	for _, note := range replay.Notes {
		p.wrap(0, note)
	}
	switch {
	case replay.Impossible != nil && *replay.Impossible == 0:
		p.wrap(0, sentence(replay.Why), bold("The trace cannot begin: "))
		p.blame(replay.Evidence)
	case replay.Impossible != nil:
		p.wrap(0, sentence(replay.Why), bold(fmt.Sprintf("Step %d of %d is not possible: ", *replay.Impossible, replay.Steps)))
		p.blame(replay.Evidence)
	case replay.Why == "":
		p.line(0, plainf("The spec allows the whole trace, of %s.", count(replay.Steps, "step")))
	case found.Verdict != result.Unknown:
		p.wrap(0, "The spec allows every step, but "+sentence(replay.Why))
	}
	switch {
	case found.Verdict.Stands():
		p.line(0, bold("not reproduced"), plain(": this trace breaks no claim, which says nothing of other runs"))
	case found.Verdict == result.Unknown && replay.Why != "" && replay.Impossible == nil:
		p.conclude(found.Verdict, replay.Why)
	default:
		p.verdict(&settled)
	}
}
