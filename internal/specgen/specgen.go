// Package specgen writes small random specs, for comparing the engines.
//
// A spec is one text: the main file, and then any others after lines
// `-- name --`. Its instances are the parameter values at which it is small.
//
// A claim drawn at random is nearly always false, which tests little. So the
// model is drawn first (model.go, event.go), and its claims are picked from what
// is true, or nearly true, of its states (claims.go). Refinements and liveness
// proofs are built to be right, and then often spoilt in one place.
package specgen

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
)

// Generate returns the spec of a seed.
func Generate(seed uint64) (string, error) {
	const drafts = 20 // a few are not well typed, such as those with a literal whose type nothing settles
	random := rand.New(rand.NewPCG(seed, 0))
	var err error
	for range drafts {
		var text string
		if text, err = newGenerator(random).spec(); err == nil {
			return text, nil
		}
	}
	return "", fmt.Errorf("seed %d gives no spec: %w", seed, err)
}

// Load reads the text of a spec.
func Load(text string) (*ir.Spec, error) {
	const main = "spec.hcl"
	archive := txtar.Parse([]byte(text))
	options := reader.Options{Overlay: map[string][]byte{main: archive.Comment}, Closed: true}
	for _, file := range archive.Files {
		options.Overlay[file.Name] = file.Data
	}
	spec, _, err := reader.Load(main, options)
	return spec, err
}

// generator draws one spec.
type generator struct {
	*rand.Rand
	names int
	// risk is the chance, in percent, that an operation is left without its guard.
	risk int
	// unbounded allows infinite types.
	unbounded bool

	header   []string                // parameters and types, which every file needs
	declared map[string]bool         // of the header
	values   [instanceCount][]string // NAME = VALUE for each instance
	params   scope
	defs     []def
	vars     scope
	channels scope
	lossy    scope    // the channels that surely lose
	body     []string // variables, channels and defs
	axiom    string   // of the clock
	bounds   []string // of one more instance
}

const instanceCount = 3

func newGenerator(random *rand.Rand) *generator {
	g := &generator{Rand: random, declared: map[string]bool{}}
	g.risk, g.unbounded = oneOf(g, 0, 0, 3, 15), g.chance(40)
	return g
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func oneOf[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

// form is one way to write something. It returns "" if it does not apply.
type form = func() string

// either tries forms at random until one applies. One of them must always do.
func (g *generator) either(forms ...form) string {
	for {
		if text := oneOf(g, forms...)(); text != "" {
			return text
		}
	}
}

func (g *generator) fresh(stem string) string {
	g.names++
	return fmt.Sprint(stem, g.names)
}

// block writes a block, leaving out the empty lines.
func block(head string, lines ...string) string {
	var text strings.Builder
	for _, line := range lines {
		if line != "" {
			text.WriteString("  " + strings.ReplaceAll(strings.TrimSpace(line), "\n", "\n  ") + "\n")
		}
	}
	return head + " {\n" + text.String() + "}\n"
}

func labelled(kind, name string, lines ...string) string {
	return block(fmt.Sprintf("%s %q", kind, name), lines...)
}

func object(entries ...string) string { return "{ " + strings.Join(entries, ", ") + " }" }

// attribute is empty if there are no entries.
func attribute(name string, entries ...string) string {
	if len(entries) == 0 {
		return ""
	}
	return name + " = " + object(entries...)
}

func call(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

func infix(a, operator, b string) string { return "(" + a + " " + operator + " " + b + ")" }

func conditional(p, a, b string) string { return "(" + p + " ? " + a + " : " + b + ")" }

var spoilable = regexp.MustCompile(` (<=?|>=?|==|!=|&&|\|\||\+|-) |\b(\d|true|false|min|max|union|strong)\b`)

// spoil changes one operator or constant in text.
func (g *generator) spoil(text string) string {
	places := spoilable.FindAllStringIndex(text, -1)
	if len(places) == 0 {
		return text
	}
	pairs := []string{
		"<", "<=", "<=", "<", ">", ">=", ">=", ">", "==", "!=", "!=", "==", "&&", "||", "||", "&&", "+", "-", "-", "+", "0", "1", "1", "0",
		"2", "1", "3", "2", "true", "false", "false", "true", "min", "max", "max", "min", "union", "difference", "strong", "weak",
	}
	at := oneOf(g, places...)
	word := text[at[0]:at[1]]
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i] == strings.TrimSpace(word) {
			return text[:at[0]] + strings.Replace(word, pairs[i], pairs[i+1], 1) + text[at[1]:]
		}
	}
	return text
}
