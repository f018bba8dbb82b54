// Package shard gives each share of a split job its identity, and checks that a
// set of results is exactly one job's shares. How work is shared out, and how
// the answers are joined, is for the prover and the bound search to say.
package shard

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// mostShards is more than any scheduler puts in one array.
const mostShards = 1 << 22

// Parse reads K/N, where K counts from 1.
func Parse(text string) (index, count int, err error) {
	k, n, _ := strings.Cut(text, "/")
	index, _ = strconv.Atoi(k)
	count, _ = strconv.Atoi(n)
	if index < 1 || index > count || count > mostShards {
		return 0, 0, errors.New("write K/N with K from 1 to N, such as 2/8")
	}
	return index, count, nil
}

// Digest identifies the text of a spec and of the files that it reads, wherever they lie.
func Digest(spec *ir.Spec) string {
	digest := sha256.New()
	for _, text := range append([]string{spec.Sources[spec.File]}, slices.Sorted(maps.Values(spec.Sources))...) {
		fmt.Fprintf(digest, "%d:%s", len(text), text)
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// Part is a result and the file that it came from.
type Part struct {
	File   string
	Result *result.Result
}

// Order returns the results in the order of their shards, or an input error
// unless they are each of the shards of one job, once.
func Order(parts []Part) ([]*result.Result, error) {
	refusal := &result.InputError{}
	refuse := func(file, format string, args ...any) {
		refusal.Diagnostics = append(refusal.Diagnostics,
			result.Diagnostic{Severity: result.SeverityError, File: file, Message: fmt.Sprintf(format, args...)})
	}
	var first Part
	byIndex := map[int]Part{}
	for _, part := range parts {
		if fault := unfit(part.Result); fault != "" {
			refuse(part.File, "%s", fault)
			continue
		}
		if first.Result == nil {
			first = part
		}
		shard := *part.Result.Shard
		if difference := differ(shard, *first.Result.Shard); difference != "" {
			refuse(part.File, "this shard does not belong with %s: %s", first.File, difference)
		} else if twin, repeated := byIndex[shard.Index]; repeated {
			refuse(part.File, "shard %d/%d is repeated: it is also in %s", shard.Index, shard.Count, twin.File)
		} else {
			byIndex[shard.Index] = part
		}
	}
	if len(parts) == 0 {
		refuse("", "there are no shards to merge")
	}
	if len(refusal.Diagnostics) > 0 {
		return nil, refusal
	}

	var ordered []*result.Result
	var missing []int
	for index := 1; index <= first.Result.Shard.Count; index++ {
		if part, found := byIndex[index]; found {
			ordered = append(ordered, part.Result)
		} else {
			missing = append(missing, index)
		}
	}
	if len(missing) > 0 {
		refuse("", "of %d shards, these are missing: %s; run them, and merge all together", first.Result.Shard.Count, ranges(missing))
		return nil, refusal
	}
	return ordered, nil
}

// unfit says why a result is no shard at all.
func unfit(found *result.Result) string {
	switch shard := found.Shard; {
	case found.Format != result.Format:
		return fmt.Sprintf("this is not a result of evident in format %d", result.Format)
	case found.Verdict == result.Failed:
		return "this run ended in an error; run it again\n" + (&result.InputError{Diagnostics: found.Diagnostics}).Error()
	case shard == nil:
		return "this result is not a shard: it was made without --shard, or stopped before its work began"
	case shard.Index < 1 || shard.Index > shard.Count || shard.Count > mostShards:
		return fmt.Sprintf("there is no shard %d/%d", shard.Index, shard.Count)
	}
	return ""
}

func differ(a, b result.Shard) string {
	switch {
	case a.Version != b.Version:
		return fmt.Sprintf("it was made by evident %s, not %s", a.Version, b.Version)
	case a.Sources != b.Sources:
		return "the text of the spec differs"
	case a.Job != b.Job:
		return fmt.Sprintf("its job is `%s`, not `%s`", a.Job, b.Job)
	case a.Count != b.Count:
		return fmt.Sprintf("it is one of %d shards, not of %d", a.Count, b.Count)
	}
	return ""
}

// ranges writes ascending numbers as a job array takes them: 2,5-7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		part := strconv.Itoa(numbers[0])
		if run > 1 {
			part += "-" + strconv.Itoa(numbers[run-1])
		}
		parts, numbers = append(parts, part), numbers[run:]
	}
	return strings.Join(parts, ",")
}
