package ir

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/evident/evident/result"
)

// Source returns p for a report, or nil if p is nowhere.
func (p Pos) Source() *result.Source {
	if p.File == "" {
		return nil
	}
	return &result.Source{File: p.File, Line: p.Line, Column: p.Column, Text: p.Text}
}

// Declaration returns e for a report.
func (e *Event) Declaration() result.Event {
	declaration := result.Event{Name: e.Name, Doc: e.Doc, Source: e.Pos.Source()}
	for _, pos := range e.Refined {
		declaration.Refined = append(declaration.Refined, pos.Source())
	}
	return declaration
}

// Diagnostic locates a message at pos, or in the spec's file if pos is nowhere.
func (s *Spec) Diagnostic(severity string, pos Pos, format string, args ...any) result.Diagnostic {
	d := result.Diagnostic{Severity: severity, Message: fmt.Sprintf(format, args...), File: s.File}
	if pos.File == "" {
		return d
	}
	d.File, d.Line, d.Column = pos.File, pos.Line, pos.Column
	firstLine, _, _ := strings.Cut(pos.Text, "\n")
	d.Width = utf8.RuneCountInString(firstLine)
	if lines := strings.SplitN(s.Sources[pos.File], "\n", pos.Line+1); pos.Line >= 1 && pos.Line <= len(lines) {
		d.Excerpt = lines[pos.Line-1]
	}
	return d
}

// Errorf returns an input error located at pos.
func (s *Spec) Errorf(pos Pos, format string, args ...any) error {
	return &result.InputError{Diagnostics: []result.Diagnostic{s.Diagnostic(result.SeverityError, pos, format, args...)}}
}
