// Package proofs proves the claims of a spec with an SMT solver, which must be on the PATH.
//
// A claim that fails is a verdict, not an error, and so is a context that ends:
// the verdict is then [result.Unknown]. An error is a [*result.InputError] if
// the spec or the options are wrong. Any other means that the solver is missing
// or broke, or that evident found a fault in itself.
package proofs

import (
	"context"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/loaded"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
	"github.com/evident/evident/spec"
)

// Options steer a proof. The zero value covers all parameters, with Z3, every processor and no cache.
type Options struct {
	// Parameters fixes parameters and the sizes of sorts, with values written as in a spec.
	Parameters map[string]string
	// Instance names an instance block, whose values Parameters may override.
	Instance string

	Solver   string        // z3 or cvc5
	Jobs     int           // solver processes at once
	Effort   time.Duration // after which an obligation is unknown; 0 is the default of the command line
	CacheDir string        // a folder in which to keep the solver's answers
}

// Prove discharges every obligation of s, as `evident prove` does.
func Prove(ctx context.Context, s *spec.Spec, options Options) (*result.Result, error) {
	return run(ctx, s, options, prover.Prove)
}

// Refine checks the chain of refinement steps that ends in s, as `evident refine` does.
func Refine(ctx context.Context, s *spec.Spec, options Options) (*result.Result, error) {
	return run(ctx, s, options, prover.Refine)
}

type engine func(context.Context, *ir.Spec, ir.Setting, prover.Options) (*result.Result, error)

func run(ctx context.Context, s *spec.Spec, o Options, prove engine) (*result.Result, error) {
	return (*loaded.Spec)(s).Run(ctx, reader.Selection{Instance: o.Instance}, o.Parameters,
		func(core *ir.Spec, setting ir.Setting) (*result.Result, error) {
			return prove(ctx, core, setting, prover.Options{Solver: o.Solver, Jobs: o.Jobs, Effort: o.Effort, CacheDir: o.CacheDir})
		})
}
