package smt

import "slices"

// mostPatterns bounds the alternatives that one quantifier is given.
const mostPatterns = 8

// patterns returns the alternative triggers of a quantifier, or none to let the
// solver choose. It steps in where no one term has all the variables: a solver
// then keeps a single combination of terms, and misses instances that the others suggest.
func patterns(t *Term) [][]*Term {
	if t.triggers != nil {
		return [][]*Term{t.triggers}
	}
	var candidates []*Term
	t.args[0].walk(map[*Term]bool{}, func(part *Term) bool {
		if part.op == opApply && slices.ContainsFunc(t.bound, part.mentions) && !slices.ContainsFunc(part.args, unmatchable) {
			candidates = append(candidates, part)
		}
		return part.op != opForall
	})
	var found [][]*Term
	var cover func(chosen []*Term)
	cover = func(chosen []*Term) {
		open := slices.IndexFunc(t.bound, func(v *Term) bool {
			return !slices.ContainsFunc(chosen, func(c *Term) bool { return c.mentions(v) })
		})
		if open < 0 {
			found = append(found, chosen)
			return
		}
		for _, candidate := range candidates {
			if len(found) < mostPatterns && candidate.mentions(t.bound[open]) {
				cover(append(slices.Clip(chosen), candidate))
			}
		}
	}
	coversAll := func(c *Term) bool { return !slices.ContainsFunc(t.bound, func(v *Term) bool { return !c.mentions(v) }) }
	uncovered := func(v *Term) bool {
		return !slices.ContainsFunc(candidates, func(c *Term) bool { return c.mentions(v) })
	}
	if !slices.ContainsFunc(candidates, coversAll) && !slices.ContainsFunc(t.bound, uncovered) {
		cover(nil)
	}
	return found
}

// unmatchable is true of an argument that cannot stand in a pattern.
func unmatchable(arg *Term) bool {
	return arg.op != opVariable && arg.Constant() == nil && (arg.op != opApply || len(arg.args) > 0)
}
