package infer

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

const (
	examples = "../../examples/"
	window   = examples + "sliding-window/"
)

// puzzle is a spec with some invariants taken out.
type puzzle struct {
	name, file string
	only       string   // if set, the one invariant that stays
	without    []string // else those that go
	text       string   // if set, stands for the file
	wants      []string // parts of the proposal
	slow       bool
}

func puzzles() []puzzle {
	return []puzzle{
		{name: "lock-server", file: examples + "lock-server.hcl", only: "exclusion"},
		{name: "two-phase-commit", file: examples + "two-phase-commit.hcl", only: "agreement"},
		{name: "leader-election", file: examples + "leader-election.hcl", only: "one_leader"},
		{name: "alternating-bit", file: examples + "alternating-bit.hcl", only: "in_order", slow: true},
		// A11 implies A9, and B11 implies A10, so that either alone is not missed.
		{name: "A9", file: window + "theorem-3.hcl", without: []string{"A9", "A11"}, wants: []string{"s + RW <= m.uns + N"}},
		{
			name: "A10", file: window + "no-send-window.hcl", without: []string{"A10"}, wants: []string{"s + RW <= a + N"}, slow: true,
			text: "refines = \"4.7-ack-time.hcl\"\nrefine \"AcceptData\" { when = [E4, E5] }\n",
		},
		{name: "B2", file: window + "protocol.hcl", without: []string{"B2"}, wants: []string{"m.data == Source[m.uns]", "m.ns == m.uns % N"}, slow: true},
		{name: "B11", file: window + "5.3-ideal-timer.hcl", without: []string{"B11"}, wants: []string{"s <= a + SW"}, slow: true},
		{name: "token-ring", file: "testdata/token-ring.hcl", wants: []string{"length(wire) <= 1"}},
		{name: "ticket-lock", file: "testdata/ticket-lock.hcl"},
		{name: "sharded-store", file: "testdata/sharded-store.hcl"},
		{name: "bounded-buffer", file: "testdata/bounded-buffer.hcl", wants: []string{"slots[n % N]"}, slow: true},
		{name: "peterson", file: "testdata/peterson.hcl"},
		{name: "lease", file: "testdata/lease.hcl"},
		{name: "credits", file: "testdata/credits.hcl", wants: []string{"credit + held <= Total"}},
		{name: "voting", file: "testdata/voting.hcl", wants: []string{"exists([for q in Quorum"}},
		{name: "faulty-wire", file: "testdata/faulty-wire.hcl", wants: []string{"implies(!faulty, "}},
	}
}

// load reads the puzzle with more after it.
func (p puzzle) load(t testing.TB, more string) (*ir.Spec, ir.Setting) {
	t.Helper()
	block := regexp.MustCompile(`(?ms)^invariant "(\w+)" \{(?:[^\n]*\}\n|\n.*?^\}\n)`)
	paths, _ := filepath.Glob(filepath.Join(filepath.Dir(p.file), "*.hcl"))
	overlay := map[string][]byte{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		overlay[path] = block.ReplaceAllFunc(text, func(whole []byte) []byte {
			if name := string(block.FindSubmatch(whole)[1]); p.only != "" && name != p.only || slices.Contains(p.without, name) {
				return nil
			}
			return whole
		})
	}
	if p.text != "" {
		overlay[p.file] = []byte(p.text)
	}
	overlay[p.file] = append(overlay[p.file], more...)
	spec, _, err := reader.Load(p.file, reader.Options{Overlay: overlay})
	if err != nil {
		t.Fatal(err)
	}
	setting, err := reader.Settle(spec, reader.Selection{})
	if err != nil {
		t.Fatal(err)
	}
	return spec, setting
}

func (p puzzle) infer(t testing.TB) *result.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	spec, setting := p.load(t, "")
	found, err := Infer(ctx, spec, setting, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func (p puzzle) solve(t testing.TB) *result.Proposal {
	t.Helper()
	found := p.infer(t)
	if found.Verdict != result.Proved || len(found.Proposal.Invariants) == 0 {
		t.Fatalf("the verdict is %s, with %+v", found.Verdict, found.Proposal)
	}
	for _, want := range p.wants {
		if !strings.Contains(found.Proposal.Text, want) {
			t.Errorf("%q is not in\n%s", want, found.Proposal.Text)
		}
	}
	return found.Proposal
}

func (p puzzle) verdictWith(t *testing.T, more string) result.Status {
	t.Helper()
	spec, setting := p.load(t, more)
	found, err := prover.Prove(t.Context(), spec, setting, prover.Options{Depth: -1, First: true})
	if err != nil {
		t.Fatal(err)
	}
	return found.Verdict
}

func TestProposalsCompleteProofsThatFail(t *testing.T) {
	for _, p := range slices.DeleteFunc(puzzles(), func(p puzzle) bool { return p.slow }) {
		t.Run(p.name, func(t *testing.T) {
			if verdict := p.verdictWith(t, ""); verdict != result.NotInductive {
				t.Fatalf("the puzzle itself is %s", verdict)
			}
			if verdict := p.verdictWith(t, p.solve(t).Text); verdict != result.Proved {
				t.Errorf("with the proposal pasted in, the spec is %s", verdict)
			}
		})
	}
}

func TestEachProposedInvariantIsNeeded(t *testing.T) {
	p := puzzles()[0]
	blocks := strings.Split(p.solve(t).Text, "invariant ")
	for i := 1; i < len(blocks); i++ {
		if verdict := p.verdictWith(t, strings.Join(slices.Concat(blocks[:i], blocks[i+1:]), "invariant ")); verdict != result.NotInductive {
			t.Errorf("the spec is %s without %s", verdict, blocks[i])
		}
	}
}

// changed is a spec of testdata with one piece of its text replaced.
func changed(t *testing.T, name, from, to string) puzzle {
	t.Helper()
	p := puzzle{file: filepath.Join("testdata", name+".hcl")}
	text, err := os.ReadFile(p.file)
	if err != nil || !strings.Contains(string(text), from) {
		t.Fatalf("%s lacks %q: %v", name, from, err)
	}
	p.text = strings.Replace(string(text), from, to, 1)
	return p
}

func TestBrokenTwinsAreViolated(t *testing.T) {
	for _, twin := range []struct{ name, from, to, claim string }{
		{"token-ring", "mode[n] != idle", "true", "exclusion"},
		{"ticket-lock", "next = next + 1", "next = next", "exclusion"},
		{"sharded-store", "table[n][k] = none", "", "one_copy"},
		{"bounded-buffer", "used < N", "used <= N", "Get.assert"},
		{"peterson", "turn = 1 - p", "turn = p", "mutex"},
		{"lease", "since > T + D", "since > T", "safe"},
		{"credits", "credit + 1", "credit + 2", "room"},
		{"credits", "held > 0", "true", "defined"},
		{"credits", "held <= Total", "credit < Total", "room"},
		{"voting", "!contains(voted, n)", "true", "agreement"},
		{"faulty-wire", "faulty || got", "got", "Receive.assert"},
	} {
		found := changed(t, twin.name, twin.from, twin.to).infer(t)
		shown := func(c result.Claim) bool {
			return c.Name == twin.claim && c.Status == result.Violated && c.Trace[0].Event == result.InitEvent
		}
		if found.Verdict != result.Violated || found.Proposal != nil || !slices.ContainsFunc(found.Claims, shown) {
			t.Errorf("%s with %q is %s: %+v", twin.name, twin.to, found.Verdict, found.Claims)
		}
	}
}

func TestNamesAreFresh(t *testing.T) {
	p := changed(t, "ticket-lock", `invariant "exclusion"`, "var \"t\" {\n type = bool\n init = true\n}\ninvariant \"ticket_pc\"")
	if proposal := p.solve(t); slices.Contains(proposal.Invariants, "ticket_pc") || strings.Contains(proposal.Text, "{ t = ") {
		t.Errorf("a name of the spec is used again in\n%s", proposal.Text)
	}
}

func TestAnInductiveSpecNeedsNothing(t *testing.T) {
	found := puzzle{file: examples + "lock-server.hcl"}.infer(t)
	if found.Verdict != result.Proved || found.Proposal.Text != "" {
		t.Errorf("the verdict is %s, with %+v", found.Verdict, found.Proposal)
	}
}

func TestWhatIsBeyondTheTemplatesIsUnknown(t *testing.T) {
	found := puzzle{file: "testdata/squares.hcl"}.infer(t)
	if found.Verdict != result.Unknown || !strings.Contains(found.Proposal.Reason, "forms tried") {
		t.Errorf("the verdict is %s, with %+v", found.Verdict, found.Proposal)
	}
}

func TestAnEndedBudgetIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	spec, setting := puzzles()[0].load(t, "")
	found, err := Infer(ctx, spec, setting, Options{Progress: func(counterexamples, _ int) {
		if counterexamples == 3 {
			cancel()
		}
	}})
	if err != nil || found.Verdict != result.Unknown || found.Proposal.Reason == "" {
		t.Errorf("got %+v, %v", found, err)
	}
}

func BenchmarkInfer(b *testing.B) {
	for _, p := range puzzles() {
		b.Run(p.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(p.solve(b).Invariants)), "invariants")
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/op")
			b.ReportMetric(0, "ns/op")
		})
	}
}
