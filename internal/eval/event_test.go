package eval_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/reader/readertest"
)

// Each line is the body of an event, and then its outcomes: the next x, `assert` or `undefined`.
// A final `~` says that a choice over an infinite type may have missed some.
func TestOutcomes(t *testing.T) {
	const variables = `
		var "x" { type = span(0, 9), init = 1 }
		var "m" { type = map(span(0, 3), span(0, 9)), init = 0 }
		var "o" { type = option(list(int)), init = none }
		channel "full" { carries = bool, capacity = 0 }
	`
	eachLine(t, `
		set = { x = 2 }                                              => 2
		when = false, assert = false                                 =>
		set = { x = 10 }                                             => undefined
		let = { q = 1 / 0 }, when = false                            => undefined
		assert = false, set = { x = 10 }                             => assert
		assert = 1 / 0 == 0                                          => undefined
		assert = false, do { send = { full = true } }                =>
		set = { x = 10 }, send = { full = true }                     =>
		set = { x = 10 }, do { send = { full = true } }              => undefined
		set = { x = 2 }, do { set = { x = 3 * x } }                  => 6
		set = { x = 2, x = 2 }                                       => undefined
		set = { m[x] = 1, m[1] = 1 }                                 => undefined
		set = { m[x] = 1, m[2] = 1 }                                 => 1
		set = { m[span(0, 1)] = 1, m[span(1, 2)] = 1 }               => undefined
		set = { m = 1, m[0] = 1 }                                    => undefined
		set = { m[span(5, 4)] = 99, m = 1 }                          => 1
		set = { m[span(3, 4)] = 1 }                                  => undefined
		set = { o[0] = 1 }                                           => undefined
		set = { o = [4] }, do { set = { o[0] = 5, x = o[0] } }       => 4
		choose = { i = span(0, 2) }, set = { x = 2 / i }             => undefined 2 1
		choose = { i = [1, 2], j = span(i, 2) }, set = { x = i * j } => 1 2 4
		choose = { i = span(1, 0) }                                  =>
		choose = { i = nat }, when = i <= x, set = { x = i }         => 0 1
		choose = { i = int }, when = i == x + 7, set = { x = i }     => 8
		choose = { i = nat }, when = i > 8, set = { x = min(i, 9) }  => 9 ~
		choose = { i = nat }, when = [i < 9000, i * i == 25e6]       => 1
		choose = { i = nat }, when = [i <= 1e9, i < 0 + i]          => ~
		choose = { i = nat }, when = [1e9 < i, i <= 1e9 + 1]         => 1
		ensure = new.x == 10                                         =>
		ensure = new.x * new.x == 49                                 => 7
	`, func(t *testing.T, line string) {
		body, want, _ := strings.Cut(line, "=>")
		e := readertest.Evaluator(t, variables+`event "E" { `+body+" }")
		start, event := readertest.Start(t, e), e.System.Events[0]
		var got []string
		err := e.Attempts(event, start, func(o *eval.Outcome) bool {
			got = append(got, describe(o))
			if again, err := e.Attempt(event, start, o.Choices); err != nil || describe(again) != describe(o) {
				t.Errorf("the choices %v do not replay: %v", o.Choices, err)
			}
			return true
		})
		if e.Approximated {
			got = append(got, "~")
		}
		if err != nil || strings.Join(got, " ") != strings.TrimSpace(want) {
			t.Errorf("got %v, %v", got, err)
		}
	})
}

func describe(o *eval.Outcome) string {
	switch {
	case o == nil:
		return "disabled"
	case o.Failed != nil:
		return "assert"
	case o.Undefined != nil:
		return "undefined"
	}
	return fmt.Sprint(o.Next[0])
}

func TestInitialStates(t *testing.T) {
	eachLine(t, `
		var "x" { type = option(bool) }                                       => 3
		var "x" { type = map(bool, span(1, 3)) }                              => 9
		var "x" { type = set(span(1, 3)) }                                    => 8
		var "y" { type = int, init = x }, var "x" { type = span(1, 2) }       => 2
		var "x" { type = int }, initially "i" { holds = [-1 <= x, x < 3] }    => 4
		var "x" { type = nat }, initially "i" { holds = x < 5000 }            => 5000
		var "x" { type = span(1, 0) }                                         => 0
		var "x" { type = nat, init = -1 }                                     => x cannot start at -1, which is outside the integers from 0
	`, func(t *testing.T, line string) {
		text, want, _ := strings.Cut(line, "=> ")
		e, count := readertest.Evaluator(t, text), 0
		err := e.Initial(func(state eval.State) bool {
			if initial, _ := e.IsInitial(state); initial {
				count++
			}
			return true
		})
		got := fmt.Sprint(count)
		if err != nil {
			got = err.Error()
		}
		if got != want || e.Approximated {
			t.Errorf("got %s, approximated %v", got, e.Approximated)
		}
	})
}

func TestSaturation(t *testing.T) {
	e := readertest.Evaluator(t, `var "t" { type = timer, init = 1 }, instance "i" { saturate = 2 }`)
	state := readertest.Start(t, e)
	for _, saturated := range []bool{false, true} {
		outcome, err := e.Attempt(e.System.Events[0], state, nil)
		if state = outcome.Next; err != nil || e.Saturated != saturated || eval.Show(e.System.Vars[0].Type, state[0]).String() != "2" {
			t.Fatalf("got %v, saturated %v, error %v", state, e.Saturated, err)
		}
	}
}
