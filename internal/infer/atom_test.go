package infer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
)

// An atom has three forms: a bit of a table, an expression, and a text. The search goes astray if they differ.
func TestAnAtomMeansWhatItsTextSays(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.hcl")
	for _, file := range append(files, window+"protocol.hcl", examples+"alternating-bit.hcl", examples+"paxos.hcl", examples+"two-phase-commit.hcl") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			spec, setting := puzzle{file: file}.load(t, "")
			p := newPool(spec.Systems[0], 1)
			p.chooseInstances(t.Context(), setting.Values)
			for _, params := range p.instances {
				p.walk(t.Context(), params, 1)
			}
			for _, s := range newVocabulary(spec, p.system).scopes() {
				if len(s.binders) == 1 {
					checkAtoms(t, &inference{spec: spec}, p, newLanguage(s, nil))
				}
			}
		})
	}
}

func checkAtoms(t *testing.T, in *inference, p *pool, l *language) {
	t.Helper()
	const atoms, states = 60, 15
	table := newTable(l, nil)
	var text strings.Builder
	for i := range atoms {
		table.atoms = append(table.atoms, l.atoms[p.random.IntN(len(l.atoms))])
		text.WriteString(newCandidate(l.binders, nil, []*ir.Expr{l.condition(table.atoms[i])}).block(fmt.Sprint("atom", i)))
	}
	spec, err := in.reread(text.String())
	if err != nil {
		t.Fatal(err)
	}
	claims := spec.Systems[0].Invariants[len(p.system.Invariants):]
	for range states {
		s := p.reachable[p.random.IntN(len(p.reachable))]
		e := eval.New(spec.Systems[0], s.evaluator.Params)
		rows, reread := table.rowsOf(s, map[string]bool{}), &sample{evaluator: e, state: s.state}
		for i, a := range table.atoms {
			inTable := !slices.ContainsFunc(rows, func(codes []int64) bool { return !a.holds(codes) })
			inText := reread.satisfies(&candidate{Claim: claims[i]})
			if asExpr := s.satisfies(newCandidate(l.binders, nil, []*ir.Expr{l.condition(a)})); inTable != inText || asExpr != inText {
				t.Fatalf("in %v, %s is %t in the table, %t as an expression and %t as text", s.state, spell(l.condition(a)), inTable, asExpr, inText)
			}
		}
	}
}
