// Package spec reads protocol specs, for the packages proofs and explore.
//
// An error that means that a spec or an option is wrong is a
// [*result.InputError], which locates each fault.
package spec

import (
	"github.com/evident/evident/internal/loaded"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// Spec is a checked spec, with all that it refines and implements. It never
// changes, so goroutines may share it.
type Spec loaded.Spec

// Load reads and checks the spec in a file.
func Load(path string) (*Spec, error) {
	s, err := loaded.Load(path, reader.Options{})
	return (*Spec)(s), err
}

// Parse checks source as if it were the file at path. Any file that it names is read from beside that path.
func Parse(path string, source []byte) (*Spec, error) {
	s, err := loaded.Load(path, reader.Options{Overlay: map[string][]byte{path: source}})
	return (*Spec)(s), err
}

// Warnings returns what is legal in s but probably not meant.
func (s *Spec) Warnings() []result.Diagnostic { return (*loaded.Spec)(s).Warnings() }
