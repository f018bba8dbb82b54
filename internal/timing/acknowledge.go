package timing

import (
	"math/big"

	"github.com/evident/evident/result"
)

// wait is a delay that the sender can meet once in every period blocks.
type wait struct {
	period *big.Int
	delay  *big.Rat
}

// upTo is the sum of the delays up to block n, if there is no other wait.
func (w wait) upTo(n *big.Int) *big.Rat { return times(div(n, w.period), w.delay) }

// covers reports whether w, repeated within the period of other, delays as much.
func (w wait) covers(other wait) bool { return w.upTo(other.period).Cmp(other.delay) >= 0 }

// mostMixes limits the work of longestWait.
const mostMixes = 1 << 14

// longestWait solves x(n) = max(x(n-1), x(n - a.period) + a.delay, x(n - b.period) + b.delay),
// the form of the recurrences R6 and R8: it is the best mix of the two waits
// that fits in n blocks. It returns nil if there are too many mixes to try.
func longestWait(a, b wait, n *big.Int) *big.Rat {
	a.delay, b.delay = greater(a.delay, new(big.Rat)), greater(b.delay, new(big.Rat))
	if times(b.period, a.delay).Cmp(times(a.period, b.delay)) < 0 {
		a, b = b, a
	}
	if a.covers(b) {
		return a.upTo(n)
	}
	// Now a delays no less per block, so a.period waits of b can give way to b.period waits of a.
	most := div(n, b.period)
	if most.Cmp(a.period) > 0 {
		most = a.period
	}
	if most.Cmp(big.NewInt(mostMixes)) > 0 {
		return nil
	}
	longest, fromB, left := new(big.Rat), new(big.Rat), n
	for range most.Int64() + 1 {
		longest = greater(longest, plus(fromB, a.upTo(left)))
		fromB, left = plus(fromB, b.delay), sub(left, b.period)
	}
	return longest
}

// statements collects what is known of one implementation in one case.
type statements struct {
	timers, scenario string
	list             []result.AckTime
}

func (s *statements) add(source, relation string, time *big.Rat, note string) {
	if time != nil {
		s.list = append(s.list, result.AckTime{
			Timers: s.timers, Case: s.scenario, Source: source, Relation: relation, Time: time.RatString(), Note: note,
		})
	}
}

// ackTimes bounds the time at which q.Block is acknowledged. If there is no least δ, exceeds stands in for it.
func (q Question) ackTimes(exceeds *big.Rat) []result.AckTime {
	data, acks := wait{sub(q.N, q.RW), q.MaxDelay1}, wait{prev(q.N), q.MaxDelay2}
	delta, note := q.Delta, ""
	if delta == nil {
		delta, note = exceeds, "in the limit, as δ nears its bound"
	}
	best, worst := statements{timers: "one", scenario: "best"}, statements{timers: "one", scenario: "worst"}
	best.add("Theorem 6", "=", times(q.Block, delta), note)
	all := bestCase(data, acks, q.Block)
	if t := q.ProgressTime; t != nil {
		unit := ""
		if q.InSeconds {
			unit = " s"
		}
		all = append(all, worstCase(data, acks, q.Block, t, unit)...)
		worst.add("Theorem 6", "=", plus(times(q.Block, greater(t, delta)), t), note)
	}
	return append(append(all, best.list...), worst.list...)
}

// bestCase is Theorem 1, and the solution of its recurrence where the theorem gives only a bound.
func bestCase(data, acks wait, n *big.Int) []result.AckTime {
	s := statements{timers: "many", scenario: "best"}
	if data.covers(acks) {
		s.add("Theorem 1(b)", "=", data.upTo(n), "")
		return s.list
	}
	s.add("Theorem 1(a)", ">=", greater(data.upTo(n), acks.upTo(n)), "")
	s.add("recurrence R6", "=", longestWait(data, acks, n), "")
	return s.list
}

// worstCase is Theorem 2, likewise. Its part (c) is corrected twice: it needs
// Δ1 >= 0, and its condition is that of Theorem 1(b), not the printed one, in
// which the fraction is upside down.
func worstCase(data, acks wait, n *big.Int, t *big.Rat, unit string) []result.AckTime {
	// Every block takes t, and a wait counts only for what the blocks of its period do not hide.
	unhidden := func(w wait) wait { return wait{w.period, minus(w.delay, times(prev(w.period), t))} }
	steady, excess1, excess2 := times(next(n), t), unhidden(data), unhidden(acks)
	byFormulaC := plus(steady, excess1.upTo(n))
	printedC := times(div(data.period, acks.period), excess1.delay).Cmp(excess2.delay) >= 0

	s := statements{timers: "many", scenario: "worst"}
	switch {
	case excess1.delay.Sign() <= 0 && excess2.delay.Sign() <= 0:
		note := ""
		if printedC && byFormulaC.Cmp(steady) != 0 {
			note = "2(c) as printed gives " + byFormulaC.RatString() + unit + ": it needs Δ1 >= 0"
		}
		s.add("Theorem 2(a)", "=", steady, note)
	case excess1.covers(excess2) && printedC:
		s.add("Theorem 2(c)", "=", byFormulaC, "")
	case excess1.covers(excess2):
		s.add("Theorem 2(c)", "=", byFormulaC, "its condition as printed misses this case")
	default:
		s.add("Theorem 2(b)", "<=", plus(steady, unhidden(wait{data.period, greater(data.delay, acks.delay)}).upTo(n)), "")
		if waited := longestWait(excess1, excess2, n); waited != nil {
			s.add("recurrence R8", "=", plus(steady, waited), "")
		}
	}
	return s.list
}
