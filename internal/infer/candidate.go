package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
)

// candidate is a clause that may be an invariant. Its Name is its text until it is proposed.
type candidate struct {
	*ir.Claim
	premises, conclusions []*ir.Expr
	family                family   // of its dearest atom
	shape                 *ir.Expr // if set, the candidate is claimed for that shape of the spec only
}

// newCandidate states that, for all the binders, the premises imply one of the conclusions.
func newCandidate(binders []ir.Binder, premises, conclusions []*ir.Expr) *candidate {
	premises = operands(ir.OpAnd, join(ir.OpAnd, premises...))
	if len(premises)+len(conclusions) == 0 {
		conclusions = []*ir.Expr{ir.Truth(false)} // the binders have no values
	} else if last := len(premises) - 1; len(conclusions) == 0 {
		premises, conclusions = premises[:last], []*ir.Expr{negate(premises[last])}
	}
	var literals []*ir.Expr
	for _, premise := range premises {
		literals = append(literals, negate(premise))
	}
	c := &candidate{
		Claim:    &ir.Claim{Binders: binders, Parts: []*ir.Expr{join(ir.OpOr, append(literals, conclusions...)...)}},
		premises: premises, conclusions: conclusions,
	}
	c.Name = c.block("")
	return c
}

// block writes the candidate as an invariant.
func (c *candidate) block(name string) string {
	premises := c.premises
	if c.shape != nil {
		premises = append([]*ir.Expr{c.shape}, premises...)
	}
	holds := spell(join(ir.OpOr, c.conclusions...))
	if len(premises) > 0 {
		holds = "implies(" + spell(join(ir.OpAnd, premises...)) + ", " + holds + ")"
	}
	if len(c.Binders) == 0 {
		return fmt.Sprintf("invariant \"%s\" { holds = %s }\n", name, holds)
	}
	binders := make([]string, len(c.Binders))
	for i, binder := range c.Binders {
		binders[i] = binder.Local.Name + " = " + spell(binder.Domain)
	}
	return fmt.Sprintf("invariant \"%s\" {\n  forall = { %s }\n  holds  = %s\n}\n", name, strings.Join(binders, ", "), holds)
}

// topic makes a name from the first variables that the candidate reads.
func (c *candidate) topic() string {
	const mostWords = 3
	var words []string
	c.Expr().Walk(func(x *ir.Expr) bool {
		if x.Op == ir.OpVar && len(words) < mostWords && !slices.Contains(words, x.Var.Name) {
			words = append(words, x.Var.Name)
		}
		return true
	})
	if len(words) < 2 {
		words = slices.Insert(words, 0, "about")
	}
	return strings.Join(words, "_")
}
