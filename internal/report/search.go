package report

import (
	"fmt"
	"strings"

	"github.com/evident/evident/result"
)

// search writes the report of explore, simulate and replay.
func (p *page) search(found *result.Result) {
	p.claims(found.Claims)
	if found.Search != nil {
		p.coverage(found.Search.Coverage)
		p.groups("deadlocked", found.Search.Deadlocks)
		p.groups("left only by self-loops", found.Search.SelfLoops)
		p.groups("with a message that nothing can receive", found.Search.Receptions)
	}
	p.counterexamples(found.Claims, nil)
	p.gap()
	if found.Search != nil {
		p.extent(found)
	}
	if len(found.Claims) > 0 || found.Search != nil || found.Verdict != result.Unknown {
		p.verdict(found)
	} else {
		p.conclude(found.Verdict, "no claim was settled")
	}
}

func (p *page) coverage(coverage []result.Coverage) {
	var fired, never []string
	for _, event := range coverage {
		if event.Fired == 0 {
			never = append(never, event.Event)
		} else {
			fired = append(fired, event.Event+" ×"+grouped(event.Fired))
		}
	}
	p.gap()
	if len(fired) > 0 {
		p.list(2, fired, dim("fired        "))
	}
	if len(never) > 0 {
		p.list(2, never, span{caution, "never fired  "})
	}
}

// mostGroups is the number of groups of one kind that a text report lists.
const mostGroups = 10

// groups lists classes of like states, each with the events of a shortest way to it.
func (p *page) groups(what string, groups []result.StateGroup) {
	if len(groups) == 0 {
		return
	}
	var total int64
	for _, group := range groups {
		total += group.Count
	}
	p.gap()
	p.line(0, bold(fmt.Sprintf("%s %s, in %s", count(total, "state"), what, count(len(groups), "group"))))
	for _, group := range groups[:min(len(groups), mostGroups)] {
		p.wrap(2, group.Label, plainf("%s: ", count(group.Count, "state")))
		var way []string
		for _, step := range group.Trace {
			way = append(way, call(step))
		}
		if len(way) > 0 {
			p.list(4, way, dim("after "))
		}
	}
	if len(groups) > mostGroups {
		p.line(2, dim(fmt.Sprintf("and %d more; --json has them all", len(groups)-mostGroups)))
	}
}

// extent says how much of the system the search saw.
func (p *page) extent(found *result.Result) {
	search := found.Search
	var figures []string
	if search.Seed != nil {
		figures = append(figures, fmt.Sprintf("%s from seed %d", count(search.Runs, "run"), *search.Seed))
	}
	if found.States != nil {
		figures = append(figures, count(*found.States, "state"))
	}
	figures = append(figures, count(search.Transitions, "transition"), fmt.Sprintf("depth %d", search.Depth), seconds(search.Seconds))
	p.line(0, dim(strings.Join(figures, ", ")))

	switch {
	case search.Stopped != "":
		p.wrap(0, sentence(search.Stopped), span{caution, "The search is not complete: "})
	case search.Seed != nil:
		p.line(0, span{caution, "This is only a sample: other runs may break a claim that these did not."})
	case !search.Complete:
		p.line(0, span{caution, "The search is not complete."})
	case len(search.Bounds) == 0:
		p.line(0, plain("The search is complete."))
	}
	if len(search.Bounds) > 0 {
		lead := "Its bounds: "
		if search.Complete {
			lead = "The search is complete within bounds: "
		}
		p.wrap(0, lead+sentence(strings.Join(search.Bounds, "; ")))
	}
	if len(search.Growing) > 0 {
		p.wrap(0, "Still growing: "+series(search.Growing)+". Bound the instance with `within`, or its timers with `saturate`.")
	}
	if search.MissChance > 0 {
		p.wrap(0, fmt.Sprintf("States were stored as fingerprints; the chance that one was missed is about %.1e.", search.MissChance))
	}
}
