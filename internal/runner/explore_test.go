package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/expect"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/result"
)

var (
	counter = variable("x", "nat", "0") + block("event", "Up", "set = { x = x + 1 }")
	ladder  = variable("x", "span(0, 3)", "0") + block("event", "Up", "fair = weak", "when = x < 3", "set = { x = x + 1 }")
	toggle  = variable("on", "bool", "false") + block("event", "Flip", "fair = weak", "set = { on = !on }")
	clocked = variable("t", "timer", "0") + block("instance", "i", "saturate = 2")
)

func upTo(n int) string { return block("instance", "i", fmt.Sprint("within = x <= ", n)) }

func leadsTo(attributes ...string) string { return block("leads_to", "live", attributes...) }

func TestVerdicts(t *testing.T) {
	for _, test := range []struct{ name, spec, facts string }{
		{"violations are expanded", ladder + block("invariant", "a", "holds = x != 1") + block("lemma", "b", "holds = x != 3"),
			"states=4 a=violated:1 b=violated:3 defined=holds deadlock=violated:3"},
		{"terminal", ladder + "terminal = x == 3", "deadlock=holds"},
		{"undefined terminal", ladder + "terminal = 1 / (x - 3) == 0", "deadlock=violated:3 defined=violated:3"},
		{"terminal matters only where nothing is enabled", ladder + "terminal = 3 / x == 1", "deadlock=holds defined=holds"},
		{"undefined invariant", ladder + block("invariant", "a", "holds = 6 / (2 - x) != 0"), "a=violated:2 defined=violated:2"},
		{"a state is nearer than an attempt", ladder + block("invariant", "a", "holds = 6 / (1 - x) != 0") +
			block("event", "Bad", "when = x == 1", "set = { x = 9 }"), "defined=violated:1"},
		{"a failed assertion has no successor", variable("x", "nat", "0") + block("event", "Up", "assert = x < 2", "set = { x = x + 1 }"),
			"states=3 Up.assert=violated:3 deadlock=holds"},
		{"dropped states make no deadlock", counter + upTo(5), "states=6 deadlock=holds_within_bounds"},
		{"bounds that drop nothing", ladder + upTo(3), "defined=holds"},
		{"undefined bounds", counter + block("instance", "i", "within = 4 / (2 - x) > 0"), "states=2 defined=violated:2"},
		{"reachable", ladder + block("reachable", "yes", "holds = x == 2") + block("reachable", "no", "holds = x == 7"), "yes=holds:2 no=violated"},
		{"reachable beyond the bounds", counter + upTo(5) + block("reachable", "far", "holds = x == 7"), "far=unknown"},
		{"a quantifier over nat", toggle + block("invariant", "a", "holds = forall([for n in nat : n >= 0])"), "a=holds_within_bounds"},
		{"a quantifier that is never reached", toggle + block("invariant", "a", "holds = on || !on || forall([for n in nat : n >= 0])"), "a=holds"},
		{"integers never wrap", variable("x", "nat", "1") + block("event", "Double", "when = x < 1e30", "set = { x = 2 * x }") +
			block("invariant", "a", "holds = x > 0"), "states=101 a=holds deadlock=violated:100"},
		{"a timer that never saturates", variable("t", "timer", "off") + block("instance", "i", "saturate = 2"), "states=1 defined=holds"},
		{"a timer that saturates", clocked, "states=3 defined=holds_within_bounds"},
		{"a violation only under saturation", clocked + variable("ticks", "span(0, 5)", "0") +
			block("event", "tick", "when = ticks < 5", "set = { ticks = ticks + 1 }") + block("invariant", "a", "holds = t == ticks"), "a=unknown deadlock=violated:5"},
		{"every allowed value", `param "N" { type = span(0, 3) }` + "\n" + block("assume", "odd", "holds = N % 2 == 1") + variable("x", "span(0, N)", "0") +
			block("event", "Up", "set = { x = (x + 1) % (N + 1) }") + block("invariant", "a", "holds = x < 2"), "states=6 a=violated:2"},

		{"a run that ends well", ladder + leadsTo("from = true", "to = x == 3"), "live=holds"},
		{"a run that stops", ladder + leadsTo("from = x == 1", "to = x == 0"), "live=violated:3"},
		{"dropped successors are no stop", counter + upTo(3) + leadsTo("from = true", "to = x == 9"), "live=holds_within_bounds"},
		{"an event that leaves the bounds is enabled", toggle + variable("x", "nat", "0") + block("event", "Up", "fair = weak", "set = { x = x + 1 }") +
			upTo(2) + leadsTo("from = true", "to = x == 9"), "live=holds_within_bounds"},
		{"an unfair event may starve", toggle + counter + upTo(2) + leadsTo("from = true", "to = x == 1"), "live=violated:2"},
		{"binders over nat", ladder + leadsTo("forall = { n = nat }", "from = x == n && n != 1", "to = x > n"), "live=violated:3"},
		{"undefined target", toggle + leadsTo("from = true", "to = 1 / (on ? 0 : 1) == 1"), "defined=violated:1"},
		{"a loop of rising timers", clocked + leadsTo("from = true", "to = t == off"), "live=violated:3"},
		{"a loop that only saturation closes", clocked + leadsTo("from = true", "to = t > 40"), "live=unknown"},
		{"progress", variable("on", "bool", "false") + block("event", "Flip", "progress = on", "set = { on = !on }"), "progress=holds"},
		{"a self-loop is a cycle", ladder + block("event", "Idle", "when = x == 2") + block("event", "Reset", "progress = true", "set = { x = 0 }"), "progress=violated:3"},
	} {
		t.Run(test.name, func(t *testing.T) {
			for _, fault := range expect.Faults(strings.Fields(test.facts), 0, source(t, test.spec).explore(t, Options{})) {
				t.Error(fault)
			}
		})
	}
}

func TestImplements(t *testing.T) {
	service := `param "N" { type = nat }` + "\n" + block("assume", "some", "holds = N > 0") + variable("y", "span(0, 2)", "0") +
		block("event", "Next", "when = y < 2", "set = { y = y + 1 }")
	for _, test := range []struct{ mapping, n, facts string }{
		{"x / 2", "1", "implements=holds defined=holds"},
		{"x / 2", "0", "implements=violated"},
		{"1", "1", "implements=violated:0"},
		{"x % 2", "1", "implements=violated:2"},
		{"x", "1", "implements=violated:3 defined=violated:3"},
	} {
		spec := `param "N" { type = nat }` + "\n" + ladder + block("instance", "i", "values = { N = "+test.n+" }") +
			block("implements", "service.hcl", "map = { y = "+test.mapping+" }")
		for _, fault := range expect.Faults(strings.Fields(test.facts), 0, source(t, spec, service).explore(t, Options{})) {
			t.Errorf("y = %s, N = %s: %s", test.mapping, test.n, fault)
		}
	}
}

func TestInputErrors(t *testing.T) {
	for spec, want := range map[string]string{
		`param "N" { type = nat }` + "\n" + ladder:                                                "-p N=",
		`sort "Node" {}` + "\n" + ladder:                                                          "needs a size",
		`param "b" { type = bool }` + "\n" + block("assume", "never", "holds = b && !b") + ladder: `"never"`,
		ladder + block("initially", "high", "holds = x > 0"):                                      "no initial state",
		ladder + block("instance", "i", "within = x > 0"):                                         "no initial state is within",
		`var "d" { type = span(0, 1) }` + "\n" + variable("x", "int", "1 / d"):                    "initial state is undefined",
	} {
		s := source(t, spec)
		_, err := Explore(t.Context(), s.spec, s.setting, Options{})
		if input := (*result.InputError)(nil); !errors.As(err, &input) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error that says %q", err, want)
		}
	}
}

const goBackN = "../../bench/explore/models/go_back_n.hcl"

func TestSameForAnyJobs(t *testing.T) {
	for _, s := range []subject{file(t, "testdata/timed.hcl"), file(t, "testdata/collections.hcl"), file(t, goBackN, "W=2", "Lifetime=2")} {
		options := Options{Jobs: 1, MaxStates: 40_000}
		want := timeless(t, s.explore(t, options))
		for _, options.Jobs = range []int{2, 7} {
			if diff := cmp.Diff(want, timeless(t, s.explore(t, options))); diff != "" {
				t.Errorf("%s with %d jobs:\n%s", s.spec.File, options.Jobs, diff)
			}
		}
	}
}

func TestBudgets(t *testing.T) {
	growing := source(t, counter+toggle+variable("small", "nat", "2")+block("invariant", "a", "holds = x < 5"))
	ended, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, options := range map[string]Options{
		"limit of 1000 states": {MaxStates: 1000},
		"of memory":            {MaxMemory: heapBytes() + 2<<20},
		"interrupted":          {Progress: func(Progress) { cancel() }},
	} {
		ctx := t.Context()
		if options.Progress != nil {
			ctx = ended
		}
		found, err := Explore(ctx, growing.spec, growing.setting, options)
		if err != nil {
			t.Fatal(err)
		}
		if search := found.Search; search.Complete || !strings.Contains(search.Stopped, want) || claimOf(t, found, "defined").Status != result.Unknown {
			t.Errorf("%s: stopped for %q, with claims %v", want, search.Stopped, found.Claims)
		}
		if options.MaxStates > 0 && (*found.States != 1000 || !slices.Equal(found.Search.Growing, []string{"x"}) || found.Verdict != result.Violated) {
			t.Errorf("%s after %d states, with %v growing", found.Verdict, *found.States, found.Search.Growing)
		}
	}
	if found := source(t, ladder).explore(t, Options{MaxStates: 4}); !found.Search.Complete {
		t.Errorf("a limit that is just enough stopped the search: %s", found.Search.Stopped)
	}
	found := growing.explore(t, Options{First: true})
	if found.Verdict != result.Violated || claimOf(t, found, "deadlock").Status != result.Unknown || *found.States > 20 {
		t.Errorf("stopping at the first violation gave %s after %d states", found.Verdict, *found.States)
	}
}

func TestInstancesLeftOverAreUnknown(t *testing.T) {
	found := source(t, `param "b" { type = bool }`+"\n"+toggle).explore(t, Options{MaxStates: 2})
	if found.Verdict != result.Unknown || found.Search.Complete {
		t.Errorf("got %s, complete %t", found.Verdict, found.Search.Complete)
	}
}

func TestCompactFindsTheSameTraces(t *testing.T) {
	s := source(t, variable("m", "map(span(0, 5), nat)", "0")+variable("x", "nat", "1")+
		block("event", "Up", "choose = { i = span(0, 5) }", "when = m[i] < 2", "set = { m[i] = m[i] + 1, x = 9 * x }")+
		block("invariant", "low", "holds = m[1] + m[4] < 4"))
	exact, compact := s.explore(t, Options{}), s.explore(t, Options{Compact: true})
	if *compact.States != 729 || compact.Search.MissChance <= 0 || claimOf(t, compact, "defined").Status != result.HoldsWithinBounds {
		t.Errorf("%d states, miss chance %g, claims %v", *compact.States, compact.Search.MissChance, compact.Claims)
	}
	if diff := cmp.Diff(claimOf(t, exact, "low"), claimOf(t, compact, "low")); diff != "" {
		t.Error(diff)
	}
}

func TestManySuccessorsSplitABatch(t *testing.T) {
	spec := `var "x" { type = span(0, 599) }` + "\n" + block("event", "Jump", "choose = { to = span(0, 599) }", "set = { x = to }")
	if found := source(t, spec).explore(t, Options{}); *found.States != 600 || found.Search.Transitions != 600*600 {
		t.Errorf("%d states and %d transitions", *found.States, found.Search.Transitions)
	}
}

func TestTooManyChoicesAreUnknown(t *testing.T) {
	for _, choices := range []string{"a = span(0, 9999), b = span(0, 9999), c = span(0, 9999)", "a = span(0, 1e12)"} {
		found := source(t, toggle+block("event", "Pick", "choose = { "+choices+" }")).explore(t, Options{})
		if found.Verdict != result.Unknown || !strings.Contains(found.Search.Stopped, "smaller instance") {
			t.Errorf("%s: %s, stopped for %q", choices, found.Verdict, found.Search.Stopped)
		}
	}
}

func TestClassicFaults(t *testing.T) {
	found := source(t, block("channel", "wire", "carries = bool")+
		block("machine", "Sender", "states = [ready, done]", block("transition", "send", "from = ready", "to = done", "choose = { b = bool }", "send = { wire = b }"))+
		block("machine", "Receiver", "states = [waiting, happy]",
			block("transition", "take", "from = waiting", "to = happy", "receive = { m = wire }", "when = m"),
			block("transition", "stay", "from = happy", "to = happy"),
			block("transition", "again", "from = happy", "to = waiting", "receive = { m = wire }"))).explore(t, Options{})
	var got []string
	for _, group := range slices.Concat(found.Search.Deadlocks, found.Search.SelfLoops, found.Search.Receptions) {
		got = append(got, fmt.Sprint(group.Count, " after ", len(group.Trace)-1, ": ", group.Label))
	}
	for _, warning := range found.Diagnostics {
		got = append(got, warning.Message)
	}
	want := []string{
		"1 after 1: Sender = done, Receiver = waiting",
		"1 after 2: Sender = done, Receiver = happy",
		"1 after 1: wire (such as false) with Sender = done, Receiver = waiting",
		"the transition Receiver.again is never executed",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWaitingIsNoUnspecifiedReception(t *testing.T) {
	wires := block("channel", "wire", "carries = bool", "capacity = 1") + block("channel", "onward", "carries = bool", "capacity = 1") +
		block("event", "Send", "send = { wire = true }")
	for name, transitions := range map[string]string{
		"for room":              block("transition", "relay", "from = a", "to = a", "receive = { m = wire }", "send = { onward = m }"),
		"for a step of its own": block("transition", "take", "from = a", "to = b", "receive = { m = wire }") + block("transition", "rest", "from = b", "to = a"),
	} {
		if found := source(t, wires+block("machine", "M", "states = [a, b]", transitions)).explore(t, Options{}); found.Search.Receptions != nil {
			t.Errorf("waiting %s is reported: %s", name, found.Search.Receptions[0].Label)
		}
	}
}

// TestOrdinarySpecsAreCompiled guards the speed of channels, records, lists and timers without timing anything.
func TestOrdinarySpecsAreCompiled(t *testing.T) {
	for _, s := range []subject{file(t, goBackN), file(t, "testdata/timed.hcl"), file(t, "../../bench/explore/models/window.hcl")} {
		all, err := instances.List(t.Context(), s.spec, s.setting, 4)
		if err != nil {
			t.Fatal(err)
		}
		for _, instance := range all {
			stepper := NewStepper(instance)
			_, err := Visit(t.Context(), s.spec, instance, 500, func(state eval.State) bool {
				_, err := stepper.Attempts(t.Context(), state)
				return err == nil
			})
			if err != nil || stepper.Delegated() > 0 {
				t.Errorf("%s: %d events were left to the evaluator (%v)", s.spec.File, stepper.Delegated(), err)
			}
		}
	}
}

// TestBusyCollectionsAreLaidOutAgain has a list whose pool gets busy, and which then outgrows the guess.
func TestBusyCollectionsAreLaidOutAgain(t *testing.T) {
	found := source(t, variable("l", "list(nat)", "[]")+
		block("event", "Branch", "choose = { n = span(0, 9) }", "when = length(l) < 4", "set = { l = concat(l, [n]) }")+
		block("event", "Grow", "when = length(l) >= 4 && length(l) < 20 && l[0] + l[1] + l[2] + l[3] == 0", "set = { l = concat(l, [10 * length(l)]) }")+
		block("invariant", "short", "holds = !contains(l, 190)")).explore(t, Options{})
	for _, fault := range expect.Faults([]string{"states=11127", "short=violated:20"}, 0, found) {
		t.Error(fault)
	}
}
