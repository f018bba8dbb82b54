package bound

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// answer searches at one point.
func (p *proofs) answer() result.BoundRow {
	p.failures = map[string]*result.Claim{}
	s := &search{oracle: p, limits: p.limits(), few: p.Few}
	s.run()
	w := &writer{proofs: p, search: s, beyond: "smaller", within: "greater"}
	if p.Maximize {
		w.beyond, w.within = w.within, w.beyond
	}
	switch {
	case p.stopped():
		w.cutShort()
	case s.best == nil:
		w.noValue()
	case s.endless:
		w.row.Status = result.Proved
		w.say("no end", "The spec is proved at %s and, by one proof, at every %s value that is allowed.", p.equation(*s.best), w.beyond)
	default:
		w.row.Value = p.actual(*s.best).Big()
		w.farSide()
		w.safeSide()
	}
	return w.row
}

// writer puts what a search found into a row.
type writer struct {
	*proofs
	search         *search
	beyond, within string // the values that would be a better answer, and the others
	row            result.BoundRow
}

// say adds a note, and its gist, if that is not empty, to the summary.
func (w *writer) say(gist, format string, args ...any) {
	w.row.Notes = append(w.row.Notes, fmt.Sprintf(format, args...))
	if w.row.Summary != "" && gist != "" {
		w.row.Summary += "; "
	}
	w.row.Summary += gist
}

func (w *writer) cutShort() {
	w.row.Status = result.Unknown
	w.say("cut short", "The search was cut short.")
	if best := w.search.best; best != nil {
		w.row.Value = w.actual(*best).Big()
	}
	if failed := valuesOf(w.search.below(), refuted); len(failed) > 0 {
		w.say("", "The proof fails at %s.", w.list(failed))
	}
}

func (w *writer) noValue() {
	tried := w.search.below()
	if len(tried) == 0 && w.search.exhaustive {
		w.row.Status = result.NotChecked
		w.say("excluded by the assumptions", "The types and the assumptions allow no value of %s here.", w.param.Name)
		return
	}
	w.row.Status, w.row.Exhaustive = result.Unknown, w.search.exhaustive
	if len(tried) == 0 {
		w.say("no allowed value found", "No value that the assumptions allow was found. Give --from and --to.")
		return
	}
	all := w.list(valuesOf(tried, func(result.Status) bool { return true }))
	if w.search.exhaustive {
		w.say("no value is proved", "Every allowed value was tried, and none is proved: %s.", all)
	} else {
		w.say("no value tried is proved", "None of the values tried is proved: %s. The others were not tried; narrow the search with --from and --to.", all)
	}
	if !w.search.exhaustive { // the most distant values say little, and may be too large to show
		tried = tried[len(tried)-1:]
	}
	if w.next(tried[0].at); !w.undecided() && w.search.exhaustive {
		w.row.Status = w.row.Next.Status
	}
}

// farSide says what is known of the values that would be a better answer.
func (w *writer) farSide() {
	s, tried := w.search, w.search.below()
	w.row.Status, w.row.Exhaustive = result.Proved, s.exhaustive && s.settled
	w.say("", "The spec is proved at %s.", w.equation(*s.best))
	if len(tried) == 0 && w.row.Exhaustive {
		limits, kind := "The types and the assumptions", "value"
		if at, _ := s.find(*s.best); at > 0 {
			kind = "value that has an initial state"
		}
		if w.From != nil || w.To != nil {
			limits = "The limits of the search, the types and the assumptions"
		}
		w.say("no "+w.beyond+" value is allowed", "%s allow no %s %s, so none was shown to fail.", limits, w.beyond, kind)
		return
	}
	if len(tried) == 0 || !s.settled {
		w.row.Status = result.Unknown
		w.say("no end found", "The search found no end to the %s values that do not fail, and gave up. Limit it with --from and --to.", w.beyond)
		return
	}
	w.next(tried[0].at)
	if w.undecided() {
		w.row.Status = result.Unknown
	}
	switch failed := valuesOf(tried, refuted); {
	case !w.row.Exhaustive:
		w.say("not every "+w.beyond+" value was tried", "Not every %s value was tried, so one of the others may yet be proved. The proof fails at %s.",
			w.beyond, w.list(failed))
	case len(failed) == len(tried):
		w.say("", "The proof fails at every %s value that is allowed: %s.", w.beyond, w.list(failed))
	}
}

// next gives the evidence at x.
func (w *writer) next(x value.Int) {
	w.row.Next = w.evidenceAt(x)
	switch failure, at := w.row.Next, w.equation(x); {
	case failure == nil:
	case failure.Status == result.Violated:
		w.say(fmt.Sprintf("a run breaks %s at %s", failure.Name, w.actual(x)), "At %s a run from an initial state breaks %s.", at, failure.Name)
	case failure.Status == result.NotInductive:
		w.say(fmt.Sprintf("only the proof fails at %s", w.actual(x)), "At %s only the proof is known to fail: %s is not inductive, but no run "+
			"that breaks a claim was found. Stronger invariants might prove it. A higher --max-states, or an instance with tighter bounds, might find a run.", at, failure.Name)
	}
}

// undecided names the values beyond the answer that are neither proved nor refuted, and reports whether there are any.
func (w *writer) undecided() bool {
	open := valuesOf(w.search.below(), func(s result.Status) bool { return !refuted(s) })
	if len(open) > 0 {
		w.say("undecided at "+w.list(open), "The spec is neither proved nor refuted at %s. A higher --effort may settle that.", w.list(open))
	}
	return len(open) > 0
}

// safeSide says whether the values on the other side of the answer are safe too.
func (w *writer) safeSide() {
	switch side := w.search.above(); {
	case side.none:
	case side.proved:
		w.say("", "Every %s value that is allowed%s is proved too.", w.within, w.withinLimits())
	case len(side.failing) > 0:
		w.say("not monotone", "The answer is not monotone: the proof fails again at %s.", w.list(side.failing))
	case side.someFail:
		where := "some " + w.within + " value"
		if given := w.rangeFailure; given != nil {
			if at := slices.IndexFunc(given.Given, func(b result.Binding) bool { return b.Name == w.param.Name }); at >= 0 {
				where = w.param.Name + " = " + given.Given[at].Value.String()
			}
		}
		w.say("not monotone", "The answer is not monotone: the proof fails again at %s, and perhaps at others.", where)
	default:
		w.say(w.within+" values are undecided", "Whether all %s values are safe is not known: one proof for all of them was tried, without an answer.", w.within)
	}
}

func (w *writer) withinLimits() string {
	if w.From != nil || w.To != nil {
		return ", within the limits of the search,"
	}
	return ""
}

func valuesOf(attempts []attempt, test func(result.Status) bool) []value.Int {
	var values []value.Int
	for _, a := range attempts {
		if test(a.status) {
			values = append(values, a.at)
		}
	}
	return values
}

// list writes values in ascending order, with runs as ranges: P = 0..31, 40, 48.
func (w *writer) list(oriented []value.Int) string {
	var values []value.Int
	for _, x := range oriented {
		values = append(values, w.actual(x))
	}
	slices.SortFunc(values, value.Int.Cmp)
	var parts []string
	for len(values) > 0 {
		run := 1
		for run < len(values) && values[run].Cmp(up.step(values[run-1])) == 0 {
			run++
		}
		part := values[0].String()
		if run > 1 {
			part += ".." + values[run-1].String()
		}
		parts, values = append(parts, part), values[run:]
	}
	if len(parts) == 0 {
		return "no value"
	}
	return w.param.Name + " = " + strings.Join(parts, ", ")
}
