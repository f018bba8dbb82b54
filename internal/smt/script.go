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
	*lexicon
	text     strings.Builder
	declared map[string]bool // symbols, and sorts with a space in front
	stated   []*Func         // the functions whose facts are asserted
}

// lexicon is what a script shares with all that continue it.
type lexicon struct {
	pass    Pass
	meter   func()
	symbols map[*Func]string
	taken   map[string]bool
	printed map[*Term]printed
}

// printed is the text of a formula, and what must be declared before it.
type printed struct {
	text  string
	funcs []*Func
	sorts []Sort
}

// NewScript returns an empty script. The pass, if any, rewrites all that it asserts.
func NewScript(pass Pass) *Script {
	if pass == nil {
		pass = func(t *Term) *Term { return t }
	}
	return &Script{lexicon: &lexicon{pass, func() {}, map[*Func]string{}, map[string]bool{}, map[*Term]printed{}}, declared: map[string]bool{}}
}

// Metered has s, and all that continue it, call meter for each term that they print. Parts
// cannot be shared across quantifiers, so the text may be far larger than the formula.
func (s *Script) Metered(meter func()) *Script {
	s.meter = meter
	return s
}

// Continue returns an empty script whose text may follow that of s.
func (s *Script) Continue() *Script {
	return &Script{lexicon: s.lexicon, declared: maps.Clone(s.declared), stated: slices.Clip(s.stated)}
}

// Text returns what has been written to s itself.
func (s *Script) Text() string { return s.text.String() }

// Symbol returns the name of fn, or "" if the script has not needed it.
func (s *Script) Symbol(fn *Func) string {
	if !s.declared[s.symbols[fn]] {
		return ""
	}
	return s.symbols[fn]
}

// Assert adds a closed formula.
func (s *Script) Assert(t *Term) { s.assert(t, "") }

// AssertNamed adds a closed formula, and returns its symbol in an unsat core.
func (s *Script) AssertNamed(name string, t *Term) string {
	label := unique("by"+symbol(name), func(candidate string) bool { return s.declared[candidate] })
	s.declared[label] = true
	s.assert(t, label)
	return label
}

func (s *Script) assert(t *Term, label string) {
	if t = s.pass(t); len(t.free) > 0 {
		panic("smt: an assertion has a free variable")
	} else if t.op == opTrue {
		return
	}
	formula := s.print(t)
	for _, sort := range formula.sorts {
		if key := " " + string(sort); !s.declared[key] {
			s.declared[key] = true
			fmt.Fprintf(&s.text, "(declare-sort %s 0)\n", sort)
		}
	}
	fresh := slices.DeleteFunc(slices.Clone(formula.funcs), func(fn *Func) bool { return s.Symbol(fn) != "" })
	for _, fn := range fresh {
		s.declared[s.symbols[fn]] = true
		fmt.Fprintf(&s.text, "(declare-fun %s (%s) %s)\n", s.symbols[fn], strings.Trim(fmt.Sprint(fn.Params), "[]"), fn.Result)
	}
	if label == "" {
		s.text.WriteString("(assert " + formula.text + ")\n")
	} else {
		s.text.WriteString("(assert (! " + formula.text + " :named " + label + "))\n")
	}
	for _, fn := range fresh {
		if fn.Facts != nil {
			earlier := s.stated
			s.stated = append(s.stated, fn)
			for _, fact := range fn.Facts(earlier) {
				s.Assert(fact)
			}
		}
	}
}

func (l *lexicon) print(t *Term) printed {
	if known, ok := l.printed[t]; ok {
		return known
	}
	var formula printed
	noteSorts := func(sorts ...Sort) {
		for _, sort := range sorts {
			if sort != Bool && !sort.numeric() && !slices.Contains(formula.sorts, sort) {
				formula.sorts = append(formula.sorts, sort)
			}
		}
	}
	met := map[*Func]bool{}
	t.walk(map[*Term]bool{}, func(part *Term) bool {
		for _, mention := range append([]*Term{part}, part.triggers...) {
			if fn := mention.fn; fn != nil && !met[fn] {
				met[fn], formula.funcs = true, append(formula.funcs, fn)
				noteSorts(append([]Sort{fn.Result}, fn.Params...)...)
				l.name(fn)
			}
		}
		noteSorts(Sorts(part.bound)...)
		return true
	})
	formula.text = newPrinter(l.symbols, l.meter).scope(t)
	l.printed[t] = formula
	return formula
}

func (l *lexicon) name(fn *Func) {
	if l.symbols[fn] == "" {
		l.symbols[fn] = unique(symbol(fn.Name), func(candidate string) bool { return l.taken[candidate] })
		l.taken[l.symbols[fn]] = true
	}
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
