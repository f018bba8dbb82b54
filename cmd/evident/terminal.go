package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/evident/evident/internal/report"
)

// terminalWidth returns the columns of w, or 0 unless it is a terminal that obeys escape codes.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) || !enableEscapes(file) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// onTerminal adapts a layout to w.
func onTerminal(w io.Writer, layout report.Options) report.Options {
	layout.Width = terminalWidth(w)
	layout.Colour = layout.Width > 0 && os.Getenv("NO_COLOR") == ""
	return layout
}

// progressLine is one line that is written over and over, on a terminal only.
// It is safe for concurrent use.
type progressLine struct {
	out   io.Writer
	width int

	mu      sync.Mutex
	drawn   time.Time
	visible bool
}

const redrawEvery = 100 * time.Millisecond

func newProgressLine(out io.Writer) *progressLine {
	return &progressLine{out: out, width: terminalWidth(out), drawn: time.Now()}
}

// show replaces the line. It is cheap to call often.
func (p *progressLine) show(format string, args ...any) {
	if p.width == 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.drawn) < redrawEvery {
		return
	}
	p.drawn, p.visible = time.Now(), true
	line := []rune(report.Printable(fmt.Sprintf(format, args...)))
	fmt.Fprintf(p.out, "\r%s\x1b[K", string(line[:min(len(line), p.width-1)]))
}

// clear erases the line, so that other output can take its place.
func (p *progressLine) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.visible {
		fmt.Fprint(p.out, "\r\x1b[K")
	}
	p.drawn, p.visible = time.Now(), false
}
