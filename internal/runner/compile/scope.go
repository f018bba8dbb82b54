package compile

import (
	"slices"

	"github.com/evident/evident/internal/ir"
)

// scope is what an expression can read.
type scope struct {
	state  []*sym // by variable; each conforms to its form
	locals *binding
}

type binding struct {
	local *ir.Local
	v     *sym
	outer *binding
}

func (s scope) with(local *ir.Local, v *sym) scope {
	s.locals = &binding{local, v, s.locals}
	return s
}

func (s scope) lookup(local *ir.Local) *sym {
	for at := s.locals; at != nil; at = at.outer {
		if at.local == local {
			return at.v
		}
	}
	panic("compile: " + local.Name + " is not bound")
}

// name is a variable or a local.
type name struct {
	variable *ir.Var
	local    *ir.Local
}

// addNames adds to names those of more that are new, except bound.
func addNames(names, more []name, bound *ir.Local) []name {
	for _, n := range more {
		if (bound == nil || n.local != bound) && !slices.Contains(names, n) {
			names = append(names, n)
		}
	}
	return names
}

// free lists the names that x reads and does not bind, in the order of their first use.
func (c *compiler) free(x *ir.Expr) []name {
	names, known := c.freeNames[x]
	if known {
		return names
	}
	switch x.Op {
	case ir.OpVar:
		names = []name{{variable: x.Var}}
	case ir.OpLocal:
		names = []name{{local: x.Local}}
	}
	for i, arg := range x.Args {
		var bound *ir.Local
		if i > 0 && x.Binds() {
			bound = x.Local
		}
		names = addNames(names, c.free(arg), bound)
	}
	c.freeNames[x] = names
	return names
}

// freeIn lists the names that statements read or write, and do not bind.
func (c *compiler) freeIn(body []ir.Stmt) []name {
	var names []name
	for _, stmt := range slices.Backward(body) {
		switch stmt := stmt.(type) {
		case *ir.Let:
			names = addNames(nil, names, stmt.Local)
		case *ir.If:
			names = addNames(names, c.freeIn(stmt.Body), nil)
		case *ir.For:
			names = addNames(names, c.freeIn(stmt.Body), stmt.Local)
		case *ir.Observe:
			names = addNames(names, c.free(stmt.Message), nil)
		case *ir.Assign:
			for _, write := range stmt.Writes {
				names = addNames(names, []name{{variable: write.Var}}, nil)
			}
		}
		for _, operand := range ir.Operands(stmt) {
			names = addNames(names, c.free(operand), nil)
		}
	}
	return names
}
