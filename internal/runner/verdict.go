package runner

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// judge gives the status of every claim, once the search has ended.
func (s *search) judge() ([]result.Claim, error) {
	live, err := s.judgeLiveness()
	if err != nil {
		return nil, err
	}
	var claims []result.Claim
	for _, g := range s.plan.goals {
		found, err := s.settle(g)
		claim := g.claim
		if err := s.decide(&claim, found, err); err != nil {
			return nil, err
		}
		switch claim.Kind {
		case ir.ClaimImplements:
			s.checkServiceAssumptions(&claim)
		case ir.ClaimDefined:
			claims = append(claims, live...)
		}
		claims = append(claims, claim)
	}
	return claims, nil
}

// decide sets the status of a claim, given what was found of it and what came of confirming that.
func (s *search) decide(claim *result.Claim, found *result.Evidence, err error) error {
	bounds, reachable := s.bounds(), claim.Kind == kindReachable
	switch {
	case doubt(err):
		claim.Status, claim.Reason = result.Unknown, err.Error()
	case err != nil:
		return err
	case found != nil && reachable:
		claim.Status, claim.Evidence = result.Holds, *found
	case found != nil:
		claim.Status, claim.Evidence = result.Violated, *found
	case s.stopped != "":
		claim.Status, claim.Reason = result.Unknown, "the search is not complete: "+s.stopped
	case reachable && bounds != nil:
		claim.Status, claim.Reason = result.Unknown, "no such state is within the bounds: "+strings.Join(bounds, "; ")
	case reachable:
		claim.Status, claim.Reason, claim.Given = result.Violated, "no reachable state satisfies it", s.given()
	case bounds != nil:
		claim.Status = result.HoldsWithinBounds
	default:
		claim.Status = result.Holds
	}
	return nil
}

func (s *search) given() (given result.Bindings) {
	for i, param := range s.instance.System.Params {
		given = append(given, result.Binding{Name: param.Name, Value: eval.Show(param.Type, s.instance.Params[i])})
	}
	return given
}

func (s *search) checkServiceAssumptions(claim *result.Claim) {
	for _, implements := range s.instance.System.Implements {
		for _, assumption := range implements.Service.Assumptions {
			switch failure, err := s.instance.Exact().Sibling(implements.Service).Check(assumption, nil); {
			case failure != nil:
				claim.Status, claim.Evidence = result.Violated, result.Evidence{Given: s.given(), Broke: failure.Part.Source()}
				claim.Reason = fmt.Sprintf("these parameters break the assumption %q of %s", assumption.Name, implements.Service.File)
				return
			case err != nil && claim.Status.Stands():
				claim.Status, claim.Reason = result.Unknown, err.Error()
			}
		}
	}
}

// bounds lists the ways in which the search fell short of the whole system.
func (s *search) bounds() (bounds []string) {
	if s.Tally.Dropped {
		bounds = append(bounds, "states outside `within` were dropped")
	}
	if s.Tally.Bounds.Saturated {
		bounds = append(bounds, fmt.Sprintf("timers stopped at %d", s.instance.Saturate))
	}
	if s.Tally.Bounds.Approximated {
		bounds = append(bounds, "only some values of an infinite type were tried")
	}
	if s.set.Compact() {
		bounds = append(bounds, "states were told apart by fingerprints")
	}
	return bounds
}

// summarise adds the figures of this search to those of the instances before.
func (s *search) summarise(sum *summary) error {
	if s.resumable && s.stopped != "" {
		sum.Growing = s.growing()
	}
	s.stopped = cmp.Or(s.stopped, s.cyclesStopped)
	sum.States, sum.Complete = sum.States+int64(s.set.Len()), s.stopped == ""
	if s.stopped == stoppedSettled {
		sum.Settled = true
	} else if s.stopped != "" {
		sum.Stopped = s.stopped
	}
	if sum.Depth = max(sum.Depth, s.Depth); s.set.Len() > s.LevelEnd {
		sum.Depth = max(sum.Depth, s.Depth+1)
	}
	for i, event := range s.instance.System.Events {
		at := slices.IndexFunc(sum.Coverage, func(c result.Coverage) bool { return c.Event == event.Name })
		if at < 0 {
			at, sum.Coverage = len(sum.Coverage), append(sum.Coverage, result.Coverage{Event: event.Name})
		}
		sum.Coverage[at].Fired += s.Tally.Fired[i]
		sum.Transitions += s.Tally.Fired[i]
	}
	for finding, spots := range s.Tally.Spots {
		if len(spots) > 0 && s.plan.findings[finding].inStep {
			sum.Faulty = addOnce(sum.Faulty, s.instance.System.Events[spots[0].Event].Name)
		}
	}
	for _, bound := range s.bounds() {
		sum.Bounds = addOnce(sum.Bounds, bound)
	}
	if n := float64(s.set.Len()); s.set.Compact() {
		sum.MissChance = min(sum.MissChance+max(n*(n-1), 1)/math.Exp2(65), 1)
	}
	if s.options.Compact && s.plan.liveness {
		sum.Warnings = addOnce(sum.Warnings, s.warning(ir.Pos{}, "states are stored exactly, since liveness cannot be checked on fingerprints"))
	}
	for kind, list := range []*[]result.StateGroup{deadlocks: &sum.Deadlocks, selfLoops: &sum.SelfLoops, receptions: &sum.Receptions} {
		for _, g := range s.Tally.Groups[kind].List {
			if err := s.addGroup(list, groupKind(kind), g); err != nil && !doubt(err) {
				return err
			}
		}
	}
	return nil
}

func addOnce[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

const (
	// longestExample is the greatest number of steps in the trace of a group.
	longestExample = 10_000
	restLabel      = "others"
)

func (s *search) addGroup(list *[]result.StateGroup, kind groupKind, g group) error {
	label, example := restLabel, (*walk)(nil)
	if !g.Rest {
		var state eval.State
		if s.set.Compact() || len(s.set.Path(g.First)) <= longestExample {
			var err error
			if example, err = s.walkTo(g.First); err != nil {
				return err
			}
			state = example.last
		} else {
			state = s.packing.State(s.set.State(g.First))
		}
		if label = showVariables(s.plan.groupBy, state); kind == receptions {
			label = s.nextMessage(s.plan.conditions[g.Subject], state) + " with " + label
		}
	}
	if at := slices.IndexFunc(*list, func(other result.StateGroup) bool { return other.Label == label }); at >= 0 {
		(*list)[at].Count += g.Count
		return nil
	}
	if len(*list) > mostGroups {
		(*list)[mostGroups] = result.StateGroup{Label: restLabel, Count: (*list)[mostGroups].Count + g.Count}
		return nil
	}
	if *list = append(*list, result.StateGroup{Label: label, Count: g.Count}); example == nil {
		return nil
	}
	run, err := s.replay(example, example.moves)
	if err == nil {
		(*list)[len(*list)-1].Evidence = run.Evidence(nil)
	}
	return err
}

// nextMessage names the channel of an unspecified reception, and the message in one example of it.
func (s *search) nextMessage(c condition, state eval.State) string {
	channel := c.channel.Var
	messages := value.Items(state[channel.Index])
	if len(messages) == 0 {
		return channel.Name
	}
	message := messages[0]
	if failure, _ := s.instance.Evaluator().Explain(c.next, state); channel.Type.Kind != ir.List && failure != nil && failure.Witness != nil {
		message = failure.Witness[0].Value
	}
	return fmt.Sprintf("%s (such as %s)", channel.Name, eval.Show(channel.Type.Elem, message))
}
