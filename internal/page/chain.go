package page

import (
	"path/filepath"
	"slices"

	"github.com/evident/evident/result"
)

// chain has a row for each file of a refinement chain and a column for each event.
type chain struct {
	Events []string
	Rows   []chainRow
}

type chainRow struct {
	result.Link
	Name  string
	Cells []*result.LinkEvent // nil where the file has no such event
}

func newChain(links []result.Link) *chain {
	if len(links) == 0 {
		return nil
	}
	c := &chain{}
	for _, link := range links {
		for _, event := range link.Events {
			if !slices.Contains(c.Events, event.Name) {
				c.Events = append(c.Events, event.Name)
			}
		}
	}
	for _, link := range links {
		row := chainRow{link, filepath.Base(link.File), make([]*result.LinkEvent, len(c.Events))}
		for _, event := range link.Events {
			row.Cells[slices.Index(c.Events, event.Name)] = &event
		}
		c.Rows = append(c.Rows, row)
	}
	return c
}
