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

// Hypothesis makes the outermost universal quantifiers of a closed formula answer
// to seeds, and makes seeds of the constants that its sums are about.
func (s *Seeder) Hypothesis(t *Term) *Term {
	return s.sown(s.outermost(t, func(denied *Term) *Term { return denied }), nil)
}

// Goal does the same, names the witnesses that the formula says exist, and makes
// seeds of those and of the closed terms that it looks up or compares.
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
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		for _, arg := range part.args {
			if (part.op == opApply || part.op == opEq) && len(arg.free) == 0 && arg.Constant() == nil && !arg.quantified {
				seeds = append(seeds, arg)
			}
		}
		return true
	})
	return s.sown(t, seeds)
}

// sown is t with marks on the first few of the seeds and of the constants inside its sums.
func (s *Seeder) sown(t *Term, seeds []*Term) *Term {
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		if part.op == opApply && part.fn.About != nil {
			part.fn.About.walk(map[*Term]bool{}, func(inner *Term) bool {
				if inner.op == opApply && len(inner.args) == 0 && !inner.rigid {
					seeds = append(seeds, inner)
				}
				return true
			})
		}
		return true
	})
	marked := []*Term{t}
	for _, seed := range slices.DeleteFunc(seeds, isBool) {
		if mark := s.mark(seed); len(marked) <= mostSeeds && !slices.Contains(marked, mark) {
			marked = append(marked, mark)
		}
	}
	return s.b.And(marked...)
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
