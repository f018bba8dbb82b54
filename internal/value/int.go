package value

import (
	"cmp"
	"math/big"
	"strconv"
)

// Int is an integer of any size. The zero value is 0.
type Int struct {
	small int64
	large *big.Int // set only if the number does not fit small
}

// NewInt returns n.
func NewInt(n int64) Int { return Int{small: n} }

// Nth returns the position n as an Int.
func Nth(n int) Int { return Int{small: int64(n)} }

// FromBig returns n, which must not change afterwards.
func FromBig(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Big returns the number, which the caller must not change.
func (a Int) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns the number and whether it fits.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Real returns the same number as a Real.
func (a Int) Real() Real { return Real{new(big.Rat).SetInt(a.Big())} }

func (a Int) String() string { return string(a.appendDigits(nil)) }

func (a Int) appendDigits(text []byte) []byte {
	if a.large != nil {
		return a.large.Append(text, 10)
	}
	return strconv.AppendInt(text, a.small, 10)
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

// Sign compares a with 0.
func (a Int) Sign() int { return a.Cmp(Int{}) }

// bothShort reports whether no operation on a and b can overflow an int64.
func bothShort(a, b Int) bool {
	return a.large == nil && b.large == nil && a.small == int64(int32(a.small)) && b.small == int64(int32(b.small))
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if bothShort(a, b) {
		return Int{small: a.small + b.small}
	}
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int {
	if bothShort(a, b) {
		return Int{small: a.small - b.small}
	}
	return FromBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int {
	if bothShort(a, b) {
		return Int{small: a.small * b.small}
	}
	return FromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// DivMod divides by a b that is not 0, so that the remainder is never negative.
func (a Int) DivMod(b Int) (quotient, remainder Int) {
	if bothShort(a, b) && a.small >= 0 {
		return Int{small: a.small / b.small}, Int{small: a.small % b.small}
	}
	q, r := new(big.Int).DivMod(a.Big(), b.Big(), new(big.Int))
	return FromBig(q), FromBig(r)
}

// Floor returns the greatest integer that is at most r.
func (r Real) Floor() Int { return FromBig(new(big.Int).Div(r.Num(), r.Denom())) }
