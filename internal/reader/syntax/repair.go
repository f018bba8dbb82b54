package syntax

import (
	"regexp"
	"sort"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// draft is a text being rewritten, which remembers where its bytes came from.
type draft struct {
	source string
	text   strings.Builder
	copied int // how much of source has been dealt with
	shifts []shift
}

// shift says that the text from this offset on stood at that offset of the source.
type shift struct{ text, source int }

func (d *draft) replace(start, end int, with string) {
	d.text.WriteString(d.source[d.copied:start])
	d.text.WriteString(with)
	d.copied = end
	d.shifts = append(d.shifts, shift{d.text.Len(), end})
}

func (d *draft) finish() string {
	d.replace(len(d.source), len(d.source), "")
	return d.text.String()
}

// origin returns the offset in the source of an offset in the text.
func (d *draft) origin(offset int) int {
	next := sort.Search(len(d.shifts), func(i int) bool { return d.shifts[i].text > offset })
	var last shift
	if next > 0 {
		last = d.shifts[next-1]
	}
	limit := len(d.source)
	if next < len(d.shifts) {
		limit = d.shifts[next].source
	}
	return min(last.source+offset-last.text, limit)
}

var dashOrExponent = regexp.MustCompile(`-(\d+[eE]-\d+)?`)

func repair(file *File) (*draft, []Error) {
	d := &draft{source: file.Text}
	tokens, _ := hclsyntax.LexConfig([]byte(file.Text), "", hcl.InitialPos)
	for _, token := range tokens {
		if token.Type == hclsyntax.TokenIdent {
			for _, at := range dashOrExponent.FindAllIndex(token.Bytes, -1) {
				start := token.Range.Start.Byte + at[0]
				d.replace(start, start, " ")
				d.replace(start+1, start+1, " ")
			}
		}
	}
	return d, nil
}
