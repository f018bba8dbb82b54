package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/atomicfile"
	"github.com/evident/evident/internal/export"
	"github.com/evident/evident/internal/page"
	"github.com/evident/evident/result"
)

// output is a file that a flag asks for. It is made from the whole result or from one trace.
type output struct {
	flag, usage string
	path        string
	ofResult    func(*result.Result) ([]byte, error)
	ofTrace     func(source string, claim *result.Claim) ([]byte, error)
}

// inputs are the files that have been read, which no output may replace. A job
// that is abandoned at its deadline may still be adding to them.
type inputs struct {
	mu    sync.Mutex
	paths []string
	texts map[string]string // of the spec's files
}

// addSpec notes the files of a spec, by their text.
func (in *inputs) addSpec(sources map[string]string) {
	in.add(slices.Collect(maps.Keys(sources))...)
	in.mu.Lock()
	defer in.mu.Unlock()
	in.texts = sources
}

func (in *inputs) sources() map[string]string {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.texts
}

func (in *inputs) add(paths ...string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.paths = append(in.paths, paths...)
}

func (in *inputs) has(path string) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.ContainsFunc(in.paths, func(read string) bool { return sameFile(read, path) })
}

// outputFlags gives the named commands the flags that write files.
func (a *app) outputFlags(root *cobra.Command, names ...string) {
	html := func(found *result.Result) ([]byte, error) { return page.HTML(found, a.inputs.sources()) }
	outputs := []*output{
		{flag: "html", usage: "write the result as a web page to `FILE`", ofResult: html},
		{flag: "junit", usage: "write the verdicts as JUnit XML to `FILE`", ofResult: export.JUnit},
		{flag: "itf", usage: "write a trace in the Informal Trace Format to `FILE`", ofTrace: export.ITF},
		{flag: "mermaid", usage: "write a trace as a Mermaid sequence diagram to `FILE`", ofTrace: export.Mermaid},
	}
	var claim string
	prepare := func(cmd *cobra.Command, args []string) error {
		asked := slices.DeleteFunc(slices.Clone(outputs), func(o *output) bool { return !cmd.Flags().Changed(o.flag) })
		if claim != "" && !slices.ContainsFunc(asked, func(o *output) bool { return o.ofTrace != nil }) {
			return badInput("--trace-of chooses the trace for --itf or --mermaid; give one of those too")
		}
		a.inputs.add(args...)
		for i, o := range asked {
			if err := a.vetOutput(o, asked[:i]); err != nil {
				return err
			}
		}
		for _, o := range asked {
			a.writers = append(a.writers, func(found *result.Result) error { return a.writeOutput(o, found, claim) })
		}
		return nil
	}
	for _, cmd := range root.Commands() {
		if slices.Contains(names, cmd.Name()) {
			for _, o := range outputs {
				cmd.Flags().StringVar(&o.path, o.flag, "", o.usage)
			}
			cmd.Flags().StringVar(&claim, "trace-of", "", "the `CLAIM`, or EVENT/CLAIM, whose trace --itf and --mermaid write (default: the first failure)")
			cmd.PreRunE = prepare
		}
	}
}

// vetOutput refuses a path that is plainly wrong before any work is done.
func (a *app) vetOutput(o *output, others []*output) error {
	folder, err := os.Stat(filepath.Dir(o.path))
	existing, _ := os.Stat(o.path)
	twin := slices.IndexFunc(others, func(other *output) bool { return sameFile(other.path, o.path) })
	switch {
	case o.path == "" || strings.HasPrefix(o.path, "-"):
		return badInput("--%s needs the name of a file", o.flag)
	case err != nil || !folder.IsDir():
		return badInput("--%s %s: there is no folder %s; create it first", o.flag, o.path, filepath.Dir(o.path))
	case existing != nil && existing.IsDir():
		return badInput("--%s %s is a folder; name a file in it", o.flag, o.path)
	case twin >= 0:
		return badInput("--%s and --%s both name %s; give each its own file", others[twin].flag, o.flag, o.path)
	}
	return a.spareInputs(o)
}

// spareInputs also refuses any spec by its name, since one that is refined may not have been reached.
func (a *app) spareInputs(o *output) error {
	target, _ := filepath.EvalSymlinks(o.path)
	isSpec := func(path string) bool { return strings.EqualFold(filepath.Ext(path), ".hcl") }
	if a.inputs.has(o.path) || isSpec(o.path) || isSpec(target) {
		return badInput("--%s %s would overwrite a spec or another input; name a different file", o.flag, o.path)
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	switch {
	case errFirst == nil && errSecond == nil:
		return os.SameFile(first, second)
	case filepath.Base(a) != filepath.Base(b) || a == filepath.Dir(a) || b == filepath.Dir(b):
		return false
	}
	return sameFile(filepath.Dir(a), filepath.Dir(b))
}

var errNoTrace = errors.New("there is no trace")

func (a *app) writeOutput(o *output, found *result.Result, claim string) error {
	for _, diagnostic := range found.Diagnostics {
		a.inputs.add(diagnostic.File)
	}
	if err := a.spareInputs(o); err != nil {
		return err
	}
	data, err := o.render(found, claim)
	if errors.Is(err, errNoTrace) {
		if found.Verdict != result.Failed {
			message := fmt.Sprintf("%v, so %s was not written", err, o.path)
			found.Diagnostics = append(found.Diagnostics, result.Diagnostic{Severity: result.SeverityWarning, Message: message})
		}
		return nil
	} else if err != nil {
		return err
	}
	if err := atomicfile.Write(o.path, data); err != nil {
		return badInput("cannot write %s: %v", o.path, err)
	}
	return nil
}

func (o *output) render(found *result.Result, name string) ([]byte, error) {
	if o.ofResult != nil {
		return o.ofResult(found)
	}
	claim, err := export.Choose(found, name)
	switch {
	case err != nil:
		return nil, badInput("--trace-of: %v", err)
	case claim == nil:
		return nil, errNoTrace
	}
	return o.ofTrace(found.File, claim)
}
