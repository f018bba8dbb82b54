package smt

import "slices"

const (
	mostSeeds         = 10
	mostSeededBinders = 3
)

// Seeder has a solver instantiate each quantifier at the terms that a goal is about.
// Matching alone misses an instance whose terms occur nowhere yet. Its marks can all
// be true, so formulas are satisfiable exactly if their seeded forms are.
type Seeder struct {
	b     *Builder
	marks map[Sort]*Func
}

// NewSeeder returns a seeder for terms of b.
func NewSeeder(b *Builder) *Seeder { return &Seeder{b, map[Sort]*Func{}} }

func (s *Seeder) mark(t *Term) *Term {
	if s.marks[t.sort] == nil {
		s.marks[t.sort] = &Func{Name: "seed", Params: []Sort{t.sort}, Result: Bool}
	}
	return s.b.Apply(s.marks[t.sort], t)
}

// Hypothesis makes the outermost universal quantifiers of a closed formula answer to seeds.
func (s *Seeder) Hypothesis(t *Term) *Term {
	return s.outermost(t, func(denied *Term) *Term { return denied })
}

// Goal does the same, names the witnesses that the formula says exist, and makes
// seeds of those and of its subjects.
func (s *Seeder) Goal(t *Term) *Term {
	var seeds []*Term
	var witnessed func(denied *Term) *Term
	witnessed = func(denied *Term) *Term {
		witnesses := make([]*Term, len(denied.bound))
		for i, variable := range denied.bound {
			witnesses[i] = s.b.Apply(&Func{Name: "witness", Result: variable.sort})
		}
		seeds = append(seeds, witnesses...)
		return s.b.Not(s.outermost(s.b.Not(s.b.Substitute(denied.args[0], denied.bound, witnesses)), witnessed))
	}
	t = s.outermost(t, witnessed)
	seeds = slices.DeleteFunc(subjects(t, seeds, map[*Term]bool{}), isBool)
	marked := []*Term{t}
	for _, seed := range seeds[:min(len(seeds), mostSeeds)] {
		marked = append(marked, s.mark(seed))
	}
	return s.b.And(marked...)
}

// subjects adds the closed terms that t applies a function to, or compares as elements of a sort.
func subjects(t *Term, found []*Term, seen map[*Term]bool) []*Term {
	t.walk(seen, func(part *Term) bool {
		for _, arg := range part.args {
			if (part.op == opApply || part.op == opEq) && len(arg.free) == 0 && arg.Constant() == nil && !arg.quantified && !slices.Contains(found, arg) {
				found = append(found, arg)
			}
		}
		if part.op == opApply && part.fn.About != nil {
			found = subjects(part.fn.About, found, seen)
		}
		return true
	})
	return found
}

func isBool(t *Term) bool { return t.sort == Bool }

// outermost rewrites the quantifiers that t reaches through `and`, `or` and `not` alone.
// One that t affirms gets a seeded copy, and one that it denies goes to replace.
func (s *Seeder) outermost(t *Term, replace func(denied *Term) *Term) *Term {
	type occurrence struct {
		*Term
		affirmed bool
	}
	done := map[occurrence]*Term{}
	var visit func(*Term, bool) *Term
	visit = func(t *Term, affirmed bool) *Term {
		at := occurrence{t, affirmed}
		switch {
		case !t.quantified || !slices.Contains([]op{opForall, opNot, opAnd, opOr}, t.op):
			return t
		case done[at] != nil:
		case t.op != opForall:
			done[at] = s.b.rebuild(t, func(arg *Term) *Term { return visit(arg, affirmed != (t.op == opNot)) })
		case affirmed:
			done[at] = s.b.And(t, s.seeded(t))
		default:
			done[at] = replace(t)
		}
		return done[at]
	}
	return visit(t, true)
}

func (s *Seeder) seeded(forall *Term) *Term {
	if forall.triggers != nil || len(forall.bound) > mostSeededBinders || slices.ContainsFunc(forall.bound, isBool) {
		return s.b.True
	}
	marks := make([]*Term, len(forall.bound))
	for i, variable := range forall.bound {
		marks[i] = s.mark(variable)
	}
	return s.b.ForallOn(marks, forall.args[0])
}
