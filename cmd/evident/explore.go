package main

import (
	"context"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/result"
)

func (a *app) exploreCommand() *cobra.Command {
	var (
		options        runner.Options
		states, memory string
	)
	cmd := &cobra.Command{
		Use:   "explore FILE",
		Short: "Visit every reachable state of an instance",
		Long: `explore checks every claim of a spec on one instance, by visiting its reachable
states breadth first. It takes the spec's first instance unless --instance names
another, and tries each value of a parameter of finite type that is left unfixed.
Traces of safety claims are shortest, and all results are the same for any -j.`,
		Example: `  evident explore spec.hcl -p N=4
  evident explore spec.hcl --instance large --max-memory 8G --checkpoint large.ckpt`,
		Args: oneFile,
	}
	a.specFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&states, "max-states", "", "stop at `N` states, such as 50000 or 2e7")
	flags.StringVar(&memory, "max-memory", "", "stop at this `SIZE`, such as 500M or 4G (default: most of what the machine allows)")
	flags.BoolVar(&options.First, "first", false, "stop at the first violation")
	flags.BoolVar(&options.Compact, "compact", false, "store fingerprints instead of states, and report the chance of a miss")
	flags.BoolVar(&options.SafetyOnly, "safety-only", false, "leave leads_to and progress unchecked")
	flags.StringVar(&options.Checkpoint, "checkpoint", "", "save the search in `FILE`, and resume from it if it exists")
	flags.DurationVar(&options.CheckpointEvery, "checkpoint-every", 5*time.Minute, "save the checkpoint after each `DURATION`")
	analysis := systemStateFlags(cmd, "follow one state for each tuple of machine states and set of enabled events (incomplete)")
	return a.judge(cmd, func(ctx context.Context, args []string) (*result.Result, error) {
		var valid bool
		if options.MaxStates, valid = quantity(states, 1000); !valid {
			return nil, badInput("--max-states is %q; give a positive whole number, such as 50000 or 2e7", states)
		}
		if options.MaxMemory, valid = quantity(strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(memory), "B"), "I"), 1024); !valid || options.MaxMemory == 0 && memory != "" {
			return nil, badInput("--max-memory is %q; give a size, such as 500M or 4G", memory)
		}
		if options.CheckpointEvery <= 0 {
			return nil, badInput("--checkpoint-every is %v; give a positive duration, such as 10m", options.CheckpointEvery)
		}
		spec, setting, err := a.load(args[0], firstInstance)
		if err != nil {
			return nil, err
		}
		if analysis.asked() {
			return a.analyse(ctx, analysis, spec, setting, options)
		}
		options.Jobs, options.Progress = a.jobs, a.showSearch
		return runner.Explore(ctx, spec, setting, options)
	})
}

func (a *app) showSearch(p runner.Progress) {
	if p.Liveness {
		a.progress.show("%d states, depth %d, looking for cycles, %d MiB", p.States, p.Depth, p.Memory>>20)
		return
	}
	a.progress.show("%d states, %d waiting, depth %d, %.0f states/s, %d MiB", p.States, p.Waiting, p.Depth, p.PerSecond, p.Memory>>20)
}

// quantity reads a positive number that may end in K, M, G or T, the powers of kilo. No text gives 0.
func quantity(text string, kilo float64) (n int64, valid bool) {
	if text == "" {
		return 0, true
	}
	power := strings.IndexByte("KMGT", strings.ToUpper(text[len(text)-1:])[0]) + 1
	if power > 0 {
		text = text[:len(text)-1]
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(strings.ReplaceAll(text, "_", "")), 64)
	number *= math.Pow(kilo, float64(power))
	if err != nil || !(number >= 1 && number < math.MaxInt64) || power == 0 && number != math.Trunc(number) {
		return 0, false
	}
	return int64(math.Round(number)), true
}
