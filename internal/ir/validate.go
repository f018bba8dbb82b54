package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Validate checks what the engines take for granted in a system: that it is well
// typed and well scoped, and laid out as this package says. A fault is a bug in
// whatever made the system.
func (s *System) Validate() error {
	v := &validator{system: s, bound: map[*Local]int{}, types: map[*Type]bool{}}
	v.declarations()
	v.reading(0, "parameters", func() {
		v.expect(s.Shape, BoolType())
		for _, claim := range s.Assumptions {
			v.expect(claim.Expr(), BoolType())
		}
	})
	for _, claim := range slices.Concat(s.Initially, s.Invariants, s.Lemmas, s.Reachable) {
		v.reading(len(s.Vars), claim.Name, func() { v.expect(claim.Expr(), BoolType()) })
	}
	for _, event := range s.Events {
		v.reading(len(s.Vars), event.Name, func() { v.event(event) })
	}
	for _, claim := range s.LeadsTo {
		v.reading(len(s.Vars), claim.Name, func() { v.leadsTo(claim) })
	}
	v.reading(len(s.Vars), "bounds and mappings", v.rest)
	if earlier := s.Earlier; earlier != nil {
		v.require(isPrefix(earlier.Params, s.Params) && isPrefix(earlier.Vars, s.Vars), "the inherited declarations are not a prefix")
		v.faults = append(v.faults, earlier.Validate())
	}
	return errors.Join(v.faults...)
}

func isPrefix[T comparable](prefix, all []T) bool {
	return len(prefix) <= len(all) && slices.Equal(prefix, all[:len(prefix)])
}

type validator struct {
	system       *System
	where        string
	params, vars int // how many may be read
	bound        map[*Local]int
	types        map[*Type]bool // those seen
	faults       []error
}

func (v *validator) require(ok bool, format string, args ...any) bool {
	if !ok {
		v.faults = append(v.faults, fmt.Errorf("%s: %s", v.where, fmt.Sprintf(format, args...)))
	}
	return ok
}

func (v *validator) reading(vars int, where string, check func()) {
	outerVars, outerWhere := v.vars, v.where
	v.vars, v.where = vars, where
	check()
	v.vars, v.where = outerVars, outerWhere
}

func (v *validator) declarations() {
	for i, param := range v.system.Params {
		v.params, v.where = i, param.Name
		v.require(param.Index == i, "misnumbered")
		v.typ(param.Type)
	}
	v.params = len(v.system.Params)
	for i, variable := range v.system.Vars {
		v.reading(i, variable.Name, func() {
			v.require(variable.Index == i, "misnumbered")
			v.typ(variable.Type)
			v.optional(variable.Init, variable.Type)
		})
	}
}

func (v *validator) rest() {
	s := v.system
	v.optional(s.Terminal, BoolType())
	for _, instance := range s.Instances {
		v.require(len(instance.Values) == len(s.Params), "instance %s has the wrong number of values", instance.Name)
		v.optional(instance.Within, BoolType())
	}
	for _, claim := range s.Implements {
		v.require(slices.Equal(claim.Service.Params, s.Params), "a service has other parameters")
		if v.require(len(claim.Map) == len(claim.Service.Vars), "a mapping has the wrong length") {
			for i, x := range claim.Map {
				v.expect(x, claim.Service.Vars[i].Type)
			}
		}
		v.faults = append(v.faults, claim.Service.Validate())
	}
	for _, machine := range s.Machines {
		for _, transition := range machine.Transitions {
			v.require(slices.Contains(s.Events, transition.Event), "a transition of %s is not an event", machine.Var.Name)
		}
	}
}

func (v *validator) leadsTo(claim *LeadsTo) {
	for _, binder := range claim.Binders {
		v.reading(0, claim.Name, func() { v.ranges(binder.Local, binder.Domain) })
		v.bound[binder.Local]++
		defer func() { v.bound[binder.Local]-- }()
	}
	v.expect(claim.From, BoolType())
	v.expect(claim.To, BoolType())
	for _, measure := range claim.Measure {
		v.expect(measure, IntType())
	}
	for _, stage := range claim.Stages {
		v.expect(stage.Holds, BoolType())
		v.require(stage.Via != nil || stage.By != nil, "stage %s has no reason", stage.Name)
		if via := stage.Via; via != nil {
			v.require(slices.Contains(v.system.Events, via) && via.Fair != Unfair, "%s is not a fair event", via.Name)
			if v.require((via.FairKey == nil) == (stage.Key == nil), "stage %s has the wrong key", stage.Name) && stage.Key != nil {
				v.reading(0, claim.Name, func() { v.expect(stage.Key, via.FairKey.Type) })
			}
		}
		if by := stage.By; by != nil && v.require(slices.Contains(v.system.LeadsTo, by) && len(stage.With) == len(by.Binders), "%s is misused", by.Name) {
			for i, x := range stage.With {
				v.expect(x, by.Binders[i].Local.Type)
			}
		}
	}
}

func (v *validator) event(event *Event) {
	if event.Earlier == nil {
		v.require(event.Origin == New, "inherited from nothing")
	} else {
		v.require(v.system.Earlier != nil && slices.Contains(v.system.Earlier.Events, event.Earlier), "inherited from a stranger")
	}
	acted := false
	for _, stmt := range event.Body {
		_, chooses := stmt.(*Choose)
		v.require(!chooses || !acted, "a choice follows a write or an assertion")
		WalkStmts([]Stmt{stmt}, func(inner Stmt) {
			switch inner.(type) {
			case *Assign, *Assert:
				acted = true
			case *Choose:
				v.require(inner == stmt, "a choice is nested")
			}
		})
	}
	v.block(event.Body, func() {
		for _, local := range append(slices.Clone(event.Shown), event.FairKey, event.Progress) {
			v.require(local == nil || v.bound[local] > 0, "a local is not bound at the top level")
		}
	})
}

// block checks statements, and calls atEnd while their names are bound.
func (v *validator) block(body []Stmt, atEnd func()) {
	var locals []*Local
	bind := func(local *Local) { v.bound[local]++; locals = append(locals, local) }
	for _, stmt := range body {
		switch stmt := stmt.(type) {
		case *Choose:
			v.ranges(stmt.Local, stmt.Domain)
			bind(stmt.Local)
		case *Let:
			v.expect(stmt.Value, stmt.Local.Type)
			bind(stmt.Local)
		case *Require:
			v.expect(stmt.Cond, BoolType())
		case *Assert:
			v.expect(stmt.Cond, BoolType())
			v.require(slices.Contains(v.system.Assertions, stmt.Claim), "an assertion is not listed")
		case *Observe:
			v.expect(stmt.Message, stmt.Channel.Var.Type.Elem)
		case *If:
			v.expect(stmt.Cond, BoolType())
			v.block(stmt.Body, func() {})
		case *For:
			v.ranges(stmt.Local, stmt.Domain)
			v.bound[stmt.Local]++
			v.block(stmt.Body, func() {})
			v.bound[stmt.Local]--
		case *Assign:
			for i, write := range stmt.Writes {
				v.require(!write.Implied || len(write.Path) == 0 && (i == 0 || stmt.Writes[i-1].Implied), "an implied write is misplaced")
				v.write(write)
			}
		}
	}
	atEnd()
	for _, local := range locals {
		v.bound[local]--
	}
}

func (v *validator) write(write Write) {
	v.expr(write.Var.Read())
	t := write.Var.Type
	for _, selector := range write.Path {
		fits := selector.Unwrap && t.Kind == Option
		switch {
		case selector.Key != nil:
			fits = keyOf(t) != nil && v.expect(selector.Key, keyOf(t))
		case selector.Keys != nil:
			fits = keyOf(t) != nil && v.expect(selector.Keys, &Type{Kind: Set, Elem: keyOf(t)})
		case !selector.Unwrap && selector.Field < len(t.Fields):
			t = t.Fields[selector.Field].Type
			continue
		}
		if !v.require(fits, "the path of `%s` does not fit", write.Pos.Text) {
			return
		}
		t = t.Elem
	}
	v.expect(write.Value, t)
}
