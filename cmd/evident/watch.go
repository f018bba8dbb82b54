package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// Reading a few small files this often costs nothing, and unlike notifications
// it works with every editor's way of saving, and on every file system.
const pollEvery = 200 * time.Millisecond

// errSuperseded ends a run whose spec has changed under it. Such a run prints nothing.
var errSuperseded = errors.New("the spec has changed")

// watchable adds --watch to a command that has its Run and takes one spec. It
// then runs again whenever a file that it read changes, until it is interrupted.
func (a *app) watchable(cmd *cobra.Command) *cobra.Command {
	watch := cmd.Flags().Bool("watch", false, "run again whenever the spec, or a file that it reads, is saved")
	once := cmd.Run
	cmd.Run = func(cmd *cobra.Command, args []string) {
		switch {
		case !*watch:
			once(cmd, args)
		case a.json:
			a.finish(cmd, nil, badInput("--json prints one result, so it cannot go with --watch"), true)
		default:
			a.watch(cmd.Context(), args[0], func(ctx context.Context) {
				cmd.SetContext(ctx)
				once(cmd, args)
			})
		}
	}
	return cmd
}

func (a *app) watch(ctx context.Context, spec string, run func(context.Context)) {
	files := []string{spec}
	for ctx.Err() == nil {
		if terminalWidth(a.stdout) > 0 {
			fmt.Fprint(a.stdout, "\x1b[H\x1b[2J")
		}
		files = append(files, filesReadBy(spec)...) // a file stays watched when an error hides it
		slices.Sort(files)
		files = slices.Compact(files)

		round, abandon := context.WithCancelCause(ctx)
		go func(files []string, before map[string]string) {
			awaitChange(round, files, before)
			abandon(errSuperseded)
		}(files, contents(files))
		a.warnings = nil
		if run(round); round.Err() == nil {
			fmt.Fprintln(a.stderr, "Watching for changes; Ctrl-C stops.")
		}
		<-round.Done()
	}
}

// filesReadBy lists the files of a spec, or those that its errors point at.
func filesReadBy(path string) []string {
	spec, _, err := reader.Load(path, reader.Options{})
	if err == nil {
		return slices.Collect(maps.Keys(spec.Sources))
	}
	var files []string
	if input, ok := errors.AsType[*result.InputError](err); ok {
		for _, diagnostic := range input.Diagnostics {
			files = append(files, diagnostic.File)
		}
	}
	return files
}

// awaitChange returns once the files have changed and come to rest, or ctx has ended.
func awaitChange(ctx context.Context, files []string, before map[string]string) {
	ticker := time.NewTicker(pollEvery)
	defer ticker.Stop()
	for last, changed := before, false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		now := contents(files)
		resting := maps.Equal(now, last)
		if changed && resting {
			return
		}
		last, changed = now, !resting
	}
}

// contents leaves out what is not a readable file.
func contents(files []string) map[string]string {
	texts := map[string]string{}
	for _, file := range files {
		if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if text, err := os.ReadFile(file); err == nil {
			texts[file] = string(text)
		}
	}
	return texts
}
