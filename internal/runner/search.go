package runner

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/store"
	"github.com/evident/evident/internal/runner/vector"
)

const (
	// batchesPerRound does not depend on the workers, so that neither does the point at which a search stops.
	batchesPerRound = 64
	// narrowWidth is where a growing slot starts. Fingerprints cannot be repacked,
	// so in a compact search it starts at compactWidth, and then at its full width.
	narrowWidth, compactWidth, fullWidth = 4, 24, 64
	// spareBits is the room that a slot gains beyond what has overflowed it.
	spareBits = 1
)

// search is the exploration of one instance.
type search struct {
	*exploration
	position
	instance instances.Instance
	plan     *plan

	model      *compile.Model
	steps      *compile.Steps
	conditions *compile.Conditions
	terminal   *compile.Conditions
	packing    *layout.Packing
	set        *store.Set
	crew       store.Crew
	workers    []*worker
	round      []*store.Candidates

	before        summary // of the earlier instances
	refused       map[refusal]error
	stopped       string // why the search is not complete
	outOfRoom     bool
	cyclesStopped string // why the search for cycles is not
	reported      time.Time
	baseline      int // the states at the last report of progress
}

// position is what a checkpoint holds of a search, besides its states.
type position struct {
	Rooms     []layout.Room // by variable
	Width     int           // of a growing slot at first
	Next      int           // the first state that has not been expanded
	LevelEnd  int
	Depth     int // of state Next
	BatchSize int
	Tally     *tally
	Sizes     []sample
}

var (
	errRestart  = errors.New("the layout has changed")
	errTooMany  = errors.New("too many states")
	errFinished = errors.New("the rest of the search is not needed")
)

func newSearch(x *exploration, instance instances.Instance) *search {
	s := &search{exploration: x, instance: instance, plan: newPlan(instance, x.options), crew: store.Crew(x.options.Jobs), reported: time.Now()}
	s.before = x.done
	s.Rooms, s.Width = make([]layout.Room, len(instance.System.Vars)), narrowWidth
	if s.compact() {
		s.Width = compactWidth
	}
	return s
}

func (s *search) compact() bool { return s.options.Compact && !s.plan.liveness }

func (s *search) close() {
	if s.set != nil {
		s.set.Close()
	}
}

// run searches until nothing is left, or else says in s.stopped why not.
func (s *search) run() error {
	resumed, err := s.resume()
	if err == nil && !resumed {
		err = errRestart
	}
	for {
		if errors.Is(err, errRestart) {
			err = s.begin()
		}
		for err == nil && s.Next < s.set.Len() {
			err = s.advance()
		}
		if tight := (*layout.RoomError)(nil); errors.As(err, &tight) {
			if s.Rooms[tight.Var] == tight.Room {
				return internalError("%w", err)
			}
			s.Rooms[tight.Var], err = tight.Room, errRestart
		}
		if !errors.Is(err, errRestart) {
			return s.stop(err)
		}
	}
}

// stop turns the end of a budget into a reason, and saves what has been done.
func (s *search) stop(err error) error {
	if err == nil || errors.Is(err, errFinished) {
		return nil
	}
	if s.stopped = s.whyStopped(err); s.stopped == "" {
		return err
	}
	s.outOfRoom = errors.Is(err, store.ErrNoRoom)
	if s.resumable = true; errors.Is(err, errTooMany) {
		return nil // saved before the last round was cut short
	}
	return s.save()
}

// whyStopped returns "" unless err is the end of a budget.
func (s *search) whyStopped(err error) string {
	var limit *eval.LimitError
	switch {
	case errors.Is(err, errTooMany):
		return fmt.Sprintf("it reached the limit of %d states", s.options.MaxStates)
	case errors.Is(err, store.ErrNoRoom):
		return "it reached the limit of " + showBytes(s.memory.allowed()) + " of memory"
	case errors.Is(err, errTooManyEdges):
		return err.Error()
	case errors.As(err, &limit):
		if limit.Pos.File == "" {
			return limit.Reason
		}
		return fmt.Sprintf("at line %d of %s, %s", limit.Pos.Line, limit.Pos.File, limit.Reason)
	case s.ctx.Err() != nil && errors.Is(err, s.ctx.Err()):
		return whyEnded(s.ctx)
	}
	return ""
}

// prepare compiles the model, and makes an empty set of states.
func (s *search) prepare(packing *layout.Packing) {
	s.close()
	s.packing, s.steps, s.workers = packing, s.model.Steps(false), make([]*worker, s.crew)
	s.conditions, s.terminal = s.model.Conditions(s.plan.exprs()...), s.model.Conditions(s.plan.terminal)
	s.refused = map[refusal]error{}
	s.plan.locateGroups(s.model.Layout)
	const fingerprint = 8 // bytes
	s.set = store.New(packing.Bytes, s.compact() && packing.Narrowest(fullWidth).Bytes > fingerprint, s.crew)
	s.set.Afford = s.afford
}

func (s *search) afford(bytes int) bool { return s.memory.affords(int64(s.set.Mapped()), int64(bytes)) }

// advance expands one round of states.
func (s *search) advance() error {
	if err := s.attend(); err != nil {
		return err
	}
	if s.Next == s.LevelEnd {
		if s.stopped = s.plan.enough(s.Tally, s.options.First, s.confirmed); s.stopped != "" {
			return errFinished
		}
		s.Depth, s.LevelEnd = s.Depth+1, s.set.Len()
		s.sampleSizes()
	}
	if rooms := s.model.Layout.Unpool(s.set.Len()); rooms != nil {
		s.Rooms = rooms
		return errRestart
	}
	end := min(s.Next+s.roundSize(), s.LevelEnd)
	batches := (end - s.Next + s.BatchSize - 1) / s.BatchSize
	for len(s.round) < batches {
		s.round = append(s.round, &store.Candidates{})
	}
	overflow, err := s.inBatches(s.Next, end, func(w *worker, i int) error { return w.expand(s.round[i]) })
	if err != nil || overflow != nil {
		for _, w := range s.workers {
			w.forget()
		}
	}
	switch {
	case errors.Is(err, vector.ErrCrowded):
		s.BatchSize /= 2
		return nil
	case err != nil:
		return err
	case overflow != nil:
		return s.widen(overflow)
	}
	fresh, err := s.set.Sift(s.round[:batches])
	if err != nil {
		return err
	}
	if fresh > s.room() {
		return s.cutShort(s.round[:batches], end)
	}
	s.collect()
	s.Next = end
	defer s.set.Forget(s.Next)
	return s.set.Commit(s.round[:batches], fresh)
}

// roundSize is the number of states in a round. Where batches have had to be small, so are rounds.
func (s *search) roundSize() int { return min(batchesPerRound, 4*s.BatchSize) * s.BatchSize }

// room returns the number of states that may still be stored.
func (s *search) room() int {
	if s.options.MaxStates <= 0 {
		return math.MaxInt
	}
	return int(min(max(s.options.MaxStates-s.done.States-int64(s.set.Len()), 0), math.MaxInt))
}

// cutShort stores what there is room for of a round, and checks the states that will not be expanded.
func (s *search) cutShort(round []*store.Candidates, end int) error {
	if err := s.save(); err != nil {
		return err
	}
	s.collect()
	if err := s.set.Commit(round, s.room()); err != nil {
		return err
	}
	s.Next = end
	if _, err := s.inBatches(end, s.set.Len(), func(w *worker, _ int) error { return w.test() }); err == nil {
		s.collect()
	}
	return errTooMany
}

// inBatches has the workers visit the states from first up to end. It returns
// the codes that overflowed, and the error of the first batch that has one.
func (s *search) inBatches(first, end int, visit func(w *worker, batch int) error) (overflow map[int]uint64, err error) {
	for _, w := range s.workers {
		w.reset()
	}
	faults := make([]error, (end-first+s.BatchSize-1)/s.BatchSize)
	s.crew.Do(len(faults), func(id, i int) {
		if s.workers[id] == nil {
			s.workers[id] = newWorker(s)
		}
		w := s.workers[id]
		w.first = first + i*s.BatchSize
		w.batch.Resize(min(s.BatchSize, end-w.first), s.packing.Words, s.packing.Fields)
		s.set.Read(w.first, &w.batch)
		faults[i] = visit(w, i)
	})
	for _, fault := range faults {
		if fault != nil {
			return nil, fault
		}
	}
	for _, w := range s.workers {
		if w != nil {
			overflow = addOverflow(overflow, w.overflow)
		}
	}
	return overflow, nil
}

func addOverflow(all, more map[int]uint64) map[int]uint64 {
	for slot, code := range more {
		if all == nil {
			all = map[int]uint64{}
		}
		all[slot] |= code
	}
	return all
}

// collect adds what the workers found in the last call of inBatches.
func (s *search) collect() {
	var parts []*tally
	for _, w := range s.workers {
		if w != nil {
			w.tally.Bounds = w.Bounds()
			parts = append(parts, w.tally)
		}
	}
	s.Tally.add(parts, s.plan.candidates)
}

func (s *search) widen(overflow map[int]uint64) error {
	if s.set.Compact() {
		s.Width = fullWidth
		return errRestart
	}
	narrow, wide := s.packing, s.packing.Widen(overflow, spareBits)
	if err := s.set.Repack(wide.Bytes, func(to, from *vector.Batch) { wide.Repack(to, from, narrow) }); err != nil {
		return err
	}
	s.packing = wide
	return s.set.Reindex()
}

// attend does what is due between rounds.
func (s *search) attend() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	now := time.Now()
	if now.Sub(s.memory.checked) > 10*time.Millisecond && !s.afford(0) {
		return store.ErrNoRoom
	}
	s.report(now, false)
	if now.Sub(s.saving.last) < s.options.CheckpointEvery {
		return nil
	}
	return s.save()
}

func (s *search) report(now time.Time, liveness bool) {
	elapsed := now.Sub(s.reported)
	if s.options.Progress == nil || elapsed < 250*time.Millisecond {
		return
	}
	s.options.Progress(Progress{
		States: s.done.States + int64(s.set.Len()), Waiting: int64(s.set.Len() - s.Next), Depth: s.Depth, Liveness: liveness,
		PerSecond: float64(max(s.set.Len()-s.baseline, 0)) / elapsed.Seconds(), Memory: heapBytes() + int64(s.set.Mapped()),
	})
	s.reported, s.baseline = now, s.set.Len()
}
