package store

import (
	"math/bits"
)

// Sift finds which candidates of a round are new, and returns how many. Commit must follow, unless there is an error.
func (s *Set) Sift(round []*Candidates) (int, error) {
	most, total := 0, 0
	for part := range s.shards {
		words := 0
		for _, c := range round {
			words += len(c.buckets[part].records)
		}
		records := words / (stateWords + s.states.words)
		most, total = max(most, s.shards[part].count+records), total+records
	}
	for _, step := range []func() error{
		func() error { return s.grow(most) },
		func() error { return s.states.reserve(s.count + total) },
		func() error { return s.keys.reserve(s.count + total) },
	} {
		if err := step(); err != nil {
			return 0, err
		}
	}
	s.crewFor(round).Do(len(s.shards), func(_, part int) {
		sh := &s.shards[part]
		sh.pending, sh.fresh = sh.pending[:0], 0
		for _, c := range round {
			s.probe(sh, &c.buckets[part])
		}
		sh.count += sh.fresh
	})
	fresh := 0
	for _, c := range round {
		c.first = s.count + fresh
		for part := range c.buckets {
			fresh += len(c.buckets[part].fresh)
		}
	}
	return fresh, nil
}

// crewFor leaves a small round to one worker, as waking another takes longer.
func (s *Set) crewFor(round []*Candidates) Crew {
	if len(round) < 2 {
		return 1
	}
	return s.crew
}

// Commit adds the first n of the new states that Sift found. If that is not all of them, the table is built again.
func (s *Set) Commit(round []*Candidates, n int) error {
	end := s.count + n
	s.crewFor(round).Do(len(round), func(_, i int) { s.append(round[i]) })
	all := s.count
	for _, c := range round {
		all += len(c.parents)
		for _, parent := range c.parents[:min(len(c.parents), end-s.count)] {
			bit := s.count + int(parent)
			for len(s.parents) <= bit/64 {
				s.parents = append(s.parents, 0)
			}
			s.parents[bit/64] |= 1 << (bit % 64)
			s.count++
		}
	}
	if all > end {
		return s.Reindex()
	}
	return nil
}

// append numbers the new candidates in their order, and stores them.
func (s *Set) append(c *Candidates) {
	// Each element of ranks has a bit for each of 32 candidates, and above them the number of new ones before.
	c.ranks = Resized(c.ranks, c.count/32+1)
	clear(c.ranks)
	for part := range c.buckets {
		for _, n := range c.buckets[part].fresh {
			position := c.buckets[part].records[n.record+originWord] >> 32
			c.ranks[position/32] |= 1 << (position % 32)
		}
	}
	fresh := 0
	for i, marks := range c.ranks {
		c.ranks[i], fresh = marks|uint64(fresh)<<32, fresh+bits.OnesCount64(marks)
	}
	c.parents = Resized(c.parents, fresh)
	for part := range c.buckets {
		b, entries := &c.buckets[part], s.shards[part].entries
		for _, n := range b.fresh {
			record := b.records[n.record:][:stateWords+s.states.words]
			position := record[originWord] >> 32
			marks := c.ranks[position/32]
			rank := int(marks>>32) + bits.OnesCount64(marks&(1<<(position%32)-1))
			c.parents[rank] = uint32(record[originWord])
			entries[n.entry] = uint32(record[hashWord])&^s.indexMask | uint32(c.first+rank+1)
			if s.states.put(c.first+rank, record[stateWords:]); s.Compact() {
				s.keys.put(c.first+rank, record[hashWord:stateWords])
			}
		}
	}
}
