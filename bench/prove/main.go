// Command prove times `evident prove` on the sliding window, beside z3 run on
// each of its vc files in turn, and prints a Markdown table of ratios.
//
//	go run ./bench/prove EVIDENT examples/sliding-window
package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/evident/evident/bench/internal/usage"
	"github.com/evident/evident/internal/prover"
)

const (
	entry  = "protocol.hcl"
	copies = 10
	// patience is the time after which z3 is stopped on one file, in seconds.
	patience = "-T:5"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench/prove EVIDENT examples/sliding-window")
		os.Exit(2)
	}
	if err := compare(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

type measurement struct{ seconds, peak float64 }

type bench struct {
	binary, scratch string
	err             error // the first failure; later measurements are skipped
}

func compare(binary, specs string) error {
	scratch, err := os.MkdirTemp("", "evident-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b, protocol := &bench{binary: binary, scratch: scratch}, filepath.Join(specs, entry)
	broken, large := filepath.Join(scratch, "broken"), filepath.Join(scratch, "large")
	largeEntry, err := multiply(specs, large, copies)
	if err = errors.Join(err, dropGuard(specs, broken)); err != nil {
		return err
	}
	cold := b.median(3, 0, "prove", protocol, "--no-cache")
	b.median(1, 0, "prove", protocol)
	warm := b.median(5, 0, "prove", protocol)
	refuted := b.median(3, 1, "prove", filepath.Join(broken, entry), "--no-cache")
	tenfold := b.median(1, 0, "prove", largeEntry, "--no-cache")
	all, asked, unproved := b.oneByOne(protocol)
	if b.err != nil {
		return b.err
	}
	fmt.Println("| Run | Time | Peak memory | Ratio |\n|---|---|---|---|")
	fmt.Printf("| z3 on each `vc` file (%d not proved) | %.2f s | | |\n", unproved, all)
	fmt.Printf("| The same, without the untouched cells | %.2f s | | |\n", asked)
	row := func(name string, m measurement, format string, ratios ...any) {
		fmt.Printf("| %s | %.2f s | %.0f MB | %s |\n", name, m.seconds, m.peak/1e6, fmt.Sprintf(format, ratios...))
	}
	row("Cold proof", cold, "%.2f and %.2f of those", cold.seconds/all, cold.seconds/asked)
	row("Warm proof", warm, "%.2f of cold", warm.seconds/cold.seconds)
	row("Counterexample, with a guard dropped", refuted, "%.2f of cold", refuted.seconds/cold.seconds)
	row(fmt.Sprintf("Cold proof of %d copies in one spec", copies), tenfold, "%.1f of cold", tenfold.seconds/cold.seconds)
	return nil
}

// median runs evident several times, and checks its exit code.
func (b *bench) median(runs, exit int, args ...string) measurement {
	measured := make([]measurement, runs)
	for i := 0; i < runs && b.err == nil; i++ {
		command := exec.Command(b.binary, args...)
		command.Env = append(os.Environ(), "EVIDENT_CACHE="+filepath.Join(b.scratch, "cache"))
		began := time.Now()
		output, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() != exit {
			b.err = fmt.Errorf("evident %v should exit %d: %w\n%s", args, exit, err, output)
			break
		}
		measured[i] = measurement{time.Since(began).Seconds(), usage.Peak(command.ProcessState)}
	}
	slices.SortFunc(measured, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return measured[runs/2]
}

// oneByOne returns the seconds that z3 takes over all the vc files, and over those that the prover asks about too.
func (b *bench) oneByOne(spec string) (all, asked float64, unproved int) {
	folder := filepath.Join(b.scratch, "vc")
	b.median(1, 0, "vc", spec, "-o", folder)
	files, _ := filepath.Glob(filepath.Join(folder, "*.smt2"))
	for _, file := range files {
		began := time.Now()
		output, _ := exec.Command("z3", patience, file).Output() // anything but unsat is counted below
		seconds := time.Since(began).Seconds()
		text, err := os.ReadFile(file)
		b.err, all = cmp.Or(b.err, err), all+seconds
		if !bytes.Contains(text, []byte(prover.UntouchedNote)) {
			asked += seconds
		}
		if string(bytes.TrimSpace(output)) != "unsat" {
			unproved++
		}
	}
	return all, asked, unproved
}
