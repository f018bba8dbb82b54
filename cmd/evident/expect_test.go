package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/evident/evident/internal/expect"
	"github.com/evident/evident/result"
)

// TestExpect runs the "# expect:" lines of every spec, each from the root of the repository.
func TestExpect(t *testing.T) {
	t.Parallel()
	environment := append(os.Environ(), privateCache(t.TempDir())...)
	for _, path := range filesUnder(t, ".hcl", "examples", "testdata/cases", "bench") {
		lines, err := expect.Parse(readFromRepository(t, path))
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		for _, line := range lines {
			t.Run(fmt.Sprintf("%s:%d", path, line.Number), func(t *testing.T) {
				if line.Long && !*long {
					t.Skip("needs -long")
				}
				t.Parallel()
				cmd := exec.CommandContext(t.Context(), "evident", slices.Concat([]string{line.Command, path}, line.Flags, []string{"--json"})...)
				var stderr strings.Builder
				cmd.Dir, cmd.Env, cmd.Stderr = repository, environment, &stderr
				output, ended := cmd.Output()
				var found result.Result
				if err := json.Unmarshal(output, &found); err != nil {
					t.Fatalf("%s: %v: no result: %v\n%s", strings.Join(cmd.Args, " "), ended, err, &stderr)
				}
				if faults := expect.Faults(line.Facts, exitCodeIn(ended), &found); faults != nil {
					t.Errorf("%s\n%s\n%s", strings.Join(cmd.Args, " "), strings.Join(faults, "\n"), &stderr)
				}
			})
		}
	}
}
