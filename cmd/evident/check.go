package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Parse and type-check specs",
		Long: `check reads each spec, with the files that it refines and implements, and reports
its errors. It needs no solver, and decides no claim.`,
		Example: "  evident check protocol.hcl",
		Args:    someFiles,
	}
	a.specFlags(cmd)
	return a.perform(cmd, func(ctx context.Context, paths []string) (*result.Result, error) {
		return nil, eachFile(ctx, paths, func(path string) error {
			spec, _, err := a.load(path, noInstance)
			if err == nil {
				fmt.Fprintf(a.text(), "%s: no errors (%s)\n", path, inventory(spec.Systems[0]))
			}
			return err
		})
	})
}

// someFiles is the Args of a command that takes one spec or more.
func someFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return oneFile(cmd, args)
	}
	return nil
}

// eachFile goes on after a bad file, and returns the faults of all of them.
func eachFile(ctx context.Context, paths []string, work func(path string) error) error {
	var faults []result.Diagnostic
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return err
		}
		err := work(path)
		input, isInput := errors.AsType[*result.InputError](err)
		if !isInput && err != nil {
			return err
		} else if isInput {
			// Two specs may refine one bad file.
			faults = append(faults, slices.DeleteFunc(input.Diagnostics, func(d result.Diagnostic) bool { return slices.Contains(faults, d) })...)
		}
	}
	if len(faults) > 0 {
		return &result.InputError{Diagnostics: faults}
	}
	return nil
}

func inventory(s *ir.System) string {
	claims := len(s.Invariants) + len(s.Lemmas) + len(s.Reachable) + len(s.Assertions) + len(s.LeadsTo) + len(s.Implements)
	parts := []string{"parameter", "variable", "event", "claim"}
	for i, count := range []int{len(s.Params), len(s.Vars), len(s.Events), claims} {
		if parts[i] = fmt.Sprint(count, " ", parts[i]); count != 1 {
			parts[i] += "s"
		}
	}
	return strings.Join(parts, ", ")
}
