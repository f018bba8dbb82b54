package monitor

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// conjunct is a part of a claim, prepared for checking only what a step may have broken.
//
// If `forall p, q` held before a step, and its body reads a map only as m[p] and
// m[q], then it can fail afterwards only where p or q is a key that changed. So
// a claim about all pairs of n nodes costs n in a step, not n². Sets, read as
// contains(s, p), are alike.
type conjunct struct {
	whole *ir.Expr
	keys  *ir.Local // the set of the keys that changed
	// needs gives, for each variable read, what must hold after a change to it:
	// whole with one binder kept to keys, for each binder that selects from it, or else whole.
	needs map[*ir.Var][]*ir.Expr
}

func conjuncts(x *ir.Expr) []conjunct {
	if x.Op != ir.OpAnd {
		return []conjunct{newConjunct(x)}
	}
	var all []conjunct
	for _, part := range x.Args {
		all = append(all, conjuncts(part)...)
	}
	return all
}

func newConjunct(whole *ir.Expr) conjunct {
	c := conjunct{whole: whole, keys: &ir.Local{Name: "keys"}, needs: map[*ir.Var][]*ir.Expr{}}
	narrowed := map[*ir.Local]*ir.Expr{}
	var visit func(x *ir.Expr, outermost bool)
	visit = func(x *ir.Expr, outermost bool) {
		switch {
		case x.Op == ir.OpVar:
			c.needs[x.Var] = []*ir.Expr{whole}
		case selects(x) && narrowed[x.Args[1].Local] != nil:
			variable, need := x.Args[0].Var, narrowed[x.Args[1].Local]
			if needs := c.needs[variable]; !slices.Contains(needs, whole) && !slices.Contains(needs, need) {
				c.needs[variable] = append(needs, need)
			}
		case x.Binds():
			visit(x.Args[0], false)
			shadowed := narrowed[x.Local]
			switch outermost = outermost && x.Op == ir.OpForall; {
			case outermost:
				narrowed[x.Local] = c.narrow(whole, x)
			case x.Op == ir.OpLet && x.Args[0].Op == ir.OpLocal: // the argument of a `def`
				narrowed[x.Local] = narrowed[x.Args[0].Local]
			default:
				narrowed[x.Local] = nil
			}
			for _, body := range x.Args[1:] {
				visit(body, outermost)
			}
			narrowed[x.Local] = shadowed
		default:
			for _, arg := range x.Args {
				visit(arg, outermost && x.Op == ir.OpAnd && len(x.Args) == 1)
			}
		}
	}
	visit(whole, true)
	return c
}

// selects reports whether x reads one key of a map or a set that is a variable.
func selects(x *ir.Expr) bool {
	return (x.Op == ir.OpIndex && x.Args[0].Type.Kind == ir.Map || x.Op == ir.OpContains && x.Args[0].Type.Kind == ir.Set) &&
		x.Args[0].Op == ir.OpVar && x.Args[1].Op == ir.OpLocal
}

// narrow copies x down to one of its outermost quantifiers, whose domain it keeps to the keys.
func (c conjunct) narrow(x, quantifier *ir.Expr) *ir.Expr {
	narrowed := *x
	narrowed.Args = slices.Clone(x.Args)
	if last := len(x.Args) - 1; x != quantifier {
		narrowed.Args[last] = c.narrow(x.Args[last], quantifier)
	} else {
		set := &ir.Type{Kind: ir.Set, Elem: x.Local.Type}
		narrowed.Args[0] = ir.Apply(ir.OpIntersect, set, &ir.Expr{Op: ir.OpLocal, Type: set, Local: c.keys}, x.Args[0])
	}
	return &narrowed
}

// survives reports whether c, which held before a step, is sure to hold after it.
func (m *Monitor) survives(c conjunct, before, after eval.State) bool {
	for _, variable := range m.changed {
		needs := c.needs[variable]
		if len(needs) == 0 {
			continue
		}
		keys, listed := value.Set(nil), false
		if needs[0] != c.whole {
			keys, listed = changedKeys(before[variable.Index], after[variable.Index])
		}
		if !listed {
			holds, _ := m.e.Holds(c.whole, after)
			return holds
		}
		for _, need := range needs {
			if holds, _ := m.e.Holds(need, after, eval.Binding{Local: c.keys, Value: keys}); !holds {
				return false
			}
		}
	}
	return true
}

// changedKeys lists where two sets, or two maps with one default, differ.
func changedKeys(before, after value.Value) (keys value.Set, listed bool) {
	var a, b value.Map
	if set, isSet := before.(value.Set); isSet {
		a.Keys, b.Keys = set, after.(value.Set)
	} else if a, b = before.(value.Map), after.(value.Map); a.Default != nil && !value.Equal(a.Default, b.Default) {
		return nil, false
	}
	for i, j := 0, 0; i < len(a.Keys) || j < len(b.Keys); {
		switch {
		case j == len(b.Keys) || i < len(a.Keys) && value.Compare(a.Keys[i], b.Keys[j]) < 0:
			keys, i = append(keys, a.Keys[i]), i+1
		case i == len(a.Keys) || !value.Equal(a.Keys[i], b.Keys[j]):
			keys, j = append(keys, b.Keys[j]), j+1
		default:
			if a.Values != nil && !value.Equal(a.Values[i], b.Values[j]) {
				keys = append(keys, a.Keys[i])
			}
			i, j = i+1, j+1
		}
	}
	return keys, true
}
