package result

// Proposal is the invariants that were inferred for a spec. They are proved only
// if the verdict is, and each has its own status among the claims.
type Proposal struct {
	// Invariants names them. It is empty if none is needed, or none was found.
	Invariants []string `json:"invariants"`
	// Text is their blocks, to be appended to the spec.
	Text string `json:"text"`
	// Reason says why they do not complete a proof, if they do not.
	Reason string `json:"reason,omitempty"`
}
