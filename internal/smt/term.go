// Package smt builds first-order terms and writes them as SMT-LIB 2. It knows
// nothing of events.
//
// A Builder simplifies as it builds and shares equal terms, so equal pointers
// mean equal terms. Numbers are kept as linear sums of atoms, and an integer
// may stand wherever a real may. The value of a division by zero is not
// specified: callers must guard it.
package smt

import (
	"math/big"
	"slices"
	"strconv"
)

// Sort is Bool, Int, Real, or the name of an uninterpreted sort.
type Sort string

// The interpreted sorts.
const (
	Bool Sort = "Bool"
	Int  Sort = "Int"
	Real Sort = "Real"
)

func (s Sort) numeric() bool { return s == Int || s == Real }

type op uint8

const (
	opTrue op = iota
	opFalse
	opVariable
	opApply
	opNot
	opAnd
	opOr
	opIte
	opEq       // of two terms that are not numbers
	opZero     // its argument is 0
	opAtMost0  // its argument is at most 0
	opSum      // offset + Σ weights[i]·args[i]; a constant has no args
	opMul      // neither factor is a constant
	opDiv      // Euclidean
	opMod      // Euclidean
	opQuotient // exact
	opFloor
	opForall
)

// Term is an immutable formula or value.
type Term struct {
	id       int
	op       op
	sort     Sort
	args     []*Term
	weights  []*big.Rat
	offset   *big.Rat
	fn       *Func
	bound    []*Term // opForall
	triggers []*Term // opForall: one multi-pattern, or none to let the solver choose

	free  []*Term // the variables that no quantifier inside binds, ascending
	rigid bool    // it mentions only numbers and rigid functions
	// quantified says that it has a quantifier inside.
	quantified bool
	negated    *Term
}

// Func is an uninterpreted function or constant.
type Func struct {
	Name   string // any text; a script makes a safe and unique symbol of it
	Params []Sort
	Result Sort
	// Rigid marks a parameter, which is preferred as the fixed factor of a product.
	Rigid bool
	// Facts returns what is true of the function, alone and together with those that
	// a script declared before it. Facts are asserted without condition, so they must
	// hold of the intended meaning for every argument.
	Facts func(earlier []*Func) []*Term
	// About is the term, if any, that the function sums up. It serves only to find seeds.
	About *Term

	id int
}

// Builder makes terms. It is not safe for concurrent use.
type Builder struct {
	True, False *Term

	terms map[string]*Term
	count int
	sorts map[Sort]bool
	key   []byte
	// Types and spans ask for the same few comparisons again and again.
	integers map[int]*Term
	atMost   map[[2]*Term]*Term
}

// NewBuilder returns a builder with no terms but the two truth values.
func NewBuilder() *Builder {
	b := &Builder{terms: map[string]*Term{}, sorts: map[Sort]bool{}, integers: map[int]*Term{}, atMost: map[[2]*Term]*Term{}}
	b.True, b.False = b.intern(Term{op: opTrue, sort: Bool}), b.intern(Term{op: opFalse, sort: Bool})
	b.True.negated, b.False.negated = b.False, b.True
	return b
}

// Size is the number of terms made so far.
func (b *Builder) Size() int { return b.count }

// ID tells t from every other term of its builder.
func (t *Term) ID() int { return t.id }

// Sort returns the sort of t.
func (t *Term) Sort() Sort { return t.sort }

// Free returns the variables that are free in t.
func (t *Term) Free() []*Term { return t.free }

// Quantified reports whether t has a quantifier in it.
func (t *Term) Quantified() bool { return t.quantified }

// NewSort returns a new uninterpreted sort.
func (b *Builder) NewSort(name string) Sort {
	sort := Sort(unique(symbol(name), func(s string) bool { return b.sorts[Sort(s)] }))
	b.sorts[sort] = true
	return sort
}

// Variable returns a new variable, for one quantifier to bind.
func (b *Builder) Variable(sort Sort) *Term {
	b.count++
	t := &Term{id: b.count, op: opVariable, sort: sort}
	t.free = []*Term{t}
	return t
}

// Variables returns a new variable of each sort.
func (b *Builder) Variables(sorts []Sort) []*Term {
	variables := make([]*Term, len(sorts))
	for i, sort := range sorts {
		variables[i] = b.Variable(sort)
	}
	return variables
}

// Sorts returns the sort of each term.
func Sorts(terms []*Term) []Sort {
	sorts := make([]Sort, len(terms))
	for i, t := range terms {
		sorts[i] = t.sort
	}
	return sorts
}

// Apply applies fn, which belongs to this builder from then on.
func (b *Builder) Apply(fn *Func, args ...*Term) *Term {
	if fn.id == 0 {
		b.count++
		fn.id = b.count
	}
	return b.intern(Term{op: opApply, sort: fn.Result, fn: fn, args: slices.Clone(args)})
}

// appendKey appends what tells t from every term of another structure.
func (t *Term) appendKey(key []byte) []byte {
	key = append(key, byte(t.op))
	if t.fn != nil {
		key = strconv.AppendInt(key, int64(t.fn.id), 36)
	}
	for _, group := range [][]*Term{t.args, t.bound, t.triggers} {
		key = append(key, ';')
		for _, part := range group {
			key = append(strconv.AppendInt(key, int64(part.id), 36), ',')
		}
	}
	for _, weight := range t.weights {
		key = appendRat(key, weight)
	}
	if t.offset != nil {
		key = appendRat(key, t.offset)
	}
	return key
}

// intern takes its draft by value, since most terms are known and then need no memory.
func (b *Builder) intern(draft Term) *Term {
	b.key = draft.appendKey(b.key[:0])
	if known := b.terms[string(b.key)]; known != nil {
		return known
	}
	t := new(draft)
	b.count++
	t.id, t.rigid = b.count, t.fn == nil || t.fn.Rigid
	for _, arg := range t.args {
		t.free, t.rigid = union(t.free, arg.free), t.rigid && arg.rigid
		t.quantified = t.quantified || arg.quantified
	}
	if t.op == opForall {
		t.quantified = true
		t.free = slices.DeleteFunc(slices.Clone(t.free), func(v *Term) bool { return slices.Contains(t.bound, v) })
	}
	b.terms[string(b.key)] = t
	return t
}

func appendRat(key []byte, r *big.Rat) []byte {
	if r.IsInt() && r.Num().IsInt64() {
		return append(strconv.AppendInt(key, r.Num().Int64(), 36), ',')
	}
	return append(append(append(key, '#'), r.String()...), ',')
}

func byID(a, b *Term) int { return a.id - b.id }

func union(a, b []*Term) []*Term {
	if len(a) == 0 || slices.Equal(a, b) {
		return b
	} else if len(b) == 0 {
		return a
	}
	all := slices.Concat(a, b)
	slices.SortFunc(all, byID)
	return slices.Compact(all)
}

func (t *Term) mentions(variable *Term) bool { return slices.Contains(t.free, variable) }

// walk visits each distinct part of t once, for as long as visit returns true.
func (t *Term) walk(seen map[*Term]bool, visit func(*Term) bool) {
	if seen[t] {
		return
	}
	if seen[t] = true; visit(t) {
		for _, arg := range t.args {
			arg.walk(seen, visit)
		}
	}
}

// Reading returns the functions that t applies to terms with any of the variables.
func (t *Term) Reading(variables []*Term) (read []*Func) {
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		mentions := slices.ContainsFunc(variables, part.mentions)
		if mentions && part.op == opApply {
			read = append(read, part.fn)
		}
		return mentions
	})
	return read
}
