package smt

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// sample builds a random term over variables, beside its value at one point, worked out with no builder.
type sample struct {
	*Builder
	random    *rand.Rand
	variables []*Term
	point     []int
}

func euclidMod(x, y int) int { return ((x % y) + max(y, -y)) % max(y, -y) }

func (s sample) number(depth int) (*Term, int) {
	if depth == 0 {
		if at := s.random.IntN(len(s.variables) + 1); at < len(s.variables) {
			return s.variables[at], s.point[at]
		}
		n := s.random.IntN(7) - 3
		return s.Integer(n), n
	}
	x, xv := s.number(s.random.IntN(depth))
	y, yv := s.number(s.random.IntN(depth))
	switch choice := s.random.IntN(8); {
	case choice == 0:
		return s.Sub(x, y), xv - yv
	case choice == 1:
		return s.Mul(x, y), xv * yv
	case choice == 2 && yv != 0:
		return s.Div(x, y), (xv - euclidMod(xv, yv)) / yv
	case choice <= 4 && s.point[0] != 0:
		return s.Mod(x, s.variables[0]), euclidMod(xv, s.point[0])
	case choice == 5:
		return s.Excess(x, y), max(xv-yv, 0)
	case choice == 6:
		p, holds := s.formula(depth - 1)
		return s.Ite(p, x, y), map[bool]int{true: xv, false: yv}[holds]
	}
	return s.Add(x, y), xv + yv
}

func (s sample) formula(depth int) (*Term, bool) {
	if depth == 0 || s.random.IntN(3) == 0 {
		x, xv := s.number(depth)
		y, yv := s.number(depth)
		if s.random.IntN(2) == 0 {
			return s.Eq(x, y), xv == yv
		}
		return s.Lt(x, y), xv < yv
	}
	p, pv := s.formula(depth - 1)
	q, qv := s.formula(depth - 1)
	switch s.random.IntN(4) {
	case 0:
		return s.And(p, s.Not(q)), pv && !qv
	case 1:
		return s.Eq(p, q), pv == qv
	case 2:
		return s.inContext(s.And(p, s.Or(q, s.Not(p)))), pv && qv
	}
	return s.inContext(s.Or(p, q)), pv || qv
}

func TestSimplifyingKeepsTheValue(t *testing.T) {
	for seed := range uint64(3000) {
		b := NewBuilder()
		s := sample{Builder: b, random: rand.New(rand.NewPCG(seed, 1)), variables: b.Variables([]Sort{Int, Int, Int})}
		values := make([]*Term, len(s.variables))
		for i := range values {
			s.point = append(s.point, s.random.IntN(9)-4)
			values[i] = b.Integer(s.point[i])
		}
		formula, holds := s.formula(4)
		if got := b.Substitute(formula, s.variables, values); got != b.Truth(holds) {
			t.Fatalf("seed %d: the formula should be %t at %v", seed, holds, s.point)
		}
	}
}

func TestForallIsPutInAnEquivalentForm(t *testing.T) {
	b := NewBuilder()
	f := &Func{Name: "f", Params: []Sort{Int}, Result: Bool}
	r, x, y := constantNamed(b, "r", Int), b.Variable(Int), b.Variable(Int)
	at := func(n *Term) *Term { return b.Apply(f, n) }

	if got := b.Forall([]*Term{x}, b.Implies(b.Eq(b.Plus(x, 1), r), at(x))); got != at(b.Plus(r, -1)) {
		t.Error("a variable with one possible value was not eliminated")
	}
	if got := b.Forall([]*Term{x}, b.Implies(b.Eq(b.Add(x, x), r), at(x))); !got.quantified {
		t.Error("2x = r was solved over the integers")
	}
	shifted := b.Forall([]*Term{x}, b.Implies(b.Le(b.Integer(0), x), at(b.Add(r, x))))
	if shifted != b.Forall([]*Term{x}, b.Implies(b.Le(r, x), at(x))) {
		t.Error("f(r + x) was not turned into f(x)")
	}
	// Two copies of one quantifier are two choices, not one.
	inner := b.Forall([]*Term{y}, b.Eq(at(y), at(x)))
	either := b.Forall([]*Term{x}, b.Or(inner, b.Substitute(inner, []*Term{x}, []*Term{b.Plus(x, 1)})))
	if answer := ask(t, either, at(b.Integer(0)), b.Not(at(b.Integer(1)))); answer != "unsat" {
		t.Errorf("z3 says %s of a function that must be constant and is not", answer)
	}
}

func TestNamesStayText(t *testing.T) {
	b := NewBuilder()
	var formulas []*Term
	for i, name := range []string{"and", "a|b", `") (assert false) ("`, "δ", "δ", "", "x1", "t1"} {
		formulas = append(formulas, b.Eq(constantNamed(b, name, Int), b.Integer(i)))
	}
	element := b.Variable(b.NewSort("Int) (exit"))
	formulas = append(formulas, b.Forall([]*Term{element}, b.Apply(&Func{Name: "forall", Params: []Sort{element.sort}, Result: Bool}, element)))
	if answer := ask(t, formulas...); answer != "sat" {
		t.Errorf("z3 says %q of distinct constants", answer)
	}
}

func TestAContinuedScriptDeclaresEachSymbolOnce(t *testing.T) {
	b := NewBuilder()
	x, y := constantNamed(b, "x", Int), constantNamed(b, "y", Int)
	base := NewScript(nil)
	base.Assert(b.Le(x, b.Integer(0)))
	for range 2 {
		next := base.Continue()
		next.Assert(b.Le(x, y))
		if text := next.Text(); strings.Contains(text, "(declare-fun $x") || !strings.Contains(text, "(declare-fun $y") {
			t.Errorf("the continuation is\n%s", text)
		}
	}
}
