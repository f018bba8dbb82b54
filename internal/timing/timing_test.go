package timing

import (
	"math/big"
	"strings"
	"testing"

	"github.com/evident/evident/result"
)

func ticks(n int64) *big.Rat { return big.NewRat(n, 1) }

func question(n, sw, rw, delay1, delay2 int64) Question {
	return Question{N: big.NewInt(n), SW: big.NewInt(sw), RW: big.NewInt(rw), MaxDelay1: ticks(delay1), MaxDelay2: ticks(delay2)}
}

// The rows were found by exploring a model of the protocol.
func TestLeastDeltaMatchesExploration(t *testing.T) {
	for _, row := range [][6]int64{
		{3, 1, 1, 2, 2, 3}, {4, 1, 1, 4, 4, 3}, {5, 1, 2, 3, 3, 2}, {5, 1, 2, 1, 6, 3}, {5, 2, 2, 1, 4, 3}, {5, 3, 1, 0, 2, 3},
	} {
		if got := Answer(question(row[0], row[1], row[2], row[3], row[4])).Value; got.Int64() != row[5] {
			t.Errorf("%v: δ = %v", row, got)
		}
	}
}

func TestLeastValuesAreSafeAndTheirNeighboursAreNot(t *testing.T) {
	safe := func(q Question, n, delta int64) bool {
		q.N, q.Delta = big.NewInt(n), ticks(delta)
		return Answer(q).Verdict.Stands()
	}
	for code := range int64(3 * 3 * 6 * 6 * 3) {
		sw, rw, delay1, delay2, extra := 1+code%3, 1+code/3%3, code/9%6, code/54%6, 1+code/324
		q := question(sw+rw+extra, sw, rw, delay1, delay2)
		n, delta := q.N.Int64(), Answer(q).Value.Int64()
		if !safe(q, n, delta) || safe(q, n, delta-1) {
			t.Fatalf("%+v: δ = %d is not the least", q, delta)
		}
		q.N, q.Delta = nil, ticks(extra)
		if n = Answer(q).Value.Int64(); !safe(q, n, extra) || safe(q, n-1, extra) {
			t.Fatalf("%+v: N = %d is not the least", q, n)
		}
	}
}

func TestTCP(t *testing.T) {
	q := question(1<<32, 1<<23, 1<<23, 256, 256)
	q.InSeconds = true
	found := Answer(q)
	if d := found.Delta; d.Exceeds != "1/16711680" || !d.Terms[0].Decides || d.Terms[1].Decides || found.Value != nil {
		t.Errorf("got %+v with the value %v", d, found.Value)
	}
}

func TestNoDeltaWhenTheWindowsFillN(t *testing.T) {
	for n, remedy := range map[int64]string{4: "still works", 3: "No timer can help"} {
		found := Answer(question(n, 2, 2, 0, 0))
		if found.Verdict != result.Violated || found.Value != nil || !strings.Contains(found.Diagnostics[0].Message, remedy) {
			t.Errorf("N = %d: got %+v", n, found)
		}
	}
}

// recurrences returns the acknowledgement times of blocks 0 to last, step by
// step from R5 and R10. The best case is the worst with T = 0.
func recurrences(n, sw, rw, delay1, delay2, delta, t int64, last int) (manyTimers, oneTimer []int64) {
	after := func(acks []int64, back, delay int64) int64 {
		if at := int64(len(acks)) - back; at >= 0 {
			return acks[at] + delay
		}
		return 0
	}
	sent := -delta
	for range last + 1 {
		first := max(after(manyTimers, sw, 0), after(manyTimers, n-rw, delay1), after(manyTimers, n-1, delay2))
		manyTimers = append(manyTimers, max(first, after(manyTimers, 1, 0))+t)
		sent = max(after(oneTimer, sw, 0), sent+delta)
		oneTimer = append(oneTimer, max(sent, after(oneTimer, 1, 0))+t)
	}
	return manyTimers, oneTimer
}

func TestClosedFormsAgreeWithTheirRecurrences(t *testing.T) {
	const last = 23
	used := map[string]int{}
	delays := []int64{0, 1, 3, 4, 7, 12}
	for code := range int64(3 * 2 * 3 * 3 * 36) {
		rw, sw, progress, delay1, delay2 := 1+code%3, 1+code/3%2, code/18%3, delays[code/54%6], delays[code/324]
		n := sw + rw + 1 + code/6%3
		q := question(n, sw, rw, delay1, delay2)
		q.ProgressTime = ticks(progress)
		delta := Answer(q).Value.Int64()
		want := map[string][]int64{}
		want["many best"], want["one best"] = recurrences(n, sw, rw, delay1, delay2, delta, 0, last)
		want["many worst"], want["one worst"] = recurrences(n, sw, rw, delay1, delay2, delta, progress, last)
		for block := range int64(last + 1) {
			q.Block = big.NewInt(block)
			for _, stated := range Answer(q).Delta.Acknowledged {
				used[stated.Source]++
				time, _ := new(big.Rat).SetString(stated.Time)
				actual := want[stated.Timers+" "+stated.Case][block]
				if relation := [...]string{"<=", "=", ">="}[ticks(actual).Cmp(time)+1]; relation != "=" && relation != stated.Relation {
					t.Fatalf("%+v: the recurrence gives %d, against %+v", q, actual, stated)
				}
			}
		}
	}
	if len(used) != 8 {
		t.Errorf("the grid misses a theorem or a recurrence: %v", used)
	}
}

func TestFaultsOfTheorem2cAreNoted(t *testing.T) {
	for _, test := range []struct {
		q          Question
		block      int64
		time, note string
	}{
		{question(3, 1, 1, 0, 0), 2, "3", "as printed gives 2"},
		{question(4, 1, 2, 5, 5), 4, "13", "misses this case"},
	} {
		test.q.Block, test.q.ProgressTime = big.NewInt(test.block), ticks(1)
		if got := Answer(test.q).Delta.Acknowledged[1]; got.Time != test.time || !strings.Contains(got.Note, test.note) {
			t.Errorf("%+v: got %+v", test.q, got)
		}
	}
}

func TestHugeBlocksLeaveOutOnlyTheRecurrence(t *testing.T) {
	q := question(1<<32, 1, 1<<31, 100, 101)
	q.Block = new(big.Int).Lsh(big.NewInt(1), 90)
	if got := Answer(q).Delta.Acknowledged; len(got) != 2 || got[0].Source != "Theorem 1(a)" {
		t.Errorf("got %+v", got)
	}
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]string{
		"7": "7", "010": "10", "2^10": "1024", "256s": "256 s", "1.5ms": "3/2000 s", "2m30s": "150 s", "2min": "120 s", "010s": "10 s",
		".5h": "1800 s", "3µs": "3/1000000 s", "60ns": "3/50000000 s", "1ps": "1/1000000000000 s",
		"": "", "1.5": "", "-1": "", "-1s": "", "1e9": "", "5 s": "", "2^9999": "", "1s2": "", "s": "",
	} {
		got := ""
		if amount, inSeconds, err := ParseTime(text); err == nil && inSeconds {
			got = amount.RatString() + " s"
		} else if err == nil {
			got = amount.RatString()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
