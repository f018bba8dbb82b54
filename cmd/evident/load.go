package main

import (
	"errors"

	"github.com/evident/evident/internal/ir"
)

// What a command does when --instance is not given.
const (
	noInstance    = false
	firstInstance = true
)

// load reads a spec and applies -p and --instance. Its warnings join the result.
func (a *app) load(path string, defaultInstance bool) (*ir.Spec, ir.Setting, error) {
	return nil, ir.Setting{}, errors.New("this build has no reader")
}
