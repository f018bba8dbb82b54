package solver

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// longestReply bounds what a solver that prints without end can make us hold.
const longestReply = 64 << 20

var errExhausted = errors.New("the solver ran out of time or memory")

// process is a running solver.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *os.File // standard output and standard error together
	lines   *bufio.Scanner
	asked   int
}

func start(s *Solver) (*process, error) {
	p := &process{command: exec.Command(s.Path, s.arguments()...)}
	output, childOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOutput.Close()
	p.output, p.command.Stdout, p.command.Stderr = output, childOutput, childOutput
	// Z3 clears large tables as it starts, which takes a third of the time in huge pages. The user's own setting wins.
	p.command.Env = append([]string{"GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432:glibc.malloc.top_pad=33554432"}, os.Environ()...)
	isolate(p.command)
	if p.input, err = p.command.StdinPipe(); err == nil {
		err = p.command.Start()
	}
	if err != nil {
		output.Close()
		return nil, err
	}
	p.lines = bufio.NewScanner(output)
	p.lines.Buffer(nil, longestReply)
	return p, nil
}

// stop kills the solver with its children, and waits until it is gone.
func (p *process) stop() {
	_ = kill(p.command) // it may have died already
	p.output.Close()
	_ = p.command.Wait() // it was killed, so its status says nothing
}

// stopwatch leaves out the time that the solver waits for a processor, so a busy machine gives the same verdicts.
func (p *process) stopwatch() func() time.Duration {
	began, waitedBefore := time.Now(), waited(p.command)
	return func() time.Duration { return max(0, time.Since(began)-max(0, waited(p.command)-waitedBefore)) }
}

// exchange sends commands and returns all that they print. After an error the process must be stopped.
func (p *process) exchange(ctx context.Context, commands string, limit time.Duration) (string, error) {
	p.asked++
	marker := fmt.Sprintf("evident-done-%d", p.asked)
	type reply struct {
		text string
		err  error
	}
	replied := make(chan reply, 1)
	go func() {
		// A failure to write shows as the end of the output.
		_, _ = io.WriteString(p.input, commands+"(echo \""+marker+"\")\n")
	}()
	go func() {
		text, err := p.readUntil(marker)
		replied <- reply{text, err}
	}()
	elapsed := p.stopwatch()
	for left := limit; left > time.Millisecond || len(replied) > 0; left = limit - elapsed() {
		select {
		case r := <-replied:
			return r.text, r.err
		case <-time.After(left):
		case <-ctx.Done():
			return "", errExhausted
		}
	}
	return "", errExhausted
}

func (p *process) readUntil(marker string) (string, error) {
	var text strings.Builder
	for text.Len() < longestReply && p.lines.Scan() {
		line := p.lines.Text()
		switch {
		case strings.Trim(line, "\" \r") == marker:
			return text.String(), nil
		case strings.Contains(line, "out of memory") || strings.Contains(line, "std::bad_alloc"):
			return "", errExhausted
		case strings.HasPrefix(line, "(error"):
			return "", unexpected(line)
		}
		text.WriteString(line + "\n")
	}
	if text.Len() > 0 {
		return "", unexpected(text.String())
	}
	return "", errors.New("it stopped without an answer")
}
