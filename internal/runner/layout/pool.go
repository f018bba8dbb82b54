package layout

import (
	"sync"

	"github.com/zeebo/xxh3"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// mostPooled is far more values than memory holds.
const mostPooled = 1<<31 - 2

// Pool numbers values of one shape from 1, as they are first seen. The numbers
// depend on the timing of workers, so nothing that is reported may depend on
// them. A pool is safe for concurrent use.
type Pool struct {
	Type *ir.Type
	ID   int

	lock    sync.RWMutex
	values  []value.Value
	numbers map[uint64]int32 // by hash, or by the next free number after it
}

// Number returns the number of v.
func (p *Pool) Number(v value.Value) int64 {
	var buffer [256]byte
	hash := xxh3.Hash(value.AppendKey(buffer[:0], v))
	p.lock.Lock()
	defer p.lock.Unlock()
	for ; p.numbers[hash] != 0; hash++ {
		if n := p.numbers[hash]; value.Equal(p.values[n-1], v) {
			return int64(n)
		}
	}
	p.values = append(p.values, v)
	p.numbers[hash] = int32(len(p.values))
	return int64(len(p.values))
}

// Value returns value number n, or nil if there is none.
func (p *Pool) Value(n int64) value.Value {
	if values := p.Values(); n >= 1 && n <= int64(len(values)) {
		return values[n-1]
	}
	return nil
}

// Values returns the values so far, in order. The caller must not change them.
func (p *Pool) Values() []value.Value {
	p.lock.RLock()
	defer p.lock.RUnlock()
	return p.values
}
