package result

// Delta is the pace at which a sliding-window sender with a single timer may
// accept new blocks. Its numbers are exact: integers or fractions such as "3/2".
type Delta struct {
	Unit   string `json:"unit"`   // of every time here: ticks or seconds
	Sought string `json:"sought"` // delta or n; empty if both were given
	N      string `json:"n"`
	SW     string `json:"sw"`
	RW     string `json:"rw"`
	// Exceeds is what δ must be greater than at N, and Terms what that is the greatest of.
	Exceeds string      `json:"exceeds"`
	Terms   []DeltaTerm `json:"terms"`
	// Delta is δ as given, or the least in ticks. In seconds there is no least.
	Delta string `json:"delta,omitempty"`

	// Acknowledged bounds the time at which the block numbered Block is acknowledged.
	Block        string    `json:"block,omitempty"`
	Acknowledged []AckTime `json:"acknowledged,omitempty"`
}

// DeltaTerm is what one channel demands.
type DeltaTerm struct {
	Channel  string `json:"channel"` // data or acknowledgements
	Formula  string `json:"formula"`
	MaxDelay string `json:"max_delay"`
	Divisor  string `json:"divisor"`
	Value    string `json:"value"`
	Decides  bool   `json:"decides,omitempty"` // no other term demands more
}

// AckTime is one statement about the time of an acknowledgement.
type AckTime struct {
	Timers   string `json:"timers"`   // many (one for each block) or one
	Case     string `json:"case"`     // best or worst
	Source   string `json:"source"`   // a theorem or a recurrence of Shankar and Lam
	Relation string `json:"relation"` // =, >= or <=
	Time     string `json:"time"`
	Note     string `json:"note,omitempty"`
}
