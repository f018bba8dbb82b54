package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/result"
)

func (a *app) refineCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "refine FILE",
		Short: "Check the chain of refinement steps that ends in a spec",
		Long: `refine shows, for each file of the chain, which events are kept, refined,
replaced or new, whether each implies the event that it stands for, and which
event × invariant cells are still open. Its verdict is on the steps and on
"implements". Open cells count against it only where a step leans on them.`,
		Example: "  evident refine examples/sliding-window/protocol.hcl",
		Args:    oneFile,
	}
	a.specFlags(cmd)
	solverOptions := a.solverFlags(cmd)
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		return prover.Refine(ctx, spec, setting, solverOptions())
	})
}
