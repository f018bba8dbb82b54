package compile

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
)

// Bounds is the ways in which evaluation has fallen short of the whole system.
type Bounds struct{ Saturated, Approximated bool }

// Or returns what is in either.
func (b Bounds) Or(other Bounds) Bounds {
	return Bounds{b.Saturated || other.Saturated, b.Approximated || other.Approximated}
}

// Add adds what an evaluator has met.
func (b *Bounds) Add(e *eval.Evaluator) { *b = b.Or(Bounds{e.Saturated, e.Approximated}) }

// host is the reference evaluators of a system and of its services.
type host struct {
	*eval.Evaluator
	services []*eval.Evaluator
}

func newHost(instance instances.Instance) *host {
	h := &host{Evaluator: instance.Evaluator()}
	for _, claim := range instance.System.Implements {
		h.services = append(h.services, h.Sibling(claim.Service))
	}
	return h
}

func (h *host) evaluators() []*eval.Evaluator {
	return append([]*eval.Evaluator{h.Evaluator}, h.services...)
}

func (h *host) bounded() (b Bounds) {
	for _, e := range h.evaluators() {
		b.Add(e)
	}
	return b
}

func (h *host) reset() {
	for _, e := range h.evaluators() {
		e.Saturated, e.Approximated = false, false
	}
}

// Worker runs the programs of a model. It is not safe for concurrent use.
type Worker struct {
	// Delegated counts the events and conditions that were left to the reference evaluator in some state.
	Delegated int64

	model   *Model
	host    *host
	machine *vector.Machine
}

// NewWorker returns a worker with caches of its own.
func (m *Model) NewWorker() *Worker {
	w := &Worker{model: m, host: newHost(m.instance)}
	w.machine = vector.NewMachine(func(number int, args, results []int64) bool {
		s := m.sites[number]
		v := s.run(w.host, args)
		return v != nil && s.result.Encode(v, results)
	})
	return w
}

// Bounds returns what the worker has met so far.
func (w *Worker) Bounds() Bounds { return w.host.bounded() }

func (w *Worker) run(ctx context.Context, program *vector.Program, batch *vector.Batch) error {
	err := w.machine.Run(ctx, program, batch)
	if batch.Rows == 1 && errors.Is(err, vector.ErrCrowded) {
		return &eval.LimitError{Reason: "one state has millions of choices or cases to try; use a smaller instance"}
	}
	return err
}

// task is an event or a condition in one row.
type task struct{ subject, row int }

func taskOf(mark vector.Mark) task { return task{LabelOf(mark).Subject(), mark.Row()} }

// takeTroubled removes all that the machine says about tasks in trouble, and lists those row by row.
func (w *Worker) takeTroubled() []task {
	out := &w.machine.Output
	var tasks []task
	for _, note := range out.Notes {
		switch LabelOf(note).Kind() {
		case troubled:
			tasks = append(tasks, taskOf(note))
		case saturated:
			w.host.Saturated = true
		}
	}
	if tasks == nil {
		return nil
	}
	order := func(a, b task) int { return cmp.Or(a.row-b.row, a.subject-b.subject) }
	slices.SortFunc(tasks, order)
	tasks = slices.Compact(tasks)
	inTrouble := func(mark vector.Mark) bool {
		_, found := slices.BinarySearchFunc(tasks, taskOf(mark), order)
		return found
	}
	out.Notes = slices.DeleteFunc(out.Notes, inTrouble)
	w.keepSuccessors(slices.DeleteFunc(positions(len(out.Marks)), func(i int) bool { return inTrouble(out.Marks[i]) }))
	w.Delegated += int64(len(tasks))
	return tasks
}

func positions(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func selected[T any](items []T, positions []int) []T {
	kept := make([]T, len(positions))
	for i, at := range positions {
		kept[i] = items[at]
	}
	return kept
}

func (w *Worker) keepSuccessors(positions []int) {
	out := &w.machine.Output
	out.Marks = selected(out.Marks, positions)
	for i, column := range out.Words {
		out.Words[i] = selected(column, positions)
	}
}

// delegate calls evaluate for each task in trouble, and reports whether there were any.
func (w *Worker) delegate(ctx context.Context, p *layout.Packing, batch *vector.Batch, evaluate func(task, eval.State) error) (bool, error) {
	var state eval.State
	tasks := w.takeTroubled()
	for i, t := range tasks {
		if i == 0 || t.row != tasks[i-1].row {
			state = p.State(batch.Row(t.row))
		}
		if err := cmp.Or(ctx.Err(), evaluate(t, state)); err != nil {
			return true, err
		}
	}
	return tasks != nil, nil
}

func (w *Worker) note(t task, kind Kind, detail int) {
	w.machine.Notes = append(w.machine.Notes, vector.NewMark(t.row, int64(NewLabel(kind, t.subject, detail))))
}

// isUndefined tells the evaluator's two errors apart.
func isUndefined(err error) bool {
	var fault *eval.UndefinedError
	return errors.As(err, &fault)
}

// Test returns a mark for each condition that is Failed or Undefined in a row,
// good until the worker's next call. The error is that of Expand.
func (w *Worker) Test(ctx context.Context, conditions *Conditions, p *layout.Packing, batch *vector.Batch) ([]vector.Mark, error) {
	if err := w.run(ctx, conditions.program, batch); err != nil {
		return nil, err
	}
	_, err := w.delegate(ctx, p, batch, func(t task, state eval.State) error {
		switch holds, err := w.host.Holds(conditions.exprs[t.subject], state); {
		case isUndefined(err):
			w.note(t, Undefined, 0)
		case err != nil:
			return err
		case !holds:
			w.note(t, Failed, 0)
		}
		return nil
	})
	return w.machine.Notes, err
}

// Expand makes every attempt in every row. The successors of a row come in the
// order of the events and their choices. The output is good until the worker's
// next call. The error is vector.ErrCrowded, a *layout.RoomError, an
// *eval.LimitError, or that of ctx.
func (w *Worker) Expand(ctx context.Context, steps *Steps, p *layout.Packing, batch *vector.Batch) (*vector.Output, error) {
	if err := w.run(ctx, steps.program, batch); err != nil {
		return nil, err
	}
	out := &w.machine.Output
	delegated, err := w.delegate(ctx, p, batch, func(t task, state eval.State) (err error) {
		limit := w.host.Attempts(w.host.System.Events[t.subject], state, func(o *eval.Outcome) bool {
			err = w.record(t, steps, p, state, o)
			return err == nil
		})
		return cmp.Or(limit, err)
	})
	if delegated && err == nil {
		order := positions(len(out.Marks))
		slices.SortStableFunc(order, func(a, b int) int { return LabelOf(out.Marks[a]).Subject() - LabelOf(out.Marks[b]).Subject() })
		w.keepSuccessors(order)
	}
	return out, err
}

// record adds an outcome of the reference evaluator to the machine's output.
func (w *Worker) record(t task, steps *Steps, p *layout.Packing, state eval.State, o *eval.Outcome) error {
	if o.Failed != nil {
		w.note(t, Failed, slices.Index(w.host.System.Assertions, o.Failed.Claim))
		return nil
	} else if o.Next == nil {
		w.note(t, Undefined, 0)
		return nil
	}
	detail := 0
	if steps.forCycles {
		detail = w.model.Edge(o)
	}
	if within := w.model.instance.Within; within != nil {
		kept, err := w.host.Holds(within, o.Next)
		if isUndefined(err) {
			w.note(t, UndefinedBounds, 0)
		} else if err != nil {
			return err
		}
		if !kept {
			w.note(t, Dropped, detail)
			return nil
		}
	}
	if !steps.forCycles {
		if err := w.match(t, state, o.Next); err != nil {
			return err
		}
	}
	out, codes, words := &w.machine.Output, make([]int64, p.Slots()), make([]uint64, p.Words)
	if err := p.Encode(o.Next, codes); err != nil {
		return err
	}
	out.Overflow = p.Put(codes, words, out.Overflow)
	out.Marks = append(out.Marks, vector.NewMark(t.row, int64(NewLabel(Occurred, t.subject, detail))))
	for i, word := range words {
		out.Words[i] = append(out.Words[i], word)
	}
	return nil
}

// match checks a step against each service. A map that is undefined is the fault of a state, not of a step.
func (w *Worker) match(t task, from, to eval.State) error {
	for i, claim := range w.host.System.Implements {
		matched, err := Matches(w.host.Evaluator, w.host.services[i], claim, from, to)
		if err != nil && !isUndefined(err) {
			return err
		}
		if err == nil && !matched {
			w.note(t, Unmatched, i)
		}
	}
	return nil
}

// Matches reports whether a step of e's system stands for a step of the service, or for no change.
func Matches(e, service *eval.Evaluator, claim *ir.Implements, from, to eval.State) (bool, error) {
	before, err := e.Abstract(claim, from)
	if err != nil {
		return false, err
	}
	after, err := e.Abstract(claim, to)
	if err != nil || before.Equal(after) {
		return err == nil, err
	}
	return service.CanStep(claim.Service.Events, before, after)
}
