// Package expect reads and checks the expectations that specs carry for tests:
//
//	# expect: COMMAND FLAGS => FACT…
//
// A fact is exit=N, states=N, value=N, line=N (of a diagnostic), says=TEXT (in a
// diagnostic), CLAIM=STATUS, CLAIM=STATUS:STEPS (of its trace) or
// EVENT/CLAIM=STATUS. The value a|b means either. A line that begins
// "# expect-long:" is too slow for every test run.
package expect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/result"
)

// Line is one expectation.
type Line struct {
	Number  int
	Long    bool
	Command string
	Flags   []string
	Facts   []string
}

// Parse finds the expectations in a spec. A malformed one is an error, so that it cannot pass unread.
func Parse(source string) ([]Line, error) {
	var lines []Line
	for i, text := range strings.Split(source, "\n") {
		marker, rest, _ := strings.Cut(text, ":")
		if marker != "# expect" && marker != "# expect-long" {
			continue
		}
		command, facts, _ := strings.Cut(rest, "=>")
		words := strings.Fields(command)
		line := Line{Number: i + 1, Long: marker == "# expect-long", Facts: strings.Fields(facts)}
		if len(words) == 0 || len(line.Facts) == 0 {
			return nil, fmt.Errorf("line %d: write %s: COMMAND FLAGS => FACT…", line.Number, marker)
		}
		line.Command, line.Flags = words[0], words[1:]
		lines = append(lines, line)
	}
	return lines, nil
}

// Faults describes each fact that is not true of a result and its exit code.
func Faults(facts []string, exitCode int, found *result.Result) []string {
	var faults []string
	for _, fact := range facts {
		name, wanted, _ := strings.Cut(fact, "=")
		got := observe(name, strings.Contains(wanted, ":"), exitCode, found)
		matches := func(choice string) bool {
			if name == "says" {
				return strings.Contains(strings.ToLower(strings.Join(got, "\n")), strings.ToLower(choice))
			}
			return slices.Contains(got, choice)
		}
		if wanted == "" || !slices.ContainsFunc(strings.Split(wanted, "|"), matches) {
			faults = append(faults, fmt.Sprintf("%s: wanted %s, got %q", name, wanted, got))
		}
	}
	return faults
}

// observe returns the values that a result gives for the fact of a name.
func observe(name string, withSteps bool, exitCode int, found *result.Result) []string {
	var got []string
	switch {
	case name == "exit":
		got = append(got, strconv.Itoa(exitCode))
	case name == "states" && found.States != nil:
		got = append(got, fmt.Sprint(*found.States))
	case name == "value" && found.Value != nil:
		got = append(got, found.Value.String())
	case name == "line":
		for _, diagnostic := range found.Diagnostics {
			got = append(got, strconv.Itoa(diagnostic.Line))
		}
	case name == "says":
		for _, diagnostic := range found.Diagnostics {
			got = append(got, diagnostic.Message)
		}
	case strings.Contains(name, "/"):
		got = cell(name, found.Obligations)
	default:
		for _, claim := range found.Claims {
			if claim.Name == name && withSteps {
				got = append(got, fmt.Sprintf("%s:%d", claim.Status, len(claim.Trace)-1))
			} else if claim.Name == name {
				got = append(got, string(claim.Status))
			}
		}
	}
	return got
}

// cell is proved only if all of its obligations are.
func cell(name string, obligations []result.Obligation) []string {
	var all, open []string
	for _, o := range obligations {
		if o.Event+"/"+o.Claim == name {
			if all = append(all, string(o.Status)); o.Status != result.Proved {
				open = append(open, string(o.Status))
			}
		}
	}
	if len(open) > 0 {
		return open
	}
	return all
}
