package cycles

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evident/evident/internal/ir"
)

type edge struct {
	source int
	Step
}

func randomGraph(random *rand.Rand) (g *Graph, edges []edge) {
	g = &Graph{First: []uint32{0}, Fairness: []ir.Fairness{ir.Unfair, ir.Weak, ir.Weak, ir.Strong, ir.Strong}}
	states := 1 + random.IntN(6)
	for source := range states {
		for range min(random.IntN(4), 11-len(edges)) {
			e := edge{source, Step{random.IntN(states + 1), Label(random.IntN(2 * len(g.Fairness)))}} // the last target is nowhere
			edges, g.Targets, g.Labels = append(edges, e), append(g.Targets, uint32(e.Target)), append(g.Labels, e.Label)
		}
		g.First = append(g.First, uint32(len(edges)))
	}
	return g, edges
}

// reach returns a bit for each state that some edges lead to from start, which is among them.
func reach(edges []edge, start int) (reached uint) {
	reached = 1 << start
	for range edges {
		for _, e := range edges {
			reached |= reached >> e.source & 1 << e.Target
		}
	}
	return reached
}

// fair is the definition, for a run that takes each edge of loop for ever.
func fair(g *Graph, all, loop []edge) bool {
	for class, fairness := range g.Fairness {
		enabled := func(at edge) bool {
			return slices.ContainsFunc(all, func(e edge) bool { return e.source == at.source && e.Label.class() == class })
		}
		always := !slices.ContainsFunc(loop, func(at edge) bool { return !enabled(at) })
		if !slices.ContainsFunc(loop, func(e edge) bool { return e.Label.class() == class }) &&
			(fairness == ir.Weak && always || fairness == ir.Strong && slices.ContainsFunc(loop, enabled)) {
			return false
		}
	}
	return true
}

// endlessStates tries every set of edges as the ones that a run repeats.
func endlessStates(edges []edge, accept func(loop []edge) bool) (states uint) {
	for subset := 1; subset < 1<<len(edges); subset++ {
		var loop []edge
		var visited uint
		for i, e := range edges {
			if subset>>i&1 == 1 {
				loop, visited = append(loop, e), visited|1<<e.source|1<<e.Target
			}
		}
		if !slices.ContainsFunc(loop, func(e edge) bool { return reach(loop, e.Target) != visited || reach(loop, e.source) != visited }) && accept(loop) {
			states |= visited
		}
	}
	return states
}

// walk returns the edges of a lasso's loop, and fails unless it is a run over edges.
func walk(t *testing.T, edges []edge, lasso *Lasso) (loop []edge, end int) {
	t.Helper()
	at := lasso.Start
	for i, step := range slices.Concat(lasso.Stem, lasso.Loop) {
		if !slices.Contains(edges, edge{at, step}) {
			t.Fatalf("%+v is no run over %v", lasso, edges)
		}
		if i >= len(lasso.Stem) {
			loop = append(loop, edge{at, step})
		}
		at = step.Target
	}
	if loop != nil && loop[0].source != at {
		t.Fatalf("the loop of %+v does not close", lasso)
	}
	return loop, at
}

func TestAvoidingMatchesTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		g, all := randomGraph(random)
		from, to := random.Uint(), random.Uint()&random.Uint()|1<<g.States()
		allowed := slices.DeleteFunc(slices.Clone(all), func(e edge) bool { return (to>>e.source|to>>e.Target)&1 == 1 })
		endless, want := endlessStates(allowed, func(loop []edge) bool { return fair(g, all, loop) }), -1
		for state := range g.States() {
			if g.First[state] == g.First[state+1] {
				endless |= 1 << state
			}
		}
		for state := g.States() - 1; state >= 0; state-- {
			if (from&^to)>>state&1 == 1 && reach(allowed, state)&endless != 0 {
				want = state
			}
		}
		lasso, err := g.Avoiding(t.Context(), func(state int) bool { return from>>state&1 == 1 }, func(state int) bool { return to>>state&1 == 1 })
		if err != nil || (lasso == nil) != (want < 0) || lasso != nil && lasso.Start != want {
			t.Fatalf("%v from %b to %b: got %+v (%v), want a start at %d", all, from&63, to&63, lasso, err, want)
		}
		if lasso != nil {
			if loop, end := walk(t, allowed, lasso); loop == nil && g.First[end] != g.First[end+1] || loop != nil && !fair(g, all, loop) {
				t.Fatalf("%v: %+v is not fair", all, lasso)
			}
		}
	}
}

func TestWithoutProgressMatchesTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		g, all := randomGraph(random)
		idle := slices.DeleteFunc(all, func(e edge) bool { return e.Label&1 == 1 })
		endless := endlessStates(idle, func([]edge) bool { return true })
		lasso, err := g.WithoutProgress(t.Context())
		if err != nil || (lasso == nil) != (endless == 0) {
			t.Fatalf("%v: got %+v (%v), but the endless states are %b", idle, lasso, err, endless)
		}
		if lasso != nil {
			if loop, _ := walk(t, idle, lasso); loop == nil || endless&-endless != 1<<lasso.Start {
				t.Fatalf("%v: %+v is not the first cycle", idle, lasso)
			}
		}
	}
}
