package store

import (
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

// ErrDamaged means that what was loaded is not what Save writes.
var ErrDamaged = errors.New("the saved states are inconsistent")

// Save writes the states, but not the table.
func (s *Set) Save(w io.Writer) error {
	err := binary.Write(w, binary.LittleEndian, append([]uint64{uint64(s.count), uint64(s.states.first), uint64(len(s.parents))}, s.parents...))
	s.eachRun(func(items []byte) {
		if err == nil {
			_, err = w.Write(items)
		}
	})
	return err
}

func (s *Set) eachRun(visit func(items []byte)) {
	s.states.runs(s.states.first, s.count, func(_ int, items []byte) { visit(items) })
	if s.Compact() {
		s.keys.runs(0, s.count, func(_ int, items []byte) { visit(items) })
	}
}

// Load fills an empty set from what Save wrote, which has at most size bytes.
// It returns the number of the first state that can be read.
func (s *Set) Load(r io.Reader, size int64) (first int, err error) {
	var header [3]uint64
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil {
		return 0, err
	}
	count, forgotten, parentWords := header[0], header[1], header[2]
	if count > uint64(size)/uint64(s.keys.bytes) || count >= 1<<32 || forgotten > count || forgotten > 0 && !s.Compact() ||
		count-forgotten > uint64(size)/uint64(s.states.bytes) || parentWords > count/32+1 {
		return 0, ErrDamaged
	}
	s.count, s.states.first, s.parents = int(count), int(forgotten), make([]uint64, parentWords)
	if err := errors.Join(binary.Read(r, binary.LittleEndian, s.parents), s.states.reserve(s.count), s.keys.reserve(s.count)); err != nil {
		return 0, err
	}
	s.eachRun(func(items []byte) {
		if err == nil {
			_, err = io.ReadFull(r, items)
		}
	})
	if err != nil || !s.parentsComeFirst() {
		return 0, errors.Join(ErrDamaged, err)
	}
	return s.states.first, s.Reindex()
}

func (s *Set) parentsComeFirst() bool {
	i := 0
	for at, word := range s.parents {
		for ; word != 0; word, i = word&(word-1), i+1 {
			if parent := 64*at + bits.TrailingZeros64(word) - i - 1; parent >= i {
				return false
			}
		}
	}
	return i == s.count
}
