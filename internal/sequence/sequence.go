// Package sequence arranges a trace as a message sequence chart, in no
// particular notation: a lane for each entity, a row for each step, and an arrow
// for each time that a message arrives or is lost.
package sequence

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evident/evident/result"
)

// Chart is a trace as lanes, rows and arrows.
type Chart struct {
	Lanes  []string // at least one
	Rows   []Row    // one for each entry of the trace
	Arrows []Arrow  // in the order of their ends
}

// Row is a step.
type Row struct {
	result.Step
	Lane int // or Everywhere
}

// Everywhere is the lane of the first state, a tick and a loss, which belong to no entity.
const Everywhere = -1

// Fate is how an arrow ends.
type Fate string

// The fates of a message.
const (
	Delivered  Fate = "delivered"
	Duplicated Fate = "duplicated" // delivered, and not for the first time
	Lost       Fate = "lost"
	InTransit  Fate = "in-transit" // neither delivered nor lost when the trace ends
)

// Arrow is the journey of one copy of a message.
type Arrow struct {
	Channel, Text string
	Fate          Fate
	From, To      int // lanes; where the trace does not show one, the likeliest
	Sent, Ended   int // rows; a message that is older than the trace is sent in row 0
}

// New arranges the trace of evidence, which must not be empty.
func New(evidence result.Evidence) Chart {
	var chart Chart
	for i, step := range evidence.Trace {
		row := Row{Step: step, Lane: Everywhere}
		if i > 0 && step.Role == "" {
			row.Lane = chart.lane(cmp.Or(step.Entity, actor(step, evidence.Given), "system"))
		}
		chart.Rows = append(chart.Rows, row)
	}
	if len(chart.Lanes) == 0 {
		chart.lane("system")
	}
	chart.connect()
	return chart
}

// Label is the event with its arguments.
func (r Row) Label() string {
	if len(r.Args) == 0 {
		return r.Event
	}
	return r.Event + "(" + Spell(r.Args) + ")"
}

// Caption is Label without the arguments that are messages, which the arrows show.
func (r Row) Caption() string {
	r.Args = slices.DeleteFunc(slices.Clone(r.Args), func(arg result.Binding) bool {
		texts := []string{arg.Value.String()}
		if fields := arg.Value.Fields; len(fields) == 2 { // perhaps a message and its age
			texts = append(texts, fields[0].Value.String())
		}
		return slices.ContainsFunc(r.Messages, func(m result.Message) bool { return m.Action != "sent" && slices.Contains(texts, m.Text) })
	})
	return r.Label()
}

// Spell writes bindings on one line.
func Spell(bindings result.Bindings) string {
	parts := make([]string, len(bindings))
	for i, binding := range bindings {
		parts[i] = binding.Name + " = " + binding.Value.String()
	}
	return strings.Join(parts, ", ")
}

// actor is the first argument of a step that is an element of a sort, such as Node2.
func actor(step result.Step, given result.Bindings) string {
	for _, arg := range step.Args {
		for _, sort := range given {
			number, isOf := strings.CutPrefix(arg.Value.Text, sort.Name)
			if arg.Value.Kind == result.Name && isOf && number != "" && strings.Trim(number, "0123456789") == "" {
				return arg.Value.Text
			}
		}
	}
	return ""
}

func (c *Chart) lane(name string) int {
	if !slices.Contains(c.Lanes, name) {
		c.Lanes = append(c.Lanes, name)
	}
	return slices.Index(c.Lanes, name)
}

// posting is one message as it was sent.
type posting struct {
	channel, text string
	row           int
}

func (c *Chart) connect() {
	var sent []posting
	ended, delivered := map[posting]bool{}, map[posting]bool{}
	senders, receivers := map[string]int{}, map[string]int{}
	for i, row := range c.Rows {
		for _, message := range row.Messages {
			post, ends := posting{message.Channel, message.Text, max(0, min(message.SentAt, i))}, receivers
			if message.Action == "sent" {
				sent, ends = append(sent, posting{message.Channel, message.Text, i}), senders
			} else {
				fate := Delivered
				if message.Action == "lost" {
					fate = Lost
				} else if delivered[post] {
					fate = Duplicated
				}
				ended[post], delivered[post] = true, message.Action == "copied" || delivered[post]
				c.Arrows = append(c.Arrows, c.arrow(post, fate, i, row.Lane))
			}
			if row.Lane != Everywhere {
				ends[message.Channel] = row.Lane
			}
		}
	}
	for _, post := range sent {
		if !ended[post] {
			c.Arrows = append(c.Arrows, c.arrow(post, InTransit, post.row, Everywhere))
		}
	}
	for i := range c.Arrows {
		arrow := &c.Arrows[i]
		if arrow.From == Everywhere {
			arrow.From = c.likeliest(senders, arrow.Channel, arrow.To)
		}
		if arrow.To == Everywhere {
			arrow.To = c.likeliest(receivers, arrow.Channel, arrow.From)
		}
	}
}

func (c *Chart) arrow(post posting, fate Fate, ended, to int) Arrow {
	return Arrow{Channel: post.channel, Text: post.text, Fate: fate, From: c.Rows[post.row].Lane, To: to, Sent: post.row, Ended: ended}
}

// likeliest is the lane at one end of a channel, given the lane at the other.
func (c *Chart) likeliest(seen map[string]int, channel string, opposite int) int {
	if lane, ok := seen[channel]; ok {
		return lane
	}
	switch {
	case opposite == Everywhere:
		return 0
	case len(c.Lanes) == 2:
		return 1 - opposite
	}
	return c.lane("network")
}
