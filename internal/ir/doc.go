// Package ir is the small core to which the reader lowers a spec, and the only
// language that the engines know.
//
// A System has parameters, variables, events and claims. An event is a list of
// statements: it makes choices, passes guards and writes variables. Definitions,
// machines, channels, timers, clocks, `ensure` and `refine` do not appear: they
// have become variables, expressions and statements. What is left of them
// (Channel, Machine, Type.Timer, Observe) serves reports and changes no meaning.
//
// The comments here define the meaning, and package eval is their executable
// form. Evaluation is strict and left to right unless an operator says otherwise.
// Where a comment says "undefined", evaluation stops and the claim `defined` is
// violated.
package ir
