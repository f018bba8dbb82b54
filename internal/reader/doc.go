// Package reader turns the text of a spec into a typed, validated ir.Spec.
//
// Package syntax gives each file as a tree. An elaborator then takes the files of
// a refinement chain in turn, each a level, and for each one:
//
//  1. declares its names (declare.go);
//  2. resolves them, each when it is first needed, so that order does not matter;
//  3. lowers its events to statements (event.go, step.go, channel.go, tick.go);
//  4. lowers its claims, instances and `implements` blocks.
//
// Expressions are typed and lowered in one pass, in both directions: `expr` finds
// a type, with a hint for literals such as `[]` and `none`, and `check` demands one.
//
// A fault is recorded and then unwinds, as a panic, to the nearest `try`. That
// gives several errors a run. A name whose declaration failed is invalid, and a
// use of it unwinds without a message.
//
// Where a parameter decides whether a channel is a list, a bag or a set, the whole
// elaboration runs once for each answer (shape.go).
package reader
