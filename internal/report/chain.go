package report

import (
	"fmt"
	"slices"

	"github.com/evident/evident/result"
)

// chain writes the report of refine: each file, what it does to the events, and what it leaves open.
func (p *page) chain(found *result.Result) {
	for i, link := range found.Chain {
		p.gap()
		p.line(0, bold(fmt.Sprintf("%d. %s", i+1, link.File)))
		p.table(3, append(eventRows(link, i == 0), openRows(link)...))
	}
	p.proofFindings(found)
}

// eventRows gives one row to all events of an origin that need no comment, and one each to the rest.
func eventRows(link result.Link, first bool) [][]span {
	var rows [][]span
	for _, origin := range []string{"kept", "refined", "replaced", "new"} {
		var quiet []string
		var single [][]span
		for _, event := range link.Events {
			switch {
			case event.Origin != origin:
			case first || event.Status.Stands() && (origin == "kept" || origin == "refined"):
				quiet = append(quiet, event.Name)
			default:
				single = append(single, []span{dim(origin), plain(implication(event))})
			}
		}
		if first {
			origin = "events"
		}
		if len(quiet) > 0 {
			rows = append(rows, []span{dim(origin), plain(series(quiet))})
		}
		rows = append(rows, single...)
	}
	return rows
}

func implication(event result.LinkEvent) string {
	duty := "leaves the inherited variables unchanged"
	if event.Earlier != "" {
		duty = "implies the earlier " + event.Earlier
	}
	text := fmt.Sprintf("%s %s: %s", event.Name, duty, status(event.Status).text)
	if len(event.LeansOn) > 0 {
		text += "; it leans on what is not proved: " + series(event.LeansOn)
	}
	return text
}

func openRows(link result.Link) [][]span {
	if len(link.Open) == 0 {
		return [][]span{{dim("open"), span{good, "nothing"}}}
	}
	var events []string
	for _, o := range link.Open {
		events = appendNew(events, stepName(o))
	}
	var rows [][]span
	for _, event := range events {
		var claims []string
		for _, o := range slices.DeleteFunc(slices.Clone(link.Open), func(o result.Obligation) bool { return stepName(o) != event }) {
			if o.Status != result.NotInductive {
				o.Claim += " (" + status(o.Status).text + ")"
			}
			claims = appendNew(claims, o.Claim)
		}
		rows = append(rows, []span{{caution, "open"}, plain(event + " × " + series(claims))})
	}
	return rows
}
