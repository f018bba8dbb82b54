package result

// Obligation is one cell of the event × claim matrix. The event of an initial
// obligation is "init", and that of a lemma is empty.
type Obligation struct {
	Event  string `json:"event"`
	Claim  string `json:"claim"`
	Status Status `json:"status"`
	// Untouched means that no query was needed: the event cannot affect the claim.
	Untouched bool   `json:"untouched,omitempty"`
	Reason    string `json:"reason,omitempty"`
	// Needs names the claims, and Assumes the assumptions, that the proof used.
	Needs   []string `json:"needs,omitempty"`
	Assumes []string `json:"assumes,omitempty"`
	Evidence
}

// Proof describes the work of the prover.
type Proof struct {
	Solver  string  `json:"solver"` // name and version
	Queries int     `json:"queries"`
	Cached  int     `json:"cached"`
	Seconds float64 `json:"seconds"`
	// Events holds the declarations of the rows of the matrix.
	Events []Event `json:"events,omitempty"`
}

// Event is the declaration of an event.
type Event struct {
	Name   string  `json:"name"`
	Doc    string  `json:"doc,omitempty"`
	Source *Source `json:"source,omitempty"`
	// Refined holds the `refine` blocks that add to it, earliest first.
	Refined []*Source `json:"refined,omitempty"`
}

// Link is one file of a refinement chain. The earliest comes first.
type Link struct {
	File   string      `json:"file"`
	Events []LinkEvent `json:"events"`
	// Open lists the cells of this file's matrix that are not proved.
	Open []Obligation `json:"open,omitempty"`
}

// LinkEvent says how an event relates to the file before.
type LinkEvent struct {
	Name    string   `json:"name"`
	Origin  string   `json:"origin"`            // new, kept, refined or replaced
	Earlier string   `json:"earlier,omitempty"` // the event that it must imply
	Status  Status   `json:"status"`
	LeansOn []string `json:"leans_on,omitempty"` // the unproved claims that its proof needs
}
