package result

// Search describes the work of the explicit runner.
type Search struct {
	Complete    bool    `json:"complete"`
	Stopped     string  `json:"stopped,omitempty"` // why an incomplete search ended
	Transitions int64   `json:"transitions"`
	Depth       int     `json:"depth"`
	Seconds     float64 `json:"seconds"`
	// Bounds says what cut the search short of the whole system, a phrase each.
	Bounds []string `json:"bounds,omitempty"`
	// Growing names the variables that were still growing when a budget ended.
	Growing []string `json:"growing,omitempty"`
	// MissChance is the chance that fingerprints hid a state.
	MissChance float64      `json:"miss_chance,omitempty"`
	Coverage   []Coverage   `json:"coverage,omitempty"`
	Deadlocks  []StateGroup `json:"deadlocks,omitempty"`
	SelfLoops  []StateGroup `json:"self_loops,omitempty"` // states that no event leaves
	Receptions []StateGroup `json:"unspecified_receptions,omitempty"`
	Seed       *uint64      `json:"seed,omitempty"` // of a simulation
	Runs       int64        `json:"runs,omitempty"` // of a simulation
}

// Coverage is how often an event occurred.
type Coverage struct {
	Event string `json:"event"`
	Fired int64  `json:"fired"`
}

// StateGroup is a class of like states, with a shortest way to one of them.
type StateGroup struct {
	Label string `json:"label"`
	Count int64  `json:"count"`
	Evidence
}
