// Package replay follows a saved trace in a spec that may have been edited since.
//
// The trace is a schedule: its events and their arguments must be possible, and
// its states only decide between the attempts that fit, since an edit may change
// what an event does. Where the trace leaves something open, such as a variable
// that is new, every way is followed at once. Whatever is followed is a real run
// on the reference evaluator, so a violation is real too; the lack of one says
// nothing about any other run.
package replay

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// mostWays is the number of states, and of values of new parameters, that are followed at once.
const mostWays = 1024

// Replay follows saved in spec. A parameter takes its value from setting, or else
// from the trace, or else from the spec's first instance.
func Replay(ctx context.Context, spec *ir.Spec, setting ir.Setting, saved *Saved) (*result.Result, error) {
	notes, err := compareVariables(spec.Systems[0], saved)
	if err != nil {
		return nil, err
	}
	values, more := parameters(spec.Systems[0], setting, saved)
	notes = append(notes, more...)
	found := refusal(spec.Systems[0], setting, values)
	if found == nil {
		if found, err = followAll(ctx, spec, ir.Setting{Values: values, Instance: -1}, saved); err != nil {
			return nil, err
		}
	}
	found.Format, found.Command, found.File = result.Format, "replay", spec.File
	found.Replay.File, found.Replay.Claim, found.Replay.Steps = saved.File, saved.Claim, len(saved.Steps)-1
	found.Replay.Notes = append(notes, found.Replay.Notes...)
	return found, nil
}

// followAll tries each value of the parameters that have none, and gives the worst result.
func followAll(ctx context.Context, spec *ir.Spec, setting ir.Setting, saved *Saved) (worst *result.Result, _ error) {
	all, err := instances.List(ctx, spec, setting, mostWays+1)
	if err != nil {
		return nil, err
	}
	for _, instance := range all {
		f := newFollower(instance, saved)
		if len(all) > mostWays {
			f.doubt = "the parameters that the trace does not fix have too many values to try; fix them with -p"
		}
		if err := f.follow(ctx); err != nil {
			return nil, err
		}
		found := f.conclude()
		if worst == nil || result.Worse(worst.Verdict, found.Verdict) != worst.Verdict ||
			found.Verdict == worst.Verdict && len(found.Replay.Trace) > len(worst.Replay.Trace) {
			worst = found
		}
	}
	return worst, nil
}

func compareVariables(system *ir.System, saved *Saved) (notes []string, _ error) {
	var added, removed []string
	first := saved.Steps[0].State
	for _, variable := range system.Vars {
		if _, present := lookup(first, variable.Name); !present {
			added = append(added, variable.Name)
		}
	}
	for _, binding := range first {
		if !slices.ContainsFunc(system.Vars, func(v *ir.Var) bool { return v.Name == binding.Name }) {
			removed = append(removed, binding.Name)
		}
	}
	sharesEvent := slices.ContainsFunc(saved.Steps, func(step result.Step) bool { return eventNamed(system, step.Event) != nil })
	if len(added) == len(system.Vars) && !sharesEvent && (len(first) > 0 || len(saved.Steps) > 1) {
		return nil, fileError(saved.File, "the trace has no variable or event in common with %s; is it a trace of another spec?", system.File)
	}
	if added != nil {
		notes = append(notes, "Not in the trace, so left to the spec: "+strings.Join(added, ", ")+".")
	}
	if removed != nil {
		notes = append(notes, "Not in the spec, so ignored: "+strings.Join(removed, ", ")+".")
	}
	return notes, nil
}

func eventNamed(system *ir.System, name string) *ir.Event {
	if at := slices.IndexFunc(system.Events, func(event *ir.Event) bool { return event.Name == name }); at >= 0 {
		return system.Events[at]
	}
	return nil
}

func parameters(system *ir.System, setting ir.Setting, saved *Saved) (values []value.Value, notes []string) {
	values = make([]value.Value, len(system.Params))
	copy(values, setting.Values)
	for i, param := range system.Params {
		e := eval.New(system, values)
		old, present := lookup(saved.Params, param.Name)
		if values[i] == nil && present {
			values[i] = decode(e, param.Type, old)
		}
		if values[i] == nil && len(system.Instances) > 0 {
			values[i] = system.Instances[0].Values[i]
		}
		if present && values[i] != nil && !agrees(e, param.Type, values[i], old) {
			notes = append(notes, fmt.Sprintf("%s is %s here, and was %s.", param.Name, eval.Show(param.Type, values[i]), old))
		}
	}
	return values, notes
}

// refusal is the result if the spec no longer allows the trace's parameters. It
// is nil if it does, or if the user's own values are to blame, which is an error.
func refusal(system *ir.System, setting ir.Setting, values []value.Value) *result.Result {
	param, assumption := eval.New(system, values).Admits()
	if param == nil && assumption == nil {
		return nil
	}
	own := make([]value.Value, len(values))
	copy(own, setting.Values)
	if param, assumption := eval.New(system, own).Admits(); param != nil || assumption != nil {
		return nil
	}
	replay := &result.Replay{Impossible: new(0)}
	if param != nil {
		replay.Why = fmt.Sprintf("%s = %s is outside the parameter's type", param.Name, eval.Show(param.Type, values[param.Index]))
		replay.Broke = param.Pos.Source()
	} else {
		replay.Why, replay.Broke = fmt.Sprintf("the parameters break the assumption %q", assumption.Name), assumption.Expr().Pos.Source()
	}
	return &result.Result{Verdict: result.HoldsWithinBounds, Parameters: eval.ShowParameters(system, values), Replay: replay}
}
