package main

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/bound"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/timing"
	"github.com/evident/evident/result"
)

// boundFlags is the flags of bound, before they are checked.
type boundFlags struct {
	bound.Options
	minimize, maximize, from, to string
	sweep                        []string
}

func (a *app) boundCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bound FILE",
		Short: "Find the least or greatest value of a parameter at which a spec is proved",
		Long: `bound searches the values of one integer parameter that its type and the
assumptions allow. It gives the extreme one at which the spec is proved, and
evidence that the next one fails. It does not assume that the answer is
monotone: it says which values it tried, and what it knows of the rest.`,
		Example: `  evident bound spec.hcl --minimize delta -p N=8 --without pace
  evident bound spec.hcl --maximize SW --sweep N=4..8 --sweep RW=1,2 --csv`,
		Args: oneFile,
	}
	var given boundFlags
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&given.minimize, "minimize", "", "find the least value of the parameter `NAME`")
	flags.StringVar(&given.maximize, "maximize", "", "find the greatest value of the parameter `NAME`")
	flags.StringVar(&given.from, "from", "", "try no value below this `NUMBER`")
	flags.StringVar(&given.to, "to", "", "try no value above this `NUMBER`")
	flags.StringSliceVar(&given.Without, "without", nil, "set the assumption `NAME` aside (repeatable)")
	flags.StringArrayVar(&given.sweep, "sweep", nil, "search at each value of another parameter: `NAME=VALUES`, such as RW=1..4 or RW=1,2,8 (repeatable)")
	flags.BoolVar(&a.layout.CSV, "csv", false, "print the table as CSV")
	flags.IntVar(&given.Few, "scan", bound.DefaultFew, "try the `N` most extreme values one by one, before bisecting")
	flags.Int64Var(&given.MaxStates, "max-states", bound.DefaultMaxStates, "explore up to `N` states for a trace at the next value")
	cmd.MarkFlagsOneRequired("minimize", "maximize")
	cmd.MarkFlagsMutuallyExclusive("minimize", "maximize")
	a.specFlags(cmd)
	solverOptions, share := a.solverFlags(cmd), shardFlag(cmd, "the points of the sweep")
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		options, err := a.boundOptions(given, spec)
		if err != nil {
			return nil, err
		}
		if share.Count > 0 && len(options.Sweep) == 0 {
			return nil, badInput("--shard shares out the points of a sweep; give --sweep too")
		}
		options.Prover, options.Shard = solverOptions(), share.Shard
		options.Progress = func(doing string) { a.progress.show("%s", doing) }
		found, err := bound.Search(ctx, spec, setting, options)
		return share.stamp(found, spec, setting), err
	})
}

func (a *app) boundOptions(given boundFlags, spec *ir.Spec) (options bound.Options, err error) {
	options = given.Options
	options.Parameter, options.Maximize = given.minimize+given.maximize, given.maximize != ""
	varied := []string{options.Parameter}
	for _, text := range given.sweep {
		axis, err := bound.ParseAxis(spec, text)
		if err != nil {
			return options, err
		}
		options.Sweep, varied = append(options.Sweep, axis), append(varied, axis.Param.Name)
	}
	for _, assignment := range a.assignments {
		if name, _, _ := strings.Cut(assignment, "="); slices.Contains(varied, strings.TrimSpace(name)) {
			return options, badInput("-p %s fixes a parameter that the search varies; leave it out", assignment)
		}
	}
	if options.From, err = limit("from", given.from); err != nil {
		return options, err
	}
	if options.To, err = limit("to", given.to); err != nil {
		return options, err
	}
	switch {
	case options.From != nil && options.To != nil && options.From.Cmp(options.To) > 0:
		err = badInput("--from %s is above --to %s; the limits go up, for --maximize too", options.From, options.To)
	case options.Few < 1 || options.MaxStates < 1:
		err = badInput("--scan and --max-states must be at least 1")
	case a.json && a.layout.CSV:
		err = badInput("--csv and --json both write to standard output; choose one")
	}
	return options, err
}

// limit reads an integer that may be left out.
func limit(flag, text string) (*big.Int, error) {
	if text == "" {
		return nil, nil
	}
	digits, negative := strings.CutPrefix(text, "-")
	n, err := timing.ParseCount(digits)
	if err != nil {
		return nil, badInput("--%s is %q; write an integer, such as -1, 8 or 2^32", flag, text)
	}
	if negative {
		n.Neg(n)
	}
	return n, nil
}
