package window

import (
	"slices"
	"testing"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/result"
)

var (
	noDataGuard   = edit{"protocol.hcl", "[DTimer[(vs + RW) % N] == off, ", "["}
	noAckGuard    = edit{"protocol.hcl", ", ATimer[(vs + 1) % N] == off]", "]"}
	noWindowGuard = edit{"4.8-windows.hcl", "when = outstanding <= SW - 1", "when = true"}
	noE0          = edit{"4.5-accept.hcl", "when = outstanding <= N - RW - 1", "when = true"}
)

// fault is a change to the sources, and the event that then breaks a claim.
type fault struct {
	name, event string
	edits       []edit
}

func planted(name, event string, edits ...edit) fault { return fault{name, event, edits} }

// refute wants a counterexample for each fault, with every parameter left open.
func refute(t *testing.T, file string, faults ...fault) {
	t.Helper()
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			found := prove(t, load(t, file, f.edits...), prover.Options{First: true})
			if found.Verdict != result.NotInductive && found.Verdict != result.Violated {
				t.Fatalf("the verdict is %s; unknown: %v", found.Verdict, cells(found.Obligations, result.Unknown))
			}
			if !slices.ContainsFunc(found.Obligations, func(o result.Obligation) bool { return o.Event == f.event && len(o.Trace) > 0 }) {
				t.Errorf("refuted %v, want a step of %s", refuted(found.Obligations), f.event)
			}
		})
	}
}

func TestPlantedErrorsGiveCounterexamples(t *testing.T) {
	t.Parallel()
	const margin = "2 + ceil((1 + eps1) * time)"
	refute(t, "protocol.hcl",
		planted("no DTimer guard", "AcceptData", noDataGuard),
		planted("no ATimer guard", "AcceptData", noAckGuard),
		planted("no window guard", "AcceptData", noWindowGuard),
		planted("windows one too wide", "AcceptData", noE0, edit{"4.8-windows.hcl", "SW <= N - RW]", "SW + RW == N + 1]"}),
		planted("no margin", "tick_P1", edit{"5.0-clock.hcl", margin, "ceil((1 + eps1) * time)"}),
		planted("a margin of 1", "tick_P1", edit{"5.0-clock.hcl", margin, "1 + ceil((1 + eps1) * time)"}),
		planted("no allowance for drift", "tick_P1", edit{"5.0-clock.hcl", margin, "2 + time"}),
		planted("SinkData as printed", "Rec_D", edit{"4.7-ack-time.hcl", "span(r_before, r - 1)", "span(r_before + 1, r - 1)"}),
		planted("DTimer started at vs + i", "Send_D", edit{"protocol.hcl", "DTimer[(va + i) % N] = 0", "DTimer[(vs + i) % N] = 0"}),
		planted("ATimer started one place on", "Rec_ACK", edit{"protocol.hcl", "{ ATimer[n % N] = 0 }", "{ ATimer[(n + 1) % N] = 0 }"}),
		planted("a block beyond the window is kept", "Rec_D", edit{"4.3-rec-d.hcl", "if  = i <= RW - 1", "if  = i <= RW"}),
		planted("any acknowledgement is believed", "Rec_ACK", edit{"4.4-rec-ack.hcl", "1 <= i && i <= outstanding", "1 <= i"}),
		planted("Rec_ACK of 4.1 as printed", "Rec_ACK", edit{"4.1-image.hcl", "span(0, s - a) }", "span(1, s - a) }"}),
		planted("B12 without its side fact", "AcceptData", edit{"protocol.hcl", "implies(n >= s, DTimeG[n] == off)", "true"}),
	)
}

func TestSlipsInTheRealTimeTablesGiveCounterexamples(t *testing.T) {
	t.Parallel()
	needsLong(t)
	refute(t, "real-time.hcl",
		planted("TestCount is not raised", "Send_Test_D", edit{"7.1-tests.hcl", ", TestCount = TestCount + 1", ""}),
		planted("TestCount is not cleared", "Rec_ACK", edit{"7.1-tests.hcl", "off : 0, TestCount = 0 }", "off : 0 }"}),
		planted("SendACKTimer is not started", "Rec_D", edit{"7.1-tests.hcl", "if  = SendACKTimer == off", "if  = SendACKTimer != off"}),
	)
}

// A wrong hint loses the proof of a claim that is true, and refutes nothing.
func TestAMeasureThatDoesNotMoveProvesNothing(t *testing.T) {
	t.Parallel()
	needsLong(t)
	spec := load(t, "6-liveness.hcl", edit{"6-liveness.hcl", "measure = [m2 - LC2, ", "measure = [m2, "})
	found := prove(t, spec, prover.Options{})
	for name, stands := range map[string]bool{"L1": true, "L2": false, "L0": false} {
		if status := claim(t, found, name).Status; status.Stands() != stands || status == result.Violated {
			t.Errorf("%s is %s", name, status)
		}
	}
}

func TestWithoutATimerGuardARunGoesWrong(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		guard           edit
		lifetimes       []string
		broken, atEvent string
	}{
		{noDataGuard, []string{"MaxDelay1=2", "MaxDelay2=0"}, "A0", "Rec_D"},
		{noAckGuard, []string{"MaxDelay1=0", "MaxDelay2=2"}, "A1", "Rec_ACK"},
	} {
		got := claim(t, explore(t, load(t, "protocol.hcl", c.guard), c.lifetimes...), c.broken)
		if got.Status != result.Violated || got.Trace[0].Event != result.InitEvent || got.Trace[len(got.Trace)-1].Event != c.atEvent {
			t.Errorf("%s is %s after %d steps, want it violated by %s", c.broken, got.Status, len(got.Trace), c.atEvent)
		}
	}
}

// The send window of section 4.8 implies E0, which is why Table 3 leaves it out.
func TestE0IsRedundant(t *testing.T) {
	t.Parallel()
	needsLong(t)
	if found := prove(t, load(t, "protocol.hcl", noE0), prover.Options{}); found.Verdict != result.Proved {
		t.Errorf("the verdict is %s", found.Verdict)
	}
}

func TestEachImplementationIsLive(t *testing.T) {
	t.Parallel()
	needsLong(t)
	for _, file := range []string{"5.2-two-tests.hcl", "5.2-one-test.hcl", "5.3-one-timer.hcl"} {
		spec := load(t, "6-liveness.hcl", edit{"6-liveness.hcl", `"protocol.hcl"`, `"` + file + `"`})
		if found := prove(t, spec, prover.Options{}); found.Verdict != result.Proved {
			t.Errorf("%s: the verdict is %s", file, found.Verdict)
		}
	}
}
