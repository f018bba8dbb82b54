package export

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

// Mermaid writes the trace of claim as a Mermaid sequence diagram. Mermaid's
// arrows are level, so each stands where its message arrives or is lost, and names
// the step that sent it.
func Mermaid(source string, claim *result.Claim) ([]byte, error) {
	chart := sequence.New(claim.Evidence)
	text := []byte("sequenceDiagram\n")
	indent := "  "
	line := func(format string, args ...any) { text = fmt.Appendf(text, indent+format+"\n", args...) }
	line("%%%% A trace of %s", quote(source))
	for i, lane := range chart.Lanes {
		line("participant L%d as %s", i, quote(lane))
	}
	everywhere := "L0"
	if len(chart.Lanes) > 1 {
		everywhere = fmt.Sprintf("L0,L%d", len(chart.Lanes)-1)
	}
	arrows := map[int][]sequence.Arrow{}
	for _, arrow := range chart.Arrows {
		arrows[arrow.Ended] = append(arrows[arrow.Ended], arrow)
	}
	draw := func(row int, inTransit bool) {
		for _, arrow := range arrows[row] {
			if inTransit == (arrow.Fate == sequence.InTransit) {
				shaft, remark := notation(arrow)
				line("L%d%sL%d: %s", arrow.From, shaft, arrow.To, quote(fmt.Sprintf("%s %s (%s)", arrow.Channel, arrow.Text, remark)))
			}
		}
	}
	for i, row := range chart.Rows {
		draw(i, false)
		over := everywhere
		if row.Lane != sequence.Everywhere {
			over = fmt.Sprintf("L%d", row.Lane)
		}
		line("Note over %s: %s", over, note(i, row))
		draw(i, true)
		if claim.Loop != nil && *claim.Loop == i {
			line("loop for ever")
			indent = "    "
			if i == len(chart.Rows)-1 {
				line("Note over %s: nothing happens", everywhere)
			}
		}
	}
	if claim.Loop != nil {
		indent = "  "
		line("end")
	}
	line("Note over %s: %s", everywhere, quote(claim.Name+" - "+words(claim.Status)))
	return text, nil
}

func notation(arrow sequence.Arrow) (shaft, remark string) {
	remark = fmt.Sprintf("sent at %d", arrow.Sent)
	if arrow.Sent == 0 {
		remark = "sent earlier"
	}
	switch arrow.Fate {
	case sequence.Lost:
		return "-x", "lost, " + remark
	case sequence.Duplicated:
		return "-->>", "duplicate, " + remark
	case sequence.InTransit:
		return "--)", "stays in transit"
	}
	return "->>", remark
}

// changesInNote is the greatest number of changes that a note lists.
const changesInNote = 6

func note(number int, row sequence.Row) string {
	lines := []string{quote(fmt.Sprintf("%d. %s", number, row.Caption()))}
	channels := map[string]bool{}
	for _, message := range row.Messages {
		channels[message.Channel] = true
	}
	for _, change := range row.Changes {
		if !channels[change.Variable] && row.Role == "" {
			lines = append(lines, quote(change.Place+" = "+change.To))
		}
	}
	if more := len(lines) - 1 - changesInNote; more > 0 {
		lines = append(lines[:1+changesInNote], fmt.Sprintf("and %d more", more))
	}
	return strings.Join(lines, "<br/>")
}

// quote writes as an entity code each character that may mean something to Mermaid or to HTML.
func quote(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" _.,=-/()[]{}", r):
			quoted.WriteRune(r)
		case unicode.IsGraphic(r):
			fmt.Fprintf(&quoted, "#%d;", r)
		default:
			quoted.WriteByte(' ')
		}
	}
	return quoted.String()
}
