package vector

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// term is a node with the value that it must have in each row.
type term struct {
	node   *Node
	values []int64
}

const rows = 64

func euclid(x, y int64) (quotient, remainder int64) {
	if y == 0 {
		return 0, 0
	}
	q, r := new(big.Int).DivMod(big.NewInt(x), big.NewInt(y), new(big.Int))
	return q.Int64(), r.Int64()
}

// randomTerm combines some of the terms so far, or returns nil if their ranges do not allow the operator.
func randomTerm(b *Builder, random *rand.Rand, x, y, z term) *term {
	natural, modest := x.node.Lo >= 0, x.node.Magnitude() <= 1<<30 && y.node.Magnitude() <= 1<<30
	operators := []struct {
		allowed bool
		build   func(x, y *Node) *Node
		meaning func(x, y, z int64) int64
	}{
		{modest, b.Add, func(x, y, _ int64) int64 { return x + y }},
		{modest, b.Sub, func(x, y, _ int64) int64 { return x - y }},
		{modest, b.Mul, func(x, y, _ int64) int64 { return x * y }},
		{true, b.Div, func(x, y, _ int64) int64 { q, _ := euclid(x, y); return q }},
		{true, b.Mod, func(x, y, _ int64) int64 { _, r := euclid(x, y); return r }},
		{true, b.Min, func(x, y, _ int64) int64 { return min(x, y) }},
		{true, b.Max, func(x, y, _ int64) int64 { return max(x, y) }},
		{true, b.Eq, func(x, y, _ int64) int64 { return bit(x == y) }},
		{true, b.Le, func(x, y, _ int64) int64 { return bit(x <= y) }},
		{natural, b.And, func(x, y, _ int64) int64 { return x & y }},
		{true, b.Or, func(x, y, _ int64) int64 { return x | y }},
		{true, b.Xor, func(x, y, _ int64) int64 { return x ^ y }},
		{y.node.Lo >= 0 && y.node.Hi < 64, b.Shr, func(x, y, _ int64) int64 { return x >> y }},
		{natural && modest && y.node.Lo >= 0 && y.node.Hi < 30, b.Shl, func(x, y, _ int64) int64 { return x << y }},
		{true, func(x, y *Node) *Node { return b.If(b.Lt(z.node, x), x, y) }, func(x, y, z int64) int64 { return []int64{y, x}[bit(z < x)] }},
	}
	operator := operators[random.IntN(len(operators))]
	if !operator.allowed {
		return nil
	}
	made := &term{node: operator.build(x.node, y.node)}
	for row := range rows {
		made.values = append(made.values, operator.meaning(x.values[row], y.values[row], z.values[row]))
	}
	return made
}

// TestFoldingKeepsValuesAndRanges checks random graphs, row by row, against plain arithmetic.
func TestFoldingKeepsValuesAndRanges(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		b, batch, block := NewBuilder(), &Batch{Rows: rows}, &Block{}
		var terms []term
		for slot, r := range []Range{{0, 1}, {0, 1}, {-3, 9}, {0, 700}, {0, 1 << 30}, {-5000, 5000}} {
			batch.Words, batch.Fields = append(batch.Words, [Lanes]uint64{}), append(batch.Fields, Field{Word: uint32(slot), Mask: 1<<r.Bits() - 1})
			loaded := term{node: b.Code(b.Load(b.Int(int64(slot)), r))}
			for row := range rows {
				v := []int64{r.Lo, r.Hi, r.Lo + random.Int64N(r.Hi-r.Lo+1)}[min(random.IntN(6), 2)]
				loaded.values, batch.Words[slot][row] = append(loaded.values, v), uint64(v-r.Lo)
			}
			k := random.Int64N(20) - 4
			terms = append(terms, loaded, term{b.Int(k), slices.Repeat([]int64{k}, rows)})
		}
		pick := func() term { return terms[random.IntN(len(terms))] }
		for len(terms) < 60 {
			if made := randomTerm(b, random, pick(), pick(), pick()); made != nil {
				terms = append(terms, *made)
			}
		}
		const low = 1<<47 - 1
		for _, made := range terms {
			block.Note(b.Int(1), b.And(b.Int(low), made.node))
		}
		m := NewMachine(nil)
		if err := m.Run(t.Context(), Schedule(block), batch); err != nil {
			t.Fatal(err)
		}
		for i, note := range m.Notes {
			made := terms[i/rows]
			if want := made.values[note.Row()]; note.Label() != want&low || want < made.node.Lo || want > made.node.Hi {
				t.Fatalf("operator %d with the range %v gives %d, want %d", made.node.op, made.node.Range, note.Label(), want)
			}
		}
	}
}

func TestLoopsSpanFramesAndCallsAreRemembered(t *testing.T) {
	b, block := NewBuilder(), &Block{}
	batch := &Batch{Rows: 4, Words: [][Lanes]uint64{{0, 3, 3 * Lanes, 700}}, Fields: []Field{{Mask: 1<<12 - 1}}}
	n := b.Load(b.Int(0), Range{0, 4095})
	i := b.Index(n)
	squares, _ := b.Call(0, b.Int(1), []*Node{i}, []Range{{0, 1 << 24}})
	block.Note(b.Int(1), b.Reduce(n, i, Term{Value: b.Add(squares[0], n)})[0])
	calls := 0
	m := NewMachine(func(_ int, args, results []int64) bool {
		calls, results[0] = calls+1, args[0]*args[0]
		return true
	})
	if err := m.Run(t.Context(), Schedule(block), batch); err != nil || calls != 3*Lanes {
		t.Fatalf("%d calls (%v)", calls, err)
	}
	for row, note := range m.Notes {
		if n := int64(batch.Words[0][row]); note.Label() != (n-1)*n*(2*n-1)/6+n*n {
			t.Errorf("the sum up to %d is %d", n, note.Label())
		}
	}
}
