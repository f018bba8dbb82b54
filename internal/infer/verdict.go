package infer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/runner"
	"github.com/evident/evident/internal/trace"
	"github.com/evident/evident/result"
)

// propose gives the candidates names that the spec does not use, and writes them out.
func (in *inference) propose(candidates []*candidate) *result.Proposal {
	taken := map[string]bool{}
	for _, claim := range monitor.Claims(in.spec.Systems[0]) {
		taken[claim.Name] = true
	}
	proposal := &result.Proposal{Invariants: []string{}}
	var text strings.Builder
	for _, c := range candidates {
		name := c.topic()
		for n := 2; taken[name]; n++ {
			name = c.topic() + "_" + strconv.Itoa(n)
		}
		taken[name], proposal.Invariants = true, append(proposal.Invariants, name)
		text.WriteString(c.block(name))
	}
	proposal.Text = text.String()
	return proposal
}

// reread loads the spec, as it was first read, with text after it.
func (in *inference) reread(text string) (*ir.Spec, error) {
	overlay := map[string][]byte{}
	for path, source := range in.spec.Sources {
		overlay[path] = []byte(source)
	}
	overlay[in.spec.File] = []byte(in.spec.Sources[in.spec.File] + "\n" + text)
	spec, _, err := reader.Load(in.spec.File, reader.Options{Overlay: overlay})
	return spec, err
}

func (in *inference) isReadable(c *candidate) bool {
	_, err := in.reread(in.propose([]*candidate{c}).Text)
	return err == nil
}

// prove runs the prover on the spec with text after it. It lists the leads_to claims as not checked.
func (in *inference) prove(ctx context.Context, text string) (*result.Result, error) {
	spec, err := in.reread(text)
	if err != nil {
		return nil, fmt.Errorf("evident found a fault in itself; please report it: it cannot read its own proposal: %s\n%s", err.Error(), text)
	}
	liveness := spec.Systems[0].LeadsTo
	for _, system := range spec.Systems {
		system.LeadsTo = nil
	}
	found, err := prover.Prove(ctx, spec, in.setting, in.Prover)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return &result.Result{Format: result.Format, Verdict: result.Unknown, File: spec.File}, nil
	} else if err != nil {
		return nil, err
	}
	for _, claim := range liveness {
		found.Claims = append(found.Claims, result.Claim{Name: claim.Name, Kind: "leads_to", Status: result.NotChecked, Doc: claim.Doc, Source: claim.Pos.Source()})
	}
	return found, nil
}

// certify has the prover judge the proposal.
func (in *inference) certify(ctx context.Context, search findings) (*result.Result, error) {
	proposal := in.propose(search.candidates)
	found, err := in.prove(ctx, proposal.Text)
	if err == nil && found.Verdict == result.Violated && proposal.Text != "" {
		// The violation may be that of a candidate, which says nothing against the spec.
		proposal = in.propose(nil)
		found, err = in.prove(ctx, "")
	}
	if err != nil || found.Verdict == result.Violated {
		return found, err
	}
	found.Proposal = proposal
	if found.Verdict == result.Proved {
		return found, nil
	}
	switch {
	case search.timedOut || ctx.Err() != nil:
		proposal.Reason = "The time ran out. Allow more with --timeout, or fix parameters with -p."
	case search.complete && found.Verdict == result.NotInductive:
		proposal.Reason = "A step of refinement is open in an earlier file, where invariants of this one are of no use. Run infer on that file."
	case search.complete:
		proposal.Reason = "The prover could not finish the proof. Allow it more with --effort."
	default:
		proposal.Reason = "No invariants of the forms tried complete the proof. `evident prove` shows a step that is still open."
	}
	found.Verdict = result.Unknown
	for i, claim := range found.Claims {
		if claim.Status == result.NotInductive {
			found.Claims[i].Status, found.Claims[i].Reason, found.Claims[i].Evidence = result.Unknown, "it is not yet inductive", result.Evidence{}
		}
	}
	return found, nil
}

// shortestStates bounds the search for a shorter violation than a random run's.
const shortestStates = 100_000

// refute reports a run that violates a claim, or a shorter one of the same instance.
func (in *inference) refute(ctx context.Context, run *trace.Run) (*result.Result, error) {
	system, params := run.Evaluator.System, run.Evaluator.Params
	found := &result.Result{Format: result.Format, Verdict: result.Violated, File: in.spec.File, Parameters: eval.ShowParameters(system, params)}
	explored, err := runner.Explore(ctx, in.spec, ir.Setting{Values: params, Instance: -1}, runner.Options{Jobs: 1, MaxStates: shortestStates, SafetyOnly: true})
	if err == nil { // the runner cannot take every spec
		found.Claims = slices.DeleteFunc(explored.Claims, func(claim result.Claim) bool {
			return claim.Status != result.Violated || claim.Name == ir.ClaimDeadlock || claim.Kind == "reachable"
		})
	}
	if len(found.Claims) == 0 {
		claim, err := replay(run)
		if err != nil {
			return nil, fmt.Errorf("evident found a fault in itself; please report it: %w", err)
		}
		found.Claims = []result.Claim{claim}
	}
	return found, nil
}

// replay makes the moves of a violating run again, and names the claim that it violates.
func replay(random *trace.Run) (result.Claim, error) {
	moves := make([]trace.Move, len(random.Steps))
	for i, step := range random.Steps {
		moves[i] = trace.Move{Event: step.Event, Choices: step.Choices}
	}
	e := eval.New(random.Evaluator.System, random.Evaluator.Params)
	run, err := trace.Replay(e, random.Start, true, moves)
	if err != nil {
		return result.Claim{}, err
	}
	violated := func(name, kind string, failure *eval.Failure) (result.Claim, error) {
		return result.Claim{Name: name, Kind: kind, Status: result.Violated, Evidence: run.Evidence(failure)}, nil
	}
	if stuck := run.Stuck(); stuck != nil && stuck.Failed != nil {
		return violated(stuck.Failed.Claim.Name, "assertion", nil)
	} else if stuck != nil {
		return violated(ir.ClaimDefined, ir.ClaimDefined, nil)
	}
	for _, claim := range e.System.Invariants {
		if failure, _ := e.Check(claim, run.Last()); failure != nil {
			return violated(claim.Name, "invariant", failure)
		}
	}
	return result.Claim{}, trace.ErrMismatch
}
