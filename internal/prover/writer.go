package prover

import (
	"encoding/binary"
	"maps"
	"slices"
	"time"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/internal/vc"
)

// encoding is one way to write an obligation for a proof.
type encoding struct {
	expand  bool
	native  bool // the solver's own arithmetic
	focused bool // without the invariants that seem to be about something else
	rich    bool // more lemmas on the abstracted operators
	lean    bool // fewer facts about sums
	parts   bool // facts about the parts that sums have in common
	seeded  bool // with instances of quantifiers that no term suggests
}

// firstEncoding is the cheapest, and serves most obligations.
var firstEncoding = encoding{focused: true, lean: true}

// proofQuery is an obligation as text that is unsatisfiable only if it is met.
type proofQuery struct {
	frame   *solver.Frame
	labels  map[string]hypothesisName
	inexact []encode.Construct
	err     error // it has no encoding
}

// writer writes obligations of one system, in frames that they can share.
type writer struct {
	encoding
	encoder *encode.Encoder
	seeder  *smt.Seeder
	topics  topics
	bases   map[vc.Start]*layer
	layers  map[string]*layer
}

// layer is a frame of hypotheses, with the labels of all those that it and its parents name.
type layer struct {
	script *smt.Script
	frame  *solver.Frame
	labels map[string]hypothesisName
}

func newWriter(system *ir.System, fixed []value.Value, how encoding) *writer {
	encoder := encode.New(system, fixed, encode.Options{Expand: how.expand, Lean: how.lean, Parts: how.parts})
	return &writer{how, encoder, smt.NewSeeder(encoder.Builder), topicsOf(system), map[vc.Start]*layer{}, map[string]*layer{}}
}

func (w *writer) write(t *task) *proofQuery {
	query := &proofQuery{}
	query.err = w.encoder.Guarded(func() {
		whole := w.premises(t).with(w.sown(w.encoder.Encode(t.Obligation).Rest, w.seeder.Goal), t.barred)
		query.frame, query.labels = whole.frame, whole.labels
	})
	query.inexact = w.encoder.Inexact
	return query
}

// sown passes the hypotheses through the seeder, if the encoding asks for that.
func (w *writer) sown(hypotheses []encode.Hypothesis, seed func(*smt.Term) *smt.Term) []encode.Hypothesis {
	if !w.seeded {
		return hypotheses
	}
	hypotheses = slices.Clone(hypotheses)
	for i, h := range hypotheses {
		hypotheses[i].Term = seed(h.Term)
	}
	return hypotheses
}

// writers keeps a writer for each system and encoding.
type writers struct {
	fixed []value.Value
	stop  func(time.Duration) bool
	known map[writerKey]*writer
}

type writerKey struct {
	system *ir.System
	how    encoding
}

func (all *writers) write(t *task, how encoding) *proofQuery {
	key := writerKey{t.System, how}
	if all.known == nil {
		all.known = map[writerKey]*writer{}
	}
	if all.known[key] == nil {
		all.known[key] = newWriter(t.System, all.fixed, how)
		all.known[key].encoder.Stop = all.stop
	}
	return all.known[key].write(t)
}

// premises returns what is known of the task's start: first what all tasks share, and then what this one may use.
func (w *writer) premises(t *task) *layer {
	hypotheses, barred := w.encoder.Hypotheses(t.Start), map[hypothesisName]bool{}
	for _, name := range t.barred {
		barred[name] = true
	}
	aside := func(*ir.Var) bool { return false }
	if w.focused {
		focus := w.topics.focus(t.Obligation)
		aside = func(variable *ir.Var) bool { return !focus[variable] }
	}
	for i, read := range w.topics {
		if slices.ContainsFunc(read, aside) {
			barred[hypothesisName{name: t.System.Invariants[i].Name}] = true
		}
	}
	var unnamed, allowed []encode.Hypothesis
	key := []byte{byte(t.Start)}
	for i, h := range hypotheses {
		switch {
		case h.Name == "" && h.Typed == nil:
			unnamed = append(unnamed, h)
		case h.Typed != nil && !aside(h.Typed), h.Name != "" && !barred[hypothesisName{h.Name, h.Assumption}]:
			allowed, key = append(allowed, h), binary.AppendUvarint(key, uint64(i))
		}
	}
	if w.bases[t.Start] == nil {
		var pass smt.Pass
		if !w.native {
			quantified := slices.ContainsFunc(hypotheses, func(h encode.Hypothesis) bool { return h.Term.Quantified() })
			pass = smt.Abstraction{Constants: quantified, Congruences: !w.focused || w.expand || w.rich, Rich: w.rich}.Pass(w.encoder.Builder)
		}
		w.bases[t.Start] = (&layer{script: smt.NewScript(pass).Metered(w.encoder.Spend), labels: map[string]hypothesisName{}}).with(unnamed, nil)
	}
	if w.layers[string(key)] == nil {
		w.layers[string(key)] = w.bases[t.Start].with(w.sown(allowed, w.seeder.Hypothesis), nil)
	}
	return w.layers[string(key)]
}

// with returns the layer that adds the hypotheses that are not barred.
func (l *layer) with(hypotheses []encode.Hypothesis, barred []hypothesisName) *layer {
	next := &layer{script: l.script.Continue(), labels: maps.Clone(l.labels)}
	for _, h := range hypotheses {
		if name := (hypothesisName{h.Name, h.Assumption}); h.Name == "" {
			next.script.Assert(h.Term)
		} else if !slices.Contains(barred, name) {
			next.labels[next.script.AssertNamed(h.Name, h.Term)] = name
		}
	}
	next.frame = solver.NewFrame(l.frame, next.script.Text())
	return next
}
