package ir

// The names of the built-in claims.
const (
	ClaimDefined    = "defined"
	ClaimDeadlock   = "deadlock"
	ClaimProgress   = "progress"
	ClaimImplements = "implements"
)

// Claim is a named condition: an assumption, an initial condition, an invariant,
// a lemma, a reachable state or an assertion. It holds where it evaluates to
// true. Where it is undefined it does not hold, and `defined` is violated too.
type Claim struct {
	Name, Doc string
	Pos       Pos
	Binders   []Binder
	Parts     []*Expr // the conjuncts that a report can name; none for an assertion
}

// Binder is one name of a `forall` attribute. Its Domain may use earlier names.
type Binder struct {
	Local  *Local
	Domain *Expr
}

// Expr returns the claim as one expression.
func (c *Claim) Expr() *Expr {
	body := Apply(OpAnd, BoolType(), c.Parts...)
	for i := len(c.Binders) - 1; i >= 0; i-- {
		body = Apply(OpForall, BoolType(), c.Binders[i].Domain, body)
		body.Local = c.Binders[i].Local
	}
	body.Pos = c.Pos
	return body
}

// LeadsTo claims that, for each value of the binders, every fair path that meets
// From meets To, then or later. The binders' domains read no variable.
//
// Measure and Stages are hints for the prover. From implies To or a stage. Each
// stage is left for To, for a later stage with a Measure that is no greater, or
// for any stage with a Measure that is lexicographically less.
type LeadsTo struct {
	Name, Doc string
	Pos       Pos
	Binders   []Binder
	From, To  *Expr
	Measure   []*Expr // Ints
	Stages    []*Stage
}

// Stage is a set of states and the reason that a fair path leaves it: Via or By.
type Stage struct {
	Name  string
	Pos   Pos
	Holds *Expr

	Via *Event // a fair event
	Key *Expr  // the value of Via.FairKey that is meant, if it has one; reads no variable

	By   *LeadsTo // another claim; the hints have no cycle
	With []*Expr  // a value for each of By's binders, read where the stage holds
}
