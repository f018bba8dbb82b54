package smt

import "testing"

func TestForallDoesNotMultiplyOutManyAlternatives(t *testing.T) {
	const alternatives = 12
	b := NewBuilder()
	x, y := b.Variable(Int), b.Variable(Int)
	related := func() *Term { return b.Apply(&Func{Params: []Sort{Int, Int}, Result: Bool}, x, y) }
	var parts []*Term
	for range alternatives {
		parts = append(parts, b.And(b.Forall([]*Term{y}, related()), b.Forall([]*Term{y}, related())))
	}
	if b.Forall([]*Term{x}, b.Or(parts...)); b.Size() > 1<<alternatives {
		t.Errorf("it took %d terms", b.Size())
	}
}
