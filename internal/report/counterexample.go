package report

import (
	"reflect"
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// counterexamples writes the evidence against each refuted claim. Real
// violations come last, next to the verdict. A run is written only once.
func (p *page) counterexamples(claims []result.Claim, obligations []result.Obligation) {
	var shown []result.Claim
	for _, kind := range []result.Status{result.NotInductive, result.Violated} {
		for _, claim := range claims {
			if claim.Status != kind || len(claim.Trace) == 0 {
				continue
			}
			p.heading(claim)
			if at := slices.IndexFunc(shown, func(other result.Claim) bool { return sameRun(claim.Evidence, other.Evidence) }); at >= 0 {
				p.line(2, plain("The same run as for "+shown[at].Name+"."))
				p.blame(claim.Evidence)
			} else {
				p.evidence(claim.Evidence)
			}
			p.otherSteps(claim, obligations)
			shown = append(shown, claim)
		}
		if kind == result.NotInductive && len(shown) > 0 {
			p.advice(slices.ContainsFunc(claims, func(claim result.Claim) bool { return claim.Status == result.Violated }))
		}
	}
}

func sameRun(a, b result.Evidence) bool {
	return reflect.DeepEqual([]any{a.Trace, a.Loop, a.Given, a.Irrelevant}, []any{b.Trace, b.Loop, b.Given, b.Irrelevant})
}

func (p *page) heading(claim result.Claim) {
	steps := len(claim.Trace) - 1
	var how string
	switch {
	case claim.Loop != nil:
		how = " by a run that never ends"
	case startsAnywhere(claim.Evidence) && steps == 0:
		how = ": it fails in a state where the invariants hold"
	case startsAnywhere(claim.Evidence):
		how = ": " + claim.Trace[steps].Event + " can break it"
	case steps == 0:
		how = " in an initial state"
	default:
		how = ", " + count(steps, "step") + " from an initial state"
	}
	p.gap()
	p.line(0, bold(claim.Name+" is "), status(claim.Status), bold(how), dim("  "+location(claim.Source)))
	for _, text := range []string{claim.Doc, claim.Reason} {
		if text != "" && text != claim.Fault {
			p.wrap(2, sentence(text))
		}
	}
}

func startsAnywhere(evidence result.Evidence) bool {
	return evidence.Trace[0].Event == result.BeforeEvent
}

// otherSteps names the events that break a claim besides the one shown.
func (p *page) otherSteps(claim result.Claim, obligations []result.Obligation) {
	var others []string
	for _, o := range obligations {
		if o.Claim == claim.Name && refuted(o.Status) && o.Event != "" && o.Event != claim.Trace[len(claim.Trace)-1].Event {
			others = appendNew(others, o.Event)
		}
	}
	if len(others) > 0 {
		p.gap()
		p.line(2, plain("Its proof also fails at "+series(others)+"."))
	}
}

func (p *page) advice(violationsFollow bool) {
	next := "If no run reaches it, add an invariant that rules it out. " +
		"To look for a run that does, raise --depth or use `evident explore`."
	if violationsFollow {
		next = "Start with what is violated, below."
	}
	p.gap()
	p.wrap(0, "not inductive is not yet a bug: the state shown meets the invariants, but may be unreachable. "+next, span{accent, "hint: "})
}

const labelWidth = len("parameters  ")

func label(text string) span { return dim(text + spaces(labelWidth-width(text))) }

// evidence writes a run and what it broke.
func (p *page) evidence(evidence result.Evidence) {
	if len(evidence.Trace) == 0 {
		return
	}
	p.gap()
	if len(evidence.Given) > 0 {
		p.list(2, equations(evidence.Given), label("parameters"))
	}
	if startsAnywhere(evidence) && len(evidence.Trace) <= 2 && evidence.Loop == nil {
		p.singleStep(evidence)
	} else {
		p.folded(evidence)
		p.gap()
		p.trace(evidence)
		p.gap()
	}
	p.blame(evidence)
}

// singleStep writes a state that may be unreachable, and the step from it if there is one.
func (p *page) singleStep(evidence result.Evidence) {
	title := "before"
	if len(evidence.Trace) == 1 {
		title = "state"
	}
	p.block(title, equations(relevant(evidence)))
	p.folded(evidence)
	for _, step := range evidence.Trace[1:] {
		step = condensed(step)
		p.line(2, label("event"), bold(call(step)))
		lines := traffic(step)
		for _, change := range changesOf(step, evidence) {
			lines = append(lines, change.Place+": "+change.From+" → "+change.To)
		}
		p.block("changes", lines)
	}
}

// block writes lines under one another, beside a label.
func (p *page) block(title string, lines []string) {
	for _, line := range lines {
		p.wrap(2, line, label(title))
		title = ""
	}
}

func relevant(evidence result.Evidence) result.Bindings {
	return slices.DeleteFunc(slices.Clone(evidence.Trace[0].State), func(variable result.Binding) bool {
		return slices.Contains(evidence.Irrelevant, variable.Name)
	})
}

func (p *page) folded(evidence result.Evidence) {
	if len(evidence.Irrelevant) > 0 {
		p.list(2, evidence.Irrelevant, label("irrelevant"))
	}
}

// blame writes the conjunct that broke, and for which bound names.
func (p *page) blame(evidence result.Evidence) {
	if broke := evidence.Broke; broke != nil {
		p.wrap(2, broke.Text, span{bad, label("broke").text})
		p.line(2, label(""), dim("at "+location(broke)))
	}
	if len(evidence.Witness) > 0 {
		p.list(2, equations(evidence.Witness), label("for"))
	}
	if evidence.Fault != "" {
		p.wrap(2, evidence.Fault, label("because"))
	}
}

func call(step result.Step) string {
	if len(step.Args) == 0 {
		return step.Event
	}
	return step.Event + "(" + strings.Join(equations(step.Args), ", ") + ")"
}
