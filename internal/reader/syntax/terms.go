package syntax

import (
	"slices"

	hs "github.com/hashicorp/hcl/v2/hclsyntax"
)

// place is where an expression stands, which decides what ends it.
type place uint8

const (
	inBody     place = iota // the value of an attribute
	inObject                // the value in `{ key = value }`
	inKey                   // the key there
	inBrackets              // where line breaks mean nothing
	inListFor               // after the `in` of `[for …]`
	inMapFor                // after the `in` of `{ for … }`
)

// run is an expression being walked.
type run struct {
	place
	last     hs.Token // the zero token at the start
	complete bool     // an operand has just ended
	broken   bool     // a line ends inside it, where HCL would stop
	keyed    bool     // the `=>` of a map has been passed

	operators, tallest int
}

func isInfix(kind hs.TokenType) bool {
	return slices.Contains([]hs.TokenType{
		hs.TokenAnd, hs.TokenOr, hs.TokenPlus, hs.TokenMinus, hs.TokenStar, hs.TokenSlash, hs.TokenPercent, hs.TokenQuestion, hs.TokenColon,
		hs.TokenEqualOp, hs.TokenNotEqual, hs.TokenLessThan, hs.TokenLessThanEq, hs.TokenGreaterThan, hs.TokenGreaterThanEq,
	}, kind)
}

func isWord(token hs.Token, words ...string) bool {
	return token.Type == hs.TokenIdent && slices.Contains(words, string(token.Bytes))
}

// value walks an expression, and returns a bound on the height of its tree.
// One that runs over several lines is put in parentheses.
func (w *walker) value(where place) int {
	r, start, before := &run{place: where}, w.end, w.tokens[w.at-1]
	for !w.ends(r) {
		if w.slip(r) {
			continue
		}
		token := w.take()
		w.term(r, token)
		if r.last = token; r.operators+r.tallest > MaxChain {
			w.fail(token.Range, "this has too many operators in a row: the limit is %d; write a conjunction as a list, and name parts with defs", MaxChain)
		}
	}
	if r.last.Type != hs.TokenNil {
		before = r.last
	}
	if !r.complete {
		w.fail(before.Range, "a value is missing after this `%s`", before.Bytes)
	}
	if r.broken {
		w.insert(start, " (")
		w.insert(w.end, ")")
	}
	return r.operators + r.tallest
}

// ends reports whether the next token is no part of the expression.
func (w *walker) ends(r *run) bool {
	next, afterBreak := w.peek(0)
	startsItem := next.Type == hs.TokenIdent && (w.sees(1, hs.TokenEqual) || w.sees(1, hs.TokenOQuote) || isWord(next, "do") && w.sees(1, hs.TokenOBrace))
	switch next.Type {
	case hs.TokenEOF, hs.TokenComma, hs.TokenCBrace, hs.TokenCBrack, hs.TokenCParen:
		return true
	case hs.TokenSemicolon:
		return r.place == inBody
	case hs.TokenEqual, hs.TokenColon:
		if r.place == inKey && r.complete {
			return true
		}
	}
	if r.place >= inBrackets {
		return r.complete && afterBreak && startsItem // a bracket was left open
	}
	if r.place == inBody && startsItem && (r.complete || afterBreak) && !isWord(next, "and", "or") {
		return true
	}
	continues := isInfix(next.Type) && (next.Type != hs.TokenMinus || r.place == inBody) || next.Type == hs.TokenFatArrow || isWord(next, "and", "or")
	if afterBreak && r.complete && (!continues || r.place == inKey) {
		return true
	}
	r.broken = r.broken || afterBreak && r.place != inKey
	return false
}

func (w *walker) term(r *run, token hs.Token) {
	follows := r.complete
	r.complete = true
	switch kind := token.Type; {
	case follows && r.place >= inListFor && (isWord(token, "if") || kind == hs.TokenFatArrow):
		r.complete, r.keyed = false, r.keyed || kind == hs.TokenFatArrow
	case follows && (isInfix(kind) || kind == hs.TokenDot), !follows && (kind == hs.TokenMinus || kind == hs.TokenBang):
		r.complete = false
		r.operators++
	case kind == hs.TokenOBrack, kind == hs.TokenOParen && (!follows || r.last.Type == hs.TokenIdent), kind == hs.TokenOBrace && !follows:
		r.tallest = max(r.tallest, w.brackets(token))
		r.operators++
	case isInfix(kind):
		w.fail(token.Range, "a value is missing before this `%s`", token.Bytes)
	case !slices.Contains([]hs.TokenType{hs.TokenIdent, hs.TokenNumberLit, hs.TokenOQuote, hs.TokenOHeredoc, hs.TokenOParen, hs.TokenOBrace, hs.TokenBang}, kind):
		w.failStray(token)
	case follows:
		w.failAdjacent(r, token)
	case kind == hs.TokenOQuote || kind == hs.TokenOHeredoc:
		w.quoted(token)
	case kind == hs.TokenNumberLit && isHuge(string(token.Bytes)):
		w.fail(token.Range, "this number is too large: the limit is %d digits", MaxDigits)
	}
}

// brackets walks what opener encloses, and its closer.
func (w *walker) brackets(opener hs.Token) (height int) {
	w.enter(opener)
	first, _ := w.peek(0)
	if isWord(first, "for") {
		height = w.loop(opener)
	}
	for items := 0; !isWord(first, "for") && !w.closes(); items++ {
		if opener.Type == hs.TokenOBrace {
			if items == MaxPairs {
				w.fail(opener.Range, "these braces hold too many pairs: the limit is %d; use a `for`", MaxPairs)
			}
			height = max(height, w.pair())
		} else {
			height = max(height, w.value(inBrackets))
		}
		if w.sees(0, hs.TokenComma) {
			w.take()
		} else if opener.Type != hs.TokenOBrace || w.sees(0, hs.TokenIdent) && w.sees(1, hs.TokenOQuote) {
			break
		}
	}
	w.leave(opener)
	return height
}

func (w *walker) closes() bool {
	next, _ := w.peek(0)
	return slices.Contains([]hs.TokenType{hs.TokenEOF, hs.TokenCBrace, hs.TokenCBrack, hs.TokenCParen}, next.Type)
}

func (w *walker) pair() int {
	first, _ := w.peek(0)
	start := w.at
	height := w.value(inKey)
	switch {
	case w.sees(0, hs.TokenColon) && w.sees(1, hs.TokenEqual):
		w.report(w.take().Range, "write `=` for `:=`")
	case w.sees(0, hs.TokenEqual), w.sees(0, hs.TokenColon):
	default:
		if at := slices.IndexFunc(w.tokens[start:w.at], func(t hs.Token) bool { return t.Type == hs.TokenEqualOp }); at >= 0 {
			w.fail(w.tokens[start+at].Range, "inside braces a value is given with a single `=`, as in { x = 1 }")
		}
		w.fail(first.Range, "braces hold pairs, as in { x = 1 }; a set or a list is written in brackets, as in [1, 2]")
	}
	w.take()
	return max(height, w.value(inObject))
}

func (w *walker) loop(opener hs.Token) int {
	keyword := w.take()
	if opener.Type == hs.TokenOParen {
		w.fail(keyword.Range, "a `for` stands in brackets, as in forall([for x in D : p])")
	}
	if w.sees(1, hs.TokenComma) {
		w.take()
		w.take()
	}
	if w.take().Type != hs.TokenIdent || !isWord(w.take(), "in") {
		w.fail(keyword.Range, "a `for` is written [for x in D : …], or [for i, x in L : …] with a position")
	}
	where := inListFor
	if opener.Type == hs.TokenOBrace {
		where = inMapFor
	}
	height := w.value(where)
	if w.sees(0, hs.TokenComma) {
		w.fail(w.take().Range, "a `for` has one domain and one value; nest them, as in forall([for x in D : forall([for y in E : p])])")
	}
	return height
}
