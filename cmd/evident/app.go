package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/report"
	"github.com/evident/evident/result"
)

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	json        bool
	jobs        int // at least 1
	timeout     time.Duration
	instance    string
	assignments []string

	// layout is how a command wants its text report; colour and width are filled in.
	layout report.Options
	// writers put a result into files. They also see the result that an error becomes.
	writers []func(*result.Result) error
	// inputs are the files that no writer may replace.
	inputs inputs
	// progress is the line on standard error that a long job keeps up to date.
	progress *progressLine
	// warnings were found while loading, and join the result.
	warnings []result.Diagnostic

	exitCode int
	finished bool
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{stdin: stdin, stdout: stdout, stderr: stderr, progress: newProgressLine(stderr)}
}

// A job is the work of a command. Its context ends at --timeout, Ctrl-C or SIGTERM.
type job func(ctx context.Context, args []string) (*result.Result, error)

// judge makes cmd a command whose result is a verdict, printed as a report.
func (a *app) judge(cmd *cobra.Command, work job) *cobra.Command {
	cmd.Run = func(cmd *cobra.Command, args []string) {
		found, err := a.supervise(cmd.Context(), work, args)
		a.finish(cmd, found, err, true)
	}
	return cmd
}

// perform makes cmd a command that decides no claim and writes its own text,
// to a.text. It succeeds, with the verdict not_checked, unless it returns an
// error or a result with another verdict. The result may be nil.
func (a *app) perform(cmd *cobra.Command, work job) *cobra.Command {
	cmd.Run = func(cmd *cobra.Command, args []string) {
		found, err := a.supervise(cmd.Context(), work, args)
		a.finish(cmd, found, err, false)
	}
	return cmd
}

// text is standard output for people, which --json silences.
func (a *app) text() io.Writer {
	if a.json {
		return io.Discard
	}
	return a.stdout
}

// execute runs a command line and returns the exit code.
func (a *app) execute(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	if asksForJSON(args) {
		root.SetOut(a.stderr) // help and completion scripts are not JSON
	}
	cmd, err := root.ExecuteContextC(ctx)
	if a.finished {
		return a.exitCode
	}
	a.json = asksForJSON(args)
	if input := new(result.InputError); err != nil && !errors.As(err, &input) {
		err = badInput("%v\nSee `%s --help`.", err, cmd.CommandPath())
	}
	a.finish(cmd, nil, err, false)
	return a.exitCode
}

// grace is how long a job may take to wind up once its context has ended.
const grace = 10 * time.Second

// supervise runs work under --timeout, and answers for it if it panics or will not stop.
func (a *app) supervise(ctx context.Context, work job, args []string) (*result.Result, error) {
	if a.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, a.timeout)
		defer cancel()
	}
	type outcome struct {
		found *result.Result
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- outcome{err: fmt.Errorf("evident found a fault in itself; please report it: %v\n%s", fault, debug.Stack())}
			}
		}()
		found, err := work(ctx, args)
		done <- outcome{found, err}
	}()

	var ended outcome
	select {
	case ended = <-done:
	case <-ctx.Done():
		select {
		case ended = <-done:
		case <-time.After(grace):
			ended.err = ctx.Err()
		}
	}
	if ctx.Err() != nil && errors.Is(ended.err, ctx.Err()) {
		return a.stopped(ctx.Err()), nil
	}
	return ended.found, ended.err
}

// stopped is the result of a job that ended early with nothing to show.
func (a *app) stopped(cause error) *result.Result {
	message := "interrupted before there was an answer"
	if errors.Is(cause, context.DeadlineExceeded) {
		message = fmt.Sprintf("no answer within --timeout %v", a.timeout)
	}
	return &result.Result{
		Verdict:     result.Unknown,
		Diagnostics: []result.Diagnostic{{Severity: result.SeverityWarning, Message: message}},
	}
}
