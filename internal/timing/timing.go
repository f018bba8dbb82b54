// Package timing computes, in exact arithmetic, the time bounds of the
// sliding-window protocols of Shankar and Lam.
//
// A sender with a single timer waits δ between new blocks. With sequence numbers
// modulo N, windows SW and RW, and messages that live at most MaxDelay1 (data)
// and MaxDelay2 (acknowledgements), no number is misread exactly when
//
//	δ > max(MaxDelay1 / (N-RW-SW), MaxDelay2 / (N-1-SW))
//
// This is the paper's Theorem 5 made strict: a message whose age is exactly
// MaxDelay can still arrive.
package timing

import (
	"fmt"
	"math/big"

	"github.com/evident/evident/result"
)

// Question is a protocol with N, Delta or both. Times are whole ticks, or seconds if InSeconds.
type Question struct {
	N, SW, RW            *big.Int
	MaxDelay1, MaxDelay2 *big.Rat
	Delta                *big.Rat
	InSeconds            bool

	// Block is the block whose acknowledgement is timed; nil is block N.
	Block *big.Int
	// ProgressTime is the paper's T: the longest that the oldest outstanding block
	// waits for its acknowledgement. Without it there is no worst case.
	ProgressTime *big.Rat
}

// channel is one of the two demands on δ: a message must be dead before the
// sender has accepted N - reserved more blocks.
type channel struct {
	name, formula string
	maxDelay      *big.Rat
	reserved      *big.Int
}

func (q Question) channels() []channel {
	return []channel{
		{"data", "MaxDelay1 / (N - RW - SW)", q.MaxDelay1, add(q.SW, q.RW)},
		{"acknowledgements", "MaxDelay2 / (N - 1 - SW)", q.MaxDelay2, next(q.SW)},
	}
}

// exceeds is what δ must be greater than.
func (c channel) exceeds(n *big.Int) *big.Rat { return quo(c.maxDelay, rat(sub(n, c.reserved))) }

func (c channel) leastN(delta *big.Rat) *big.Int {
	return add(c.reserved, next(floor(quo(c.maxDelay, delta))))
}

// Answer finds the least δ or the least N, or judges the two if both are given.
// The numbers of q must be positive, but for the delays and Block, which may be 0.
func Answer(q Question) *result.Result {
	d := &result.Delta{Unit: "ticks", SW: q.SW.String(), RW: q.RW.String()}
	if q.InSeconds {
		d.Unit = "seconds"
	}
	found := &result.Result{Verdict: result.Holds, Delta: d}
	data, acks := q.channels()[0], q.channels()[1]

	// demand is what a channel alone would make of the number that is sought.
	demand := func(c channel) *big.Rat { return c.exceeds(q.N) }
	switch {
	case q.N == nil:
		d.Sought, demand = "n", func(c channel) *big.Rat { return rat(c.leastN(q.Delta)) }
		q.N = floor(greater(demand(data), demand(acks)))
		found.Value = q.N
	case q.Delta == nil:
		d.Sought = "delta"
	}
	d.N = q.N.String()
	if q.N.Cmp(data.reserved) <= 0 {
		found.Verdict, found.Diagnostics = result.Violated, []result.Diagnostic{q.whyNoDelta()}
		return found
	}

	exceeds := greater(data.exceeds(q.N), acks.exceeds(q.N))
	d.Exceeds = exceeds.RatString()
	for _, c := range q.channels() {
		d.Terms = append(d.Terms, result.DeltaTerm{
			Channel: c.name, Formula: c.formula, MaxDelay: c.maxDelay.RatString(), Divisor: sub(q.N, c.reserved).String(),
			Value: c.exceeds(q.N).RatString(), Decides: demand(c).Cmp(greater(demand(data), demand(acks))) == 0,
		})
	}
	if q.Delta == nil && !q.InSeconds {
		found.Value = next(floor(exceeds))
		q.Delta = rat(found.Value)
	}
	if q.Delta != nil {
		d.Delta = q.Delta.RatString()
		if q.Delta.Cmp(exceeds) <= 0 {
			found.Verdict = result.Violated
			return found
		}
	}
	if q.Block == nil {
		q.Block = q.N
	}
	d.Block, d.Acknowledged = q.Block.String(), q.ackTimes(exceeds)
	return found
}

func (q Question) whyNoDelta() result.Diagnostic {
	windows := add(q.SW, q.RW)
	why := "The sender may resend a block up to the moment at which it accepts the block SW later, and that block " +
		"lets the receiver expect the old number again. No wait between new blocks lets the old copy die first. " +
		"A timer for each block still works."
	if q.N.Cmp(windows) < 0 {
		why = "The two windows then span more than N blocks, so a block that is resent can be taken for a new one " +
			"with the same number, however slowly the sender goes. No timer can help."
	}
	return result.Diagnostic{Severity: result.SeverityError, Message: fmt.Sprintf(
		"no δ exists: SW + RW = %s is not less than N = %s. Take N of at least %s, or smaller windows.\n%s", windows, q.N, next(windows), why)}
}
