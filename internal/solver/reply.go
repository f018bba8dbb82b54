package solver

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// expression is an S-expression: an atom, or else a list.
type expression struct {
	atom  string
	items []expression
}

const deepestReply = 1000

var (
	token   = regexp.MustCompile(`"(?:[^"]|"")*"|\|[^|]*\||[^\s()"|]+|\S`)
	decimal = regexp.MustCompile(`^\d+(\.\d+)?$`)
)

// parse reads a reply that is exactly one S-expression.
func parse(reply string) (expression, error) {
	open := [][]expression{nil}
	for _, word := range token.FindAllString(reply, -1) {
		last := len(open) - 1
		switch {
		case word == "(" && last < deepestReply:
			open = append(open, nil)
		case word == ")" && last > 0:
			open[last-1] = append(open[last-1], expression{items: open[last]})
			open = open[:last]
		case word == "(" || word == ")" || word == `"` || word == "|":
			return expression{}, errors.New("unbalanced")
		default:
			open[last] = append(open[last], expression{atom: word})
		}
	}
	if len(open) != 1 || len(open[0]) != 1 {
		return expression{}, errors.New("not one expression")
	}
	return open[0][0], nil
}

func unexpected(reply string) error {
	return fmt.Errorf("unexpected reply %s", excerpt(strings.TrimSpace(reply)))
}

func readStatus(reply string) (Status, error) {
	switch status := Status(strings.TrimSpace(reply)); status {
	case Sat, Unsat, Unknown:
		return status, nil
	}
	return "", unexpected(reply)
}

// readCore reads a list of names, each of which must be one that was asserted.
func readCore(reply string, asserted func(name string) bool) ([]string, error) {
	list, err := parse(reply)
	if err != nil || list.atom != "" {
		return nil, unexpected(reply)
	}
	var names []string
	for _, item := range list.items {
		name := strings.Trim(item.atom, "|")
		if !asserted(name) {
			return nil, unexpected(reply)
		}
		names = append(names, name)
	}
	return names, nil
}

func readValues(reply string, symbols []string) ([]string, error) {
	list, err := parse(reply)
	if err != nil || len(list.items) != len(symbols) {
		return nil, unexpected(reply)
	}
	values := make([]string, len(symbols))
	for i, pair := range list.items {
		if len(pair.items) != 2 || strings.Trim(pair.items[0].atom, "|") != symbols[i] {
			return nil, unexpected(reply)
		}
		if v := pair.items[1]; v.atom == "true" || v.atom == "false" {
			values[i] = v.atom
		} else if number := v.number(); number != nil {
			values[i] = number.RatString()
		}
	}
	return values, nil
}

// number is nil unless e is a rational constant.
func (e expression) number() *big.Rat {
	switch {
	case decimal.MatchString(e.atom):
		number, _ := new(big.Rat).SetString(e.atom)
		return number
	case len(e.items) == 2 && e.items[0].atom == "-":
		if number := e.items[1].number(); number != nil {
			return number.Neg(number)
		}
	case len(e.items) == 3 && e.items[0].atom == "/":
		if top, bottom := e.items[1].number(), e.items[2].number(); top != nil && bottom != nil && bottom.Sign() != 0 {
			return top.Quo(top, bottom)
		}
	}
	return nil
}
