package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/evident/evident/result"
)

// status spells a status in its colour.
func status(s result.Status) span {
	return span{toneOf(s), strings.ReplaceAll(string(s), "_", " ")}
}

func toneOf(s result.Status) style {
	switch {
	case s.Stands():
		return good
	case s == result.Unknown:
		return caution
	case s == result.NotChecked:
		return faint
	}
	return bad
}

func refuted(s result.Status) bool { return s == result.Violated || s == result.NotInductive }

// count writes a number and its noun: "1 state", "5,805 states".
func count[N int | int64](n N, noun string) string {
	if n != 1 {
		if stem, found := strings.CutSuffix(noun, "y"); found {
			noun = stem + "ie"
		}
		noun += "s"
	}
	return grouped(int64(n)) + " " + noun
}

func grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// series joins names as prose does: "a, b and c".
func series(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// some is series for a list that may be too long to read.
func some(names []string) string {
	const most = 8
	if len(names) > most+1 {
		return strings.Join(names[:most], ", ") + fmt.Sprintf(" and %d more", len(names)-most)
	}
	return series(names)
}

func equations(bindings result.Bindings) []string {
	written := make([]string, len(bindings))
	for i, binding := range bindings {
		written[i] = binding.Name + " = " + binding.Value.String()
	}
	return written
}

func location(source *result.Source) string {
	if source == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", source.File, source.Line, source.Column)
}

// sentence gives a phrase a full stop. Its first word may be a name, so that keeps its case.
func sentence(phrase string) string { return strings.TrimSuffix(phrase, ".") + "." }

func seconds(s float64) string { return fmt.Sprintf("%.2f s", s) }
