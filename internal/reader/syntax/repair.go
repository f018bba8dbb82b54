package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// The limits on the text of a spec.
const (
	// MaxDigits bounds the length of a number, and its exponent.
	MaxDigits = 1000
	// MaxNesting is how deep blocks and brackets nest.
	MaxNesting = 200
	// MaxChain is the number of operators in a row, with those of the brackets around them.
	MaxChain = 2000
	// MaxPairs is the number of `key = value` in one pair of braces.
	MaxPairs = 2000

	maxErrors = 20
	// HCL's lexer searches the rest of the file at each `/*` that is never closed.
	maxUnclosed = 50
)

// Repair returns the text of a file as plain HCL with the same meaning and comments.
func Repair(file *File) (string, []Error) {
	d, errs := repair(file)
	return d.text, errs
}

func repair(file *File) (*draft, []Error) {
	d := &draft{file: file, text: file.Text}
	if at := strings.IndexByte(d.text, 0); at >= 0 {
		return d, []Error{errorAt(Span{file, at, at + 1}, "this file holds a zero byte, so it is binary or damaged; save it as UTF-8 text")}
	}
	tail := max(0, strings.LastIndex(d.text, "*/"))
	if strings.Count(d.text[tail:], "/*") > maxUnclosed {
		start := tail + strings.Index(d.text[tail:], "/*")
		return d, []Error{errorAt(Span{file, start, start + 2}, "this comment is never closed; add `*/`")}
	}
	tokens := lex(d.text)
	// A respelt character may join two names, and so put a dash inside one.
	for _, respell := range []func(hclsyntax.Tokens) []edit{respellCharacters, respellWords} {
		if next := d.edited(respell(tokens)); next != d {
			d, tokens = next, lex(next.text)
		}
	}
	w := &walker{draft: d, tokens: tokens}
	w.walk()
	return d.edited(w.edits), w.errors
}

func lex(text string) hclsyntax.Tokens {
	// The walker finds the same faults, and knows their remedies.
	tokens, _ := hclsyntax.LexConfig([]byte(text), "", hcl.InitialPos)
	return tokens
}

// respellCharacters replaces what is pasted from papers by its ASCII.
func respellCharacters(tokens hclsyntax.Tokens) (edits []edit) {
	ascii := map[rune]string{
		'≤': "<=", '⩽': "<=", '≥': ">=", '⩾': ">=", '≠': "!=", '∧': "&&", '∨': "||", '¬': "!",
		'−': " - ", '–': " - ", '×': " * ", '∅': "[]", '\x1a': " ",
	}
	for i, token := range tokens {
		if token.Type != hclsyntax.TokenInvalid {
			continue
		}
		r, _ := utf8.DecodeRune(token.Bytes)
		with, known := ascii[r]
		invisible := strings.ContainsRune("\u200b\u2060\ufeff\u00ad", r)
		// It vanishes from a word, but must not join two symbols into a comment.
		inWord := i > 0 && (tokens[i-1].Type == hclsyntax.TokenIdent || tokens[i-1].Type == hclsyntax.TokenNumberLit)
		if unicode.IsSpace(r) || invisible && !inWord {
			with, known = " ", true
		}
		if known || invisible {
			edits = append(edits, edit{token.Range.Start.Byte, token.Range.End.Byte, with})
		}
	}
	return edits
}

var (
	// A dash, with the number after it if that is like 1e-6 or 1_000.
	dash        = regexp.MustCompile(`-(\d+[eE]-\d+|\d+(_\d+)+)?`)
	digitGroups = regexp.MustCompile(`^(_\d+)+`)
)

// respellWords parts `N-1`, which HCL reads as one name, and joins `1_000`, which it reads as two words.
func respellWords(tokens hclsyntax.Tokens) (edits []edit) {
	for i, token := range tokens {
		if token.Type != hclsyntax.TokenIdent {
			continue
		}
		start := token.Range.Start.Byte
		if i > 0 && tokens[i-1].Type == hclsyntax.TokenNumberLit && tokens[i-1].Range.End.Byte == start {
			if groups := string(digitGroups.Find(token.Bytes)); groups != "" {
				edits = append(edits, edit{start, start + len(groups), strings.ReplaceAll(groups, "_", "")})
			}
		}
		for _, at := range dash.FindAllIndex(token.Bytes, MaxChain+1) { // enough for the walker to refuse
			edits = append(edits, edit{start + at[0], start + at[1], " - " + strings.ReplaceAll(string(token.Bytes[at[0]+1:at[1]]), "_", "")})
		}
	}
	return edits
}

// IsName reports whether an expression could use text as a name.
func IsName(text string) bool { return hclsyntax.ValidIdentifier(text) && !strings.Contains(text, "-") }

func isHuge(number string) bool {
	digits, exponent, scaled := strings.Cut(strings.ToLower(number), "e")
	size, err := strconv.Atoi(exponent)
	return len(digits) > MaxDigits || scaled && (err != nil || size > MaxDigits || size < -MaxDigits)
}
