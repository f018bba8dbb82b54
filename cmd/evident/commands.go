package main

import "github.com/spf13/cobra"

// rootCommand lists the commands in the order in which help shows them.
func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "evident",
		Short: "Prove and explore protocol specs",
		Long: `evident proves the invariants of a protocol for all its parameters, with an SMT
solver, or explores every state of one instance. A spec is an HCL file.

Exit codes: 0 every claim stands, 1 a claim fails, 2 bad input, 3 unknown,
4 the solver is missing or broke, or evident found a fault in itself.`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	a.commonFlags(root)

	addGroup(root, "Prove:", []*cobra.Command{
		// With a solver.
		a.watchable(a.proveCommand()),
		a.inferCommand(),
		a.refineCommand(),
		a.boundCommand(),
		a.vcCommand(),
		a.mergeCommand(),
	})

	addGroup(root, "Run:", []*cobra.Command{
		// Without a solver.
		a.exploreCommand(),
		a.simulateCommand(),
		a.replayCommand(),
	})

	addGroup(root, "Write specs:", []*cobra.Command{
		// On the text of a spec.
		a.checkCommand(),
		a.fmtCommand(),
		a.graphCommand(),
		a.lspCommand(),
		a.examplesCommand(),
	})

	addGroup(root, "Calculate:", []*cobra.Command{
		a.deltaCommand(),
	})

	root.AddCommand(a.versionCommand(), a.manCommand())
	a.outputFlags(root, "prove", "refine", "bound", "explore", "simulate", "replay", "merge")
	return root
}

func addGroup(root *cobra.Command, title string, commands []*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}
