// Package compile turns the events and conditions of one instance into vector
// programs over packed states.
//
// It runs them symbolically. Parameters are constants, small domains are
// unrolled, and a value is a sym: a known structure with nodes at its leaves.
// Three tiers keep every construct right:
//
//  1. Numbers, records, options, small maps and short collections become arithmetic.
//  2. Any other operation is a call of the reference evaluator, made once for
//     each value of its operands and then remembered. Pooled values go this
//     way, at the cost of a table look-up.
//  3. What is undefined, or too large for a machine word, is trouble: that event
//     in that state is left to the reference evaluator altogether.
package compile

import (
	"errors"
	"sync"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/instances"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// Model is an instance with a layout for its states. Its workers may run side by
// side, but not while it compiles.
type Model struct {
	Layout *layout.Layout

	instance instances.Instance
	catalog  *layout.Catalog
	compiler *compiler
	pools    []*layout.Pool
	sites    []*site

	lock     sync.Mutex
	classes  map[classKey]int64
	fairness []ir.Fairness
}

// New lays out an instance. Each variable has a room.
func New(instance instances.Instance, rooms []layout.Room) *Model {
	m := &Model{instance: instance, catalog: layout.NewCatalog(instance.Exact()), classes: map[classKey]int64{}, fairness: []ir.Fairness{ir.Unfair}}
	m.Layout = layout.New(m.catalog, instance.System.Vars, rooms)
	m.pools = m.catalog.Pools
	c := &compiler{
		Builder: vector.NewBuilder(), Model: m, host: newHost(instance), intType: ir.IntType(), boolType: ir.BoolType(),
		siteNumbers: map[string]int{}, freeNames: map[*ir.Expr][]name{}, allowance: -1,
	}
	for i, form := range m.Layout.Forms {
		c.state = append(c.state, c.stored(form, c.Int(int64(m.Layout.First[i]))))
	}
	m.compiler = c
	return m
}

// Pools returns the pools that states refer to. They are empty until something is compiled.
func (m *Model) Pools() []*layout.Pool { return m.pools }

type compiler struct {
	*vector.Builder
	*Model
	progress

	host              *host
	state             []*sym // before the event
	intType, boolType *ir.Type
	siteNumbers       map[string]int
	freeNames         map[*ir.Expr][]name

	copies    int64 // of the current expression, by unrolling
	allowance int   // the work left for this event or condition
}

// progress is what is known of an evaluation so far, lane by lane.
type progress struct {
	path      node // the evaluator would get here
	trouble   node // the evaluator must take over
	saturated node // a timer has been stopped
	disabled  node // a nested guard was false
	failed    node // the number of the first false assertion plus 1, or 0
}

func (c *compiler) start() progress {
	return progress{path: c.Int(1), trouble: c.Int(0), saturated: c.Int(0), disabled: c.Int(0), failed: c.Int(0)}
}

// mostWork bounds the size of the code for one event or condition.
const mostWork = 400_000

var errTooLarge = errors.New("too large to compile")

func (c *compiler) spend() {
	if c.allowance--; c.allowance == 0 {
		panic(errTooLarge)
	}
}

// add appends what compile makes to block. If that is too large, every lane is in trouble.
func (c *compiler) add(block *vector.Block, number int, compile func(*vector.Block)) {
	defer func() {
		if fault := recover(); fault == any(errTooLarge) {
			block.Note(c.Int(1), c.Int(int64(NewLabel(troubled, number, 0))))
		} else if fault != nil {
			panic(fault)
		}
	}()
	own := &vector.Block{}
	c.progress, c.copies, c.allowance = c.start(), 1, mostWork
	compile(own)
	block.Append(own)
}

// Steps is the compiled events of a model.
type Steps struct {
	program   *vector.Program
	forCycles bool
}

// Steps compiles the events. For cycles, the detail of each occurrence is its
// Edge; otherwise it is 0, and steps are checked against the services.
func (m *Model) Steps(forCycles bool) *Steps {
	steps, block, c := &Steps{forCycles: forCycles}, &vector.Block{}, m.compiler
	for i, event := range m.instance.System.Events {
		c.add(block, i, func(own *vector.Block) {
			attempt{c, i, event, steps}.run(own, event.Body, scope{state: c.state}, false)
		})
	}
	steps.program = vector.Schedule(block)
	return steps
}

// Conditions is a compiled list of Boolean expressions over a state.
type Conditions struct {
	program *vector.Program
	exprs   []*ir.Expr
}

// Conditions compiles exprs.
func (m *Model) Conditions(exprs ...*ir.Expr) *Conditions {
	block, c := &vector.Block{}, m.compiler
	for i, x := range exprs {
		c.add(block, i, func(own *vector.Block) {
			holds := c.truth(x, scope{state: c.state})
			own.Note(c.Or(c.trouble, c.saturated), c.Int(int64(NewLabel(troubled, i, 0))))
			own.Note(c.Not(holds), c.Int(int64(NewLabel(Failed, i, 0))))
		})
	}
	return &Conditions{vector.Schedule(block), exprs}
}

type classKey struct {
	event *ir.Event
	key   string
}

const mostClasses = 1<<(labelBits-detailShift-1) - 1

// class numbers, from 1, the sets of occurrences that fairness applies to.
func (m *Model) class(event *ir.Event, key value.Value) int64 {
	name := classKey{event, string(value.AppendKey(nil, key))}
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.classes[name] == 0 {
		m.classes[name], m.fairness = int64(len(m.fairness)), append(m.fairness, event.Fair)
	}
	return m.classes[name]
}

// Fairness returns the fairness of each class so far. Class 0 is the unfair events.
func (m *Model) Fairness() []ir.Fairness { return m.fairness }

// Edge returns twice the class of an occurrence, plus 1 if it is progress.
func (m *Model) Edge(o *eval.Outcome) int {
	edge := 0
	if event := o.Event; event.Fair != ir.Unfair {
		var key value.Value
		if event.FairKey != nil {
			key = o.Local(event.FairKey)
		}
		edge = 2 * int(m.class(event, key))
	}
	if o.Event.Progress != nil && o.Local(o.Event.Progress) == value.Bool(true) {
		edge++
	}
	return edge
}
