package syntax

import (
	"github.com/hashicorp/hcl/v2"
	hs "github.com/hashicorp/hcl/v2/hclsyntax"
)

// walker follows the blocks and brackets of a file before HCL does. It adds the
// line breaks and parentheses that HCL insists on, names the slips that have no
// sure meaning, and keeps the nesting within what HCL's parser survives.
type walker struct {
	*draft
	tokens hs.Tokens
	at     int
	end    int // of the last token taken, comments and line breaks aside
	depth  int
	edits  []edit
	errors []Error
}

// lost unwinds the walk once the structure of the text is in doubt.
type lost struct{}

func (w *walker) walk() {
	defer func() {
		if cause := recover(); cause != nil && cause != (lost{}) {
			panic(cause)
		}
	}()
	w.body(nil)
}

func (w *walker) report(at hcl.Range, format string, args ...any) {
	if w.errors = append(w.errors, errorAt(w.span(at), format, args...)); len(w.errors) == maxErrors {
		panic(lost{})
	}
}

func (w *walker) fail(at hcl.Range, format string, args ...any) {
	w.report(at, format, args...)
	panic(lost{})
}

func (w *walker) insert(at int, text string) { w.edits = append(w.edits, edit{at, at, text}) }

// peek returns the token n after the next, and whether a line ends before it.
func (w *walker) peek(n int) (token hs.Token, afterBreak bool) {
	at, afterBreak := w.find(n)
	return w.tokens[at], afterBreak
}

func (w *walker) find(n int) (at int, afterBreak bool) {
	for at = w.at; at < len(w.tokens)-1; at++ {
		token := w.tokens[at]
		if token.Type == hs.TokenNewline || token.Type == hs.TokenComment {
			afterBreak = afterBreak || token.Bytes[len(token.Bytes)-1] == '\n'
		} else if n--; n < 0 {
			break
		}
	}
	return min(at, len(w.tokens)-1), afterBreak
}

func (w *walker) sees(n int, kind hs.TokenType) bool {
	token, _ := w.peek(n)
	return token.Type == kind
}

func (w *walker) take() hs.Token {
	at, _ := w.find(0)
	w.at, w.end = at+1, w.tokens[at].Range.End.Byte
	return w.tokens[at]
}

func (w *walker) enter(opener hs.Token) {
	if w.depth++; w.depth > MaxNesting {
		w.fail(opener.Range, "this nests too deep: the limit is %d levels of blocks and brackets; name a part with a def", MaxNesting)
	}
}

// leave takes the bracket that matches opener.
func (w *walker) leave(opener hs.Token) {
	w.depth--
	closer := map[hs.TokenType]hs.TokenType{hs.TokenOBrace: hs.TokenCBrace, hs.TokenOBrack: hs.TokenCBrack, hs.TokenOParen: hs.TokenCParen}[opener.Type]
	next, afterBreak := w.peek(0)
	switch {
	case next.Type == closer:
		w.take()
	case next.Type == hs.TokenEOF || afterBreak:
		w.fail(opener.Range, "this `%s` is never closed; add `%c`", opener.Bytes, closer)
	default:
		w.fail(next.Range, "the `%s` on line %d is still open here; add `%c`", opener.Bytes, w.span(opener.Range).Pos().Line, closer)
	}
}

// body walks the inside of a block, or with no opener the file. HCL wants each
// item on a line of its own, unless a block is one attribute on one line.
func (w *walker) body(opener *hs.Token) {
	var breaks []int // where a line break is missing
	items, simple := 0, true
	for {
		next, afterBreak := w.peek(0)
		closes := next.Type == hs.TokenCBrace && opener != nil
		if items > 0 && !afterBreak && (next.Type == hs.TokenComma || next.Type == hs.TokenSemicolon) {
			w.edits = append(w.edits, edit{next.Range.Start.Byte, w.take().Range.End.Byte, ""})
			continue
		}
		if simple = simple && !afterBreak; !afterBreak && (items > 0 || opener != nil) && next.Type != hs.TokenEOF {
			breaks = append(breaks, w.end)
		}
		if closes || next.Type == hs.TokenEOF {
			break
		}
		isBlock := w.item()
		items++
		simple = simple && !isBlock && items == 1
	}
	if !simple {
		for _, at := range breaks {
			w.insert(at, "\n")
		}
	}
}

// item walks an attribute or a block.
func (w *walker) item() (isBlock bool) {
	name := w.take()
	if name.Type != hs.TokenIdent {
		w.failStray(name)
	}
	next, afterBreak := w.peek(0)
	switch {
	case afterBreak && next.Type != hs.TokenOBrace, next.Type == hs.TokenEOF:
		w.fail(name.Range, "`%s` needs a value, `%[1]s = …`, or a body, `%[1]s \"name\" { … }`; a comment starts with #", name.Bytes)
	case next.Type == hs.TokenEqual:
		w.take()
		w.value(inBody)
		return false
	case next.Type == hs.TokenEqualOp, next.Type == hs.TokenColon:
		w.fail(next.Range, "an attribute is given with a single `=`: %s = …", name.Bytes)
	case next.Type == hs.TokenMinus:
		w.fail(next.Range, "a name contains no dash; write `_`")
	}
	for w.sees(0, hs.TokenIdent) || w.sees(0, hs.TokenOQuote) {
		if label := w.take(); label.Type == hs.TokenOQuote {
			w.quoted(label)
		}
	}
	labelsEnd := w.end
	_, afterBreak = w.peek(0)
	opener := w.take()
	if opener.Type == hs.TokenInvalid || opener.Type == hs.TokenApostrophe {
		w.failStray(opener)
	} else if opener.Type != hs.TokenOBrace {
		w.fail(name.Range, "a block is written `%s \"name\" { … }`, and an attribute `%[1]s = …`", name.Bytes)
	}
	if afterBreak { // HCL wants the brace on the line of the name
		w.insert(labelsEnd, " {")
		w.edits = append(w.edits, edit{opener.Range.Start.Byte, opener.Range.End.Byte, ""})
	}
	w.enter(opener)
	if _, ownLine := w.peek(0); afterBreak && !ownLine {
		w.fail(opener.Range, "put this `{` on the line of the block's name")
	}
	w.body(&opener)
	w.leave(opener)
	return true
}

// quoted walks a string or a heredoc, whose opener has been taken.
func (w *walker) quoted(opener hs.Token) {
	for {
		switch token := w.take(); token.Type {
		case hs.TokenCQuote, hs.TokenCHeredoc:
			return
		case hs.TokenQuotedLit, hs.TokenStringLit:
		case hs.TokenTemplateInterp, hs.TokenTemplateControl:
			w.fail(token.Range, "text cannot hold `%s`; double its first character to mean it literally", token.Bytes)
		default:
			if opener.Type == hs.TokenOHeredoc {
				w.fail(opener.Range, "this text is never closed; end it with its marker, on a line of its own")
			}
			w.fail(opener.Range, "this text is not closed on its line; add `\"`, and write a backslash as `\\\\`")
		}
	}
}
