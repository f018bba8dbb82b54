package solver

import (
	"context"
	"time"
)

// askWarm keeps a process for each tactic, and puts an empty frame under every
// query, so that none is ever reset. A reset costs ten times as much as a small
// query; but without one, an answer's speed depends on the queries before it.
func (s *Session) askWarm(ctx context.Context, query Query, limit time.Duration) (Answer, error) {
	query.Tactic.Seed = 0
	if s.warm == nil {
		s.warm = map[Tactic]*Session{}
	}
	if s.warm[query.Tactic] == nil {
		s.warm[query.Tactic] = &Session{Solver: s.Solver}
	}
	frames := query.Frame.chain()
	query.Frame = NewFrame(nil, "")
	for _, frame := range frames {
		query.Frame = NewFrame(query.Frame, frame.text)
	}
	return s.warm[query.Tactic].Ask(ctx, query, limit)
}
