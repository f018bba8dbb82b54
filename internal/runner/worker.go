package runner

import (
	"slices"

	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/store"
	"github.com/evident/evident/internal/runner/vector"
)

// worker visits one batch of states at a time.
type worker struct {
	*compile.Worker
	search   *search
	tally    *tally // of this round
	overflow map[int]uint64

	first int // the number of the batch's first state
	batch vector.Batch
	stuck vector.Batch

	// By row.
	attempted, escapes [vector.Lanes]bool // an attempt was not disabled; one did something but loop
	places             [vector.Lanes]int32

	packer  store.Packer
	moved   []uint64
	order   []int32
	parents []uint32
}

func newWorker(s *search) *worker {
	return &worker{Worker: s.model.NewWorker(), search: s, tally: s.plan.newTally()}
}

func (w *worker) reset() {
	if w != nil {
		w.tally.clear()
		w.overflow = nil
	}
}

// forget prepares for a round to be done again.
func (w *worker) forget() {
	if w != nil {
		w.packer.Forget()
	}
}

func (w *worker) note(finding, row, event int) {
	w.tally.note(finding, spot{State: w.first + row, Event: event}, w.search.plan.candidates)
}

// test checks the conditions on states.
func (w *worker) test() error {
	s := w.search
	marks, err := w.Test(s.ctx, s.conditions, s.packing, &w.batch)
	for _, mark := range marks {
		label := compile.LabelOf(mark)
		switch condition := &s.plan.conditions[label.Subject()]; {
		case condition.role == reception && label.Kind() == compile.Failed:
			w.group(receptions, label.Subject(), mark.Row())
		case condition.role == reception:
		case label.Kind() == compile.Failed:
			w.note(condition.falseAt, mark.Row(), 0)
		default:
			w.note(condition.undefinedAt, mark.Row(), 0)
		}
	}
	return err
}

// expand checks the batch, and fills candidates with its successors.
func (w *worker) expand(candidates *store.Candidates) error {
	s := w.search
	if err := w.test(); err != nil {
		return err
	}
	out, err := w.Expand(s.ctx, s.steps, s.packing, &w.batch)
	if err != nil || out.Overflow != nil {
		if err == nil {
			w.overflow = addOverflow(w.overflow, out.Overflow)
		}
		return err
	}
	clear(w.attempted[:w.batch.Rows])
	clear(w.escapes[:w.batch.Rows])
	for _, note := range out.Notes {
		w.heed(note.Row(), compile.LabelOf(note))
	}
	w.count(out.Marks)
	w.sortByRow(out, true)
	w.packer.PackNew(s.set, candidates, out.Words, w.order, w.parents)
	return w.findStuck()
}

func (w *worker) heed(row int, label compile.Label) {
	plan, event := w.search.plan, label.Subject()
	switch label.Kind() {
	case compile.Dropped:
		w.tally.Fired[event]++
		w.tally.Dropped = true
	case compile.Failed:
		w.note(plan.failedAssertion+label.Detail(), row, event)
	case compile.Undefined:
		w.note(plan.undefinedAttempt, row, event)
	case compile.UndefinedBounds:
		w.note(plan.undefinedBounds, row, event)
	case compile.Unmatched:
		w.note(plan.unmatchedStep+label.Detail(), row, event)
	default:
		return
	}
	w.attempted[row], w.escapes[row] = true, true
}

// count adds up the occurrences, which come event by event.
func (w *worker) count(marks []vector.Mark) {
	for len(marks) > 0 {
		event := compile.LabelOf(marks[0]).Subject()
		n, _ := slices.BinarySearchFunc(marks, event+1, func(mark vector.Mark, next int) int { return compile.LabelOf(mark).Subject() - next })
		w.tally.Fired[event], marks = w.tally.Fired[event]+int64(n), marks[n:]
	}
}

// sortByRow lists the successors row by row, in w.order and w.parents, with
// w.places at the end of each row. Self-loops may be left out.
func (w *worker) sortByRow(out *vector.Output, dropSelfLoops bool) {
	marks := out.Marks
	w.moved = store.Resized(w.moved, len(marks))
	moved := w.moved
	for i := range moved {
		moved[i] = 1
	}
	if dropSelfLoops {
		clear(moved)
		for word, column := range out.Words {
			before := &w.batch.Words[word]
			for i, mark := range marks {
				moved[i] |= column[i] ^ before[mark.Row()]
			}
		}
	}
	clear(w.places[:w.batch.Rows])
	for i, mark := range marks {
		moved[i] = (moved[i] | -moved[i]) >> 63
		w.places[mark.Row()] += int32(moved[i])
		w.attempted[mark.Row()] = true
	}
	total := int32(0)
	for row, n := range w.places[:w.batch.Rows] {
		w.places[row], total = total, total+n
		w.escapes[row] = w.escapes[row] || n > 0
	}
	// A self-loop goes to one spare place at the end, which spares a branch.
	order, parents := store.Resized(w.order, int(total)+1), store.Resized(w.parents, int(total)+1)
	for i, mark := range marks {
		row, keep := mark.Row(), int32(moved[i])
		place := total ^ (total^w.places[row])&-keep
		order[place], parents[place] = int32(i), uint32(w.first+row+1)
		w.places[row] += keep
	}
	w.order, w.parents = order[:total], parents[:total]
}

// findStuck notes the states that nothing leaves, unless they are terminal.
func (w *worker) findStuck() error {
	s := w.search
	var rows []int
	w.stuck.Resize(0, s.packing.Words, s.packing.Fields)
	for row, escapes := range w.escapes[:w.batch.Rows] {
		if !escapes {
			for word := range w.stuck.Words {
				w.stuck.Words[word][len(rows)] = w.batch.Words[word][row]
			}
			rows = append(rows, row)
		}
	}
	if w.stuck.Rows = len(rows); rows == nil {
		return nil
	}
	marks, err := w.Test(s.ctx, s.terminal, s.packing, &w.stuck)
	for _, mark := range marks {
		row := rows[mark.Row()]
		if w.attempted[row] {
			w.group(selfLoops, 0, row)
			continue
		}
		if compile.LabelOf(mark).Kind() == compile.Undefined {
			w.note(s.plan.undefinedTerminal, row, 0)
		}
		w.note(s.plan.deadlock, row, 0)
		w.group(deadlocks, 0, row)
	}
	return err
}

// group counts a state among those that agree with it on the plan's group variables.
func (w *worker) group(kind groupKind, subject, row int) {
	s := w.search
	if s.options.SafetyOnly {
		return
	}
	key := uint64(subject)
	for _, slot := range s.plan.groupSlots {
		field := s.packing.Fields[slot]
		key = (key ^ key>>29) * 0x9e3779b97f4a7c15
		key += w.batch.Words[field.Word][row] >> field.Shift & field.Mask
	}
	w.tally.Groups[kind].count(group{Key: key, Subject: subject, First: w.first + row, Count: 1})
}
