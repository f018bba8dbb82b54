package main

import (
	"context"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/simulate"
	"github.com/evident/evident/result"
)

func (a *app) simulateCommand() *cobra.Command {
	var options simulate.Options
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Check seeded random runs of an instance that is too large to explore",
		Long: `simulate checks the claims of a spec along random runs, and shrinks any run that
breaks one. The same seed gives the same result, with any -j. It only samples:
finding nothing does not show that a claim holds.`,
		Example: `  evident simulate spec.hcl -p N=1000
  evident simulate spec.hcl --seed 7 --runs 100000 --steps 50`,
		Args: oneFile,
	}
	a.specFlags(cmd)
	cmd.Flags().Uint64Var(&options.Seed, "seed", 1, "make the runs from this `NUMBER`")
	cmd.Flags().Int64Var(&options.Runs, "runs", 1000, "make `N` runs")
	cmd.Flags().IntVar(&options.Steps, "steps", 200, "end a run after `N` steps")
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		switch {
		case options.Runs < 1:
			return nil, badInput("--runs is %d; give a positive number", options.Runs)
		case options.Steps < 1 || options.Steps > simulate.MaxSteps:
			return nil, badInput("--steps is %d; give a number from 1 to %d", options.Steps, simulate.MaxSteps)
		}
		spec, setting, err := a.load(args[0], firstInstance)
		if err != nil {
			return nil, err
		}
		if os.Getenv("GOGC") == "" {
			// Runs make much garbage and keep little, so the usual setting collects all the time.
			defer debug.SetGCPercent(debug.SetGCPercent(400))
		}
		options.Jobs = a.jobs
		options.Progress = func(runs, steps int64) { a.progress.show("%d of %d runs, %d steps", runs, options.Runs, steps) }
		return simulate.Simulate(ctx, spec, setting, options)
	})
}
