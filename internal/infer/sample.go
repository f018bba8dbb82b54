package infer

import (
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

const (
	// mostValues bounds the values that one binder takes in a sample, and mostRows those of all together.
	mostValues = 14
	mostRows   = 700
	// sampleWork bounds one evaluation, so that a huge parameter cannot hold up the search.
	sampleWork = 200_000
)

// sample is a state of one instance.
type sample struct {
	evaluator *eval.Evaluator
	state     eval.State
	numbers   []value.Value // found when first needed
}

// each binds the binders in turn. It calls visit at each depth, with none bound at first, until that returns false.
func (s *sample) each(binders []ir.Binder, visit func(bound []eval.Binding) bool) {
	rows := 0
	var descend func(bound []eval.Binding) bool
	descend = func(bound []eval.Binding) bool {
		if !visit(bound) {
			return false
		} else if len(bound) == len(binders) {
			rows++
			return rows < mostRows
		}
		binder := binders[len(bound)]
		for _, v := range s.values(binder, bound) {
			if !descend(append(bound, eval.Binding{Local: binder.Local, Value: v})) {
				return false
			}
		}
		return true
	}
	descend(make([]eval.Binding, 0, len(binders)))
}

// values lists a domain. Of a wide range of integers, it lists those near the state's own.
func (s *sample) values(binder ir.Binder, bound []eval.Binding) []value.Value {
	t := binder.Local.Type
	if binder.Domain.Op == ir.OpAll {
		if n, finite, err := s.evaluator.Size(t); err != nil || !finite || n.Cmp(value.Nth(mostValues)) > 0 {
			return s.near(t)
		}
	}
	values, _ := s.evaluator.Elements(binder, nil, s.state, bound...)
	return values[:min(len(values), 2*mostValues)]
}

func (s *sample) near(t *ir.Type) (values []value.Value) {
	if s.numbers == nil {
		s.numbers = value.NewSet(neighbours(value.List(s.state), []value.Value{value.Int{}}))
	}
	for _, n := range s.numbers {
		if t.Kind != ir.Int && t.Kind != ir.Sort && t.Kind != ir.Enum || len(values) == 2*mostValues {
			break
		} else if inside, _ := s.evaluator.Within(t, n); inside {
			values = append(values, n)
		}
	}
	return values
}

// neighbours appends the integers in v, and those next to them.
func neighbours(v value.Value, found []value.Value) []value.Value {
	switch v := v.(type) {
	case value.Int:
		return append(found, v.Sub(value.Nth(1)), v, v.Add(value.Nth(1)))
	case value.Option:
		return neighbours(v.Some, found)
	case value.Map:
		return neighbours(value.List(slices.Concat(v.Keys, v.Values)), found)
	case value.Record, value.List, value.Set, value.Bag:
		for _, item := range value.Items(v) {
			found = neighbours(item, found)
		}
	}
	return found
}

// satisfies reports whether c holds for the values that each tries.
func (s *sample) satisfies(c *candidate) bool {
	holds := true
	s.each(c.Binders, func(bound []eval.Binding) bool {
		if len(bound) == len(c.Binders) {
			holds = s.allows(c.Parts[0], bound...)
		}
		return holds
	})
	return holds
}

// allows gives the benefit of the doubt to a condition that is too large to evaluate.
func (s *sample) allows(condition *ir.Expr, bound ...eval.Binding) bool {
	holds, err := s.evaluator.Holds(condition, s.state, bound...)
	return holds || err != nil && errors.As(err, new(*eval.LimitError))
}
