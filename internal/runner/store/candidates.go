package store

import (
	"math/bits"
)

// The words of a record, which is a candidate in a bucket.
const (
	originWord = iota // its position among the Candidates, and its parent plus 1
	hashWord
	stateWords
)

// Candidates is a sequence of states that may be new. Their parents never decrease.
type Candidates struct {
	records []uint64
	buckets []bucket // by shard: stretches of records
	count   int      // beyond the last position
	first   int      // the number of the first new state
	parents []uint32
	ranks   []uint64
	_       [cacheLine]byte
}

// cacheLine keeps apart what different workers write.
const cacheLine = 64

type bucket struct {
	records []uint64
	fresh   []newcomer
	_       [cacheLine]byte
}

type newcomer struct{ record, entry uint32 }

// Packer makes one worker's successors into Candidates.
type Packer struct {
	// recent has, at a place given by its hash, a state that was a candidate
	// before. Most repeats are near each other, and end here, in the cache.
	recent  []uint64
	records []uint64
	hashes  []uint64
}

// recentWords is the greatest size of Packer.recent.
const recentWords = 1 << 15

// Forget must be called if candidates were not committed.
func (p *Packer) Forget() { p.recent = p.recent[:0] }

// Pack replaces the contents of c. Candidate i has the words columns[…][order[i]], and the parent parents[i] - 1.
func (p *Packer) Pack(s *Set, c *Candidates, columns [][]uint64, order []int32, parents []uint32) {
	p.list(columns, order, parents)
	c.distribute(p.records, stateWords+len(columns), len(s.shards))
}

// PackNew is Pack, but may leave out a state that it has packed before, in this round or an earlier one.
func (p *Packer) PackNew(s *Set, c *Candidates, columns [][]uint64, order []int32, parents []uint32) {
	words := len(columns)
	places := 1 << (bits.Len(uint(max(min(recentWords/words, 4*s.count), 256))) - 1)
	if len(p.recent) != places*words {
		p.blank(places, words)
	}
	if words == 1 {
		p.listNewWords(columns[0], order, parents)
	} else {
		p.list(columns, order, parents)
		p.dropRecent(words)
	}
	c.distribute(p.records, stateWords+words, len(s.shards))
}

// blank fills recent with states that are never looked for where they stand.
func (p *Packer) blank(places, words int) {
	p.recent = Resized(p.recent, places*words)
	clear(p.recent)
	home := func(state []uint64) int { return int(hashOf(state)) & (places - 1) }
	zeroHome := home(p.recent[:words])
	for state := p.recent[zeroHome*words:][:words]; home(state) == zeroHome; {
		state[0]++
	}
}

// Resized returns a list of n items of any value, in the place of list if they fit. Else
// it leaves much to spare, since room that is never touched costs less than garbage.
func Resized[T any](list []T, n int) []T {
	if n > cap(list) {
		return make([]T, n, 2*n)
	}
	return list[:n]
}

func (p *Packer) list(columns [][]uint64, order []int32, parents []uint32) {
	size := stateWords + len(columns)
	p.records, p.hashes = Resized(p.records, len(order)*size), Resized(p.hashes, len(order))
	records, hashes := p.records, p.hashes
	for i := range hashes {
		hashes[i] = seed
	}
	for w, column := range columns {
		for i, at := range order {
			records[i*size+stateWords+w], hashes[i] = column[at], mix(hashes[i], column[at])
		}
	}
	for i, hash := range hashes {
		records[i*size+originWord], records[i*size+hashWord] = uint64(i)<<32|uint64(parents[i]), hash
	}
}

// nonzero is 1 or 0, without a branch.
func nonzero(word uint64) int { return int((word | -word) >> 63) }

func (p *Packer) dropRecent(words int) {
	records, size, mask, kept := p.records, stateWords+words, len(p.recent)/words-1, 0
	for at := 0; at < len(records); at += size {
		from, to := records[at:][:size], records[kept:][:size]
		recent, difference := p.recent[(int(from[hashWord])&mask)*words:][:words], uint64(0)
		to[originWord], to[hashWord] = from[originWord], from[hashWord]
		for w, word := range from[stateWords:] {
			difference |= recent[w] ^ word
			recent[w], to[stateWords+w] = word, word
		}
		kept += size * nonzero(difference)
	}
	p.records = records[:kept]
}

// listNewWords is list and dropRecent in one, for states of one word.
func (p *Packer) listNewWords(column []uint64, order []int32, parents []uint32) {
	const size = stateWords + 1
	records, recent, kept := Resized(p.records, len(order)*size), p.recent, 0
	for i, at := range order {
		word := column[at]
		hash := mix(seed, word)
		place := &recent[int(hash)&(len(recent)-1)]
		*(*[size]uint64)(records[kept:]) = [size]uint64{uint64(i)<<32 | uint64(parents[i]), hash, word}
		kept += size * nonzero(*place^word)
		*place = word
	}
	p.records = records[:kept]
}

// distribute sorts records into buckets.
func (c *Candidates) distribute(records []uint64, size, shards int) {
	if len(c.buckets) != shards {
		c.buckets = make([]bucket, shards)
	}
	if c.count = 0; len(records) > 0 {
		c.count = int(records[len(records)-size+originWord]>>32) + 1
	}
	if c.records = Resized(c.records, len(records)); shards == 1 {
		copy(c.records, records)
		c.buckets[0].records = c.records
		return
	}
	var used [mostShards]int
	for at := hashWord; at < len(records); at += size {
		part, _ := place(records[at], shards)
		used[part%mostShards] += size
	}
	start := 0
	for part := range c.buckets {
		c.buckets[part].records, used[part], start = c.records[start:][:used[part]], start, start+used[part]
	}
	for sorted := c.records; len(records) > 0; records = records[size:] {
		part, _ := place(records[hashWord], shards)
		to := sorted[used[part%mostShards]:][:size]
		used[part%mostShards] += size
		for w := range to {
			to[w] = records[w]
		}
	}
}
