package result

import (
	"fmt"
	"strings"
)

// Diagnostic is an error or a warning, located where possible.
type Diagnostic struct {
	Severity string `json:"severity"` // error or warning
	Message  string `json:"message"`  // the fault and then the remedy
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	Column   int    `json:"column,omitempty"`  // in characters, from 1
	Width    int    `json:"width,omitempty"`   // the characters to underline
	Excerpt  string `json:"excerpt,omitempty"` // the source line
}

// The severities of a diagnostic.
const (
	SeverityError   = "error"
	SeverityWarning = "warning"
)

func (d Diagnostic) String() string {
	switch {
	case d.File == "":
		return d.Message
	case d.Line == 0:
		return d.File + ": " + d.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", d.File, d.Line, d.Column, d.Message)
}

// InputError means that the spec, the options or a file is wrong. Any other
// error from evident means that the solver is missing or broke, or that evident
// found a fault in itself.
type InputError struct{ Diagnostics []Diagnostic }

func (e *InputError) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, diagnostic := range e.Diagnostics {
		lines[i] = diagnostic.String()
	}
	return strings.Join(lines, "\n")
}
