package result

// Replay says how far a saved trace can be followed in a spec.
type Replay struct {
	File  string `json:"file"`
	Claim string `json:"claim,omitempty"` // the claim for which the trace was saved
	Steps int    `json:"steps"`           // in the saved trace
	// Impossible is the first step that the spec does not allow, 0 being the first state.
	Impossible *int `json:"impossible,omitempty"`
	// Why says why that step, or else the loop, is not possible; Broke is the condition to blame.
	Why string `json:"why,omitempty"`
	// Notes say where the spec and the trace differ otherwise, a sentence each.
	Notes []string `json:"notes,omitempty"`
	// Evidence is the part of the trace that is possible.
	Evidence
}
