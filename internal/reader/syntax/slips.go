package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	hs "github.com/hashicorp/hcl/v2/hclsyntax"
)

// remedyForSymbol knows the operators of other notations. It returns the one that text starts with.
func remedyForSymbol(text string) (symbol, remedy string) {
	for _, slip := range [...][2]string{
		{"<==> <=> <-> ⇔ ↔ ≡", "write iff(p, q)"},
		{"==> => -> ⇒ → ⟹", "write implies(p, q)"},
		{"===", "write `==`"},
		{"!== <> /= ~=", "write `!=`"},
		{"=<", "write `<=`"},
		{":=", "variables change in `set = { x = … }`, and `==` compares"},
		{"+= -= *= ++", "write the new value out, as in `x = x + 1`"},
		{"/\\", "write `&&`"},
		{"\\/", "write `||`"},
		{"/*", "this comment is never closed, so add `*/`"},
		{"** ^", "there are no powers, so write the number out (only `-p` takes 2^32)"},
		{"... .. …", "write span(lo, hi)"},
		{"∈ \\in", "write contains(c, x)"},
		{"∉", "write !contains(c, x)"},
		{"∪", "write union(s, t)"},
		{"∩", "write intersection(s, t)"},
		{"⊆ ⊂", "write subset(s, t)"},
		{"∀", "write forall([for x in D : p])"},
		{"∃", "write exists([for x in D : p])"},
	} {
		for symbol := range strings.FieldsSeq(slip[0]) {
			if strings.HasPrefix(text, symbol) {
				return symbol, slip[1]
			}
		}
	}
	return "", ""
}

func remedyForWord(word string) string {
	switch strings.ToLower(word) {
	case "and":
		return "write `&&`"
	case "or":
		return "write `||`"
	case "xor":
		return "write `!=`"
	case "mod":
		return "write `%`"
	case "div":
		return "write `/`"
	case "in":
		return "outside a `for`, write contains(c, x)"
	case "implies", "iff":
		return "write " + word + "(p, q)"
	case "if", "then", "else":
		return "write `p ? a : b`"
	}
	return ""
}

// slip reports and passes over an operator that the language spells in another way.
func (w *walker) slip(r *run) bool {
	next, _ := w.peek(0)
	if next.Type == hs.TokenNumberLit || next.Type == hs.TokenFatArrow && r.place == inMapFor && !r.keyed || isWord(next, "if") && r.place >= inListFor {
		return false
	}
	symbol, remedy, ends := string(next.Bytes), "", false
	switch {
	case next.Type == hs.TokenIdent && r.complete:
		remedy = remedyForWord(symbol)
	case isWord(next, "not", "NOT") && (w.sees(1, hs.TokenIdent) || w.sees(1, hs.TokenOParen)):
		remedy = "write `!`"
	case next.Type == hs.TokenIdent:
	case next.Type == hs.TokenApostrophe && r.complete:
		remedy, ends = "the value of x afterwards is `new.x` in `ensure`, and `set = { x = … }` gives it", true
	default:
		symbol, remedy = remedyForSymbol(w.text[next.Range.Start.Byte:])
	}
	if single := map[hs.TokenType]string{hs.TokenEqual: "==", hs.TokenBitwiseAnd: "&&", hs.TokenBitwiseOr: "||", hs.TokenBitwiseNot: "!"}[next.Type]; remedy == "" && single != "" {
		if next.Type == hs.TokenEqual && r.place == inObject && r.operators == 0 {
			w.fail(next.Range, "to compare, write `==`; between two pairs, write a comma")
		}
		symbol, remedy = string(next.Bytes), "write `"+single+"`"
	}
	if remedy == "" {
		return false
	}
	at := next.Range
	at.End.Byte = at.Start.Byte + len(symbol)
	w.report(at, "`%s` is not an operator here; %s", symbol, remedy)
	if r.place == inKey && !ends || !r.complete && remedy != "write `!`" || strings.Contains(remedy, "*/") {
		panic(lost{})
	}
	for w.end < at.End.Byte {
		r.last = w.take()
	}
	r.complete = ends
	return true
}

// failAdjacent explains two values with nothing between them.
func (w *walker) failAdjacent(r *run, token hs.Token) {
	switch {
	case isWord(r.last, "forall", "exists"):
		w.fail(r.last.Range, "write %s([for x in D : p])", r.last.Bytes)
	case isWord(r.last, "if"):
		w.fail(r.last.Range, "`if` is not an operator here; write `p ? a : b`")
	case r.last.Type == hs.TokenNumberLit && r.last.Range.End.Byte == token.Range.Start.Byte:
		w.fail(token.Range, "a number has only decimal digits and no unit; to multiply, write `*`")
	case r.place == inBody:
		w.fail(token.Range, "an operator or a line break is missing before `%s`", token.Bytes)
	}
	w.fail(token.Range, "an operator or a comma is missing before `%s`", token.Bytes)
}

// failStray explains a token that cannot stand where it does.
func (w *walker) failStray(token hs.Token) {
	r, _ := utf8.DecodeRune(token.Bytes)
	switch {
	case token.Type == hs.TokenEOF:
		w.fail(token.Range, "the file ends too soon")
	case strings.ContainsRune("'`‘’“”„", r):
		w.fail(token.Range, "text stands in plain double quotes, as in \"name\"")
	case strings.ContainsRune(")]}", r):
		w.fail(token.Range, "this `%c` closes nothing; remove it", r)
	case strings.HasPrefix(w.text[token.Range.Start.Byte:], "/*"):
		w.fail(token.Range, "this comment is never closed; add `*/`")
	case token.Type == hs.TokenDot:
		w.fail(token.Range, "a `.` follows a record; a fraction starts with a digit, as in 0.5")
	case !unicode.IsPrint(r):
		w.fail(token.Range, "the invisible character %U has no meaning; remove it, and check that this is a text file", r)
	case token.Type == hs.TokenOQuote:
		w.fail(token.Range, "the name of an attribute or the type of a block is written without quotes")
	}
	w.fail(token.Range, "`%s` has no meaning here; remove it, or start a comment with #", token.Bytes)
}
