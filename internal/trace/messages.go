package trace

import (
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// postOffice matches each message that arrives or is lost to the step that sent it.
type postOffice struct {
	inTransit map[*ir.Var][]parcel
	now       value.Int // ideal ticks so far
}

type parcel struct {
	text     string
	posted   value.Int // the time at which its age was 0, if it has one
	sentStep int
}

func newPostOffice(system *ir.System, start eval.State) *postOffice {
	p := &postOffice{inTransit: map[*ir.Var][]parcel{}}
	for _, channel := range system.Channels {
		if contents := start[channel.Var.Index]; contents != nil {
			for _, message := range value.Items(contents) {
				p.inTransit[channel.Var] = append(p.inTransit[channel.Var], p.wrap(channel.Var, message, -1))
			}
		}
	}
	return p
}

func (p *postOffice) wrap(channel *ir.Var, message value.Value, step int) parcel {
	t := channel.Type.Elem
	if !t.Stamped {
		return parcel{text: eval.Show(t, message).String(), sentStep: step}
	}
	fields := message.(value.Record)
	return parcel{eval.Show(t.Fields[0].Type, fields[0]).String(), p.now.Sub(fields[1].(value.Int)), step}
}

func (p *postOffice) handle(outcome *eval.Outcome, step int) []result.Message {
	var messages []result.Message
	for _, traffic := range outcome.Traffic {
		channel := traffic.Channel.Var
		handled, waiting := p.wrap(channel, traffic.Value, step), p.inTransit[channel]
		at := slices.IndexFunc(waiting, func(other parcel) bool { return other.text == handled.text && other.posted.Cmp(handled.posted) == 0 })
		switch {
		case traffic.Action == ir.Sent && at >= 0 && channel.Type.Kind == ir.Set:
			waiting[at] = handled
		case traffic.Action == ir.Sent:
			p.inTransit[channel] = append(waiting, handled)
		case at < 0:
			handled.sentStep = -1
		default:
			handled.sentStep = waiting[at].sentStep
			if traffic.Action != ir.Copied {
				p.inTransit[channel] = slices.Delete(waiting, at, at+1)
			}
		}
		messages = append(messages, result.Message{
			Channel: channel.Name, Action: string(traffic.Action), Text: handled.text, SentAt: handled.sentStep,
		})
	}
	if outcome.Event.Role == ir.Tick && outcome.Event.Name == "tick" {
		p.now = p.now.Add(value.NewInt(1))
	}
	return messages
}
