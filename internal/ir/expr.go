package ir

import (
	"slices"

	"github.com/evident/evident/internal/value"
)

// Pos is a stretch of source, or the zero value for what has none.
type Pos struct {
	File         string
	Line, Column int    // from 1
	Text         string // the source as written
}

// Op is an operator. The comments name Args in order.
type Op uint8

// The operators.
const (
	OpConst Op = iota // Value
	OpParam           // Param
	OpVar             // Var, in the current state
	OpLocal           // Local
	OpLet             // (v, body): body, with Local bound to v
	OpCheck           // (p, v): v; undefined, for the reason in Note, if p is false

	OpNot // (p)
	OpAnd // (p…): stops at the first false
	OpOr  // (p…): stops at the first true
	OpIf  // (p, a, b): evaluates one branch
	OpEq  // (a, b): any one shape; maps have one key type
	OpLt  // (a, b): two Ints or two Reals, like every operator down to OpMax
	OpLe
	OpAdd
	OpSub
	OpMul
	OpDiv // Euclidean on Ints, exact on Reals; undefined if b is 0
	OpMod // Euclidean, Ints only; undefined if b is 0
	OpMin
	OpMax
	OpToReal // (n)
	OpFloor  // (r): an Int
	OpRaise  // (n): n + 1 for an unbounded timer; n itself under `saturate = K` if n >= K

	OpRecord // (field…)
	OpField  // (record): field number Field
	OpSome   // (v); none is an OpConst
	OpIsSome // (option)
	OpUnwrap // (option): undefined on none

	OpCollect    // (element…): a Set, Bag or List, as Type says
	OpSpan       // (lo, hi): the Set of the Ints from lo to hi
	OpAll        // (): the Set of all values of Type.Elem; if infinite, only a domain or the first argument of OpContains
	OpContains   // (collection, v)
	OpLength     // (collection)
	OpUnion      // (set, set)
	OpIntersect  // (set, set)
	OpDifference // (set, set)
	OpConcat     // (list, list)
	OpInsert     // (collection, v): at the end of a List
	OpRemove     // (set or bag, v): without one copy of v, if it has one
	OpRemoveAt   // (list, i): undefined unless 0 <= i < length
	OpIndex      // (list, i) or (map, key): undefined outside the list or the key type
	OpFill       // (v): the Map with v at every key

	// The rest bind Local to each element of their first argument, the domain: a
	// List in order, a Set or Bag ascending, each copy in turn. Only OpFirst stops
	// early: the others are undefined if any element makes them so.

	OpForall   // (domain, p)
	OpExists   // (domain, p)
	OpSum      // (domain, n)
	OpFirst    // (domain, p, v): v at the first element with p; undefined if there is none
	OpGather   // (domain, p, v): the Set or List, as Type says, of v at each element with p
	OpTabulate // (OpAll of the key type, v): the Map with v at each key
	OpEach     // (collection or map, v): each element, or each value of the map, replaced by v, which is never undefined
)

// Expr is a typed expression. Subtrees may be shared, and so one Local may be
// bound in several places; the innermost binding counts.
type Expr struct {
	Op    Op
	Type  *Type
	Args  []*Expr
	Pos   Pos
	Value value.Value
	Param *Param
	Var   *Var
	Local *Local
	Field int
	Note  string
}

// Local is a bound name, identified by its address.
type Local struct {
	Name string
	Type *Type
}

// Binds reports whether e binds e.Local in the arguments after its first.
func (e *Expr) Binds() bool { return e.Op == OpLet || e.Op >= OpForall }

// Walk visits e and, for as long as visit returns true, what it is made of.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if e != nil && visit(e) {
		for _, arg := range e.Args {
			arg.Walk(visit)
		}
	}
}

// Any reports whether e or a part of it passes the test.
func (e *Expr) Any(test func(*Expr) bool) bool {
	found := false
	e.Walk(func(part *Expr) bool {
		found = found || test(part)
		return !found
	})
	return found
}

// Mentions reports whether e reads local.
func (e *Expr) Mentions(local *Local) bool {
	return e.Any(func(part *Expr) bool { return part.Op == OpLocal && part.Local == local })
}

// Partial reports whether e has an operator that can be undefined.
func (e *Expr) Partial() bool {
	partial := []Op{OpCheck, OpDiv, OpMod, OpUnwrap, OpRemoveAt, OpIndex, OpFirst}
	return e.Any(func(part *Expr) bool { return slices.Contains(partial, part.Op) })
}

// Apply builds an expression from its operator, type and arguments.
func Apply(op Op, t *Type, args ...*Expr) *Expr { return &Expr{Op: op, Type: t, Args: args} }

// Const builds a constant.
func Const(t *Type, v value.Value) *Expr { return &Expr{Op: OpConst, Type: t, Value: v} }

// Number builds an integer constant.
func Number(n int64) *Expr { return Const(IntType(), value.NewInt(n)) }

// Truth builds a Boolean constant.
func Truth(b bool) *Expr { return Const(BoolType(), value.Bool(b)) }

// All builds the set of all values of t.
func All(t *Type) *Expr { return Apply(OpAll, &Type{Kind: Set, Elem: t}) }

// Read builds the expression that reads l.
func (l *Local) Read() *Expr { return &Expr{Op: OpLocal, Type: l.Type, Local: l} }

// Read builds the expression that reads v.
func (v *Var) Read() *Expr { return &Expr{Op: OpVar, Type: v.Type, Var: v} }

// Read builds the expression that reads p.
func (p *Param) Read() *Expr { return &Expr{Op: OpParam, Type: p.Type, Param: p} }
