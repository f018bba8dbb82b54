package page

import (
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/evident/evident/result"
)

// library finds whole declarations, of which a result has only the names.
type library struct {
	sources map[string]string
	blocks  map[string]map[int]string // by file, the block that opens on each line
}

// declaration is the block that source names, or else the text that source has.
func (l library) declaration(source *result.Source) *result.Source {
	if l.blocks[source.File] == nil {
		l.blocks[source.File] = blocksOf(l.sources[source.File])
	}
	whole := *source
	block := l.blocks[source.File][source.Line]
	if heading, _, _ := strings.Cut(block, "{"); block != "" && strings.Contains(heading, source.Text) {
		whole.Text = block
	}
	return &whole
}

// blocksOf needs only the tokens, which a spec has even where it bends HCL's grammar.
func blocksOf(text string) map[int]string {
	tokens, _ := hclsyntax.LexConfig([]byte(text), "", hcl.InitialPos)
	blocks := map[int]string{}
	var open []hcl.Pos // where the line of each brace begins
	var first hcl.Pos
	for _, token := range tokens {
		if token.Range.Start.Line > first.Line {
			first = token.Range.Start
		}
		switch {
		case token.Type == hclsyntax.TokenOBrace:
			open = append(open, first)
		case token.Type == hclsyntax.TokenCBrace && len(open) > 0:
			start := open[len(open)-1]
			open, blocks[start.Line] = open[:len(open)-1], text[start.Byte:token.Range.End.Byte]
		}
	}
	return blocks
}

// dedent undoes the indentation that the later lines of an excerpt share.
func dedent(text string) string {
	lines := strings.Split(text, "\n")
	common := len(text)
	for _, line := range lines[1:] {
		if content := strings.TrimLeft(line, " \t"); content != "" {
			common = min(common, len(line)-len(content))
		}
	}
	for i, line := range lines[1:] {
		lines[i+1] = line[min(common, len(line)):]
	}
	return strings.Join(lines, "\n")
}
