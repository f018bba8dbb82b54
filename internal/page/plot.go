package page

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/evident/evident/result"
)

// The frame of a plot, in pixels; the template's viewBox leaves room around it.
const (
	plotWidth  = 600
	plotHeight = 280
	palette    = 6 // the number of series styles in page.css
)

// plot is a sweep: the bound against the parameter with the most values, with a
// series for each combination of the others.
type plot struct {
	XName, YName   string
	XTicks, YTicks []tick
	Series         []*series
}

type tick struct {
	At   float64
	Text string
}

type series struct {
	Name  string
	Style int
	Dots  []dot
}

type dot struct {
	X, Y    float64
	Text    string
	Settled bool
	Missing bool // there is no value here
}

// Path joins the dots that have values, and leaves a gap at each other one.
func (s *series) Path() string {
	var path strings.Builder
	pen := "M"
	for _, d := range s.Dots {
		if d.Missing {
			pen = "M"
			continue
		}
		fmt.Fprintf(&path, "%s%v ", pen, point{d.X, d.Y})
		pen = "L"
	}
	return path.String()
}

// newPlot is nil unless a numeric parameter varies and some row has a value.
func newPlot(bound *result.Bound) *plot {
	if bound == nil {
		return nil
	}
	p := &plot{XName: abscissa(bound.Rows), YName: bound.Parameter}
	var xs, ys []float64
	for _, row := range bound.Rows {
		name, d, ok := p.locate(row)
		if !ok {
			continue
		}
		at := slices.IndexFunc(p.Series, func(s *series) bool { return s.Name == name })
		if at < 0 {
			at, p.Series = len(p.Series), append(p.Series, &series{Name: name, Style: len(p.Series) % palette})
		}
		p.Series[at].Dots, xs = append(p.Series[at].Dots, d), append(xs, d.X)
		if !d.Missing {
			ys = append(ys, d.Y)
		}
	}
	if len(ys) == 0 {
		return nil
	}
	x, y := newAxis(xs, 0, plotWidth), newAxis(append(ys, 0), plotHeight, 0)
	p.XTicks, p.YTicks = x.ticks(), y.ticks()
	for _, s := range p.Series {
		for i, d := range s.Dots {
			s.Dots[i].X, s.Dots[i].Y = x.place(d.X), y.place(d.Y)
		}
		slices.SortStableFunc(s.Dots, func(a, b dot) int { return cmp.Compare(a.X, b.X) })
	}
	return p
}

// locate gives the series of a row, and its dot in the units of the spec.
func (p *plot) locate(row result.BoundRow) (name string, d dot, ok bool) {
	var others, all []string
	for _, at := range row.At {
		text := fmt.Sprintf("%s = %v", at.Name, at.Value)
		if all = append(all, text); at.Name == p.XName {
			d.X, ok = magnitude(at.Value)
		} else {
			others = append(others, text)
		}
	}
	d.Missing, d.Settled = row.Value == nil || row.Value.BitLen() > 512, row.Status.Stands()
	if !d.Missing {
		d.Y, _ = row.Value.Float64()
		d.Text = fmt.Sprintf("%s: %s = %s (%s)", strings.Join(all, ", "), p.YName, row.Value, words(row.Status))
	}
	return strings.Join(others, ", "), d, ok
}

func magnitude(v *result.Value) (float64, bool) {
	if v == nil || v.Kind != result.Int && v.Kind != result.Real {
		return 0, false
	}
	exact, ok := new(big.Rat).SetString(v.Text)
	if !ok {
		return 0, false
	}
	near, _ := exact.Float64()
	return near, math.Abs(near) < 1e150
}

func abscissa(rows []result.BoundRow) (name string) {
	values, most := map[string][]float64{}, 1
	for _, row := range rows {
		for _, at := range row.At {
			if x, ok := magnitude(at.Value); ok && !slices.Contains(values[at.Name], x) {
				if values[at.Name] = append(values[at.Name], x); len(values[at.Name]) > most {
					name, most = at.Name, len(values[at.Name])
				}
			}
		}
	}
	return name
}

// axis maps a range of round numbers to pixels.
type axis struct {
	first, step float64
	steps       int
	from, to    float64
}

func newAxis(values []float64, from, to float64) axis {
	lo, hi := slices.Min(values), slices.Max(values)
	step := 1.0
	if whole := !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }); hi-lo > 8 || hi > lo && !whole {
		step = math.Pow(10, math.Floor(math.Log10((hi-lo)/8)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (hi-lo)/step > 8 {
				step *= factor
			}
		}
	}
	first := math.Floor(lo/step) * step
	return axis{first, step, max(1, int(math.Ceil((hi-first)/step-1e-9))), from, to}
}

func (a axis) place(v float64) float64 {
	return math.Round((a.from+(a.to-a.from)*(v-a.first)/(a.step*float64(a.steps)))*10) / 10
}

func (a axis) ticks() []tick {
	ticks := make([]tick, a.steps+1)
	for i := range ticks {
		v := a.first + a.step*float64(i)
		ticks[i] = tick{a.place(v), strconv.FormatFloat(v, 'g', 6, 64)}
	}
	return ticks
}
