package syntax

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
)

// Parse returns the file as a block. With errors, the block is nil.
func Parse(file *File) (*Block, []Error) {
	d, errs := repair(file)
	if len(errs) > 0 {
		return nil, errs
	}
	p := &parser{draft: d}
	parsed, faults := hclsyntax.ParseConfig([]byte(p.text), file.Path, hcl.InitialPos)
	for _, fault := range faults {
		p.errors = append(p.errors, p.explain(fault))
	}
	if len(p.errors) > 0 {
		return nil, p.errors
	}
	root := p.body(&Block{Head: Span{File: file}, Span: Span{file, 0, len(file.Text)}}, parsed.Body.(*hclsyntax.Body))
	if len(p.errors) > 0 {
		return nil, p.errors
	}
	return root, nil
}

type parser struct {
	*draft
	errors []Error
}

// explain passes on a fault that only HCL has found.
func (p *parser) explain(fault *hcl.Diagnostic) Error {
	span := Span{File: p.file}
	if fault.Subject != nil {
		span = p.span(*fault.Subject)
	}
	if fault.Summary == "Attribute redefined" {
		return errorAt(span, "`%s` is given twice in this block; merge the two (a list [p, q] of conditions is their conjunction)", span.Text())
	}
	return errorAt(span, "%s: %s", strings.ToLower(fault.Summary), fault.Detail)
}

func (p *parser) refuse(r hcl.Range, message string) *Expr {
	p.errors = append(p.errors, Error{p.span(r), message})
	return &Expr{}
}

func (p *parser) body(block *Block, body *hclsyntax.Body) *Block {
	for _, attribute := range body.Attributes {
		block.Attributes = append(block.Attributes, &Attribute{Name{attribute.Name, p.span(attribute.NameRange)}, p.expr(attribute.Expr)})
	}
	slices.SortFunc(block.Attributes, func(a, b *Attribute) int { return cmp.Compare(a.Name.Span.Start, b.Name.Span.Start) })
	for _, inner := range body.Blocks {
		child := &Block{Type: inner.Type, Head: p.span(inner.TypeRange), Span: p.span(inner.Range())}
		for i, label := range inner.Labels {
			child.Labels = append(child.Labels, Name{label, p.span(inner.LabelRanges[i])})
		}
		block.Blocks = append(block.Blocks, p.body(child, inner.Body))
	}
	return block
}

func (p *parser) expr(x hclsyntax.Expression) *Expr {
	if x == nil {
		return nil
	}
	made := p.form(x)
	if made.Span.File == nil {
		made.Span = p.span(x.Range())
	}
	return made
}

func (p *parser) all(xs ...hclsyntax.Expression) []*Expr {
	made := make([]*Expr, len(xs))
	for i, x := range xs {
		made[i] = p.expr(x)
	}
	return made
}

func (p *parser) form(x hclsyntax.Expression) *Expr {
	switch x := x.(type) {
	case *hclsyntax.ParenthesesExpr:
		inner := p.expr(x.Expression)
		inner.Grouped = true
		return inner
	case *hclsyntax.ObjectConsKeyExpr:
		return p.expr(x.Wrapped)
	case *hclsyntax.LiteralValueExpr:
		return p.literal(x.Val, x.SrcRange)
	case *hclsyntax.TemplateExpr:
		text, _ := x.Value(nil) // repair has refused all but plain text
		return &Expr{Kind: String, Text: text.AsString()}
	case *hclsyntax.ScopeTraversalExpr:
		root := x.Traversal[0].SourceRange()
		return p.traverse(&Expr{Kind: Ident, Text: x.Traversal.RootName(), Span: p.span(root)}, root, x.Traversal[1:])
	case *hclsyntax.RelativeTraversalExpr:
		return p.traverse(p.expr(x.Source), x.Source.Range(), x.Traversal)
	case *hclsyntax.IndexExpr:
		return &Expr{Kind: Index, Args: p.all(x.Collection, x.Key)}
	case *hclsyntax.UnaryOpExpr:
		return &Expr{Kind: Unary, Text: operator(x.Op), Args: p.all(x.Val)}
	case *hclsyntax.BinaryOpExpr:
		return &Expr{Kind: Binary, Text: operator(x.Op), Args: p.all(x.LHS, x.RHS)}
	case *hclsyntax.ConditionalExpr:
		return &Expr{Kind: Conditional, Args: p.all(x.Condition, x.TrueResult, x.FalseResult)}
	case *hclsyntax.FunctionCallExpr:
		if x.ExpandFinal {
			return p.refuse(x.Range(), "`...` has no meaning here; write each argument out")
		}
		return &Expr{Kind: Call, Text: x.Name, Args: p.all(x.Args...)}
	case *hclsyntax.TupleConsExpr:
		return &Expr{Kind: Tuple, Args: p.all(x.Exprs...)}
	case *hclsyntax.ObjectConsExpr:
		object := &Expr{Kind: Object}
		for _, item := range x.Items {
			object.Keys, object.Args = append(object.Keys, p.expr(item.KeyExpr)), append(object.Args, p.expr(item.ValueExpr))
		}
		return object
	case *hclsyntax.ForExpr:
		return p.loop(x)
	}
	return p.refuse(x.Range(), "`*` does not select elements here; write `[for x in D : …]`")
}

func operator(op *hclsyntax.Operation) string {
	operations := []*hclsyntax.Operation{
		hclsyntax.OpLogicalOr, hclsyntax.OpLogicalAnd, hclsyntax.OpLogicalNot, hclsyntax.OpEqual, hclsyntax.OpNotEqual,
		hclsyntax.OpGreaterThan, hclsyntax.OpGreaterThanOrEqual, hclsyntax.OpLessThan, hclsyntax.OpLessThanOrEqual,
		hclsyntax.OpAdd, hclsyntax.OpSubtract, hclsyntax.OpMultiply, hclsyntax.OpDivide, hclsyntax.OpModulo, hclsyntax.OpNegate,
	}
	return []string{"||", "&&", "!", "==", "!=", ">", ">=", "<", "<=", "+", "-", "*", "/", "%", "-"}[slices.Index(operations, op)]
}

// literal reads a number from its text, since HCL rounds it.
func (p *parser) literal(v cty.Value, r hcl.Range) *Expr {
	switch {
	case v.IsNull():
		return p.refuse(r, "there is no `null`; the empty option is `none`, and a stopped timer is `off`")
	case v.Type() == cty.Bool:
		return &Expr{Kind: Ident, Text: strconv.FormatBool(v.True())}
	case v.Type() == cty.String:
		return &Expr{Kind: String, Text: v.AsString()}
	}
	text := p.text[r.Start.Byte:r.End.Byte]
	if text[0] == '[' { // HCL keeps no place for a constant index
		tokens := lex(text)
		text = string(tokens[slices.IndexFunc(tokens, func(t hclsyntax.Token) bool { return t.Type == hclsyntax.TokenNumberLit })].Bytes)
	}
	number, ok := new(big.Rat).SetString(text)
	if !ok {
		return p.refuse(r, "cannot read this as a number; write an index as `[0]`")
	}
	return &Expr{Kind: Number, Text: text, Number: number}
}

func (p *parser) traverse(x *Expr, from hcl.Range, steps hcl.Traversal) *Expr {
	for _, step := range steps {
		span := p.span(hcl.RangeBetween(from, step.SourceRange()))
		switch step := step.(type) {
		case hcl.TraverseAttr:
			x = &Expr{Kind: Field, Text: step.Name, Args: []*Expr{x}, Span: span}
		case hcl.TraverseIndex:
			if p.text[step.SrcRange.Start.Byte] == '.' {
				return p.refuse(step.SrcRange, "write an index in brackets, as in `l[0]`")
			}
			key := p.literal(step.Key, step.SrcRange)
			key.Span = p.span(step.SrcRange)
			x = &Expr{Kind: Index, Args: []*Expr{x, key}, Span: span}
		}
	}
	return x
}

func (p *parser) loop(x *hclsyntax.ForExpr) *Expr {
	if x.Group {
		return p.refuse(x.Range(), "`...` has no meaning here; a map has one value for each key")
	}
	loop := &Loop{Domain: p.expr(x.CollExpr), Key: p.expr(x.KeyExpr), Value: p.expr(x.ValExpr), Filter: p.expr(x.CondExpr)}
	// HCL keeps no place for the names, which stand between `for` and the domain.
	rest := Span{p.file, p.span(x.OpenRange).End, loop.Domain.Span.Start}
	find := func(name string) Name {
		if at := strings.Index(rest.Text(), name); at > 0 {
			rest.Start += at
		}
		found := Span{p.file, rest.Start, min(rest.Start+len(name), rest.End)}
		rest.Start = found.End
		return Name{name, found}
	}
	find("for")
	loop.Index, loop.Element = find(x.KeyVar), find(x.ValVar)
	return &Expr{Kind: For, Loop: loop}
}
