package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// shape answers, for one elaboration, the fault flags that decide a channel's
// type. The first answers are given; a flag met after those is taken as false.
type shape struct {
	flags   []*ir.Expr
	answers []bool
	last    syntax.Span
}

// elaborateShapes walks the tree of answers depth first.
func (l *loader) elaborateShapes(top *source) []*ir.System {
	var systems []*ir.System
	for answers := []bool{}; ; {
		e := newElaborator(l, nil)
		e.shape.answers = answers
		systems = append(systems, e.elaborate(top))
		answers = e.shape.answers
		for len(answers) > 0 && answers[len(answers)-1] {
			answers = answers[:len(answers)-1]
		}
		if len(answers) == 0 || len(l.errors) > 0 {
			return systems
		}
		if len(systems) == MaxShapes {
			l.fail(e.shape.last, "parameters select more than %d combinations of channel shapes; let channels share their `reorders` and `duplicates` parameters", MaxShapes)
		}
		answers[len(answers)-1] = true
	}
}

func (s *shape) decide(flag *ir.Expr, at syntax.Span) bool {
	switch flag.Op {
	case ir.OpConst:
		return isTrue(flag)
	case ir.OpNot:
		return !s.decide(flag.Args[0], at)
	}
	i := slices.IndexFunc(s.flags, func(known *ir.Expr) bool { return sameExpr(known, flag) })
	if i < 0 {
		i, s.flags, s.last = len(s.flags), append(s.flags, flag), at
	}
	if i == len(s.answers) {
		s.answers = append(s.answers, false)
	}
	return s.answers[i]
}

// condition says when the answers so far are the right ones.
func (s *shape) condition() *ir.Expr {
	parts := slices.Clone(s.flags)
	for i, flag := range parts {
		if !s.answers[i] {
			parts[i] = not(flag)
		}
	}
	return and(parts...)
}
