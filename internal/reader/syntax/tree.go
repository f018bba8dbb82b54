// Package syntax turns the bytes of a spec into a small tree.
//
// Decode gives clean UTF-8 text. Repair rewrites what people mean but HCL would
// misread (`N-1`, a line break after `&&`) and refuses what would overwhelm its
// parser. Parse hands the repaired text to HCL and copies the answer into Block
// and Expr, whose spans point into the text as it was written.
package syntax

import (
	"fmt"
	"math/big"
)

// Block is a block, or with no Type a whole file. Its parts are in source order.
type Block struct {
	Type       string
	Labels     []Name
	Attributes []*Attribute
	Blocks     []*Block
	Head       Span // the type
	Span       Span
}

// Name is an identifier or a label.
type Name struct {
	Text string
	Span Span
}

// Attribute is `name = value`.
type Attribute struct {
	Name  Name
	Value *Expr
}

// Get returns the value of an attribute, or nil.
func (b *Block) Get(name string) *Expr {
	for _, attribute := range b.Attributes {
		if attribute.Name.Text == name {
			return attribute.Value
		}
	}
	return nil
}

// Kind is the form of an expression.
type Kind uint8

// The forms, with the fields of Expr that they use.
const (
	Ident       Kind = iota // Text
	Number                  // Number; Text as written
	String                  // Text
	Unary                   // Text Args[0]
	Binary                  // Args[0] Text Args[1]
	Conditional             // Args[0] ? Args[1] : Args[2]
	Call                    // Text(Args…)
	Index                   // Args[0][Args[1]]
	Field                   // Args[0].Text
	Tuple                   // [Args…]
	Object                  // { Keys[i] = Args[i], … }
	For                     // Loop
)

// Expr is an expression. Parentheses leave only Grouped behind.
type Expr struct {
	Kind    Kind
	Grouped bool
	Text    string
	Args    []*Expr
	Keys    []*Expr
	Number  *big.Rat
	Loop    *Loop
	Span    Span
}

// Loop is `for Index, Element in Domain : Key => Value if Filter`. Index may be
// empty, and Key and Filter nil.
type Loop struct {
	Index, Element             Name
	Domain, Key, Value, Filter *Expr
}

// Is reports whether x is there and has this kind and text.
func (x *Expr) Is(kind Kind, text string) bool { return x != nil && x.Kind == kind && x.Text == text }

// Name returns an identifier, or the function of a call, as a Name.
func (x *Expr) Name() Name {
	if x.Kind == Call {
		return Name{x.Text, Span{x.Span.File, x.Span.Start, x.Span.Start + len(x.Text)}}
	}
	if x.Kind == Field {
		return Name{x.Text, Span{x.Span.File, max(x.Span.Start, x.Span.End-len(x.Text)), x.Span.End}}
	}
	return Name{x.Text, x.Span}
}

// Walk visits x and then all that it is made of.
func (x *Expr) Walk(visit func(*Expr)) {
	if x == nil {
		return
	}
	visit(x)
	for i, arg := range x.Args {
		if x.Kind == Object {
			x.Keys[i].Walk(visit)
		}
		arg.Walk(visit)
	}
	if loop := x.Loop; loop != nil {
		for _, part := range []*Expr{loop.Domain, loop.Key, loop.Value, loop.Filter} {
			part.Walk(visit)
		}
	}
}

// Error is a fault in the text, and its remedy.
type Error struct {
	Span    Span
	Message string
}

func errorAt(span Span, format string, args ...any) Error {
	return Error{span, fmt.Sprintf(format, args...)}
}
