package encode

import (
	"slices"

	"github.com/evident/evident/internal/ir"
)

// effect is how a loop changes a variable, where no turn depends on another.
type effect struct {
	kind  effectKind
	depth int // of the loop's own name among the keys
}

type effectKind uint8

const (
	tangled        effectKind = iota
	overwrites                // x = e
	overwritesKeys            // m[k] = e
	keepsToOwnKey             // anything at m[j] or m[k][j], where j is the loop's own name
	inserts                   // a send, or s = union(s, [e])
	adds                      // x = x + e
)

// classify reports how each variable changes, and whether the turns are
// independent: whether each would do the same if it were the first.
func classify(loop *ir.For) (map[*ir.Var]effect, bool) {
	effects := map[*ir.Var]effect{}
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
			// A variable changes in one way, and a list grows in one place.
			mixed := earlier != how || write.Var.Type.Kind == ir.List && how.kind == inserts
			independent = independent && how.kind != tangled && (!seen || !mixed)
			effects[write.Var] = how
			reads = append(append(reads, write.Keys()...), operand)
		}
	})
	return effects, independent && !slices.ContainsFunc(reads, func(x *ir.Expr) bool { return readsOtherTurns(x, loop, effects) })
}

func readsOtherTurns(x *ir.Expr, loop *ir.For, effects map[*ir.Var]effect) (reads bool) {
	x.Walk(func(part *ir.Expr) bool {
		var keys []*ir.Expr // from the last
		for ; part.Op == ir.OpIndex; part = part.Args[0] {
			keys = append(keys, part.Args[1])
		}
		how, written := effects[part.Var]
		if part.Op != ir.OpVar || !written {
			return true
		}
		own := how.kind == keepsToOwnKey && how.depth < len(keys) && isLocal(keys[len(keys)-1-how.depth], loop.Local)
		reads = reads || !own || slices.ContainsFunc(keys, func(key *ir.Expr) bool { return readsOtherTurns(key, loop, effects) })
		return false
	})
	return reads
}

func isLocal(x *ir.Expr, local *ir.Local) bool {
	return x != nil && x.Op == ir.OpLocal && x.Local == local
}

func isVar(x *ir.Expr, variable *ir.Var) bool { return x.Op == ir.OpVar && x.Var == variable }

// ownKey finds the loop's own name among the keys of nested maps that a write begins with.
func ownKey(write ir.Write, loop *ir.For) (depth int, found bool) {
	t := write.Var.Type
	for depth, selector := range write.Path {
		if t.Kind != ir.Map || loop.Domain.Type.Kind != ir.Set {
			break
		} else if isLocal(selector.Key, loop.Local) {
			return depth, true
		}
		t = t.Elem
	}
	return 0, false
}

// effectOf also returns the part of the value that is not the variable itself.
func effectOf(write ir.Write, loop *ir.For) (effect, *ir.Expr) {
	depth, own := ownKey(write, loop)
	switch v := write.Value; {
	case own:
		return effect{keepsToOwnKey, depth}, v
	case len(write.Path) == 1 && write.Var.Type.Kind == ir.Map:
		return effect{kind: overwritesKeys}, v
	case len(write.Path) > 0:
		return effect{kind: tangled}, v
	case inserted(write) != nil:
		return effect{kind: inserts}, inserted(write)
	case (v.Op == ir.OpAdd || v.Op == ir.OpSub) && isVar(v.Args[0], write.Var):
		return effect{kind: adds}, v.Args[1]
	default:
		return effect{kind: overwrites}, v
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
