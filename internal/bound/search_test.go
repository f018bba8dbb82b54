package bound

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// table is an oracle whose values from 0 have the listed statuses, NotChecked being
// excluded. The first status goes on for ever below, and the last above.
type table struct {
	statuses []result.Status
	stretch  int64 // how many values each status covers
	proofs   int
}

func (o *table) slot(x *value.Int, open int) int {
	if x == nil {
		return open
	}
	slot, _ := x.DivMod(value.NewInt(o.stretch))
	clamped := interval{lo: &slot}.meet(up.from(value.Int{}))
	n, _ := interval{hi: clamped.lo}.meet(down.from(value.Nth(len(o.statuses) - 1))).hi.Int64()
	return int(n)
}

func (o *table) worst(values interval) result.Status {
	status := result.NotChecked
	for _, s := range o.statuses[o.slot(values.lo, 0) : o.slot(values.hi, len(o.statuses)-1)+1] {
		status = result.Worse(status, s)
	}
	return status
}

func (o *table) allows(values interval) bool         { return o.worst(values) != result.NotChecked }
func (o *table) prove(values interval) result.Status { o.proofs++; return o.worst(values) }
func (o *table) stopped() bool                       { return false }

func (o *table) at(x value.Int) result.Status { return o.worst(point(x)) }

const (
	excluded = result.NotChecked
	fails    = result.Violated
	proved   = result.Proved
	unknown  = result.Unknown
)

func searched(o *table, limits interval, few int) *search {
	s := &search{oracle: o, limits: limits, few: few}
	s.run()
	return s
}

// Whatever the oracle, all that a search says must be true of it.
func TestSearchSaysOnlyWhatIsTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := &table{
			statuses: rapid.SliceOfN(rapid.SampledFrom([]result.Status{fails, fails, excluded, proved, unknown}), 1, 12).Draw(t, "statuses"),
			stretch:  rapid.Int64Range(1, 5).Draw(t, "stretch"),
		}
		var limits interval
		for _, end := range []**value.Int{&limits.lo, &limits.hi} {
			if rapid.Bool().Draw(t, "closed") {
				*end = new(value.NewInt(rapid.Int64Range(-5, 60).Draw(t, "limit")))
			}
		}
		s := searched(o, limits, rapid.IntRange(1, 8).Draw(t, "few"))
		inLimits := func(x value.Int) bool { return !limits.meet(point(x)).empty() }
		var side safeSide
		if s.best != nil {
			if side = s.above(); o.at(*s.best) != proved || !inLimits(*s.best) {
				t.Fatalf("%v is not proved", s.best)
			}
		}
		var next *value.Int // the allowed value just below best
		for n := int64(-20); n < 80; n++ {
			x := value.NewInt(n)
			_, tried := s.find(x)
			switch status := o.at(x); {
			case !inLimits(x) || status == excluded:
			case s.best == nil || x.Cmp(*s.best) < 0:
				if next = &x; s.endless && status != proved || s.exhaustive && s.settled && (!tried || status == proved) {
					t.Fatalf("%v is %s, below the answer of %+v", x, status, s)
				}
			case x.Cmp(*s.best) > 0 && (side.none || side.proved && status != proved):
				t.Fatalf("%v is %s, against %+v", x, status, side)
			}
		}
		if s.best != nil && s.settled && !s.endless && next != nil && s.below()[0].at.Cmp(*next) != 0 {
			t.Fatalf("the value next to %v was not tried", s.best)
		}
	})
}

func TestSearch(t *testing.T) {
	fromZero := up.from(value.Int{})
	for name, test := range map[string]struct {
		oracle     table
		limits     interval
		best       int64
		exhaustive bool
		mostProofs int
	}{
		"near":               {table{statuses: []result.Status{fails, proved}, stretch: 4}, fromZero, 4, true, 5},
		"twice a few":        {table{statuses: []result.Status{fails, proved}, stretch: 60}, fromZero, 60, true, 65},
		"far":                {table{statuses: []result.Status{fails, proved}, stretch: 1<<31 + 7}, fromZero, 1<<31 + 7, false, 80},
		"island":             {table{statuses: []result.Status{fails, proved, fails, fails, proved}, stretch: 3}, fromZero, 3, true, 4},
		"assumed far above":  {table{statuses: []result.Status{excluded, proved}, stretch: 1 << 40}, interval{}, 1 << 40, true, 1},
		"no least value":     {table{statuses: []result.Status{fails, proved}, stretch: 3}, interval{}, 3, false, 36},
		"gap of assumptions": {table{statuses: []result.Status{fails, excluded, proved}, stretch: 1000}, fromZero, 2000, false, 60},
	} {
		s := searched(&test.oracle, test.limits, 32)
		if s.best == nil || s.best.Cmp(value.NewInt(test.best)) != 0 || !s.settled || s.exhaustive != test.exhaustive || test.oracle.proofs > test.mostProofs {
			t.Errorf("%s: best %v, exhaustive %v, settled %v, after %d proofs", name, s.best, s.exhaustive, s.settled, test.oracle.proofs)
		}
	}
}
