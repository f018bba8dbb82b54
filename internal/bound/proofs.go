package bound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// proofs is the oracle for one point of a sweep. Its intervals are oriented:
// in a search for the greatest value they hold the values negated.
type proofs struct {
	Options
	ctx     context.Context
	spec    *ir.Spec
	setting ir.Setting
	param   *ir.Param

	failures     map[string]*result.Claim // what failed at each value
	rangeFailure *result.Claim            // in the latest proof for many values at once
	err          error                    // the first that was not a verdict
}

func (p *proofs) stopped() bool { return p.err != nil || p.ctx.Err() != nil }

// note records an error, unless it only says that time is up.
func (p *proofs) note(err error) {
	if !p.stopped() {
		p.err = err
	}
}

func (p *proofs) orient(values interval) interval {
	if p.Maximize {
		return down.orient(values)
	}
	return values
}

// actual is the value of the parameter for which x stands.
func (p *proofs) actual(x value.Int) value.Int { return *p.orient(point(x)).lo }

// limits is what the options and the parameter's type allow, as far as that is plain without a solver.
func (p *proofs) limits() interval {
	end := func(bound *ir.Expr) *value.Int {
		if bound == nil {
			return nil
		}
		if v, err := eval.New(p.spec.Systems[0], p.setting.Values).Value(bound, nil); err == nil {
			return new(v.(value.Int))
		}
		return nil
	}
	return p.orient(interval{optional(p.From), optional(p.To)}.meet(interval{end(p.param.Type.Lo), end(p.param.Type.Hi)}))
}

// narrowed returns the spec and the setting in which the parameter has just these values.
func (p *proofs) narrowed(values interval) (*ir.Spec, ir.Setting) {
	if values = p.orient(values); values.single() {
		return p.spec, ir.Setting{Values: with(p.setting.Values, p.param, *values.lo), Instance: p.setting.Instance}
	}
	return confined(p.spec, p.param, values), p.setting
}

func (p *proofs) allows(values interval) bool {
	spec, setting := p.narrowed(values)
	if !slices.ContainsFunc(setting.Values, func(v value.Value) bool { return v == nil }) {
		param, assumption := eval.New(spec.Systems[0], setting.Values).Admits()
		return param == nil && assumption == nil
	}
	options := p.Prover
	options.Jobs, options.CrossCheck, options.Progress = 1, false, nil
	options.Effort = p.sideEffort()
	allowed, err := prover.Admits(p.ctx, spec, setting, options)
	p.note(err)
	return allowed
}

// sideEffort is the time for an obligation on which the answer does not depend.
func (p *proofs) sideEffort() time.Duration { return cmp.Or(p.Prover.Effort, prover.DefaultEffort) / 3 }

func (p *proofs) prove(values interval) result.Status {
	options := p.Prover
	options.First, options.Depth = true, -1
	if !values.single() {
		options.Effort = p.sideEffort()
	}
	found, err := p.run(values, options)
	switch {
	case errors.Is(err, prover.ErrVacuous):
		return result.NotChecked
	case err != nil:
		p.note(err)
		return result.Unknown
	case found.Verdict.Stands():
		return found.Verdict
	case !values.single():
		p.rangeFailure = culprit(found)
		return found.Verdict
	}
	failure := culprit(found)
	if found.Verdict == result.Unknown { // a run may yet settle what the solver could not, but there may be many such values
		failure = p.violationAt(*values.lo, failure, 1+p.MaxStates/10)
	}
	p.failures[values.lo.String()] = failure
	return failure.Status
}

func (p *proofs) run(values interval, options prover.Options) (*result.Result, error) {
	options.Progress = func(done, total int) { p.report(values, fmt.Sprintf("%d of %d obligations", done, total)) }
	spec, setting := p.narrowed(values)
	return prover.Prove(p.ctx, spec, setting, options)
}

func (p *proofs) report(values interval, doing string) {
	if p.Progress == nil {
		return
	}
	var place []string
	for _, axis := range p.Sweep {
		place = append(place, axis.Param.Name+" = "+eval.Show(axis.Param.Type, p.setting.Values[axis.Param.Index]).String())
	}
	if values.single() {
		place = append(place, p.equation(*values.lo))
	} else {
		place = append(place, "a range of "+p.param.Name)
	}
	p.Progress(strings.Join(place, ", ") + ": " + doing)
}

func (p *proofs) equation(x value.Int) string { return p.param.Name + " = " + p.actual(x).String() }

// culprit returns the claim that best explains a verdict that does not stand.
func culprit(found *result.Result) *result.Claim {
	deciding := slices.DeleteFunc(slices.Clone(found.Claims), func(claim result.Claim) bool { return claim.Status != found.Verdict })
	if len(deciding) == 0 {
		return &result.Claim{Name: "the spec", Status: found.Verdict}
	}
	// A claim that only leans on another explains nothing, and a shorter trace explains better.
	rank := func(claim result.Claim) int { return len(claim.Trace) + len(claim.LeansOn) }
	return new(slices.MinFunc(deciding, func(a, b result.Claim) int { return rank(a) - rank(b) }))
}

// whyNothingIsAllowed is the input error for a search with no value to try.
func (p *proofs) whyNothingIsAllowed() error {
	remedy := "change the fixed parameters or the limits, or set an assumption aside with --without"
	if limits := p.limits(); !limits.empty() {
		options := p.Prover
		options.First, options.Depth = true, -1
		if _, err := p.run(limits, options); errors.Is(err, prover.ErrVacuous) {
			input, _ := errors.AsType[*result.InputError](err)
			input.Diagnostics[0].Message = fmt.Sprintf("no value of %s is left to try: %s", p.param.Name, input.Diagnostics[0].Message)
			return input
		}
	}
	return p.spec.Errorf(p.param.Pos, "no value of %s is left to try; %s", p.param.Name, remedy)
}
