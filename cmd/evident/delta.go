package main

import (
	"context"
	"math/big"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/evident/evident/internal/timing"
	"github.com/evident/evident/result"
)

func (a *app) deltaCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "delta",
		Short: "Compute the least safe time between new blocks of a sliding window",
		Long: `Compute the least safe time δ between new blocks, for a sliding-window sender
with one timer, and when blocks are acknowledged at best and at worst.

With --delta in place of --n it gives the least N; with both it says whether
they are safe together. A TIME is a whole number of ticks, or a duration such
as 256s. A count may be a power, such as 2^32. The arithmetic is exact.`,
		Example: `  evident delta --n 5 --sw 2 --rw 2 --max-delay1 1 --max-delay2 4
  evident delta --n 2^32 --sw 2^23 --rw 2^23 --max-delay1 256s --max-delay2 256s
  evident delta --delta 1ms --sw 64 --rw 64 --max-delay1 2m --max-delay2 2m`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.String("n", "", "sequence numbers are modulo `N`")
	flags.String("sw", "", "the `SIZE` of the send window")
	flags.String("rw", "", "the `SIZE` of the receive window")
	flags.String("max-delay1", "", "the longest `TIME` that a data message lives")
	flags.String("max-delay2", "", "the longest `TIME` that an acknowledgement lives")
	flags.String("delta", "", "the least `TIME` between new blocks")
	flags.String("block", "", "time the acknowledgement of the block with this `NUMBER` (default: N)")
	flags.String("progress-time", "", "the longest `TIME` that the oldest block waits for its acknowledgement")
	for _, name := range []string{"sw", "rw", "max-delay1", "max-delay2"} {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
	cmd.MarkFlagsOneRequired("n", "delta")
	return a.judge(cmd, func(context.Context, []string) (*result.Result, error) {
		read := numberReader{flags: flags}
		question := timing.Question{
			N: read.count("n", positive), SW: read.count("sw", positive), RW: read.count("rw", positive),
			MaxDelay1: read.time("max-delay1", zeroToo), MaxDelay2: read.time("max-delay2", zeroToo),
			Delta: read.time("delta", positive), Block: read.count("block", zeroToo), ProgressTime: read.time("progress-time", zeroToo),
		}
		if read.inTicks != "" && read.inSeconds != "" {
			return nil, badInput("--%s is in ticks but --%s is a duration; give every time a unit, or none", read.inTicks, read.inSeconds)
		}
		if read.err != nil {
			return nil, read.err
		}
		question.InSeconds = read.inSeconds != ""
		return timing.Answer(question), nil
	})
}

// The least sign that a number may have.
const (
	zeroToo  = 0
	positive = 1
)

// numberReader reads exact numbers from flags. One that is not given is nil.
type numberReader struct {
	flags              *pflag.FlagSet
	inTicks, inSeconds string // a flag of each unit; 0 has either
	err                error  // the first
}

func (r *numberReader) count(name string, leastSign int) *big.Int {
	flag := r.flags.Lookup(name)
	if !flag.Changed {
		return nil
	}
	count, err := timing.ParseCount(flag.Value.String())
	r.check(flag, err, err == nil && count.Sign() < leastSign)
	return count
}

func (r *numberReader) time(name string, leastSign int) *big.Rat {
	flag := r.flags.Lookup(name)
	if !flag.Changed {
		return nil
	}
	amount, inSeconds, err := timing.ParseTime(flag.Value.String())
	r.check(flag, err, err == nil && amount.Sign() < leastSign)
	if inSeconds {
		r.inSeconds = name
	} else if err == nil && amount.Sign() > 0 {
		r.inTicks = name
	}
	return amount
}

func (r *numberReader) check(flag *pflag.Flag, err error, tooSmall bool) {
	switch {
	case r.err != nil:
	case err != nil:
		r.err = badInput("--%s is %q: %v", flag.Name, flag.Value, err)
	case tooSmall:
		r.err = badInput("--%s must be greater than 0", flag.Name)
	}
}
