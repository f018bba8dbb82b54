package eval

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// Initial yields each initial state. An *UndefinedError ends the listing.
func (e *Evaluator) Initial(yield func(State) bool) error {
	var conditions []*ir.Expr
	for _, claim := range e.System.Initially {
		conditions = append(conditions, claim.Expr())
	}
	return e.run(func() {
		e.start(make(State, len(e.System.Vars)), 0, ir.Apply(ir.OpAnd, ir.BoolType(), conditions...), yield)
	})
}

func (e *Evaluator) start(state State, index int, conditions *ir.Expr, yield func(State) bool) bool {
	if index == len(state) {
		if !e.truth(conditions, scope{state: state}) {
			return true
		}
		more := yield(slices.Clone(state))
		e.remaining = e.Work
		return more
	}
	for _, v := range e.starts(e.System.Vars[index], state, conditions) {
		state[index] = v
		if !e.start(state, index+1, conditions, yield) {
			return false
		}
	}
	state[index] = nil
	return true
}

// starts lists the values that variable may begin with, given those before it.
func (e *Evaluator) starts(variable *ir.Var, state State, conditions *ir.Expr) []value.Value {
	if variable.Init != nil {
		return []value.Value{e.initOf(variable, state)}
	}
	if _, finite := e.size(variable.Type); finite {
		return e.all(variable.Pos, variable.Type)
	}
	// An Init that reads the variable could be undefined for values that are not tried.
	isName := func(x *ir.Expr) bool { return x.Op == ir.OpVar && x.Var == variable }
	unsteady := func(x *ir.Expr) bool { return x.Op == ir.OpVar && x.Var.Index >= variable.Index }
	feedsRisk := slices.ContainsFunc(e.System.Vars, func(other *ir.Var) bool { return other.Init.Any(isName) })
	e.Approximated = e.Approximated || feedsRisk
	return e.passing(variable.Pos, variable.Type, confinement{isName, unsteady}, conditions, func(v value.Value) scope {
		trial := slices.Clone(state)
		trial[variable.Index] = v
		return scope{state: trial}
	})
}

// Start returns the value of a variable's Init, given the variables before it.
func (e *Evaluator) Start(variable *ir.Var, state State) (v value.Value, err error) {
	err = e.run(func() { v = e.initOf(variable, state) })
	return v, err
}

func (e *Evaluator) initOf(variable *ir.Var, state State) value.Value {
	v := e.eval(variable.Init, scope{state: state})
	if !e.within(variable.Type, v) {
		panic(undefined(variable.Init.Pos, "%s cannot start at %s, which is outside %s",
			variable.Name, Show(variable.Type, v), e.spell(variable.Type)))
	}
	return v
}

// IsInitial reports whether state is an initial state. With an *UndefinedError,
// the variables before the fault start as they may.
func (e *Evaluator) IsInitial(state State) (initial bool, err error) {
	err = e.run(func() {
		for i, variable := range e.System.Vars {
			if variable.Init != nil && !value.Equal(e.initOf(variable, state), state[i]) || !e.within(variable.Type, state[i]) {
				return
			}
		}
		initial = !slices.ContainsFunc(e.System.Initially, func(claim *ir.Claim) bool { return !e.truth(claim.Expr(), scope{state: state}) })
	})
	return initial, err
}
