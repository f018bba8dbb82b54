package bound

import (
	"slices"

	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// An oracle answers questions about sets of values of the parameter.
type oracle interface {
	// allows is false only if the types and assumptions exclude every value.
	allows(interval) bool
	// prove attempts one proof for all allowed values. It gives NotChecked if there are none.
	prove(interval) result.Status
	// stopped reports that no further answer will mean anything.
	stopped() bool
}

// attempt is a proof at one value.
type attempt struct {
	at     value.Int
	status result.Status
}

// search looks for the least value at which an oracle gives a proof.
type search struct {
	oracle oracle
	limits interval
	few    int // how many values are worth trying one by one

	tried []attempt  // ascending
	best  *value.Int // the least value proved so far

	bounded    bool // there is a least allowed value
	exhaustive bool // every allowed value below best, or every one if there is no best, was tried
	endless    bool // every allowed value below best is proved too, and they have no end
	settled    bool // the search ended because it found nothing better, not because it gave up
}

// mostRounds limits how often a proved value beyond a failing one may restart the search.
const mostRounds = 4

func (s *search) run() {
	start, found := s.start()
	if !found {
		s.exhaustive, s.settled = true, true
		return
	}
	s.findProof(start, up)
	if s.best == nil && !s.bounded {
		s.findProof(start, down)
	}
	if s.best == nil {
		rest, complete := s.untried(start, up)
		s.exhaustive, s.settled = s.bounded && complete, true
		if s.exhaustive {
			s.tryUntilProved(rest)
		}
	}
	for round := 0; s.best != nil && round < mostRounds; round++ {
		if s.settled = s.improve(); s.settled {
			return
		}
	}
}

// start returns the least allowed value, or one near 0 if they have no end.
func (s *search) start() (value.Int, bool) {
	if s.bounded = s.limits.lo != nil; s.bounded {
		return s.nearestAllowed(*s.limits.lo, up)
	}
	zero := *s.limits.meet(down.from(value.Int{})).hi
	depth, bounded := threshold(func(distance value.Int) bool {
		return !s.allows(down.from(down.step(down.move(zero, distance))))
	})
	if s.bounded = bounded; !bounded {
		return zero, true
	}
	s.limits.lo = new(down.move(zero, depth))
	return s.nearestAllowed(*s.limits.lo, up)
}

func (s *search) allows(values interval) bool {
	values = values.meet(s.limits)
	return !values.empty() && !s.oracle.stopped() && s.oracle.allows(values)
}

// nearestAllowed returns the first allowed value from x on.
func (s *search) nearestAllowed(x value.Int, d direction) (value.Int, bool) {
	distance, found := threshold(func(distance value.Int) bool {
		return s.allows(d.from(x).meet((-d).from(d.move(x, distance))))
	})
	if !found && s.allows(d.from(x)) { // too far to find, which must not pass for none
		return d.move(x, powerOfTwo(horizon)), true
	}
	return d.move(x, distance), found
}

// find returns where x is, or would be, in tried.
func (s *search) find(x value.Int) (int, bool) {
	return slices.BinarySearchFunc(s.tried, x, func(a attempt, x value.Int) int { return a.at.Cmp(x) })
}

// try reports whether the spec is proved at x.
func (s *search) try(x value.Int) bool {
	at, known := s.find(x)
	if !known {
		if s.oracle.stopped() {
			return false
		}
		s.tried = slices.Insert(s.tried, at, attempt{x, s.oracle.prove(point(x))})
	}
	proved := s.tried[at].status.Stands()
	if proved && (s.best == nil || x.Cmp(*s.best) < 0) {
		s.best = &x
	}
	return proved
}

func (s *search) tryUntilProved(values []value.Int) {
	for _, x := range values {
		if s.try(x) {
			return
		}
	}
}

// untried lists the first few allowed values from x on that have not been tried, and whether that is all of them.
func (s *search) untried(x value.Int, d direction) (values []value.Int, complete bool) {
	for {
		next, found := s.nearestAllowed(x, d)
		if !found {
			return values, true
		}
		if _, known := s.find(next); !known {
			if len(values) == s.few {
				return values, false
			}
			values = append(values, next)
		}
		x = d.step(next)
	}
}

// findProof tries a few values in turn, and then ever more distant ones.
func (s *search) findProof(start value.Int, d direction) {
	x := start
	for range s.few {
		next, found := s.nearestAllowed(x, d)
		if !found || s.try(next) {
			return
		}
		x = d.step(next)
	}
	s.gallop(x, d, true)
}

// gallop tries values at growing distances from start until one is proved, or is not, as wanted.
func (s *search) gallop(start value.Int, d direction, wantProof bool) {
	for _, exponent := range []uint{0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64} {
		target := d.move(start, powerOfTwo(exponent))
		x, found := s.nearestAllowed(target, d)
		if !found { // past the end, so take the last value
			if x, found = s.nearestAllowed(target, -d); found {
				s.try(x)
			}
			return
		}
		if s.try(x) == wantProof {
			return
		}
	}
}

// improve moves best down to the edge of its run of proved values, and then
// looks beyond the edge. It reports whether it found nothing better there.
func (s *search) improve() bool {
	if at, _ := s.find(*s.best); at == 0 && !s.bounded {
		if s.endless = s.oracle.prove(down.from(*s.best)).Stands(); s.endless {
			return true
		}
		s.gallop(*s.best, down, false)
	}
	s.bisect()
	edge := *s.best
	if at, _ := s.find(edge); at > 0 && len(s.below()) == 0 {
		// The values tried below have no initial state, and one proof may show that of all.
		if s.exhaustive = s.oracle.prove(down.from(down.step(edge)).meet(s.limits)) == result.NotChecked; s.exhaustive {
			return true
		}
	}
	var beyond []value.Int
	if beyond, s.exhaustive = s.untried(edge, down); s.exhaustive || !s.bounded {
		s.tryUntilProved(beyond)
	}
	return s.best.Cmp(edge) == 0
}

// bisect closes the gap between best and the value tried below it.
func (s *search) bisect() {
	at, _ := s.find(*s.best)
	if at == 0 {
		return
	}
	for low, high := s.tried[at-1].at, down.step(*s.best); low.Cmp(high) < 0 && !s.oracle.stopped(); {
		middle := midpoint(low, high)
		if x, found := s.nearestAllowed(middle, up); found && x.Cmp(high) <= 0 && !s.try(x) {
			low = x
		} else {
			high = down.step(middle)
		}
	}
}

// below returns the attempts at allowed values below best, or all of them if there is no best, nearest first.
func (s *search) below() []attempt {
	end := len(s.tried)
	if s.best != nil {
		end, _ = s.find(*s.best)
	}
	attempts := slices.DeleteFunc(slices.Clone(s.tried[:end]), func(a attempt) bool { return a.status == result.NotChecked })
	slices.Reverse(attempts)
	return attempts
}

// safeSide is what is known of the allowed values above best.
type safeSide struct {
	none, proved bool
	failing      []value.Int // examples; there may be others
	someFail     bool
}

// above tries one proof for all values above best, and failing that each of them, if they are few.
func (s *search) above() safeSide {
	rest := up.from(up.step(*s.best)).meet(s.limits)
	if !s.allows(rest) {
		return safeSide{none: !s.oracle.stopped()}
	}
	status := s.oracle.prove(rest)
	side := safeSide{proved: status.Stands(), none: status == result.NotChecked, someFail: refuted(status)}
	if side.proved || side.none {
		return side
	}
	values, complete := s.untried(*rest.lo, up)
	if complete {
		for _, x := range values {
			s.try(x)
		}
	}
	side.proved = complete && !s.oracle.stopped() && !side.someFail
	at, _ := s.find(*s.best)
	for _, a := range s.tried[at+1:] {
		side.proved = side.proved && (a.status.Stands() || a.status == result.NotChecked)
		if refuted(a.status) {
			side.failing, side.someFail = append(side.failing, a.at), true
		}
	}
	return side
}

func refuted(s result.Status) bool { return s == result.Violated || s == result.NotInductive }
