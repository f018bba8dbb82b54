// Package readertest loads specs from text, for tests.
package readertest

import (
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
)

// Main is the name of the file that is loaded.
const Main = "spec.hcl"

// Files reads text as Main, followed by any other files after lines `-- name --`.
func Files(text string) reader.Options {
	archive := txtar.Parse([]byte(text))
	options := reader.Options{Overlay: map[string][]byte{Main: archive.Comment}, Closed: true}
	for _, file := range archive.Files {
		options.Overlay[file.Name] = file.Data
	}
	return options
}

// Load returns the spec in text, which must have no errors and must lower to valid systems.
func Load(t testing.TB, text string) *ir.Spec {
	t.Helper()
	spec, _, err := reader.Load(Main, Files(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, system := range spec.Systems {
		if err := system.Validate(); err != nil {
			t.Fatal(err)
		}
	}
	return spec
}

// Evaluator returns an evaluator of the spec in text, at its first instance and the given NAME=VALUE.
func Evaluator(t testing.TB, text string, assignments ...string) *eval.Evaluator {
	t.Helper()
	spec := Load(t, text)
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true, Assignments: assignments})
	if err != nil {
		t.Fatal(err)
	}
	evaluator := eval.New(eval.Shaped(spec, setting.Values), setting.Values)
	if setting.Instance >= 0 {
		evaluator.Saturate = evaluator.System.Instances[setting.Instance].Saturate
	}
	return evaluator
}

// Start returns the first initial state.
func Start(t testing.TB, evaluator *eval.Evaluator) (start eval.State) {
	t.Helper()
	found := false
	if err := evaluator.Initial(func(s eval.State) bool { start, found = s, true; return false }); err != nil || !found {
		t.Fatalf("no initial state: %v", err)
	}
	return start
}
