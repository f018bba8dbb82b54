package shard

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

func parts(count int, indices ...int) []Part {
	var all []Part
	for _, index := range indices {
		shard := &result.Shard{Index: index, Count: count, Version: "v1", Sources: "abc", Job: "prove"}
		all = append(all, Part{fmt.Sprint(index, ".json"), &result.Result{Format: result.Format, Shard: shard}})
	}
	return all
}

func TestOrder(t *testing.T) {
	ordered, err := Order(parts(3, 3, 1, 2))
	if err != nil || len(ordered) != 3 {
		t.Fatal(ordered, err)
	}
	for i, found := range ordered {
		if found.Shard.Index != i+1 {
			t.Errorf("shard %d is at %d", found.Shard.Index, i)
		}
	}
}

func TestRefusals(t *testing.T) {
	spoilt := func(spoil func(*result.Result)) []Part {
		all := parts(2, 1, 2)
		spoil(all[1].Result)
		return all
	}
	for message, given := range map[string][]Part{
		"no shards":         nil,
		"missing: 2,4-6":    parts(7, 1, 3, 7),
		"1/2 is repeated":   parts(2, 1, 2, 1),
		"no shard 3/2":      parts(2, 1, 2, 3),
		"one of 3 shards":   spoilt(func(r *result.Result) { r.Shard.Count = 3 }),
		"by evident v2":     spoilt(func(r *result.Result) { r.Shard.Version = "v2" }),
		"the spec differs":  spoilt(func(r *result.Result) { r.Shard.Sources = "def" }),
		"job is `bound`":    spoilt(func(r *result.Result) { r.Shard.Job = "bound" }),
		"not a shard":       spoilt(func(r *result.Result) { r.Shard = nil }),
		"not a result":      spoilt(func(r *result.Result) { r.Format = 0 }),
		"ended in an error": spoilt(func(r *result.Result) { r.Verdict = result.Failed }),
	} {
		_, err := Order(given)
		if input, ok := errors.AsType[*result.InputError](err); !ok || !strings.Contains(input.Error(), message) {
			t.Errorf("want %q, got %v", message, err)
		}
	}
}

func TestDigestDependsOnTextNotOnPaths(t *testing.T) {
	digest := func(file string, sources map[string]string) string {
		return Digest(&ir.Spec{File: file, Sources: sources})
	}
	base := digest("a", map[string]string{"a": "one", "b": "two"})
	if base != digest("z/a", map[string]string{"z/a": "one", "b": "two"}) {
		t.Error("moving a file changes the digest")
	}
	if base == digest("a", map[string]string{"a": "one", "b": "too"}) || base == digest("b", map[string]string{"a": "one", "b": "two"}) {
		t.Error("another spec has the same digest")
	}
}

func TestParse(t *testing.T) {
	if index, count, err := Parse("2/8"); index != 2 || count != 8 || err != nil {
		t.Error(index, count, err)
	}
	for _, text := range []string{"", "2", "0/2", "3/2", "-1/2", "1/2/3", "a/b", "1/99999999999999999999"} {
		if _, _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
