package expect

import (
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/result"
)

func TestParse(t *testing.T) {
	got, err := Parse("# expected: nothing\n# expect: prove -p N=2 => exit=0 a=proved\r\n# expect-long: explore => exit=1\n")
	want := []Line{
		{Number: 2, Command: "prove", Flags: []string{"-p", "N=2"}, Facts: []string{"exit=0", "a=proved"}},
		{Number: 3, Long: true, Command: "explore", Flags: []string{}, Facts: []string{"exit=1"}},
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for _, malformed := range []string{"# expect: prove", "# expect: => exit=0", "# expect: prove =>"} {
		if _, err := Parse(malformed); err == nil {
			t.Errorf("%q was accepted", malformed)
		}
	}
}

func TestFaults(t *testing.T) {
	found := &result.Result{
		States: new(int64(7)), Value: big.NewInt(3),
		Claims:      []result.Claim{{Name: "a", Status: result.Violated, Evidence: result.Evidence{Trace: make([]result.Step, 3)}}},
		Diagnostics: []result.Diagnostic{{Message: "No such Name", Line: 4}},
		Obligations: []result.Obligation{
			{Event: "E", Claim: "a", Status: result.Proved}, {Event: "E", Claim: "a", Status: result.Unknown},
			{Event: "F", Claim: "a", Status: result.Proved},
		},
	}
	truths := []string{"exit=0|1", "states=7", "value=3", "line=4", "says=name", "a=violated", "a=violated:2", "E/a=unknown", "F/a=proved"}
	if faults := Faults(truths, 1, found); faults != nil {
		t.Error(faults)
	}
	for _, lie := range []string{"exit=0", "states=8", "value=4", "line=5", "says=other", "says", "a=proved", "a=violated:3", "b=violated", "E/a=proved", "G/a=proved"} {
		if Faults([]string{lie}, 1, found) == nil {
			t.Errorf("%s passed", lie)
		}
	}
}
