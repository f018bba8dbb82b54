package prover

import (
	"github.com/evident/evident/internal/encode"
	"github.com/evident/evident/internal/solver"
)

// rung is an attempt at a proof or, if it has a scope, a search for a counterexample.
type rung struct {
	encoding
	tactic solver.Tactic
	scope  *encode.Scope
	// forSums marks a rung that would only repeat another, if the first is exact.
	forSums bool
}

func searchRung(size, reach int, wide bool) rung {
	return rung{scope: &encode.Scope{Size: size, Reach: reach, Wide: wide}}
}

// quickRungs serve most obligations that are met.
func quickRungs() (focused, searching, native rung) {
	return rung{encoding: firstEncoding},
		rung{encoding: encoding{focused: true}, tactic: solver.Tactic{Search: true, Simplex: true}},
		rung{encoding: encoding{expand: true, native: true}, tactic: solver.Tactic{Search: true, Eager: true}}
}

// fullLadder puts the cheap attempts first. A false obligation with quantifiers
// seldom comes back `sat`, so the searches cannot wait until the proofs give up.
func fullLadder() []rung {
	focused, searching, native := quickRungs()
	return []rung{
		focused,
		searchRung(2, 3, false),
		{encoding: encoding{lean: true}, forSums: true},
		{encoding: encoding{lean: true, parts: true}, tactic: solver.Tactic{Simplex: true}, forSums: true},
		{encoding: encoding{focused: true}, forSums: true},
		{},
		{encoding: encoding{expand: true, focused: true}},
		searchRung(3, 6, false),
		{encoding: encoding{lean: true, seeded: true}},
		{encoding: encoding{lean: true, parts: true, seeded: true}, forSums: true},
		searching,
		searchRung(4, 12, false),
		{encoding: encoding{rich: true, focused: true}},
		native,
		searchRung(3, 8, true),
		{encoding: encoding{expand: true, rich: true, focused: true}, tactic: solver.Tactic{Eager: true}},
		{encoding: encoding{expand: true}, tactic: solver.Tactic{Search: true, Eager: true}},
		{encoding: encoding{native: true}, tactic: solver.Tactic{Search: true}},
		searchRung(6, 24, false),
	}
}

func (t *task) ladder() []rung {
	focused, searching, native := quickRungs()
	switch t.purpose {
	case forWarning:
		return []rung{focused}
	case forRetry:
		return []rung{t.rung}
	case forGuess:
		return []rung{focused, searching, native}
	case forWitness:
		return []rung{searchRung(2, 3, false), {}, searchRung(3, 8, true), searchRung(4, 8, false), native, searching, searchRung(8, 24, false)}
	}
	return fullLadder()
}
