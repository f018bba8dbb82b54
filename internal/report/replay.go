package report

import (
	"fmt"

	"github.com/evident/evident/result"
)

// replay writes how far a saved trace can be followed, and what it still breaks.
func (p *page) replay(found *result.Result) {
	replay := found.Replay
	p.claims(found.Claims)
	p.counterexamples(found.Claims, nil)
	if !refuted(found.Verdict) || replay.Why != "" {
		p.evidence(replay.Evidence)
	}
	p.gap()
	for _, note := range replay.Notes {
		p.wrap(0, note)
	}
	switch {
	case replay.Impossible != nil:
		p.wrap(0, fmt.Sprintf("The spec does not allow step %d of %d: %s", *replay.Impossible, replay.Steps, sentence(replay.Why)))
	case replay.Why != "":
		p.wrap(0, "The spec allows every step, but not the loop: "+sentence(replay.Why))
	default:
		p.line(0, plainf("The spec allows the whole trace, of %s.", count(replay.Steps, "step")))
	}
	if found.Verdict.Stands() {
		p.conclude(found.Verdict, "this trace breaks no claim, which says nothing of other runs")
	} else {
		p.verdict(found)
	}
}
