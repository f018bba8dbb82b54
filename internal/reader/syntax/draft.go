package syntax

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/hashicorp/hcl/v2"
)

// draft is the text of a file, perhaps rewritten. It knows where its bytes came from.
type draft struct {
	file   *File
	text   string
	parent *draft // nil if the text is the file's own
	shifts []shift
}

// edit replaces the bytes from start up to end.
type edit struct {
	start, end int
	with       string
}

// shift is an edit of the parent, and the offset in the new text at which it ends.
type shift struct {
	edit
	after int
}

// edited applies edits that do not overlap. Insertions at one place keep their order.
func (d *draft) edited(edits []edit) *draft {
	if len(edits) == 0 {
		return d
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	next := &draft{file: d.file, parent: d}
	var text strings.Builder
	copied := 0
	for _, e := range edits {
		text.WriteString(d.text[copied:e.start])
		text.WriteString(e.with)
		copied, next.shifts = e.end, append(next.shifts, shift{e, text.Len()})
	}
	next.text = text.String() + d.text[copied:]
	return next
}

// origin returns the offset in the file of an offset in the text.
func (d *draft) origin(offset int) int {
	if d.parent == nil {
		return min(offset, len(d.text))
	}
	next := sort.Search(len(d.shifts), func(i int) bool { return d.shifts[i].after > offset })
	if next > 0 {
		offset += d.shifts[next-1].end - d.shifts[next-1].after
	}
	if next < len(d.shifts) {
		offset = min(offset, d.shifts[next].start)
	}
	return d.parent.origin(offset)
}

func (d *draft) span(r hcl.Range) Span {
	start := d.origin(r.Start.Byte)
	return Span{d.file, start, max(start, d.origin(r.End.Byte))}
}
