// Package result is what evident found, as plain data. Its JSON form is what
// the command line prints for --json.
package result

import "math/big"

// Format is the version of the JSON form.
const Format = 1

// Status is the verdict on a run, a claim or an obligation.
type Status string

// The statuses. Only the first three are success.
const (
	Proved            Status = "proved"
	Holds             Status = "holds"
	HoldsWithinBounds Status = "holds_within_bounds"
	Violated          Status = "violated"
	NotInductive      Status = "not_inductive"
	Unknown           Status = "unknown"
	Failed            Status = "error"
	NotChecked        Status = "not_checked"
)

// Stands reports whether s is a success.
func (s Status) Stands() bool { return s == Proved || s == Holds || s == HoldsWithinBounds }

// Refuted reports whether s comes with a counterexample.
func (s Status) Refuted() bool { return s == Violated || s == NotInductive }

// Worse returns the status that decides when a and b are both part of an answer.
// NotChecked decides nothing, and a status that is not known here outranks all.
func Worse(a, b Status) Status {
	if b.severity() > a.severity() {
		return b
	}
	return a
}

func (s Status) severity() int {
	order := [...]Status{NotChecked, Proved, Holds, HoldsWithinBounds, Unknown, NotInductive, Violated, Failed}
	for rank, status := range order {
		if status == s {
			return rank
		}
	}
	return len(order)
}

// Result is the outcome of one command.
type Result struct {
	Format  int    `json:"format"`
	Verdict Status `json:"verdict"`
	Command string `json:"command,omitempty"`
	File    string `json:"file,omitempty"`
	// Parameters says for which values the verdict holds.
	Parameters  []Parameter  `json:"parameters,omitempty"`
	Assumptions []string     `json:"assumptions,omitempty"`
	Claims      []Claim      `json:"claims"`
	Obligations []Obligation `json:"obligations,omitempty"`
	States      *int64       `json:"states,omitempty"`
	Value       *big.Int     `json:"value,omitempty"`
	Diagnostics []Diagnostic `json:"diagnostics"`

	Proof  *Proof  `json:"proof,omitempty"`
	Chain  []Link  `json:"chain,omitempty"`
	Search *Search `json:"search,omitempty"`
	Bound  *Bound  `json:"bound,omitempty"`
	Replay *Replay `json:"replay,omitempty"`
	Delta  *Delta  `json:"delta,omitempty"`
	Shard  *Shard  `json:"shard,omitempty"`

	Proposal *Proposal `json:"proposal,omitempty"`

	// Version and Solvers come from the command version. Names comes from
	// examples, and lists the examples or the files written.
	Version string   `json:"version,omitempty"`
	Solvers []string `json:"solvers,omitempty"`
	Names   []string `json:"names,omitempty"`
}

// Parameter is a parameter or a sort, whose value is its size.
type Parameter struct {
	Name  string `json:"name"`
	Sort  bool   `json:"sort,omitempty"`
	Value *Value `json:"value,omitempty"` // nil if the verdict covers every value
}

// Claim is the verdict on one claim.
type Claim struct {
	Name string `json:"name"`
	// Kind is invariant, lemma, assertion, reachable, leads_to, refines, or the name of a built-in claim.
	Kind    string   `json:"kind,omitempty"`
	Status  Status   `json:"status"`
	Doc     string   `json:"doc,omitempty"`
	Source  *Source  `json:"source,omitempty"`
	Reason  string   `json:"reason,omitempty"`   // why the status is what it is, in a sentence
	LeansOn []string `json:"leans_on,omitempty"` // the unproved claims that its proof needs
	// Evidence is a violation, a step that is not inductive, or the way to a reachable state.
	Evidence
}

// Source is a stretch of a spec.
type Source struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Text   string `json:"text,omitempty"`
}
