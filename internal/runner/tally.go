package runner

import (
	"cmp"
	"slices"

	"github.com/evident/evident/internal/runner/compile"
)

// tally is what has been found, in a whole search or by one worker in one round.
type tally struct {
	Fired   []int64  // by event
	Spots   [][]spot // by finding: the first few, in order
	Groups  [groupKinds]groups
	Dropped bool
	Bounds  compile.Bounds
}

// spot is a state, and an event that is attempted there if the finding is about one.
type spot struct{ State, Event int }

func (a spot) compare(b spot) int { return cmp.Or(a.State-b.State, a.Event-b.Event) }

func (t *tally) note(finding int, at spot, keep int) {
	spots := t.Spots[finding]
	if len(spots) == keep && at.compare(spots[keep-1]) >= 0 {
		return
	}
	if i, found := slices.BinarySearchFunc(spots, at, spot.compare); !found {
		t.Spots[finding] = slices.Insert(spots, i, at)[:min(len(spots)+1, keep)]
	}
}

func (t *tally) clear() {
	clear(t.Fired)
	for finding := range t.Spots {
		t.Spots[finding] = t.Spots[finding][:0]
	}
	for kind := range t.Groups {
		t.Groups[kind].List = t.Groups[kind].List[:0]
		clear(t.Groups[kind].places)
	}
	t.Dropped = false
}

// add adds the tallies of one round.
func (t *tally) add(parts []*tally, keep int) {
	for _, part := range parts {
		for event, n := range part.Fired {
			t.Fired[event] += n
		}
		for finding, spots := range part.Spots {
			for _, at := range spots {
				t.note(finding, at, keep)
			}
		}
		t.Dropped = t.Dropped || part.Dropped
		t.Bounds = t.Bounds.Or(part.Bounds)
	}
	for kind := range t.Groups {
		var found []group
		for _, part := range parts {
			found = append(found, part.Groups[kind].List...)
		}
		slices.SortFunc(found, func(a, b group) int { return cmp.Or(a.First-b.First, a.Subject-b.Subject) })
		for _, g := range found {
			t.Groups[kind].countAmongFew(g)
		}
	}
}

type groupKind int

const (
	deadlocks groupKind = iota
	selfLoops
	receptions
	groupKinds
)

// mostGroups is the number of groups of one kind that are told apart.
const mostGroups = 32

// group is a class of states.
type group struct {
	Key     uint64
	Subject int // of a reception, its condition
	First   int // state
	Count   int64
	Rest    bool // it is all the states that are in no earlier group
}

type groups struct {
	List   []group
	places map[uint64]int
}

func (gs *groups) count(g group) {
	at, known := gs.places[g.Key]
	if !known {
		if gs.places == nil {
			gs.places = map[uint64]int{}
		}
		gs.places[g.Key], gs.List = len(gs.List), append(gs.List, g)
		return
	}
	gs.List[at].Count += g.Count
	gs.List[at].First = min(gs.List[at].First, g.First)
}

// countAmongFew takes groups in the order of their first states.
func (gs *groups) countAmongFew(g group) {
	if at := slices.IndexFunc(gs.List, func(other group) bool { return other.Key == g.Key || other.Rest }); at >= 0 {
		gs.List[at].Count += g.Count
		return
	}
	g.Rest = len(gs.List) == mostGroups
	gs.List = append(gs.List, g)
}
