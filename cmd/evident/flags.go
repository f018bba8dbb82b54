package main

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evident/evident/result"
)

// commonFlags adds the flags that every command takes.
func (a *app) commonFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.IntVarP(&a.jobs, "jobs", "j", 0, "use `N` threads or solver processes (default: one per processor)")
	flags.DurationVar(&a.timeout, "timeout", 0, "give up after this `DURATION`, such as 90s or 5m (default: never)")
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		switch {
		case a.jobs < 0:
			return badInput("-j is %d; give a positive number", a.jobs)
		case a.timeout < 0:
			return badInput("--timeout is %v; give a positive duration, such as 90s", a.timeout)
		case a.jobs == 0:
			a.jobs = runtime.GOMAXPROCS(0)
		}
		return nil
	}
}

// specFlags adds the flags that a.load reads, and completes the names of specs.
func (a *app) specFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&a.assignments, "param", "p", nil, "fix a parameter or the size of a sort: `NAME=VALUE` (repeatable)")
	cmd.Flags().StringVar(&a.instance, "instance", "", "take parameters and bounds from the instance `NAME`")
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"hcl"}, cobra.ShellCompDirectiveFilterFileExt)
}

// oneFile is the Args of a command that takes a single spec.
func oneFile(cmd *cobra.Command, args []string) error {
	switch len(args) {
	case 0:
		return badInput("name a spec: %s", cmd.UseLine())
	case 1:
		return nil
	}
	return badInput("%s takes one spec, but was given %d arguments: %s", cmd.Name(), len(args), strings.Join(args, " "))
}

// badInput is an error in the flags or the files: exit 2.
func badInput(format string, args ...any) error {
	return &result.InputError{Diagnostics: []result.Diagnostic{
		{Severity: result.SeverityError, Message: fmt.Sprintf(format, args...)},
	}}
}

// asksForJSON finds --json in a command line that may be too wrong to parse.
func asksForJSON(args []string) bool {
	asked := false
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if name, text, hasValue := strings.Cut(arg, "="); name == "--json" {
			on, err := strconv.ParseBool(text)
			asked = !hasValue || on || err != nil
		}
	}
	return asked
}
