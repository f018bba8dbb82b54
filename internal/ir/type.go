package ir

import "slices"

// Kind is the outermost form of a type.
type Kind uint8

// The kinds of type. A Bag is only ever the contents of a channel.
const (
	Bool Kind = iota
	Int
	Real
	Sort
	Enum
	Record
	Option
	Set
	Bag
	List
	Map
)

// Type is a set of values. Lo, Hi, Capacity and Where are expressions over
// parameters, and narrow the set.
//
// Narrowing is a fact only about what is read from a variable or a parameter,
// about OpAll, and about the keys of a map. The type of any other expression
// gives its shape alone: a record literal may hold a field that is out of range,
// until it is stored.
type Type struct {
	Kind     Kind
	Name     string   // Sort, Enum, Record
	Lo, Hi   *Expr    // Int: both ends included; nil is no bound
	Size     *Param   // Sort: the number of elements
	Values   []string // Enum
	Fields   []Field  // Record
	Key      *Type    // Map
	Elem     *Type    // Option, Set, Bag, List, Map
	Capacity *Expr    // Set, Bag, List: the greatest length; nil is no bound

	// Where, on a Record, must hold with Self bound to the value. It is never undefined.
	Self  *Local
	Where *Expr

	// Timer marks an Option whose none is shown as `off`. An ideal timer holds an
	// Int. A timer of a declared clock holds a Record of two Ints, its count and
	// the ideal ticks elapsed, whose Where is the clock's accuracy.
	Timer bool
	// Stamped marks a Record of a message and then its age, in a channel with a lifetime.
	Stamped bool
}

// Field is one field of a record.
type Field struct {
	Name string
	Type *Type
}

// BoolType returns the type `bool`.
func BoolType() *Type { return &Type{Kind: Bool} }

// IntType returns the type `int`.
func IntType() *Type { return &Type{Kind: Int} }

// SameShape reports whether values of a and b can be compared, narrowing aside.
func SameShape(a, b *Type) bool {
	if a == nil || b == nil || a == b {
		return a == b
	}
	if a.Kind != b.Kind || a.Kind == Sort && a.Name != b.Name || !slices.Equal(a.Values, b.Values) {
		return false
	}
	sameField := func(x, y Field) bool { return x.Name == y.Name && SameShape(x.Type, y.Type) }
	return SameShape(a.Key, b.Key) && SameShape(a.Elem, b.Elem) && slices.EqualFunc(a.Fields, b.Fields, sameField)
}
