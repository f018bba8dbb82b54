package page

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

// The chart is one drawing and the states are a table. They line up because
// every row's height, in pixels, is settled here; page.css has the same lineHeight.
const (
	lineHeight = 16
	rowPadding = 10
	leastRow   = 42

	cellWidth = 30  // in characters
	cellLines = 5   // more are cut
	mostSteps = 500 // of a longer trace, only the end is drawn
)

// figure is a trace: a chart beside the states.
type figure struct {
	result.Evidence
	Chart   *chart
	Omitted int // steps before the first row
	// Brief is set for a single step, whose table has a line for each variable instead.
	Brief     bool
	Variables []variable
	Rows      []stateRow
	Folded    int // the number of variables that play no part
}

type variable struct {
	Name, First, Last string
	Changes           []result.Change // of the last step
	Varies            bool
	Irrelevant        bool
}

type stateRow struct {
	Number, Height int
	Label          string
	Cells          []stateCell // one for each variable that varies
}

type stateCell struct {
	Lines               []string
	Whole               string // if Lines leave something out
	Changed, Irrelevant bool
}

func newFigure(evidence result.Evidence) *figure {
	f := &figure{Evidence: evidence, Omitted: max(0, len(evidence.Trace)-1-mostSteps), Brief: len(evidence.Trace) <= 2}
	shown := ending(evidence, f.Omitted)
	steps := shown.Trace
	last := steps[len(steps)-1]
	for _, binding := range steps[0].State {
		v := variable{
			Name: binding.Name, First: binding.Value.String(), Last: valueOf(last, binding.Name), Changes: changesOf(last, binding.Name),
			Varies:     slices.ContainsFunc(steps[1:], func(step result.Step) bool { return changesOf(step, binding.Name) != nil }),
			Irrelevant: slices.Contains(evidence.Irrelevant, binding.Name),
		}
		if v.Irrelevant {
			f.Folded++
		}
		f.Variables = append(f.Variables, v)
	}
	f.Variables = channelsLast(f.Variables, steps)
	for i, step := range steps {
		row := stateRow{Number: f.Omitted + i, Height: leastRow, Label: sequence.Row{Step: step}.Label()}
		for _, v := range f.Variables {
			if v.Varies && !f.Brief {
				cell := newStateCell(step, v, i == 0)
				row.Cells, row.Height = append(row.Cells, cell), max(row.Height, len(cell.Lines)*lineHeight+rowPadding)
			}
		}
		f.Rows = append(f.Rows, row)
	}
	if !f.Brief || len(last.Messages) > 0 || shown.Loop != nil {
		f.Chart = newChart(shown, f.Rows)
	}
	return f
}

// channelsLast moves to the end the variables that the chart's arrows already show.
func channelsLast(variables []variable, steps []result.Step) []variable {
	rank := map[string]int{}
	for _, step := range steps {
		for _, message := range step.Messages {
			rank[message.Channel] = 1
		}
	}
	return slices.SortedStableFunc(slices.Values(variables), func(a, b variable) int { return rank[a.Name] - rank[b.Name] })
}

// newReplayFigure blames no step: what a replay has to blame is the step after the last.
func newReplayFigure(evidence result.Evidence) *figure {
	evidence.Broke = nil
	return newFigure(evidence)
}

// Constant lists the variables that no step changes.
func (f *figure) Constant() []variable {
	return slices.DeleteFunc(slices.Clone(f.Variables), func(v variable) bool { return v.Varies })
}

// ending is evidence without its first steps.
func ending(evidence result.Evidence, omitted int) result.Evidence {
	if omitted == 0 {
		return evidence
	}
	evidence.Trace = slices.Clone(evidence.Trace[omitted:])
	evidence.Trace[0] = result.Step{Event: "…", State: evidence.Trace[0].State}
	for i := range evidence.Trace {
		step := &evidence.Trace[i]
		step.Messages = slices.Clone(step.Messages)
		for j := range step.Messages {
			step.Messages[j].SentAt -= omitted
		}
	}
	if evidence.Loop != nil {
		evidence.Loop = new(max(0, *evidence.Loop-omitted))
	}
	return evidence
}

func valueOf(step result.Step, name string) string {
	for _, binding := range step.State {
		if binding.Name == name {
			return binding.Value.String()
		}
	}
	return ""
}

func changesOf(step result.Step, name string) (changes []result.Change) {
	for _, change := range step.Changes {
		if change.Variable == name {
			changes = append(changes, change)
		}
	}
	return changes
}

// newStateCell shows a changed value whole if it fits a line, and else the places that changed.
func newStateCell(step result.Step, v variable, first bool) stateCell {
	whole, changes := valueOf(step, v.Name), changesOf(step, v.Name)
	cell := stateCell{Changed: changes != nil, Irrelevant: v.Irrelevant}
	switch {
	case utf8.RuneCountInString(whole) <= cellWidth:
		cell.Lines = []string{whole}
		return cell
	case first:
		cell.Lines = wrap(whole)
	case !cell.Changed:
		cell.Lines = []string{"·"}
	}
	for _, change := range changes {
		text := change.To
		if place := strings.TrimPrefix(change.Place, v.Name); place != "" {
			text = place + " = " + text
		}
		cell.Lines = append(cell.Lines, wrap(text)...)
	}
	if cell.Whole = whole; len(cell.Lines) > cellLines {
		cell.Lines = append(cell.Lines[:cellLines-1], "…")
	}
	return cell
}

// wrap breaks text into lines of a cell, between elements where it can.
func wrap(text string) (lines []string) {
	for utf8.RuneCountInString(text) > cellWidth && len(lines) <= cellLines {
		line := string([]rune(text)[:cellWidth])
		for _, joint := range []string{"}, ", ", "} {
			if at := strings.LastIndex(line, joint); at > 0 {
				line = line[:at+len(joint)]
				break
			}
		}
		lines, text = append(lines, line), text[len(line):]
	}
	return append(lines, text)
}
