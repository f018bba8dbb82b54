package smt

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Script is a stretch of SMT-LIB text that may continue another. It declares
// each function where it is first used, and asserts its facts there.
type Script struct {
	pass     Pass
	text     strings.Builder
	symbols  map[*Func]string
	taken    map[string]bool
	declared []*Func
}

// NewScript returns an empty script. The pass, if any, rewrites all that it asserts.
func NewScript(pass Pass) *Script {
	if pass == nil {
		pass = func(t *Term) *Term { return t }
	}
	return &Script{pass: pass, symbols: map[*Func]string{}, taken: map[string]bool{}}
}

// Continue returns an empty script whose text may follow that of s.
func (s *Script) Continue() *Script {
	return &Script{pass: s.pass, symbols: maps.Clone(s.symbols), taken: maps.Clone(s.taken), declared: slices.Clip(s.declared)}
}

// Text returns what has been written to s itself.
func (s *Script) Text() string { return s.text.String() }

// Symbol returns the name of fn, or "" if the script has not needed it.
func (s *Script) Symbol(fn *Func) string { return s.symbols[fn] }

// Assert adds a closed formula.
func (s *Script) Assert(t *Term) { s.assert(t, "") }

// AssertNamed adds a closed formula, and returns its symbol in an unsat core.
func (s *Script) AssertNamed(name string, t *Term) string {
	label := s.reserve("by." + name)
	s.assert(t, label)
	return label
}

func (s *Script) assert(t *Term, label string) {
	if t = s.pass(t); len(t.free) > 0 {
		panic("smt: an assertion has a free variable")
	} else if t.op == opTrue {
		return
	}
	var fresh []*Func
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		for _, mention := range append([]*Term{part}, part.triggers...) {
			if mention.fn != nil && s.symbols[mention.fn] == "" {
				s.declare(mention.fn)
				fresh = append(fresh, mention.fn)
			}
		}
		for _, variable := range part.bound {
			s.declareSort(variable.sort)
		}
		return true
	})
	if body := newPrinter(s.symbols).scope(t); label == "" {
		fmt.Fprintf(&s.text, "(assert %s)\n", body)
	} else {
		fmt.Fprintf(&s.text, "(assert (! %s :named %s))\n", body, label)
	}
	for _, fn := range fresh {
		if fn.Facts != nil {
			earlier := s.declared
			s.declared = append(s.declared, fn)
			for _, fact := range fn.Facts(earlier) {
				s.Assert(fact)
			}
		}
	}
}

func (s *Script) declare(fn *Func) {
	params := make([]string, len(fn.Params))
	for i, sort := range fn.Params {
		s.declareSort(sort)
		params[i] = string(sort)
	}
	s.declareSort(fn.Result)
	s.symbols[fn] = s.reserve(fn.Name)
	fmt.Fprintf(&s.text, "(declare-fun %s (%s) %s)\n", s.symbols[fn], strings.Join(params, " "), fn.Result)
}

func (s *Script) declareSort(sort Sort) {
	if key := "sort " + string(sort); sort != Bool && !sort.numeric() && !s.taken[key] {
		s.taken[key] = true
		fmt.Fprintf(&s.text, "(declare-sort %s 0)\n", sort)
	}
}

func (s *Script) reserve(name string) string {
	reserved := unique(symbol(name), func(candidate string) bool { return s.taken[candidate] })
	s.taken[reserved] = true
	return reserved
}

// symbol turns any text into a simple symbol that no solver has a meaning for.
func symbol(name string) string {
	return "$" + strings.Map(func(r rune) rune {
		if r == '.' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' {
			return r
		}
		return '_'
	}, name)
}

func unique(name string, taken func(string) bool) string {
	// Doubling and then halving finds a free number quickly among thousands of like names.
	numbered := func(n int) string { return name + "~" + strconv.Itoa(n) }
	if !taken(name) {
		return name
	}
	used, free := 1, 2
	for taken(numbered(free)) {
		used, free = free, free*2
	}
	for used+1 < free {
		if middle := (used + free) / 2; taken(numbered(middle)) {
			used = middle
		} else {
			free = middle
		}
	}
	return numbered(free)
}
