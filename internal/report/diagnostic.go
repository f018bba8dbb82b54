package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/evident/evident/result"
)

// Diagnostics writes errors and warnings, each with its source line and a caret.
func Diagnostics(w io.Writer, diagnostics []result.Diagnostic, options Options) error {
	p := newPage(options)
	for _, diagnostic := range diagnostics {
		p.diagnostic(diagnostic)
	}
	return p.flush(w)
}

func (p *page) diagnostic(d result.Diagnostic) {
	tone := bad
	if d.Severity == result.SeverityWarning {
		tone = caution
	}
	place := ""
	switch {
	case d.Line > 0:
		place = fmt.Sprintf("%s:%d:%d: ", d.File, d.Line, d.Column)
	case d.File != "":
		place = d.File + ": "
	}
	message := strings.Split(strings.TrimSpace(d.Message), "\n")
	p.line(0, bold(place), span{tone, d.Severity + ": "}, plain(message[0]))
	for _, more := range message[1:] {
		p.line(2, plain(more))
	}
	if strings.TrimSpace(d.Excerpt) != "" {
		p.excerpt(d, tone)
	}
}

// excerpt underlines the place of d. Of a long line it shows the part around it.
func (p *page) excerpt(d result.Diagnostic, tone style) {
	number := strconv.Itoa(d.Line)
	source := []rune(strings.TrimRight(d.Excerpt, "\r"))
	caret := min(max(d.Column-1, 0), len(source))
	room := max(p.Width-len(number)-6, 40)
	if cut := caret - room/2; len(source) > room && cut > 0 {
		source, caret = append([]rune("…"), source[cut+1:]...), caret-cut
	}
	if len(source) > room {
		source = append(source[:room-1], '…')
	}
	underline := max(1, min(d.Width, len(source)-caret))
	p.line(2, dim(number+" | "), plain(string(source)))
	p.line(2+len(number), dim(" | "), plain(spaces(caret)), span{tone, strings.Repeat("^", underline)})
}
