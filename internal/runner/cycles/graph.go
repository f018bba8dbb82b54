// Package cycles finds endless runs in a state graph.
//
// A fair run ends in a strongly connected component that honours each class of
// fair events. If a weak class is enabled throughout a component and occurs
// nowhere in it, no part of the component will do. If a strong class is enabled
// somewhere and occurs nowhere, the states that enable it are removed, and the
// rest is searched again (Emerson and Lei). Components are found by Tarjan's
// algorithm, without recursion.
package cycles

import (
	"context"

	"github.com/evident/evident/internal/ir"
)

// Label is twice the class of an edge, plus 1 if it is progress.
type Label uint16

// MostClasses is the number of classes that labels can tell apart.
const MostClasses = 1 << 15

func (l Label) class() int { return int(l >> 1) }

// Graph has the edges of each state, end to end. An edge whose target is not a
// state of the graph leads nowhere, but shows that its event is enabled.
type Graph struct {
	First    []uint32 // the first edge of each state, and then the number of edges
	Targets  []uint32
	Labels   []Label
	Fairness []ir.Fairness // by class
}

// States returns the number of states.
func (g *Graph) States() int { return len(g.First) - 1 }

// BytesPerState is about the memory that a search needs, besides the graph's edges.
const BytesPerState = 32

// Step is an edge of a lasso.
type Step struct {
	Target int
	Label  Label
}

// Lasso goes from Start along Stem, and then round Loop for ever. With no Loop, it stops there.
type Lasso struct {
	Start      int
	Stem, Loop []Step
}

// WithoutProgress returns a shortest cycle with no progress through the first
// state that lies on one, or nil. The error is that of ctx.
func (g *Graph) WithoutProgress(ctx context.Context) (*Lasso, error) {
	everywhere := func(int) bool { return true }
	return newSearch(ctx, g, true, everywhere).lasso(func(s *search, state int) bool { return s.endless[s.part[state]] }, everywhere)
}

// Avoiding returns a fair run that starts in the first possible state with
// from, and never meets one with to; or nil. The error is that of ctx.
func (g *Graph) Avoiding(ctx context.Context, from, to func(state int) bool) (*Lasso, error) {
	allowed := func(state int) bool { return !to(state) }
	return newSearch(ctx, g, false, allowed).lasso(func(_ *search, state int) bool { return from(state) && !to(state) }, from)
}
