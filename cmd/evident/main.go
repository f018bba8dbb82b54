// Command evident proves and explores protocol specs written in HCL.
//
// Each command is a file with one constructor, listed in commands.go. It turns
// flags into one library call and returns a result or an error. All commands
// share the rest: the app (app.go) runs the call under a deadline, and finish
// (finish.go) prints its outcome as text or JSON and picks the exit code.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	cobra.EnableCommandSorting = false
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restore) // so that a second Ctrl-C ends the process at once
	os.Exit(newApp(os.Stdin, os.Stdout, os.Stderr).execute(ctx, os.Args[1:]))
}
