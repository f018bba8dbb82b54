package timing

import (
	"errors"
	"math/big"
	"regexp"
	"strings"
)

var (
	countForm    = regexp.MustCompile(`^(\d{1,100})(?:\^(\d{1,3}))?$`)
	durationPart = regexp.MustCompile(`^(\d{1,40}(?:\.\d{1,40})?|\.\d{1,40})(ps|ns|us|µs|μs|ms|s|min|m|h)`)
)

// ParseCount reads a whole number, such as 4096 or 2^32.
func ParseCount(text string) (*big.Int, error) {
	parts := countForm.FindStringSubmatch(text)
	if parts == nil {
		return nil, errors.New("write a whole number that is not negative, such as 8 or 2^32")
	}
	count, _ := new(big.Int).SetString(parts[1], 10)
	if exponent, ok := new(big.Int).SetString(parts[2], 10); ok {
		count.Exp(count, exponent, nil)
	}
	return count, nil
}

// ParseTime reads a count of ticks, or a duration such as 256s, 1.5ms or 2m30s, which it gives in seconds.
func ParseTime(text string) (amount *big.Rat, inSeconds bool, err error) {
	if ticks, err := ParseCount(text); err == nil {
		return rat(ticks), false, nil
	}
	for amount = new(big.Rat); ; {
		part := durationPart.FindStringSubmatch(text)
		if part == nil {
			return nil, false, errors.New("write a whole number of ticks, or a duration such as 256s or 1.5ms; neither may be negative")
		}
		number, _ := new(big.Rat).SetString(part[1])
		amount.Add(amount, number.Mul(number, secondsIn(part[2])))
		if text = strings.TrimPrefix(text, part[0]); text == "" {
			return amount, true, nil
		}
	}
}

func secondsIn(unit string) *big.Rat {
	switch unit {
	case "h":
		return big.NewRat(3600, 1)
	case "m", "min":
		return big.NewRat(60, 1)
	case "s":
		return big.NewRat(1, 1)
	case "ms":
		return big.NewRat(1, 1e3)
	case "ns":
		return big.NewRat(1, 1e9)
	case "ps":
		return big.NewRat(1, 1e12)
	}
	return big.NewRat(1, 1e6) // in any of its spellings
}
