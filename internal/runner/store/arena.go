package store

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/evident/evident/internal/runner/vector"
)

// ErrNoRoom means that memory has run out, or that states can no longer be numbered.
var ErrNoRoom = errors.New("there is no room for more states")

const (
	// smallRegion is the size up to which memory comes from Go's heap, so that a small search starts at once.
	smallRegion = 1 << 19
	blockBits   = 24 // a block has at most 2^blockBits bytes
	// padding lets the last word of the last item be read whole.
	padding = 8
)

func allocate(size int) ([]byte, error) {
	if size <= smallRegion {
		return make([]byte, size), nil
	}
	return mapRegion(size)
}

func release(region []byte) {
	if len(region) > smallRegion {
		unmapRegion(region)
	}
}

// arena is a growing array of items of a few bytes each, read and written as words.
type arena struct {
	words, bytes int
	lastMask     uint64
	shift        uint // a block holds 2^shift items
	blocks       [][]byte
	first        int // the items before this have been forgotten
}

func newArena(bytes int) *arena {
	words := (bytes + 7) / 8
	return &arena{
		words: words, bytes: bytes, lastMask: ^uint64(0) >> (8 * (8*words - bytes)),
		shift: uint(max(blockBits-bits.Len(uint(bytes)), 0)),
	}
}

// reserve makes room for n items.
func (a *arena) reserve(n int) error {
	full := a.bytes<<a.shift + padding
	for at := max(len(a.blocks)-1, a.first>>a.shift); at<<a.shift < n; at++ {
		for len(a.blocks) <= at {
			a.blocks = append(a.blocks, nil)
		}
		needed := min(n-at<<a.shift, 1<<a.shift)*a.bytes + padding
		if len(a.blocks[at]) >= needed {
			continue
		}
		size := full
		if at == 0 && 2*needed <= smallRegion {
			size = 2 * needed
		}
		block, err := allocate(size)
		if err != nil {
			return err
		}
		copy(block, a.blocks[at])
		release(a.blocks[at])
		a.blocks[at] = block
	}
	return nil
}

// forget gives back the blocks that hold only items before n.
func (a *arena) forget(n int) {
	for at := a.first >> a.shift; at < min(n>>a.shift, len(a.blocks)); at++ {
		release(a.blocks[at])
		a.blocks[at] = nil
	}
	a.first = max(a.first, n)
}

func (a *arena) close() { a.forget(len(a.blocks) << a.shift) }

// from returns the rest of the block, from item i on.
func (a *arena) from(i int) []byte {
	return a.blocks[i>>(a.shift&63)][(i&(1<<(a.shift&63)-1))*a.bytes:]
}

func (a *arena) get(i int, words []uint64) {
	item := a.from(i)
	for w := range words {
		words[w] = binary.LittleEndian.Uint64(item[8*w:])
	}
	words[len(words)-1] &= a.lastMask
}

func (a *arena) holds(i int, words []uint64) bool {
	item, last := a.from(i), len(words)-1
	difference := (binary.LittleEndian.Uint64(item[8*last:]) ^ words[last]) & a.lastMask
	for w, word := range words[:last] {
		difference |= binary.LittleEndian.Uint64(item[8*w:]) ^ word
	}
	return difference == 0
}

// put writes no byte of another item, which another worker may be writing.
func (a *arena) put(i int, words []uint64) {
	item := a.from(i)[:a.bytes]
	for ; len(item) >= 8; item, words = item[8:], words[1:] {
		binary.LittleEndian.PutUint64(item, words[0])
	}
	for at := range item {
		item[at] = byte(words[0] >> (8 * at & 63))
	}
}

// runs yields the items from first up to end as stretches of bytes, each with its padding beyond its length.
func (a *arena) runs(first, end int, yield func(first int, items []byte)) {
	for first < end {
		next := min((first>>a.shift+1)<<a.shift, end)
		yield(first, a.from(first)[:(next-first)*a.bytes])
		first = next
	}
}

// read fills batch with its rows of items from first on.
func (a *arena) read(first int, batch *vector.Batch) {
	a.runs(first, first+batch.Rows, func(at int, items []byte) {
		rows := len(items) / a.bytes
		items = items[:len(items)+padding]
		for w := range batch.Words {
			mask := ^uint64(0)
			if w == a.words-1 {
				mask = a.lastMask
			}
			column := batch.Words[w][at-first:][:rows]
			for row := range column {
				column[row] = binary.LittleEndian.Uint64(items[row*a.bytes+8*w:]) & mask
			}
		}
	})
}
