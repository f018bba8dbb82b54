package specgen

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/rogpeppe/go-internal/txtar"
)

// edit replaces a stretch of a file.
type edit struct {
	from, to int
	text     string
}

func (e edit) saving() int { return e.to - e.from - len(e.text) }

var blankLines = regexp.MustCompile(`\n\s*\n`)

// Shrink returns a shorter spec that still fails. It drops blocks, attributes and
// items, and puts a part or a constant in the place of an expression. Much of
// what it tries is not well typed, and must not count as failing.
func Shrink(text string, fails func(string) bool) string {
	for before := ""; before != text; {
		before = text
		for file := range len(txtar.Parse([]byte(text)).Files) + 1 {
			text = shrinkFile(text, file, fails)
		}
	}
	return blankLines.ReplaceAllString(text, "\n")
}

// shrinkFile tries the greatest savings first, and does not go back to one that failed.
func shrinkFile(text string, file int, fails func(string) bool) string {
	archive := txtar.Parse([]byte(text))
	content := &archive.Comment
	if file > 0 {
		content = &archive.Files[file-1].Data
	}
	source, ceiling := string(*content), len(*content)
	for pending := edits(source); len(pending) > 0; {
		next := pending[0]
		if pending = pending[1:]; next.saving() > ceiling {
			continue
		}
		*content = []byte(source[:next.from] + next.text + source[next.to:])
		if trial := string(txtar.Format(archive)); fails(trial) {
			text, source, ceiling = trial, string(*content), next.saving()
			pending = edits(source)
		}
	}
	return text
}

func edits(source string) (all []edit) {
	file, _ := hclsyntax.ParseConfig([]byte(source), "", hcl.InitialPos)
	put := func(at hcl.Range, text string) {
		if e := (edit{at.Start.Byte, at.End.Byte, text}); e.saving() > 0 {
			all = append(all, e)
		}
	}
	drop := func(item hcl.Range) {
		if item.End.Byte < len(source) && source[item.End.Byte] == ',' {
			item.End.Byte++
		}
		put(item, "")
	}
	_ = hclsyntax.VisitAll(file.Body.(*hclsyntax.Body), func(node hclsyntax.Node) hcl.Diagnostics {
		switch node := node.(type) {
		case *hclsyntax.Block, *hclsyntax.Attribute:
			drop(node.Range())
		case *hclsyntax.ObjectConsExpr:
			for _, item := range node.Items {
				drop(hcl.RangeBetween(item.KeyExpr.Range(), item.ValueExpr.Range()))
			}
		case *hclsyntax.TupleConsExpr:
			for _, item := range node.Exprs {
				drop(item.Range())
			}
		}
		if x, isExpression := node.(hclsyntax.Expression); isExpression {
			for _, simpler := range simplerThan(x, source) {
				put(x.Range(), simpler)
			}
		}
		return nil
	})
	slices.SortFunc(all, func(a, b edit) int { return cmp.Or(b.saving()-a.saving(), a.from-b.from, cmp.Compare(a.text, b.text)) })
	return slices.Compact(all)
}

// simplerThan lists the constants, and the operands of x.
func simplerThan(x hclsyntax.Expression, source string) []string {
	var parts []hclsyntax.Expression
	switch x := x.(type) {
	case *hclsyntax.ParenthesesExpr:
		return simplerThan(x.Expression, source)
	case *hclsyntax.ConditionalExpr:
		parts = append(parts, x.Condition, x.TrueResult, x.FalseResult)
	case *hclsyntax.BinaryOpExpr:
		parts = append(parts, x.LHS, x.RHS)
	case *hclsyntax.UnaryOpExpr:
		parts = append(parts, x.Val)
	case *hclsyntax.FunctionCallExpr:
		parts = x.Args
	case *hclsyntax.ForExpr:
		parts = append(parts, x.CollExpr, x.ValExpr)
	}
	simpler := []string{"0", "1", "true", "false", "[]", "none"}
	for _, part := range parts {
		simpler = append(simpler, source[part.Range().Start.Byte:part.Range().End.Byte])
	}
	return simpler
}
