package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/systemstate"
	"github.com/evident/evident/result"
)

// systemStates is the flags of system state analysis, which explore and graph share.
type systemStates struct {
	on    bool
	index []string
}

func systemStateFlags(cmd *cobra.Command, usage string) *systemStates {
	flags := &systemStates{}
	cmd.Flags().BoolVar(&flags.on, "system-states", false, usage)
	cmd.Flags().StringSliceVar(&flags.index, "index", nil, "with --system-states, also tell states apart by these `VARS`, such as delay,attempts")
	return flags
}

func (s *systemStates) asked() bool { return s.on || len(s.index) > 0 }

// variables returns the positions of the index in the spec's variables.
func (s *systemStates) variables(spec *ir.Spec) ([]int, error) {
	if !s.on {
		return nil, badInput("--index goes with --system-states; give both")
	}
	return systemstate.Variables(spec, "--index", s.index)
}

// analyse is explore --system-states.
func (a *app) analyse(ctx context.Context, flags *systemStates, spec *ir.Spec, setting ir.Setting, limits runner.Options) (*result.Result, error) {
	index, err := flags.variables(spec)
	if err != nil {
		return nil, err
	}
	if limits.Compact || limits.Checkpoint != "" {
		return nil, badInput("--compact and --checkpoint are for a full search; leave them out, or --system-states")
	}
	return systemstate.Analyse(ctx, spec, setting, systemstate.Options{
		Index: index, MaxStates: limits.MaxStates, MaxMemory: limits.MaxMemory, First: limits.First,
		Progress: func(states int64) { a.progress.show("%d system states", states) },
	})
}
