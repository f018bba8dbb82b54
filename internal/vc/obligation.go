// Package vc states what must be shown for a system's claims to hold. It is
// pure: it neither encodes nor solves.
//
// Invariants are proved together, by induction (Shankar and Lam, section 3.3).
// Each holds initially, and each event preserves it from any state where all of
// them hold. Every other obligation may assume the invariants too, so a claim
// is proved only if all the claims that its proof used are.
package vc

import "github.com/evident/evident/internal/ir"

// Start is the kind of state that an obligation is about.
type Start uint8

// The kinds of start. All assume the system's assumptions.
const (
	AnyState       Start = iota // one that nothing is known of; only parameters may be read
	InitialState                // an initial state
	InvariantState              // a state where the invariants hold
)

// Obligation says: from each Start state, for all values of Given at which
// Premise holds, and after Event or Jump if there is one, Goal is met.
type Obligation struct {
	System *ir.System
	// Row and Claim name the cell of the matrix, which may have several obligations.
	Row, Claim string

	Start   Start
	Given   []ir.Binder
	Premise *ir.Expr // nil is true
	Frozen  []ir.Let // read in the first state, after Premise

	Event *ir.Event // an occurrence of it; Goal may read its top-level locals
	Jump  bool      // a move to any state where the invariants hold

	Goal Goal

	// Untouched means that the goal is met for a reason of syntax: the event writes nothing that it reads.
	Untouched bool
	// Uses names the claims that the rule behind this obligation relies on.
	Uses []string
	// CoveredBy is an obligation that implies this one, if it is met.
	CoveredBy *Obligation
	// Unless says in a sentence what it means if this obligation is not met. It may be empty.
	Unless string
}

// Goal is one of the types below.
type Goal interface{ isGoal() }

type (
	// Holds is met if Cond is defined and true.
	Holds struct{ Cond *ir.Expr }
	// Defined is met if Expr is defined.
	Defined struct{ Expr *ir.Expr }
	// StartsDefined is met if nothing is undefined in the types or the initial conditions.
	StartsDefined struct{}
	// RunsDefined is met if no attempt of Event violates `defined`.
	RunsDefined struct{ Event *ir.Event }
	// Asserts is met if no attempt of Event fails an assertion.
	Asserts struct{ Event *ir.Event }
	// Enables is met if When is not true, or Event has an occurrence, with Key if that is not nil.
	Enables struct {
		When  *ir.Expr
		Event *ir.Event
		Key   *ir.Expr
	}
	// Simulates is met if the step, seen through View, is an occurrence of one of
	// Events, or changes nothing and that is allowed.
	Simulates struct {
		View     *ir.Implements
		Events   []*ir.Event
		Stutters bool
	}
	// Starts is met if the state, seen through View, is an initial one.
	Starts struct{ View *ir.Implements }
)

func (Holds) isGoal()         {}
func (Defined) isGoal()       {}
func (StartsDefined) isGoal() {}
func (RunsDefined) isGoal()   {}
func (Asserts) isGoal()       {}
func (Enables) isGoal()       {}
func (Simulates) isGoal()     {}
func (Starts) isGoal()        {}

func and(parts ...*ir.Expr) *ir.Expr { return ir.Apply(ir.OpAnd, ir.BoolType(), parts...) }
func or(parts ...*ir.Expr) *ir.Expr  { return ir.Apply(ir.OpOr, ir.BoolType(), parts...) }
func not(p *ir.Expr) *ir.Expr        { return ir.Apply(ir.OpNot, ir.BoolType(), p) }

func relate(op ir.Op, a, b *ir.Expr) *ir.Expr { return ir.Apply(op, ir.BoolType(), a, b) }

func touches(event *ir.Event, read ir.VarSet) bool {
	for _, write := range ir.Writes(event.Body) {
		if read[write.Var] {
			return true
		}
	}
	return false
}

// Attempted returns the event that the obligation runs, whether or not it must occur.
func (o *Obligation) Attempted() *ir.Event {
	switch goal := o.Goal.(type) {
	case RunsDefined:
		return goal.Event
	case Asserts:
		return goal.Event
	}
	return o.Event
}
