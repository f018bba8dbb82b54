package soundness

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/specgen"
)

var (
	specs    = flag.Uint64("specs", 200, "compare the engines on this many generated specs")
	from     = flag.Uint64("from", 0, "begin at this seed")
	faults   = flag.Int("faults", 1, "stop after this many faults")
	shrink   = flag.Duration("shrink", time.Minute, "spend this long on shrinking each fault")
	strict   = flag.Bool("strict", false, "count an unknown cell as a fault, to see a small spec for it")
	effort   = flag.Duration("effort", 50*time.Millisecond, "call an obligation unknown after this long")
	compare  = flag.String("compare", "explore,prove,audit", "make these comparisons")
	patience = flag.Duration("patience", 10*time.Minute, "give up, with the stacks, on a spec that takes this long")
	duration = flag.Duration("for", 0, "stop after this long, if it is not 0")
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newChecker(t *testing.T) *Checker {
	t.Helper()
	z3, err := solver.Find(t.Context(), solver.Z3)
	must(t, err)
	session := &solver.Session{Solver: z3, Warm: true}
	t.Cleanup(session.Close)
	return &Checker{Session: session, Effort: *effort, Tally: Tally{}}
}

// planOf spreads the instances, the modes and the rungs over the seeds.
func planOf(seed uint64) Plan {
	random := rand.New(rand.NewPCG(seed, 2))
	plan := Plan{Seed: seed, Instance: random.IntN(3), Fixed: random.IntN(5) < 2, Strict: *strict, Points: 1}
	plan.Explore, plan.Prove = strings.Contains(*compare, "explore"), strings.Contains(*compare, "prove")
	if strings.Contains(*compare, "audit") {
		plan.Rungs = []int{random.IntN(prover.ProofRungs())}
	}
	return plan
}

func TestGenerated(t *testing.T) {
	t.Parallel()
	checker, began, left := newChecker(t), time.Now(), *faults
	for seed := *from; seed < *from+*specs && left > 0 && (*duration == 0 || time.Since(began) < *duration); seed++ {
		watchdog := time.AfterFunc(*patience, func() {
			debug.SetTraceback("all")
			panic(fmt.Sprintf("seed %d hangs", seed))
		})
		text, err := specgen.Generate(seed)
		must(t, err)
		err = checker.Check(t.Context(), text, planOf(seed))
		watchdog.Stop()
		if fault, found := errors.AsType[*Fault](err); found {
			left--
			t.Errorf("seed %d: %s", seed, shrunk(t, checker.Session, text, fault))
		} else if err != nil {
			checker.Tally["specs too large to compare on"]++
		} else {
			checker.Tally["specs"]++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(checker.Tally)) {
		t.Logf("%9d %s", checker.Tally[name], name)
	}
	// A generator or a prover that had lost its power would agree with anything.
	if tally := checker.Tally; planOf(0).Prove && tally["specs"] >= 100 && (tally["cells proved"] < 2*tally["specs"] || tally["cells not_inductive"] < tally["specs"]/2) {
		t.Error("too few cells were decided")
	}
}

// shrunk describes a fault by a small spec that has it, to be kept in testdata.
func shrunk(t *testing.T, session *solver.Session, text string, fault *Fault) string {
	t.Helper()
	checker, deadline := &Checker{Session: session, Effort: *effort, Tally: Tally{}}, time.Now().Add(*shrink)
	plan := fault.Plan
	plan.Points = 3 // a smaller spec has other states, of which one may not be enough
	text = specgen.Shrink(text, func(smaller string) bool {
		if time.Now().After(deadline) {
			return false
		}
		again, found := errors.AsType[*Fault](checker.Check(t.Context(), smaller, plan))
		if found = found && again.Kind == fault.Kind; found {
			fault = again
		}
		return found
	})
	return fmt.Sprintf("%v\n%+v\n%s", fault, fault.Plan, text)
}

// TestRegressions makes every comparison on the specs that once showed a fault, and on others that aim at one encoding each.
func TestRegressions(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no specs: %v", err)
	}
	checker := newChecker(t)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		for i := range 2 * prover.ProofRungs() {
			plan := Plan{Seed: uint64(i), Instance: i / 2, Fixed: i%2 == 1, Explore: i%4 == 0, Prove: i < 2, Rungs: []int{i / 2}, Points: 1}
			if err := checker.Check(t.Context(), string(text), plan); err != nil {
				t.Errorf("%s, with %+v: %v", path, plan, err)
			}
		}
	}
}
