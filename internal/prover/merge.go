package prover

import (
	"errors"
	"slices"

	"github.com/evident/evident/result"
)

// Merge joins the results of the shards of one proof, and concludes from them as Prove does.
func Merge(shards []*result.Result) (*result.Result, error) {
	if len(shards) == 0 || shards[0].Proof == nil {
		return nil, errors.New("there is no proof to merge")
	}
	merged, proof := *shards[0], *shards[0].Proof
	merged.Obligations, merged.Proof = slices.Clone(merged.Obligations), &proof
	sameCell := func(a, b result.Obligation) bool { return a.Event == b.Event && a.Claim == b.Claim }
	for _, shard := range shards[1:] {
		if shard.Proof == nil || !slices.EqualFunc(shard.Obligations, merged.Obligations, sameCell) {
			return nil, errors.New("the shards do not list the same obligations")
		}
		for i, cell := range shard.Obligations {
			if known := merged.Obligations[i].Status; result.Worse(known, cell.Status) != known {
				merged.Obligations[i] = cell
			}
		}
		for _, diagnostic := range shard.Diagnostics {
			if !slices.Contains(merged.Diagnostics, diagnostic) {
				merged.Diagnostics = append(slices.Clip(merged.Diagnostics), diagnostic)
			}
		}
		proof.Queries, proof.Cached, proof.Seconds = proof.Queries+shard.Proof.Queries, proof.Cached+shard.Proof.Cached, proof.Seconds+shard.Proof.Seconds
	}
	merged.Claims = conclude(merged.Claims, merged.Obligations)
	if merged.Verdict = verdict(merged.Claims); len(merged.Obligations) == 0 {
		merged.Verdict = result.Unknown
	}
	return &merged, nil
}
