package runner

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/cycles"
	"github.com/evident/evident/internal/runner/store"
	"github.com/evident/evident/internal/runner/vector"
)

var errTooManyEdges = errors.New("the graph has too many edges, or too many fair events, to check liveness")

// edges is the part of a graph that one batch gives.
type edges struct {
	degrees    []uint32
	targets    []uint32
	labels     []cycles.Label
	candidates store.Candidates
	numbers    []uint32
}

// graph expands the expanded states once more, and keeps their edges this time.
func (s *search) graph() (*cycles.Graph, error) {
	var total int64
	for _, fired := range s.Tally.Fired {
		total += fired
	}
	const bytesPerEdge = 6
	if total >= math.MaxUint32 {
		return nil, errTooManyEdges
	} else if !s.afford(int(total)*bytesPerEdge + s.Next*cycles.BytesPerState) {
		return nil, store.ErrNoRoom
	}
	g := &cycles.Graph{First: make([]uint32, 1, s.Next+1), Targets: make([]uint32, 0, total), Labels: make([]cycles.Label, 0, total)}
	steps, parts := s.model.Steps(true), make([]edges, batchesPerRound)
	err := s.inRounds(s.Next, func(w *worker, i int) error { return w.edges(steps, &parts[i]) }, func(batches int) {
		for _, part := range parts[:batches] {
			for _, degree := range part.degrees {
				g.First = append(g.First, g.First[len(g.First)-1]+degree)
			}
			g.Targets, g.Labels = append(g.Targets, part.targets...), append(g.Labels, part.labels...)
		}
	})
	if g.Fairness = s.model.Fairness(); err == nil && len(g.Fairness) > cycles.MostClasses {
		err = errTooManyEdges
	}
	return g, err
}

// inRounds visits the states before end, and calls gather after each round.
func (s *search) inRounds(end int, visit func(w *worker, batch int) error, gather func(batches int)) error {
	for first := 0; first < end; {
		last := min(first+s.roundSize(), end)
		switch _, err := s.inBatches(first, last, visit); {
		case errors.Is(err, vector.ErrCrowded):
			s.BatchSize /= 2
			continue
		case err != nil:
			return err
		case s.ctx.Err() != nil:
			return s.ctx.Err()
		}
		gather((last - first + s.BatchSize - 1) / s.BatchSize)
		s.report(time.Now(), true)
		first = last
	}
	return nil
}

func (w *worker) edges(steps *compile.Steps, part *edges) error {
	s := w.search
	out, err := w.Expand(s.ctx, steps, s.packing, &w.batch)
	if err != nil {
		return err
	}
	if out.Overflow != nil {
		return internalError("a state that was stored does not fit its packing")
	}
	w.sortByRow(out, false)
	w.packer.Pack(s.set, &part.candidates, out.Words, w.order, w.parents)
	part.numbers = store.Resized(part.numbers, len(w.order))
	s.set.Find(&part.candidates, part.numbers)

	// An event that leads only out of bounds is still enabled.
	dropped := slices.DeleteFunc(out.Notes, func(note vector.Mark) bool { return compile.LabelOf(note).Kind() != compile.Dropped })
	slices.SortStableFunc(dropped, func(a, b vector.Mark) int { return a.Row() - b.Row() })
	part.degrees, part.targets, part.labels = part.degrees[:0], part.targets[:0], part.labels[:0]
	add := func(target uint32, mark vector.Mark) {
		part.targets, part.labels = append(part.targets, target), append(part.labels, cycles.Label(compile.LabelOf(mark).Detail()))
	}
	at := int32(0)
	for row, end := range w.places[:w.batch.Rows] {
		before := len(part.targets)
		for ; at < end; at++ {
			add(part.numbers[at], out.Marks[w.order[at]])
		}
		for ; len(dropped) > 0 && dropped[0].Row() == row; dropped = dropped[1:] {
			add(store.Absent, dropped[0])
		}
		part.degrees = append(part.degrees, uint32(len(part.targets)-before))
	}
	return nil
}
