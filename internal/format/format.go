// Package format gives a spec its canonical layout.
//
// The text is decoded and repaired as the reader would (`N-1` becomes `N - 1`),
// laid out by HCL's own formatter, and rid of spare blank lines. The result is
// then compared with the original, tree for tree and comment for comment.
package format

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"

	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/result"
)

// Source returns the canonical form of a spec, as UTF-8 with line feeds. The
// spec need not type-check. A syntax error is a *result.InputError that names path.
func Source(path string, data []byte) ([]byte, error) {
	file := syntax.NewFile(path, syntax.Decode(data))
	before, faults := syntax.Parse(file)
	if len(faults) > 0 {
		input := &result.InputError{}
		for _, fault := range faults {
			input.Diagnostics = append(input.Diagnostics, fault.Span.Diagnostic(result.SeverityError, fault.Message))
		}
		return nil, input
	}
	repaired, _ := syntax.Repair(file)
	formatted := respace(hclwrite.Format(trimLines(repaired + "\n")))
	after, _ := syntax.Parse(syntax.NewFile(path, string(formatted)))
	if after == nil || !sameBlock(before, after) || !slices.Equal(comments(file.Text), comments(string(formatted))) {
		return nil, errors.New("evident found a fault in itself; please report it: formatting would change " + path + ", so it is left as it is")
	}
	return formatted, nil
}

func lex(text []byte) hclsyntax.Tokens {
	tokens, _ := hclsyntax.LexConfig(text, "", hcl.InitialPos) // Parse has judged the text
	return tokens
}

// trimLines drops spaces after comments, repeated blank lines, and those at either end of a file or a block.
func trimLines(text string) []byte {
	var out []byte
	blank, lineStart, opened, end := false, true, true, 0
	for _, token := range lex([]byte(text)) {
		gap := text[end:token.Range.Start.Byte]
		end = token.Range.End.Byte
		if token.Type == hclsyntax.TokenNewline && lineStart {
			blank = true
			continue
		}
		if blank && !opened && token.Type != hclsyntax.TokenCBrace && token.Type != hclsyntax.TokenEOF {
			out = append(out, '\n')
		}
		written := token.Bytes
		isComment := token.Type == hclsyntax.TokenComment
		trailing := token.Type == hclsyntax.TokenNewline || isComment && !lineStart
		opened = token.Type == hclsyntax.TokenOBrace || opened && trailing
		lineStart = token.Type == hclsyntax.TokenNewline || isComment && bytes.HasSuffix(written, []byte("\n"))
		if lineStart {
			written = append(bytes.Clone(bytes.TrimRight(written, " \t\n")), '\n')
		}
		if token.Type != hclsyntax.TokenNewline {
			out = append(out, gap...)
		}
		out, blank = append(out, written...), false
	}
	return out
}

// respace mends what HCL's formatter does to the keywords of a `for`, which it takes for names: `if(p)`, `in - 1`.
func respace(text []byte) []byte {
	tokens := lex(text)
	var out []byte
	copied := 0
	for i := 1; i+2 < len(tokens); i++ {
		word, next := tokens[i], tokens[i+1]
		operandEnds := []hclsyntax.TokenType{hclsyntax.TokenIdent, hclsyntax.TokenNumberLit, hclsyntax.TokenCParen, hclsyntax.TokenCBrack, hclsyntax.TokenCBrace}
		isKeyword := word.Type == hclsyntax.TokenIdent && (string(word.Bytes) == "if" || string(word.Bytes) == "in")
		if !isKeyword || !slices.Contains(operandEnds, tokens[i-1].Type) {
			continue
		}
		if next.Range.Start.Byte == word.Range.End.Byte && (next.Type == hclsyntax.TokenOParen || next.Type == hclsyntax.TokenOBrack) {
			out, copied = append(append(out, text[copied:word.Range.End.Byte]...), ' '), word.Range.End.Byte
		} else if next.Type == hclsyntax.TokenMinus && tokens[i+2].Type != hclsyntax.TokenComment {
			out, copied = append(out, text[copied:next.Range.End.Byte]...), tokens[i+2].Range.Start.Byte
		}
	}
	return append(out, text[copied:]...)
}

func comments(text string) (found []string) {
	for _, token := range lex([]byte(text)) {
		if token.Type == hclsyntax.TokenComment {
			found = append(found, strings.TrimSpace(string(token.Bytes)))
		}
	}
	return found
}

func sameBlock(a, b *syntax.Block) bool {
	sameName := func(a, b syntax.Name) bool { return a.Text == b.Text }
	sameAttribute := func(a, b *syntax.Attribute) bool { return sameName(a.Name, b.Name) && sameExpr(a.Value, b.Value) }
	return a.Type == b.Type && slices.EqualFunc(a.Labels, b.Labels, sameName) &&
		slices.EqualFunc(a.Attributes, b.Attributes, sameAttribute) && slices.EqualFunc(a.Blocks, b.Blocks, sameBlock)
}

func sameExpr(a, b *syntax.Expr) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Kind != b.Kind || a.Text != b.Text:
		return false
	case a.Kind == syntax.For:
		x, y := a.Loop, b.Loop
		return x.Index.Text == y.Index.Text && x.Element.Text == y.Element.Text &&
			slices.EqualFunc([]*syntax.Expr{x.Domain, x.Key, x.Value, x.Filter}, []*syntax.Expr{y.Domain, y.Key, y.Value, y.Filter}, sameExpr)
	}
	return slices.EqualFunc(a.Keys, b.Keys, sameExpr) && slices.EqualFunc(a.Args, b.Args, sameExpr)
}
