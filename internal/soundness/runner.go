package soundness

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/export"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/replay"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/result"
)

func (c *comparison) compareRunner() *Fault {
	for _, in := range append([]*instance{c.chosen}, c.bounded...) {
		c.list(in)
		for _, compare := range []func(*instance) *Fault{c.compareSuccessors, c.compareStates, c.compareVerdicts} {
			if fault := compare(in); fault != nil {
				return fault
			}
		}
	}
	return nil
}

func (in *instance) show(s *brute.State) string {
	var parts []string
	for i, param := range in.System.Params {
		parts = append(parts, param.Name+" = "+eval.Show(param.Type, in.Params[i]).String())
	}
	for i, v := range s.Values {
		parts = append(parts, in.System.Vars[i].Name+" = "+eval.Show(in.System.Vars[i].Type, v).String())
	}
	return strings.Join(parts, ", ")
}

// compareSuccessors also tries states that are not reachable, which are more varied.
func (c *comparison) compareSuccessors(in *instance) *Fault {
	stepper := runner.NewStepper(in.Instance)
	for _, s := range slices.Concat(in.reached.List, in.typed.List) {
		var want []runner.Attempt
		for _, step := range in.Steps(s) {
			attempt := runner.Attempt{Event: step.Event, Undefined: step.Undefined != nil, Dropped: step.Next != nil && step.To == nil}
			if step.Failed != nil {
				attempt.Failed = step.Failed.Claim
			} else if step.To != nil {
				attempt.Next = step.Next
			}
			want = append(want, attempt)
		}
		got, err := stepper.Attempts(c.ctx, s.Values)
		if c.Tally["states whose successors were compared"]++; err != nil || !slices.Equal(describe(got), describe(want)) {
			return faultf("the runner's successors differ", "in %s: %q (%v), want %q", in.show(s), describe(got), err, describe(want))
		}
	}
	return nil
}

func describe(attempts []runner.Attempt) []string {
	var lines []string
	for _, a := range attempts {
		lines = append(lines, fmt.Sprintf("%s %s dropped=%t undefined=%t failed=%t", a.Event.Name, a.Next.Key(), a.Dropped, a.Undefined, a.Failed != nil))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func (c *comparison) compareStates(in *instance) *Fault {
	if !in.starts.Complete || len(in.starts.List) == 0 {
		return nil
	}
	var got, want []string
	complete, err := runner.Visit(c.ctx, c.spec, in.Instance, int64(len(in.reached.List)), func(state eval.State) bool {
		got = append(got, state.Key())
		return true
	})
	for _, s := range in.reached.List {
		want = append(want, s.Values.Key())
	}
	if err != nil || !slices.Equal(got, want) || complete && !in.reached.Complete {
		return faultf("the runner's states differ", "%q (%v), want %q", got, err, want)
	}
	return nil
}

// violated names the claims that the states reached refute, or would if they were all.
func (in *instance) violated() map[string]bool {
	failures, states := brute.Failures{}, in.reached.List
	in.CheckStarts(failures, in.starts.List, in.startUndefined)
	in.CheckSteps(failures, states)
	violated := failures.Claims()
	for _, claim := range in.System.LeadsTo {
		violated[claim.Name] = in.Starves(claim, states)
	}
	for _, claim := range in.System.Reachable {
		violated[claim.Name] = in.reached.Complete && !slices.ContainsFunc(states, func(s *brute.State) bool { return in.Claim(claim, s) == brute.True })
	}
	violated[ir.ClaimDeadlock], violated[ir.ClaimProgress] = slices.ContainsFunc(states, in.Deadlocked), in.Idles(states)
	return violated
}

func (c *comparison) compareVerdicts(in *instance) *Fault {
	options := runner.Options{Jobs: 1, MaxStates: int64(len(in.reached.List) + 1)}
	found, err := runner.Explore(c.ctx, c.spec, in.setting, options)
	if isInputError(err) && (len(in.starts.List) == 0 || !in.starts.Complete && strings.Contains(err.Error(), "initial state")) {
		return nil
	} else if err != nil {
		return faultf("the runner broke", "%v", err)
	}
	violated, exact := in.violated(), slices.Contains(c.exact, in)
	for _, claim := range found.Claims {
		c.Tally["verdicts of the runner"]++
		switch {
		case claim.Status.Stands() && violated[claim.Name] && (exact || claim.Kind == "invariant"):
			return faultf("the runner misses a violation", "of %s, with %s", claim.Name, in.show(&brute.State{}))
		case exact && in.reached.Complete && claim.Status == result.Violated && !violated[claim.Name]:
			return faultf("the runner invents a violation", "of %s, with %s", claim.Name, in.show(&brute.State{}))
		case exact && in.reached.Complete && claim.Status == result.Unknown && claim.Kind != "reachable" && !strings.Contains(claim.Reason, "infinite type"):
			return faultf("the runner leaves a small instance open", "%s: %s", claim.Name, claim.Reason)
		}
	}
	if !exact {
		return nil
	}
	return c.replayAll(found, in.setting.Instance)
}

// replayAll saves each trace from an initial state as a file would have it, and follows that.
func (c *comparison) replayAll(found *result.Result, instance int) *Fault {
	for _, claim := range found.Claims {
		// A state whose initial value is undefined is not whole, and so cannot be followed.
		if len(claim.Trace) == 0 || claim.Trace[0].Event != result.InitEvent || len(claim.Trace) == 1 && claim.Fault != "" {
			continue
		}
		again, err := c.replay(&claim, instance)
		if c.Tally["traces replayed"]++; err != nil {
			return faultf("a trace does not replay", "%s: %v", claim.Name, err)
		}
		stillViolated := slices.ContainsFunc(again.Claims, func(other result.Claim) bool { return other.Name == claim.Name && other.Status == result.Violated })
		if again.Replay.Impossible != nil || !stillViolated && slices.Contains([]string{"invariant", "lemma", "assertion"}, claim.Kind) {
			return faultf("a trace does not replay", "%s is %s: %s", claim.Name, again.Verdict, again.Replay.Why)
		}
	}
	return nil
}

func (c *comparison) replay(claim *result.Claim, instance int) (*result.Result, error) {
	text, err := export.ITF(c.spec.File, claim)
	if err != nil {
		return nil, err
	}
	saved, err := replay.Parse("trace.itf.json", text)
	if err != nil {
		return nil, err
	}
	return replay.Replay(c.ctx, c.spec, ir.Setting{Instance: instance}, saved)
}
