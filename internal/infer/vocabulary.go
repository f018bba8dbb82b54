package infer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/internal/ir"
)

const (
	// largestPattern is the number of operators in the largest expression that is taken from a spec.
	largestPattern = 40
	// mostNumbers bounds the spec's own numbers that candidates may use.
	mostNumbers = 6
)

// vocabulary is what a system itself suggests for its invariants.
type vocabulary struct {
	system *ir.System
	// patterns are its conditions and terms. A scope puts its own names in place of their free locals.
	patterns []*ir.Expr
	moduli   []*ir.Expr
	numbers  []int64 // 0 and 1 first
	// unordered are the channels that are a list in only some shapes of the spec.
	unordered map[string]bool
	names     map[string]bool // that a binder must not hide
	met       map[string]bool
}

func newVocabulary(spec *ir.Spec, system *ir.System) *vocabulary {
	v := &vocabulary{system: system, numbers: []int64{0, 1}, unordered: map[string]bool{}, names: map[string]bool{}, met: map[string]bool{}}
	for _, param := range system.Params {
		v.reserve(param.Name, param.Type)
	}
	for i, variable := range system.Vars {
		v.reserve(variable.Name, variable.Type)
		v.unordered[variable.Name] = slices.ContainsFunc(spec.Systems, func(shape *ir.System) bool { return shape.Vars[i].Type.Kind != ir.List })
		if variable.Init != nil {
			v.mine(substitute(variable.Init, map[*ir.Local]*ir.Expr{}))
		}
	}
	for _, claim := range slices.Concat(system.Invariants, system.Initially, system.Lemmas) {
		for _, part := range claim.Parts {
			v.mine(substitute(part, map[*ir.Local]*ir.Expr{}))
		}
	}
	for _, event := range system.Events {
		v.mineEvent(event)
	}
	return v
}

func (v *vocabulary) reserve(name string, t *ir.Type) {
	if t == nil {
		return
	}
	v.names[name], v.names[t.Name] = true, true
	for _, constant := range t.Values {
		v.names[constant] = true
	}
	for _, f := range t.Fields {
		v.reserve(name, f.Type)
	}
	v.reserve(name, t.Key)
	v.reserve(name, t.Elem)
}

func (v *vocabulary) mineEvent(event *ir.Event) {
	lets := map[*ir.Local]*ir.Expr{}
	ir.WalkStmts(event.Body, func(stmt ir.Stmt) {
		switch stmt := stmt.(type) {
		case *ir.Let:
			bindIfSmall(lets, stmt.Local, stmt.Value)
		case *ir.Assign:
			for _, write := range stmt.Writes {
				v.mineWrite(write, lets)
			}
			return
		}
		for _, operand := range ir.Operands(stmt) {
			v.mine(substitute(operand, lets))
		}
	})
}

// mineWrite passes over the ageing of timers, which is in no user's words.
func (v *vocabulary) mineWrite(write ir.Write, lets map[*ir.Local]*ir.Expr) {
	for _, x := range append(write.Keys(), write.Value) {
		if x.Op != ir.OpEach && (!write.Implied || write.Var.Type.Kind >= ir.Set) {
			v.mine(substitute(x, lets))
		}
	}
}

func (v *vocabulary) mine(whole *ir.Expr) {
	whole.Walk(func(x *ir.Expr) bool {
		if n, isNumber := number(x); isNumber && len(v.numbers) < mostNumbers && !slices.Contains(v.numbers, n) {
			v.numbers = append(v.numbers, n)
		}
		if x.Op == ir.OpMod && isStatic(x.Args[1]) && v.isNew("% "+spell(x.Args[1])) {
			v.moduli = append(v.moduli, x.Args[1])
		}
		if isPattern(x) && v.note(x) && x.Type.Kind == ir.Bool && speaksOfMany(x) {
			v.noteWitnesses(x)
		}
		for _, added := range additions(x) {
			if added.Op == ir.OpRecord && !added.Type.Stamped && x.Args[0].Op != ir.OpCollect {
				v.note(test(ir.OpContains, x.Args[0], added))
			}
		}
		return true
	})
}

func (v *vocabulary) note(x *ir.Expr) (taken bool) {
	misplaced := func(part *ir.Expr) bool {
		return part.Op == ir.OpIndex && part.Args[0].Type.Kind == ir.List && !v.isOrdered(part.Args[0])
	}
	if taken = size(x) <= largestPattern && !isStatic(x) && !x.Any(misplaced) && v.isNew(spell(x)); taken {
		v.patterns = append(v.patterns, x)
	}
	return taken
}

// noteWitnesses adds that a condition holds for some value of a name, such as a quorum that an event chose.
func (v *vocabulary) noteWitnesses(condition *ir.Expr) {
	for _, local := range freeLocals(condition) {
		if local.Type.Kind == ir.Sort {
			v.note(exists(local, ir.All(local.Type), condition))
		}
	}
}

func speaksOfMany(condition *ir.Expr) bool {
	return condition.Any(func(x *ir.Expr) bool { return x.Binds() || x.Op == ir.OpDifference || x.Op == ir.OpIntersect })
}

// additions lists what x puts into the collection that is its first argument.
func additions(x *ir.Expr) []*ir.Expr {
	switch {
	case x.Op == ir.OpInsert:
		return x.Args[1:]
	case x.Op == ir.OpUnion && x.Args[1].Op == ir.OpCollect:
		return x.Args[1].Args
	}
	return nil
}

func (v *vocabulary) isNew(text string) bool {
	known := v.met[text]
	v.met[text] = true
	return !known && speakable(text)
}

func isStatic(x *ir.Expr) bool {
	return !x.Any(func(part *ir.Expr) bool { return part.Op == ir.OpVar || part.Op == ir.OpLocal })
}

// isPattern leaves out connectives and sums, which clauses and bounds make for themselves.
func isPattern(x *ir.Expr) bool {
	switch x.Op {
	case ir.OpEq, ir.OpLt, ir.OpLe, ir.OpContains, ir.OpForall, ir.OpExists, ir.OpIndex:
		return true
	case ir.OpMod, ir.OpMul, ir.OpDiv, ir.OpMin, ir.OpMax, ir.OpSum, ir.OpLength, ir.OpIf:
		return x.Type.Kind == ir.Int
	}
	return false
}

// nameFor finds a name for one more binder, which hides nothing that a candidate could read.
func (v *vocabulary) nameFor(domain *ir.Expr, binders []ir.Binder) string {
	stem := "n"
	switch t := domain.Type.Elem; {
	case domain.Op == ir.OpSpan:
		stem = "i"
	case domain.Op != ir.OpAll:
		stem = "m"
	case t.Name != "":
		stem = strings.ToLower(string([]rune(t.Name)[:1]))
	}
	for name, n := stem, 2; ; name, n = stem+strconv.Itoa(n), n+1 {
		if !v.names[name] && !slices.ContainsFunc(binders, func(b ir.Binder) bool { return b.Local.Name == name }) {
			return name
		}
	}
}

func (v *vocabulary) isOrdered(x *ir.Expr) bool {
	return x.Type.Kind == ir.List && (x.Op != ir.OpVar || !v.unordered[x.Var.Name])
}
