package prover

import (
	"iter"
	"slices"

	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
)

// mostShrinkTrials bounds the replays spent on making one counterexample plainer.
const mostShrinkTrials = 400

// shrunk takes out of the state whatever the counterexample does not need.
func (r *refutation) shrunk() *refutation {
	if r.task.Start != vc.InvariantState {
		return r
	}
	trials := 0
	for i := range r.candidate.State {
		for progress := true; progress; {
			progress = false
			for plainer := range plainerValues(r.candidate.State[i]) {
				if trials++; trials > mostShrinkTrials {
					return r
				}
				candidate := r.candidate
				candidate.State = slices.Clone(candidate.State)
				candidate.State[i] = plainer
				if smaller := confirm(r.task, candidate); smaller != nil && smaller.sampled == r.sampled {
					r, progress = smaller, true
					break
				}
			}
		}
	}
	return r
}

// plainerValues yields values that are one step nearer to empty, none, false or 0.
func plainerValues(v value.Value) iter.Seq[value.Value] {
	var plainer []value.Value
	switch v := v.(type) {
	case value.Bool:
		if v {
			plainer = append(plainer, value.Bool(false))
		}
	case value.Int:
		if v.Sign() != 0 {
			plainer = append(plainer, value.Int{})
		}
	case value.Option:
		if v.Some != nil {
			plainer = append(plainer, value.Option{})
			for some := range plainerValues(v.Some) {
				plainer = append(plainer, value.Option{Some: some})
			}
		}
	case value.Record:
		for i := range v {
			for field := range plainerValues(v[i]) {
				plainer = append(plainer, slices.Concat(v[:i], value.Record{field}, v[i+1:]))
			}
		}
	case value.Map:
		return plainerMaps(v)
	case value.List:
		plainer = withoutOne(v)
	case value.Set:
		plainer = withoutOne(v)
	case value.Bag:
		plainer = withoutOne(v)
	}
	return slices.Values(plainer)
}

func withoutOne[C interface {
	~[]value.Value
	value.Value
}](items C) []value.Value {
	shorter := make([]value.Value, len(items))
	for i := range items {
		shorter[i] = slices.Concat(items[:i], items[i+1:])
	}
	return shorter
}

// plainerMaps drops the keys of a sparse map, and makes the values of a dense one plainer.
func plainerMaps(m value.Map) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for i, key := range slices.Backward(m.Keys) {
			values := plainerValues(m.Values[i])
			if m.Default != nil {
				values = slices.Values([]value.Value{m.Default})
			}
			for v := range values {
				if !yield(m.With(key, v)) {
					return
				}
			}
		}
	}
}
