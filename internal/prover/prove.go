// Package prover turns obligations into verdicts.
//
// Each obligation climbs a ladder (ladder.go) on which attempts at a proof
// alternate with searches for a small counterexample. Only `unsat` for a proof
// encoding proves it, and only a model that the reference evaluator confirms
// refutes it; anything else leaves it unknown. A claim is proved when all its
// obligations are, and every claim in their unsat cores is too (claims.go).
package prover

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// Options steer the prover. The zero value uses Z3, every processor and no cache.
type Options struct {
	Jobs       int
	Solver     string // z3 or cvc5
	CrossCheck bool   // ask the other solver too
	CacheDir   string
	Seed       int
	// Effort is the time that one obligation may take. The default is DefaultEffort.
	Effort time.Duration
	// Depth is the longest trace from an initial state that is sought for a claim that is not proved.
	// At 0 the search is brief, and not bound to a length; if negative there is none.
	Depth int
	// First stops at the first obligation that is refuted.
	First bool
	// Why names a claim for which Needs and Assumes are cut to what each step cannot do without.
	Why      string
	Shard    Shard
	Progress func(done, total int)
	// Session, if set, takes every query in place of Solver, Jobs and CrossCheck, and is left open.
	Session *solver.Session
}

// Shard is one of Count shares of the obligations. Index counts from 1; the zero value is all.
type Shard struct{ Index, Count int }

// DefaultEffort is the time after which an obligation is unknown.
const DefaultEffort = 30 * time.Second

// ErrVacuous matches the *result.InputError for a spec with no allowed parameters or no initial state.
var ErrVacuous = errors.New("there is nothing to prove anything about")

// Prove discharges every obligation of a spec.
func Prove(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	r, err := begin(ctx, spec, setting, options)
	if err != nil {
		return nil, err
	}
	defer r.close()
	var tasks []*task
	for _, system := range r.systems {
		tasks = append(tasks, r.plan(system)...)
	}
	claims := r.claims(tasks)
	if err := r.checkWhy(claims); err != nil {
		return nil, err
	}
	if err := r.discharge(tasks, claims); err != nil {
		return nil, err
	}
	r.minimize(tasks)
	found := r.report("prove", tasks, claims)
	r.seekTraces(found, tasks)
	return r.finish(found)
}

// plan lists the obligations of one system, in the order of the report.
func (r *run) plan(system *ir.System) []*task {
	obligations := safety(system)
	tasks := newTasks(obligations)
	for _, claim := range system.LeadsTo {
		tasks = append(tasks, r.leadsTo(system, claim)...)
	}
	return tasks
}

// safety lists all obligations but those of leads_to.
func safety(system *ir.System) []*vc.Obligation {
	matrix := vc.Invariance(system)
	all := slices.Concat(matrix, vc.Assertions(system), vc.Lemmas(system), vc.Definedness(system, matrix))
	for _, level := range chain(system) {
		all = append(all, vc.Refinement(level)...)
	}
	return append(all, vc.Implementation(system)...)
}

// chain lists the systems that end in system, the earliest first.
func chain(system *ir.System) []*ir.System {
	if system == nil {
		return nil
	}
	return append(chain(system.Earlier), system)
}

// discharge settles the tasks, checks that they are about something, and frees
// as many proofs as it can from claims that have failed.
func (r *run) discharge(tasks []*task, claims []result.Claim) error {
	r.share(tasks)
	witnesses, idle := r.vacuityTasks()
	r.settleAll(slices.Concat(witnesses, tasks, idle))
	if err := r.checkVacuity(witnesses, tasks); err != nil {
		return err
	}
	r.reprove(tasks, claims)
	r.warnOfIdleEvents(idle, standing(conclude(claims, cells(tasks))))
	return r.failure()
}

// share leaves out the cells that belong to other shards.
func (r *run) share(tasks []*task) {
	if r.Shard.Count == 0 {
		return
	}
	shards := map[cellName]int{}
	for _, t := range tasks {
		if _, seen := shards[t.cell()]; !seen {
			shards[t.cell()] = len(shards)%r.Shard.Count + 1
		}
		t.elsewhere = shards[t.cell()] != r.Shard.Index
	}
}

func (r *run) report(command string, tasks []*task, claims []result.Claim) *result.Result {
	system := r.systems[0]
	found := &result.Result{
		Format: result.Format, Command: command, File: r.spec.File, Parameters: eval.ShowParameters(system, r.fixed),
		Obligations: cells(tasks), Proof: &result.Proof{Solver: r.solvers[0].String()},
	}
	found.Claims = conclude(claims, found.Obligations)
	for _, assumption := range system.Assumptions {
		if assumption.Name != "" {
			found.Assumptions = append(found.Assumptions, assumption.Name)
		}
	}
	for _, system := range r.systems {
		for _, event := range system.Events {
			if !slices.ContainsFunc(found.Proof.Events, func(known result.Event) bool { return known.Name == event.Name }) {
				found.Proof.Events = append(found.Proof.Events, event.Declaration())
			}
		}
	}
	return found
}

func (r *run) finish(found *result.Result) (*result.Result, error) {
	if err := r.failure(); err != nil {
		return nil, err
	}
	if n := r.unconfirmed.Load(); n > 0 {
		r.warn(ir.Pos{}, "%s could neither confirm nor refute %d of the proofs of %s", r.solvers[1], n, r.solvers[0])
	}
	found.Verdict, found.Diagnostics = verdict(found.Claims), r.warnings
	found.Proof.Queries, found.Proof.Cached = int(r.queries.Load()), int(r.cached.Load())
	found.Proof.Seconds = time.Since(r.began).Seconds()
	return found, nil
}
