package store

import (
	"slices"
	"unsafe"
)

// group is the number of cache lines that are asked for at once.
const group = 16

// shard is the part of the table that one worker probes.
type shard struct {
	entries []uint32 // a power of two of them; 0 is free
	count   int
	// pending has the keys that are new in this round, fresh of them. Until they
	// are committed, their entries are numbered on from the end of the set.
	pending []uint64
	fresh   int
	_       [cacheLine]byte
}

func (sh *shard) home(along uint32) int { return int(uint64(along) * uint64(len(sh.entries)) >> 32) }

func (sh *shard) address(along uint32) uintptr {
	return uintptr(unsafe.Pointer(&sh.entries[sh.home(along)]))
}

// ahead asks for the homes of the group of records that begins at first, if there is one.
func (s *Set) ahead(sh *shard, records []uint64, first, size int) {
	var addresses [group]uintptr
	n := 0
	for at := first + hashWord; at < len(records) && n < group; at, n = at+size, n+1 {
		_, along := place(records[at], len(s.shards))
		addresses[n] = sh.address(along)
	}
	prefetch(addresses[:n])
}

// suspects searches on from the homes of the group that begins at first, and asks for the keys that must be compared.
func (s *Set) suspects(sh *shard, records []uint64, first, size int, found *[group]int) {
	var addresses [group]uintptr
	entries, tagMask, keys := sh.entries, ^s.indexMask, 0
	for j, record := 0, first; record < len(records) && j < group; j, record = j+1, record+size {
		hash := records[record+hashWord]
		_, along := place(hash, len(s.shards))
		at := sh.home(along)
		for entries[at] != 0 && (entries[at]^uint32(hash))&tagMask != 0 {
			at = (at + 1) & (len(entries) - 1)
		}
		found[j] = at
		if i := entries[at]&s.indexMask - 1; i < uint32(s.count) {
			addresses[keys%group], keys = uintptr(unsafe.Pointer(unsafe.SliceData(s.keys.from(int(i))))), keys+1
		}
	}
	prefetch(addresses[:keys])
}

// eachGroup calls search for each group of records, with the entries at which their
// searches go on. Meanwhile the memory that the next two groups need is on its way.
func (s *Set) eachGroup(sh *shard, records []uint64, search func(first int, places []int)) {
	size := stateWords + s.states.words
	step := group * size
	var places [2][group]int
	s.ahead(sh, records, 0, size)
	s.ahead(sh, records, step, size)
	s.suspects(sh, records, 0, size, &places[0])
	for first, turn := 0, 0; first < len(records); first, turn = first+step, 1-turn {
		s.ahead(sh, records, first+2*step, size)
		s.suspects(sh, records, first+step, size, &places[1-turn])
		search(first, places[turn][:min(group, (len(records)-first)/size)])
	}
}

// probe enters the records that are new, and lists them.
func (s *Set) probe(sh *shard, b *bucket) {
	size, keyFrom := stateWords+s.states.words, stateWords
	if s.Compact() {
		keyFrom = hashWord
	}
	entries, keys, indexMask := sh.entries, s.keys, s.indexMask
	b.fresh = b.fresh[:0]
	s.eachGroup(sh, b.records, func(record int, places []int) {
		for _, at := range places {
			tag, key := uint32(b.records[record+hashWord])&^indexMask, b.records[record+keyFrom:][:keys.words]
			for ; ; at = (at + 1) & (len(entries) - 1) {
				entry := entries[at]
				if entry == 0 {
					sh.fresh++
					entries[at] = tag | uint32(s.count+sh.fresh)
					sh.pending = append(sh.pending, key...)
					b.fresh = append(b.fresh, newcomer{uint32(record), uint32(at)})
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
			record += size
		}
	})
}

// Absent is what Find gives for a state that is not in the set.
const Absent = ^uint32(0)

// Find gives the number of each of the candidates, in an exact set. Any number of workers may find at once.
func (s *Set) Find(c *Candidates, numbers []uint32) {
	size := stateWords + s.states.words
	for part := range c.buckets {
		sh, records := &s.shards[part], c.buckets[part].records
		s.eachGroup(sh, records, func(first int, places []int) {
			for j, at := range places {
				record, number := records[first+j*size:][:size], Absent
				for ; sh.entries[at] != 0; at = (at + 1) & (len(sh.entries) - 1) {
					entry := sh.entries[at]
					if i := entry&s.indexMask - 1; (entry^uint32(record[hashWord]))&^s.indexMask == 0 && s.states.holds(int(i), record[stateWords:]) {
						number = i
						break
					}
				}
				numbers[record[originWord]>>32] = number
			}
		})
	}
}
