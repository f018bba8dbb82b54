package simulate

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/monitor"
	"github.com/evident/evident/internal/value"
)

// walker makes runs of one instance, one at a time. What it keeps between runs changes none of them.
type walker struct {
	*sampler
	instance instances.Instance
	monitor  *monitor.Monitor
	source   *rand.PCG
	listed   *listing // of initial states, made when sampling first finds none

	path
	dropped bool        // `within` has refused a state
	sampled []*ir.Event // those that had choices that were not tried, in the last step
	tries   int         // left for the event at hand
}

// triesPerEvent bounds the choices that are tried for one event in one state.
const triesPerEvent = 2 * longestScan

func newWalker(instance instances.Instance) *walker {
	e, source := instance.Exact(), rand.NewPCG(0, 0)
	return &walker{sampler: newSampler(e, rand.New(source)), instance: instance, monitor: monitor.New(e, instance.Within), source: source}
}

// weighted is an event and its chance of being tried first.
type weighted struct {
	event  *ir.Event
	weight int
}

// weigh makes each run favour different events. With equal chances, a run would
// seldom fill a queue or let a timer run out.
func (w *walker) weigh() []weighted {
	spread := []int{1, 3, 5, 7}[w.random.IntN(4)]
	events := make([]weighted, len(w.e.System.Events))
	for i, event := range w.e.System.Events {
		events[i] = weighted{event, 1 << w.random.IntN(spread)}
	}
	return events
}

// path is a run from its start to where it stands.
type path struct {
	start eval.State // lacks values from the variable on whose `init` is undefined
	steps []*eval.Outcome
}

// after is the state after n steps.
func (p path) after(n int) eval.State {
	if n == 0 {
		return p.start
	}
	return p.steps[n-1].Next
}

func (w *walker) walk(ctx context.Context, seed uint64, number int64, length int) *tally {
	w.source.Seed(mix(seed), mix(uint64(number)))
	run := newTally()
	w.path, w.dropped = path{}, false
	w.monitor.Forget()
	w.monitor.Report = func(finding monitor.Finding) {
		run.offer(&witness{finding, w.instance, number, path{w.start, slices.Clone(w.steps)}})
	}
	var none bool
	var err error
	switch w.start, none, err = w.initial(); {
	case none:
		run.startless = 1
	case err != nil:
		w.monitor.Fault(ir.ClaimDefined, err)
	case w.start != nil:
		run.begun = true
		w.monitor.Start(w.start, true)
		w.wander(ctx, run, length)
	}
	if run.dropped = w.dropped; ctx.Err() == nil {
		run.runs = 1
	}
	return run
}

// patience is the number of steps in a row that a run may take to states that it has seen.
const patience = 12

// wander takes length steps in all. Where it can go no further, or only round and
// round, it goes back to an earlier state of its path and draws new weights.
func (w *walker) wander(ctx context.Context, run *tally, length int) {
	events, stale := w.weigh(), 0
	seen, key := map[uint64]bool{}, []byte(nil)
	for run.steps < int64(length) && ctx.Err() == nil {
		moved := w.step(events, w.after(len(w.steps)), w.take)
		if moved {
			last := w.steps[len(w.steps)-1]
			run.steps, run.depth = run.steps+1, max(run.depth, len(w.steps))
			run.fired[last.Event.Name]++
			key = value.AppendKey(key[:0], value.List(last.Next))
			if hash := xxh3.Hash(key); seen[hash] {
				stale++
			} else {
				seen[hash], stale = true, 0
			}
		}
		// An attempt that is not taken still keeps its state from being a deadlock.
		if last := w.after(len(w.steps)); (!moved || run.steps == int64(length)) && !w.step(events, last, func(*eval.Outcome) bool { return true }) {
			w.briefly(func() { w.monitor.End(last) })
		}
		if !moved && (len(w.steps) == 0 || len(w.sampled) > 0) { // a dead end among many choices is costly
			return
		}
		if !moved || stale > patience {
			w.steps, events, stale = w.steps[:w.random.IntN(len(w.steps))], w.weigh(), 0
		}
	}
}

// take checks an attempt, and adds it to the path if the run can go on from there.
func (w *walker) take(outcome *eval.Outcome) bool {
	if outcome.Next != nil && !w.inside(outcome.Next) {
		return false
	}
	before := w.after(len(w.steps))
	w.steps = append(w.steps, outcome)
	if w.monitor.Step(before, outcome); outcome.Next == nil {
		w.steps = w.steps[:len(w.steps)-1]
	}
	return outcome.Next != nil
}

// mix spreads neighbouring seeds apart, with the finaliser of SplitMix64.
func mix(n uint64) uint64 {
	n += 0x9e3779b97f4a7c15
	n = (n ^ n>>30) * 0xbf58476d1ce4e5b9
	n = (n ^ n>>27) * 0x94d049bb133111eb
	return n ^ n>>31
}

// inside reports whether the instance keeps state. The monitor reports a bound that is undefined.
func (w *walker) inside(state eval.State) bool {
	if w.instance.Within == nil {
		return true
	}
	holds, err := w.e.Holds(w.instance.Within, state)
	w.dropped = w.dropped || !holds && err == nil
	return holds || err != nil
}

// step offers attempts in random order until one is taken, and reports whether one was.
func (w *walker) step(events []weighted, state eval.State, take func(*eval.Outcome) bool) bool {
	total := 0
	for _, candidate := range events {
		total += candidate.weight
	}
	w.sampled = w.sampled[:0]
	for rest := events; len(rest) > 0; rest = rest[1:] {
		at := 0
		for ticket := w.random.IntN(total); ticket >= rest[at].weight; at++ {
			ticket -= rest[at].weight
		}
		rest[0], rest[at] = rest[at], rest[0]
		total -= rest[0].weight
		if w.try(rest[0].event, state, take) {
			return true
		}
	}
	// Rather than end the run, list the choices that were only sampled, if they are not too many.
	var outcomes []*eval.Outcome
	for _, event := range w.sampled {
		w.briefly(func() {
			_ = w.e.Attempts(event, state, func(o *eval.Outcome) bool { // the monitor hears of a limit when the run ends
				outcomes = append(outcomes, o)
				return len(outcomes) < longestScan
			})
		})
	}
	w.random.Shuffle(len(outcomes), func(i, j int) { outcomes[i], outcomes[j] = outcomes[j], outcomes[i] })
	return slices.ContainsFunc(outcomes, take)
}

// briefly gives f a small allowance of work, since every run may need it.
func (w *walker) briefly(f func()) {
	w.e.Work = eval.DefaultWork / 100
	f()
	w.e.Work = eval.DefaultWork
}

// try offers the attempts of event in random order until one is taken, and reports whether one was.
func (w *walker) try(event *ir.Event, state eval.State, take func(*eval.Outcome) bool) bool {
	w.tries = triesPerEvent
	return !w.monitor.Barred(event, state) && w.choose(event, event.Body, state, nil, nil, take)
}

// choose runs body as far as its next choice, to find the domain. The attempt
// itself is left to the evaluator, which also meets whatever is undefined here.
func (w *walker) choose(event *ir.Event, body []ir.Stmt, state eval.State, bound []eval.Binding, made []value.Value, take func(*eval.Outcome) bool) bool {
	fork := slices.IndexFunc(body, func(stmt ir.Stmt) bool { _, chooses := stmt.(*ir.Choose); return chooses })
	if fork < 0 {
		return w.attempt(event, state, made, take)
	}
	for _, stmt := range body[:fork] {
		switch stmt := stmt.(type) {
		case *ir.Let:
			v, err := w.e.Value(stmt.Value, state, bound...)
			if err != nil {
				return w.attempt(event, state, made, take)
			}
			bound = append(slices.Clip(bound), eval.Binding{Local: stmt.Local, Value: v})
		case *ir.Require:
			if holds, err := w.e.Holds(stmt.Cond, state, bound...); !holds {
				return err != nil && w.attempt(event, state, made, take)
			}
		}
	}
	choice, rest := body[fork].(*ir.Choose), body[fork+1:]
	values, all, err := w.candidates(choice, rest, state, bound)
	if err != nil {
		return w.attempt(event, state, made, take)
	}
	for v := range values {
		if w.tries--; w.tries < 0 {
			all = false
			break
		}
		inner := append(slices.Clip(bound), eval.Binding{Local: choice.Local, Value: v})
		if w.choose(event, rest, state, inner, append(slices.Clip(made), v), take) {
			return true
		}
	}
	if !all && !slices.Contains(w.sampled, event) {
		w.sampled = append(w.sampled, event)
	}
	return false
}

func (w *walker) attempt(event *ir.Event, state eval.State, choices []value.Value, take func(*eval.Outcome) bool) bool {
	outcome, err := w.e.Attempt(event, state, choices)
	if err != nil {
		w.monitor.Fault(ir.ClaimDefined, fmt.Errorf("%s cannot be run: %w", event.Name, err))
		w.tries = 0
	}
	return outcome != nil && take(outcome)
}
