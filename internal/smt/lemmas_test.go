package smt

import (
	"fmt"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func textOf(formulas ...*Term) string {
	script := NewScript(nil)
	for _, formula := range formulas {
		script.Assert(formula)
	}
	return script.Text()
}

func run(t *testing.T, text string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "z3", "-in", "rlimit=2000000")
	command.Stdin = strings.NewReader(text)
	output, err := command.Output()
	if err != nil {
		t.Fatalf("z3: %v: %s\n%s", err, output, text)
	}
	return strings.TrimSpace(string(output))
}

// ask has Z3 decide whether the closed formulas can all hold.
func ask(t *testing.T, formulas ...*Term) string {
	t.Helper()
	return run(t, textOf(formulas...)+"(check-sat)\n")
}

// askOverReals takes the integers for reals, where products are decidable, so unsat holds of the integers too.
// All that it keeps of their being whole is that the multipliers, and what the formula compares, avoid some gaps near 0.
func askOverReals(t *testing.T, b *Builder, formula *Term, multipliers []*Term) string {
	t.Helper()
	constants := make([]*Term, len(formula.free))
	for i, variable := range formula.free {
		constants[i] = constantNamed(b, "x", variable.sort)
	}
	script, gaps := NewScript(nil), ""
	avoids := func(k *Term, floors ...string) {
		named := constantNamed(b, "whole", Int)
		script.Assert(b.Eq(named, b.Substitute(k, formula.free, constants)))
		for _, floor := range floors {
			gaps += fmt.Sprintf("(assert (or (<= %[1]s %[2]s) (>= %[1]s (+ %[2]s 1))))\n", script.Symbol(named.fn), floor)
		}
	}
	closed := b.Substitute(formula, formula.free, constants)
	script.Assert(closed)
	closed.walk(map[*Term]bool{}, func(part *Term) bool {
		if part.op == opAtMost0 && part.args[0].sort == Int {
			avoids(part.args[0], "0")
		}
		return true
	})
	for _, k := range signedSums(b, multipliers) {
		avoids(k, "(- 2)", "(- 1)", "0", "1")
	}
	return run(t, strings.NewReplacer("Int", "Real", "to_real", "+").Replace(script.Text())+gaps+"(check-sat-using (then simplify solve-eqs qfnra-nlsat))\n")
}

func constantNamed(b *Builder, name string, sort Sort) *Term {
	return b.Apply(&Func{Name: name, Result: sort})
}

// euclidean defines the real operators by x = n·q + r and 0 ≤ r < n, for each x that they are applied to.
type euclidean struct {
	*Builder
	n           *Term
	quotients   map[*Term]*Term
	definitions map[*Term]*Term // by quotient
}

func (e *euclidean) div(x *Term) *Term {
	if e.quotients[x] == nil {
		e.quotients[x] = constantNamed(e.Builder, "q", Int)
		e.definitions[e.quotients[x]] = e.Implies(e.Lt(e.Integer(0), e.n), e.Between(e.Integer(0), e.mod(x), e.Plus(e.n, -1)))
	}
	return e.quotients[x]
}

func (e *euclidean) mod(x *Term) *Term   { return e.Sub(x, e.times(e.div(x))) }
func (e *euclidean) times(x *Term) *Term { return e.Mul(e.n, x) }

func schemas(b *Builder, n *Term, div, mod, times operator) map[string][]lemma {
	return map[string][]lemma{
		"remainder":     remainderLemmas(b, n, mod),
		"remainder sum": {remainderSumLemma(b, n, mod)},
		"quotient":      quotientLemmas(b, n, div, mod, times),
		"product":       productLemmas(b, n, times),
		"product sum":   {productSumLemma(b, times)},
		"multiple":      {multipleLemma(b, n, times, mod)},
	}
}

func TestEachLemmaIsProvedOfTheRealOperators(t *testing.T) {
	b := NewBuilder()
	n := constantNamed(b, "n", Int)
	e := &euclidean{Builder: b, n: n, quotients: map[*Term]*Term{}, definitions: map[*Term]*Term{}}
	for name, lemmas := range schemas(b, n, e.div, e.mod, e.times) {
		for i, l := range lemmas {
			facts, multipliers := []*Term{b.Not(l.body)}, slices.Clone(l.body.free)
			var quotients []*Term
			l.body.walk(map[*Term]bool{}, func(part *Term) bool {
				if definition := e.definitions[part]; definition != nil {
					facts, quotients = append(facts, definition), append(quotients, part)
				}
				return true
			})
			if len(quotients) > 1 {
				multipliers = nil
			}
			if answer := askOverReals(t, b, b.And(facts...), append(multipliers, quotients...)); answer != "unsat" {
				t.Errorf("%s lemma %d: z3 says %s of its negation", name, i, answer)
			}
		}
	}
}

// signedSums lists the sums and differences of some of the terms.
func signedSums(b *Builder, terms []*Term) []*Term {
	var sums []*Term
	for _, t := range terms {
		for _, earlier := range sums {
			sums = append(sums, b.Add(earlier, t), b.Sub(earlier, t))
		}
		sums = append(sums, t)
	}
	return sums
}

func TestProductLemmasAreProvedForARealFactor(t *testing.T) {
	b := NewBuilder()
	p := constantNamed(b, "p", Real)
	times := func(x *Term) *Term { return b.Mul(p, x) }
	for i, l := range append(productLemmas(b, p, times), productSumLemma(b, times)) {
		if answer := askOverReals(t, b, b.Not(l.body), l.body.free); answer != "unsat" {
			t.Errorf("lemma %d: z3 says %s of its negation", i, answer)
		}
	}
}

// The grid also covers what the proofs above leave to the guards: a modulus of 0 or less.
func TestLemmasHoldOnAGrid(t *testing.T) {
	for n := -2; n <= 4; n++ {
		b := NewBuilder()
		modulus := b.Integer(n)
		div := func(x *Term) *Term { return b.Div(x, modulus) }
		mod := func(x *Term) *Term { return b.Mod(x, modulus) }
		times := func(x *Term) *Term { return b.Mul(x, modulus) }
		for name, lemmas := range schemas(b, modulus, div, mod, times) {
			for _, l := range lemmas {
				if !holdsOnGrid(b, l.body) {
					t.Errorf("%s fails at n = %d", name, n)
				}
			}
		}
	}
}

func holdsOnGrid(b *Builder, formula *Term) bool {
	if len(formula.free) == 0 {
		return formula == b.True
	}
	for x := -7; x <= 7; x++ {
		if !holdsOnGrid(b, b.Substitute(formula, formula.free[:1], []*Term{b.Integer(x)})) {
			return false
		}
	}
	return true
}

func TestTheFloorLemmaIsProved(t *testing.T) {
	b := NewBuilder()
	x := b.Add(constantNamed(b, "x", Real), b.Number(big.NewRat(1, 3)))
	if answer := ask(t, b.Not(floorLemma(b, b.Floor(x), x))); answer != "unsat" {
		t.Errorf("z3 says %s of its negation", answer)
	}
}

func TestAFalseLemmaIsCaught(t *testing.T) {
	b := NewBuilder()
	x := b.Variable(Int)
	if holdsOnGrid(b, b.Lt(b.Mod(x, b.Integer(3)), b.Integer(2))) {
		t.Error("x % 3 < 2 passed on the grid")
	}
	if answer := askOverReals(t, b, b.Not(b.Le(x, b.Mul(constantNamed(b, "n", Int), x))), []*Term{x}); answer != "sat" {
		t.Errorf("z3 says %s of the negation of x ≤ n·x", answer)
	}
}
