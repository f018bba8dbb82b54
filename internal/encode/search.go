package encode

import (
	"math/big"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/value"
)

// Scope is how large the values of a search may be.
type Scope struct {
	// Size bounds each sort, list, set and channel.
	Size int
	// Reach is how far from 0 the ends of a span, and the keys at which a map varies, may lie.
	Reach int
	// Wide lifts Reach: a map varies at Size keys that may be anywhere, and quantifiers are left to the solver.
	Wide bool
}

// search is what an encoder keeps for a search.
type search struct {
	// Leaves are the constants from which a model's values are read.
	Leaves   []*smt.Func
	integers []term
	path     []term // the guards around what is being encoded
	limits   []term
}

// Model is a solver's values for the leaves, and an evaluator with the parameters read so far.
type Model struct {
	Values    map[*smt.Func]string
	Evaluator *eval.Evaluator
}

// reader takes a value from a model. What the model leaves open is 0 or false.
type reader func(*Model) value.Value

// assuming runs f, and puts the limits that it sets under guard.
func (e *Encoder) assuming(guard term, f func() term) term {
	if e.Scope == nil {
		return f()
	}
	e.path = append(e.path, guard)
	defer func() { e.path = e.path[:len(e.path)-1] }()
	return f()
}

// Limits returns, once, what a model must meet for the formulas so far to be faithful.
func (e *Encoder) Limits() *smt.Term {
	limits := e.And(e.limits...)
	e.limits = nil
	return limits
}

// Small says that the unknown integers are near 0.
func (e *Encoder) Small(reach int) *smt.Term {
	parts := make([]term, len(e.integers))
	for i, n := range e.integers {
		parts[i] = e.Between(e.Integer(-reach), n, e.Integer(reach))
	}
	return e.And(parts...)
}

// window returns the integers that stand for a span of unknown size.
func (e *Encoder) window(lo, hi term) (start term, count int) {
	reach := e.Scope.Reach
	start, count = e.Integer(-2), reach+3
	switch high, knownHigh := smallConstant(hi); {
	case lo != nil && (lo.Constant() != nil || e.Scope.Wide):
		start, count = lo, reach+1
	case knownHigh && high < reach:
		start, count = e.Integer(min(-2, high-reach)), max(high+3, reach+1)
	case lo == nil:
		start, count = e.Integer(-reach), 2*reach+1
	}
	// A span of fixed size that is too large to list is only sampled.
	if lo != nil && hi != nil && e.Sub(hi, lo).Constant() == nil {
		covered := e.Or(e.Lt(hi, lo), e.And(e.Le(start, lo), e.Lt(hi, e.Plus(start, count))))
		limit := e.Implies(e.And(e.path...), covered)
		e.limits = append(e.limits, e.Forall(limit.Free(), limit))
	}
	return start, count
}

// mostSamples bounds the values that stand for a type.
const mostSamples = 300

// samples lists values that stand for a type, among them some that may be outside it.
func (e *Encoder) samples(t *ir.Type) []sym {
	var rows [][]sym
	build := func(row []sym) sym { return e.collect(t, row) }
	switch t.Kind {
	case ir.Option:
		samples := []sym{e.blank(t)}
		for _, v := range e.sampled(t.Elem) {
			samples = append(samples, option{e.True, v})
		}
		return samples
	case ir.Record:
		rows, build = [][]sym{nil}, func(row []sym) sym { return record(row) }
		for _, field := range t.Fields {
			rows = extend(rows, e.sampled(field.Type))
		}
	case ir.Map:
		keys, values := e.sampled(t.Key), e.sampled(t.Elem)
		rows, build = [][]sym{nil}, func(row []sym) sym { return e.tableOf(t, keys, row, e.blank(t.Elem)) }
		for range keys {
			rows = extend(rows, values)
		}
	case ir.Set:
		rows = [][]sym{nil}
		for _, v := range e.sampled(t.Elem) {
			rows = append(rows, extend(rows, []sym{v})...)
			rows = rows[:min(len(rows), mostSamples)]
		}
	default:
		rows = [][]sym{nil}
		for length, longest := 0, rows; length < 2 && t.Kind != ir.Real; length++ {
			longest = extend(longest, e.sampled(t.Elem))
			rows = append(rows, longest...)
		}
	}
	samples := make([]sym, len(rows))
	for i, row := range rows {
		samples[i] = build(row)
	}
	return samples
}

func (e *Encoder) sampled(t *ir.Type) []sym {
	if t.Kind == ir.Real {
		panic(unsupported(ir.Pos{}, "a search over the real numbers"))
	}
	members, _ := e.everything(t).listing(manyMembers)
	values := make([]sym, len(members))
	for i, m := range members {
		values[i] = m.value
	}
	return values
}

func extend(rows [][]sym, values []sym) [][]sym {
	var longer [][]sym
	for _, row := range rows {
		for _, v := range values[:min(len(values), mostSamples-len(longer))] {
			longer = append(longer, append(slices.Clip(row), v))
		}
	}
	return longer
}

func (e *Encoder) leaf(name string, sort smt.Sort, rigid bool) (term, reader) {
	fn := &smt.Func{Name: name, Result: sort, Rigid: rigid}
	e.Leaves = append(e.Leaves, fn)
	return e.Apply(fn), func(m *Model) value.Value {
		if sort == smt.Bool {
			return value.Bool(m.Values[fn] == "true")
		}
		number, ok := new(big.Rat).SetString(m.Values[fn])
		if !ok {
			number = new(big.Rat)
		}
		if sort == smt.Real {
			return value.Real{Rat: number}
		}
		return value.Real{Rat: number}.Floor()
	}
}
