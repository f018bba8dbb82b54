package simulate

import (
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

const (
	// longestScan is the size of the largest domain whose every element may be tried.
	longestScan = 1 << 12
	// draws is the number of values of each sort that are tried from a larger one.
	draws = 12
	// few is the size up to which a range has no special values, and a set may hold any share of its type.
	few = 64
)

// sampler draws random values. From a wide range it favours those at which specs
// go wrong: the ends, small numbers, and the neighbours of the spec's own numbers.
type sampler struct {
	e       *eval.Evaluator
	random  *rand.Rand
	numbers []value.Value
}

func newSampler(e *eval.Evaluator, random *rand.Rand) *sampler {
	numbers := []value.Value{value.Int{}}
	note := func(x *ir.Expr) bool {
		if x.Type.Kind != ir.Int || x.Any(func(part *ir.Expr) bool { return part.Op == ir.OpVar || part.Op == ir.OpLocal }) {
			return true
		}
		if n, err := e.Value(x, nil); err == nil {
			numbers = append(numbers, n)
		}
		return false
	}
	system := e.System
	for _, claim := range slices.Concat(system.Initially, system.Invariants, system.Lemmas, system.Reachable) {
		claim.Expr().Walk(note)
	}
	for _, event := range system.Events {
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			for _, operand := range ir.Operands(stmt) {
				operand.Walk(note)
			}
		})
	}
	return &sampler{e: e, random: random, numbers: value.NewSet(numbers)}
}

// candidates yields values for a choice in random order, and says whether they are
// all that its domain has. If they are not, some may lie outside it.
func (s *sampler) candidates(choice *ir.Choose, rest []ir.Stmt, state eval.State, bound []eval.Binding) (values iter.Seq[value.Value], all bool, err error) {
	var draw func() value.Value
	switch domain := choice.Domain; domain.Op {
	case ir.OpSpan:
		var ends [2]value.Value
		for i := range ends {
			if ends[i], err = s.e.Value(domain.Args[i], state, bound...); err != nil {
				return nil, false, err
			}
		}
		lo := ends[0].(value.Int)
		if last, fits := ends[1].(value.Int).Sub(lo).Int64(); fits && last < longestScan {
			return s.shuffled(int(max(last+1, 0)), func(i int) value.Value { return lo.Add(value.Nth(i)) }), true, nil
		}
		draw = func() value.Value { return s.between(ends[0], ends[1]) }
	case ir.OpAll:
		if members, listed := s.members(domain.Type.Elem, longestScan); listed {
			return s.among(members), true, nil
		}
		draw = func() value.Value { return s.value(domain.Type.Elem) }
	default:
		collection, err := s.e.Value(domain, state, bound...)
		if err != nil {
			return nil, false, err
		}
		return s.among(value.Items(collection)), true, nil
	}
	return s.guess(choice.Local.Read(), eval.Guard(rest), draw, state, bound), false, nil
}

// guess yields some values for name: mostly random ones first, and then those that guard points to.
func (s *sampler) guess(name, guard *ir.Expr, draw func() value.Value, state eval.State, bound []eval.Binding) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		drawn := func() bool {
			for range draws {
				if !yield(draw()) {
					return false
				}
			}
			return true
		}
		drawFirst := s.random.IntN(4) > 0
		if drawFirst && !drawn() {
			return
		}
		for _, hint := range s.hints(name, guard, state, bound) {
			if !yield(hint) {
				return
			}
		}
		_ = drawFirst || drawn()
	}
}

// hints lists, in random order, what guard compares name with, and the numbers next to those.
func (s *sampler) hints(name, guard *ir.Expr, state eval.State, bound []eval.Binding) (hints []value.Value) {
	isName := func(x *ir.Expr) bool { return x.Op == name.Op && x.Local == name.Local && x.Var == name.Var }
	guard.Walk(func(x *ir.Expr) bool {
		if x.Op != ir.OpEq && x.Op != ir.OpLt && x.Op != ir.OpLe {
			return true
		}
		for side, arg := range x.Args {
			if !isName(arg) {
				continue
			}
			if other, err := s.e.Value(x.Args[1-side], state, bound...); err == nil {
				hints = append(hints, other)
				if n, isInt := other.(value.Int); isInt && x.Op != ir.OpEq {
					hints = append(hints, n.Add(value.Nth(2*side-1)))
				}
			}
		}
		return true
	})
	if name.Op == ir.OpLocal && name.Type.Kind == ir.Int && hints == nil {
		// The evaluator can also solve a comparison such as 2 * i + 1 == x.
		hints, _ = s.e.Elements(ir.Binder{Local: name.Local, Domain: ir.All(ir.IntType())}, guard, state, bound...)
	}
	return slices.Collect(s.among(hints))
}

// members lists t if it has at most limit values.
func (s *sampler) members(t *ir.Type, limit int) (members []value.Value, listed bool) {
	if size, finite, err := s.e.Size(t); err != nil || !finite || size.Cmp(value.Nth(limit)) > 0 {
		return nil, false
	}
	members, err := s.e.Members(t)
	return members, err == nil
}

func (s *sampler) among(items []value.Value) iter.Seq[value.Value] {
	return s.shuffled(len(items), func(i int) value.Value { return items[i] })
}

// shuffled yields n items from a random one on, in strides that reach them all.
// Most choices end at the first few, so a full shuffle would be wasted.
func (s *sampler) shuffled(n int, item func(int) value.Value) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		if n == 0 {
			return
		}
		at, stride := s.random.IntN(n), 1+s.random.IntN(n)
		for gcd(stride, n) != 1 {
			stride++
		}
		for left := n; left > 0 && yield(item(at)); left-- {
			at = (at + stride) % n
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// between draws an integer from lo to hi, either of which may be nil. It is lo if there is none.
func (s *sampler) between(lo, hi value.Value) value.Int {
	var width value.Int
	if lo != nil && hi != nil {
		width = hi.(value.Int).Sub(lo.(value.Int))
		if width.Cmp(value.Nth(few)) <= 0 || s.random.IntN(3) == 0 {
			return lo.(value.Int).Add(s.upTo(width))
		}
	}
	from, distance := s.numbers[s.random.IntN(len(s.numbers))], value.Nth(s.random.IntN(3)-1)
	if kind := s.random.IntN(4); kind < 2 {
		from, distance = []value.Value{lo, hi}[kind], value.NewInt(s.random.Int64N(1<<s.random.IntN(1+s.random.IntN(40))))
		if kind == 1 {
			distance = value.Int{}.Sub(distance)
		}
	}
	if from == nil {
		from, distance = value.Int{}, value.Int{}.Sub(distance)
	}
	n := from.(value.Int).Add(distance)
	if hi != nil && value.Compare(n, hi) > 0 {
		n = hi.(value.Int)
	}
	if lo != nil && value.Compare(n, lo) < 0 {
		n = lo.(value.Int)
	}
	return n
}

// upTo draws evenly from 0 to most.
func (s *sampler) upTo(most value.Int) value.Int {
	if small, fits := most.Int64(); fits || most.Sign() < 0 {
		return value.NewInt(int64(s.random.Uint64N(uint64(max(small, 0)) + 1)))
	}
	n := new(big.Int)
	for range most.Big().BitLen()/64 + 2 {
		n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(s.random.Uint64()))
	}
	return value.FromBig(n.Mod(n, most.Add(value.Nth(1)).Big()))
}

// end is a bound of a type, or nil if it has none that can be evaluated.
func (s *sampler) end(x *ir.Expr) value.Value {
	if x == nil {
		return nil
	}
	v, _ := s.e.Value(x, nil)
	return v
}

// value draws something of the shape of t. It is not always within t, so the caller must check.
func (s *sampler) value(t *ir.Type) value.Value {
	switch t.Kind {
	case ir.Bool:
		return value.Bool(s.random.IntN(2) == 0)
	case ir.Int:
		return s.between(s.end(t.Lo), s.end(t.Hi))
	case ir.Real:
		return s.between(nil, nil).Real()
	case ir.Sort:
		return s.upTo(s.e.Params[t.Size.Index].(value.Int).Sub(value.Nth(1)))
	case ir.Enum:
		return value.Nth(s.random.IntN(len(t.Values)))
	case ir.Option:
		if s.random.IntN(3) > 0 {
			if some, ok := s.member(t.Elem); ok {
				return value.Option{Some: some}
			}
		}
		return value.Option{}
	case ir.Record:
		fields := make(value.Record, len(t.Fields))
		for i, field := range t.Fields {
			fields[i] = s.value(field.Type)
		}
		return fields
	case ir.Map:
		return s.table(t)
	}
	return s.collection(t)
}

// member draws a value that is within t, if it can.
func (s *sampler) member(t *ir.Type) (v value.Value, ok bool) {
	for try := 0; try < draws && !ok; try++ {
		v = s.value(t)
		ok, _ = s.e.Within(t, v)
	}
	return v, ok
}

func (s *sampler) table(t *ir.Type) value.Map {
	common, _ := s.member(t.Elem)
	table, _ := s.e.Fill(t.Key, common)
	switch {
	case s.random.IntN(4) == 0: // an `initially` that speaks of every key is likeliest to hold of this
	case table.Default == nil && len(table.Keys) <= longestScan:
		for i := range table.Values {
			table.Values[i], _ = s.member(t.Elem)
		}
	default:
		for range 1 + s.random.IntN(4) {
			if key, ok := s.member(t.Key); ok {
				v, _ := s.member(t.Elem)
				table = table.With(key, v)
			}
		}
	}
	return table
}

func (s *sampler) collection(t *ir.Type) value.Value {
	length := s.random.IntN(5)
	members, listed := s.members(t.Elem, few)
	if listed && t.Kind == ir.Set {
		length = s.random.IntN(len(members) + 1)
		members = slices.Clone(members)
		s.random.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	} else {
		members = nil
		for range length {
			if item, ok := s.member(t.Elem); ok {
				members = append(members, item)
			}
		}
	}
	if capacity, bounded := s.end(t.Capacity).(value.Int); bounded && capacity.Cmp(value.Nth(length)) < 0 {
		room, _ := capacity.Int64()
		length = max(0, int(room))
	}
	return eval.Collect(t.Kind, members[:min(length, len(members))])
}
