package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/report"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/result"
)

// releaseVersion is set by the linker, in packaging/dist.
var releaseVersion string

func version() string {
	built := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		built = info.Main.Version
	}
	return cmp.Or(releaseVersion, built, "(devel)")
}

func (a *app) versionCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "version", Short: "Print the version of evident, and the solvers that it finds", Args: cobra.NoArgs}
	return a.perform(cmd, func(ctx context.Context, _ []string) (*result.Result, error) {
		found := &result.Result{Version: version()}
		fmt.Fprintf(a.text(), "evident %s (%s, %s/%s)\n", found.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		for _, name := range []string{solver.Z3, solver.CVC5} {
			switch installed, err := solver.Find(ctx, name); {
			case err == nil:
				found.Solvers = append(found.Solvers, installed.String())
				fmt.Fprintln(a.text(), report.Printable(installed.String()+" at "+installed.Path))
			case name == solver.Z3: // the other is a second opinion, and few need it
				found.Diagnostics = append(found.Diagnostics, result.Diagnostic{Severity: result.SeverityWarning, Message: err.Error()})
			}
		}
		return found, nil
	})
}
