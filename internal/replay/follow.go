package replay

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// way is one way to follow the trace so far.
type way struct {
	previous *way
	outcome  *eval.Outcome // nil at the start
	state    eval.State    // nil if the outcome has no successor
}

// follower follows a trace in one instance.
type follower struct {
	e       *eval.Evaluator
	saved   *Saved
	initial bool // the trace begins in an initial state
	monitor *monitor.Monitor

	ways     []*way
	watched  *way // the way that the monitor is checking
	claims   map[string]result.Claim
	replay   result.Replay
	blame    *eval.Failure
	diverged bool
	doubt    string // why the trace may be possible in a way that was not tried
}

func newFollower(instance instances.Instance, saved *Saved) *follower {
	f := &follower{
		e: instance.Exact(), saved: saved,
		initial: saved.Steps[0].Event != result.BeforeEvent, claims: map[string]result.Claim{},
	}
	f.monitor = monitor.New(f.e)
	f.monitor.Report = f.record
	return f
}

func (f *follower) record(finding monitor.Finding) {
	claim := result.Claim{Status: finding.Status, Reason: finding.Reason}
	switch {
	case finding.Status == result.Holds && !f.initial,
		finding.Status == result.Unknown && finding.Claim == ir.ClaimDeadlock && f.saved.Claim != ir.ClaimDeadlock:
		return
	case finding.Status == result.Violated && !f.initial:
		claim.Status = result.NotInductive
	}
	if finding.Status != result.Unknown {
		claim.Evidence = f.run(f.watched).Evidence(finding.Failure)
	}
	if old := f.claims[finding.Claim]; len(old.Trace) == 0 {
		f.claims[finding.Claim] = claim
	}
}

func (f *follower) run(end *way) *trace.Run {
	run := &trace.Run{Evaluator: f.e, Initial: f.initial}
	for ; end.previous != nil; end = end.previous {
		run.Steps = append(run.Steps, end.outcome)
	}
	slices.Reverse(run.Steps)
	run.Start = end.state
	return run
}

func (f *follower) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.replay.Notes, note) {
		f.replay.Notes = append(f.replay.Notes, note)
	}
}

// stop records why a step is not possible.
func (f *follower) stop(step int, blame *eval.Failure, format string, args ...any) {
	f.replay.Impossible, f.replay.Why, f.blame = &step, fmt.Sprintf(format, args...), blame
}

func (f *follower) follow(ctx context.Context) error {
	f.start()
	for i := 1; i < len(f.saved.Steps) && f.replay.Impossible == nil && len(f.ways) > 0; i++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.step(i, f.saved.Steps[i])
	}
	switch {
	case len(f.ways) == 0 || !f.initial:
	case f.replay.Impossible != nil:
		if halted, _ := f.monitor.Halted(f.ways[0].state); halted {
			f.note("No event at all is enabled after step %d.", *f.replay.Impossible-1)
		}
	default:
		for _, f.watched = range f.ways {
			if f.watched.state != nil {
				f.monitor.End(f.watched.state)
			}
		}
		if f.saved.Loop != nil {
			f.judgeLoop()
		}
	}
	return ctx.Err()
}

// step extends each way by the attempts that fit the saved step, and keeps the closest.
func (f *follower) step(number int, saved result.Step) {
	last := number >= len(f.saved.Steps)-1
	event := eventNamed(f.e.System, saved.Event)
	var next, stuck []*way
	if event != nil {
		next, stuck = f.extend([]*ir.Event{pin(f.e, event, saved.Args)}, event, saved.Args)
		next = f.closest(next, saved.State)
	} else {
		next, stuck = f.byState(number, saved)
	}
	for _, f.watched = range slices.Concat(stuck, next) {
		f.monitor.Step(f.watched.previous.state, f.watched.outcome)
	}
	switch {
	case len(next) > 0:
		f.ways = next
		// A step that was saved for failing an assertion repeats the state before it.
		if !last || !sameBindings(saved.State, f.saved.Steps[number-1].State) {
			f.compare(fmt.Sprintf("After step %d", number), saved.State)
		}
	case len(stuck) > 0 && last:
		f.ways = stuck
	case len(stuck) > 0:
		f.stop(number, nil, "%s breaks a claim here, so it has no successor", saved.Event)
	case event != nil:
		f.explain(number, event, saved)
	case saved.Event == "" && len(f.differences(f.ways[0].state, saved.State)) == 0:
		f.note("Steps that change nothing and match no event are left out.")
	default:
		f.explainByState(number, saved)
	}
}

// extend makes the attempts of events that have the saved arguments. If the one
// event is pinned, original is what it was made from.
func (f *follower) extend(events []*ir.Event, original *ir.Event, args result.Bindings) (next, stuck []*way) {
	for _, from := range f.ways {
		for _, event := range events {
			if f.monitor.Barred(event, from.state) {
				continue
			}
			f.e.Approximated = false
			err := f.e.Attempts(event, from.state, func(outcome *eval.Outcome) bool {
				if original != nil {
					outcome.Event = original
				}
				switch extended := (&way{from, outcome, outcome.Next}); {
				case !f.fits(outcome, args):
				case outcome.Next == nil:
					stuck = append(stuck, extended)
				default:
					next = append(next, extended)
				}
				return len(next)+len(stuck) < mostWays*mostWays
			})
			if err != nil || len(next)+len(stuck) >= mostWays*mostWays {
				f.doubt = fmt.Sprintf("%s has too many choices that the trace does not fix", event.Name)
			}
		}
	}
	return next, stuck
}

// byState follows a step whose event is not known, which only the state after it can tell.
func (f *follower) byState(number int, saved result.Step) (next, stuck []*way) {
	next, stuck = f.extend(f.e.System.Events, nil, nil)
	next = slices.DeleteFunc(next, func(w *way) bool { return len(f.differences(w.state, saved.State)) > 0 })
	stuck = slices.DeleteFunc(stuck, func(w *way) bool {
		return number < len(f.saved.Steps)-1 || len(f.differences(w.previous.state, saved.State)) > 0
	})
	if len(next) > 0 && saved.Event != "" {
		f.note("The spec has no event %s; %s does the same.", saved.Event, next[0].outcome.Event.Name)
	}
	return f.closest(next, saved.State), stuck
}

// pin narrows each choice of event that the trace shows to that value, so that no large domain is listed.
func pin(e *eval.Evaluator, event *ir.Event, args result.Bindings) *ir.Event {
	pinned := *event
	pinned.Body = slices.Clone(event.Body)
	for i, stmt := range event.Body {
		if choice, ok := stmt.(*ir.Choose); ok && slices.Contains(event.Shown, choice.Local) {
			saved, _ := lookup(args, choice.Local.Name)
			if v := decode(e, choice.Local.Type, saved); v != nil {
				set := &ir.Type{Kind: ir.Set, Elem: choice.Local.Type}
				domain := ir.Apply(ir.OpIntersect, set, ir.Const(set, value.Set{v}), choice.Domain)
				domain.Pos = choice.Domain.Pos
				pinned.Body[i] = &ir.Choose{Local: choice.Local, Domain: domain}
			}
		}
	}
	return &pinned
}

// fits reports whether an attempt has the saved arguments, as far as it got.
func (f *follower) fits(outcome *eval.Outcome, args result.Bindings) bool {
	return !slices.ContainsFunc(outcome.Event.Shown, func(local *ir.Local) bool {
		saved, present := lookup(args, local.Name)
		return present && outcome.Local(local) != nil && !agrees(f.e, local.Type, outcome.Local(local), saved)
	})
}

// closest keeps one way to each of the states that differ from the saved one in the fewest variables.
func (f *follower) closest(ways []*way, saved result.Bindings) (kept []*way) {
	fewest, seen := len(saved), map[string]bool{}
	for _, w := range ways {
		count := len(f.differences(w.state, saved))
		if count < fewest {
			fewest, kept = count, nil
		}
		if key := w.state.Key(); count == fewest && !seen[key] {
			kept, seen[key] = append(kept, w), true
		}
	}
	if len(kept) > mostWays {
		f.doubt = fmt.Sprintf("the trace leaves more than %d ways open", mostWays)
	}
	return kept[:min(len(kept), mostWays)]
}

// differences lists the variables that are not as saved.
func (f *follower) differences(state eval.State, saved result.Bindings) (variables []*ir.Var) {
	for i, variable := range f.e.System.Vars {
		if old, present := lookup(saved, variable.Name); present && !agrees(f.e, variable.Type, state[i], old) {
			variables = append(variables, variable)
		}
	}
	return variables
}

func (f *follower) contrast(state eval.State, saved result.Bindings) string {
	var parts []string
	for _, variable := range f.differences(state, saved) {
		old, _ := lookup(saved, variable.Name)
		parts = append(parts, fmt.Sprintf("%s is %s where the trace has %s", variable.Name, eval.Show(variable.Type, state[variable.Index]), old))
	}
	return strings.Join(parts, ", and ")
}

// compare notes the first state that is not as saved.
func (f *follower) compare(when string, saved result.Bindings) {
	if contrast := f.contrast(f.ways[0].state, saved); contrast != "" && !f.diverged {
		f.diverged = true
		f.note("%s, %s. From there on the states differ, and the events are followed.", when, contrast)
	}
}

func sameBindings(a, b result.Bindings) bool {
	return slices.EqualFunc(a, b, func(x, y result.Binding) bool { return x.Value.String() == y.Value.String() })
}

// conclude gives the result, but for what is the same in every instance.
func (f *follower) conclude() *result.Result {
	found := &result.Result{
		Verdict: result.HoldsWithinBounds, Parameters: eval.ShowParameters(f.e.System, f.e.Params),
		Claims: monitor.Claims(f.e.System), Replay: &f.replay,
	}
	f.checkSavedClaim(found.Claims)
	for i := range found.Claims {
		claim := &found.Claims[i]
		claim.Status, claim.Reason = result.NotChecked, "this one trace does not settle it"
		if settled, ok := f.claims[claim.Name]; ok {
			claim.Status, claim.Reason, claim.Evidence = settled.Status, settled.Reason, settled.Evidence
		}
		found.Verdict = result.Worse(found.Verdict, claim.Status)
	}
	if len(f.ways) > 0 {
		f.replay.Evidence = f.run(f.ways[0]).Evidence(f.blame)
	} else if f.blame != nil {
		f.replay.Broke = f.blame.Part.Source()
	}
	if f.doubt != "" && found.Verdict.Stands() {
		found.Verdict, f.replay.Impossible, f.replay.Why, f.replay.Broke = result.Unknown, nil, f.doubt, nil
	}
	return found
}

// checkSavedClaim keeps a trace that is still possible from passing just because its claim was not looked at.
func (f *follower) checkSavedClaim(claims []result.Claim) {
	name := f.saved.Claim[strings.LastIndex(f.saved.Claim, "/")+1:]
	at := slices.IndexFunc(claims, func(claim result.Claim) bool { return claim.Name == name || claim.Name == f.saved.Claim })
	switch {
	case name == "" || name == "replay" || f.replay.Impossible != nil:
	case strings.HasSuffix(name, ".refines"), !f.initial && (at < 0 && strings.ContainsAny(name, ". ") || at >= 0 && claims[at].Kind == "leads_to"):
		f.doubt = fmt.Sprintf("every step is possible, but only `prove` can check %s", name)
	case at < 0:
		f.note("The trace was saved for %s, which the spec no longer claims.", name)
	}
}
