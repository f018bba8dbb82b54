package graph

import (
	"fmt"
	"strings"
	"unicode"
)

// DOT writes g for Graphviz.
func (g *Graph) DOT() []byte {
	looks := [...]string{Final: ", peripheries=2", Faulty: ", color=red, penwidth=2", Outside: `, style="rounded,dashed"`}
	text := []byte("digraph {\n  node [shape=box, style=rounded]\n")
	for p, part := range g.Parts {
		indent := "  "
		line := func(format string, args ...any) { text = fmt.Appendf(text, indent+format+"\n", args...) }
		if part.Name != "" {
			line("subgraph cluster_%d {", p)
			indent = "    "
			line("label=%s", dotLabel(part.Name))
		}
		for n, node := range part.Nodes {
			line("%s [label=%s%s]", id(p, n), dotLabel(node.Lines...), looks[node.Look])
			if node.Initial {
				line("%s_start [shape=point]", id(p, n))
				line("%[1]s_start -> %[1]s", id(p, n))
			}
		}
		for _, edge := range part.Edges {
			line("%s -> %s [label=%s]", id(p, edge.From), id(p, edge.To), dotLabel(edge.lines()...))
		}
		if part.Name != "" {
			text = append(text, "  }\n"...)
		}
	}
	return append(text, "}\n"...)
}

// dotLabel quotes lines. In a label, Graphviz reads escapes such as \N, and HTML's entities too.
func dotLabel(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	return label(lines, `\n`, escape.Replace)
}

// Mermaid writes g as a flowchart, which unlike Mermaid's state diagram can quote every label.
func (g *Graph) Mermaid() []byte {
	looks := [...]string{Final: "stroke-width:4px", Faulty: "stroke:red,stroke-width:3px", Outside: "stroke-dasharray:4"}
	text := []byte("flowchart TB\n")
	for p, part := range g.Parts {
		indent := "  "
		line := func(format string, args ...any) { text = fmt.Appendf(text, indent+format+"\n", args...) }
		if part.Name != "" {
			line("subgraph part%d [%s]", p, mermaidLabel(part.Name))
			indent = "    "
		}
		for n, node := range part.Nodes {
			line("%s(%s)", id(p, n), mermaidLabel(node.Lines...))
			if node.Look != Plain {
				line("style %s %s", id(p, n), looks[node.Look])
			}
			if node.Initial {
				line(`%[1]s_start((" ")) --> %[1]s`, id(p, n))
			}
		}
		for _, edge := range part.Edges {
			line("%s -->|%s| %s", id(p, edge.From), mermaidLabel(edge.lines()...), id(p, edge.To))
		}
		if part.Name != "" {
			text = append(text, "  end\n"...)
		}
	}
	return text
}

// mermaidLabel quotes lines, with an entity code for whatever may mean something to
// Mermaid, HTML or Markdown. An underscore means nothing inside a word.
func mermaidLabel(lines ...string) string {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	return label(lines, "<br/>", func(line string) string {
		var quoted strings.Builder
		runes := []rune(line)
		for i, r := range runes {
			inner := i > 0 && i < len(runes)-1
			if inWord(r) || strings.ContainsRune(" .,=?!(){}", r) || r == '_' && inner && inWord(runes[i-1]) && inWord(runes[i+1]) {
				quoted.WriteRune(r)
			} else {
				fmt.Fprintf(&quoted, "#%d;", r)
			}
		}
		return quoted.String()
	})
}

func label(lines []string, lineBreak string, escape func(string) string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape(strings.Map(printable, line))
	}
	return `"` + strings.Join(escaped, lineBreak) + `"`
}

func printable(r rune) rune {
	if unicode.IsGraphic(r) {
		return r
	}
	return ' '
}
