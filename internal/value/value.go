// Package value holds the data of the core language. Values are immutable and
// canonical: two are equal exactly when Compare says so. They carry no type, so
// an enum value and an element of a sort are both an Int, its position from 0.
package value

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// Value is one of the types of this package.
type Value interface{ isValue() }

type (
	// Bool is a truth value.
	Bool bool
	// Real is an exact rational number.
	Real struct{ *big.Rat }
	// Record lists its fields in the order of their declaration.
	Record []Value
	// Option is none, or a timer that is off, when Some is nil.
	Option struct{ Some Value }
	// List is a sequence.
	List []Value
	// Set is ascending, without repeats.
	Set []Value
	// Bag is ascending, with repeats.
	Bag []Value
)

func (Bool) isValue()   {}
func (Int) isValue()    {}
func (Real) isValue()   {}
func (Record) isValue() {}
func (Option) isValue() {}
func (List) isValue()   {}
func (Set) isValue()    {}
func (Bag) isValue()    {}
func (Map) isValue()    {}

// Compare orders two values of one type: false before true, none before some,
// and records and collections lexicographically.
func Compare(a, b Value) int {
	switch a := a.(type) {
	case Int:
		return a.Cmp(b.(Int))
	case Bool:
		return compareBools(bool(a), bool(b.(Bool)))
	case Real:
		return a.Cmp(b.(Real).Rat)
	case Option:
		return compareOptional(a.Some, b.(Option).Some)
	case Map:
		other := b.(Map)
		return cmp.Or(compareOptional(a.Default, other.Default),
			slices.CompareFunc(a.Keys, other.Keys, Compare), slices.CompareFunc(a.Values, other.Values, Compare))
	default:
		return slices.CompareFunc(Items(a), Items(b), Compare)
	}
}

// Equal reports whether two values of one type are the same.
func Equal(a, b Value) bool { return Compare(a, b) == 0 }

func compareOptional(a, b Value) int {
	if a == nil || b == nil {
		return compareBools(a != nil, b != nil)
	}
	return Compare(a, b)
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// Items returns the fields of a record or the elements of a list, set or bag.
func Items(v Value) []Value {
	switch v := v.(type) {
	case Record:
		return v
	case List:
		return v
	case Set:
		return v
	case Bag:
		return v
	}
	panic(fmt.Sprintf("value: %T has no items", v))
}

// NewBag sorts a copy of items.
func NewBag(items []Value) Bag {
	sorted := slices.Clone(items)
	slices.SortFunc(sorted, Compare)
	return sorted
}

// NewSet sorts a copy of items and drops the repeats.
func NewSet(items []Value) Set { return Set(slices.CompactFunc(NewBag(items), Equal)) }

// AppendKey appends bytes that tell v from every other value of its type.
func AppendKey(key []byte, v Value) []byte {
	switch v := v.(type) {
	case nil:
		return append(key, '-')
	case Int:
		return append(v.appendDigits(key), ',')
	case Bool:
		if v {
			return append(key, 't')
		}
		return append(key, 'f')
	case Real:
		return append(append(key, v.RatString()...), ',')
	case Option:
		return AppendKey(append(key, '?'), v.Some)
	case Map:
		return AppendKey(AppendKey(AppendKey(key, v.Default), List(v.Keys)), List(v.Values))
	}
	key = append(key, '[')
	for _, item := range Items(v) {
		key = AppendKey(key, item)
	}
	return append(key, ']')
}
