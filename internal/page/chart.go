package page

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

// The measures of a chart, in pixels.
const (
	boxLetter   = 7.3 // the width of a character of an event
	labelLetter = 6.7 // of a message
	boxHeight   = 22
	labelHeight = 14
	gutter      = 36 // for the numbers of the steps
	headLength  = 9

	boxLetters   = 30 // longer texts are cut
	labelLetters = 36
)

// chart is a message sequence chart, laid out.
type chart struct {
	Width, Height int
	Lanes         []box
	Steps         []chartStep
	Arrows        []arrow
	Loop          *box
	Fates         []sequence.Fate // those that occur, for the key
}

// box is a text with the rectangle around it.
type box struct {
	X, Y          int // the centre
	Width, Height int
	Text, Whole   string
}

func (b box) Left() int  { return b.X - b.Width/2 }
func (b box) Right() int { return b.X + b.Width/2 }
func (b box) Top() int   { return b.Y - b.Height/2 }

func (b box) overlaps(other box) bool {
	return 2*abs(b.X-other.X) < b.Width+other.Width && 2*abs(b.Y-other.Y) < b.Height+other.Height
}

type chartStep struct {
	box
	Number int
	Kind   string // event, start, tick or loss
	Blamed bool
}

type arrow struct {
	Fate       sequence.Fate
	Shaft, Tip string // SVG paths
	Label      box
}

type point struct{ x, y float64 }

func (p point) towards(q point, part float64) point {
	return point{p.x + (q.x-p.x)*part, p.y + (q.y-p.y)*part}
}

func (p point) String() string { return fmt.Sprintf("%.1f %.1f", p.x, p.y) }

func abs(n int) int { return max(n, -n) }

func textBox(text string, letters int, letter float64, padding, height int) box {
	b := box{Text: text, Whole: text, Height: height}
	if utf8.RuneCountInString(text) > letters {
		b.Text = string([]rune(text)[:letters-1]) + "…"
	}
	b.Width = int(float64(utf8.RuneCountInString(b.Text))*letter) + padding
	return b
}

func eventBox(text string) box { return textBox(text, boxLetters, boxLetter, 18, boxHeight) }

func messageBox(a sequence.Arrow) box {
	b := textBox(a.Channel+" "+strings.ReplaceAll(a.Text, " = ", "="), labelLetters, labelLetter, 4, labelHeight)
	b.Whole = fmt.Sprintf("%s %s: %s", a.Channel, a.Text, a.Fate)
	return b
}

func newChart(evidence result.Evidence, rows []stateRow) *chart {
	plan := sequence.New(evidence)
	c := &chart{}
	c.placeLanes(plan)
	for i, row := range plan.Rows {
		step := chartStep{box: eventBox(row.Caption()), Number: rows[i].Number, Kind: row.Role}
		step.Whole, step.Y = row.Label(), c.Height+rows[i].Height/2
		step.X = c.Lanes[max(0, row.Lane)].X
		if row.Lane != sequence.Everywhere {
			step.Kind = "event"
		} else if i == 0 {
			step.Kind = "start"
		}
		step.Blamed = i == len(plan.Rows)-1 && evidence.Broke != nil && evidence.Loop == nil
		c.Steps, c.Height = append(c.Steps, step), c.Height+rows[i].Height
		if evidence.Loop != nil && *evidence.Loop == i {
			c.Loop = &box{X: c.Width / 2, Width: c.Width - 6, Y: c.Height, Text: "↻ for ever"}
		}
	}
	if c.Loop != nil {
		top := min(c.Loop.Y, c.Height-rows[len(rows)-1].Height) // a run that stops loops in its last row
		c.Loop.Height = c.Height - top - 2
		c.Loop.Y = top + c.Loop.Height/2
	}
	c.placeArrows(plan.Arrows)
	return c
}

// placeLanes leaves room for the widest event of each lane, and for the labels between lanes.
func (c *chart) placeLanes(plan sequence.Chart) {
	widths, gaps := make([]int, len(plan.Lanes)), make([]int, len(plan.Lanes))
	for _, row := range plan.Rows {
		lane := max(0, row.Lane)
		widths[lane] = max(widths[lane], eventBox(row.Caption()).Width)
	}
	for _, a := range plan.Arrows {
		lane := min(a.From, a.To)
		gaps[lane] = max(gaps[lane], messageBox(a).Width+30, 110)
	}
	c.Width = gutter
	for i, name := range plan.Lanes {
		lane := eventBox(name)
		width := max(widths[i], lane.Width, 72)
		lane.X = c.Width + width/2
		c.Lanes, c.Width = append(c.Lanes, lane), c.Width+width+max(gaps[i], 16)
	}
}

// port is where an arrow meets a lane: the side of the event there, or else the lane's line.
func (c *chart) port(lane, row int, side int) point {
	x, step := c.Lanes[lane].X, c.Steps[row]
	if step.Kind == "event" && step.X == x {
		x += side * step.Width / 2
	}
	return point{float64(x), float64(step.Y)}
}

func (c *chart) placeArrows(arrows []sequence.Arrow) {
	var taken []box
	for _, step := range c.Steps {
		taken = append(taken, step.box)
	}
	courses := make([][2]point, len(arrows))
	for i, a := range arrows {
		courses[i] = c.course(a)
	}
	for i, a := range arrows {
		from, to := courses[i][0], courses[i][1]
		drawn := arrow{Fate: a.Fate, Shaft: fmt.Sprintf("M%v L%v", from, to), Label: messageBox(a)}
		if a.From == a.To && a.Fate != sequence.InTransit && a.Fate != sequence.Lost {
			bend := point{max(from.x, to.x) + 34, from.y}
			drawn.Shaft = fmt.Sprintf("M%v C%v %v %v", from, bend, point{bend.x, to.y}, to)
			drawn.Label.X, drawn.Label.Y = int(bend.x)+drawn.Label.Width/2-10, int(to.y)-labelHeight
			from = point{bend.x, to.y}
		} else {
			drawn.Label = c.placeLabel(drawn.Label, from, to, taken, courses)
		}
		drawn.Tip = tip(a.Fate, from, to)
		c.Arrows, taken = append(c.Arrows, drawn), append(taken, drawn.Label)
		if !slices.Contains(c.Fates, a.Fate) {
			c.Fates = append(c.Fates, a.Fate)
		}
	}
}

// course is where an arrow starts and ends. One that does not arrive stops short.
func (c *chart) course(a sequence.Arrow) [2]point {
	side := 1
	if a.To < a.From {
		side = -1
	}
	from, to := c.port(a.From, a.Sent, side), c.port(a.To, a.Ended, -side)
	if a.From == a.To {
		to = c.port(a.To, a.Ended, side)
	}
	from.y, to.y = from.y+4, to.y-4
	switch {
	case a.Fate == sequence.InTransit:
		to = point{from.x + float64(side*(messageBox(a).Width+12)), from.y + 10}
	case a.Fate == sequence.Lost && a.From == a.To:
		to = point{from.x + float64(messageBox(a).Width), to.y + 4}
	case a.Fate == sequence.Lost:
		to = point{from.towards(to, 0.7).x, to.y + 4}
	}
	return [2]point{from, to}
}

// placeLabel puts label beside its arrow, where it covers the least of other texts and arrows.
func (c *chart) placeLabel(label box, from, to point, taken []box, courses [][2]point) box {
	best, least := label, math.MaxInt
	left, right := min(from.x, to.x)+float64(label.Width)/2, max(from.x, to.x)-float64(label.Width)/2
	slope := (to.y - from.y) / math.Copysign(max(1, math.Abs(to.x-from.x)), to.x-from.x)
	beyond := point{to.x + math.Copysign(float64(label.Width)/2+6, to.x-from.x), to.y} // free only if the arrow stops short
	for _, part := range []float64{0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95} {
		at := from.towards(to, part)
		if left < right {
			at.x = min(max(at.x, left), right)
			at.y = from.y + slope*(at.x-from.x)
		}
		clearance := min(math.Abs(slope)*float64(label.Width)/2, 16) + labelHeight/2 + 2
		spots := []point{{at.x, at.y - clearance}, {at.x, at.y + clearance}}
		if reach := float64(label.Width)/2 + labelHeight; math.Abs(slope) > 0.4 { // a steep arrow has room at its side
			on := from.towards(to, part)
			spots = []point{{on.x + reach, on.y}, {on.x - reach, on.y}, spots[0]}
		}
		for _, spot := range append(spots, beyond) {
			label.X, label.Y = int(spot.x), int(spot.y)
			if cost := c.crowding(label, taken, courses); cost < least {
				best, least = label, cost
			}
		}
	}
	return best
}

func (c *chart) crowding(label box, taken []box, courses [][2]point) (cost int) {
	if label.Left() < gutter || label.Right() > c.Width || label.Top() < 0 || label.Top()+label.Height > c.Height {
		cost += 100
	}
	for _, other := range taken {
		if label.overlaps(other) {
			cost += 10
		}
	}
	for _, course := range courses {
		if label.crossedBy(course[0], course[1]) {
			cost++
		}
	}
	return cost
}

// crossedBy reports whether a line that runs down the page passes through b.
func (b box) crossedBy(from, to point) bool {
	top, bottom := max(from.y, float64(b.Top())), min(to.y, float64(b.Top()+b.Height))
	if top >= bottom {
		return false
	}
	enters, leaves := from.towards(to, (top-from.y)/(to.y-from.y)).x, from.towards(to, (bottom-from.y)/(to.y-from.y)).x
	return min(enters, leaves) < float64(b.Right()) && max(enters, leaves) > float64(b.Left())
}

// tip ends an arrow with a head, a cross if it is lost, or a ring if it is in transit.
func tip(fate sequence.Fate, from, to point) string {
	switch fate {
	case sequence.Lost:
		return fmt.Sprintf("M%v m-5 -5 l10 10 m0 -10 l-10 10", to)
	case sequence.InTransit:
		return fmt.Sprintf("M%v m-3.5 0 a3.5 3.5 0 1 0 7 0 a3.5 3.5 0 1 0 -7 0", to)
	}
	angle := math.Atan2(to.y-from.y, to.x-from.x)
	barb := func(turn float64) point {
		return point{to.x - headLength*math.Cos(angle+turn), to.y - headLength*math.Sin(angle+turn)}
	}
	return fmt.Sprintf("M%v L%v L%v Z", to, barb(0.38), barb(-0.38))
}
