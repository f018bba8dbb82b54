package lsp

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/evident/evident/internal/format"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// document is an open buffer.
type document struct {
	path, text string
	index      *reader.Index
	uses       []reader.Use
	// known is the latest uses that there were, for completion in text that does not parse.
	known []reader.Use
}

func (d *document) analyse(options reader.Options) {
	d.index = reader.Analyse(d.path, options)
	if d.uses = d.index.Uses(); len(d.uses) > 0 {
		d.known = d.uses
	}
}

func lineOf(text string, line int) string {
	if lines := strings.SplitN(text, "\n", line+2); line >= 0 && line < len(lines) {
		return lines[line]
	}
	return ""
}

// rangeIn converts characters of a line, counted from 1, to the protocol's UTF-16 units, counted from 0.
func rangeIn(text string, line, column, width int) protocol.Range {
	characters := []rune(text)
	at := func(column int) protocol.Position {
		before := characters[:max(0, min(column-1, len(characters)))]
		return protocol.Position{Line: uint32(max(0, line-1)), Character: uint32(len(utf16.Encode(before)))}
	}
	return protocol.Range{Start: at(column), End: at(column + width)}
}

func (d *document) rangeOf(pos ir.Pos) protocol.Range {
	return rangeIn(lineOf(d.index.Sources[pos.File], pos.Line-1), pos.Line, pos.Column, utf8.RuneCountInString(pos.Text))
}

// lineBefore returns the part of a line that is left of the cursor.
func (d *document) lineBefore(cursor protocol.Position) string {
	units := utf16.Encode([]rune(lineOf(d.index.Sources[d.path], int(cursor.Line))))
	return string(utf16.Decode(units[:min(int(cursor.Character), len(units))]))
}

var fileReference = regexp.MustCompile(`(?m)^[ \t]*(refines[ \t]*=[ \t]*|implements[ \t]*)"`)

func (d *document) diagnostics() []protocol.Diagnostic {
	found := []protocol.Diagnostic{}
	for _, fault := range d.index.Diagnostics {
		shown := protocol.Diagnostic{
			Range: rangeIn(fault.Excerpt, fault.Line, fault.Column, fault.Width), Message: protocol.String(fault.Message),
			Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("evident"),
		}
		if fault.Severity == result.SeverityWarning {
			shown.Severity = protocol.DiagnosticSeverityWarning
		}
		if fault.File != d.path { // shown where this file first names another
			text, line := d.index.Sources[d.path], 0
			if at := fileReference.FindStringIndex(text); at != nil {
				line = strings.Count(text[:at[0]], "\n")
			}
			shown.Range, shown.Message = rangeIn(lineOf(text, line), line+1, 1, len(text)), protocol.String(fault.String())
		}
		found = append(found, shown)
	}
	return found
}

// useAt returns the name that the cursor is in, or just after.
func (s *server) useAt(at protocol.TextDocumentPositionParams) (doc *document, found *reader.Use) {
	if doc = s.documents[at.TextDocument.URI]; doc == nil {
		return nil, nil
	}
	line, column := int(at.Position.Line)+1, utf8.RuneCountInString(doc.lineBefore(at.Position))+1
	for _, use := range doc.uses {
		if pos := use.Pos; pos.File == doc.path && pos.Line == line && pos.Column <= column && column <= pos.Column+utf8.RuneCountInString(pos.Text) {
			found = &use
		}
	}
	return doc, found
}

func describe(m reader.Meaning) string {
	if m.Type == "" {
		return m.Kind + " " + m.Name
	}
	return m.Kind + " " + m.Name + ": " + m.Type
}

func (s *server) Hover(_ context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	doc, use := s.useAt(params.TextDocumentPositionParams)
	if use == nil {
		return nil, nil
	}
	// Plain text, so that a `doc` cannot bring markup or links into the editor.
	text := strings.TrimSpace(describe(use.Meaning) + "\n\n" + use.Meaning.Doc)
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: text}, Range: new(doc.rangeOf(use.Pos))}, nil
}

func (s *server) Definition(_ context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	doc, use := s.useAt(params.TextDocumentPositionParams)
	if use == nil || use.Meaning.Pos.File == "" {
		return protocol.LocationSlice{}, nil
	}
	target := protocol.Location{URI: params.TextDocument.URI, Range: doc.rangeOf(use.Meaning.Pos)}
	if file := use.Meaning.Pos.File; file != doc.path {
		target.URI = uri.File(file)
	}
	return protocol.LocationSlice{target}, nil
}

var lineEnd = regexp.MustCompile(`\r\n?|\n`)

func (s *server) Formatting(_ context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	doc := s.documents[params.TextDocument.URI]
	if doc == nil || len(doc.text) > reader.MaxFileSize {
		return nil, nil
	}
	formatted, err := format.Source(doc.path, []byte(doc.text))
	if errors.As(err, new(*result.InputError)) {
		return nil, nil // the diagnostics say why
	} else if err != nil || string(formatted) == doc.text {
		return nil, err
	}
	lines := lineEnd.Split(doc.text, -1)
	last := lines[len(lines)-1]
	whole := protocol.Range{End: rangeIn(last, len(lines), 1, len(last)).End}
	return []protocol.TextEdit{{Range: whole, NewText: string(formatted)}}, nil
}
