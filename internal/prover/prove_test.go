package prover_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// loadFiles reads the last of some files, given as name and text.
func loadFiles(t *testing.T, namesAndTexts ...string) (*ir.Spec, ir.Setting) {
	t.Helper()
	overlay := map[string][]byte{}
	for file := range slices.Chunk(namesAndTexts, 2) {
		overlay[file[0]] = []byte(file[1])
	}
	spec, _, err := reader.Load(namesAndTexts[len(namesAndTexts)-2], reader.Options{Overlay: overlay})
	if err != nil {
		t.Fatal(err)
	}
	setting, err := reader.Settle(spec, reader.Selection{})
	if err != nil {
		t.Fatal(err)
	}
	return spec, setting
}

func proveText(t *testing.T, text string, options prover.Options) *result.Result {
	t.Helper()
	spec, setting := loadFiles(t, "spec.hcl", text)
	found, err := prover.Prove(t.Context(), spec, setting, options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func statusesOf(found *result.Result) map[string]result.Status {
	statuses := map[string]result.Status{}
	for _, claim := range found.Claims {
		statuses[claim.Name] = claim.Status
	}
	return statuses
}

func claimNamed(found *result.Result, name string) result.Claim {
	return found.Claims[slices.IndexFunc(found.Claims, func(claim result.Claim) bool { return claim.Name == name })]
}

func counters(names ...string) string {
	var text string
	for _, name := range names {
		text += "var \"" + name + "\" {\n  type = int\n  init = 0\n}\n"
	}
	return text
}

var climbing = counters("x", "y", "z", "idle") + `
param "step" { type = int }
assume "forward" { holds = step >= 1 }
assume "spare" { holds = step <= 100 }
event "Step" { set = { x = x + step, y = y + x, z = z + 1 } }
invariant "x_rises" { holds = x >= 0 }
invariant "y_rises" { holds = y >= 0 }
invariant "z_rises" { holds = z >= 0 }
`

func TestAProofThatLeansOnAFailedClaimIsUnknown(t *testing.T) {
	found := proveText(t, strings.Replace(climbing, "x >= 0", "x >= 0 && x <= 100000", 1), prover.Options{Depth: -1})
	want := map[string]result.Status{"x_rises": result.NotInductive, "y_rises": result.Unknown, "z_rises": result.Proved, "defined": result.Proved}
	if diff := cmp.Diff(want, statusesOf(found)); diff != "" {
		t.Error(diff)
	}
	if leansOn := claimNamed(found, "y_rises").LeansOn; !slices.Equal(leansOn, []string{"x_rises"}) {
		t.Errorf("y_rises leans on %v", leansOn)
	}
}

func TestACounterexampleNamesWhatBrokeAndFoldsTheRest(t *testing.T) {
	found := proveText(t, climbing+`invariant "both" { holds = [z >= 0, y != 7] }`, prover.Options{Depth: -1})
	evidence := claimNamed(found, "both").Evidence
	if evidence.Broke == nil || evidence.Broke.Text != "y != 7" || !slices.Equal(evidence.Irrelevant, []string{"z", "idle"}) {
		t.Errorf("broke %+v, with %v folded away", evidence.Broke, evidence.Irrelevant)
	}
	if len(evidence.Trace) != 2 || evidence.Trace[0].Event != result.BeforeEvent || evidence.Trace[1].Event != "Step" {
		t.Errorf("the trace is %+v", evidence.Trace)
	}
}

func TestDepthBoundsTheSearchForARealViolation(t *testing.T) {
	text := counters("x") + "event \"Step\" { set = { x = x + 1 } }\ninvariant \"small\" { holds = x < 4 }\n"
	for depth, want := range map[int]result.Status{-1: result.NotInductive, 3: result.NotInductive, 4: result.Violated, 0: result.Violated} {
		if got := proveText(t, text, prover.Options{Depth: depth}).Verdict; got != want {
			t.Errorf("depth %d: %s, want %s", depth, got, want)
		}
	}
}

func TestTheSymbolicSearchFindsAChoiceThatTheRunnerCannotGuess(t *testing.T) {
	found := proveText(t, counters("x", "steps")+`
event "Add" {
  choose = { n = nat }
  set    = { x = x + 3 * n, steps = steps + 1 }
}
invariant "misses" { holds = steps < 2 || x != 3000003 }
`, prover.Options{Depth: 3})
	if claim := claimNamed(found, "misses"); claim.Status != result.Violated || len(claim.Trace) != 3 {
		t.Errorf("%s, with a trace of %d states", claim.Status, len(claim.Trace))
	}
}

func TestWhyListsOnlyWhatAStepNeeds(t *testing.T) {
	found := proveText(t, climbing, prover.Options{Why: "x_rises"})
	for _, cell := range found.Obligations {
		if cell.Event == "Step" && cell.Claim == "x_rises" {
			if !slices.Equal(cell.Needs, []string{"x_rises"}) || !slices.Equal(cell.Assumes, []string{"forward"}) {
				t.Errorf("it needs %v and assumes %v", cell.Needs, cell.Assumes)
			}
			return
		}
	}
	t.Error("there is no cell Step × x_rises")
}

func TestShardsProveNothingAloneAndEverythingTogether(t *testing.T) {
	var shards []*result.Result
	for index := 1; index <= 3; index++ {
		shards = append(shards, proveText(t, climbing, prover.Options{Shard: prover.Shard{Index: index, Count: 3}}))
	}
	for count, want := range map[int]result.Status{1: result.Unknown, 2: result.Unknown, 3: result.Proved} {
		if merged, err := prover.Merge(shards[:count]); err != nil || merged.Verdict != want {
			t.Errorf("%d shards: %+v, %v; want %s", count, merged, err, want)
		}
	}
}

func TestASecondRunAsksTheCache(t *testing.T) {
	options := prover.Options{CacheDir: t.TempDir()}
	proveText(t, climbing, options)
	if proof := proveText(t, climbing, options).Proof; proof.Queries == 0 || proof.Cached != proof.Queries {
		t.Errorf("%d of %d queries came from the cache", proof.Cached, proof.Queries)
	}
	if got := proveText(t, strings.Replace(climbing, "step >= 1", "step >= -1", 1), options).Verdict; got != result.Violated {
		t.Errorf("with a weaker assumption: %s", got)
	}
}

func TestARunThatIsCutShortProvesNothing(t *testing.T) {
	spec, setting := loadFiles(t, "spec.hcl", climbing)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	found, err := prover.Prove(ctx, spec, setting, prover.Options{Progress: func(int, int) { cancel() }})
	if err != nil || found.Verdict != result.Unknown {
		t.Errorf("%+v, %v", found, err)
	}
}

func TestAssumptionsThatOnlyArithmeticRefutesAreVacuous(t *testing.T) {
	spec, setting := loadFiles(t, "spec.hcl", "param \"N\" { type = int }\nassume \"root\" { holds = N * N == 2 }\n"+counters("x")+
		"invariant \"absurd\" { holds = x == 1 }\n")
	if _, err := prover.Prove(t.Context(), spec, setting, prover.Options{}); !errors.Is(err, prover.ErrVacuous) {
		t.Errorf("the error is %v", err)
	}
}

func TestARefinementThatLeansOnAnOpenInvariantIsUnknown(t *testing.T) {
	base := counters("x", "y") + "event \"Step\" { set = { x = x + 1 } }\nevent \"Stir\" { set = { y = y + 1 } }\n"
	next := "refines = \"base.hcl\"\nevent \"Step\" { set = { x = x + 1 + y } }\ninvariant \"still\" { holds = y == 0 }\n"
	last := "refines = \"next.hcl\"\nrefine \"Stir\" { when = x < 0 }\ninvariant \"rises\" { holds = x >= 0 }\n"
	files := []string{"base.hcl", base, "next.hcl", next, "last.hcl", last}
	for count, want := range map[int]result.Status{2: result.Unknown, 3: result.Proved} {
		spec, setting := loadFiles(t, files[:2*count]...)
		found, err := prover.Refine(t.Context(), spec, setting, prover.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if open := found.Chain[1].Open; found.Verdict != want || len(open) != 1 || open[0].Event != "Stir" {
			t.Errorf("%d files: %s, want %s; the second has %+v open", count, found.Verdict, want, open)
		}
	}
}
