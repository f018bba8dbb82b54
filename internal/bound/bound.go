// Package bound finds the least or the greatest value of a parameter at which a
// spec is proved.
//
// Each value is proved, refuted, unknown, or excluded by the types and the
// assumptions. Nothing makes the proved values an interval, so the search
// (search.go) begins at the extreme allowed value and tries a few in turn: a
// proof among those is the answer for certain. Only then does it gallop and
// bisect, and afterwards it tries what it skipped, if that is few. Last, it
// attempts one proof for all values on the safe side. The notes of the answer
// (notes.go) say what is known of each side, and what is not.
package bound

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Options say what to search for.
type Options struct {
	Parameter string
	Maximize  bool
	From, To  *big.Int // limits, both included; nil is none
	Without   []string // assumptions to set aside
	Sweep     []Axis
	// Few is how many values are worth trying one by one. The default is DefaultFew.
	Few int
	// MaxStates limits the exploration that seeks a trace. The default is DefaultMaxStates.
	MaxStates int64
	Shard     prover.Shard // of the points of the sweep
	Prover    prover.Options
	Progress  func(doing string)
}

// The defaults of Options.
const (
	DefaultFew       = 32
	DefaultMaxStates = 10_000_000
)

// Search answers at each point of the sweep. A value that setting gives the parameter is ignored.
func Search(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	options.Few, options.MaxStates = cmp.Or(options.Few, DefaultFew), cmp.Or(options.MaxStates, DefaultMaxStates)
	param, err := integerParam(spec, options.Parameter)
	if err != nil {
		return nil, err
	}
	if spec, err = without(spec, options.Without); err != nil {
		return nil, err
	}
	points, err := sweepPoints(spec, setting, param, options.Sweep)
	if err != nil {
		return nil, err
	}
	found := header(spec, setting, options)
	var nothingAllowed error
	for i, values := range points {
		row := result.BoundRow{Status: result.NotChecked, Summary: "left to another shard"}
		if options.Shard.Count == 0 || i%options.Shard.Count+1 == options.Shard.Index {
			p := &proofs{ctx: ctx, Options: options, spec: spec, param: param, setting: ir.Setting{Values: values, Instance: setting.Instance}}
			if row = p.answer(); p.err != nil {
				return nil, p.err
			} else if row.Status == result.NotChecked && len(options.Sweep) == 0 {
				nothingAllowed = p.whyNothingIsAllowed()
			}
		}
		shown := eval.ShowParameters(spec.Systems[0], values)
		for _, axis := range options.Sweep {
			row.At = append(row.At, shown[axis.Param.Index])
		}
		found.Bound.Rows = append(found.Bound.Rows, row)
	}
	if nothingAllowed != nil {
		return nil, nothingAllowed
	}
	return conclude(found, options.Shard.Count > 0)
}

func integerParam(spec *ir.Spec, name string) (*ir.Param, error) {
	var integers []string
	for _, param := range spec.Systems[0].Params {
		switch isInteger := param.Type.Kind == ir.Int; {
		case param.Name == name && isInteger:
			return param, nil
		case param.Name == name:
			return nil, spec.Errorf(param.Pos, "%s is not an integer, so it has no next value; choose an integer parameter", name)
		case isInteger:
			integers = append(integers, param.Name)
		}
	}
	return nil, spec.Errorf(ir.Pos{}, "there is no parameter %q; the integer parameters are: %s", name, cmp.Or(strings.Join(integers, ", "), "none"))
}

// header is the result without its rows.
func header(spec *ir.Spec, setting ir.Setting, options Options) *result.Result {
	system := spec.Systems[0]
	found := &result.Result{Format: result.Format, Command: "bound", File: spec.File, Bound: &result.Bound{
		Parameter: options.Parameter, Maximize: options.Maximize, Without: options.Without, From: options.From, To: options.To,
	}}
	found.Parameters = slices.DeleteFunc(eval.ShowParameters(system, setting.Values), func(p result.Parameter) bool {
		return p.Name == options.Parameter || slices.ContainsFunc(options.Sweep, func(axis Axis) bool { return axis.Param.Name == p.Name })
	})
	for _, assumption := range system.Assumptions {
		if assumption.Name != "" {
			found.Assumptions = append(found.Assumptions, assumption.Name)
		}
	}
	return found
}

// conclude gives a result the verdict of its worst row, and the value of its only one.
func conclude(found *result.Result, partial bool) (*result.Result, error) {
	rows := found.Bound.Rows
	found.Verdict, found.Value = result.NotChecked, nil
	for _, row := range rows {
		found.Verdict = result.Worse(found.Verdict, row.Status)
	}
	switch {
	case partial:
		found.Verdict = result.Worse(found.Verdict, result.Unknown)
	case found.Verdict == result.NotChecked:
		return nil, (&ir.Spec{File: found.File}).Errorf(ir.Pos{},
			"the types and the assumptions exclude every point of the sweep; change it, or set an assumption aside with --without")
	case len(rows) == 1 && found.Verdict.Stands():
		found.Value = rows[0].Value
	}
	return found, nil
}

// Merge joins the shards of one sweep, which must be in order.
func Merge(shards []*result.Result) (*result.Result, error) {
	for _, shard := range shards {
		if shard.Bound == nil || len(shard.Bound.Rows) != len(shards[0].Bound.Rows) {
			return nil, errors.New("the shards do not list the same points")
		}
	}
	merged, table := *shards[0], *shards[0].Bound
	merged.Bound, table.Rows = &table, slices.Clone(table.Rows)
	for i := range table.Rows {
		table.Rows[i] = shards[i%len(shards)].Bound.Rows[i]
	}
	return conclude(&merged, false)
}

func optional(n *big.Int) *value.Int {
	if n == nil {
		return nil
	}
	return new(value.FromBig(n))
}
