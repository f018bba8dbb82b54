package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/evident/evident/result"
)

// longestCall is the widest event, with its arguments, that shares a line with its changes.
const longestCall = 32

// trace writes the first state and then only what each step changed.
func (p *page) trace(evidence result.Evidence) {
	var steps []result.Step
	for _, step := range evidence.Trace {
		steps = append(steps, condensed(step))
	}
	digits, column := len(strconv.Itoa(len(steps)-1)), 0
	for _, step := range steps {
		if n := width(call(step)); n <= longestCall {
			column = max(column, n)
		}
	}
	for i, step := range steps {
		effects := traffic(step)
		if i == 0 {
			effects = equations(relevant(evidence))
		}
		for _, change := range changesOf(step, evidence) {
			effects = append(effects, change.Place+" = "+change.To)
		}
		number, event := dim(fmt.Sprintf("%*d  ", digits, i)), call(step)
		if width(event) > column {
			p.line(2, number, bold(event))
			number, event = plain(spaces(digits+2)), ""
		}
		if len(effects) > 0 || event != "" {
			p.list(2, effects, number, bold(event), plain(spaces(column-width(event)+2)))
		}
		if evidence.Loop != nil && *evidence.Loop == i && i < len(steps)-1 {
			p.line(2, span{accent, "┌ the loop begins"})
		}
	}
	switch loop := evidence.Loop; {
	case loop == nil:
	case *loop == len(steps)-1:
		p.line(2, span{accent, "└ the run stays in this state for ever"})
	default:
		p.line(2, span{accent, fmt.Sprintf("└ back in the state after step %d, and so on for ever", *loop)})
	}
}

// condensed names each message once: an argument that is a message moves to the traffic, with its age.
func condensed(step result.Step) result.Step {
	step.Messages = slices.Clone(step.Messages)
	step.Args = slices.DeleteFunc(slices.Clone(step.Args), func(arg result.Binding) bool {
		content, age := arg.Value, ""
		if fields := content.Fields; len(fields) == 2 && fields[0].Name == "message" && fields[1].Name == "age" {
			content, age = fields[0].Value, " at age "+fields[1].Value.String()
		}
		at := slices.IndexFunc(step.Messages, func(m result.Message) bool { return m.Action != "sent" && m.Text == content.String() })
		// A bare number or name is short, and may be another argument that happens to be equal.
		if at < 0 || arg.Value.Kind != result.Record {
			return false
		}
		step.Messages[at].Text += age
		return true
	})
	return step
}

// traffic says what a step did with messages.
func traffic(step result.Step) []string {
	var phrases []string
	for _, message := range step.Messages {
		form := "%[1]s loses %[2]s"
		switch message.Action {
		case "sent":
			form = "sends %[2]s on %[1]s"
		case "received":
			form = "takes %[2]s from %[1]s"
		case "copied":
			form = "takes a copy of %[2]s from %[1]s"
		}
		phrases = append(phrases, fmt.Sprintf(form, message.Channel, message.Text))
	}
	return phrases
}

// changesOf leaves out what is folded away, and the channels that traffic accounts for.
func changesOf(step result.Step, evidence result.Evidence) []result.Change {
	return slices.DeleteFunc(slices.Clone(step.Changes), func(change result.Change) bool {
		return slices.Contains(evidence.Irrelevant, change.Variable) ||
			slices.ContainsFunc(step.Messages, func(message result.Message) bool { return message.Channel == change.Variable })
	})
}
