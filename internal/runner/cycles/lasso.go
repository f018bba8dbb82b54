package cycles

import (
	"slices"
	"sort"

	"github.com/evident/evident/internal/ir"
)

// lasso returns a run from the first start that can reach an endless component.
func (s *search) lasso(starts func(*search, int) bool, roots func(int) bool) (*Lasso, error) {
	if s.sort(roots); s.err != nil || !slices.Contains(s.endless, true) {
		return nil, s.err
	}
	clear(s.order)
	for state := range s.part {
		if !starts(s, state) || s.order[state] != 0 {
			continue
		}
		lasso, end := &Lasso{Start: state}, uint32(state)
		if !s.endless[s.part[state]] {
			stem := s.shortest(end, func(part uint32) bool { return part != forbidden }, func(edge uint32) bool { return s.endless[s.follow(edge)] })
			if stem == nil {
				continue
			}
			lasso.Stem, end = s.steps(stem), s.Targets[stem[len(stem)-1]]
		}
		lasso.Loop = s.steps(s.loop(end))
		return lasso, nil
	}
	return nil, nil
}

func (s *search) steps(edges []uint32) []Step {
	var steps []Step
	for _, edge := range edges {
		steps = append(steps, Step{int(s.Targets[edge]), s.Labels[edge]})
	}
	return steps
}

// shortest returns the edges of a shortest walk whose last edge is a goal. If
// there is none, the states that it tried stay marked, and later walks skip them.
func (s *search) shortest(start uint32, may func(part uint32) bool, goal func(edge uint32) bool) []uint32 {
	queue := []uint32{start}
	s.order[start] = ^uint32(0)
	for next := 0; next < len(queue); next++ {
		state := queue[next]
		for edge := s.First[state]; edge < s.First[state+1]; edge++ {
			switch {
			case !may(s.follow(edge)):
			case goal(edge):
				walk := s.walkBack(start, edge)
				for _, tried := range queue {
					s.order[tried] = 0
				}
				return walk
			case s.order[s.Targets[edge]] == 0:
				s.order[s.Targets[edge]], queue = edge+1, append(queue, s.Targets[edge])
			}
		}
	}
	return nil
}

func (s *search) walkBack(start, last uint32) []uint32 {
	walk := []uint32{last}
	for {
		source := sort.Search(s.States(), func(state int) bool { return s.First[state+1] > walk[len(walk)-1] })
		if uint32(source) == start {
			slices.Reverse(walk)
			return walk
		}
		walk = append(walk, s.order[source]-1)
	}
}

// loop returns a fair closed walk from a state of an endless component. It goes
// to whatever the walk so far is unfair to, and home when there is nothing.
func (s *search) loop(home uint32) []uint32 {
	if s.First[home] == s.First[home+1] {
		return nil
	}
	inside := func(part uint32) bool { return part == s.part[home] }
	var walk []uint32
	s.clearClasses()
	s.enable(home, 0)
	for at := home; ; at = s.Targets[walk[len(walk)-1]] {
		goal := func(edge uint32) bool { return s.Targets[edge] == home }
		if i := slices.IndexFunc(s.met, func(class int) bool { return s.starved(class, len(walk)+1) }); i >= 0 {
			goal = s.satisfies(s.met[i])
		} else if at == home && walk != nil {
			return walk
		}
		for _, edge := range s.shortest(at, inside, goal) {
			walk = append(walk, edge)
			s.classes[s.Labels[edge].class()].occurs = true
			s.enable(s.Targets[edge], len(walk))
		}
	}
}

// satisfies tells the edges that are fair to a class: it occurs or, being weak, is disabled afterwards.
func (s *search) satisfies(class int) func(edge uint32) bool {
	ofClass := func(label Label) bool { return label.class() == class }
	return func(edge uint32) bool {
		target := s.Targets[edge]
		return ofClass(s.Labels[edge]) || s.Fairness[class] == ir.Weak && !slices.ContainsFunc(s.Labels[s.First[target]:s.First[target+1]], ofClass)
	}
}
