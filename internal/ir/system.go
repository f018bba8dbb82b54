package ir

import "github.com/evident/evident/internal/value"

// Spec is a file with all that it refines and implements.
type Spec struct {
	File    string
	Sources map[string]string // the decoded text of each file read, by Pos.File
	// Systems has one entry unless a parameter decides whether a channel is a list,
	// a bag or a set. The Shape of exactly one holds for any parameter values. All
	// have the same parameters, instances and variables, by name and in order.
	Systems []*System
}

// System is a state machine and the claims about it.
type System struct {
	File  string
	Shape *Expr // over parameters: when this system is the meaning of its spec

	Params      []*Param // with the size of each sort; a type uses only earlier parameters
	Assumptions []*Claim
	Vars        []*Var
	Initially   []*Claim
	Events      []*Event
	Terminal    *Expr // nil is false

	Invariants []*Claim
	Lemmas     []*Claim
	Reachable  []*Claim
	Assertions []*Claim // EVENT.assert, one for each event that asserts
	LeadsTo    []*LeadsTo
	Implements []*Implements

	// Earlier is the system that this one refines. Its Params and Vars are a prefix
	// of those here, pointer for pointer, and its claims are among those here.
	Earlier *System

	Instances []*Instance // this file's first, then the inherited
	Channels  []*Channel
	Machines  []*Machine
}

// Param is a constant with no fixed value.
type Param struct {
	Name, Doc string
	Pos       Pos
	Index     int // in System.Params
	Type      *Type
	IsSize    bool // the size of the sort of this name: an Int from 1
}

// Var is a state variable. Initial states are found variable by variable: each
// takes its Init, or any value of its type; then Initially must hold.
type Var struct {
	Name, Doc string
	Pos       Pos
	Index     int // in System.Vars
	Type      *Type
	Init      *Expr // may be nil; reads parameters and earlier variables; undefined outside Type
}

// Implements claims that a system behaves as Service. The service shares the
// system's Params slice, and has variables of its own.
type Implements struct {
	Doc     string
	Pos     Pos
	Service *System
	Map     []*Expr // each of Service.Vars, over this system's state; undefined outside its type
}

// Instance fixes parameters and bounds an exploration.
type Instance struct {
	Name, Doc string
	Pos       Pos
	Values    []value.Value // by Param.Index; nil where not fixed
	Within    *Expr         // nil is true
	Saturate  int64         // negative if timers do not saturate
}

// Setting is what the command line selects of a spec.
type Setting struct {
	Values   []value.Value // by Param.Index; nil where not fixed
	Instance int           // in System.Instances, or -1
}

// Channel names the variable that holds a channel's messages.
type Channel struct {
	Var *Var // a List, Bag or Set of messages, Stamped if they have a lifetime
}

// Machine is the variable and the events that a `machine` block became.
type Machine struct {
	Var         *Var // an Enum
	Transitions []Transition
}

// Transition is an event of a machine, between positions in its Enum.
type Transition struct {
	Event *Event
	From  []int
	To    int
}
