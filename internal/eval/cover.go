package eval

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

const (
	// widestGap is the widest stretch between two landmarks that is tried in full.
	widestGap = 4096
	// longestPeriod is the greatest modulus for which each remainder is tried.
	longestPeriod = 256
)

// cover lists the values of an infinite type that are worth trying for a name:
// the integers up to and just beyond every landmark in the readers, which see
// the name through bind.
func (e *Evaluator) cover(pos ir.Pos, t *ir.Type, bind func(value.Value) scope, readers []*ir.Expr) []value.Value {
	approximated := e.Approximated
	defer func() { e.Approximated = approximated }()
	survey := func(v value.Value) *survey {
		found := &survey{Evaluator: e, subject: t, gaps: map[*ir.Expr][]value.Int{}, margin: 1}
		for _, reader := range readers {
			found.walk(reader, bind(v))
		}
		return found
	}
	if t.Kind != ir.Int {
		found := survey(nil)
		return value.NewSet(append(e.sample(pos, t, found.numbers(pos)), found.equals...))
	}
	// A gap that moves with the name closes at some value of it: a landmark too.
	atZero, atOne := survey(value.Int{}), survey(value.NewInt(1))
	for x, gaps := range atZero.gaps {
		for i, gap := range gaps[:min(len(gaps), len(atOne.gaps[x]))] {
			if slope := gap.Sub(atOne.gaps[x][i]); slope.Sign() != 0 {
				root, _ := gap.DivMod(slope)
				atZero.landmarks = append(atZero.landmarks, root)
			}
		}
	}
	return e.sample(pos, t, atZero.numbers(pos))
}

// survey gathers the numbers at which expressions may change their behaviour.
type survey struct {
	*Evaluator
	subject   *ir.Type
	landmarks []value.Value
	gaps      map[*ir.Expr][]value.Int // the differences of what each expression compares
	equals    []value.Value            // values of the subject's type that occur
	margin    int64
}

// try is nil where x has no value: a survey ignores the guards around it.
func (f *survey) try(x *ir.Expr, s scope) (v value.Value) {
	f.spend(x.Pos, 1)
	if catch(func() { v = f.eval(x, s) }) != nil {
		return nil
	}
	return v
}

func (f *survey) walk(x *ir.Expr, s scope) {
	if x.Binds() {
		f.walkBinder(x, s)
		return
	}
	for _, arg := range x.Args {
		f.walk(arg, s)
	}
	switch x.Op {
	case ir.OpEq, ir.OpLt, ir.OpLe, ir.OpMin, ir.OpMax, ir.OpSpan:
		a, b := f.try(x.Args[0], s), f.try(x.Args[1], s)
		f.compared(x, x.Args[0].Type, a, b)
	case ir.OpIndex, ir.OpContains:
		key := f.try(x.Args[1], s)
		for _, listed := range f.listed(x.Args[0], s) {
			f.compared(x, x.Args[1].Type, key, listed)
		}
	case ir.OpMod:
		if modulus, isInt := f.try(x.Args[1], s).(value.Int); isInt {
			period, _ := modulus.Int64()
			f.margin = max(f.margin, min(max(period, -period), longestPeriod))
		}
	}
}

func (f *survey) walkBinder(x *ir.Expr, s scope) {
	f.walk(x.Args[0], s)
	var values []value.Value
	switch {
	case x.Op == ir.OpLet:
		values = []value.Value{f.try(x.Args[0], s)}
	case x.Args[0].Op == ir.OpAll && f.infinite(x.Args[0]):
		f.margin++ // so that the inner name has room beyond this one
		if x.Local.Type.Kind == ir.Int {
			values = []value.Value{value.Int{}}
		}
	case x.Op != ir.OpEach:
		values = f.listed(x.Args[0], s)
	}
	if len(values) == 0 {
		values = []value.Value{nil}
	}
	for _, v := range values {
		for _, body := range x.Args[1:] {
			f.walk(body, s.with(x.Local, v))
		}
	}
}

// listed returns the ends of a span, the written keys of a map, or the elements of a collection.
func (f *survey) listed(x *ir.Expr, s scope) []value.Value {
	if x.Op == ir.OpSpan {
		return []value.Value{f.try(x.Args[0], s), f.try(x.Args[1], s)}
	}
	switch v := f.try(x, s).(type) {
	case nil:
		return nil
	case value.Map:
		return v.Keys
	default:
		return value.Items(v)
	}
}

func (f *survey) compared(x *ir.Expr, t *ir.Type, a, b value.Value) {
	for _, v := range []value.Value{a, b} {
		if v != nil && f.subject.Kind != ir.Int && ir.SameShape(t, f.subject) && f.within(f.subject, v) {
			f.equals = append(f.equals, v)
		}
	}
	left, right := integers(a, nil), integers(b, nil)
	f.landmarks = append(append(f.landmarks, left...), right...)
	for i := range min(len(left), len(right)) {
		f.gaps[x] = append(f.gaps[x], left[i].(value.Int).Sub(right[i].(value.Int)))
	}
}

func integers(v value.Value, found []value.Value) []value.Value {
	switch v := v.(type) {
	case nil, value.Bool:
	case value.Int:
		return append(found, v)
	case value.Real:
		return append(found, v.Floor())
	case value.Option:
		return integers(v.Some, found)
	case value.Map:
		return integers(value.List(v.Values), integers(value.List(v.Keys), found))
	default:
		for _, item := range value.Items(v) {
			found = integers(item, found)
		}
	}
	return found
}

// numbers returns the landmarks, a margin around each, and what lies between near ones.
func (f *survey) numbers(pos ir.Pos) []value.Value {
	landmarks := value.NewSet(append(f.landmarks, value.Int{}))
	margin := value.NewInt(f.margin)
	var numbers []value.Value
	start := landmarks[0].(value.Int)
	for i, landmark := range landmarks {
		end := landmark.(value.Int)
		if i+1 < len(landmarks) && landmarks[i+1].(value.Int).Sub(end).Cmp(value.Nth(widestGap)) <= 0 {
			continue
		}
		numbers = append(numbers, f.span(pos, start.Sub(margin), end.Add(margin))...)
		if i+1 < len(landmarks) {
			start = landmarks[i+1].(value.Int)
		}
	}
	return value.NewSet(numbers)
}
