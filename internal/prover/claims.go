package prover

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// The kinds of claim that are treated apart.
const (
	kindInvariant = "invariant"
	kindLeadsTo   = "leads_to"
	kindRefines   = "refines"
)

// claims lists the claims of the spec, with no verdicts yet.
func (r *run) claims(tasks []*task) []result.Claim {
	var claims []result.Claim
	add := func(kind, name, doc string, pos ir.Pos) {
		if !slices.ContainsFunc(claims, func(known result.Claim) bool { return known.Name == name }) {
			claims = append(claims, result.Claim{Name: name, Kind: kind, Status: result.NotChecked, Doc: doc, Source: pos.Source()})
		}
	}
	addAll := func(kind string, declared []*ir.Claim) {
		for _, claim := range declared {
			add(kind, claim.Name, claim.Doc, claim.Pos)
		}
	}
	system := r.systems[0]
	addAll(kindInvariant, system.Invariants)
	addAll("lemma", system.Lemmas)
	for _, t := range tasks {
		switch goal := t.Goal.(type) {
		case vc.Asserts:
			add("assertion", t.Claim, "", goal.Event.Pos)
		case vc.Simulates:
			if t.Claim != ir.ClaimImplements {
				add(kindRefines, t.Claim, "", t.Event.Pos)
			}
		}
	}
	for _, claim := range system.Implements {
		add(ir.ClaimImplements, ir.ClaimImplements, claim.Doc, claim.Pos)
	}
	for _, claim := range system.LeadsTo {
		add(kindLeadsTo, claim.Name, claim.Doc, claim.Pos)
	}
	add(ir.ClaimDefined, ir.ClaimDefined, "", ir.Pos{})
	addAll("reachable", system.Reachable)
	if slices.ContainsFunc(system.Events, func(event *ir.Event) bool { return event.Progress != nil }) {
		add(ir.ClaimProgress, ir.ClaimProgress, "", ir.Pos{})
	}
	return claims
}

// worse is result.Worse for the parts of one proof, where a part that was not checked is a gap.
func worse(a, b result.Status) result.Status {
	if decided := result.Worse(a, b); decided != result.Proved || a == b {
		return decided
	}
	return result.NotChecked
}

// cells joins the tasks of each cell of the matrix.
func cells(tasks []*task) []result.Obligation {
	var joined []result.Obligation
	index := map[cellName]int{}
	for _, t := range tasks {
		at, seen := index[t.cell()]
		if !seen {
			at, index[t.cell()] = len(joined), len(joined)
			joined = append(joined, result.Obligation{Event: t.Row, Claim: t.Claim, Status: result.Proved, Untouched: true})
		}
		cell := &joined[at]
		if status := worse(cell.Status, cmp.Or(t.status, result.NotChecked)); status != cell.Status {
			cell.Status, cell.Reason, cell.Evidence = status, t.reason, t.evidence
		}
		cell.Untouched = cell.Untouched && t.Untouched
		cell.Needs = append(cell.Needs, t.Uses...)
		for _, used := range t.used {
			if used.assumption {
				cell.Assumes = append(cell.Assumes, used.name)
			} else {
				cell.Needs = append(cell.Needs, used.name)
			}
		}
	}
	for i := range joined {
		joined[i].Needs, joined[i].Assumes = distinct(joined[i].Needs), distinct(joined[i].Assumes)
	}
	return joined
}

// distinct sorts names so that A2 comes before A10, and drops repeats.
func distinct(names []string) []string {
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	slices.SortFunc(names, func(a, b string) int {
		return cmp.Or(strings.Compare(stem(a), stem(b)), len(a)-len(b), strings.Compare(a, b))
	})
	return slices.Compact(names)
}

// conclude gives each claim the status of its worst cell. Then it takes back the
// proofs that lean on a claim that is not proved, until none is left that does.
// What remains is an inductive set of invariants, and what follows from it.
func conclude(declared []result.Claim, cells []result.Obligation) []result.Claim {
	claims, needs := slices.Clone(declared), map[string][]string{}
	for i := range claims {
		claim := &claims[i]
		*claim = result.Claim{Name: claim.Name, Kind: claim.Kind, Doc: claim.Doc, Source: claim.Source, Status: result.NotChecked}
		seen := false
		for _, cell := range cells {
			if cell.Claim != claim.Name {
				continue
			}
			if !seen || worse(claim.Status, cell.Status) != claim.Status {
				claim.Status, claim.Reason, claim.Evidence = cell.Status, cell.Reason, cell.Evidence
			}
			seen, needs[claim.Name] = true, append(needs[claim.Name], cell.Needs...)
		}
		switch {
		case !seen:
			claim.Reason = "only `explore` checks this"
		case claim.Status == result.NotChecked:
			claim.Status, claim.Reason = result.Unknown, "not all of its obligations were checked"
		case claim.Kind == kindLeadsTo && claim.Status != result.Proved:
			claim.Status = result.Unknown // a hint that fails does not refute its claim
		}
	}
	var leaning []*result.Claim
	for count := -1; count != len(leaning); {
		count = len(leaning)
		stands := standing(claims)
		for i := range claims {
			if claim := &claims[i]; claim.Status == result.Proved && len(unproved(needs[claim.Name], stands)) > 0 {
				claim.Status, leaning = result.Unknown, append(leaning, claim)
			}
		}
	}
	stands := standing(claims)
	for _, claim := range leaning {
		claim.LeansOn = slices.DeleteFunc(unproved(needs[claim.Name], stands), func(name string) bool { return name == claim.Name })
		claim.Reason = "its proof leans on " + strings.Join(claim.LeansOn, ", ") + ", not yet proved"
	}
	return claims
}

func standing(claims []result.Claim) map[string]bool {
	stands := map[string]bool{}
	for _, claim := range claims {
		stands[claim.Name] = claim.Status == result.Proved
	}
	return stands
}

func unproved(names []string, stands map[string]bool) []string {
	return distinct(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return stands[name] }))
}

func verdict(claims []result.Claim) result.Status {
	status := result.Proved
	for _, claim := range claims {
		status = result.Worse(status, claim.Status)
	}
	return status
}
