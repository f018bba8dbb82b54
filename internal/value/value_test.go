package value

import (
	"math"
	"math/big"
	"testing"
)

// The fast paths must agree with math/big on each side of every boundary.
func TestIntAgreesWithBig(t *testing.T) {
	var numbers []*big.Int
	for _, edge := range []int64{0, 7, -7, math.MaxInt32, math.MinInt32, math.MaxInt64, math.MinInt64} {
		for _, step := range []int64{-1, 0, 1} {
			numbers = append(numbers, new(big.Int).Add(big.NewInt(edge), big.NewInt(step)))
		}
	}
	for _, x := range numbers {
		for _, y := range numbers {
			a, b := FromBig(x), FromBig(y)
			expect := func(op string, got Int, want *big.Int) {
				if _, fits := got.Int64(); got.String() != want.String() || fits != want.IsInt64() {
					t.Errorf("%s %s %s = %s, want %s", a, op, b, got, want)
				}
			}
			expect("+", a.Add(b), new(big.Int).Add(x, y))
			expect("-", a.Sub(b), new(big.Int).Sub(x, y))
			expect("*", a.Mul(b), new(big.Int).Mul(x, y))
			expect("cmp", Nth(a.Cmp(b)), big.NewInt(int64(x.Cmp(y))))
			if y.Sign() != 0 {
				quotient, remainder := a.DivMod(b)
				expect("/", quotient, new(big.Int).Div(x, y))
				expect("%", remainder, new(big.Int).Mod(x, y))
			}
		}
	}
}

func TestOrderAndKeysAgree(t *testing.T) {
	n := NewInt
	for _, ascending := range [][]Value{
		{Bool(false), Bool(true)},
		{n(-10), n(-1), n(1), n(10)},
		{Real{big.NewRat(-1, 2)}, Real{big.NewRat(1, 3)}, Real{big.NewRat(1, 2)}},
		{Option{}, Option{Option{}}, Option{Option{n(0)}}},
		{List{}, List{n(1)}, List{n(1), n(1)}, List{n(11)}},
		{Record{List{}, List{n(1)}}, Record{List{n(1)}, List{}}},
		{Map{Default: n(0)}, Map{Default: n(0)}.With(n(1), n(2)), Map{Default: n(0)}.With(n(2), n(1)), Map{Default: n(1)}},
	} {
		for i, a := range ascending {
			for j, b := range ascending {
				sameKey := string(AppendKey(nil, a)) == string(AppendKey(nil, b))
				if Compare(a, b) != Nth(i).Cmp(Nth(j)) || sameKey != (i == j) {
					t.Errorf("%v and %v: order %d, same key %v", a, b, Compare(a, b), sameKey)
				}
			}
		}
	}
}

func TestValuesAreCanonical(t *testing.T) {
	one, two := NewInt(1), NewInt(2)
	blank := Map{Default: one}
	written := blank.With(two, two)
	for _, pair := range [][2]Value{
		{NewSet([]Value{two, one, two}), Set{one, two}},
		{NewBag([]Value{two, one, two}), Bag{one, two, two}},
		{written.With(two, one), blank},
		{written.With(one, two), blank.With(one, two).With(two, two)},
		{written.Get(two), two},
		{written.Get(one), one},
	} {
		if !Equal(pair[0], pair[1]) {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
}
