package prover

import (
	"fmt"
	"maps"
	"slices"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
)

// encoding is one way to write an obligation for a proof.
type encoding struct {
	expand  bool
	native  bool // the solver's own arithmetic
	focused bool // without the invariants that seem to be about something else
	rich    bool // more lemmas on the abstracted operators
}

// firstEncoding is the cheapest, and serves most obligations.
var firstEncoding = encoding{focused: true}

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
	layers  map[string]*layer
}

// layer is a frame of hypotheses, with the labels of all those that it and its parents name.
type layer struct {
	script *smt.Script
	frame  *solver.Frame
	labels map[string]hypothesisName
}

func newWriter(system *ir.System, fixed []value.Value, how encoding) *writer {
	return &writer{how, encode.New(system, fixed, encode.Options{Expand: how.expand}), map[string]*layer{}}
}

func (w *writer) write(t *task) *proofQuery {
	query := &proofQuery{}
	query.err = w.encoder.Guarded(func() {
		whole := w.premises(t).with(w.encoder.Encode(t.Obligation).Rest, t.barred)
		query.frame, query.labels = whole.frame, whole.labels
	})
	query.inexact = w.encoder.Inexact
	return query
}

// writers keeps a writer for each system and encoding.
type writers struct {
	fixed []value.Value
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
	}
	return all.known[key].write(t)
}

// premises returns what is known of the task's start: first what has no name, and then what it may use.
func (w *writer) premises(t *task) *layer {
	hypotheses := w.encoder.Hypotheses(t.Start)
	barred := t.barred
	if w.focused {
		barred = slices.Concat(barred, unrelated(t.Obligation))
	}
	those := func(named bool) []encode.Hypothesis {
		return slices.DeleteFunc(slices.Clone(hypotheses), func(h encode.Hypothesis) bool { return (h.Name != "") != named })
	}
	baseKey, key := fmt.Sprint(t.Start), fmt.Sprintf("%d %#v", t.Start, barred)
	if w.layers[baseKey] == nil {
		var pass smt.Pass
		if !w.native {
			quantified := slices.ContainsFunc(hypotheses, func(h encode.Hypothesis) bool { return h.Term.Quantified() })
			pass = smt.Abstraction{Constants: quantified, Congruences: w.encoding != firstEncoding, Rich: w.rich}.Pass(w.encoder.Builder)
		}
		w.layers[baseKey] = (&layer{script: smt.NewScript(pass), labels: map[string]hypothesisName{}}).with(those(false), nil)
	}
	if w.layers[key] == nil {
		w.layers[key] = w.layers[baseKey].with(those(true), barred)
	}
	return w.layers[key]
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
