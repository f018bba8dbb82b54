package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/bound"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/shard"
	"github.com/evident/evident/result"
)

func (a *app) mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge FILE.json...",
		Short: "Join the shards of a proof or a sweep",
		Long: `merge joins what prove or bound wrote with --shard K/N --json, and gives the
verdict on the whole job. It refuses a shard that is missing or repeated, or
that comes from another spec, other parameters or flags, or another version.`,
		Example: `  parallel 'evident prove spec.hcl --shard {}/4 --json > shard-{}.json' ::: 1 2 3 4
  evident merge shard-*.json`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	cmd.Flags().BoolVar(&a.layout.CSV, "csv", false, "print the table of a sweep as CSV")
	return a.judge(cmd, func(_ context.Context, files []string) (*result.Result, error) {
		var parts []shard.Part
		for _, file := range files {
			found, err := readResult(file)
			if err != nil {
				return nil, badInput("%s is not the result of a shard: %v", file, err)
			}
			parts = append(parts, shard.Part{File: file, Result: found})
		}
		shards, err := shard.Order(parts)
		if err != nil {
			return nil, err
		}
		join := prover.Merge
		if shards[0].Bound != nil {
			join = bound.Merge
		} else if a.layout.CSV {
			return nil, badInput("--csv is for the shards of a sweep, and these are of a proof")
		}
		merged, err := join(shards)
		if err != nil {
			return nil, badInput("%v", err)
		}
		merged.Shard = nil
		return merged, nil
	})
}

func readResult(path string) (*result.Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	found, decoder := new(result.Result), json.NewDecoder(file)
	if err := decoder.Decode(found); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("it ends too soon; run that shard again")
	} else if err != nil {
		return nil, fmt.Errorf("%w; write it with --json", err)
	}
	if decoder.More() {
		return nil, errors.New("it holds more than one result; give each shard a file of its own")
	}
	return found, nil
}
