// Package encode turns obligations into first-order formulas.
//
// It runs the core language symbolically. A value of the spec becomes a sym: a
// term, or a structure whose leaves are terms. Maps and lists are Go functions
// from key to value, and sets are unions of parts (group.go), so a write is
// substituted into what reads it and no array theory is needed. Each expression
// yields its value and the condition under which it is defined; where that is
// false, the value is arbitrary.
//
// There are two modes. For a proof, variables are uninterpreted functions, and
// what first-order logic cannot say (a count, the outcome of a loop) is a new
// function with facts that are true of the real thing; so `unsat` is a proof.
// For a search, a Scope makes every value finite; a model is then only a
// candidate, which the reference evaluator must confirm.
package encode

import (
	"fmt"
	"slices"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/value"
)

type term = *smt.Term

// Options choose among encodings of one obligation.
type Options struct {
	// Scope, if set, makes the encoding a search for a small counterexample.
	Scope *Scope
	// Expand lists more domains of fixed size in place of a quantifier, and states
	// each quantifier over a span at its two ends as well.
	Expand bool
	// Lean relates a sum only to what it becomes in other states. Where a spec has
	// many, comparing each with every other swamps the solver.
	Lean bool
	// Parts relates counts through the regions of their Venn diagram, and lets other sums be split in two.
	Parts bool
	// Stop, if set, is asked now and then, with an estimate of the time spent on a formula, whether to give it up.
	Stop func(spent time.Duration) bool
}

// Construct is a place in a spec that an encoding does not capture exactly.
type Construct struct {
	Pos  ir.Pos
	What string
}

func (c Construct) String() string {
	if c.Pos.File == "" {
		return c.What
	}
	return fmt.Sprintf("%s at %s:%d", c.What, c.Pos.File, c.Pos.Line)
}

// UnsupportedError means that an obligation has no encoding. It is never a proof.
type UnsupportedError struct{ Construct }

func (u *UnsupportedError) Error() string { return "the prover cannot encode " + u.String() }

func unsupported(pos ir.Pos, what string) *UnsupportedError {
	return &UnsupportedError{Construct{pos, what}}
}

// Encoder encodes obligations of one system. It is not safe for concurrent use.
type Encoder struct {
	*smt.Builder
	Options
	// Inexact lists what the formulas so far only approximate.
	Inexact []Construct

	system *ir.System
	fixed  []value.Value
	params []sym
	// endless says that a variable may hold an infinite set, which has no size and no least element.
	endless bool
	work    int

	sorts     map[string]*sortEncoding
	handles   []*handle
	families  map[familyKey]*family
	summed    map[*smt.Func]*family
	firstSums map[ir.Pos]firstSum
	witnesses map[witnessKey][]*smt.Func
	canon     map[canonKey]term

	search
	premises
}

// New returns an encoder for system with the parameters that are not nil in fixed.
func New(system *ir.System, fixed []value.Value, options Options) *Encoder {
	return &Encoder{
		Builder: smt.NewBuilder(), Options: options, system: system, fixed: fixed[:len(system.Params)],
		endless: gathersEndlessly(system),
		sorts:   map[string]*sortEncoding{}, families: map[familyKey]*family{}, summed: map[*smt.Func]*family{},
		firstSums: map[ir.Pos]firstSum{},
		witnesses: map[witnessKey][]*smt.Func{}, canon: map[canonKey]term{},
	}
}

// Guarded runs f, which may build terms, and returns the *UnsupportedError that ends it, if any.
func (e *Encoder) Guarded(f func()) (err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *UnsupportedError:
			err = fault
		default:
			panic(fault)
		}
	}()
	e.work = 0
	f()
	return nil
}

// The most operators that one formula may take to encode, for a proof and for a search.
const (
	proofWork  = 3_000_000
	searchWork = 600_000
)

// Spent estimates the time that the last formula took. It is the same on any machine.
func (e *Encoder) Spent() time.Duration { return time.Duration(e.work) * 3 * time.Microsecond }

// Spend counts a step of work on a formula that is done elsewhere. Call it under Guarded.
func (e *Encoder) Spend() { e.spend(ir.Pos{}) }

func (e *Encoder) spend(pos ir.Pos) {
	if e.work++; e.work > proofWork || e.Scope != nil && e.work > searchWork || e.work%1024 == 0 && e.Stop != nil && e.Stop(e.Spent()) {
		panic(unsupported(pos, "a formula this large"))
	}
}

func (e *Encoder) approximate(pos ir.Pos, what string) {
	if construct := (Construct{pos, what}); !slices.Contains(e.Inexact, construct) {
		e.Inexact = append(e.Inexact, construct)
	}
}

// scope is what an expression can read.
type scope struct {
	state  []sym
	locals *binding
}

type binding struct {
	local *ir.Local
	value sym
	outer *binding
}

func (s scope) with(local *ir.Local, v sym) scope {
	s.locals = &binding{local, v, s.locals}
	return s
}

func (s scope) at(state []sym) scope {
	s.state = state
	return s
}

func (s scope) lookup(local *ir.Local) sym {
	for at := s.locals; at != nil; at = at.outer {
		if at.local == local {
			return at.value
		}
	}
	panic("encode: " + local.Name + " is not bound")
}

func finite(t *ir.Type) bool {
	switch t.Kind {
	case ir.Int:
		return t.Lo != nil && t.Hi != nil
	case ir.Real:
		return false
	case ir.Record:
		return !slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return !finite(f.Type) })
	case ir.Option, ir.Set:
		return finite(t.Elem)
	case ir.List, ir.Bag:
		return t.Capacity != nil && finite(t.Elem)
	case ir.Map:
		return finite(t.Key) && finite(t.Elem)
	}
	return true
}

func infiniteDomain(domain *ir.Expr) bool { return domain.Op == ir.OpAll && !finite(domain.Type.Elem) }

// gathersEndlessly reports whether any set or list is made from an infinite type.
func gathersEndlessly(system *ir.System) bool {
	found := false
	ir.WalkExprs(system, func(x *ir.Expr) {
		found = found || x.Any(func(part *ir.Expr) bool { return part.Op == ir.OpGather && infiniteDomain(part.Args[0]) })
	})
	return found
}

// members lists a type that the fixed parameters make finite and no larger than limit.
func (e *Encoder) members(t *ir.Type, limit int) ([]value.Value, bool) {
	evaluator := eval.New(e.system, e.fixed)
	if size, isFinite, err := evaluator.Size(t); err != nil || !isFinite || size.Cmp(value.Nth(limit)) > 0 {
		return nil, false
	}
	members, err := evaluator.Members(t)
	return members, err == nil
}
