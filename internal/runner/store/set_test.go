package store

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evident/evident/internal/runner/vector"
)

// plainSet is what a Set must do, with states of two words.
type plainSet struct {
	numbers map[[2]uint64]int
	states  [][2]uint64
	parents []int
}

// feed gives both sets rounds of random candidates, many of them repeats.
func feed(t *testing.T, s *Set, plain *plainSet, random *rand.Rand, rounds int) {
	packer := &Packer{}
	for range rounds {
		round, parent, before := make([]*Candidates, 3), len(plain.states)-1, len(plain.states)
		for i := range round {
			columns, order, parents := make([][]uint64, 2), []int32{}, []uint32{}
			for j := range 2500 {
				state := [2]uint64{random.Uint64N(500) * 0x0101010101010101, random.Uint64N(400)}
				columns[0], columns[1] = append(columns[0], state[0]), append(columns[1], state[1])
				order, parents = append(order, int32(j)), append(parents, uint32(parent+1))
				if _, known := plain.numbers[state]; !known {
					plain.numbers[state], plain.states, plain.parents = len(plain.states), append(plain.states, state), append(plain.parents, parent)
				}
			}
			round[i] = &Candidates{}
			packer.PackNew(s, round[i], columns, order, parents)
		}
		fresh, err := s.Sift(round)
		if err != nil || fresh != len(plain.states)-before {
			t.Fatalf("%d new states (%v), want %d", fresh, err, len(plain.states)-before)
		}
		if err := s.Commit(round, fresh); err != nil {
			t.Fatal(err)
		}
	}
}

func (plain *plainSet) check(t *testing.T, s *Set) {
	for i, state := range plain.states {
		if !s.Is(i, state[:]) || !slices.Equal(s.State(i), state[:]) {
			t.Fatalf("state %d is %x, want %x", i, s.State(i), state)
		}
	}
	var want []int
	for i := len(plain.states) - 1; i >= 0; i = plain.parents[i] {
		want = slices.Insert(want, 0, i)
	}
	if got := s.Path(s.Len() - 1); !slices.Equal(got, want) {
		t.Errorf("the path to the last state is %v, want %v", got, want)
	}
}

func TestNumbersStatesInOrderAcrossSaving(t *testing.T) {
	for _, compact := range []bool{false, true} {
		random, plain := rand.New(rand.NewPCG(1, 2)), &plainSet{numbers: map[[2]uint64]int{}}
		s, loaded := New(10, compact, 3), New(10, compact, 1)
		defer s.Close()
		defer loaded.Close()
		feed(t, s, plain, random, 15)
		var saved bytes.Buffer
		if err := s.Save(&saved); err != nil {
			t.Fatal(err)
		}
		if _, err := loaded.Load(&saved, int64(saved.Len())); err != nil {
			t.Fatal(err)
		}
		feed(t, loaded, plain, random, 5)
		plain.check(t, loaded)
	}
}

func TestRepackKeepsNumbers(t *testing.T) {
	random, plain, s := rand.New(rand.NewPCG(3, 4)), &plainSet{numbers: map[[2]uint64]int{}}, New(10, false, 2)
	defer s.Close()
	feed(t, s, plain, random, 10)
	err := s.Repack(13, func(to, from *vector.Batch) {
		to.Resize(from.Rows, 2, nil)
		copy(to.Words, from.Words)
	})
	if err = errors.Join(err, s.Reindex()); err != nil {
		t.Fatal(err)
	}
	feed(t, s, plain, random, 2)
	plain.check(t, s)

	c, numbers, last := &Candidates{}, make([]uint32, 2), plain.states[s.Len()-1]
	new(Packer).Pack(s, c, [][]uint64{{7, last[0]}, {7, last[1]}}, []int32{0, 1}, []uint32{0, 0})
	if s.Find(c, numbers); !slices.Equal(numbers, []uint32{Absent, uint32(s.Len() - 1)}) {
		t.Errorf("found %v", numbers)
	}
}

func TestArenaSpansBlocks(t *testing.T) {
	a := newArena(3)
	a.shift = 4
	defer a.close()
	if err := a.reserve(100); err != nil {
		t.Fatal(err)
	}
	for i := range 100 {
		a.put(i, []uint64{uint64(i) * 0x010101})
	}
	a.forget(21)
	batch := &vector.Batch{}
	batch.Resize(79, 1, nil)
	a.read(21, batch)
	for row, word := range batch.Words[0][:batch.Rows] {
		if word != uint64(21+row)*0x010101 {
			t.Fatalf("item %d is %x", 21+row, word)
		}
	}
}
