package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/shard"
	"github.com/evident/evident/result"
)

// share is the value of --shard.
type share struct {
	prover.Shard
	cmd *cobra.Command
}

func shardFlag(cmd *cobra.Command, work string) *share {
	s := &share{cmd: cmd}
	cmd.Flags().Var(s, "shard", "do only share `K/N` of "+work+", for evident merge")
	return s
}

func (s *share) Type() string { return "K/N" }

func (s *share) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s *share) Set(text string) (err error) {
	s.Index, s.Count, err = shard.Parse(text)
	return err
}

// stamp gives the result of a shard the identity of its job.
func (s *share) stamp(found *result.Result, spec *ir.Spec, setting ir.Setting) *result.Result {
	if found == nil || s.Count == 0 {
		return found
	}
	job := []string{s.cmd.Name()}
	for _, parameter := range eval.ShowParameters(spec.Systems[0], setting.Values) {
		if parameter.Value != nil {
			job = append(job, "-p "+parameter.Name+"="+parameter.Value.String())
		}
	}
	// Shards may differ in these, so that one that ran out of time can be given more. Every other flag counts.
	free := []string{"shard", "param", "json", "jobs", "timeout", "effort", "seed", "no-cache", "html", "junit", "itf", "mermaid", "trace-of"}
	var flags []string
	s.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(free, flag.Name) && flag.Value.String() != flag.DefValue {
			flags = append(flags, "--"+flag.Name+" "+flag.Value.String())
		}
	})
	slices.Sort(flags)
	found.Shard = &result.Shard{
		Index: s.Index, Count: s.Count, Version: version(), Sources: shard.Digest(spec), Job: strings.Join(append(job, flags...), " "),
	}
	return found
}
