package ir

// Event is one atomic step. Running Body with a value for each Choose is an
// attempt, and ends in one of these ways:
//
//   - A choice is outside its domain or a Require is false: the attempt is
//     disabled, whatever it has written or asserted.
//   - Otherwise, an Assert was false: that claim is violated. The first one counts.
//   - Otherwise, something was undefined: `defined` is violated.
//   - Otherwise the event occurs, and the variables hold the next state.
//
// A false Assert does not stop the attempt, since a full channel may yet disable
// it; something undefined does. An attempt that violates a claim has no
// successor. It keeps its state from being a deadlock, but for fairness only an
// occurrence makes an event enabled.
type Event struct {
	Name, Doc string
	Pos       Pos
	Refined   []Pos // the `refine` blocks that add to it, earliest first
	Body      []Stmt
	Shown     []*Local // the arguments that a trace shows; bound at the top level of Body
	Entity    string   // the lane of a sequence chart; may be empty
	Role      Role

	Fair     Fairness
	FairKey  *Local // if set, Fair applies to each value of this top-level local apart
	Progress *Local // if set, this top-level Bool says whether an occurrence is progress

	Origin Origin
	// Earlier is the event of System.Earlier that this one stands for. It is nil
	// for a New event that must leave the inherited variables unchanged.
	Earlier *Event
}

// Role tells the implied events from the others.
type Role uint8

// The roles of an event.
const (
	Declared Role = iota
	Tick          // tick or tick_CLOCK
	Loss          // lose_CHANNEL
)

// Fairness is what a path must do about an enabled event.
type Fairness uint8

// The kinds of fairness.
const (
	Unfair Fairness = iota
	Weak
	Strong
)

// Origin is how an event relates to the file that its system refines.
type Origin uint8

// The origins of an event. Kept and Refined events imply Earlier by construction.
const (
	New      Origin = iota // also every event of a system that refines nothing
	Kept                   // inherited as it is
	Refined                // inherited, with more guards, and writes to this file's variables
	Replaced               // declared again under the same name
)

// Stmt is one of the statement types of this file. Expressions read the state
// as the statements before them have left it.
type Stmt interface{ isStmt() }

type (
	// Choose binds Local to any element of Domain. It stands only at the top level
	// of a body, before any Assign or Assert.
	Choose struct {
		Local  *Local
		Domain *Expr
	}
	// Let binds Local for the rest of the enclosing list.
	Let struct {
		Local *Local
		Value *Expr
	}
	// Require disables the attempt if Cond is false. It may stand anywhere.
	Require struct{ Cond *Expr }
	// Assert violates Claim if Cond is false.
	Assert struct {
		Claim *Claim
		Cond  *Expr
	}
	// Assign reads every key and value, and then writes them in order. It is
	// undefined if a place does not exist, if a value is outside the type of its
	// place, or if two places overlap. Implied writes are exempt from the last two.
	Assign struct{ Writes []Write }
	// If runs Body if Cond is true.
	If struct {
		Cond *Expr
		Body []Stmt
	}
	// For evaluates its finite Domain once and runs Body for each element in order.
	For struct {
		Local  *Local
		Domain *Expr
		Body   []Stmt
	}
	// Observe notes traffic for sequence charts. Engines skip it. Message is never undefined.
	Observe struct {
		Channel *Channel
		Action  Action
		Message *Expr // an element of the channel's variable
	}
)

func (*Choose) isStmt()  {}
func (*Let) isStmt()     {}
func (*Require) isStmt() {}
func (*Assert) isStmt()  {}
func (*Assign) isStmt()  {}
func (*If) isStmt()      {}
func (*For) isStmt()     {}
func (*Observe) isStmt() {}

// Write stores Value at the place, or places, that Path selects in Var.
type Write struct {
	Var   *Var
	Path  []Selector
	Value *Expr
	Pos   Pos
	// Implied marks the ageing of timers and the update of a channel. Such a write
	// has no Path, is within the type by construction, and comes first in its Assign.
	Implied bool
}

// Selector steps into a value. With no Key, Keys or Unwrap it selects a field.
type Selector struct {
	Field  int
	Key    *Expr // one key of a map, or one position of a list
	Keys   *Expr // a finite Set of them, which may be empty
	Unwrap bool  // the contents of an option; undefined on none
}

// Action is what happens to a message.
type Action string

// The actions on a message.
const (
	Sent     Action = "sent"
	Received Action = "received"
	Copied   Action = "copied" // received, and left in the channel too
	Lost     Action = "lost"
)

// WalkStmts visits each statement of body, nested ones included.
func WalkStmts(body []Stmt, visit func(Stmt)) {
	for _, stmt := range body {
		visit(stmt)
		switch stmt := stmt.(type) {
		case *If:
			WalkStmts(stmt.Body, visit)
		case *For:
			WalkStmts(stmt.Body, visit)
		}
	}
}

// Operands returns the expressions that stmt itself evaluates.
func Operands(stmt Stmt) []*Expr {
	switch stmt := stmt.(type) {
	case *Choose:
		return []*Expr{stmt.Domain}
	case *Let:
		return []*Expr{stmt.Value}
	case *Require:
		return []*Expr{stmt.Cond}
	case *Assert:
		return []*Expr{stmt.Cond}
	case *If:
		return []*Expr{stmt.Cond}
	case *For:
		return []*Expr{stmt.Domain}
	case *Assign:
		var operands []*Expr
		for _, write := range stmt.Writes {
			operands = append(append(operands, write.Keys()...), write.Value)
		}
		return operands
	}
	return nil
}

// Keys returns the expressions in the write's path.
func (w Write) Keys() []*Expr {
	var keys []*Expr
	for _, selector := range w.Path {
		if selector.Key != nil {
			keys = append(keys, selector.Key)
		} else if selector.Keys != nil {
			keys = append(keys, selector.Keys)
		}
	}
	return keys
}

// Choices returns the Choose statements of e, in order.
func (e *Event) Choices() []*Choose {
	var choices []*Choose
	for _, stmt := range e.Body {
		if choice, ok := stmt.(*Choose); ok {
			choices = append(choices, choice)
		}
	}
	return choices
}
