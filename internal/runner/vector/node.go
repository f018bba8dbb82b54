// Package vector computes integer expressions over hundreds of states at once.
//
// A Builder makes a graph of Nodes, folding constants, sharing equal parts and
// tracking the range of each. Schedule turns a Block of steps into a Program, and
// a Machine runs that on a batch of packed states. Each instruction is one tight
// loop over a column that holds a value for each lane, so the cost of decoding it
// is shared by the batch, and no branch depends on a state.
//
// The only control is the Loop, which gives each lane some number of lanes in an
// inner frame. A guard is a loop of zero or one; a choice or a quantifier, of
// more. A node is computed in the frame that first needs it.
//
// Both arms of a condition are computed, so a node stays within its range in
// every lane, even one whose result is never used.
package vector

import (
	"encoding/binary"
	"math/bits"
)

// Limit bounds the operands and results of arithmetic, so that nothing wraps.
const Limit = 1 << 60

type op uint8

const (
	opConst  op = iota
	opLoad      // the code in slot k, plus Lo
	opLoadAt    // the same, for the slot args[0]
	opIndex     // the number of this lane among those that one outer lane was given
	opAdd
	opSub
	opMul
	opDiv
	opMod
	opMin
	opMax
	opEq
	opLt
	opAnd
	opOr
	opXor
	opShl
	opShr
	opOnes
	opIf
	opLookup // table[args[0] - args[0].Lo]
	opCall   // where the memo keeps the answer to args[1:], in lanes where args[0] is 1
	opResult // cell k of the answer args[0]
	opReduce // total k of a reduction

	// The rest are instructions only.
	opImport
	opLoadLookup
	opLoop
	opNote
	opSuccessor
)

// Range is the integers from Lo to Hi.
type Range struct{ Lo, Hi int64 }

// Bits returns the width of the greatest offset from Lo.
func (r Range) Bits() int { return bits.Len64(uint64(r.Hi - r.Lo)) }

// Magnitude returns the greatest absolute value.
func (r Range) Magnitude() int64 { return max(r.Hi, -r.Lo) }

// Node is an integer in each lane. A truth value is 0 or 1.
type Node struct {
	Range
	op        op
	code      bool
	id        int
	args      []*Node
	k         int64
	table     []int64
	memo      *memo
	reduction *reduction
}

// Const returns the value of n, if it is the same in every lane.
func (n *Node) Const() (int64, bool) { return n.Lo, n.op == opConst }

// Is reports whether n is the constant k.
func (n *Node) Is(k int64) bool { return n.op == opConst && n.Lo == k }

// Builder makes nodes. Equal expressions are one node.
type Builder struct {
	nodes   map[string]*Node
	memos   map[string]*memo
	tables  map[operation]*Node
	count   int
	entries int // in all tables
	key     []byte
}

// NewBuilder returns a builder with no nodes.
func NewBuilder() *Builder {
	return &Builder{nodes: map[string]*Node{}, memos: map[string]*memo{}, tables: map[operation]*Node{}}
}

func (b *Builder) fresh(n Node) *Node {
	b.count++
	n.id = b.count
	return &n
}

func (b *Builder) share(n Node) *Node {
	if n.Lo == n.Hi {
		n = Node{Range: n.Range}
	}
	key := appendNumbers(append(b.key[:0], byte(n.op)), n.k, n.Lo, n.Hi)
	for _, arg := range n.args {
		key = appendNumbers(key, int64(arg.id))
	}
	b.key = appendNumbers(key, n.table...)
	shared := b.nodes[string(b.key)]
	if shared == nil {
		shared, b.entries = b.fresh(n), b.entries+len(n.table)
		b.nodes[string(b.key)] = shared
	}
	return shared
}

func appendNumbers(key []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, n)
	}
	return key
}

// Int returns a constant.
func (b *Builder) Int(k int64) *Node { return b.share(Node{Range: Range{k, k}}) }

// Bool returns the constant 0 or 1.
func (b *Builder) Bool(truth bool) *Node { return b.Int(bit(truth)) }

// Load returns r.Lo plus the code in a slot of the state. The sum must lie in r.
func (b *Builder) Load(slot *Node, r Range) *Node {
	if k, fixed := slot.Const(); fixed {
		return b.share(Node{op: opLoad, Range: r, k: k})
	}
	return b.share(Node{op: opLoadAt, Range: r, args: []*Node{slot}})
}

// Index returns a new node that counts from 0 in a loop of count lanes.
func (b *Builder) Index(count *Node) *Node {
	return b.fresh(Node{op: opIndex, Range: Range{0, max(count.Hi-1, 0)}})
}

// reduction totals the terms over the lanes of a loop.
type reduction struct {
	count, index *Node
	terms        []Term
	totals       []*Node
}

// Term is a value to add up over a loop or, if Greatest is set, to take the
// greatest of. Either total starts at 0.
type Term struct {
	Value    *Node
	Greatest bool
}

// Reduce returns the total of each term over the count values of index. A sum must stay within Limit.
func (b *Builder) Reduce(count, index *Node, terms ...Term) []*Node {
	r := &reduction{count: count, index: index}
	totals := make([]*Node, len(terms))
	for i, term := range terms {
		span := Range{0, max(term.Value.Hi, 0)}
		if !term.Greatest {
			span = Range{min(term.Value.Lo, 0) * count.Hi, span.Hi * count.Hi}
		}
		if totals[i] = b.Int(0); span.Lo != span.Hi && count.Hi > 0 {
			totals[i] = b.fresh(Node{op: opReduce, Range: span, reduction: r})
			r.terms, r.totals = append(r.terms, term), append(r.totals, totals[i])
		}
	}
	return totals
}

// Call asks the Machine's Resolver for the results of function site, in the
// lanes where active is 1. Answers are remembered, so the function must be pure.
// Where it fails or is not active, each result is the low end of its range.
func (b *Builder) Call(site int, active *Node, args []*Node, ranges []Range) (results []*Node, failed *Node) {
	m := b.memoFor(site, args, ranges)
	answer := b.share(Node{op: opCall, Range: Range{0, Limit}, k: int64(m.id), memo: m, args: append([]*Node{active}, args...)})
	cell := func(at int, r Range) *Node {
		return b.share(Node{op: opResult, Range: r, k: int64(m.keyWords + at), memo: m, args: []*Node{answer}})
	}
	for i, r := range ranges {
		results = append(results, cell(1+i, r))
	}
	return results, cell(0, Range{0, 1})
}

func bit(truth bool) int64 {
	if truth {
		return 1
	}
	return 0
}
