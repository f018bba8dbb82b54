package main

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/evident/evident/result"
)

func verdictOf(status result.Status) job {
	return func(context.Context, []string) (*result.Result, error) { return &result.Result{Verdict: status}, nil }
}

func failing(err error) job {
	return func(context.Context, []string) (*result.Result, error) {
		return &result.Result{Verdict: result.Proved}, err
	}
}

func TestEveryOutcomeIsOneObjectAndAnExitCode(t *testing.T) {
	tests := map[string]struct {
		work     job
		writer   error
		verdict  result.Status
		exitCode int
	}{
		"proved":         {work: verdictOf(result.Proved), verdict: result.Proved, exitCode: 0},
		"within bounds":  {work: verdictOf(result.HoldsWithinBounds), verdict: result.HoldsWithinBounds, exitCode: 0},
		"not inductive":  {work: verdictOf(result.NotInductive), verdict: result.NotInductive, exitCode: 1},
		"unknown":        {work: verdictOf(result.Unknown), verdict: result.Unknown, exitCode: 3},
		"no verdict":     {work: verdictOf(""), verdict: result.NotChecked, exitCode: 3},
		"odd verdict":    {work: verdictOf("fine"), verdict: "fine", exitCode: 4},
		"bad input":      {work: failing(badInput("wrong")), verdict: result.Failed, exitCode: 2},
		"broken solver":  {work: failing(errors.New("broke")), verdict: result.Failed, exitCode: 4},
		"unwritten file": {work: verdictOf(result.Proved), writer: badInput("no folder"), verdict: result.Failed, exitCode: 2},
		"no result": {
			work:    func(context.Context, []string) (*result.Result, error) { return nil, nil },
			verdict: result.Failed, exitCode: 4,
		},
		"panic": {
			work:    func(context.Context, []string) (*result.Result, error) { panic("oops") },
			verdict: result.Failed, exitCode: 4,
		},
		"timeout": {
			work:    func(ctx context.Context, _ []string) (*result.Result, error) { <-ctx.Done(); return nil, ctx.Err() },
			verdict: result.Unknown, exitCode: 3,
		},
	}
	for name, test := range tests {
		var stdout, stderr strings.Builder
		a := newApp(nil, &stdout, &stderr)
		a.json, a.timeout = true, time.Millisecond
		a.writers = append(a.writers, func(*result.Result) error { return test.writer })
		cmd := a.judge(&cobra.Command{}, test.work)
		cmd.SetContext(t.Context())
		cmd.Run(cmd, nil)

		var found result.Result
		if err := json.Unmarshal([]byte(stdout.String()), &found); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if found.Verdict != test.verdict || a.exitCode != test.exitCode || found.Claims == nil || found.Diagnostics == nil {
			t.Errorf("%s: exit %d with %s", name, a.exitCode, &stdout)
		}
	}
}
