package vector

import (
	"math/bits"
	"slices"
)

const (
	// widestTable is the greatest number of values of a node for which every
	// function of that node alone becomes one table look-up.
	widestTable = 128
	// widestCode is the same for a node that is a Code, until tables have mostEntries in all.
	widestCode  = 4096
	mostEntries = 1 << 20
)

// Code returns n, and notes that it is costly to take apart.
func (b *Builder) Code(n *Node) *Node {
	n.code = true
	return n
}

// base returns the node that n is a table of, or else n.
func (n *Node) base() *Node {
	if n.op == opLookup {
		return n.args[0]
	}
	return n
}

// tabled reports whether functions of n become tables.
func (b *Builder) tabled(n *Node) bool {
	base := n.base()
	return base.Hi-base.Lo < widestTable || base.code && base.Hi-base.Lo < widestCode && b.entries < mostEntries
}

// apply is the meaning of each operator.
func apply(o op, x, y, z int64) int64 {
	switch o {
	case opAdd:
		return x + y
	case opSub:
		return x - y
	case opMul:
		return x * y
	case opDiv:
		quotient, _ := divide(x, y)
		return quotient
	case opMod:
		_, remainder := divide(x, y)
		return remainder
	case opMin:
		return min(x, y)
	case opMax:
		return max(x, y)
	case opEq:
		return bit(x == y)
	case opLt:
		return bit(x < y)
	case opAnd:
		return x & y
	case opOr:
		return x | y
	case opXor:
		return x ^ y
	case opShl:
		return x << (y & 63)
	case opShr:
		return x >> (y & 63)
	case opOnes:
		return int64(bits.OnesCount64(uint64(x)))
	}
	return z ^ (y^z)&-x
}

// divide is Euclidean, and gives zeros for a divisor of 0.
func divide(x, y int64) (quotient, remainder int64) {
	if y == 0 {
		return 0, 0
	}
	quotient, remainder = x/y, x%y
	negative, sign := remainder>>63, y>>63|1
	return quotient - sign&negative, remainder + (y*sign)&negative
}

// operate builds an operator whose result lies in r.
func (b *Builder) operate(o op, r Range, args ...*Node) *Node {
	var base *Node
	for _, arg := range args {
		switch arg = arg.base(); {
		case arg.op == opConst:
		case !b.tabled(arg) || base != nil && base != arg:
			return b.share(Node{op: o, Range: r, args: args})
		default:
			base = arg
		}
	}
	if base == nil {
		base = b.Int(0)
	}
	operation := operation{op: o}
	copy(operation.args[:], args)
	if b.tables[operation] == nil {
		b.tables[operation] = b.lookup(base, tabulate(o, base, args))
	}
	return b.tables[operation]
}

// operation is an operator with its operands.
type operation struct {
	op   op
	args [3]*Node
}

func tabulate(o op, base *Node, args []*Node) []int64 {
	table := make([]int64, base.Hi-base.Lo+1)
	for i := range table {
		var operands [3]int64
		for j, arg := range args {
			switch arg.op {
			case opConst:
				operands[j] = arg.Lo
			case opLookup:
				operands[j] = arg.table[i]
			default:
				operands[j] = base.Lo + int64(i)
			}
		}
		table[i] = apply(o, operands[0], operands[1], operands[2])
	}
	return table
}

func (b *Builder) lookup(base *Node, table []int64) *Node {
	for i, v := range table {
		if v != base.Lo+int64(i) {
			return b.share(Node{op: opLookup, Range: Range{slices.Min(table), slices.Max(table)}, args: []*Node{base}, table: table})
		}
	}
	return base
}

// ordered puts the operands of a commutative operator in one order, a constant last.
func ordered(x, y *Node) (*Node, *Node) {
	if x.op == opConst || y.op != opConst && y.id < x.id {
		return y, x
	}
	return x, y
}

// split returns n as a node plus a constant.
func split(n *Node) (*Node, int64) {
	if n.op == opAdd && n.args[1].op == opConst {
		return n.args[0], n.args[1].Lo
	}
	return n, 0
}

// Add returns x + y.
func (b *Builder) Add(x, y *Node) *Node {
	x, y = ordered(x, y)
	if inner, k := split(x); k != 0 && y.op == opConst {
		x, y = inner, b.Int(k+y.Lo)
	}
	if y.Is(0) {
		return x
	}
	return b.operate(opAdd, Range{x.Lo + y.Lo, x.Hi + y.Hi}, x, y)
}

// Plus returns x + k.
func (b *Builder) Plus(x *Node, k int64) *Node { return b.Add(x, b.Int(k)) }

// Sub returns x - y.
func (b *Builder) Sub(x, y *Node) *Node {
	if y.op == opConst {
		return b.Plus(x, -y.Lo)
	}
	left, j := split(x)
	if right, k := split(y); left == right {
		return b.Int(j - k)
	}
	return b.operate(opSub, Range{x.Lo - y.Hi, x.Hi - y.Lo}, x, y)
}

// Mul returns x * y, which must stay within Limit.
func (b *Builder) Mul(x, y *Node) *Node {
	if x, y = ordered(x, y); y.Is(1) {
		return x
	}
	corners := []int64{x.Lo * y.Lo, x.Lo * y.Hi, x.Hi * y.Lo, x.Hi * y.Hi}
	return b.operate(opMul, Range{slices.Min(corners), slices.Max(corners)}, x, y)
}

func powerOfTwo(n *Node) bool { return n.op == opConst && n.Lo > 0 && n.Lo&(n.Lo-1) == 0 }

// byReciprocal reports whether x / y is exactly, and more quickly, a product and a shift.
func (b *Builder) byReciprocal(x, y *Node) bool {
	return !b.tabled(x) && y.op == opConst && y.Lo > 0 && y.Lo <= 1<<30 && x.Lo >= 0 && x.Hi <= 1<<30
}

// Div returns the Euclidean quotient, or 0 if y is 0.
func (b *Builder) Div(x, y *Node) *Node {
	r := Range{-x.Magnitude(), x.Magnitude()}
	switch {
	case powerOfTwo(y):
		return b.Shr(x, b.Int(int64(bits.TrailingZeros64(uint64(y.Lo)))))
	case b.byReciprocal(x, y):
		shift := 30 + int64(bits.Len64(uint64(y.Lo)))
		return b.Shr(b.Mul(x, b.Int(1<<shift/y.Lo+1)), b.Int(shift))
	case x.Lo >= 0 && y.Lo >= 0:
		r = Range{0, x.Hi / max(y.Lo, 1)}
	}
	return b.operate(opDiv, r, x, y)
}

// Mod returns the Euclidean remainder, or 0 if y is 0.
func (b *Builder) Mod(x, y *Node) *Node {
	switch {
	case x.Lo >= 0 && x.Hi < y.Lo:
		return x
	case powerOfTwo(y):
		return b.And(x, b.Int(y.Lo-1))
	case b.byReciprocal(x, y):
		return b.operate(opSub, Range{0, y.Lo - 1}, x, b.Mul(b.Div(x, y), y))
	}
	return b.operate(opMod, Range{0, max(y.Magnitude()-1, 0)}, x, y)
}

// Min returns the lesser of x and y.
func (b *Builder) Min(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || x.Hi <= y.Lo:
		return x
	case y.Hi <= x.Lo:
		return y
	}
	return b.operate(opMin, Range{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}, x, y)
}

// Max returns the greater of x and y.
func (b *Builder) Max(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || x.Lo >= y.Hi:
		return x
	case y.Lo >= x.Hi:
		return y
	}
	return b.operate(opMax, Range{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}, x, y)
}

// Clamp returns the value of r that is nearest to x.
func (b *Builder) Clamp(x *Node, r Range) *Node { return b.Min(b.Max(x, b.Int(r.Lo)), b.Int(r.Hi)) }

// Eq returns whether x is y.
func (b *Builder) Eq(x, y *Node) *Node {
	if x, y = ordered(x, y); x == y || x.Hi < y.Lo || y.Hi < x.Lo {
		return b.Bool(x == y)
	}
	return b.operate(opEq, Range{0, 1}, x, y)
}

// Lt returns whether x is less than y.
func (b *Builder) Lt(x, y *Node) *Node {
	if x == y || x.Hi < y.Lo || y.Hi <= x.Lo {
		return b.Bool(x.Hi < y.Lo)
	}
	return b.operate(opLt, Range{0, 1}, x, y)
}

// Le returns whether x is at most y.
func (b *Builder) Le(x, y *Node) *Node {
	switch {
	case y.op == opConst:
		return b.Lt(x, b.Plus(y, 1))
	case x.op == opConst:
		return b.Lt(b.Plus(x, -1), y)
	}
	return b.Not(b.Lt(y, x))
}

// Between returns whether x lies in r.
func (b *Builder) Between(x *Node, r Range) *Node {
	return b.And(b.Le(b.Int(r.Lo), x), b.Le(x, b.Int(r.Hi)))
}

// Not negates a truth value.
func (b *Builder) Not(p *Node) *Node { return b.Xor(p, b.Int(1)) }

// bitRange holds every number that has no more bits than x or y.
func bitRange(x, y *Node) Range {
	all := int64(1)<<bits.Len64(uint64(max(x.Hi, y.Hi, ^x.Lo, ^y.Lo))) - 1
	if x.Lo < 0 || y.Lo < 0 {
		return Range{^all, all}
	}
	return Range{0, all}
}

// covers reports whether the constant y has every bit that x may have.
func covers(y, x *Node) bool { return y.op == opConst && x.Lo >= 0 && bitRange(x, x).Hi&^y.Lo == 0 }

func opposite(x, y *Node) bool {
	negates := func(n, p *Node) bool {
		return n.op == opLookup && n.args[0] == p && p.Range == Range{0, 1} && n.table[0] == 1 && n.table[1] == 0
	}
	return negates(x, y) || negates(y, x)
}

// And is bitwise. One operand must never be negative.
func (b *Builder) And(x, y *Node) *Node {
	x, y = ordered(x, y)
	hi := min(x.Hi, y.Hi)
	switch {
	case x == y || covers(y, x):
		return x
	case opposite(x, y):
		return b.Int(0)
	case x.Lo < 0:
		hi = y.Hi
	case y.Lo < 0:
		hi = x.Hi
	}
	return b.operate(opAnd, Range{0, hi}, x, y)
}

// Or is bitwise.
func (b *Builder) Or(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || y.Is(0):
		return x
	case covers(y, x):
		return y
	case x.op == opAnd && y.op == opAnd:
		// Taking out a common factor makes a quantifier over pairs cost no more than one over each.
		for i, common := range x.args {
			if j := slices.Index(y.args, common); j >= 0 && x.args[1-i].Lo >= 0 && y.args[1-j].Lo >= 0 {
				return b.And(common, b.Or(x.args[1-i], y.args[1-j]))
			}
		}
	}
	return b.operate(opOr, bitRange(x, y), x, y)
}

// Xor is bitwise.
func (b *Builder) Xor(x, y *Node) *Node {
	if x, y = ordered(x, y); y.Is(0) {
		return x
	}
	return b.operate(opXor, bitRange(x, y), x, y)
}

// Shl shifts an x that is never negative left by y, from 0 to 63. It must stay within Limit.
func (b *Builder) Shl(x, y *Node) *Node {
	if y.Is(0) {
		return x
	}
	return b.operate(opShl, Range{x.Lo << y.Lo, x.Hi << y.Hi}, x, y)
}

// Shr shifts x right by y, from 0 to 63, and keeps its sign.
func (b *Builder) Shr(x, y *Node) *Node {
	if y.Is(0) {
		return x
	}
	return b.operate(opShr, Range{min(x.Lo>>y.Lo, x.Lo>>y.Hi), max(x.Hi>>y.Lo, x.Hi>>y.Hi)}, x, y)
}

// Ones counts the bits of an x that is never negative.
func (b *Builder) Ones(x *Node) *Node {
	return b.operate(opOnes, Range{0, int64(bits.Len64(uint64(x.Hi)))}, x)
}

// If returns x where p is 1, and y where it is 0.
func (b *Builder) If(p, x, y *Node) *Node {
	switch {
	case x == y || p.Is(1):
		return x
	case p.Is(0):
		return y
	case y.Is(0):
		return b.Mul(p, x)
	}
	return b.operate(opIf, Range{min(x.Lo, y.Lo), max(x.Hi, y.Hi)}, p, x, y)
}
