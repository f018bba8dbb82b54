package lsp

import (
	"context"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	hs "github.com/hashicorp/hcl/v2/hclsyntax"
	"go.lsp.dev/protocol"

	"github.com/evident/evident/internal/reader"
)

// situation is where the cursor stands, found from tokens since the text is unfinished.
type situation struct {
	blocks    []string // the types of the enclosing blocks
	item      string   // the first word of the attribute or block being written
	inValue   bool
	brackets  int
	afterDot  bool
	owner     string          // the word before that dot
	mentioned map[string]bool // the words of the enclosing declaration, so far
}

func situate(before string) situation {
	tokens, _ := hs.LexConfig([]byte(before), "", hcl.InitialPos) // faults are for the diagnostics
	tokens = tokens[:len(tokens)-1]
	if last := len(tokens) - 1; last >= 0 && tokens[last].Type == hs.TokenIdent && tokens[last].Range.End.Byte == len(before) {
		tokens = tokens[:last] // the word being typed
	}
	at := situation{mentioned: map[string]bool{}}
	for _, token := range tokens {
		at.pass(token)
	}
	return at
}

func (at *situation) pass(token hs.Token) {
	text := string(token.Bytes)
	at.afterDot = token.Type == hs.TokenDot
	switch kind := token.Type; {
	case kind == hs.TokenIdent:
		at.owner, at.mentioned[text] = text, true
		if at.item == "" {
			at.item = text
		}
	case kind == hs.TokenEqual:
		at.inValue = true
	case kind == hs.TokenOBrace && !at.inValue:
		at.blocks, at.item = append(at.blocks, at.item), ""
	case kind == hs.TokenOBrace || kind == hs.TokenOBrack || kind == hs.TokenOParen:
		at.brackets++
	case at.brackets > 0:
		if kind == hs.TokenCBrace || kind == hs.TokenCBrack || kind == hs.TokenCParen {
			at.brackets--
		}
	case kind == hs.TokenCBrace && len(at.blocks) > 0:
		if at.blocks, at.item, at.inValue = at.blocks[:len(at.blocks)-1], "", false; len(at.blocks) == 0 {
			clear(at.mentioned)
		}
	case strings.HasSuffix(text, "\n"):
		at.item, at.inValue = "", false
	}
}

func (s *server) Completion(_ context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	doc := s.documents[params.TextDocument.URI]
	if doc == nil {
		return protocol.CompletionItemSlice{}, nil
	}
	lines := strings.SplitAfter(doc.index.Sources[doc.path], "\n")
	at := situate(strings.Join(lines[:min(int(params.Position.Line), len(lines))], "") + doc.lineBefore(params.Position))
	offers := &offers{items: protocol.CompletionItemSlice{}, seen: map[string]bool{}}
	switch {
	case !at.inValue && at.item == "":
		schema := reader.SchemaOf("")
		if len(at.blocks) > 0 {
			schema = reader.SchemaOf(at.blocks[len(at.blocks)-1])
		}
		offers.forms(protocol.CompletionItemKindProperty, schema.Attributes()...)
		offers.forms(protocol.CompletionItemKindKeyword, schema.Blocks...)
	case !at.inValue:
	case at.afterDot && at.owner == "new":
		offers.names(doc, at, "var", "machine")
	case at.afterDot:
		offers.names(doc, at, "field")
	case at.item == "fair":
		offers.forms(protocol.CompletionItemKindKeyword, "weak", "strong")
	case at.item == "via" || at.item == "refines":
		offers.names(doc, at, "event")
	case at.item == "by":
		offers.names(doc, at, "leads_to")
	default:
		offers.names(doc, at, "local", "var", "param", "def", "channel", "machine", "value", "sort", "enum", "record", "clock")
		offers.forms(protocol.CompletionItemKindFunction, reader.Functions()...)
		offers.forms(protocol.CompletionItemKindClass, reader.Types()...)
		offers.forms(protocol.CompletionItemKindConstant, "true", "false", "none", "off")
	}
	return offers.items, nil
}

type offers struct {
	items protocol.CompletionItemSlice
	seen  map[string]bool
}

func (o *offers) add(item protocol.CompletionItem) {
	if !o.seen[item.Label] {
		o.seen[item.Label], o.items = true, append(o.items, item)
	}
}

// forms offers words of the language, each perhaps with the form of its call.
func (o *offers) forms(kind protocol.CompletionItemKind, forms ...string) {
	for _, form := range forms {
		word, _, _ := strings.Cut(form, "(")
		o.add(protocol.CompletionItem{Label: word, Kind: kind, Detail: protocol.NewOptional(form)})
	}
}

// names offers what the spec declares, of the given kinds.
func (o *offers) names(doc *document, at situation, kinds ...string) {
	for _, use := range doc.known {
		m := use.Meaning
		if slices.Contains(kinds, m.Kind) && (m.Kind != "local" || at.mentioned[m.Name]) {
			o.add(protocol.CompletionItem{
				Label: m.Name, Kind: iconOf(m.Kind), Detail: protocol.NewOptional(describe(m)), Documentation: protocol.String(m.Doc),
			})
		}
	}
}

func iconOf(kind string) protocol.CompletionItemKind {
	switch kind {
	case "param":
		return protocol.CompletionItemKindConstant
	case "def":
		return protocol.CompletionItemKindFunction
	case "sort", "enum", "record":
		return protocol.CompletionItemKindClass
	case "value":
		return protocol.CompletionItemKindEnumMember
	case "field":
		return protocol.CompletionItemKindField
	case "event":
		return protocol.CompletionItemKindEvent
	}
	return protocol.CompletionItemKindVariable
}
