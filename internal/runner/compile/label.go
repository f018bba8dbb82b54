package compile

import "github.com/evident/evident/internal/runner/vector"

// Kind is what became of an attempt, or of a condition.
type Kind uint8

// The kinds of label.
const (
	Occurred        Kind = iota // with a successor
	Dropped                     // it occurred, but the next state is not within the bounds
	Failed                      // assertion number Detail is false; or the condition is
	Undefined                   // the attempt or the condition is
	UndefinedBounds             // Dropped too, as the bounds are undefined in the next state
	Unmatched                   // Occurred too, but service number Detail has no such step
	saturated
	troubled
)

// Label is a kind, the number of an event or a condition, and a detail.
type Label int64

const (
	subjectShift = 3
	detailShift  = 23
	labelBits    = 48
)

// NewLabel joins the parts of a label.
func NewLabel(kind Kind, subject, detail int) Label {
	return Label(kind) | Label(subject)<<subjectShift | Label(detail)<<detailShift
}

// LabelOf returns the label of a mark.
func LabelOf(mark vector.Mark) Label { return Label(mark.Label()) }

// Kind returns the kind.
func (l Label) Kind() Kind { return Kind(l & (1<<subjectShift - 1)) }

// Subject returns the number of the event or the condition.
func (l Label) Subject() int { return int(l & (1<<detailShift - 1) >> subjectShift) }

// Detail returns the detail.
func (l Label) Detail() int { return int(l >> detailShift) }
