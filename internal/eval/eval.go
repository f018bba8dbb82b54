// Package eval is the reference evaluator: the plain, slow, executable meaning
// of package ir. It is the arbiter between the engines, and every counterexample
// is replayed on it before it is shown.
//
// Inside the package, something undefined or too large unwinds the stack as a
// panic; every exported function turns that into an error.
package eval

import (
	"fmt"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// State holds the value of each variable, by Var.Index.
type State []value.Value

// Equal reports whether s and other are one state.
func (s State) Equal(other State) bool { return value.Equal(value.List(s), value.List(other)) }

// Key returns a string that tells s from every other state of its system.
func (s State) Key() string { return string(value.AppendKey(nil, value.List(s))) }

// Binding is the value of a local.
type Binding struct {
	Local *ir.Local
	Value value.Value
}

// UndefinedError is a violation of the claim `defined`.
type UndefinedError struct {
	Pos    ir.Pos
	Reason string
}

func (u *UndefinedError) Error() string { return u.Reason }

// LimitError means that something is too large to evaluate. It says nothing about the spec's claims.
type LimitError struct {
	Pos    ir.Pos
	Reason string
}

func (l *LimitError) Error() string { return l.Reason }

const (
	// MaxElements is the size of the largest collection or domain that is listed.
	MaxElements = 1 << 20
	// MaxBits is the size of the largest product.
	MaxBits = 1 << 16
	// DefaultWork is the number of operators that one call may evaluate.
	DefaultWork = 50_000_000
)

// Evaluator evaluates one system at fixed parameter values. It is not safe for concurrent use.
type Evaluator struct {
	System *ir.System
	// Params may have nil entries; reading one gives a LimitError.
	Params []value.Value
	// Saturate is where unbounded timers stop; negative if they do not.
	Saturate int64
	// Work is the number of operators that one call may evaluate.
	Work int64

	// Approximated is set when an infinite domain is replaced by a finite range
	// that may miss something. Saturated is set when Saturate stops a timer.
	Approximated, Saturated bool

	remaining int64
	members   map[*ir.Type][]value.Value
}

// New returns an evaluator whose timers do not saturate.
func New(system *ir.System, params []value.Value) *Evaluator {
	return &Evaluator{System: system, Params: params, Saturate: -1, Work: DefaultWork, members: map[*ir.Type][]value.Value{}}
}

// Value evaluates x. The error is an *UndefinedError or a *LimitError.
func (e *Evaluator) Value(x *ir.Expr, state State, bound ...Binding) (v value.Value, err error) {
	err = e.run(func() { v = e.eval(x, scope{state: state}.withAll(bound)) })
	return v, err
}

// Holds evaluates a Boolean x, which is not true if there is an error.
func (e *Evaluator) Holds(x *ir.Expr, state State, bound ...Binding) (bool, error) {
	v, err := e.Value(x, state, bound...)
	return v == value.Bool(true), err
}

// Elements lists a domain. If it is infinite, the list covers what the conditions say of local.
func (e *Evaluator) Elements(binder ir.Binder, conditions *ir.Expr, state State, bound ...Binding) (items []value.Value, err error) {
	err = e.run(func() { items = e.domain(binder.Local, binder.Domain, scope{state: state}.withAll(bound), conditions) })
	return items, err
}

// run calls f with a fresh allowance of work.
func (e *Evaluator) run(f func()) error {
	e.remaining = e.Work
	return catch(f)
}

func catch(f func()) (err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *UndefinedError:
			err = fault
		case *LimitError:
			err = fault
		default:
			panic(fault)
		}
	}()
	f()
	return nil
}

func undefined(pos ir.Pos, format string, args ...any) *UndefinedError {
	return &UndefinedError{Pos: pos, Reason: fmt.Sprintf(format, args...)}
}

func tooLarge(pos ir.Pos, format string, args ...any) *LimitError {
	return &LimitError{Pos: pos, Reason: fmt.Sprintf(format, args...)}
}

func (e *Evaluator) spend(pos ir.Pos, work int) {
	if e.remaining -= int64(work); e.remaining < 0 {
		panic(tooLarge(pos, "evaluating this takes more than %d steps; use a smaller instance", e.Work))
	}
}

// scope is what an expression can read.
type scope struct {
	state  State
	locals *link
}

type link struct {
	Binding
	outer *link
}

func (s scope) with(local *ir.Local, v value.Value) scope {
	s.locals = &link{Binding{local, v}, s.locals}
	return s
}

func (s scope) withAll(bound []Binding) scope {
	for _, binding := range bound {
		s = s.with(binding.Local, binding.Value)
	}
	return s
}

func (s scope) lookup(local *ir.Local) value.Value {
	for at := s.locals; at != nil; at = at.outer {
		if at.Local == local {
			return at.Value
		}
	}
	return nil
}

// Spent returns how much of Work the last call used.
func (e *Evaluator) Spent() int64 { return e.Work - e.remaining }
