package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Outcome is an attempt that was not disabled. Exactly one of Next, Failed and Undefined is set.
type Outcome struct {
	Event   *ir.Event
	Choices []value.Value // one for each Choose reached

	Next      State
	Failed    *ir.Assert
	Undefined *UndefinedError

	Traffic []Traffic
	scope   scope // at the failed assertion, or else at the end
}

// Traffic is an Observe statement that ran.
type Traffic struct {
	*ir.Observe
	Value value.Value
}

// Local returns the value of a top-level local, or nil if the attempt did not get that far.
func (o *Outcome) Local(local *ir.Local) value.Value { return o.scope.lookup(local) }

// attempt is an event in progress. It is copied at each choice.
type attempt struct {
	Outcome
	state State
}

// Attempt runs event with the given choices. The outcome is nil if it is
// disabled, and the error is a *LimitError.
func (e *Evaluator) Attempt(event *ir.Event, state State, choices []value.Value) (outcome *Outcome, err error) {
	given := func(choice *ir.Choose, _ []ir.Stmt, s scope, made int) []value.Value {
		contains := e.membership(choice.Domain, s)
		if made < len(choices) && contains(choices[made]) {
			return choices[made : made+1]
		}
		return nil
	}
	err = e.run(func() {
		e.branch(begin(event, state), event.Body, given, func(o *Outcome) bool { outcome = o; return false })
	})
	return outcome, err
}

// Attempts yields the outcome of each choice that does not disable event, in
// the order of the domains. The error is a *LimitError.
func (e *Evaluator) Attempts(event *ir.Event, state State, yield func(*Outcome) bool) error {
	every := func(choice *ir.Choose, rest []ir.Stmt, s scope, _ int) []value.Value {
		if !e.infinite(choice.Domain) {
			return e.items(choice.Domain, s)
		}
		return e.choices(choice, Guard(rest), s)
	}
	return e.run(func() { e.branch(begin(event, state), event.Body, every, e.pausing(yield)) })
}

// pausing lets yield use the evaluator without refilling the caller's allowance of work.
func (e *Evaluator) pausing(yield func(*Outcome) bool) func(*Outcome) bool {
	return func(o *Outcome) bool {
		remaining := e.remaining
		defer func() { e.remaining = remaining }()
		return yield(o)
	}
}

func begin(event *ir.Event, state State) attempt {
	return attempt{Outcome: Outcome{Event: event, scope: scope{state: state}}, state: state}
}

type chooser func(choice *ir.Choose, rest []ir.Stmt, s scope, made int) []value.Value

// branch runs body, forking at each choice. It returns false once yield has.
func (e *Evaluator) branch(a attempt, body []ir.Stmt, options chooser, yield func(*Outcome) bool) bool {
	fork := slices.IndexFunc(body, func(stmt ir.Stmt) bool { _, chooses := stmt.(*ir.Choose); return chooses })
	if fork < 0 {
		fork = len(body)
	}
	var values []value.Value
	enabled, s := true, a.scope
	err := catch(func() {
		if enabled = e.execute(&a, body[:fork], &s); enabled && fork < len(body) {
			values = options(body[fork].(*ir.Choose), body[fork+1:], s, len(a.Choices))
		}
	})
	var fault *UndefinedError
	switch {
	case err != nil && !errors.As(err, &fault):
		panic(err)
	case !enabled:
		return true
	case a.Failed != nil:
		return yield(&a.Outcome)
	case fault != nil:
		a.Undefined, a.scope = fault, s
		return yield(&a.Outcome)
	case fork == len(body):
		a.Next, a.scope = append(State{}, a.state...), s
		return yield(&a.Outcome)
	}
	for _, v := range values {
		next := a
		next.Choices, next.scope = append(slices.Clip(a.Choices), v), s.with(body[fork].(*ir.Choose).Local, v)
		next.Traffic = slices.Clip(a.Traffic)
		if !e.branch(next, body[fork+1:], options, yield) {
			return false
		}
	}
	return true
}

// execute runs statements that choose nothing, and returns false if they disable the attempt.
func (e *Evaluator) execute(a *attempt, body []ir.Stmt, s *scope) bool {
	for _, stmt := range body {
		s.state = a.state
		switch stmt := stmt.(type) {
		case *ir.Let:
			*s = s.with(stmt.Local, e.eval(stmt.Value, *s))
		case *ir.Require:
			if !e.truth(stmt.Cond, *s) {
				return false
			}
		case *ir.Assert:
			if !e.truth(stmt.Cond, *s) && a.Failed == nil {
				a.Failed, a.scope = stmt, *s
			}
		case *ir.Assign:
			a.state = e.assign(stmt.Writes, *s)
		case *ir.Observe:
			a.Traffic = append(a.Traffic, Traffic{stmt, e.eval(stmt.Message, *s)})
		case *ir.If:
			if inner := *s; e.truth(stmt.Cond, inner) && !e.execute(a, stmt.Body, &inner) {
				return false
			}
		case *ir.For:
			for _, element := range e.items(stmt.Domain, *s) {
				if inner := s.with(stmt.Local, element); !e.execute(a, stmt.Body, &inner) {
					return false
				}
			}
		default:
			panic(fmt.Sprintf("eval: misplaced %T", stmt))
		}
	}
	return true
}
