// Package export writes a result in the formats of other tools: a trace as ITF
// (itf.go) or as a Mermaid diagram (mermaid.go), and the verdicts as JUnit XML
// (junit.go).
package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// Traces lists what has a trace in found, the failures first. An obligation is
// named EVENT/CLAIM, and the run that `replay` followed is named "replay".
func Traces(found *result.Result) []result.Claim {
	claims := slices.Clone(found.Claims)
	if found.Bound != nil {
		for _, row := range found.Bound.Rows {
			if row.Next != nil {
				claims = append(claims, *row.Next)
			}
		}
	}
	for _, cell := range found.Obligations {
		claims = append(claims, result.Claim{Name: cell.Event + "/" + cell.Claim, Status: cell.Status, Evidence: cell.Evidence})
	}
	if found.Replay != nil {
		claims = append(claims, result.Claim{Name: "replay", Status: result.NotChecked, Evidence: found.Replay.Evidence})
	}
	var failures, others []result.Claim
	for _, claim := range claims {
		switch {
		case len(claim.Trace) == 0:
		case claim.Status.Refuted():
			failures = append(failures, claim)
		default:
			others = append(others, claim)
		}
	}
	return append(failures, others...)
}

// Choose returns the claim of this name or, given no name, the first that has a
// trace. It is nil if there is no such trace, and an error if the name is unknown.
func Choose(found *result.Result, name string) (*result.Claim, error) {
	var names []string
	for _, claim := range Traces(found) {
		if name == "" || claim.Name == name {
			return &claim, nil
		}
		names = append(names, claim.Name)
	}
	if len(names) == 0 || slices.ContainsFunc(found.Claims, func(claim result.Claim) bool { return claim.Name == name }) {
		return nil, nil
	}
	return nil, fmt.Errorf("no claim is named %q; these have a trace: %s", name, strings.Join(names, ", "))
}

// words is a status as it stands in a sentence.
func words(status result.Status) string { return strings.ReplaceAll(string(status), "_", " ") }
