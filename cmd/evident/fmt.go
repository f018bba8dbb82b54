package main

import (
	"bytes"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/atomicfile"
	"github.com/evident/evident/internal/format"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

const standardInput = "-"

func (a *app) fmtCommand() *cobra.Command {
	var onlyCheck bool
	cmd := &cobra.Command{
		Use:   "fmt FILE...",
		Short: "Give specs their canonical layout",
		Long: `fmt rewrites each file in place, and names those that it changed. It keeps every
comment and the meaning. A file with a syntax error is left as it is.

The file - is standard input, which is formatted to standard output.`,
		Example:           "  evident fmt *.hcl\n  evident fmt --check *.hcl",
		Args:              someFiles,
		ValidArgsFunction: cobra.FixedCompletions([]string{"hcl"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	cmd.Flags().BoolVar(&onlyCheck, "check", false, "change nothing, and exit 1 if a file is not canonical")
	return a.perform(cmd, func(ctx context.Context, paths []string) (*result.Result, error) {
		found := &result.Result{}
		return found, eachFile(ctx, paths, func(path string) error {
			old, err := a.readSource(path)
			if err != nil {
				return badInput("%v", err)
			}
			formatted, err := format.Source(path, old)
			switch {
			case err != nil:
			case path == standardInput && !onlyCheck:
				_, err = a.text().Write(formatted)
			case bytes.Equal(old, formatted):
			case onlyCheck:
				found.Verdict = result.Violated
				a.warnings = append(a.warnings, result.Diagnostic{Severity: result.SeverityWarning, File: path, Message: "the layout is not canonical; run `evident fmt`"})
				fmt.Fprintln(a.text(), path)
			default:
				if err := atomicfile.Write(path, formatted); err != nil {
					return badInput("cannot write %s: %v", path, err)
				}
				fmt.Fprintln(a.text(), path)
			}
			return err
		})
	})
}

func (a *app) readSource(path string) ([]byte, error) {
	if path != standardInput {
		return reader.ReadFile(path)
	}
	return reader.ReadAll("standard input", a.stdin)
}
