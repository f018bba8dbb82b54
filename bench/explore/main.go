// Command explore times `evident explore` beside Spin and Rumur on the same
// state graphs, and prints a Markdown table of ratios. It fails if the three
// do not count the same states.
//
//	go run ./bench/explore [-rows REGEXP] EVIDENT
package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// row is a model, its parameters, and the number of states that they give.
type row struct {
	model  string
	params map[string]int
	states int
	depth  int // room for Spin's depth-first search, which it pays for in memory
}

// rows begins with the small model, whose start-up is what is measured.
var rows = []row{
	{"two_phase", map[string]int{"RM": 5}, 8_832, 100_000},
	{"two_phase", map[string]int{"RM": 8}, 1_745_408, 100_000},
	{"two_phase", map[string]int{"RM": 9}, 10_340_352, 100_000},
	{"window", map[string]int{"N": 5, "SW": 2, "RW": 1, "MaxDelay1": 4, "MaxDelay2": 4, "delta": 3, "B": 7}, 3_107_998, 100_000},
	{"window", map[string]int{"N": 6, "SW": 2, "RW": 2, "MaxDelay1": 4, "MaxDelay2": 5, "delta": 3, "B": 9}, 7_917_462, 100_000},
	{"go_back_n", map[string]int{"N": 3, "W": 2, "Capacity": 3, "Lifetime": 2, "Patience": 2}, 5_208_018, 500_000},
}

func (r row) assignments() (assignments []string) {
	for _, name := range slices.Sorted(maps.Keys(r.params)) {
		assignments = append(assignments, fmt.Sprintf("%s=%d", name, r.params[name]))
	}
	return assignments
}

func (r row) String() string { return r.model + " " + strings.Join(r.assignments(), " ") }

func main() {
	pattern := flag.String("rows", "", "run only the rows that match this regular expression")
	flag.Parse()
	if err := compareAll(*pattern, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func compareAll(pattern string, args []string) error {
	if len(args) != 1 {
		return errors.New("name the evident binary to measure")
	}
	wanted, err := regexp.Compile(pattern)
	evident, other := filepath.Abs(args[0])
	if err = errors.Join(err, other); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d processors. evident and Rumur have two threads; Spin has one. The peers' times leave out compiling.\n\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	fmt.Println("| Model | States | evident | -j 1 | Spin | Rumur | Time / faster peer | Speed-up of -j 2 | Peak | Peak / Spin | Peak / Rumur |")
	fmt.Println("|---|" + strings.Repeat("--:|", 10))
	startUp := ""
	for i, r := range rows {
		if !wanted.MatchString(r.String()) {
			continue
		}
		c, err := compare(evident, r)
		if err != nil {
			return fmt.Errorf("%s: %w", r, err)
		}
		if i == 0 {
			peer := min(c.spin.compiling+c.spin.seconds, c.rumur.compiling+c.rumur.seconds)
			startUp = fmt.Sprintf("\n%s (%d states): evident answers in %.3f s, and the faster peer compiles and runs in %.2f s; the ratio is %.3f.\n",
				r, r.states, c.two.seconds, peer, c.two.seconds/peer)
			continue
		}
		fmt.Printf("| %s | %d | %.2f s | %.2f s | %.2f s | %.2f s | %.2f | %.2f | %.0f MB | %.2f | %.2f |\n",
			r, r.states, c.two.seconds, c.one.seconds, c.spin.seconds, c.rumur.seconds,
			c.two.seconds/min(c.spin.seconds, c.rumur.seconds), c.one.seconds/c.two.seconds,
			c.two.peak/1e6, c.two.peak/c.spin.peak, c.two.peak/c.rumur.peak)
	}
	fmt.Print(startUp)
	return nil
}
