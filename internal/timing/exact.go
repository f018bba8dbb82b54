package timing

import "math/big"

// These leave their arguments unchanged, so that formulas read as formulas.

func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func div(a, b *big.Int) *big.Int { return new(big.Int).Div(a, b) }
func next(a *big.Int) *big.Int   { return add(a, big.NewInt(1)) }
func prev(a *big.Int) *big.Int   { return sub(a, big.NewInt(1)) }

func rat(a *big.Int) *big.Rat   { return new(big.Rat).SetInt(a) }
func floor(a *big.Rat) *big.Int { return div(a.Num(), a.Denom()) }

func plus(a, b *big.Rat) *big.Rat           { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat          { return new(big.Rat).Sub(a, b) }
func quo(a, b *big.Rat) *big.Rat            { return new(big.Rat).Quo(a, b) }
func times(n *big.Int, a *big.Rat) *big.Rat { return new(big.Rat).Mul(rat(n), a) }

func greater(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}
