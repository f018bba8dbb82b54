// Package solver asks Z3 or cvc5, as a child process, about SMT-LIB 2 text.
//
// Only a well-formed reply to the question just asked counts. A solver that
// runs out of time or memory has answered Unknown; one that dies, reports an
// error or prints anything unexpected is broken, and is killed.
package solver

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"time"
)

// The solvers that are supported.
const (
	Z3   = "z3"
	CVC5 = "cvc5"
)

// Solver is an installed solver.
type Solver struct {
	Name, Path, Version string
}

func (s *Solver) String() string { return s.Name + " " + s.Version }

const versionWait = 20 * time.Second

// Find looks for the named solver on the PATH and asks for its version.
func Find(ctx context.Context, name string) (*Solver, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, fmt.Errorf("the solver %s is not on the PATH; install it with `%s`", name, installCommand(name))
	}
	ctx, cancel := context.WithTimeout(ctx, versionWait)
	defer cancel()
	command := exec.CommandContext(ctx, path, "--version")
	isolate(command)
	command.Cancel = func() error { return kill(command) }
	command.WaitDelay = time.Second
	output, err := command.Output()
	version := regexp.MustCompile(`(?i)version\s+(\d\S*)|cvc5\s+(\d\S*)`).FindSubmatch(output)
	if err != nil || version == nil {
		return nil, fmt.Errorf("%s does not tell its version (%s); install it again with `%s`",
			path, describe(err, string(output)), installCommand(name))
	}
	return &Solver{Name: name, Path: path, Version: string(version[1]) + string(version[2])}, nil
}

func describe(err error, output string) string {
	if err != nil {
		return err.Error()
	}
	return "it printed " + excerpt(output)
}

func excerpt(text string) string {
	const longest = 200
	if len(text) > longest {
		text = text[:longest] + "…"
	}
	return strconv.Quote(text)
}

func installCommand(name string) string {
	switch {
	case runtime.GOOS == "darwin" && name == CVC5:
		return "brew install cvc5/cvc5/cvc5"
	case runtime.GOOS == "darwin":
		return "brew install " + name
	case runtime.GOOS == "windows":
		return "scoop install " + name
	}
	return "sudo apt install " + name
}

// Tactic steers a solver. It never changes what is true.
type Tactic struct {
	// Search lets the solver look for instances of quantifiers that no term suggests.
	// Without it, a query that is not `unsat` comes back quickly.
	Search bool
	// Eager instantiates quantifiers for terms that do not yet matter, too.
	Eager bool
	// Simplex picks Z3's older arithmetic, which is quicker on linear problems with no quantifiers.
	Simplex bool
	Seed    int
}

// memoryLimit is what one Z3 may use, in megabytes.
const memoryLimit = 4096

func (s *Solver) arguments() []string {
	if s.Name == CVC5 {
		return []string{"--lang=smt2", "--incremental"}
	}
	return []string{"-smt2", "-in", "-memory:" + strconv.Itoa(memoryLimit)}
}

func (s *Solver) preamble(t Tactic) string {
	const common = "(set-option :produce-unsat-cores true)\n(set-option :produce-models true)\n"
	if s.Name == CVC5 {
		return fmt.Sprintf("%s(set-option :full-saturate-quant %t)\n(set-option :multi-trigger-when-single %t)\n(set-option :seed %d)\n(set-logic ALL)\n",
			common+"(set-option :user-pat strict)\n(set-option :term-db-mode relevant)\n", t.Search, t.Eager, t.Seed)
	}
	// Each option is always given, since it outlasts a reset.
	arithmetic := 6
	if t.Simplex {
		arithmetic = 2
	}
	own := fmt.Sprintf("(set-option :smt.arith.solver %d)\n", arithmetic)
	relevancy := 2
	if t.Eager {
		relevancy = 0
	}
	return fmt.Sprintf("%s(set-option :smt.auto_config false)\n(set-option :smt.mbqi %t)\n(set-option :smt.relevancy %d)\n(set-option :smt.random_seed %d)\n",
		common+own, t.Search, relevancy, t.Seed)
}
