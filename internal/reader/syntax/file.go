package syntax

import (
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/result"
)

// File is decoded text.
type File struct {
	Path, Text string
	lines      []int // where each line starts
	followers  []int // the bytes that do not start a character
}

// NewFile indexes text, which Decode has cleaned.
func NewFile(path, text string) *File {
	f := &File{Path: path, Text: text, lines: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lines = append(f.lines, i+1)
		} else if !utf8.RuneStart(text[i]) {
			f.followers = append(f.followers, i)
		}
	}
	return f
}

// Locate returns the line and the column, in characters, of an offset. Both count from 1.
func (f *File) Locate(offset int) (line, column int) {
	line = sort.SearchInts(f.lines, offset+1)
	start := f.lines[line-1]
	return line, offset - start - (sort.SearchInts(f.followers, offset) - sort.SearchInts(f.followers, start)) + 1
}

// Line returns the text of a line, without its end, and the offset at which it starts.
func (f *File) Line(line int) (text string, start int) {
	if line < 1 || line > len(f.lines) {
		return "", len(f.Text)
	}
	start = f.lines[line-1]
	text, _, _ = strings.Cut(f.Text[start:], "\n")
	return text, start
}

// Span is the bytes of a file from Start up to End.
type Span struct {
	File       *File
	Start, End int
}

// Text returns the source as written.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Pos returns the same place for the core.
func (s Span) Pos() ir.Pos {
	if s.File == nil {
		return ir.Pos{}
	}
	line, column := s.File.Locate(s.Start)
	return ir.Pos{File: s.File.Path, Line: line, Column: column, Text: s.Text()}
}

// Diagnostic locates a message at s.
func (s Span) Diagnostic(severity, message string) result.Diagnostic {
	pos := s.Pos()
	d := result.Diagnostic{Severity: severity, Message: message, File: pos.File, Line: pos.Line, Column: pos.Column}
	if s.File != nil {
		firstLine, _, _ := strings.Cut(pos.Text, "\n")
		d.Width = max(1, utf8.RuneCountInString(firstLine))
		d.Excerpt, _ = s.File.Line(pos.Line)
	}
	return d
}
