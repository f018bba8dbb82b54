package solver

import (
	"crypto/sha256"
	"slices"
	"strings"
	"time"
)

// Frame is declarations and assertions that follow those of its parent. A
// session keeps the frames that one query shares with the next.
type Frame struct {
	parent *Frame
	text   string
	digest [sha256.Size]byte // of the whole chain
}

// NewFrame returns the frame that adds text to parent, which may be nil.
func NewFrame(parent *Frame, text string) *Frame {
	var before [sha256.Size]byte
	if parent != nil {
		before = parent.digest
	}
	return &Frame{parent: parent, text: text, digest: sha256.Sum256(append(before[:], text...))}
}

// chain lists f and its parents, outermost first.
func (f *Frame) chain() []*Frame {
	var frames []*Frame
	for ; f != nil; f = f.parent {
		frames = append(frames, f)
	}
	slices.Reverse(frames)
	return frames
}

// Text returns the text of the whole chain.
func (f *Frame) Text() string {
	var text strings.Builder
	for _, frame := range f.chain() {
		text.WriteString(frame.text)
	}
	return text.String()
}

// Query asks whether the assertions of a frame can all hold.
type Query struct {
	Frame  *Frame
	Tactic Tactic
	Values []string // the constants to read from a model
}

// Status is a solver's verdict on a query.
type Status string

// The statuses.
const (
	Unsat   Status = "unsat"
	Sat     Status = "sat"
	Unknown Status = "unknown"
)

// Answer is the reply to a query.
type Answer struct {
	Status Status   `json:"status"`
	Core   []string `json:"core,omitempty"` // the named assertions that Unsat needs
	// Values has, for Sat, each constant asked for: true, false, or a fraction. It is empty for any other value.
	Values []string `json:"values,omitempty"`
	// Took is the solver's time, without any wait for a processor. A cache keeps it, so that budgets run out alike.
	Took time.Duration `json:"took,omitempty"`
	// Exhausted says that an Unknown came of time or memory, and so may not come again.
	Exhausted bool `json:"exhausted,omitempty"`
}
