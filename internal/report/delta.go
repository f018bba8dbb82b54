package report

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/evident/evident/result"
)

// delta writes the report of the command of that name.
func (p *page) delta(found *result.Result) {
	d := found.Delta
	if len(d.Terms) == 0 {
		p.conclude(found.Verdict, fmt.Sprintf("no δ is safe at N = %s, SW = %s, RW = %s", d.N, d.SW, d.RW))
		return
	}
	var rows [][]span
	for _, term := range d.Terms {
		decides := plain("")
		if term.Decides {
			decides = span{accent, "decides"}
		}
		rows = append(rows, []span{
			plain(term.Channel), plain("δ > " + term.Formula),
			plainf("= %s / %s", quantity(term.MaxDelay, d.Unit), term.Divisor), plain("= " + quantity(term.Value, d.Unit)), decides,
		})
	}
	p.line(0, bold("Time between new blocks (Shankar and Lam, Theorem 5, made strict)"))
	p.table(2, rows)
	p.ackTimes(d)
	p.gap()
	p.conclude(found.Verdict, deltaAnswer(found))
}

func deltaAnswer(found *result.Result) string {
	d := found.Delta
	windows := fmt.Sprintf("SW = %s, RW = %s", d.SW, d.RW)
	switch {
	case d.Sought == "n":
		return fmt.Sprintf("the least N is %s, at δ = %s, %s", d.N, withUnit(d.Delta, d.Unit), windows)
	case d.Sought == "" && found.Verdict.Stands():
		return fmt.Sprintf("δ = %s is safe at N = %s, %s", withUnit(d.Delta, d.Unit), d.N, windows)
	case d.Sought == "":
		return fmt.Sprintf("δ = %s is not safe at N = %s, %s; it must exceed %s", withUnit(d.Delta, d.Unit), d.N, windows, withUnit(d.Exceeds, d.Unit))
	case d.Delta != "":
		return fmt.Sprintf("the least δ is %s, at N = %s, %s", withUnit(d.Delta, d.Unit), d.N, windows)
	}
	return fmt.Sprintf("δ must exceed %s (exactly %s s), at N = %s, %s", quantity(d.Exceeds, d.Unit), d.Exceeds, d.N, windows)
}

func (p *page) ackTimes(d *result.Delta) {
	if len(d.Acknowledged) == 0 {
		return
	}
	var rows [][]span
	worst := false
	for _, bound := range d.Acknowledged {
		timers := "a timer per block"
		if bound.Timers == "one" {
			timers = "one timer"
		}
		worst = worst || bound.Case == "worst"
		rows = append(rows, []span{
			plain(timers), plain(bound.Case + " case"), plainf("%2s %s", bound.Relation, quantity(bound.Time, d.Unit)),
			dim(bound.Source), plain(bound.Note),
		})
	}
	p.gap()
	p.line(0, bold(fmt.Sprintf("Time at which block %s is acknowledged", d.Block)))
	p.table(2, rows)
	if !worst {
		p.line(2, dim("For the worst case, give --progress-time."))
	}
}

func withUnit(exact, unit string) string {
	switch {
	case unit != "ticks":
		return quantity(exact, unit)
	case exact == "1":
		return "1 tick"
	}
	return exact + " ticks"
}

// quantity writes ticks exactly, and seconds in the unit that suits them. If
// that takes more than three decimals they are rounded up, and marked so.
func quantity(exact, unit string) string {
	amount, ok := new(big.Rat).SetString(exact)
	if !ok || unit == "ticks" {
		return exact
	}
	suffix, thousand := "s", big.NewRat(1000, 1)
	for _, smaller := range []string{"ms", "µs", "ns", "ps", "fs", "as"} {
		if amount.Sign() != 0 && amount.Num().CmpAbs(amount.Denom()) < 0 {
			amount, suffix = amount.Mul(amount, thousand), smaller
		}
	}
	amount.Mul(amount, thousand)
	thousandths, rest := new(big.Int).DivMod(amount.Num(), amount.Denom(), new(big.Int))
	about := ""
	if rest.Sign() != 0 {
		thousandths, about = thousandths.Add(thousandths, big.NewInt(1)), "~"
	}
	decimal := new(big.Rat).SetFrac(thousandths, big.NewInt(1000)).FloatString(3)
	return about + strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".") + " " + suffix
}
