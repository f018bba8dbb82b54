// Package graph draws a spec's machines, and small graphs of its states. A
// drawing is built as a Graph of plain text, and then written as DOT or Mermaid.
package graph

import (
	"fmt"
	"slices"
)

// Graph is a drawing.
type Graph struct {
	Parts []*Part
}

// Part is a graph of its own. It is boxed if it has a name.
type Part struct {
	Name  string
	Nodes []Node
	Edges []Edge

	between map[[2]int]int // the position in Edges of the edge between two nodes
}

// Node is a state, or a place where a step ends with no state.
type Node struct {
	Lines   []string
	Initial bool
	Look    Look
}

// Look is what a node's border says.
type Look uint8

// The looks of a node.
const (
	Plain   Look = iota
	Final        // no event is enabled, and `terminal` allows it
	Faulty       // a claim is violated
	Outside      // beyond the instance's `within`
)

// Edge is all the steps from one node to another, by their positions in Nodes.
type Edge struct {
	From, To int
	Steps    []string
}

func (p *Part) add(node Node) int {
	p.Nodes = append(p.Nodes, node)
	return len(p.Nodes) - 1
}

// join adds a step to the edge between two nodes.
func (p *Part) join(from, to int, step string) {
	at, known := p.between[[2]int{from, to}]
	if !known {
		if p.between == nil {
			p.between = map[[2]int]int{}
		}
		at, p.Edges = len(p.Edges), append(p.Edges, Edge{From: from, To: to})
		p.between[[2]int{from, to}] = at
	}
	// A step is repeated when equal messages stand side by side in a channel.
	if steps := p.Edges[at].Steps; len(steps) == 0 || steps[len(steps)-1] != step {
		p.Edges[at].Steps = append(p.Edges[at].Steps, step)
	}
}

// mostSteps is the greatest number of lines on an edge.
const mostSteps = 8

func (e Edge) lines() []string {
	if len(e.Steps) <= mostSteps {
		return e.Steps
	}
	return append(slices.Clone(e.Steps[:mostSteps-1]), fmt.Sprintf("and %d more", len(e.Steps)-mostSteps+1))
}

// id names a node in a file. No text of the user's is ever part of a name.
func id(part, node int) string { return fmt.Sprintf("n%d_%d", part, node) }
