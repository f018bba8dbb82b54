package specgen

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/soundness/brute"
)

// atom is a condition from which claims are made.
type atom struct {
	text  string
	claim *ir.Claim
}

// clause is a disjunction of atoms and their negations.
type clause []literal

type literal struct {
	atom
	positive bool
}

// survey is a few states of one instance.
type survey struct {
	*brute.World
	reached, typed []*brute.State
}

// withClaims adds invariants and a lemma to own, and returns the spec that files makes of that.
func (g *generator) withClaims(own string, files func(own string) string) (string, error) {
	const atomCount, surveyed = 6, 16
	atoms, trial := make([]atom, atomCount), own
	for i := range atoms {
		atoms[i].text = g.condition(g.state(), oneOf(g, 0, 1, 1, 2))
		trial += labelled("lemma", fmt.Sprint("atom", i), "holds = "+atoms[i].text)
	}
	w, err := firstWorld(files(trial))
	if err != nil {
		return "", err
	}
	for i := range atoms {
		atoms[i].claim = w.System.Lemmas[i]
	}
	starts, _ := w.Starts(surveyed)
	s := survey{w, w.Closure(starts, surveyed).List, w.Typed(g.Rand, 2*surveyed).List}
	clauses := g.clauses(atoms)
	for i := range oneOf(g, 1, 1, 2) {
		best := nearest(clauses, oneOf(g, 0., 0, 1), s.faultsAsInvariant)
		own += labelled("invariant", fmt.Sprint("I", i), "holds = "+clauses[best].String())
		s.typed = slices.DeleteFunc(s.typed, func(state *brute.State) bool { return !s.holds(clauses[best], state) })
		clauses = slices.Delete(clauses, best, best+1)
	}
	if g.chance(50) {
		own += labelled("lemma", "L", "holds = "+clauses[nearest(clauses, oneOf(g, 0., 1), s.faultsAsLemma)].String())
	}
	if len(starts.List) == 0 && g.chance(90) {
		return "", errors.New("it has no initial state")
	}
	return files(own), w.Err
}

func firstWorld(text string) (*brute.World, error) {
	spec, err := Load(text)
	if err != nil {
		return nil, err
	}
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true})
	if err != nil {
		return nil, err
	}
	all, err := instances.List(context.Background(), spec, setting, 1)
	if err != nil {
		return nil, err
	}
	return brute.New(all[0]), nil
}

// clauses lists each clause of one or two literals, in random order.
func (g *generator) clauses(atoms []atom) []clause {
	var literals []literal
	var all []clause
	for _, a := range atoms {
		others := len(literals)
		for _, positive := range []bool{true, false} {
			next := literal{a, positive}
			all = append(all, clause{next})
			for _, other := range literals[:others] {
				all = append(all, clause{other, next})
			}
			literals = append(literals, next)
		}
	}
	g.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

func (c clause) String() string {
	text := c[0].text
	if !c[0].positive {
		text = "!" + text
	}
	if len(c) > 1 {
		text += " || " + c[1:].String()
	}
	return text
}

func (s survey) holds(c clause, state *brute.State) bool {
	for _, l := range c {
		if truth := s.Claim(l.claim, state); truth == brute.Undefined || (truth == brute.True) == l.positive {
			return truth != brute.Undefined
		}
	}
	return false
}

func (s survey) failures(c clause, states []*brute.State) (count int) {
	for _, state := range states {
		if !s.holds(c, state) {
			count++
		}
	}
	return count
}

// nearest is the position of a clause whose faults come nearest to the number wanted.
func nearest(clauses []clause, wanted float64, faults func(clause) float64) int {
	distances := make([]float64, len(clauses))
	for i, c := range clauses {
		excess := faults(c) - wanted
		distances[i] = max(excess, -3*excess)
	}
	return slices.Index(distances, slices.Min(distances))
}

// faultsAsInvariant counts the states that refute the clause or its induction. One that says nothing counts a little.
func (s survey) faultsAsInvariant(c clause) float64 {
	faults := float64(s.failures(c, s.reached))
	if s.failures(c, s.typed) == 0 {
		faults += 0.5
	}
	for _, state := range s.typed {
		if s.holds(c, state) && slices.ContainsFunc(s.Steps(state), func(step brute.Step) bool { return step.To != nil && !s.holds(c, step.To) }) {
			faults++
		}
	}
	return faults
}

func (s survey) faultsAsLemma(c clause) float64 { return float64(s.failures(c, s.typed)) }
