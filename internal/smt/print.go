package smt

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// printer writes one assertion, naming with `let` what it would otherwise repeat.
type printer struct {
	symbols map[*Func]string
	names   map[*Term]string
	count   int
	meter   func()
}

func newPrinter(symbols map[*Func]string, meter func()) *printer {
	return &printer{symbols: symbols, names: map[*Term]string{}, meter: meter}
}

func (p *printer) newName(prefix string) string {
	p.count++
	return prefix + strconv.Itoa(p.count)
}

// scope prints an assertion or the body of a quantifier.
func (p *printer) scope(t *Term) string {
	layers := p.shared(t)
	var text strings.Builder
	for _, layer := range layers {
		text.WriteString("(let (")
		for _, shared := range layer {
			name := p.newName("t")
			text.WriteString("(" + name + " " + p.term(shared) + ")")
			defer delete(p.names, shared)
			p.names[shared] = name
		}
		text.WriteString(") ")
	}
	return text.String() + p.term(t) + strings.Repeat(")", len(layers))
}

// shared returns the repeated parts of t, outside inner quantifiers. Each layer uses only those before it.
func (p *printer) shared(t *Term) [][]*Term {
	uses := map[*Term]int{}
	var order []*Term
	var count func(*Term)
	count = func(t *Term) {
		if len(t.args) == 0 || p.names[t] != "" {
			return
		}
		if uses[t]++; uses[t] > 1 {
			return
		}
		if t.op != opForall {
			for _, arg := range printedArgs(t) {
				count(arg)
			}
		}
		order = append(order, t)
	}
	count(t)
	var layers [][]*Term
	depth := map[*Term]int{}
	for _, part := range order {
		for _, arg := range printedArgs(part) {
			depth[part] = max(depth[part], depth[arg])
		}
		if uses[part] > 1 {
			if depth[part] == len(layers) {
				layers = append(layers, nil)
			}
			layers[depth[part]] = append(layers[depth[part]], part)
			depth[part]++
		}
	}
	return ordered(layers)
}

// ordered gives each term that holds a quantifier a `let` of its own: printing
// it may use the names of its neighbours, which a parallel `let` has not yet bound.
func ordered(layers [][]*Term) [][]*Term {
	var split [][]*Term
	for _, layer := range layers {
		var plain []*Term
		var quantified [][]*Term
		for _, t := range layer {
			if t.quantified {
				quantified = append(quantified, []*Term{t})
			} else {
				plain = append(plain, t)
			}
		}
		if plain != nil {
			split = append(split, plain)
		}
		split = append(split, quantified...)
	}
	return split
}

// printedArgs looks through the sum inside a comparison, which is printed as two sides.
func printedArgs(t *Term) []*Term {
	if (t.op == opZero || t.op == opAtMost0) && t.args[0].op == opSum {
		return t.args[0].args
	}
	return t.args
}

func call(head string, args ...string) string {
	if len(args) == 0 {
		return head
	}
	return "(" + head + " " + strings.Join(args, " ") + ")"
}

func (p *printer) term(t *Term) string {
	if name := p.names[t]; name != "" {
		return name
	}
	p.meter()
	switch t.op {
	case opTrue:
		return "true"
	case opFalse:
		return "false"
	case opApply:
		args := make([]string, len(t.args))
		for i, arg := range t.args {
			args[i] = p.as(t.fn.Params[i], arg)
		}
		return call(p.symbols[t.fn], args...)
	case opSum:
		return p.sum(t.sort, t.linear())
	case opZero:
		return p.comparison("=", t.args[0])
	case opAtMost0:
		return p.comparison("<=", t.args[0])
	case opForall:
		return p.forall(t)
	}
	args := make([]string, len(t.args))
	for i, arg := range t.args {
		args[i] = p.as(t.sort, arg)
	}
	heads := [...]string{
		opNot: "not", opAnd: "and", opOr: "or", opIte: "ite", opEq: "=",
		opMul: "*", opDiv: "div", opMod: "mod", opQuotient: "/", opFloor: "to_int",
	}
	return call(heads[t.op], args...)
}

// as prints t where a term of the given sort is wanted.
func (p *printer) as(sort Sort, t *Term) string {
	if sort == Real && t.sort == Int {
		return call("to_real", p.term(t))
	}
	return p.term(t)
}

func (p *printer) forall(t *Term) string {
	// A name made outside may mention a variable that this quantifier binds again.
	if outer := p.names; slices.ContainsFunc(t.bound, func(variable *Term) bool { return outer[variable] != "" }) {
		defer func() { p.names = outer }()
		p.names = maps.Clone(outer)
		maps.DeleteFunc(p.names, func(named *Term, _ string) bool { return slices.ContainsFunc(t.bound, named.mentions) })
	}
	declarations := make([]string, len(t.bound))
	for i, variable := range t.bound {
		p.names[variable] = p.newName("x")
		defer delete(p.names, variable)
		declarations[i] = call(p.names[variable], string(variable.sort))
	}
	body := p.scope(t.args[0])
	annotated := []string{body}
	for _, pattern := range patterns(t) {
		triggers := make([]string, len(pattern))
		for i, trigger := range pattern {
			triggers[i] = p.term(trigger)
		}
		annotated = append(annotated, ":pattern", "("+strings.Join(triggers, " ")+")")
	}
	if len(annotated) > 1 {
		body = call("!", annotated...)
	}
	return call("forall", "("+strings.Join(declarations, " ")+")", body)
}

func (p *printer) comparison(relation string, difference *Term) string {
	l := difference.linear()
	left, right := linear{offset: new(big.Rat)}, linear{offset: new(big.Rat).Neg(l.offset)}
	for i, atom := range l.atoms {
		side := &left
		if l.weights[i].Sign() < 0 {
			side = &right
		}
		side.atoms, side.weights = append(side.atoms, atom), append(side.weights, new(big.Rat).Abs(l.weights[i]))
	}
	return call(relation, p.sum(difference.sort, left), p.sum(difference.sort, right))
}

func (p *printer) sum(sort Sort, l linear) string {
	var parts []string
	for i, atom := range l.atoms {
		part := p.as(sort, atom)
		if !isOne(l.weights[i]) {
			part = call("*", numeral(sort, l.weights[i]), part)
		}
		parts = append(parts, part)
	}
	if l.offset.Sign() != 0 || parts == nil {
		parts = append(parts, numeral(sort, l.offset))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return call("+", parts...)
}

func numeral(sort Sort, r *big.Rat) string {
	switch {
	case r.Sign() < 0:
		return call("-", numeral(sort, new(big.Rat).Neg(r)))
	case sort == Int:
		return r.Num().String()
	case r.IsInt():
		return r.Num().String() + ".0"
	}
	return call("/", r.Num().String()+".0", r.Denom().String()+".0")
}
