package main

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/evident/evident/result"
)

// manCommand serves packagers, and is hidden from users.
func (a *app) manCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "man FOLDER", Short: "Write the man pages into a folder", Hidden: true, Args: cobra.ExactArgs(1)}
	return a.perform(cmd, func(_ context.Context, args []string) (*result.Result, error) {
		cmd.Root().DisableAutoGenTag = true
		if err := doc.GenManTree(cmd.Root(), &doc.GenManHeader{Section: "1", Source: "evident " + version(), Manual: "evident"}, args[0]); err != nil {
			return nil, badInput("cannot write the man pages: %v", err)
		}
		return nil, nil
	})
}
