package prover

import (
	"maps"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

// relevant returns the variables that the goal reads, and that the event reads on its way to those.
// If a failure is given, only the conjunct that it blames counts.
func relevant(o *vc.Obligation, failure *eval.Failure) ir.VarSet {
	read := ir.Reads(o.Premise)
	add := func(exprs ...*ir.Expr) { maps.Copy(read, ir.Reads(exprs...)) }
	addAll := func(event *ir.Event) { ir.WalkStmts(event.Body, func(stmt ir.Stmt) { add(ir.Operands(stmt)...) }) }
	for _, frozen := range o.Frozen {
		add(frozen.Value)
	}
	switch goal := o.Goal.(type) {
	case vc.Holds:
		maps.Copy(read, readsAround(goal.Cond, failure))
	case vc.Defined:
		add(goal.Expr)
	case vc.RunsDefined:
		addAll(goal.Event)
		for _, write := range ir.Writes(goal.Event.Body) {
			read[write.Var] = true
		}
	case vc.Enables:
		add(goal.When)
		addAll(goal.Event)
	case vc.Simulates:
		add(goal.View.Map...)
	case vc.Starts, vc.StartsDefined:
		for _, variable := range o.System.Vars {
			read[variable] = true
		}
	}
	if event := o.Attempted(); event != nil {
		ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
			if _, assigns := stmt.(*ir.Assign); !assigns {
				add(ir.Operands(stmt)...)
			}
		})
		for _, write := range slices.Backward(ir.Writes(event.Body)) {
			if read[write.Var] {
				add(append(write.Keys(), write.Value)...)
			}
		}
	}
	return read
}

// irrelevant names the variables that play no part in a counterexample.
func irrelevant(o *vc.Obligation, failure *eval.Failure) []string {
	var names []string
	read := relevant(o, failure)
	for _, variable := range o.System.Vars {
		if !read[variable] {
			names = append(names, variable.Name)
		}
	}
	return names
}

// readsAround is what cond reads, without the conjuncts beside the one that failed.
func readsAround(cond *ir.Expr, failure *eval.Failure) ir.VarSet {
	if failure == nil {
		return ir.Reads(cond)
	}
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
