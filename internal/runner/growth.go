package runner

import (
	"cmp"
	"math"
	"slices"

	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/value"
)

// sample is the greatest size of each unbounded variable in some states of one level.
type sample struct {
	Depth int
	Sizes []int64
}

// sampleSizes looks at the level that is about to be expanded, if its depth is a power of two.
func (s *search) sampleSizes() {
	if s.Depth&(s.Depth-1) == 0 {
		s.Sizes = append(s.Sizes, sample{s.Depth, s.sizesFrom(s.Next, 32)})
	}
}

// sizesFrom measures up to n states, spread evenly from first on.
func (s *search) sizesFrom(first, n int) []int64 {
	l := s.model.Layout
	sizes := make([]int64, len(l.Forms))
	unbounded, e := make([]bool, len(l.Forms)), s.instance.Exact()
	for v, form := range l.Forms {
		_, finite, _ := e.Size(form.Type)
		unbounded[v] = !finite || slices.ContainsFunc(l.Owners(v), func(owner *layout.Form) bool { return owner.Kind == layout.Number && owner.Range.Bits() > 16 })
	}
	for i := s.set.Len() - 1; i >= first; i -= (s.set.Len()-first)/n + 1 {
		codes := s.packing.Codes(s.set.State(i))
		for v, form := range l.Forms {
			if unbounded[v] {
				sizes[v] = max(sizes[v], sizeOf(form.Decode(codes[l.First[v]:])))
			}
		}
	}
	return sizes
}

// sizeOf is the number of items in v, plus the magnitude of its greatest number.
func sizeOf(v value.Value) int64 {
	const huge = math.MaxInt64 / 2
	greatest := func(items []value.Value) (size int64) {
		for _, item := range items {
			size = max(size, sizeOf(item))
		}
		return size
	}
	switch v := v.(type) {
	case nil, value.Bool, value.Real:
		return 0
	case value.Int:
		if n, fits := v.Int64(); fits && -huge < n && n < huge {
			return max(n, -n)
		}
		return huge + int64(v.Big().BitLen())
	case value.Option:
		return sizeOf(v.Some)
	case value.Record:
		return greatest(v)
	case value.Map:
		return int64(len(v.Keys)) + greatest(v.Values)
	}
	return int64(len(value.Items(v))) + greatest(value.Items(v))
}

// growing names the variables that are larger now than in the first half of the search, the fastest first.
func (s *search) growing() []string {
	if s.Depth < 1 {
		return nil
	}
	first := 0
	if s.set.Compact() {
		first = s.Next
	}
	growth := s.sizesFrom(max(first, min(s.Next, s.set.Len()-1)), 1024)
	before := make([]int64, len(growth))
	for _, earlier := range s.Sizes {
		for v, size := range earlier.Sizes {
			if 2*earlier.Depth <= s.Depth {
				before[v] = max(before[v], size)
			}
		}
	}
	var variables []int
	for v := range growth {
		if growth[v] -= before[v]; growth[v] > 0 {
			variables = append(variables, v)
		}
	}
	slices.SortStableFunc(variables, func(a, b int) int { return cmp.Compare(growth[b], growth[a]) })
	var names []string
	for _, v := range variables {
		names = append(names, s.instance.System.Vars[v].Name)
	}
	return names
}
