// Package loaded lets the public packages share a spec without showing its core to their users.
package loaded

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// Spec is a spec that has been read and checked.
type Spec struct {
	core     *ir.Spec
	warnings []result.Diagnostic
}

// Load reads the spec at path.
func Load(path string, options reader.Options) (*Spec, error) {
	core, warnings, err := reader.Load(path, options)
	if err != nil {
		return nil, err
	}
	return &Spec{core, warnings}, nil
}

// Warnings returns what reading s found to warn of.
func (s *Spec) Warnings() []result.Diagnostic { return slices.Clone(s.warnings) }

// Run settles the parameters and calls an engine. If ctx ends before the engine has a result, the verdict is unknown.
func (s *Spec) Run(ctx context.Context, selection reader.Selection, parameters map[string]string,
	engine func(*ir.Spec, ir.Setting) (*result.Result, error),
) (*result.Result, error) {
	if s == nil || s.core == nil {
		return nil, errors.New("the spec must come from spec.Load or spec.Parse")
	}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		selection.Assignments = append(selection.Assignments, name+"="+parameters[name])
	}
	setting, err := reader.Settle(s.core, selection)
	if err != nil {
		return nil, err
	}
	found, err := engine(s.core, setting)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		found = &result.Result{Format: result.Format, Verdict: result.Unknown, File: s.core.File, Claims: []result.Claim{}}
	} else if err != nil {
		return nil, err
	}
	found.Diagnostics = append(append([]result.Diagnostic{}, s.warnings...), found.Diagnostics...)
	return found, nil
}
