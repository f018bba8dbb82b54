// Package report writes a result as text for people.
//
// A report reads from the general to the particular and ends with the verdict,
// where a terminal leaves the eye. All text passes through a page (page.go),
// which is the only source of escape codes: whatever came from a spec is made
// printable first.
package report

import (
	"fmt"
	"io"

	"github.com/evident/evident/result"
)

// Options says how to lay out a report.
type Options struct {
	Colour bool
	Width  int    // in columns; 0 is a width that suits a log
	Why    string // a claim whose proof is to be explained
	CSV    bool   // the table of a bound search, and nothing else
}

// Write writes the report on found, without its diagnostics.
func Write(w io.Writer, found *result.Result, options Options) error {
	p := newPage(options)
	if shard := found.Shard; shard != nil {
		p.line(0, span{caution, fmt.Sprintf("This is shard %d of %d.", shard.Index, shard.Count)},
			plain(" Save each shard with --json, and join them with `evident merge`."))
	}
	switch {
	case found.Bound != nil && options.CSV:
		return writeCSV(w, found.Bound)
	case found.Bound != nil:
		p.bound(found)
	case found.Delta != nil:
		p.delta(found)
	case found.Proposal != nil:
		p.proposal(found)
	case found.Replay != nil:
		p.replay(found)
	case len(found.Chain) > 0:
		p.chain(found)
	case found.Proof != nil || len(found.Obligations) > 0:
		p.proof(found)
	default:
		p.search(found)
	}
	return p.flush(w)
}
