package cycles

import (
	"context"
	"slices"

	"github.com/evident/evident/internal/ir"
)

// The parts that are no component.
const (
	forbidden = iota // no run may enter
	passable         // no run can stay
	unsorted
	firstComponent
)

type search struct {
	*Graph
	ctx  context.Context
	err  error
	idle bool // only edges without progress count, and fairness does not

	part    []uint32
	order   []uint32 // Tarjan's numbers; later, the edge by which a state was reached
	endless []bool   // by part: a fair run can stay
	retry   [][]uint32
	classes []tally
	met     []int // the classes enabled in the component at hand
}

// tally is what a component, or a walk, does about a class.
type tally struct {
	enabled int // in how many states
	last    int // the last of them, plus 1
	occurs  bool
}

func newSearch(ctx context.Context, g *Graph, idle bool, allowed func(int) bool) *search {
	s := &search{
		Graph: g, ctx: ctx, idle: idle, part: make([]uint32, g.States()), order: make([]uint32, g.States()),
		endless: make([]bool, firstComponent), classes: make([]tally, len(g.Fairness)),
	}
	for state := range s.part {
		if allowed(state) {
			s.part[state] = unsorted
		}
	}
	return s
}

// follow returns the part that an edge leads to.
func (s *search) follow(edge uint32) uint32 {
	if target := s.Targets[edge]; int(target) < len(s.part) && (!s.idle || s.Labels[edge]&1 == 0) {
		return s.part[target]
	}
	return forbidden
}

// sort finds the endless components that can be reached from the roots.
func (s *search) sort(root func(int) bool) {
	walker := &walker{search: s}
	for state := range s.part {
		if s.part[state] == unsorted && root(state) {
			walker.split(uint32(state))
		}
	}
	for len(s.retry) > 0 {
		members := s.retry[len(s.retry)-1]
		s.retry = s.retry[:len(s.retry)-1]
		for _, state := range members {
			if s.order[state] = 0; s.part[state] != passable {
				s.part[state] = uint32(len(s.endless))
			}
		}
		walker.within, s.endless = uint32(len(s.endless)), append(s.endless, false)
		for _, state := range members {
			if s.part[state] == walker.within {
				walker.split(state)
			}
		}
		walker.within = 0
	}
}

// walker is Tarjan's algorithm. A state leaves its part when its component is complete.
type walker struct {
	*search
	within uint32 // the part to split, if not unsorted
	visits int
	stack  []uint32
	calls  []call
}

type call struct{ state, edge, low uint32 }

func (w *walker) visit(state uint32) {
	if w.visits++; w.visits%(1<<16) == 0 {
		w.err = w.ctx.Err()
	}
	w.stack = append(w.stack, state)
	w.order[state] = uint32(len(w.stack))
	w.calls = append(w.calls, call{state, w.First[state], w.order[state]})
}

func (w *walker) split(root uint32) {
	if w.err != nil {
		return
	}
	within := max(w.within, unsorted)
	for w.visit(root); len(w.calls) > 0 && w.err == nil; {
		top := &w.calls[len(w.calls)-1]
		if edge := top.edge; edge < w.First[top.state+1] {
			if top.edge++; w.follow(edge) != within {
				continue
			}
			if target := w.Targets[edge]; w.order[target] == 0 {
				w.visit(target)
			} else {
				top.low = min(top.low, w.order[target])
			}
			continue
		}
		done := *top
		if w.calls = w.calls[:len(w.calls)-1]; done.low == w.order[done.state] {
			w.judge(w.stack[done.low-1:])
			w.stack = w.stack[:done.low-1]
		} else {
			w.calls[len(w.calls)-1].low = min(w.calls[len(w.calls)-1].low, done.low)
		}
	}
}

// judge decides whether a fair run can stay in a component, or may in some of it.
func (s *search) judge(members []uint32) {
	id := uint32(len(s.endless))
	for _, state := range members {
		s.part[state] = id
	}
	cyclic := !s.idle && s.First[members[0]] == s.First[members[0]+1] // a run that stops stays
	s.clearClasses()
	for i, state := range members {
		s.enable(state, i)
		for edge := s.First[state]; edge < s.First[state+1]; edge++ {
			if s.follow(edge) == id {
				cyclic, s.classes[s.Labels[edge].class()].occurs = true, true
			}
		}
	}
	starved := func(fairness ir.Fairness) bool {
		return slices.ContainsFunc(s.met, func(class int) bool { return s.Fairness[class] == fairness && s.starved(class, len(members)) })
	}
	if !cyclic || starved(ir.Weak) {
		for _, state := range members {
			s.part[state] = passable
		}
		return
	}
	if s.endless = append(s.endless, !starved(ir.Strong)); s.endless[id] {
		return
	}
	for _, state := range members {
		if slices.ContainsFunc(s.Labels[s.First[state]:s.First[state+1]], func(l Label) bool { return s.starved(l.class(), len(members)) }) {
			s.part[state] = passable
		}
	}
	s.retry = append(s.retry, slices.Clone(members))
}

func (s *search) clearClasses() {
	for _, class := range s.met {
		s.classes[class] = tally{}
	}
	s.met = s.met[:0]
}

// enable counts the classes that are enabled in the state at a position of a component or a walk.
func (s *search) enable(state uint32, position int) {
	for _, label := range s.Labels[s.First[state]:s.First[state+1]] {
		if t := &s.classes[label.class()]; t.last != position+1 {
			if t.enabled == 0 {
				s.met = append(s.met, label.class())
			}
			t.enabled, t.last = t.enabled+1, position+1
		}
	}
}

// starved reports whether going round the states counted is unfair to a class.
func (s *search) starved(class, states int) bool {
	t, fairness := s.classes[class], s.Fairness[class]
	return !s.idle && !t.occurs && (fairness == ir.Strong && t.enabled > 0 || fairness == ir.Weak && t.enabled == states)
}
