package value

import "slices"

// DenseLimit is the greatest number of keys for which a Map lists every key.
const DenseLimit = 1 << 16

// Map is a total function, with ascending Keys. If its key type has at most
// DenseLimit values, every key is listed and Default is nil. Otherwise only the
// keys whose value differs from Default are listed.
type Map struct {
	Keys, Values []Value
	Default      Value
}

// Get returns the value at key, or nil if a dense map has no such key.
func (m Map) Get(key Value) Value {
	if at, found := slices.BinarySearchFunc(m.Keys, key, Compare); found {
		return m.Values[at]
	}
	return m.Default
}

// With returns m with key bound to v.
func (m Map) With(key, v Value) Map {
	at, found := slices.BinarySearchFunc(m.Keys, key, Compare)
	isDefault := m.Default != nil && Equal(v, m.Default)
	switch {
	case found && isDefault:
		m.Keys = slices.Concat(m.Keys[:at], m.Keys[at+1:])
		m.Values = slices.Concat(m.Values[:at], m.Values[at+1:])
	case found:
		m.Values = slices.Clone(m.Values)
		m.Values[at] = v
	case !isDefault:
		m.Keys = slices.Concat(m.Keys[:at], []Value{key}, m.Keys[at:])
		m.Values = slices.Concat(m.Values[:at], []Value{v}, m.Values[at:])
	}
	return m
}
