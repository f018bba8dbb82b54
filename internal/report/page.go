package report

import (
	"fmt"
	"io"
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
