package reader

import (
	"slices"
	"strings"
	"unicode"

	"github.com/evident/evident/internal/reader/syntax"
)

// Schema is what a block may hold.
type Schema struct {
	Required, Optional, Blocks []string
}

// SchemaOf returns the schema of a type of block; that of a file if the type is empty.
// The attributes of a record are free.
func SchemaOf(blockType string) Schema {
	const event = "choose receive let when set send assert ensure fair fair_per progress entity doc"
	of := func(required, optional, blocks string) Schema {
		return Schema{strings.Fields(required), strings.Fields(optional), strings.Fields(blocks)}
	}
	switch blockType {
	case "":
		return of("", "refines terminal", "param assume sort enum record var initially def channel clock event "+
			"invariant lemma reachable leads_to instance machine refine implements")
	case "param":
		return of("type", "doc", "")
	case "assume", "initially", "invariant", "lemma":
		return of("holds", "forall doc", "")
	case "reachable":
		return of("holds", "doc", "")
	case "sort":
		return of("", "doc", "")
	case "enum":
		return of("values", "doc", "")
	case "var":
		return of("type", "init doc", "")
	case "def":
		return of("value", "args doc", "")
	case "channel":
		return of("carries", "capacity loses reorders duplicates lifetime doc", "")
	case "clock":
		return of("", "drift axiom doc", "")
	case "event":
		return of("", event+" refines", "do")
	case "refine":
		return of("", event, "do")
	case "transition":
		return of("from to", event+" refines", "do")
	case "do":
		return of("", "for let if assert set send doc", "do")
	case "leads_to":
		return of("from to", "forall measure via key by with doc", "stage")
	case "stage":
		return of("holds", "via key by with doc", "")
	case "instance":
		return of("", "values within saturate doc", "")
	case "machine":
		return of("states", "doc", "transition")
	case "implements":
		return of("", "map doc", "")
	}
	return Schema{}
}

// Attributes lists every attribute that the block may have.
func (s Schema) Attributes() []string { return slices.Concat(s.Required, s.Optional) }

// checkSchema reports what block should not hold or lacks, and drops the inner blocks that cannot be read.
func (l *loader) checkSchema(block *syntax.Block) {
	schema, misspelt := SchemaOf(block.Type), false
	for _, attribute := range block.Attributes {
		name := attribute.Name
		switch {
		case block.Type == "record":
		case !slices.Contains(schema.Attributes(), name.Text):
			l.report(name.Span, "%s has no attribute `%s`; %s", describeBlock(block), name.Text, attributeRemedy(name.Text, schema))
			misspelt = true
		case name.Text == "doc" && attribute.Value.Kind != syntax.String:
			l.report(attribute.Value.Span, "`doc` takes text in quotes")
		}
	}
	for _, required := range schema.Required {
		if block.Get(required) == nil && !misspelt && len(blocksOf(block, required)) == 0 {
			l.report(block.Head, "%s needs `%s = …`", describeBlock(block), required)
		}
	}
	block.Blocks = slices.DeleteFunc(block.Blocks, func(inner *syntax.Block) bool {
		return !try(func() {
			l.checkPlace(block, inner, schema)
			l.checkLabel(inner)
			l.checkSchema(inner)
		})
	})
}

func describeBlock(block *syntax.Block) string {
	if block.Type == "" {
		return "a spec"
	}
	return "this `" + block.Type + "` block"
}

func attributeRemedy(name string, schema Schema) string {
	if slices.Contains(schema.Blocks, name) {
		return "it is a block, written with no `=`"
	}
	for _, synonyms := range []string{"when if guard require", "init initial default value", "holds value condition", "choose for forall args"} {
		words := strings.Fields(synonyms)
		at := slices.IndexFunc(words, func(word string) bool { return slices.Contains(schema.Attributes(), word) })
		if at >= 0 && slices.Contains(words, name) {
			return "did you mean `" + words[at] + "`?"
		}
	}
	return oneOf(name, schema.Attributes())
}

func (l *loader) checkPlace(outer, block *syntax.Block, schema Schema) {
	switch {
	case slices.Contains(schema.Blocks, block.Type):
	case slices.Contains(schema.Attributes(), block.Type):
		l.fail(block.Head, "`%s` is an attribute; write `%[1]s = …`", block.Type)
	case block.Type == "type" || block.Type == "const":
		l.fail(block.Head, "a type or a constant is named with a def, as in def \"Seq\" { value = span(0, N - 1) }")
	case len(schema.Blocks) == 0:
		l.fail(block.Head, "%s holds no blocks; is a `}` missing above?", describeBlock(outer))
	default:
		l.fail(block.Head, "%s holds no `%s` block; %s", describeBlock(outer), block.Type, oneOf(block.Type, schema.Blocks))
	}
}

func (l *loader) checkLabel(block *syntax.Block) {
	switch {
	case block.Type == "do":
		if len(block.Labels) > 0 {
			l.fail(block.Labels[0].Span, "a `do` block has no name; write `do { … }`")
		}
	case len(block.Labels) != 1 || block.Labels[0].Text == "":
		l.fail(block.Head, "this block needs one name: %s \"name\" { … }", block.Type)
	case strings.ContainsFunc(block.Labels[0].Text, unicode.IsControl):
		l.fail(block.Labels[0].Span, "a name cannot hold a control character, such as a tab or a line break")
	}
}

func docOf(block *syntax.Block) string {
	if doc := block.Get("doc"); doc != nil && doc.Kind == syntax.String && block.Type != "record" {
		return strings.TrimSpace(doc.Text)
	}
	return ""
}

// required returns an attribute whose absence checkSchema has reported.
func required(block *syntax.Block, name string) *syntax.Expr {
	x := block.Get(name)
	if x == nil {
		panic(abandoned{})
	}
	return x
}

// entry is one `name = value` of an object.
type entry struct {
	name  syntax.Name
	value *syntax.Expr
}

// entries reads an attribute of the form `{ name = value, … }`, which may be absent.
func (l *loader) entries(x *syntax.Expr) []entry {
	if x == nil {
		return nil
	}
	if x.Kind != syntax.Object {
		l.fail(x.Span, "this takes names and values in braces: { name = …, other = … }")
	}
	entries, seen := make([]entry, len(x.Keys)), map[string]bool{}
	for i, key := range x.Keys {
		entries[i] = entry{l.word(key), x.Args[i]}
		if seen[key.Text] {
			l.fail(key.Span, "`%s` is given twice; remove or rename one", key.Text)
		}
		seen[key.Text] = true
	}
	return entries
}

// word reads a name, bare or in quotes.
func (l *loader) word(x *syntax.Expr) syntax.Name {
	if x.Kind != syntax.Ident && x.Kind != syntax.String || x.Text == "" || strings.ContainsFunc(x.Text, unicode.IsControl) {
		l.fail(x.Span, "a plain name is needed here")
	}
	return x.Name()
}

// dotted reads the name of an event or a claim, which may be `M.t`.
func (l *loader) dotted(x *syntax.Expr) string {
	if x.Kind == syntax.Field {
		return l.dotted(x.Args[0]) + "." + x.Text
	}
	return l.word(x).Text
}

// elements returns the items of `[a, b]`, or x alone.
func elements(x *syntax.Expr) []*syntax.Expr {
	switch {
	case x == nil:
		return nil
	case x.Kind == syntax.Tuple:
		return x.Args
	}
	return []*syntax.Expr{x}
}
