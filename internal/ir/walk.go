package ir

// WalkExprs visits each outermost expression of the system's variables, events
// and claims, and those of the systems that it refines or implements.
func WalkExprs(system *System, visit func(*Expr)) {
	if system == nil {
		return
	}
	each := func(exprs ...*Expr) {
		for _, x := range exprs {
			if x != nil {
				visit(x)
			}
		}
	}
	for _, variable := range system.Vars {
		each(variable.Init)
	}
	for _, event := range system.Events {
		WalkStmts(event.Body, func(stmt Stmt) { each(Operands(stmt)...) })
	}
	for _, claims := range [][]*Claim{system.Assumptions, system.Initially, system.Invariants, system.Lemmas, system.Reachable} {
		for _, claim := range claims {
			each(claim.Expr())
		}
	}
	for _, claim := range system.LeadsTo {
		each(claim.From, claim.To)
		each(claim.Measure...)
		for _, binder := range claim.Binders {
			each(binder.Domain)
		}
		for _, stage := range claim.Stages {
			each(stage.Holds, stage.Key)
			each(stage.With...)
		}
	}
	for _, claim := range system.Implements {
		each(claim.Map...)
		WalkExprs(claim.Service, visit)
	}
	each(system.Terminal)
	WalkExprs(system.Earlier, visit)
}

// VarSet is a set of variables.
type VarSet map[*Var]bool

// Reads returns the variables that the expressions read.
func Reads(exprs ...*Expr) VarSet {
	read := VarSet{}
	for _, x := range exprs {
		x.Walk(func(part *Expr) bool {
			if part.Op == OpVar {
				read[part.Var] = true
			}
			return true
		})
	}
	return read
}

// Writes returns the writes of body, nested ones included.
func Writes(body []Stmt) []Write {
	var writes []Write
	WalkStmts(body, func(stmt Stmt) {
		if assign, ok := stmt.(*Assign); ok {
			writes = append(writes, assign.Writes...)
		}
	})
	return writes
}
