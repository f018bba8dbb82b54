// Package store keeps the states of a breadth-first search.
//
// States lie end to end in an arena, in the order of their discovery, so the
// arena is also the queue. An open-addressed table of 32-bit entries finds them:
// an entry is a state's number and, in the bits left over, part of its hash.
//
// New states arrive in rounds. Workers sort their candidates by shard, a part of
// the table; each shard is then probed by one worker, in the candidates' order;
// and the new ones are appended in that order too. So no lock is taken, and the
// numbering is that of a sequential search, whatever the number of workers.
//
// In that numbering parents never decrease, so they cost two bits a state.
package store

import (
	"math/bits"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/evident/evident/internal/runner/vector"
)

// Set is a numbered set of packed states. It must be closed.
type Set struct {
	// Afford reports whether so many more bytes may be used.
	Afford func(bytes int) bool

	crew   Crew
	states *arena
	keys   *arena // the states, or their fingerprints
	count  int
	// parents has bit i + p + 1 set if state i has the parent p, which is -1 for an initial state.
	parents []uint64

	region    []byte
	shards    []shard
	indexMask uint32 // the bits of an entry that hold a number plus 1
}

const (
	// mostShards keeps a small table from being cut too fine.
	mostShards = 32
	// fingerprintBytes is the size of a key in a compact set.
	fingerprintBytes = 8
	// fullPercent is the load at which the table grows.
	fullPercent = 80
)

// New returns an empty set of states of so many bytes. A compact one keeps only
// fingerprints of the states that it is told to Forget.
func New(bytes int, compact bool, crew Crew) *Set {
	s := &Set{Afford: func(int) bool { return true }, crew: crew, states: newArena(bytes), shards: make([]shard, min(int(crew), mostShards))}
	if s.keys = s.states; compact {
		s.keys = newArena(fingerprintBytes)
	}
	return s
}

// Close gives the memory back.
func (s *Set) Close() {
	s.states.close()
	s.keys.close()
	s.dropTable()
}

// Len returns the number of states.
func (s *Set) Len() int { return s.count }

// Compact reports whether states are told apart by their fingerprints.
func (s *Set) Compact() bool { return s.keys != s.states }

// Mapped returns the number of bytes in use outside Go's heap.
func (s *Set) Mapped() int {
	if !regionsAreMapped {
		return 0
	}
	bytes := len(s.region) + (s.count-s.states.first)*s.states.bytes
	if s.Compact() {
		bytes += s.count * fingerprintBytes
	}
	return bytes
}

// Forget says that the states before n will not be read again.
func (s *Set) Forget(n int) {
	if s.Compact() {
		s.states.forget(n)
	}
}

// Read fills the rows of batch with the states from first on.
func (s *Set) Read(first int, batch *vector.Batch) { s.states.read(first, batch) }

// State returns the words of state i.
func (s *Set) State(i int) []uint64 {
	words := make([]uint64, s.states.words)
	s.states.get(i, words)
	return words
}

// Is reports whether words is state i.
func (s *Set) Is(i int, words []uint64) bool {
	if s.Compact() {
		words = []uint64{hashOf(words)}
	}
	return s.keys.holds(i, words)
}

// Path returns the numbers of the states on a shortest way from an initial state to state i.
func (s *Set) Path(i int) []int {
	var path []int
	word, before := len(s.parents), s.count // before counts the bits in earlier words
	for i >= 0 {
		path = append(path, i)
		for before > i {
			word--
			before -= bits.OnesCount64(s.parents[word])
		}
		rest := s.parents[word]
		for range i - before {
			rest &= rest - 1
		}
		i = 64*word + bits.TrailingZeros64(rest) - i - 1
	}
	slices.Reverse(path)
	return path
}

func mix(hash, word uint64) uint64 {
	hash = (hash ^ word ^ word>>31) * 0xbf58476d1ce4e5b9
	hash = (hash ^ hash>>29) * 0x94d049bb133111eb
	return hash ^ hash>>32
}

const seed = 0x9e3779b97f4a7c15

func hashOf(words []uint64) uint64 {
	hash := uint64(seed)
	for _, word := range words {
		hash = mix(hash, word)
	}
	return hash
}

// place returns the shard of a hash, and how far along that its home is, in 2^32nds.
func place(hash uint64, shards int) (int, uint32) {
	scaled := (hash >> 32) * uint64(shards)
	return int(scaled >> 32), uint32(scaled)
}

func (s *Set) dropTable() {
	release(s.region)
	s.region = nil
	for i := range s.shards {
		s.shards[i].entries, s.shards[i].count = nil, 0
	}
}

// sizeFor returns the size of a shard that holds so many entries.
func (s *Set) sizeFor(entries int) int {
	const roomy = 1 << 20 // entries; up to here memory is no object, so the table is rebuilt less often
	size := max(len(s.shards[0].entries), 256)
	for size*fullPercent < entries*100 {
		if size *= 2; 2*size*len(s.shards) <= roomy {
			size *= 2
		}
	}
	return size
}

// grow makes the table hold so many entries in each shard. It is built afresh
// from the arena, so the old one is never held beside it.
func (s *Set) grow(entries int) error {
	size := s.sizeFor(entries)
	if size == len(s.shards[0].entries) {
		return nil
	}
	if uint64(size)*uint64(len(s.shards)) > 1<<32 || !s.Afford(4*size*len(s.shards)-len(s.region)) {
		return ErrNoRoom
	}
	return s.rebuild(size)
}

func (s *Set) rebuild(size int) error {
	s.dropTable()
	region, err := allocate(4 * size * len(s.shards))
	if err != nil {
		return err
	}
	s.region, s.indexMask = region, uint32(uint64(1)<<bits.Len(uint(size*len(s.shards)-1))-1)
	all := unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(region))), len(region)/4)
	for i := range s.shards {
		s.shards[i].entries = all[i*size:][:size]
	}
	const run = 1 << 14
	counts := make([]atomic.Int64, len(s.shards))
	s.crew.Do((s.count+run-1)/run, func(_, i int) { s.enter(i*run, min((i+1)*run, s.count), counts) })
	for i := range s.shards {
		s.shards[i].count = int(counts[i].Load())
	}
	return nil
}

// enter puts the states from first up to end into the table, which has room for them.
func (s *Set) enter(first, end int, counts []atomic.Int64) {
	var (
		hashes    [2][group]uint64
		addresses [group]uintptr
		added     [mostShards]int64
	)
	key, waiting := make([]uint64, s.keys.words), hashes[0][:0]
	for turn := 1; first < end || len(waiting) > 0; turn, first = 1-turn, first+group {
		next := hashes[turn][:min(max(end-first, 0), group)]
		for j := range next {
			next[j] = s.hashAt(first+j, key)
			part, along := place(next[j], len(s.shards))
			addresses[j] = s.shards[part].address(along)
		}
		prefetch(addresses[:len(next)])
		for j, hash := range waiting {
			part, along := place(hash, len(s.shards))
			sh, entry := &s.shards[part], uint32(hash)&^s.indexMask|uint32(first-group+j+1)
			for at := sh.home(along); atomic.LoadUint32(&sh.entries[at]) != 0 || !atomic.CompareAndSwapUint32(&sh.entries[at], 0, entry); {
				at = (at + 1) & (len(sh.entries) - 1)
			}
			added[part]++
		}
		waiting = next
	}
	for part := range counts {
		counts[part].Add(added[part])
	}
}

// Reindex builds the table after the arena has changed.
func (s *Set) Reindex() error {
	var loads [mostShards]int
	key := make([]uint64, s.keys.words)
	for i := range s.count {
		part, _ := place(s.hashAt(i, key), len(s.shards))
		loads[part]++
	}
	return s.rebuild(s.sizeFor(slices.Max(loads[:])))
}

func (s *Set) hashAt(i int, key []uint64) uint64 {
	if s.keys.get(i, key); s.Compact() {
		return key[0]
	}
	return hashOf(key)
}

// Repack replaces each state of an exact set with one of so many bytes. Convert
// fills a batch with the rows of another, and is called by several workers at once.
// Reindex must follow, unless there is an error, which leaves the set as it was.
func (s *Set) Repack(bytes int, convert func(to, from *vector.Batch)) error {
	old, repacked := s.states, newArena(bytes)
	if !s.Afford(s.count * max(bytes-old.bytes, 0)) {
		return ErrNoRoom
	}
	if err := repacked.reserve(s.count); err != nil {
		repacked.close()
		return err
	}
	const run = 1 << 18
	batches := make([][2]vector.Batch, s.crew)
	for first := 0; first < s.count; first += run {
		end := min(first+run, s.count)
		s.crew.Do((end-first+vector.Lanes-1)/vector.Lanes, func(worker, i int) {
			from, to, at := &batches[worker][0], &batches[worker][1], first+i*vector.Lanes
			from.Resize(min(vector.Lanes, end-at), old.words, nil)
			old.read(at, from)
			convert(to, from)
			words := make([]uint64, repacked.words)
			for row := range from.Rows {
				for w := range words {
					words[w] = to.Words[w][row]
				}
				repacked.put(at+row, words)
			}
		})
		old.forget(end)
	}
	old.close()
	s.states, s.keys = repacked, repacked
	return nil
}
