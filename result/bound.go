package result

import "math/big"

// Bound is a search for the extreme value of a parameter.
type Bound struct {
	Parameter string     `json:"parameter"`
	Maximize  bool       `json:"maximize,omitempty"`
	Without   []string   `json:"without,omitempty"` // the assumptions set aside
	From      *big.Int   `json:"from,omitempty"`    // the limits of the search, if it was given any
	To        *big.Int   `json:"to,omitempty"`
	Rows      []BoundRow `json:"rows"` // one, or one for each point of a sweep
}

// BoundRow is the answer at one point of a sweep. Its status is not_checked if
// the assumptions exclude the point, or if it belongs to another shard. If it is
// unknown, the spec is proved at Value, but that may not be the extreme.
type BoundRow struct {
	At     []Parameter `json:"at,omitempty"`
	Status Status      `json:"status"`
	Value  *big.Int    `json:"value,omitempty"`
	// Exhaustive means that no allowed value beyond Value was left untried.
	Exhaustive bool `json:"exhaustive,omitempty"`
	// Summary is the gist of Notes, for a table.
	Summary string `json:"summary,omitempty"`
	// Notes say what is known of the values on either side, a sentence each.
	Notes []string `json:"notes,omitempty"`
	// Next is the claim that fails one step beyond Value.
	Next *Claim `json:"next,omitempty"`
}
