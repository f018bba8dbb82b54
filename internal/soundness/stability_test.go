package soundness

import (
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/evident/evident/internal/expect"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/specgen"
	"github.com/evident/evident/result"
)

var (
	seeds    = flag.Int("seeds", 1, "prove each example under this many solver seeds")
	examples = flag.Int("examples", 5, "prove this many examples, the shortest first; 0 is all")
)

// proof is an `# expect: prove` line that succeeds.
type proof struct {
	path      string
	line      int
	selection reader.Selection
	sources   map[string]string
	size      int
}

func provedExamples(t *testing.T) (proofs []proof) {
	t.Helper()
	must(t, filepath.WalkDir("../../examples", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".hcl" {
			return err
		}
		source, err := os.ReadFile(path)
		must(t, err)
		lines, err := expect.Parse(string(source))
		for _, line := range lines {
			p, flags := proof{path: path, line: line.Number}, flag.NewFlagSet("prove", flag.ContinueOnError)
			flags.SetOutput(io.Discard)
			flags.StringVar(&p.selection.Instance, "instance", "", "")
			flags.Func("p", "", func(text string) error { p.selection.Assignments = append(p.selection.Assignments, text); return nil })
			// A line with other flags tests those, on a proof that another line has.
			if line.Command != "prove" || !slices.Contains(line.Facts, "exit=0") || line.Long && *examples > 0 || flags.Parse(line.Flags) != nil {
				continue
			}
			spec, _, err := reader.Load(path, reader.Options{})
			must(t, err)
			for _, source := range spec.Sources {
				p.sources, p.size = spec.Sources, p.size+len(source)
			}
			proofs = append(proofs, p)
		}
		return err
	}))
	slices.SortStableFunc(proofs, func(a, b proof) int { return a.size - b.size })
	return proofs
}

func (p proof) check(t *testing.T, files map[string][]byte, seed int) {
	t.Helper()
	spec, _, err := reader.Load(p.path, reader.Options{Overlay: files})
	must(t, err)
	setting, err := reader.Settle(spec, p.selection)
	must(t, err)
	found, err := prover.Prove(t.Context(), spec, setting, prover.Options{Jobs: 1, Seed: seed, Depth: -1})
	must(t, err)
	for _, claim := range found.Claims {
		if claim.Status != result.Proved && claim.Status != result.NotChecked && claim.LeansOn == nil {
			t.Errorf("%s is %s: %s", claim.Name, claim.Status, claim.Reason)
		}
	}
	if found.Verdict != result.Proved {
		t.Errorf("the verdict is %s", found.Verdict)
	}
}

func TestProofsAreStable(t *testing.T) {
	t.Parallel()
	proofs := provedExamples(t)
	if len(proofs) == 0 {
		t.Fatal("no example is proved")
	} else if *examples > 0 {
		proofs = proofs[:min(*examples, len(proofs))]
	}
	for _, p := range proofs {
		name := fmt.Sprintf("%s:%d", filepath.Base(filepath.Dir(p.path))+"_"+filepath.Base(p.path), p.line)
		for seed := 1; seed <= *seeds; seed++ {
			t.Run(fmt.Sprint(name, "/seed ", seed), func(t *testing.T) { p.check(t, nil, seed) })
		}
		t.Run(name+"/disguised", func(t *testing.T) {
			files, rename, err := specgen.Disguise(p.sources, *from)
			must(t, err)
			disguised := proof{path: p.path, selection: reader.Selection{Instance: rename(p.selection.Instance)}}
			for _, assignment := range p.selection.Assignments {
				disguised.selection.Assignments = append(disguised.selection.Assignments, rename(assignment))
			}
			disguised.check(t, files, 0)
		})
	}
}
