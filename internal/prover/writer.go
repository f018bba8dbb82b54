package prover

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/smt"
	"github.com/evident/evident/internal/solver"
	"github.com/evident/evident/internal/value"
)

// encoding is one way to write an obligation for a proof.
type encoding struct {
	expand bool
	native bool // the solver's own arithmetic
	rich   bool // more lemmas on the abstracted operators
}

// proofQuery is an obligation as text that is unsatisfiable only if it is met.
type proofQuery struct {
	frame   *solver.Frame
	labels  map[string]hypothesisName
	inexact []encode.Construct
	err     error // it has no encoding
}

// writer writes obligations of one system, with one frame for what they have in common.
type writer struct {
	encoding
	encoder *encode.Encoder
	bases   map[string]*base
}

type base struct {
	script *smt.Script
	frame  *solver.Frame
	labels map[string]hypothesisName
}

func newWriter(system *ir.System, fixed []value.Value, how encoding) *writer {
	return &writer{how, encode.New(system, fixed, encode.Options{Expand: how.expand}), map[string]*base{}}
}

func (w *writer) write(t *task) *proofQuery {
	query := &proofQuery{labels: map[string]hypothesisName{}}
	query.err = w.encoder.Guarded(func() {
		start := w.base(t)
		script := start.script.Continue()
		for label, name := range start.labels {
			query.labels[label] = name
		}
		assume(script, w.encoder.Encode(t.Obligation).Rest, t.barred, query.labels)
		query.frame = solver.NewFrame(start.frame, script.Text())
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

func (w *writer) base(t *task) *base {
	key := fmt.Sprintf("%d %#v", t.Start, t.barred)
	if w.bases[key] == nil {
		hypotheses := w.encoder.Hypotheses(t.Start)
		var pass smt.Pass
		if !w.native {
			quantified := slices.ContainsFunc(hypotheses, func(h encode.Hypothesis) bool { return h.Term.Quantified() })
			pass = smt.Abstraction{Constants: quantified, Rich: w.rich}.Pass(w.encoder.Builder)
		}
		made := &base{script: smt.NewScript(pass), labels: map[string]hypothesisName{}}
		assume(made.script, hypotheses, t.barred, made.labels)
		made.frame = solver.NewFrame(nil, made.script.Text())
		w.bases[key] = made
	}
	return w.bases[key]
}

// assume asserts the hypotheses that are not barred, and notes the labels of those with names.
func assume(script *smt.Script, hypotheses []encode.Hypothesis, barred []hypothesisName, labels map[string]hypothesisName) {
	for _, h := range hypotheses {
		if name := (hypothesisName{h.Name, h.Assumption}); h.Name == "" {
			script.Assert(h.Term)
		} else if !slices.Contains(barred, name) {
			labels[script.AssertNamed(h.Name, h.Term)] = name
		}
	}
}
