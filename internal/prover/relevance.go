package prover

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

// irrelevant names the variables that neither the goal reads, nor the event on its way to what the goal reads.
func irrelevant(o *vc.Obligation, failure *eval.Failure) []string {
	relevant := ir.Reads(o.Premise)
	for _, frozen := range o.Frozen {
		maps.Copy(relevant, ir.Reads(frozen.Value))
	}
	switch goal := o.Goal.(type) {
	case vc.Holds:
		maps.Copy(relevant, readsAround(goal.Cond, failure))
	case vc.Defined:
		maps.Copy(relevant, readsAround(goal.Expr, failure))
	case vc.Asserts:
	default:
		return nil
	}
	if event := o.Attempted(); event != nil {
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			if _, assigns := stmt.(*ir.Assign); !assigns {
				maps.Copy(relevant, ir.Reads(ir.Operands(stmt)...))
			}
		})
		for _, write := range slices.Backward(ir.Writes(event.Body)) {
			if relevant[write.Var] {
				maps.Copy(relevant, ir.Reads(append(write.Keys(), write.Value)...))
			}
		}
	}
	var names []string
	for _, variable := range o.System.Vars {
		if !relevant[variable] {
			names = append(names, variable.Name)
		}
	}
	return names
}

// readsAround is what cond reads, without the conjuncts beside the one that failed.
func readsAround(cond *ir.Expr, failure *eval.Failure) ir.VarSet {
	blamed := func(x *ir.Expr) bool { return x.Any(func(part *ir.Expr) bool { return part.Pos == failure.Part }) }
	switch cond.Op {
	case ir.OpAnd:
		if at := slices.IndexFunc(cond.Args, blamed); at >= 0 && failure.Undefined == nil {
			return readsAround(cond.Args[at], failure)
		}
	case ir.OpForall, ir.OpLet:
		read := readsAround(cond.Args[1], failure)
		maps.Copy(read, ir.Reads(cond.Args[0]))
		return read
	}
	return ir.Reads(cond)
}
