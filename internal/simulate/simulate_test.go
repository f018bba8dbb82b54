package simulate

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// The verdicts on each kind of claim are tested by the specs in testdata/cases/simulate.
const (
	cases       = "../../testdata/cases/simulate/"
	stopAndWait = "../page/testdata/stop_and_wait.hcl"
)

func load(t testing.TB, path string, overlay map[string][]byte) (*ir.Spec, ir.Setting) {
	t.Helper()
	spec, _, err := reader.Load(path, reader.Options{Overlay: overlay})
	if err != nil {
		t.Fatal(err)
	}
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true})
	if err != nil {
		t.Fatal(err)
	}
	return spec, setting
}

func simulate(ctx context.Context, t testing.TB, path string, options Options) *result.Result {
	t.Helper()
	spec, setting := load(t, path, nil)
	found, err := Simulate(ctx, spec, setting, options)
	if err != nil {
		t.Fatal(err)
	}
	found.Search.Seconds = 0
	return found
}

func claimNamed(found *result.Result, name string) result.Claim {
	return found.Claims[slices.IndexFunc(found.Claims, func(claim result.Claim) bool { return claim.Name == name })]
}

func TestTheSeedAloneDecides(t *testing.T) {
	for _, path := range []string{stopAndWait, cases + "wide_choice.hcl", cases + "wide_start.hcl"} {
		run := func(seed uint64, jobs int) *result.Result {
			return simulate(t.Context(), t, path, Options{Seed: seed, Runs: 30, Steps: 20, Jobs: jobs})
		}
		first := run(7, 1)
		if diff := cmp.Diff(first, run(7, 5)); diff != "" {
			t.Errorf("%s depends on the number of jobs: %s", path, diff)
		}
		if other := run(8, 1); cmp.Equal(first.Claims, other.Claims) && cmp.Equal(first.Search.Coverage, other.Search.Coverage) {
			t.Errorf("%s does not depend on the seed", path)
		}
	}
}

func TestShrinkingComesCloseToTheShortestRun(t *testing.T) {
	const shortest = 6
	spec, setting := load(t, stopAndWait, nil)
	w := newWalker(must(instances.List(t.Context(), spec, setting, 1))[0])
	failures, before, after := 0, 0, 0
	for number := range int64(300) {
		if failing := w.walk(t.Context(), 1, number, 100).witnesses["in_order"]; failing != nil {
			failures, before = failures+1, before+len(failing.steps)
			var claim result.Claim
			if err := shrink(t.Context(), failing).describe(&claim); err != nil || claim.Broke == nil {
				t.Fatalf("run %d: %v, %+v", number, err, claim)
			}
			after += len(claim.Trace) - 1
		}
	}
	if t.Log(failures, before, after); failures < 10 || before < 2*shortest*failures || after > (shortest+1)*failures {
		t.Errorf("%d failing runs went from %d steps to %d", failures, before, after)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestShrinkingLowersAChoice(t *testing.T) {
	found := simulate(t.Context(), t, cases+"wide_choice.hcl", Options{Runs: 3, Steps: 20})
	if got := claimNamed(found, "small").Trace[1].Args[0].Value.Text; got != "1000000" {
		t.Errorf("the choice is %s, want the least that fails", got)
	}
}

func TestRunsThatAreCutShortAreNoSuccess(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	found := simulate(ctx, t, cases+"service.hcl", Options{Runs: 100, Steps: 10, Progress: func(runs, _ int64) {
		if runs == 3 {
			cancel()
		}
	}})
	if found.Verdict != result.Unknown || found.Search.Stopped != "interrupted after 3 of 100 runs" {
		t.Errorf("got %s: %s", found.Verdict, found.Search.Stopped)
	}
}

func TestNoInitialStateIsNoSuccess(t *testing.T) {
	for kind, provable := range map[string]bool{"span(0, 9)": true, "span(0, 4294967296)": false} {
		text := `var "x" { type = ` + kind + " }\n" + `initially "none" { holds = x * x == 2 }`
		spec, setting := load(t, "none.hcl", map[string][]byte{"none.hcl": []byte(text)})
		found, err := Simulate(t.Context(), spec, setting, Options{Runs: 2, Steps: 2})
		if provable != errors.As(err, new(*result.InputError)) || !provable && found.Verdict != result.Unknown {
			t.Errorf("%s: got %v, %v", kind, found, err)
		}
	}
}
