package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/lsp"
	"github.com/evident/evident/result"
)

func (a *app) lspCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor: diagnostics, hover, definitions, completion, formatting",
		Long: `lsp speaks the Language Server Protocol on standard input and output. An editor
starts it; docs/editors.md has the lines that set one up.`,
		Args: cobra.NoArgs,
	}
	cmd.Flags().Bool("stdio", true, "accepted because some editors add it; there is no other transport")
	return a.perform(cmd, func(ctx context.Context, _ []string) (*result.Result, error) {
		if a.json {
			return nil, badInput("lsp has no result to print; leave out --json")
		}
		if err := lsp.Serve(ctx, a.stdin, a.stdout); err != nil {
			return nil, badInput("this is not the Language Server Protocol: %v", err)
		}
		return nil, nil
	})
}
