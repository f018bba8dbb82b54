package eval_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/reader/readertest"
)

const world = `
param "N" { type = int }
param "eps" { type = real }
param "leader" { type = Node }
sort "Node" {}
enum "Phase" { values = [idle, busy] }
record "Pair" { a = span(0, 1), b = bool }
clock "P" {}
var "l" { type = list(int), init = [3, 1, 3] }
var "s" { type = set(int), init = [3, 1, 3] }
var "empty" { type = list(int), init = [] }
var "dense" { type = map(span(0, N - 1), int), init = { for k in span(0, N - 1) : k => k * k } }
var "sparse" { type = map(nat, int), init = { for k in nat : k => k == 7 ? 1 : 0 } }
var "nothing" { type = option(int), init = none }
var "five" { type = option(int), init = 5 }
var "stopped" { type = timer, init = off }
var "local" { type = timer(P), init = 0 }
var "maybe" { type = option(timer(P)), init = off }
def "Seq" { value = span(0, N - 1) }
def "Count" { value = nat }
def "blank" { value = [] }
def "next" { args = { n = Seq }, value = (n + 1) % N }
def "early" { args = { t = timer }, value = t < 3 }
def "ignore" { args = { n = int }, value = true }
def "pick" { args = { p = bool }, value = p ? 1 : none }
instance "four" { values = { N = 4, eps = 1/4, Node = 3, leader = 2 } }
`

func evaluate(t *testing.T, condition string) (bool, *eval.Evaluator, error) {
	t.Helper()
	e := readertest.Evaluator(t, world+`invariant "it" { holds = `+condition+" }")
	start := readertest.Start(t, e)
	e.Approximated = false
	holds, err := e.Holds(e.System.Invariants[0].Expr(), start)
	return holds, e, err
}

func eachLine(t *testing.T, table string, test func(t *testing.T, line string)) {
	for line := range strings.Lines(strings.TrimSpace(table)) {
		line = strings.TrimSpace(line)
		t.Run(line, func(t *testing.T) { test(t, line) })
	}
}

func TestTrueConditions(t *testing.T) {
	eachLine(t, `
		[-7 / 3 == -3, -7 % 3 == 2, 7 / -3 == -2, 7 % -3 == 1, -7 / -3 == 3, -7 % -3 == 2]
		[4294967296 * 4294967296 == 18446744073709551616, 9223372036854775807 + 1 > 0, -9223372036854775808 / -1 > 0]
		[N-1*2 == 2, 2*N-1 == 7, N-N-N == -4, N--1 == 5, -N % 3 == 2, 1e3 == 1_000, N-1e-1 == 3.9]
		[min(3, 1, 2) == 1, max(l) == 3, min(s) == 1, max([for x in s : -x]) == -1, abs(-N) == 4, abs(-eps) == 0.25, max(1, eps) == 1]
		[floor(-0.5) == -1, ceil(-0.5) == 0, ceil((1 + eps) * N) == 5, ceil(eps) == 1, floor(N) == 4, 0.1 + 0.2 == 0.3, 1 / eps == 4]
		[ceil(5 / N) == 2, floor(-5 / N) == -2]
		[implies(false, 1 / 0 == 0), true || 1 / 0 == 0, !(false && 1 / 0 == 0), (true ? 1 : 1 / 0) == 1, iff(false, false), !iff(true, false)]
		[length(l) == 3, length(s) == 2, length(Node) == 3, length(span(3, 1)) == 0, length(span(1, 1e30)) == 1e30, length(Pair) == 4]
		[l[1] == 1, head(l) == 3, tail(l) == [1, 3], concat(l, [], [0]) == [3, 1, 3, 0], concat([], span(1, 2)) == [1, 2], empty == blank]
		[s == [1, 3], [3, 1] == s, union(s, [2]) == span(1, 3), intersection(s, span(2, 9)) == [3], difference([1, 2], s) == [2]]
		[subset(l, s), union(l, []) == s, subset([], s), subset(s, span(0, 1e30)), subset(s, nat), !subset([-1], Count), !subset(span(1, 3), s), subset([leader], Node)]
		[contains(l, 1), !contains(s, 2), contains(nat, 5), !contains(Seq, N), contains(Phase, idle), contains([1, none], nothing), contains(s, five - 2)]
		[sum(l) == 7, sum(s) == 4, sum([for x in s : 1]) == 2, sum([for i, x in l : i * x if x > 1]) == 6, count([for x in l : x == 3]) == 2]
		[[for x in l : x + 1 if x > 1] == [4, 4], length([for x in s : 0]) == 1, length([for x in l : 0]) == 3, [for x in l : x] == s]
		[first([for x in span(-3, 9) : x if x % 2 == 0]) == -2, first(l) == 3, first([for x in [1, 0] : 1 / x]) == 1]
		[forall([for x in empty : false]), !exists([for x in empty : true]), forall([for x in [0, 2] : 2 / x == 1 if x != 0]), forall([true, N > 0])]
		[forall([for k, v in dense : v == k * k]), dense[3] == 9, dense == { for k in Seq : k => k * k }, sparse[7] == 1, sparse[1e20] == 0]
		[nothing == none, none != five, five == 5, 5 != nothing, five + 1 == 6, pick(true) == 1, pick(false) == nothing, (false ? nothing : 2) == 2]
		[!early(nothing), early(local), stopped == off, stopped != 0, !(stopped < 1), !(stopped >= 1), !(stopped <= stopped), local == 0, local != stopped, local < eps, elapsed(local) == 0]
		[maybe != none, maybe == off, contains(span(0, 3), local), contains([0, 1], local), (true ? 3 : local) == 3]
		[{ b = true, a = 1 }.a == 1, { a = 0, b = true } != { b = true, a = 1 }, { x = 1, y = 2 } == { y = 2, x = 1 }, contains(Pair, { a = 1, b = false }), !contains(Pair, { a = 2, b = false })]
		[next(next(3)) == 1, count([for n in Node : n != leader]) == 2, Phase.idle != busy, length(set(bool)) == 4, length(map(bool, Phase)) == 4]
		[1 ≤ N ∧ N ≠ 0, ¬(N − 1 ≥ 2 × 2)]
	`, func(t *testing.T, condition string) {
		for _, condition := range []string{condition, "!!" + condition} {
			if holds, e, err := evaluate(t, condition); !holds || e.Approximated {
				failure, _ := e.Check(e.System.Invariants[0], readertest.Start(t, e))
				t.Errorf("error %v, approximated %v, failure %+v", err, e.Approximated, failure)
			}
		}
	})
}

// Each line is the part that is undefined, and then a condition that has it in place of @.
func TestUndefined(t *testing.T) {
	eachLine(t, `
		1 / 0         ; @ == 0
		N % (N - 4)   ; @ == 0
		eps / 0       ; @ == 0
		l[3]          ; @ == 0
		l[-1]         ; @ == 0
		head(empty)   ; @ == 0
		tail(empty)   ; @ == []
		dense[N]      ; @ == 0
		sparse[-1]    ; @ == 0
		nothing       ; @ < 1
		stopped       ; @ + 1 == 0
		stopped       ; contains(s, @)
		elapsed(stopped) ; @ == 0
		first(empty)  ; @ == 0
		max(empty)    ; @ == 0
		N             ; next(@) == 0
		1 / 0         ; ignore(@)
		1 / 0         ; stopped < @
		1 / 0         ; @ < stopped
		dense[9]      ; subset([], [@])
		1 / x         ; exists([for x in [1, 0] : @ == 1])
		1 / x         ; length([for x in [1, 0] : @]) == 2
		{ for k in span(0, 2) : k => 0 } ; dense == @
		{ 0 = 1 }     ; dense == @
	`, func(t *testing.T, line string) {
		part, around, _ := strings.Cut(line, ";")
		part = strings.TrimSpace(part)
		_, _, err := evaluate(t, strings.ReplaceAll(around, "@", part))
		if fault, ok := errors.AsType[*eval.UndefinedError](err); !ok || fault.Pos.Text != part {
			t.Errorf("got %#v", err)
		}
	})
}

// Each is true only if the range tried for an infinite type holds the one value that decides it.
func TestCovers(t *testing.T) {
	eachLine(t, `
		exists([for n in nat : sparse[n] == 1])
		exists([for n in nat : sparse[n + 2] == 1])
		exists([for n in nat : n > 1000000])
		exists([for n in int : n < -1000000])
		exists([for n in int : 3 * n + 1 == 3000001])
		exists([for n in nat : n > 50 && n % 7 == 6])
		exists([for n in nat : contains(s, n - 100000)])
		exists([for n in nat : exists([for m in nat : m > n && n > 90])])
		exists([for n in option(nat) : n == five])
		exists([for x in list(int) : x == l])
		!forall([for n in Count : n < 70000 * eps])
		forall([for n in nat : n >= 0])
	`, func(t *testing.T, condition string) {
		if holds, e, err := evaluate(t, condition); !holds || !e.Approximated {
			t.Errorf("holds %v, approximated %v, error %v", holds, e.Approximated, err)
		}
	})
}

func TestLimits(t *testing.T) {
	eachLine(t, `
		forall([for n in span(0, 1e12) : n >= 0])
		forall([for m in map(span(0, 99), bool) : true])
	`, func(t *testing.T, condition string) {
		if holds, _, err := evaluate(t, condition); holds || !errors.As(err, new(*eval.LimitError)) {
			t.Errorf("holds %v, error %v", holds, err)
		}
	})
}

func TestFailureNamesConjunctAndWitness(t *testing.T) {
	e := readertest.Evaluator(t, world+`invariant "it" { forall = { k = Seq }, holds = [k >= 0, k < N && dense[k] < 4] }`)
	failure, err := e.Check(e.System.Invariants[0], readertest.Start(t, e))
	if err != nil || failure.Part.Text != "dense[k] < 4" || len(failure.Witness) != 1 {
		t.Fatalf("got %+v, %v", failure, err)
	}
	if witness := failure.Witness[0]; witness.Local.Name != "k" || eval.Show(witness.Local.Type, witness.Value).String() != "2" {
		t.Errorf("got %+v", witness)
	}
}
