package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/report"
	"github.com/evident/evident/result"
)

// The exit codes.
const (
	exitSuccess  = 0
	exitRefuted  = 1
	exitBadInput = 2
	exitUnknown  = 3
	exitFault    = 4
)

// finish prints the outcome of cmd and sets the exit code. A judged command
// succeeds only with a verdict that stands.
func (a *app) finish(cmd *cobra.Command, found *result.Result, err error, judged bool) {
	a.progress.clear()
	a.finished = true
	if ctx := cmd.Context(); ctx != nil && errors.Is(context.Cause(ctx), errSuperseded) {
		a.exitCode = exitUnknown
		return
	}
	if found == nil && err == nil && judged {
		err = errors.New("evident found a fault in itself; please report it: the command gave no result")
	}
	if found == nil || err != nil {
		found = &result.Result{}
	}
	a.complete(cmd, found)
	a.exitCode = exitCodeOf(found.Verdict, judged)
	a.fail(found, err)
	for _, write := range a.writers {
		a.fail(found, write(found))
	}
	if err := a.print(found, judged && err == nil); err != nil {
		fmt.Fprintln(a.stderr, "error: cannot write the result:", err)
		a.exitCode = exitFault
	}
}

// complete fills in what every result has.
func (a *app) complete(cmd *cobra.Command, found *result.Result) {
	found.Format = result.Format
	if found.Command == "" && cmd.HasParent() {
		found.Command = cmd.Name()
	}
	if found.Verdict == "" {
		found.Verdict = result.NotChecked
	}
	if found.Claims == nil {
		found.Claims = []result.Claim{}
	}
	diagnostics := []result.Diagnostic{}
	for _, diagnostic := range slices.Concat(a.warnings, found.Diagnostics) {
		if !slices.Contains(diagnostics, diagnostic) {
			diagnostics = append(diagnostics, diagnostic)
		}
	}
	found.Diagnostics = diagnostics
}

// fail records err, if there is one, as the verdict.
func (a *app) fail(found *result.Result, err error) {
	if err == nil {
		return
	}
	found.Verdict = result.Failed
	if input := new(result.InputError); errors.As(err, &input) {
		found.Diagnostics = append(found.Diagnostics, input.Diagnostics...)
		if a.exitCode != exitFault {
			a.exitCode = exitBadInput
		}
		return
	}
	found.Diagnostics = append(found.Diagnostics, result.Diagnostic{Severity: result.SeverityError, Message: err.Error()})
	a.exitCode = exitFault
}

func exitCodeOf(verdict result.Status, judged bool) int {
	switch {
	case verdict.Stands(), verdict == result.NotChecked && !judged:
		return exitSuccess
	case verdict == result.Violated, verdict == result.NotInductive:
		return exitRefuted
	case verdict == result.Unknown, verdict == result.NotChecked:
		return exitUnknown
	}
	return exitFault
}

func (a *app) print(found *result.Result, withReport bool) error {
	// A closed standard error must not cost the user the result.
	_ = report.Diagnostics(a.stderr, found.Diagnostics, onTerminal(a.stderr, report.Options{}))
	switch {
	case a.json:
		encoder := json.NewEncoder(a.stdout)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(found)
	case withReport:
		return report.Write(a.stdout, found, onTerminal(a.stdout, a.layout))
	}
	return nil
}
