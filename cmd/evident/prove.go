package main

import (
	"context"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/result"
)

// provingGCPercent trades a few megabytes for time: a proof from the cache does little but allocate.
const provingGCPercent = 400

// solverFlags adds the flags of a command that proves. Call the result once they are parsed.
func (a *app) solverFlags(cmd *cobra.Command) func() prover.Options {
	var options prover.Options
	var noCache bool
	flags := cmd.Flags()
	flags.StringVar(&options.Solver, "solver", solver.Z3, "ask the solver `NAME`: z3 or cvc5")
	flags.BoolVar(&options.CrossCheck, "cross-check", false, "ask both solvers, and exit 4 if they disagree")
	flags.BoolVar(&noCache, "no-cache", false, "neither read nor write the cache of answers")
	flags.Uint16("seed", 0, "start the solver's random choices from this `NUMBER`")
	flags.DurationVar(&options.Effort, "effort", prover.DefaultEffort, "call an obligation unknown after this `DURATION`")
	_ = cmd.RegisterFlagCompletionFunc("solver", cobra.FixedCompletions([]string{solver.Z3, solver.CVC5}, cobra.ShellCompDirectiveNoFileComp))
	return func() prover.Options {
		debug.SetGCPercent(provingGCPercent)
		seed, _ := flags.GetUint16("seed")
		options.Seed, options.Jobs = int(seed), a.jobs
		options.Progress = func(done, total int) { a.progress.show("%d of %d obligations", done, total) }
		if !noCache {
			options.CacheDir = solver.DefaultCacheDir()
		}
		return options
	}
}

func (a *app) proveCommand() *cobra.Command {
	var depth uint16
	cmd := &cobra.Command{
		Use:   "prove FILE",
		Short: "Prove the claims of a spec, for all parameters or for those given",
		Long: `prove shows that the invariants hold initially and that each event preserves
them. It also proves assertions, lemmas, leads_to claims, refinement steps, and
that nothing is undefined. A parameter that -p does not fix takes every value
that the assumptions allow. A failure comes with a small counterexample.`,
		Example: `  evident prove spec.hcl
  evident prove spec.hcl -p N=2^32 --why A9`,
		Args: oneFile,
	}
	a.specFlags(cmd)
	solverOptions, share := a.solverFlags(cmd), shardFlag(cmd, "the obligations")
	cmd.Flags().StringVar(&a.layout.Why, "why", "", "list what each step of the proof of `CLAIM` needs")
	cmd.Flags().Uint16Var(&depth, "depth", 0, "seek a real violation among all runs of up to `N` steps; 0 seeks none (default: a brief search)")
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		options := solverOptions()
		options.Why, options.Depth, options.Shard = a.layout.Why, int(depth), share.Shard
		if depth == 0 && cmd.Flags().Changed("depth") {
			options.Depth = -1
		}
		found, err := prover.Prove(ctx, spec, setting, options)
		return share.stamp(found, spec, setting), err
	})
}
