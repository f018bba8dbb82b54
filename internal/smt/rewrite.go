package smt

import (
	"fmt"
	"slices"
)

// Substitute puts values in the place of variables.
func (b *Builder) Substitute(t *Term, variables, values []*Term) *Term {
	done := map[*Term]*Term{}
	var incoming []*Term
	for i, variable := range variables {
		done[variable], incoming = values[i], union(incoming, values[i].free)
	}
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		if !slices.ContainsFunc(variables, t.mentions) {
			return t
		}
		if done[t] == nil {
			clashes := func(v *Term) bool { return slices.Contains(variables, v) || slices.Contains(incoming, v) }
			if slices.ContainsFunc(t.bound, clashes) {
				done[t] = b.rebuild(b.renamed(t), visit)
			} else {
				done[t] = b.rebuild(t, visit)
			}
		}
		return done[t]
	}
	return visit(t)
}

// renamed returns a quantifier with variables of its own, only for rebuild to read.
func (b *Builder) renamed(t *Term) *Term {
	copied := &Term{op: opForall, bound: b.Variables(Sorts(t.bound))}
	copied.args = []*Term{b.Substitute(t.args[0], t.bound, copied.bound)}
	for _, trigger := range t.triggers {
		copied.triggers = append(copied.triggers, b.Substitute(trigger, t.bound, copied.bound))
	}
	return copied
}

// rebuild makes t again from changed arguments.
func (b *Builder) rebuild(t *Term, change func(*Term) *Term) *Term {
	args := make([]*Term, len(t.args))
	for i, arg := range t.args {
		args[i] = change(arg)
	}
	if t.id != 0 && slices.Equal(args, t.args) {
		return t
	}
	switch t.op {
	case opApply:
		return b.Apply(t.fn, args...)
	case opNot:
		return b.Not(args[0])
	case opAnd, opOr:
		return b.junction(t.op, args)
	case opIte:
		return b.Ite(args[0], args[1], args[2])
	case opEq:
		return b.Eq(args[0], args[1])
	case opZero:
		return b.isZero(args[0])
	case opAtMost0:
		return b.atMostZero(args[0])
	case opSum:
		return b.combine(t, change)
	case opMul:
		return b.Mul(args[0], args[1])
	case opDiv:
		return b.Div(args[0], args[1])
	case opMod:
		return b.Mod(args[0], args[1])
	case opQuotient:
		return b.Quotient(args[0], args[1])
	case opFloor:
		return b.Floor(args[0])
	case opForall:
		if t.triggers == nil {
			return b.Forall(t.bound, args[0])
		}
		return b.intern(Term{op: opForall, sort: Bool, args: args, bound: t.bound, triggers: t.triggers})
	}
	panic(fmt.Sprintf("smt: cannot rebuild operator %d", t.op))
}

// Pass rewrites a term before a script prints it.
type Pass func(*Term) *Term

// pass applies replace from the leaves up. It sees each term with its arguments rewritten.
func (b *Builder) pass(replace func(*Term) *Term) Pass {
	done := map[*Term]*Term{}
	var visit Pass
	visit = func(t *Term) *Term {
		if done[t] == nil {
			rebuilt := b.rebuild(t, visit)
			if rebuilt.op == opSum && t.op != opSum {
				done[t] = b.combine(rebuilt, replace)
			} else {
				done[t] = replace(rebuilt)
			}
		}
		return done[t]
	}
	return visit
}

// Generalize puts a new variable in the place of each term that a function takes
// beside one of the given variables, and returns those variables and terms.
func (b *Builder) Generalize(t *Term, given []*Term) (general *Term, variables, replaced []*Term) {
	done := map[*Term]*Term{}
	outside := func(v *Term) bool { return t.mentions(v) && !slices.Contains(given, v) }
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		if !slices.ContainsFunc(given, part.mentions) {
			return false
		}
		for _, arg := range part.args {
			standsApart := arg.op != opVariable && !slices.ContainsFunc(arg.free, func(v *Term) bool { return !outside(v) })
			if part.op == opApply && standsApart && done[arg] == nil && arg.Constant() == nil && arg.sort != Bool {
				done[arg] = b.Variable(arg.sort)
				variables, replaced = append(variables, done[arg]), append(replaced, arg)
			}
		}
		return true
	})
	return b.replace(t, done), variables, replaced
}

// replace puts new variables in the place of terms, and adds to done as it goes.
func (b *Builder) replace(t *Term, done map[*Term]*Term) *Term {
	if done[t] == nil {
		done[t] = b.rebuild(t, func(arg *Term) *Term { return b.replace(arg, done) })
	}
	return done[t]
}

// Split returns the conjuncts of p that mention none of the variables, and the others.
func (b *Builder) Split(p *Term, variables []*Term) (apart, rest *Term) {
	parts := p.conjuncts()
	mentions := func(t *Term) bool { return slices.ContainsFunc(variables, t.mentions) }
	return b.And(slices.DeleteFunc(slices.Clone(parts), mentions)...),
		b.And(slices.DeleteFunc(slices.Clone(parts), func(t *Term) bool { return !mentions(t) })...)
}

func (t *Term) conjuncts() []*Term {
	if t.op == opAnd {
		return t.args
	}
	return []*Term{t}
}
