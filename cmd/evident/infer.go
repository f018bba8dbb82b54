package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/infer"
	"github.com/evident/evident/result"
)

// inferTimeout bounds a search that might otherwise go on for hours.
const inferTimeout = 5 * time.Minute

func (a *app) inferCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "infer FILE",
		Short: "Propose the invariants that a proof lacks",
		Long: `infer looks for invariants that make those of the spec inductive, proves the
spec with them, and prints them as blocks to paste. It changes no file. If it
meets a run that violates a claim, it shows that instead. Unless --timeout says
otherwise, it stops after five minutes with the candidates that it has.`,
		Example: `  evident infer spec.hcl
  evident infer spec.hcl -p N=4 --timeout 30s`,
		Args: oneFile,
		PreRun: func(cmd *cobra.Command, _ []string) {
			if !cmd.Flags().Changed("timeout") {
				a.timeout = inferTimeout
			}
		},
	}
	a.specFlags(cmd)
	solverOptions := a.solverFlags(cmd)
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		return infer.Infer(ctx, spec, setting, infer.Options{
			Prover:   solverOptions(),
			Progress: func(steps, candidates int) { a.progress.show("%d counterexamples, %d candidates", steps, candidates) },
		})
	})
}
