package encode

import "github.com/evident/evident/internal/ir"

// effect is how a loop changes a variable, where no turn depends on another.
type effect uint8

const (
	tangled        effect = iota
	overwrites            // x = e
	overwritesKeys        // m[k] = e; or anything at m[j], where j is the loop's own name
	inserts               // a send, or s = union(s, [e])
	adds                  // x = x + e
)

// classify reports how each variable changes, and whether the turns are
// independent: whether each would do the same if it were the first.
func classify(loop *ir.For) (map[*ir.Var]effect, bool) {
	effects, ownKey := map[*ir.Var]effect{}, map[*ir.Var]bool{}
	var reads []*ir.Expr
	independent := true
	ir.WalkStmts(loop.Body, func(stmt ir.Stmt) {
		assign, assigns := stmt.(*ir.Assign)
		if _, nested := stmt.(*ir.For); nested {
			independent = false
		}
		if !assigns {
			reads = append(reads, ir.Operands(stmt)...)
			return
		}
		for _, write := range assign.Writes {
			how, operand := effectOf(write, loop)
			earlier, seen := effects[write.Var]
			own := atOwnKey(write, loop)
			// Keys are overwritten whole, or else each turn keeps to its own; a list grows in one place.
			mixed := earlier != how || own != ownKey[write.Var] || write.Var.Type.Kind == ir.List && how == inserts
			independent = independent && how != tangled && (!seen || !mixed)
			effects[write.Var], ownKey[write.Var] = how, own
			reads = append(append(reads, write.Keys()...), operand)
		}
	})
	for _, x := range reads {
		x.Walk(func(part *ir.Expr) bool {
			if part.Op == ir.OpIndex && part.Args[0].Op == ir.OpVar && ownKey[part.Args[0].Var] && isLocal(part.Args[1], loop.Local) {
				return false
			}
			if _, written := effects[part.Var]; part.Op == ir.OpVar && written {
				independent = false
			}
			return true
		})
	}
	return effects, independent
}

func isLocal(x *ir.Expr, local *ir.Local) bool {
	return x != nil && x.Op == ir.OpLocal && x.Local == local
}

func isVar(x *ir.Expr, variable *ir.Var) bool { return x.Op == ir.OpVar && x.Var == variable }

func atOwnKey(write ir.Write, loop *ir.For) bool {
	return write.Var.Type.Kind == ir.Map && len(write.Path) > 0 && isLocal(write.Path[0].Key, loop.Local) && loop.Domain.Type.Kind == ir.Set
}

// effectOf also returns the part of the value that is not the variable itself.
func effectOf(write ir.Write, loop *ir.For) (effect, *ir.Expr) {
	switch v := write.Value; {
	case atOwnKey(write, loop) || len(write.Path) == 1 && write.Var.Type.Kind == ir.Map:
		return overwritesKeys, v
	case len(write.Path) > 0:
		return tangled, v
	case inserted(write) != nil:
		return inserts, inserted(write)
	case (v.Op == ir.OpAdd || v.Op == ir.OpSub) && isVar(v.Args[0], write.Var):
		return adds, v.Args[1]
	default:
		return overwrites, v
	}
}

// inserted returns the one element that a write adds to its variable, or nil.
func inserted(write ir.Write) *ir.Expr {
	v := write.Value
	if len(v.Args) != 2 || !isVar(v.Args[0], write.Var) {
		return nil
	}
	switch added := v.Args[1]; {
	case v.Op == ir.OpInsert && (write.Implied || write.Var.Type.Capacity == nil):
		return added
	case (v.Op == ir.OpUnion || v.Op == ir.OpConcat) && added.Op == ir.OpCollect && len(added.Args) == 1 && write.Var.Type.Capacity == nil:
		return added.Args[0]
	}
	return nil
}
