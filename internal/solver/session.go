package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Session puts queries to one solver, one at a time. Its process starts when first needed.
type Session struct {
	Solver *Solver
	// Warm suits thousands of unrelated small queries; see askWarm.
	Warm bool
	warm map[Tactic]*Session

	process *process
	tactic  Tactic
	frames  []*Frame // what the process has been told
}

// Close ends the process. The session may be used again.
func (s *Session) Close() {
	for _, session := range s.warm {
		session.Close()
	}
	if s.process != nil {
		s.process.stop()
	}
	s.process, s.frames = nil, nil
}

// Ask answers a query within the limit. An error means that the solver is broken.
func (s *Session) Ask(ctx context.Context, query Query, limit time.Duration) (Answer, error) {
	if s.Warm {
		return s.askWarm(ctx, query, limit)
	}
	answer, err := s.ask(ctx, query, limit)
	if err == nil {
		return answer, nil
	}
	s.Close()
	if errors.Is(err, errExhausted) {
		return Answer{Status: Unknown, Exhausted: true, Took: limit}, nil
	}
	return Answer{Status: Unknown}, fmt.Errorf("the solver %s broke: %w", s.Solver, err)
}

// detailWait is the time allowed for a core or a model, which are ready when asked for.
const detailWait = 10 * time.Second

func (s *Session) ask(ctx context.Context, query Query, limit time.Duration) (answer Answer, err error) {
	if ctx.Err() != nil {
		return answer, errExhausted
	}
	commands, err := s.prepare(query)
	if err != nil {
		return answer, err
	}
	elapsed := s.process.stopwatch()
	reply, err := s.process.exchange(ctx, commands+"(check-sat)\n", limit)
	if err != nil {
		return answer, err
	}
	answer.Took = elapsed()
	if answer.Status, err = readStatus(reply); err != nil {
		return answer, err
	}
	switch {
	case answer.Status == Unsat:
		if reply, err = s.process.exchange(ctx, "(get-unsat-core)\n", detailWait); err == nil {
			answer.Core, err = readCore(reply, s.asserted)
		}
	case answer.Status == Sat && len(query.Values) > 0:
		if reply, err = s.process.exchange(ctx, "(get-value ("+strings.Join(query.Values, " ")+"))\n", detailWait); err == nil {
			answer.Values, err = readValues(reply, query.Values)
		}
	}
	return answer, err
}

func (s *Session) asserted(name string) bool {
	return slices.ContainsFunc(s.frames, func(frame *Frame) bool { return strings.Contains(frame.text, " :named "+name+"))") })
}

// prepare returns the commands that bring the process to the query's assertions.
func (s *Session) prepare(query Query) (string, error) {
	var commands strings.Builder
	wanted, kept := query.Frame.chain(), 0
	for s.tactic == query.Tactic && kept < min(len(s.frames), len(wanted)) && s.frames[kept].digest == wanted[kept].digest {
		kept++
	}
	if kept == 0 && s.Solver.Name == CVC5 {
		s.Close() // it takes options only once
	}
	switch {
	case s.process == nil:
		process, err := start(s.Solver)
		if err != nil {
			return "", err
		}
		s.process = process
		commands.WriteString(s.Solver.preamble(query.Tactic))
	case kept == 0:
		commands.WriteString("(reset)\n" + s.Solver.preamble(query.Tactic))
	case kept < len(s.frames):
		fmt.Fprintf(&commands, "(pop %d)\n", len(s.frames)-kept)
	}
	for i, frame := range wanted[kept:] {
		if kept+i > 0 { // the first frame is left only by a reset, and a lone one gets the solver's full preprocessing
			commands.WriteString("(push 1)\n")
		}
		commands.WriteString(frame.text)
	}
	s.tactic, s.frames = query.Tactic, wanted
	return commands.String(), nil
}
