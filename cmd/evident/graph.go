package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/graph"
	"github.com/evident/evident/internal/systemstate"
	"github.com/evident/evident/result"
)

// graphFlags is what to draw, and how.
type graphFlags struct {
	file           output
	format         string
	machines, show []string
	states         bool
	limit          int
	analysis       *systemStates
}

func (a *app) graphCommand() *cobra.Command {
	f := &graphFlags{file: output{flag: "output"}}
	cmd := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the machines, or a small graph of states",
		Long: `graph writes a drawing as DOT, for Graphviz, or as Mermaid. It draws the spec's
machines; with --states, every reachable state of one instance; with
--system-states, the graph of system state analysis. It gives no verdict.`,
		Example: `  evident graph spec.hcl | dot -Tsvg > machines.svg
  evident graph spec.hcl --states -p N=2 -o states.mmd`,
		Args: oneFile,
	}
	a.specFlags(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.file.path, "output", "o", "", "write the drawing to `FILE`, not to standard output")
	flags.StringVar(&f.format, "format", "", "`dot` or mermaid (default: mermaid if FILE of -o ends in .mmd, or else dot)")
	flags.StringSliceVar(&f.machines, "machine", nil, "draw only the machines with these `NAMES`")
	flags.BoolVar(&f.states, "states", false, "draw every reachable state")
	flags.StringSliceVar(&f.show, "show", nil, "list only these `VARS` in each state")
	flags.IntVar(&f.limit, "max-states", 200, "refuse to draw more than `N` states")
	f.analysis = systemStateFlags(cmd, "draw the system states (incomplete)")
	return a.perform(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		write, err := f.writer()
		if err == nil {
			err = f.vet(cmd, a.json)
		}
		if a.inputs.add(args...); err == nil && cmd.Flags().Changed("output") {
			err = a.vetOutput(&f.file, nil)
		}
		if err != nil {
			return nil, err
		}
		drawn, err := a.draw(ctx, f, args[0])
		if err != nil {
			return nil, err
		}
		if f.file.path == "" {
			_, err = a.text().Write(write(drawn))
			return nil, err
		}
		found := &result.Result{Names: []string{f.file.path}}
		f.file.ofResult = func(*result.Result) ([]byte, error) { return write(drawn), nil }
		return found, a.writeOutput(&f.file, found, "")
	})
}

func (f *graphFlags) writer() (func(*graph.Graph) []byte, error) {
	switch {
	case f.format == "mermaid", f.format == "" && strings.EqualFold(filepath.Ext(f.file.path), ".mmd"):
		return (*graph.Graph).Mermaid, nil
	case f.format == "dot", f.format == "":
		return (*graph.Graph).DOT, nil
	}
	return nil, badInput("--format is %q; give dot or mermaid", f.format)
}

func (f *graphFlags) ofStates() bool { return f.states || f.analysis.asked() }

// vet refuses flags that would have no effect.
func (f *graphFlags) vet(cmd *cobra.Command, json bool) error {
	switch {
	case f.states && f.analysis.on:
		return badInput("--states and --system-states are different drawings; give one")
	case f.ofStates() && len(f.machines) > 0:
		return badInput("--machine chooses among machines; to choose what a state lists, use --show")
	case !f.ofStates() && (len(f.show) > 0 || cmd.Flags().Changed("max-states")):
		return badInput("--show and --max-states go with --states or --system-states; give one of those too")
	case f.limit < 1:
		return badInput("--max-states is %d; give a positive whole number", f.limit)
	case json && f.file.path == "":
		return badInput("with --json, standard output is the result; name a file for the drawing with -o")
	}
	return nil
}

func (a *app) draw(ctx context.Context, f *graphFlags, path string) (*graph.Graph, error) {
	spec, setting, err := a.load(path, f.ofStates())
	if err != nil {
		return nil, err
	}
	if !f.ofStates() {
		return graph.Machines(spec, f.machines)
	}
	options := graph.Options{SystemStates: f.analysis.on, Limit: f.limit}
	if f.analysis.asked() {
		if options.Index, err = f.analysis.variables(spec); err != nil {
			return nil, err
		}
	}
	if options.Show, err = systemstate.Variables(spec, "--show", f.show); err != nil {
		return nil, err
	}
	drawn, warnings, err := graph.States(ctx, spec, setting, options)
	a.warnings = append(a.warnings, warnings...)
	return drawn, err
}
