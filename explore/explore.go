// Package explore visits every reachable state of an instance of a spec. It needs no solver.
//
// A claim that fails is a verdict, not an error, and so is a budget or a context
// that ends: the claims still open are then [result.Unknown]. An error is a
// [*result.InputError] if the spec or the options are wrong.
package explore

import (
	"context"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/loaded"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/result"
	"github.com/evident/evident/spec"
)

// Options steer a search. The zero value takes the spec's first instance, on every processor.
type Options struct {
	// Parameters fixes parameters and the sizes of sorts, with values written as in a spec.
	Parameters map[string]string
	// Instance names an instance block, whose values Parameters may override.
	Instance string

	Jobs      int   // threads
	MaxStates int64 // 0 is no limit
	MaxMemory int64 // in bytes; 0 is most of what the machine allows
	First     bool  // stop at the first violation
}

// Explore checks the claims of s in every reachable state, as `evident explore` does.
func Explore(ctx context.Context, s *spec.Spec, options Options) (*result.Result, error) {
	limits := runner.Options{Jobs: options.Jobs, MaxStates: options.MaxStates, MaxMemory: options.MaxMemory, First: options.First}
	return (*loaded.Spec)(s).Run(ctx, reader.Selection{Instance: options.Instance, FirstInstance: true}, options.Parameters,
		func(core *ir.Spec, setting ir.Setting) (*result.Result, error) {
			return runner.Explore(ctx, core, setting, limits)
		})
}
