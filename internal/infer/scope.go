package infer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
)

const (
	mostBinders = 4
	mostScopes  = 400
	// mostTerms bounds a scope's terms, and dearestTerm the cost of each.
	mostTerms   = 120
	dearestTerm = 2
)

// scope is the binders of a candidate, and the terms that it can make with them.
type scope struct {
	*vocabulary
	binders []ir.Binder
	domains []*ir.Expr // for a further binder; those before the last binder's own are left to other scopes
	terms   []term     // made when first needed
	texts   map[string]bool
}

// term is an expression that a candidate may compare.
type term struct {
	expr *ir.Expr
	cost int // what it adds to the cost of a literal
	// unit is equal for numbers that are likely to count the same thing, and empty if there is no telling.
	unit    string
	binders uint // a bit for each that it reads
}

// cost is what the binders add to the cost of a candidate.
func (s *scope) cost() int { return [...]int{0, 1, 2, 4, 7}[len(s.binders)] }

// scopes lists the ways to bind names, those with fewer binders first.
func (v *vocabulary) scopes() []*scope {
	all := []*scope{{vocabulary: v}}
	for at := 0; at < len(all) && len(all) < mostScopes && len(all[at].binders) < mostBinders; at++ {
		outer := all[at]
		outer.findDomains()
		for i, domain := range outer.domains {
			local := &ir.Local{Name: v.nameFor(domain, outer.binders), Type: domain.Type.Elem}
			all = append(all, &scope{
				vocabulary: v, binders: append(slices.Clip(outer.binders), ir.Binder{Local: local, Domain: domain}),
				domains: slices.Clone(outer.domains[i:]),
			})
		}
	}
	return all
}

// findDomains adds the domains that the last binder, or else the variables, make available.
func (s *scope) findDomains() {
	add := func(domain *ir.Expr) {
		if text := spell(domain); speakable(text) && !slices.ContainsFunc(s.domains, func(known *ir.Expr) bool { return spell(known) == text }) {
			s.domains = append(s.domains, domain)
		}
	}
	if len(s.binders) == 0 {
		for _, variable := range s.system.Vars {
			typeDomains(variable.Type, add)
		}
	}
	for _, t := range s.allTerms() {
		x := t.expr
		if !isCollection(x.Type) || t.cost > 0 || t.binders < 1<<len(s.binders)>>1 || len(guards(x, s.binders)) > 0 {
			continue
		}
		if s.isOrdered(x) {
			add(positions(x))
		} else if !isPlain(x.Type.Elem) {
			add(x)
		}
	}
}

// typeDomains finds the types whose values are keys or members of something in t.
func typeDomains(t *ir.Type, add func(*ir.Expr)) {
	if t == nil {
		return
	}
	if t.Kind == ir.Map {
		add(ir.All(t.Key))
	} else if isCollection(t) && isPlain(t.Elem) && t.Elem.Kind != ir.Enum && t.Elem.Kind != ir.Bool {
		add(ir.All(t.Elem))
	}
	for _, f := range t.Fields {
		typeDomains(f.Type, add)
	}
	typeDomains(t.Elem, add)
}

func isCollection(t *ir.Type) bool { return t.Kind == ir.Set || t.Kind == ir.Bag || t.Kind == ir.List }

// isPlain reports whether t is a finite type whose values have no parts.
func isPlain(t *ir.Type) bool {
	return t.Kind == ir.Bool || t.Kind == ir.Sort || t.Kind == ir.Enum || t.Kind == ir.Int && t.Lo != nil && t.Hi != nil
}

// allTerms lists the terms in the order in which the binders make them available.
func (s *scope) allTerms() []term {
	if s.texts != nil {
		return s.terms
	}
	s.texts = map[string]bool{}
	for _, binder := range s.binders {
		s.add(binder.Local.Read(), 0)
	}
	for _, variable := range s.system.Vars {
		s.add(variable.Read(), 0)
	}
	for _, param := range s.system.Params {
		s.add(param.Read(), 0)
	}
	s.index(0)
	s.reduce()
	s.index(1)
	for _, pattern := range s.patterns {
		if pattern.Type.Kind != ir.Bool {
			s.instantiate(pattern, func(x *ir.Expr) { s.add(x, min(1+size(x)/5, dearestTerm)) })
		}
	}
	s.index(dearestTerm)
	for _, pattern := range s.patterns {
		if pattern.Type.Kind == ir.Bool {
			s.instantiate(pattern, func(x *ir.Expr) { s.add(x, conditionPrice(x)) })
		}
	}
	slices.SortStableFunc(s.terms, func(a, b term) int { return cmp.Compare(a.binders, b.binders) })
	return s.terms
}

// conditionPrice makes a quantifier dear, since binders of the candidate's own read better.
func conditionPrice(x *ir.Expr) int {
	if x.Any((*ir.Expr).Binds) {
		return dearestTerm
	}
	return min(size(x)/8, dearestTerm)
}

// add takes x and its parts.
func (s *scope) add(x *ir.Expr, cost int) {
	text := spell(x)
	key := fmt.Sprint(text, x.Op) // an option and its contents are spelt alike, as are a message and its stamp
	if cost > dearestTerm || s.texts[key] || !speakable(text) || len(s.terms) >= mostTerms && cost > 0 && x.Type.Kind != ir.Bool {
		return
	}
	s.texts[key] = true
	t := term{expr: x, cost: cost, unit: unitOf(x)}
	for i, binder := range s.binders {
		if x.Mentions(binder.Local) {
			t.binders |= 1 << i
		}
	}
	s.terms = append(s.terms, t)
	for i := range x.Type.Fields {
		s.add(field(x, i), cost)
	}
	switch {
	case x.Type.Kind == ir.Option:
		s.add(ir.Apply(ir.OpUnwrap, x.Type.Elem, x), cost)
	case s.isOrdered(x):
		s.add(length(x), cost)
		s.add(ir.Apply(ir.OpIndex, x.Type.Elem, x, ir.Number(0)), cost+1)
	case x.Type.Kind == ir.Bag, x.Type.Kind == ir.List: // the prover knows too little of the size of a set
		s.add(length(x), cost+1)
	}
}

func unitOf(x *ir.Expr) string {
	t := declared(x)
	switch {
	case t == nil || x.Op == ir.OpParam && t.Hi == nil:
		return ""
	case isRunningTimer(x), x.Op == ir.OpField && (isRunningTimer(x.Args[0]) || x.Args[0].Type.Stamped && x.Field > 0):
		return "time"
	case t.Kind == ir.Int && t.Hi == nil:
		return "nat"
	}
	return spellType(t)
}

// index adds the elements of maps and lists that have the given cost.
func (s *scope) index(cost int) {
	for at := 0; at < len(s.terms); at++ {
		container := s.terms[at]
		x := container.expr
		if x.Type.Kind != ir.Map && !s.isOrdered(x) {
			continue
		}
		for _, key := range s.keys(x) {
			if container.cost+key.cost == cost {
				s.add(ir.Apply(ir.OpIndex, x.Type.Elem, x, key.expr), cost)
			}
		}
	}
}

// keys lists what may index x, at the cost of doing so.
func (s *scope) keys(x *ir.Expr) (keys []term) {
	for _, binder := range s.binders {
		if x.Type.Kind == ir.List && spell(binder.Domain) == spell(positions(x)) {
			keys = append(keys, term{expr: binder.Local.Read()})
		}
	}
	wanted := cmp.Or(x.Type.Key, natural())
	for _, key := range s.fitting(wanted) {
		if key.expr.Op != ir.OpLocal && key.expr.Op != ir.OpConst {
			key.cost++
		}
		if x.Type.Kind == ir.List { // a number is seldom meant as a position, unless the spec uses it so
			key.cost++
		}
		if x.Type.Kind == ir.Map || key.expr.Op != ir.OpLength {
			keys = append(keys, key)
		}
	}
	return keys
}

// fitting lists the constants and terms that are of type t.
func (s *scope) fitting(t *ir.Type) (found []term) {
	for _, constant := range constants(t) {
		found = append(found, term{expr: constant})
	}
	unit := unitOf((&ir.Local{Type: t}).Read())
	for _, candidate := range s.terms {
		if ir.SameShape(candidate.expr.Type, t) && t.Kind != ir.Bool && (t.Kind != ir.Int || candidate.unit == unit) {
			found = append(found, candidate)
		}
	}
	return found
}

// reduce adds the remainders of counters, and of sums, by the moduli that the spec uses.
func (s *scope) reduce() {
	plain := slices.DeleteFunc(slices.Clone(s.terms), func(t term) bool { return t.expr.Type.Kind != ir.Int || t.cost > 0 || t.unit == "" || t.unit == "time" })
	for _, modulus := range s.moduli {
		cyclic := unitOf(arithmetic(ir.OpMod, modulus, modulus))
		for _, t := range plain {
			if t.unit == cyclic {
				continue
			}
			s.add(arithmetic(ir.OpMod, t.expr, modulus), 1)
			for _, base := range plain {
				if base.unit == cyclic && (t.unit != "nat" || t.expr.Op == ir.OpLength || t.expr.Op == ir.OpLocal) {
					s.add(arithmetic(ir.OpMod, arithmetic(ir.OpAdd, base.expr, t.expr), modulus), dearestTerm)
				}
			}
		}
	}
}

// instantiate yields pattern with a different binder for each of its free locals, in every way.
func (s *scope) instantiate(pattern *ir.Expr, yield func(*ir.Expr)) {
	values := map[*ir.Local]*ir.Expr{}
	var assign func(free []*ir.Local, taken uint)
	assign = func(free []*ir.Local, taken uint) {
		if len(free) == 0 {
			yield(substitute(pattern, values))
			return
		}
		for i, binder := range s.binders {
			if taken&(1<<i) == 0 && ir.SameShape(binder.Local.Type, free[0].Type) && !binds(pattern, binder.Local.Name) {
				values[free[0]] = binder.Local.Read()
				assign(free[1:], taken|1<<i)
			}
		}
	}
	assign(freeLocals(pattern), 0)
}
