package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/replay"
	"github.com/evident/evident/result"
)

func (a *app) replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE TRACE",
		Short: "Check a saved trace against a spec that has been edited",
		Long: `replay follows a trace in the Informal Trace Format, such as --itf writes. It says
at which step the spec no longer allows the trace and why, or which claims the
trace still breaks. Parameters come from the trace, unless -p or --instance
gives them. Exit 0 says only that this one trace breaks nothing.`,
		Example: `  evident explore spec.hcl --itf bug.itf.json
  evident replay spec.hcl bug.itf.json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 2 {
				return badInput("name a spec and then a trace: %s", cmd.UseLine())
			}
			return nil
		},
	}
	a.specFlags(cmd)
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"hcl", "json"}, cobra.ShellCompDirectiveFilterFileExt)
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		saved, err := replay.Load(args[1])
		if err != nil {
			return nil, err
		}
		return replay.Replay(ctx, spec, setting, saved)
	})
}
