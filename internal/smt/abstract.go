package smt

import (
	"slices"
	"sync"
)

// Abstraction keeps a problem linear. It replaces remainders, quotients and
// products by uninterpreted functions, and states facts that are true of the
// real operators (lemmas.go). So `unsat` is still a proof, but `sat` is no
// longer a counterexample.
type Abstraction struct {
	// Constants abstracts a remainder by a constant too. That is quicker under quantifiers.
	Constants bool
	// Congruences relates (v + y) % n to (x + y) % n wherever a formula has said v == x % n.
	Congruences bool
	// Rich adds lemmas on sums and multiples, which cost more.
	Rich bool
}

type abstraction struct {
	*Builder
	Abstraction
	remainders, quotients, products map[*Term]*Func // by the fixed operand
	named                           map[*Term]*Term
	residues                        []residue
	opaque                          map[op]*Func
}

// Pass returns the rewriting for terms of b.
func (options Abstraction) Pass(b *Builder) Pass {
	a := &abstraction{
		Builder: b, Abstraction: options, remainders: map[*Term]*Func{}, quotients: map[*Term]*Func{}, products: map[*Term]*Func{},
		named: map[*Term]*Term{}, opaque: map[op]*Func{},
	}
	return b.pass(a.replace)
}

func (a *abstraction) replace(t *Term) *Term {
	switch t.op {
	case opMod, opDiv:
		x, modulus := t.args[0], t.args[1]
		switch {
		case modulus.Constant() != nil && (!a.Constants || t.op == opDiv || modulus.Constant().Sign() < 0):
			return t
		case len(modulus.free) > 0:
			return a.unexplained(t)
		case t.op == opMod:
			return a.congruent(t, a.remainder(modulus))
		}
		return a.Apply(a.quotient(modulus), x)
	case opMul:
		return a.product(t)
	case opZero:
		a.noteResidue(t)
	case opFloor:
		if len(t.free) == 0 {
			return a.name(t, "floor", func(n *Term) []*Term { return []*Term{floorLemma(a.Builder, n, t.args[0])} })
		}
	}
	return t
}

// residue is an equation, true or not, between an atom and a remainder.
type residue struct{ equation, atom, remainder *Term }

func (a *abstraction) noteResidue(equation *Term) {
	l := equation.args[0].linear()
	if !a.Congruences || len(equation.free) > 0 || len(l.atoms) != 2 || equation != a.Eq(l.atoms[0], l.atoms[1]) {
		return
	}
	for i, side := range l.atoms {
		if side.op == opApply && side.fn.Name == remainderName && len(side.args) == 1 {
			a.residues = append(a.residues, residue{equation, l.atoms[1-i], side})
		}
	}
}

// congruent applies mod to the operand of t, and relates that to the residues in the operand.
func (a *abstraction) congruent(t *Term, mod *Func) *Term {
	x := t.args[0]
	given, lifted := a.True, x
	for _, r := range a.residues {
		l := lifted.linear()
		if at := slices.Index(l.atoms, r.atom); at >= 0 && r.remainder.fn == mod && len(x.free) == 0 {
			given, lifted = a.And(given, r.equation), a.Add(lifted, a.scale(l.weights[at], a.Sub(r.remainder.args[0], r.atom)))
		}
	}
	if lifted == x {
		return a.Apply(mod, x)
	}
	return a.name(t, "remainder", func(n *Term) []*Term {
		return []*Term{a.Eq(n, a.Apply(mod, x)), a.Implies(given, a.Eq(n, a.Apply(mod, lifted)))}
	})
}

const remainderName = "mod"

// unexplained is all that is left of an operator on bound variables: it is a function.
func (a *abstraction) unexplained(t *Term) *Term {
	if t.sort != Int {
		return t
	}
	if a.opaque[t.op] == nil {
		a.opaque[t.op] = &Func{Name: "nonlinear", Params: []Sort{Int, Int}, Result: Int}
	}
	return a.Apply(a.opaque[t.op], t.args...)
}

// name returns a constant that stands for the closed term t.
func (a *abstraction) name(t *Term, name string, facts func(*Term) []*Term) *Term {
	if a.named[t] == nil {
		fn := &Func{Name: name, Result: t.sort, Rigid: t.rigid}
		fn.Facts = func([]*Func) []*Term { return facts(a.named[t]) }
		a.named[t] = a.Apply(fn)
	}
	return a.named[t]
}

// unary declares, once for each fixed operand, a function of an integer.
func (a *abstraction) unary(known map[*Term]*Func, fixed *Term, name string, result Sort, lemmas func(operator) []lemma) *Func {
	if known[fixed] == nil {
		fn := &Func{Name: name, Params: []Sort{Int}, Result: result, Rigid: true}
		facts := sync.OnceValue(func() (facts []*Term) {
			for _, l := range lemmas(a.applier(fn)) {
				facts = append(facts, a.ForallOn(l.triggers, l.body))
			}
			return facts
		})
		fn.Facts = func([]*Func) []*Term { return facts() }
		known[fixed] = fn
	}
	return known[fixed]
}

func (a *abstraction) applier(fn *Func) operator {
	return func(x *Term) *Term { return a.Apply(fn, x) }
}

func (a *abstraction) remainder(modulus *Term) *Func {
	return a.unary(a.remainders, modulus, remainderName, Int, func(mod operator) []lemma {
		lemmas := remainderLemmas(a.Builder, modulus, mod)
		if a.Rich {
			lemmas = append(lemmas, remainderSumLemma(a.Builder, modulus, mod))
		}
		return lemmas
	})
}

func (a *abstraction) quotient(modulus *Term) *Func {
	return a.unary(a.quotients, modulus, "div", Int, func(div operator) []lemma {
		return quotientLemmas(a.Builder, modulus, div, a.applier(a.remainder(modulus)), a.applier(a.multiple(modulus)))
	})
}

func (a *abstraction) multiple(factor *Term) *Func {
	return a.unary(a.products, factor, "times", factor.sort, func(times operator) []lemma {
		lemmas := productLemmas(a.Builder, factor, times)
		if a.Rich {
			lemmas = append(lemmas, productSumLemma(a.Builder, times))
			if factor.sort == Int {
				lemmas = append(lemmas, multipleLemma(a.Builder, factor, times, a.applier(a.remainder(factor))))
			}
		}
		return lemmas
	})
}

// product reads x·y as a multiple of whichever factor is fixed, or of both.
func (a *abstraction) product(t *Term) *Term {
	var readings []*Term
	for i, fixed := range t.args {
		other := t.args[1-i]
		if len(fixed.free) == 0 && other.sort == Int && (fixed.rigid || !other.rigid || fixed.sort == Real) {
			readings = append(readings, a.combine(fixed, func(atom *Term) *Term { return a.Apply(a.multiple(atom), other) }))
		}
	}
	switch len(readings) {
	case 0:
		return a.unexplained(t)
	case 1:
		return readings[0]
	}
	return a.name(t, "product", func(n *Term) []*Term { return []*Term{a.Eq(n, readings[0]), a.Eq(n, readings[1])} })
}
