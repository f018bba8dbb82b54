package soundness

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/soundness/brute"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// particulars are the parts of a reason that differ from spec to spec.
var particulars = regexp.MustCompile(` at \S+$|; (add|fix) .*`)

// fixed returns the values that the prover is given, and the instances that its verdicts then cover.
func (c *comparison) fixed() ([]value.Value, []*instance) {
	if c.Fixed || len(c.chosen.Params) == 0 {
		return c.chosen.Params, []*instance{c.chosen}
	}
	return make([]value.Value, len(c.chosen.Params)), c.exact
}

// satisfying lists the states, reachable or not, in which the invariants hold.
func (in *instance) satisfying(invariants []*ir.Claim) []*brute.State {
	states := in.typed.List
	if !in.typed.Complete {
		states = slices.Concat(in.reached.List, states)
	}
	return slices.DeleteFunc(slices.Clone(states), func(s *brute.State) bool { return !in.Satisfies(invariants, s) })
}

// failures finds the cells that fail, given some invariants.
func (in *instance) failures(invariants []*ir.Claim) brute.Failures {
	failures := brute.Failures{}
	in.CheckStarts(failures, in.starts.List, in.startUndefined)
	states := in.satisfying(invariants)
	in.CheckSteps(failures, states)
	in.CheckTerminal(failures, states)
	return failures
}

func (c *comparison) compareProver() *Fault {
	values, covered := c.fixed()
	for _, in := range covered {
		c.list(in)
	}
	options := prover.Options{Session: c.Session, Effort: c.Effort, Depth: -1}
	if c.Seed%16 == 0 {
		options.Depth = 2
	}
	found, err := prover.Prove(c.ctx, c.spec, ir.Setting{Values: values, Instance: -1}, options)
	if errors.Is(err, prover.ErrVacuous) {
		if slices.ContainsFunc(covered, func(in *instance) bool { return len(in.starts.List) > 0 }) {
			return faultf("the prover finds no initial state", "%v", err)
		}
		return nil
	} else if err != nil {
		return faultf("the prover broke", "%v", err)
	}
	for _, cell := range found.Obligations {
		if !cell.Untouched {
			c.Tally["cells "+string(cell.Status)]++
		}
		if cell.Status == result.Unknown {
			c.Tally["unknown: "+particulars.ReplaceAllString(cell.Reason, "")]++
		}
	}
	for _, claim := range found.Claims {
		c.Tally["claims: "+claim.Kind+" "+string(claim.Status)]++
	}
	for _, in := range covered {
		if fault := c.compareCells(in, found, c.Fixed || len(values) == 0); fault != nil {
			return fault
		} else if fault := in.compareClaims(found); fault != nil {
			return fault
		}
	}
	return c.replayAll(found, c.chosen.setting.Instance)
}

func (c *comparison) compareCells(in *instance, found *result.Result, fixed bool) *Fault {
	failures, whole := in.failures(in.System.Invariants), fixed && in.typed.Complete && (in.starts.Complete || in.startUndefined)
	for _, cell := range found.Obligations {
		isLiveness := slices.ContainsFunc(in.System.LeadsTo, func(claim *ir.LeadsTo) bool { return claim.Name == cell.Claim })
		if isLiveness || cell.Event == result.InitEvent && in.startUndefined && cell.Claim != ir.ClaimDefined {
			continue
		}
		from := failures[brute.Cell{Event: cell.Event, Claim: cell.Claim}]
		refuted := cell.Status == result.NotInductive || cell.Status == result.Violated
		switch c.Tally["cells compared"]++; {
		case cell.Status == result.Proved && from != nil:
			return faultf("a false cell is proved", "%s × %s fails from %s", cell.Event, cell.Claim, in.show(from))
		case whole && refuted && from == nil && !in.Approximated:
			return faultf("a true cell is refuted", "%s × %s, with %s", cell.Event, cell.Claim, in.show(&brute.State{}))
		case c.Strict && cell.Status == result.Unknown && !strings.Contains(cell.Reason, "time allowed"):
			return faultf("a cell is unknown", "%s × %s: %s", cell.Event, cell.Claim, cell.Reason)
		case whole && cell.Status == result.Unknown:
			c.Tally["cells of finite specs that are unknown"]++
			fallthrough
		case whole:
			c.Tally["cells of finite specs"]++
		}
	}
	return nil
}

// compareClaims checks that a proved claim holds where it is reached, and needs no invariant but proved ones.
func (in *instance) compareClaims(found *result.Result) *Fault {
	proved := map[string]bool{}
	for _, claim := range found.Claims {
		proved[claim.Name] = claim.Status == result.Proved
	}
	invariants := slices.DeleteFunc(slices.Clone(in.System.Invariants), func(claim *ir.Claim) bool { return !proved[claim.Name] })
	violated, failing := in.violated(), in.failures(invariants).Claims()
	for _, claim := range in.System.LeadsTo {
		failing[claim.Name] = proved[claim.Name] && in.Starves(claim, in.satisfying(invariants))
	}
	for _, claim := range found.Claims {
		if proved[claim.Name] && violated[claim.Name] {
			return faultf("a proved claim is violated", "%s, with %s", claim.Name, in.show(&brute.State{}))
		} else if proved[claim.Name] && failing[claim.Name] {
			return faultf("a proved claim does not follow from the proved invariants", "%s, with %s", claim.Name, in.show(&brute.State{}))
		}
	}
	return nil
}
