// Package monitor watches one run at a time on the reference evaluator, and
// says which claims it breaks. It serves the commands that follow single runs,
// `simulate` and `replay`.
package monitor

import (
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Finding is what the run so far shows about a claim.
type Finding struct {
	Claim string
	// Status is Violated, Holds for a `reachable` claim that is met, or Unknown.
	Status  result.Status
	Failure *eval.Failure // what to blame, unless that is the last step
	Reason  string
}

// Monitor checks the claims of one instance. It is not safe for concurrent use.
type Monitor struct {
	// Report is called for each finding, at most once a run for a claim and a status.
	Report func(Finding)
	// Only, if set, is the one claim that is checked.
	Only string

	e          *eval.Evaluator
	conditions []condition
	services   []*eval.Evaluator // by System.Implements
	gates      map[*ir.Event]*ir.Expr
	reported   map[verdict]bool
	changed    []*ir.Var  // in the last step
	blameless  eval.State // the last initial state of which there was nothing to report
}

type verdict struct {
	claim  string
	status result.Status
}

// New returns a monitor of the system of e. The extra conditions need only be defined.
func New(e *eval.Evaluator, extra ...*ir.Expr) *Monitor {
	m := &Monitor{e: e, gates: map[*ir.Event]*ir.Expr{}, reported: map[verdict]bool{}}
	m.listConditions(extra)
	for _, claim := range e.System.Implements {
		m.services = append(m.services, e.Sibling(claim.Service))
	}
	for _, event := range e.System.Events {
		m.gates[event] = gate(event)
	}
	return m
}

// Claims lists the claims of system, with no status.
func Claims(system *ir.System) []result.Claim {
	var claims []result.Claim
	add := func(name, kind, doc string, pos ir.Pos) {
		claims = append(claims, result.Claim{Name: name, Kind: kind, Doc: doc, Source: pos.Source()})
	}
	addAll := func(kind string, list []*ir.Claim) {
		for _, claim := range list {
			add(claim.Name, kind, claim.Doc, claim.Pos)
		}
	}
	addAll("invariant", system.Invariants)
	addAll("lemma", system.Lemmas)
	addAll("assertion", system.Assertions)
	addAll("reachable", system.Reachable)
	for _, claim := range system.LeadsTo {
		add(claim.Name, "leads_to", claim.Doc, claim.Pos)
	}
	if len(system.Implements) > 0 {
		add(ir.ClaimImplements, ir.ClaimImplements, system.Implements[0].Doc, system.Implements[0].Pos)
	}
	if slices.ContainsFunc(system.Events, func(event *ir.Event) bool { return event.Progress != nil }) {
		add(ir.ClaimProgress, ir.ClaimProgress, "", ir.Pos{})
	}
	add(ir.ClaimDefined, ir.ClaimDefined, "", ir.Pos{})
	add(ir.ClaimDeadlock, ir.ClaimDeadlock, "", ir.Pos{})
	return claims
}

// Forget begins a new run, in which every claim can be reported again.
func (m *Monitor) Forget() { clear(m.reported) }

// Start checks the first state of a run, which may be an initial state.
func (m *Monitor) Start(state eval.State, initial bool) {
	if m.blameless != nil && m.blameless.Equal(state) {
		return
	}
	for _, c := range m.conditions {
		if m.watching(c) {
			m.check(c, state)
		}
	}
	for i := range m.services {
		if abstract := m.abstract(i, state); abstract != nil && initial {
			allowed, err := m.services[i].IsInitial(abstract)
			m.judgeService(i, allowed, err, "the first state does not map to an initial state of ")
		}
	}
	if initial && m.Only == "" && len(m.reported) == 0 {
		m.blameless = state
	}
}

// Step checks an attempt from a state that has been checked, and what it leads to.
func (m *Monitor) Step(before eval.State, outcome *eval.Outcome) {
	switch {
	case outcome.Failed != nil:
		m.report(Finding{Claim: outcome.Failed.Claim.Name, Status: result.Violated})
		return
	case outcome.Undefined != nil:
		m.report(Finding{Claim: ir.ClaimDefined, Status: result.Violated})
		return
	}
	m.changed = m.changed[:0]
	for i, v := range outcome.Next {
		if !value.Equal(v, before[i]) {
			m.changed = append(m.changed, m.e.System.Vars[i])
		}
	}
	for _, c := range m.conditions {
		if m.watching(c) && m.affected(c, before, outcome.Next) {
			m.check(c, outcome.Next)
		}
	}
	for i, service := range m.services {
		from, to := m.abstract(i, before), m.abstract(i, outcome.Next)
		if from == nil || to == nil || from.Equal(to) || !m.wanted(ir.ClaimImplements) {
			continue
		}
		service.Approximated = false
		allowed, err := service.CanStep(service.System.Events, from, to)
		if !allowed && err == nil && service.Approximated {
			err = &eval.LimitError{Reason: "the service has too many choices to try them all"}
		}
		m.judgeService(i, allowed, err, "the last step maps to no step of ")
	}
}

// abstract is the state of a service, or nil if there is none or no claim needs it.
func (m *Monitor) abstract(service int, state eval.State) eval.State {
	if !m.wanted(ir.ClaimImplements) && !m.wanted(ir.ClaimDefined) {
		return nil
	}
	abstract, err := m.e.Abstract(m.e.System.Implements[service], state)
	if err != nil {
		m.Fault(ir.ClaimImplements, err)
		return nil
	}
	return abstract
}

func (m *Monitor) judgeService(service int, allowed bool, err error, fault string) {
	switch {
	case allowed:
	case errors.As(err, new(*eval.LimitError)):
		m.Fault(ir.ClaimImplements, err)
	default:
		m.report(Finding{Claim: ir.ClaimImplements, Status: result.Violated, Reason: fault + m.services[service].System.File})
	}
}

// Fault reports an error met in evaluating claim. Something undefined violates
// the claim and `defined`; anything else leaves the claim unknown.
func (m *Monitor) Fault(claim string, err error) {
	if fault := (*eval.UndefinedError)(nil); errors.As(err, &fault) {
		failure := &eval.Failure{Part: fault.Pos, Undefined: fault}
		m.report(Finding{Claim: claim, Status: result.Violated, Failure: failure})
		m.report(Finding{Claim: ir.ClaimDefined, Status: result.Violated, Failure: failure})
		return
	}
	m.report(Finding{Claim: claim, Status: result.Unknown, Reason: err.Error()})
}

func (m *Monitor) wanted(claim string) bool {
	return (m.Only == "" || m.Only == claim) && (len(m.reported) == 0 || !m.reported[verdict{claim, result.Violated}])
}

func (m *Monitor) report(finding Finding) {
	if key := (verdict{finding.Claim, finding.Status}); m.wanted(finding.Claim) && !m.reported[key] {
		m.reported[key] = true
		m.Report(finding)
	}
}
