package eval

import (
	"errors"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Failure says why a condition does not hold.
type Failure struct {
	Part      ir.Pos          // the conjunct that is false or undefined
	Witness   []Binding       // the bound names for which it is
	Undefined *UndefinedError // nil if it is merely false
}

// Check returns nil if claim holds in state. The error is a *LimitError.
func (e *Evaluator) Check(claim *ir.Claim, state State) (*Failure, error) {
	return e.explain(claim.Expr(), scope{state: state})
}

// Explain is Check for any condition.
func (e *Evaluator) Explain(cond *ir.Expr, state State, bound ...Binding) (*Failure, error) {
	return e.explain(cond, scope{state: state}.withAll(bound))
}

// ExplainAssertion says why the assertion of a failed outcome is false.
func (e *Evaluator) ExplainAssertion(o *Outcome) (*Failure, error) {
	return e.explain(o.Failed.Cond, o.scope)
}

func (e *Evaluator) explain(cond *ir.Expr, s scope) (failure *Failure, err error) {
	err = e.run(func() {
		if !e.truth(cond, s) {
			failure = &Failure{Part: cond.Pos}
			e.narrow(failure, cond, s)
		}
	})
	if fault := (*UndefinedError)(nil); errors.As(err, &fault) {
		return &Failure{Part: fault.Pos, Undefined: fault}, nil
	}
	return failure, err
}

// narrow descends into the false cond for as long as one part of it is to blame.
func (e *Evaluator) narrow(failure *Failure, cond *ir.Expr, s scope) {
	if cond.Pos.File != "" {
		failure.Part = cond.Pos
	}
	switch cond.Op {
	case ir.OpAnd:
		for _, part := range cond.Args {
			if !e.truth(part, s) {
				e.narrowWritten(failure, part, s)
				return
			}
		}
	case ir.OpLet:
		e.narrowWritten(failure, cond.Args[1], s.with(cond.Local, e.eval(cond.Args[0], s)))
	case ir.OpForall:
		for _, element := range e.domain(cond.Local, cond.Args[0], s, cond.Args[1]) {
			if inner := s.with(cond.Local, element); !e.truth(cond.Args[1], inner) {
				failure.Witness = append(failure.Witness, Binding{cond.Local, element})
				e.narrowWritten(failure, cond.Args[1], inner)
				return
			}
		}
	}
}

// narrowWritten leaves alone a constant, which would explain nothing.
func (e *Evaluator) narrowWritten(failure *Failure, cond *ir.Expr, s scope) {
	if cond.Op != ir.OpConst {
		e.narrow(failure, cond, s)
	}
}

// Admits returns the first parameter outside its type or, failing that, the
// first assumption that does not hold. Both are nil if the values are allowed.
// What reads a parameter without a value is passed over.
func (e *Evaluator) Admits() (*ir.Param, *ir.Claim) {
	for i, param := range e.System.Params {
		if e.Params[i] != nil && e.refuses(func() bool { return e.within(param.Type, e.Params[i]) }) {
			return param, nil
		}
	}
	for _, assumption := range e.System.Assumptions {
		if e.refuses(func() bool { return e.truth(assumption.Expr(), scope{}) }) {
			return nil, assumption
		}
	}
	return nil, nil
}

func (e *Evaluator) refuses(test func() bool) bool {
	passed := false
	err := e.run(func() { passed = test() })
	var limit *LimitError
	return !passed && !errors.As(err, &limit)
}

// Shaped returns the system of spec that params select, or nil if they leave that open.
func Shaped(spec *ir.Spec, params []value.Value) *ir.System {
	for _, system := range spec.Systems {
		if holds, _ := New(system, params).Holds(system.Shape, nil); holds {
			return system
		}
	}
	return nil
}
