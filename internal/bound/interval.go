package bound

import (
	"math/big"

	"github.com/evident/evident/internal/value"
)

// interval is the integers from lo to hi. A nil end is open.
type interval struct{ lo, hi *value.Int }

func point(x value.Int) interval { return interval{&x, &x} }

func (i interval) empty() bool { return i.lo != nil && i.hi != nil && i.lo.Cmp(*i.hi) > 0 }

func (i interval) single() bool { return i.lo != nil && i.hi != nil && i.lo.Cmp(*i.hi) == 0 }

// meet returns the integers that are in both intervals.
func (i interval) meet(other interval) interval {
	if other.lo != nil && (i.lo == nil || other.lo.Cmp(*i.lo) > 0) {
		i.lo = other.lo
	}
	if other.hi != nil && (i.hi == nil || other.hi.Cmp(*i.hi) < 0) {
		i.hi = other.hi
	}
	return i
}

// direction is up or down the integers.
type direction int64

const (
	up   direction = 1
	down direction = -1
)

func (d direction) move(x, distance value.Int) value.Int {
	return x.Add(distance.Mul(value.NewInt(int64(d))))
}

func (d direction) step(x value.Int) value.Int { return d.move(x, value.NewInt(1)) }

// from is x and all that lies beyond it.
func (d direction) from(x value.Int) interval {
	if d == up {
		return interval{lo: &x}
	}
	return interval{hi: &x}
}

// orient mirrors an interval if d is down, so that a search for the greatest is one for the least.
func (d direction) orient(i interval) interval {
	negated := func(x *value.Int) *value.Int {
		if x == nil {
			return nil
		}
		return new(down.move(value.Int{}, *x))
	}
	if d == down {
		return interval{negated(i.hi), negated(i.lo)}
	}
	return i
}

func powerOfTwo(exponent uint) value.Int {
	return value.FromBig(new(big.Int).Lsh(big.NewInt(1), exponent))
}

// midpoint rounds up.
func midpoint(a, b value.Int) value.Int {
	half, _ := up.step(a.Add(b)).DivMod(value.NewInt(2))
	return half
}

// horizon is the exponent of the greatest distance at which the end of the allowed values is sought.
const horizon = 256

// threshold returns the least distance at which a test passes that then passes for ever.
func threshold(passes func(distance value.Int) bool) (value.Int, bool) {
	if passes(value.Int{}) {
		return value.Int{}, true
	}
	if !passes(powerOfTwo(horizon)) {
		return value.Int{}, false
	}
	failing, passing := value.Int{}, powerOfTwo(0)
	for exponent := uint(1); exponent <= horizon && !passes(passing); exponent++ {
		failing, passing = passing, powerOfTwo(exponent)
	}
	for up.step(failing).Cmp(passing) < 0 {
		if middle := midpoint(failing, passing); passes(middle) {
			passing = middle
		} else {
			failing = middle
		}
	}
	return passing, true
}
