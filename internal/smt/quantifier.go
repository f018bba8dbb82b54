package smt

import "slices"

// Exists says that body holds for some values of the variables.
func (b *Builder) Exists(variables []*Term, body *Term) *Term {
	return b.Not(b.Forall(variables, b.Not(body)))
}

// Forall says that body holds for all values of the variables. It puts the
// formula into the equivalent form that a solver instantiates best.
func (b *Builder) Forall(variables []*Term, body *Term) *Term {
	if len(variables) > 0 {
		body = b.inContext(body)
	}
	variables = slices.DeleteFunc(slices.Clone(variables), func(v *Term) bool { return !body.mentions(v) })
	if len(variables) == 0 {
		return body
	}
	clause := []*Term{body}
	if body.op == opOr {
		clause = body.args
	}
	for _, literal := range clause {
		for _, variable := range variables {
			if only := b.counterexample(literal, variable); only != nil {
				return b.Forall(variables, b.Substitute(body, []*Term{variable}, []*Term{only}))
			}
		}
	}
	for i, literal := range clause {
		if !slices.ContainsFunc(variables, literal.mentions) {
			continue
		}
		others := slices.Delete(slices.Clone(clause), i, i+1)
		if literal.op == opForall && literal.triggers == nil {
			inner := b.Variables(Sorts(literal.bound))
			return b.Forall(slices.Concat(variables, inner), b.Or(append(others, b.Substitute(literal.args[0], literal.bound, inner))...))
		}
		if literal.op == opAnd && (len(clause) == 1 || slices.ContainsFunc(literal.args, nestsForall) && clauses(body) <= mostClauses) {
			parts := make([]*Term, len(literal.args))
			for j, part := range literal.args {
				parts[j] = b.Forall(variables, b.Or(b.Or(others...), part))
			}
			return b.And(parts...)
		}
	}
	return b.intern(Term{op: opForall, sort: Bool, args: []*Term{b.exposeIndices(variables, body)}, bound: variables})
}

// ForallOn is Forall, instantiated only where the solver has met all the triggers.
func (b *Builder) ForallOn(triggers []*Term, body *Term) *Term {
	var variables []*Term
	for _, trigger := range triggers {
		variables = union(variables, trigger.free)
	}
	if len(variables) == 0 || body == b.True {
		return body
	}
	triggers = slices.DeleteFunc(slices.Clone(triggers), func(t *Term) bool { return len(t.free) == 0 })
	return b.intern(Term{op: opForall, sort: Bool, args: []*Term{body}, bound: variables, triggers: triggers})
}

// mostClauses bounds the multiplying out of a disjunction, which is exponential.
const mostClauses = 64

// clauses is how many quantifiers t would be split into, or else some number above mostClauses.
func clauses(t *Term) int {
	count := 1
	switch {
	case t.op == opForall:
		return clauses(t.args[0])
	case t.op == opOr:
		for i := 0; i < len(t.args) && count <= mostClauses; i++ {
			count *= clauses(t.args[i])
		}
	case t.op == opAnd && slices.ContainsFunc(t.args, nestsForall):
		count = 0
		for i := 0; i < len(t.args) && count <= mostClauses; i++ {
			count += clauses(t.args[i])
		}
	}
	return min(count, mostClauses+1)
}

func nestsForall(t *Term) bool {
	return t.op == opForall || t.op == opOr && slices.ContainsFunc(t.args, func(part *Term) bool { return part.op == opForall })
}

// counterexample returns the one value of variable at which literal can be false, or nil.
func (b *Builder) counterexample(literal, variable *Term) *Term {
	if literal == variable {
		return b.False
	}
	if literal.op != opNot {
		return nil
	}
	switch atom := literal.args[0]; {
	case atom == variable:
		return b.True
	case atom.op == opZero:
		return b.solve(atom.args[0], variable)
	case atom.op == opEq:
		if at := slices.Index(atom.args, variable); at >= 0 && !atom.args[1-at].mentions(variable) {
			return atom.args[1-at]
		}
	}
	return nil
}

// exposeIndices shifts each variable that functions take only with something
// added, since a solver matches f(k) against the terms it has, but not f(r + k).
func (b *Builder) exposeIndices(variables []*Term, body *Term) *Term {
	for _, variable := range variables {
		var shifted *Term
		bare := false
		body.walk(map[*Term]bool{}, func(t *Term) bool {
			if t.op != opApply && t.op != opMod {
				return t.mentions(variable)
			}
			for _, arg := range t.args {
				bare = bare || arg == variable
				if shifted == nil && arg.op == opSum && arg.mentions(variable) && sharesOnly(arg, variable, variables, body) {
					shifted = arg
				}
			}
			return t.mentions(variable)
		})
		if bare || shifted == nil {
			continue
		}
		index := b.Variable(Int)
		if old := b.solve(b.Sub(shifted, index), variable); old != nil {
			body = b.Substitute(b.Substitute(body, []*Term{variable}, []*Term{old}), []*Term{index}, []*Term{variable})
		}
	}
	return body
}

// sharesOnly reports whether every variable of arg, but one, is bound outside the quantifier.
func sharesOnly(arg, variable *Term, variables []*Term, body *Term) bool {
	return !slices.ContainsFunc(arg.free, func(v *Term) bool {
		return v != variable && (slices.Contains(variables, v) || !body.mentions(v))
	})
}

// ByRemainder returns a consequence of "body holds for all n" that helps where
// body reads f(n % m): for each k from 0 below m, body holds of the first n from
// lo with the remainder k. A solver can then match f(k).
func (b *Builder) ByRemainder(n, lo, body *Term) *Term {
	var remainder *Term
	body.walk(map[*Term]bool{}, func(t *Term) bool {
		for _, arg := range t.args {
			if t.op == opApply && arg.op == opMod && arg.args[0] == n && len(arg.args[1].free) == 0 {
				remainder = arg
			}
		}
		return t.mentions(n)
	})
	if remainder == nil {
		return b.True
	}
	k, m := b.Variable(Int), remainder.args[1]
	instance := b.replace(body, map[*Term]*Term{remainder: k})
	instance = b.Substitute(instance, []*Term{n}, []*Term{b.Add(lo, b.Mod(b.Sub(k, lo), m))})
	return b.Forall([]*Term{k}, b.Implies(b.And(b.Le(b.Integer(0), k), b.Lt(k, m)), instance))
}
