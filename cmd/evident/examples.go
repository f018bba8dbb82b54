package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/evident/evident/examples"
	"github.com/evident/evident/internal/catalog"
	"github.com/evident/evident/result"
)

func (a *app) examplesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "examples [NAME...]",
		Short: "List the built-in examples, or write some out",
		Long: `With no NAME, list the examples that are built into evident. Otherwise write the
named ones into a folder. A file that you have changed is never overwritten.`,
		Example: "  evident examples\n  evident examples sliding-window",
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			all, _ := catalog.List(examples.Files) // nothing to offer is all that a completion can say
			return exampleNames(all), cobra.ShellCompDirectiveNoFileComp
		},
	}
	folder := cmd.Flags().StringP("output", "o", ".", "write into this `FOLDER`")
	return a.perform(cmd, func(_ context.Context, names []string) (*result.Result, error) {
		all, err := catalog.List(examples.Files)
		if err != nil {
			return nil, err
		}
		if len(names) == 0 {
			return a.listExamples(all)
		}
		var files []string
		for _, name := range names {
			at := slices.Index(exampleNames(all), strings.TrimSuffix(strings.TrimSuffix(name, "/"), ".hcl"))
			if at < 0 {
				return nil, badInput("there is no example %q; the examples are %s", name, strings.Join(exampleNames(all), ", "))
			}
			files = append(files, all[at].Files...)
		}
		slices.Sort(files)
		files = slices.Compact(files)
		if err := catalog.Write(examples.Files, files, *folder); err != nil {
			return nil, badInput("%v; choose another folder with -o", err)
		}
		written := &result.Result{}
		for _, file := range files {
			written.Names = append(written.Names, filepath.Join(*folder, file))
		}
		_, err = fmt.Fprintln(a.text(), strings.Join(written.Names, "\n"))
		return written, err
	})
}

func (a *app) listExamples(all []catalog.Example) (*result.Result, error) {
	table := tabwriter.NewWriter(a.text(), 0, 0, 2, ' ', 0)
	for _, example := range all {
		fmt.Fprintf(table, "%s\t%s\n", example.Name, example.About)
	}
	fmt.Fprintln(table, "\nWrite one out with: evident examples NAME")
	return &result.Result{Names: exampleNames(all)}, table.Flush()
}

func exampleNames(all []catalog.Example) []string {
	names := make([]string, len(all))
	for i, example := range all {
		names[i] = example.Name
	}
	return names
}
