package store

import (
	"math/bits"
	"slices"
)

// group is the number of probes whose cache misses are made to overlap.
const group = 64

// shard is the part of the table that one worker probes.
type shard struct {
	entries []uint32 // a power of two of them; 0 is free
	count   int
	// pending has the keys that are new in this round. Until they are committed,
	// their entries are numbered on from the end of the set.
	pending []uint64
	touched uint32 // keeps the loads that only warm the cache from being optimised away
	_       [64]byte
}

func (sh *shard) home(along uint32) int { return int(uint64(along) * uint64(len(sh.entries)) >> 32) }

// The words of a record, which is a candidate in a bucket.
const (
	originWord = iota // its position among the Candidates, and its parent plus 1
	hashWord
	stateWords
)

// Candidates is a sequence of states that may be new. Their parents never decrease.
type Candidates struct {
	buckets []bucket // by shard
	count   int
	first   int // the number of the first new state
	parents []uint32
	hashes  []uint64
	ranks   []uint64
}

type bucket struct {
	records []uint64
	fresh   []newcomer
	_       [64]byte
}

type newcomer struct{ record, entry uint32 }

// Fill replaces the candidates. Candidate i has the words columns[…][order[i]], and the parent parents[i] - 1.
func (s *Set) Fill(c *Candidates, columns [][]uint64, order []int32, parents []uint32) {
	if len(c.buckets) != len(s.shards) {
		c.buckets = make([]bucket, len(s.shards))
	}
	c.count, c.hashes = len(order), slices.Grow(c.hashes[:0], len(order))[:len(order)]
	hashes := c.hashes
	for i := range hashes {
		hashes[i] = seed
	}
	for _, column := range columns {
		for i, at := range order {
			hashes[i] = mix(hashes[i], column[at])
		}
	}
	var used [mostShards]int
	size, shards := stateWords+len(columns), len(s.shards)
	for _, hash := range hashes {
		part, _ := place(hash, shards)
		used[part%mostShards] += size
	}
	for part := range c.buckets {
		b := &c.buckets[part]
		b.records, used[part] = slices.Grow(b.records[:0], used[part])[:used[part]], 0
	}
	for i, at := range order {
		part, _ := place(hashes[i], shards)
		record := c.buckets[part].records[used[part%mostShards]:][:size]
		used[part%mostShards] += size
		record[originWord], record[hashWord] = uint64(i)<<32|uint64(parents[i]), hashes[i]
		for w, column := range columns {
			record[stateWords+w] = column[at]
		}
	}
}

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
		sh.pending = sh.pending[:0]
		for _, c := range round {
			s.probe(sh, &c.buckets[part])
		}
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

func (s *Set) probe(sh *shard, b *bucket) {
	size, keyFrom := stateWords+s.states.words, stateWords
	if s.Compact() {
		keyFrom = hashWord
	}
	entries, keys, indexMask := sh.entries, s.keys, s.indexMask
	b.fresh = b.fresh[:0]
	var homes [group]int
	for first := 0; first < len(b.records); first += group * size {
		records := b.records[first:min(first+group*size, len(b.records))]
		for j, at := range s.warm(sh, records, size, homes[:]) {
			tag, key := uint32(records[j*size+hashWord])&^indexMask, records[j*size+keyFrom:][:keys.words]
			for ; ; at = (at + 1) & (len(entries) - 1) {
				entry := entries[at]
				if entry == 0 {
					entries[at] = tag | uint32(s.count+len(sh.pending)/len(key)+1)
					sh.pending = append(sh.pending, key...)
					b.fresh = append(b.fresh, newcomer{uint32(first + j*size), uint32(at)})
					break
				}
				if entry&^indexMask != tag {
					continue
				}
				if i := int(entry&indexMask) - 1; i >= s.count {
					if slices.Equal(sh.pending[(i-s.count)*len(key):][:len(key)], key) {
						break
					}
				} else if keys.holds(i, key) {
					break
				}
			}
		}
	}
	sh.count += len(b.fresh)
}

// warm returns the home of each record, having loaded it into the cache.
func (s *Set) warm(sh *shard, records []uint64, size int, homes []int) []int {
	homes = homes[:len(records)/size]
	touched := sh.touched
	for j := range homes {
		_, along := place(records[j*size+hashWord], len(s.shards))
		homes[j] = sh.home(along)
		touched += sh.entries[homes[j]]
	}
	sh.touched = touched
	return homes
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
		return s.reindex()
	}
	return nil
}

// append numbers the new candidates in their order, and stores them.
func (s *Set) append(c *Candidates) {
	// Each element of ranks has a bit for each of 32 candidates, and above them the number of new ones before.
	c.ranks = slices.Grow(c.ranks[:0], c.count/32+1)[:c.count/32+1]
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
	c.parents = slices.Grow(c.parents[:0], fresh)[:fresh]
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

// Absent is what Find gives for a state that is not in the set.
const Absent = ^uint32(0)

// Find gives the number of each of the candidates, in an exact set. Any number of workers may find at once.
func (s *Set) Find(c *Candidates, numbers []uint32) {
	size := stateWords + s.states.words
	var homes [group]int
	for part := range c.buckets {
		sh := shard{entries: s.shards[part].entries}
		for records := range slices.Chunk(c.buckets[part].records, group*size) {
			for j, at := range s.warm(&sh, records, size, homes[:]) {
				record := records[j*size:][:size]
				tag, number := uint32(record[hashWord])&^s.indexMask, Absent
				for ; sh.entries[at] != 0; at = (at + 1) & (len(sh.entries) - 1) {
					if i := sh.entries[at]&s.indexMask - 1; sh.entries[at]&^s.indexMask == tag && s.states.holds(int(i), record[stateWords:]) {
						number = i
						break
					}
				}
				numbers[record[originWord]>>32] = number
			}
		}
	}
}
