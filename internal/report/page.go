package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// style is the parameter of an ANSI escape code.
type style string

const (
	normal  style = ""
	strong  style = "1"
	faint   style = "2"
	good    style = "32"
	bad     style = "1;31"
	caution style = "1;33"
	accent  style = "36"
)

// span is text in one style.
type span struct {
	style style
	text  string
}

func plain(text string) span { return span{normal, text} }
func bold(text string) span  { return span{strong, text} }
func dim(text string) span   { return span{faint, text} }

func plainf(format string, args ...any) span { return plain(fmt.Sprintf(format, args...)) }

const logWidth = 120

// page collects the lines of a report.
type page struct {
	Options
	out strings.Builder
}

func newPage(options Options) *page {
	if options.Width == 0 {
		options.Width = logWidth
	}
	return &page{Options: options}
}

func (p *page) flush(w io.Writer) error {
	_, err := io.WriteString(w, p.out.String())
	return err
}

// line writes one line, however long.
func (p *page) line(indent int, spans ...span) {
	var line strings.Builder
	line.WriteString(spaces(indent))
	for _, s := range spans {
		if text := Printable(s.text); p.Colour && s.style != normal && text != "" {
			fmt.Fprintf(&line, "\x1b[%sm%s\x1b[0m", s.style, text)
		} else {
			line.WriteString(text)
		}
	}
	p.out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
}

// gap separates two sections by one empty line.
func (p *page) gap() {
	if text := p.out.String(); text != "" && !strings.HasSuffix(text, "\n\n") {
		p.out.WriteByte('\n')
	}
}

// Printable replaces each character that could steer a terminal, or reorder or
// break a line, by one that shows. Columns stay where they were.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n':
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return utf8.RuneError
		}
		return r
	}, text)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

func width(text string) int { return utf8.RuneCountInString(text) }

// wrap writes text in as many lines as it needs. The first begins with lead,
// and the others are indented to where lead ends.
func (p *page) wrap(indent int, text string, lead ...span) {
	p.flow(indent, strings.Fields(text), lead...)
}

// flow fills lines with pieces. It splits a piece only if no line could hold it.
func (p *page) flow(indent int, pieces []string, lead ...span) {
	hang := indent
	for _, s := range lead {
		hang += width(s.text)
	}
	room := max(p.Width-hang, 30)
	var lines []string
	add := func(piece string) {
		if last := len(lines) - 1; last >= 0 && width(lines[last])+1+width(piece) <= room {
			lines[last] += " " + piece
		} else {
			lines = append(lines, piece)
		}
	}
	for _, piece := range pieces {
		if width(piece) <= room {
			add(piece)
			continue
		}
		for word := range strings.FieldsSeq(piece) {
			add(word)
		}
	}
	if len(lines) == 0 {
		lines = []string{""}
	}
	p.line(indent, append(lead, plain(lines[0]))...)
	for _, line := range lines[1:] {
		p.line(hang, plain(line))
	}
}

// list writes items with commas between them, after lead.
func (p *page) list(indent int, items []string, lead ...span) {
	pieces := slices.Clone(items)
	for i := range len(pieces) - 1 {
		pieces[i] += ","
	}
	p.flow(indent, pieces, lead...)
}

// table aligns rows in columns. The last cell of a row wraps, if it is plain.
func (p *page) table(indent int, rows [][]span) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], width(cell.text))
		}
	}
	for _, row := range rows {
		var lead []span
		last := len(row) - 1
		for i, cell := range row[:last] {
			lead = append(lead, cell, plain(spaces(widths[i]-width(cell.text)+2)))
		}
		if row[last].style == normal {
			p.wrap(indent, row[last].text, lead...)
		} else {
			p.line(indent, append(lead, row[last])...)
		}
	}
}
