package reader

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"

	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/result"
)

// reporter gathers diagnostics.
type reporter struct {
	errors, warnings []result.Diagnostic
	stopped          bool // a limit is passed: nothing more is read or reported
}

// abandoned unwinds to the nearest try, once its cause has been reported.
type abandoned struct{}

// report records an error, unless there is one at that place: a def is read at each use.
func (r *reporter) report(at syntax.Span, format string, args ...any) {
	if r.stopped {
		return
	}
	d := at.Diagnostic(result.SeverityError, fmt.Sprintf(format, args...))
	samePlace := func(old result.Diagnostic) bool {
		return old.File == d.File && old.Line == d.Line && old.Column == d.Column && (d.File != "" || old.Message == d.Message)
	}
	if !slices.ContainsFunc(r.errors, samePlace) {
		r.errors = append(r.errors, d)
	}
	r.stopped = len(r.errors) >= MaxErrors
}

func (r *reporter) fail(at syntax.Span, format string, args ...any) {
	r.report(at, format, args...)
	panic(abandoned{})
}

func (r *reporter) stop(at syntax.Span, format string, args ...any) {
	r.report(at, format, args...)
	r.stopped = true
	panic(abandoned{})
}

func (r *reporter) warn(at syntax.Span, format string, args ...any) {
	d := at.Diagnostic(result.SeverityWarning, fmt.Sprintf(format, args...))
	if len(r.warnings) < MaxErrors && !slices.Contains(r.warnings, d) {
		r.warnings = append(r.warnings, d)
	}
}

// try reports whether f ran to its end.
func try(f func()) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (abandoned{}) {
			panic(cause)
		}
	}()
	f()
	return true
}

// quietly is try with f's errors forgotten, unless they stop the reading.
func (r *reporter) quietly(f func()) bool {
	before := len(r.errors)
	ok := try(f) && len(r.errors) == before
	if !r.stopped {
		r.errors = r.errors[:before]
	}
	return ok
}

// tryEach runs f on every item, and then gives up if any failed.
func tryEach[T any](items []T, f func(int, T)) {
	ok := true
	for i, item := range items {
		ok = try(func() { f(i, item) }) && ok
	}
	if !ok {
		panic(abandoned{})
	}
}

// failure returns the errors in source order, or nil.
func (r *reporter) failure() error {
	if len(r.errors) == 0 {
		return nil
	}
	slices.SortStableFunc(r.errors, func(a, b result.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return &result.InputError{Diagnostics: r.errors}
}

// suggest returns the end of a message: the candidate nearest to name, or else the fallback.
func suggest(name string, candidates []string, fallback string) string {
	const longest = 64
	length := utf8.RuneCountInString(name)
	best, least := "", min(length-1, (length+4)/3)+1
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		if length > longest || len(candidate) > 4*longest || candidate == name {
			continue
		}
		if distance := slips(strings.ToLower(name), strings.ToLower(candidate)); distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return fallback
	}
	return "did you mean `" + best + "`?"
}

// slips is the edit distance, with two letters swapped as one slip.
func slips(a, b string) int {
	distance := levenshtein.Distance(a, b, nil)
	if distance == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b)))) {
		return 1
	}
	return distance
}

// listing joins a few names for a message.
func listing(names []string) string {
	const most = 16
	if len(names) > most {
		return strings.Join(names[:most], ", ") + ", …"
	}
	return strings.Join(names, ", ")
}

// oneOf is suggest with the candidates themselves to fall back on.
func oneOf(name string, candidates []string) string {
	if len(candidates) == 0 {
		return "there are none"
	}
	return suggest(name, candidates, "the choices are "+listing(candidates))
}

// quote returns a short piece of source for a message.
func quote(x *syntax.Expr) string {
	if text := x.Span.Text(); len(text) <= 40 && !strings.Contains(text, "\n") {
		return "`" + text + "`"
	}
	return "this"
}
