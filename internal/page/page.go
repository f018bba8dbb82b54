// Package page writes a result as one HTML page that needs no network.
//
// The Go files work out what to draw: the matrix, the refinement chain, a
// trace's chart and its table of states, and the plot of a sweep. The
// templates hold all the markup, so html/template escapes whatever came from a
// spec, and the page's security policy allows no script but its own.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

var (
	//go:embed templates/*.html
	templates embed.FS
	//go:embed templates/page.css
	style string
	//go:embed templates/matrix.js
	script string
)

// view is what the templates are given.
type view struct {
	*result.Result
	Style      template.CSS
	Script     template.JS
	ScriptHash string
	Claims     []result.Claim // the worst first
	Tally      []tally
	Matrix     *matrix
	Chain      *chain
	Plot       *plot
}

// tally is the number of claims that have a status.
type tally struct {
	Status result.Status
	Count  int
}

// HTML returns the page for found. It quotes declarations from sources, the text of each file, if it has them.
func HTML(found *result.Result, sources map[string]string) ([]byte, error) {
	texts := library{sources, map[string]map[int]string{}}
	parsed, err := template.New("page.html").Funcs(template.FuncMap{
		"words": words, "mark": mark, "meaning": meaning, "spell": sequence.Spell,
		"number": number, "share": share, "dedent": dedent, "figure": newFigure, "replayFigure": newReplayFigure,
		"phrases": phrases, "declaration": texts.declaration,
	}).ParseFS(templates, "templates/*.html")
	if err != nil {
		return nil, err
	}
	hash := sha256.Sum256([]byte(script))
	v := view{
		Result: found, Claims: worstFirst(found.Claims), Matrix: newMatrix(found), Chain: newChain(found.Chain), Plot: newPlot(found.Bound),
		Style: template.CSS(style), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	for _, claim := range v.Claims {
		if n := len(v.Tally); n == 0 || v.Tally[n-1].Status != claim.Status {
			v.Tally = append(v.Tally, tally{Status: claim.Status})
		}
		v.Tally[len(v.Tally)-1].Count++
	}
	var text bytes.Buffer
	err = parsed.Execute(&text, v)
	return text.Bytes(), err
}

func worstFirst(claims []result.Claim) []result.Claim {
	return slices.SortedStableFunc(slices.Values(claims), func(a, b result.Claim) int {
		switch {
		case a.Status == b.Status:
			return 0
		case result.Worse(a.Status, b.Status) == a.Status:
			return -1
		}
		return 1
	})
}

func words(status result.Status) string { return strings.ReplaceAll(string(status), "_", " ") }

// mark tells statuses apart without colour.
func mark(status result.Status) string {
	switch {
	case status.Stands():
		return "✓"
	case status.Refuted():
		return "✗"
	case status == result.NotChecked:
		return "–"
	}
	return "?"
}

// meaning says what the verdict does and does not establish.
func meaning(found *result.Result) string {
	stands := found.Verdict.Stands()
	switch {
	case stands && found.Replay != nil:
		return "The saved trace breaks no claim of this spec. That says nothing about any other run."
	case stands && found.Search != nil && found.Search.Seed != nil:
		return "No random run broke a claim. This is only a sample: other runs may."
	case stands && found.Bound != nil:
		return "The spec is proved at each value given below."
	}
	return map[result.Status]string{
		result.Proved:            "The solver proved every claim that was checked.",
		result.Holds:             "Every reachable state of this instance was visited, and no claim that was checked fails.",
		result.HoldsWithinBounds: "No claim that was checked fails in the states visited. Bounds kept the search from the rest.",
		result.Violated:          "A claim fails in a run from an initial state.",
		result.NotInductive:      "One step breaks a claim, from a state that may be unreachable. The claim is false, or the invariants are too weak to prove it.",
		result.Unknown:           "Nothing was refuted, but not everything was settled.",
		result.Failed:            "There is no verdict on the spec.",
	}[found.Verdict]
}

// number groups the digits of a count in threes.
func number(n int64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}

// share is how often an event occurred, as a percentage of the most frequent.
func share(fired int64, all []result.Coverage) float64 {
	most := int64(1)
	for _, event := range all {
		most = max(most, event.Fired)
	}
	return float64(fired*1000/most) / 10
}

// phrase is a stretch of a sentence, which is code if it stood between backquotes.
type phrase struct {
	Text string
	Code bool
}

func phrases(sentence string) []phrase {
	if strings.Count(sentence, "`")%2 != 0 {
		return []phrase{{Text: sentence}}
	}
	var parts []phrase
	for i, text := range strings.Split(sentence, "`") {
		parts = append(parts, phrase{text, i%2 == 1})
	}
	return parts
}
