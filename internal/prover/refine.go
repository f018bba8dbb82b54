package prover

import (
	"context"
	"slices"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/vc"
	"github.com/evident/evident/result"
)

// Refine checks each step of the chain that ends in spec, and what it implements.
//
// A step may lean on invariants that are still open in its own file. It counts
// once the last file proves them: every run of the last file then meets them,
// and so, step by step, is a run of each file before.
func Refine(ctx context.Context, spec *ir.Spec, setting ir.Setting, options Options) (*result.Result, error) {
	r, err := begin(ctx, spec, setting, options)
	if err != nil {
		return nil, err
	}
	defer r.close()
	if system := r.systems[0]; system.Earlier == nil && len(system.Implements) == 0 {
		return nil, spec.Errorf(ir.Pos{}, "this spec refines nothing; add `refines = \"earlier.hcl\"` or an `implements` block, or use `evident prove`")
	}
	var tasks []*task
	for _, system := range r.systems {
		tasks = append(tasks, newTasks(safety(system))...)
	}
	claims := r.claims(tasks)
	if err := r.discharge(tasks, claims); err != nil {
		return nil, err
	}
	earlier := r.earlierMatrices()
	found := r.report("refine", tasks, claims)
	stands := standing(found.Claims)
	for i := range chain(r.systems[0]) {
		found.Chain = append(found.Chain, r.link(i, slices.Concat(earlier, tasks), stands))
	}
	found.Claims = slices.DeleteFunc(found.Claims, func(claim result.Claim) bool {
		return claim.Kind != kindRefines && claim.Kind != ir.ClaimImplements
	})
	// With nothing to show for its steps, a run that was cut short would count as a success.
	if r.ctx.Err() != nil {
		found.Claims = append(found.Claims, result.Claim{Name: "refinement", Status: result.Unknown, Reason: "the check was cut short"})
	}
	return r.finish(found)
}

// earlierEffort is the time for a cell of an earlier file, on which no verdict rests.
const earlierEffort = 6 * time.Second

// earlierMatrices settles the event × invariant cells of each file but the last.
// As the paper says, what an event preserves is preserved by its refinements.
func (r *run) earlierMatrices() []*task {
	r.Effort = min(r.Effort, earlierEffort)
	var all []*task
	for _, system := range r.systems {
		proved := map[cellName]bool{}
		for _, level := range chain(system.Earlier) {
			tasks := newTasks(vc.Invariance(level))
			for _, t := range tasks {
				if proved[t.cell()] && (t.Event == nil || t.Event.Origin == ir.Kept || t.Event.Origin == ir.Refined) {
					t.status = result.Proved
				}
			}
			r.settleAll(tasks)
			for _, t := range tasks {
				proved[t.cell()] = t.status == result.Proved
			}
			all = append(all, tasks...)
		}
	}
	return all
}

// link describes the file at one position of the chain.
func (r *run) link(position int, tasks []*task, stands map[string]bool) result.Link {
	var levels []*ir.System
	for _, system := range r.systems {
		levels = append(levels, chain(system)[position])
	}
	own := cells(slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return !slices.Contains(levels, t.System) }))
	link := result.Link{File: levels[0].File}
	for _, cell := range own {
		if cell.Status != result.Proved && slices.ContainsFunc(levels[0].Invariants, func(claim *ir.Claim) bool { return claim.Name == cell.Claim }) {
			link.Open = append(link.Open, cell)
		}
	}
	origins := map[ir.Origin]string{ir.New: "new", ir.Kept: "kept", ir.Refined: "refined", ir.Replaced: "replaced"}
	for _, event := range levels[0].Events {
		entry := result.LinkEvent{Name: event.Name, Origin: origins[event.Origin], Status: result.Proved}
		if event.Earlier != nil {
			entry.Earlier = event.Earlier.Name
		}
		if at := slices.IndexFunc(own, func(cell result.Obligation) bool { return cell.Claim == event.Name+vc.RefinesSuffix }); at >= 0 {
			if entry.Status, entry.LeansOn = own[at].Status, unproved(own[at].Needs, stands); len(entry.LeansOn) > 0 {
				entry.Status = result.Worse(entry.Status, result.Unknown)
			}
		}
		link.Events = append(link.Events, entry)
	}
	return link
}
