package main

import (
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
)

// What a command does when --instance is not given.
const (
	noInstance    = false
	firstInstance = true
)

// load reads a spec and applies -p and --instance. Its warnings join the result.
func (a *app) load(path string, defaultInstance bool) (*ir.Spec, ir.Setting, error) {
	spec, warnings, err := reader.Load(path, reader.Options{})
	a.warnings = append(a.warnings, warnings...)
	if err != nil {
		return nil, ir.Setting{}, err
	}
	a.inputs.addSpec(spec.Sources)
	setting, err := reader.Settle(spec, reader.Selection{Instance: a.instance, FirstInstance: defaultInstance, Assignments: a.assignments})
	return spec, setting, err
}
