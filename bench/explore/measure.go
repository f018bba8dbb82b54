package main

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"

	"github.com/evident/evident/bench/internal/usage"
)

//go:embed models
var models embed.FS

// measurement is one run of a whole process.
type measurement struct {
	seconds, compiling float64
	peak               float64 // resident bytes
}

// comparison is evident with one thread and with two, and its peers.
type comparison struct{ one, two, spin, rumur measurement }

// checker is how to compile and run a model, and find its number of states in the output.
type checker struct {
	compile [][]string
	run     []string
	states  string
	runs    int // of which the median is taken
}

func evident(binary string, r row, jobs string) checker {
	run := []string{binary, "explore", r.model + ".hcl", "--json", "-j", jobs}
	for _, assignment := range r.assignments() {
		run = append(run, "-p", assignment)
	}
	return checker{run: run, states: `"states":(\d+)`, runs: 3}
}

// spin searches with no reduction, and is told a table size that fits.
func spin(r row) checker {
	return checker{
		compile: [][]string{
			{"spin", "-o2", "-a", r.model + ".pml"},
			strings.Fields("cc -O2 -w -DSAFETY -DNOREDUCE -DNOFAIR -DMEMLIM=16000 -o pan pan.c"),
		},
		run:    []string{"./pan", "-n", "-m" + strconv.Itoa(r.depth), "-w" + strconv.Itoa(max(20, bits.Len(uint(r.states))))},
		states: `([\d.e+]+) states, stored`, runs: 1,
	}
}

// rumur keeps no traces and looks for no deadlock, both of which evident does.
func rumur(r row) checker {
	wideAtomics := " -latomic"
	if runtime.GOARCH == "amd64" {
		wideAtomics = " -mcx16"
	}
	return checker{
		compile: [][]string{
			strings.Fields("rumur --threads 2 --deadlock-detection off --counterexample-trace off -o rumur.c " + r.model + ".m"),
			strings.Fields("cc -std=c11 -O3 -march=native -o rumur rumur.c -lpthread" + wideAtomics),
		},
		run: []string{"./rumur"}, states: `(\d+) states,`, runs: 1,
	}
}

func compare(binary string, r row) (c comparison, err error) {
	folder, err := os.MkdirTemp("", "evident-bench")
	if err != nil {
		return c, err
	}
	defer os.RemoveAll(folder)
	if err := writeModels(folder, r); err != nil {
		return c, err
	}
	results := []*measurement{&c.one, &c.two, &c.spin, &c.rumur}
	for i, checker := range []checker{evident(binary, r, "1"), evident(binary, r, "2"), spin(r), rumur(r)} {
		if *results[i], err = checker.measure(folder, r.states); err != nil {
			break
		}
	}
	return c, err
}

// writeModels fills the parameters into the peers' models.
func writeModels(folder string, r row) error {
	files, err := template.ParseFS(models, "models/"+r.model+".*")
	if err != nil {
		return err
	}
	for _, file := range files.Templates() {
		var text strings.Builder
		err = errors.Join(err, file.Execute(&text, r.params), os.WriteFile(filepath.Join(folder, file.Name()), []byte(text.String()), 0o600))
	}
	return err
}

func (c checker) measure(folder string, states int) (measurement, error) {
	compiling := 0.0
	for _, command := range c.compile {
		step, _, err := execute(folder, command)
		if err != nil {
			return step, err
		}
		compiling += step.seconds
	}
	var runs []measurement
	for range c.runs {
		run, output, err := execute(folder, c.run)
		if err != nil {
			return run, err
		}
		counts := regexp.MustCompile(c.states).FindAllStringSubmatch(output, -1)
		if len(counts) == 0 || counts[len(counts)-1][1] != strconv.Itoa(states) {
			return run, fmt.Errorf("%s did not count %d states:\n%s", c.run[0], states, output)
		}
		run.compiling = compiling
		runs = append(runs, run)
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func execute(folder string, command []string) (measurement, string, error) {
	process := exec.Command(command[0], command[1:]...)
	process.Dir = folder
	began := time.Now()
	output, err := process.CombinedOutput()
	if err != nil {
		return measurement{}, "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, output)
	}
	return measurement{seconds: time.Since(began).Seconds(), peak: usage.Peak(process.ProcessState)}, string(output), nil
}
