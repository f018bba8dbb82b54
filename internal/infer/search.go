package infer

import (
	"context"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
)

// duty is an obligation, and what is known of it.
type duty struct {
	*vc.Obligation
	owner *candidate // nil if the spec states it

	proved bool
	needs  []string
	steps  []step // the counterexamples so far, which may serve again
	// stuckAt is the invariants with which the solver could not decide it.
	stuckAt *ir.System
}

// step is a counterexample. It ends where it begins if there is no event, or the event is at fault.
type step struct {
	before, after *sample
	irrelevant    []string // variables
}

// search strengthens one system.
type search struct {
	tier
	*inference
	stated []*duty
	duties map[string][]*duty // by the name of a candidate
	chosen []*candidate
	// strengthened is the system with the chosen candidates among its invariants.
	strengthened *ir.System
}

func (in *inference) newSearch(system *ir.System) *search {
	s := &search{inference: in, duties: map[string][]*duty{}, strengthened: system}
	s.tier = tier{pool: newPool(system, in.Prover.Seed), languages: map[view]*language{}, banned: map[string]bool{}, penalties: map[family]int{}}
	for _, o := range in.desk.Obligations(system) {
		// No invariant of this file can help a step of refinement in an earlier one.
		if o.System == system && !o.Untouched && o.CoveredBy == nil {
			s.stated = append(s.stated, &duty{Obligation: o})
		}
	}
	return s
}

// run reports whether it made every stated obligation provable.
func (s *search) run(ctx context.Context) (bool, error) {
	for ctx.Err() == nil && s.violation == nil {
		d := s.open()
		if d == nil {
			return !slices.ContainsFunc(s.stated, func(d *duty) bool { return !d.proved }), nil
		}
		counterexample, err := s.settle(d)
		if counterexample == nil && !d.proved && err == nil {
			if s.scopes == nil {
				s.advance(ctx)
			}
			if counterexample = s.cross(ctx, d); counterexample != nil {
				d.steps, d.stuckAt = append(d.steps, *counterexample), nil
			}
		}
		switch {
		case err != nil || ctx.Err() != nil:
			return false, err
		case counterexample == nil:
			if !d.proved && d.owner != nil {
				s.abandon(d.owner)
			}
		case d.owner == nil && d.Start != vc.InvariantState:
			return false, nil
		case s.scopes == nil || !s.learn(ctx, d, *counterexample):
			if !s.advance(ctx) {
				return false, nil
			}
		}
	}
	return false, nil
}

// advance begins the next tier, if there is one. A spec that is inductive as it stands never needs the first.
func (s *search) advance(ctx context.Context) bool {
	costs := []int{6, 9, 11, 13, 16}
	next := slices.Index(costs, s.cost) + 1
	if next == len(costs) {
		return false
	}
	if s.scopes == nil {
		s.scopes = newVocabulary(s.spec, s.system).scopes()
		s.chooseInstances(ctx, s.setting.Values)
	}
	s.rise(ctx, costs[next])
	s.choose(slices.DeleteFunc(s.needed(), func(c *candidate) bool { return s.refuter(ctx, c) != nil }))
	return true
}

// learn excludes the start of a counterexample if the tier can. If not, this is
// Houdini's step: what fails at its end is in no inductive set of the tier. It
// fails if that is something that the spec states.
func (s *search) learn(ctx context.Context, d *duty, counterexample step) bool {
	s.steps++
	s.progress(len(s.chosen))
	if params := counterexample.before.evaluator.Params; s.addInstance(params) {
		s.walk(ctx, params, runLength)
	}
	if d.Start == vc.InvariantState && s.exclude(ctx, counterexample, anyForm) {
		// The cheapest clause is often a weak consequence of a bound, after which counterexamples are hard to find.
		s.exclude(ctx, counterexample, boundsOnly)
		return true
	}
	known := len(s.presumed)
	if d.owner == nil || !s.presume(ctx, counterexample.after) {
		return false
	}
	if counterexample.after.satisfies(d.owner) {
		s.ban(d.owner) // it fails for values that a sample does not try
	}
	s.choose(slices.DeleteFunc(slices.Clone(s.chosen), func(c *candidate) bool {
		return slices.ContainsFunc(s.presumed[known:], func(state *sample) bool { return !state.satisfies(c) })
	}))
	return true
}

// exclude adopts the cheapest candidate that the start of a counterexample does not satisfy, if there is one.
func (s *search) exclude(ctx context.Context, counterexample step, forms forms) bool {
	for {
		c := s.excluding(ctx, counterexample.before, s.remote(counterexample), forms)
		switch {
		case c == nil:
			return false
		case s.named(c.Name) != nil && forms == boundsOnly:
			return true
		case s.named(c.Name) == nil && s.isReadable(c):
			s.adopt(c)
			return true
		}
		s.banned[c.Name] = true
	}
}

// remote lists the collections and maps that play no part in a counterexample.
func (s *search) remote(counterexample step) ir.VarSet {
	remote := ir.VarSet{}
	for _, variable := range s.system.Vars {
		if variable.Type.Kind >= ir.Set && slices.Contains(counterexample.irrelevant, variable.Name) {
			remote[variable] = true
		}
	}
	return remote
}

func (s *search) adopt(c *candidate) {
	if s.duties[c.Name] == nil {
		alone := *s.system
		alone.Invariants = []*ir.Claim{c.Claim}
		for _, o := range vc.Invariance(&alone) {
			if !o.Untouched {
				s.duties[c.Name] = append(s.duties[c.Name], &duty{Obligation: o, owner: c})
			}
		}
	}
	s.choose(append(s.chosen, c))
}

func (s *search) ban(c *candidate) {
	s.banned[c.Name] = true
	s.choose(s.without(c))
}

// abandon gives up a candidate that the solver could not decide, with the unproved ones of its family.
func (s *search) abandon(c *candidate) {
	s.ban(c)
	if c.family == (family{}) {
		return
	}
	s.distrust(c)
	s.choose(slices.DeleteFunc(slices.Clone(s.chosen), func(other *candidate) bool {
		return other.family == c.family && slices.ContainsFunc(s.duties[other.Name], func(d *duty) bool { return !d.proved })
	}))
}

func (s *search) without(c *candidate) []*candidate {
	return slices.DeleteFunc(slices.Clone(s.chosen), func(other *candidate) bool { return other.Name == c.Name })
}

func (s *search) choose(chosen []*candidate) {
	system := *s.system
	system.Invariants = slices.Clone(system.Invariants)
	for _, c := range chosen {
		system.Invariants = append(system.Invariants, c.Claim)
	}
	s.chosen, s.strengthened = chosen, &system
}

func (s *search) named(name string) *candidate {
	if at := slices.IndexFunc(s.chosen, func(c *candidate) bool { return c.Name == name }); at >= 0 {
		return s.chosen[at]
	}
	return nil
}

// stands reports whether d has a proof from invariants that are still chosen.
func (s *search) stands(d *duty) bool {
	return d.proved && !slices.ContainsFunc(d.needs, func(name string) bool { return s.duties[name] != nil && s.named(name) == nil })
}

// agenda lists the stated duties, and those of each candidate that a proof on the list needs.
func (s *search) agenda() (duties []*duty, needed []*candidate) {
	duties = slices.Clone(s.stated)
	for at := 0; at < len(duties); at++ {
		for _, name := range duties[at].needs {
			if c := s.named(name); c != nil && !slices.Contains(needed, c) {
				duties, needed = append(duties, s.duties[name]...), append(needed, c)
			}
		}
	}
	return duties, needed
}

func (s *search) needed() []*candidate {
	_, needed := s.agenda()
	return needed
}

// open returns the next duty to settle, or nil. One with a counterexample at hand
// comes first, and one on which the solver gave up comes last.
func (s *search) open() *duty {
	duties, _ := s.agenda()
	duties = slices.DeleteFunc(duties, s.stands)
	for _, urgent := range []func(*duty) bool{
		func(d *duty) bool { return s.recall(d) != nil },
		func(d *duty) bool { return d.stuckAt == nil || d.owner != nil },
		func(d *duty) bool { return d.stuckAt != s.strengthened },
	} {
		if at := slices.IndexFunc(duties, urgent); at >= 0 {
			return duties[at]
		}
	}
	return nil
}

// recall returns an earlier counterexample to d that no chosen candidate excludes, or nil.
func (s *search) recall(d *duty) *step {
	for _, known := range slices.Backward(d.steps) {
		if d.Start != vc.InvariantState || s.admits(known.before) {
			return &known
		}
	}
	return nil
}

// admits reports whether a state satisfies all the chosen candidates.
func (s *search) admits(state *sample) bool {
	return !slices.ContainsFunc(s.chosen, func(c *candidate) bool { return !state.satisfies(c) })
}

// settle proves d from the chosen candidates, or returns a counterexample, or does neither.
func (s *search) settle(d *duty) (*step, error) {
	d.proved = false
	if known := s.recall(d); known != nil {
		return known, nil
	}
	o := *d.Obligation
	o.System = s.strengthened
	answer, err := s.desk.Settle(&o)
	d.stuckAt = nil
	switch run := answer.Run; {
	case answer.Proved:
		d.proved, d.needs = true, answer.Needs
	case run == nil:
		d.stuckAt = s.strengthened
	default:
		e := s.evaluator(run.Evaluator.Params)
		d.steps = append(d.steps, step{&sample{evaluator: e, state: run.Start}, &sample{evaluator: e, state: run.Last()}, answer.Irrelevant})
		return &d.steps[len(d.steps)-1], err
	}
	return nil, err
}

// prune drops each candidate that the proofs can do without, the latest first. A core need not be minimal.
func (s *search) prune(ctx context.Context) error {
	s.choose(s.needed())
	for _, c := range slices.Backward(s.chosen) {
		if s.named(c.Name) == nil {
			continue
		}
		kept, proofs := s.chosen, map[*duty][]string{}
		s.choose(s.without(c))
		for d := s.open(); d != nil; d = s.open() {
			proofs[d] = d.needs
			if _, err := s.settle(d); err != nil {
				return err
			} else if !d.proved || ctx.Err() != nil {
				for d, needs := range proofs {
					d.proved, d.needs, d.stuckAt = true, needs, nil
				}
				s.choose(kept)
				break
			}
		}
		s.choose(s.needed())
	}
	return nil
}
