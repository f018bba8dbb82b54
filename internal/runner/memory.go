package runner

import (
	"fmt"
	"runtime/metrics"
	"time"
)

// memory is the budget of a search: its states, and all that Go's runtime holds.
type memory struct {
	limit   int64 // 0 until the machine has been asked
	checked time.Time
}

const (
	// modestMemory is a size that any machine has, so that a small search need not ask.
	modestMemory = 64 << 20
	// unknownMemory is assumed of a machine that does not say.
	unknownMemory = 8 << 30
)

func (m *memory) allowed() int64 {
	if m.limit <= 0 {
		m.limit = machineMemory(heapBytes()) / 10 * 8
	}
	return m.limit
}

func (m *memory) affords(mapped, more int64) bool {
	m.checked = time.Now()
	needed := heapBytes() + mapped + more
	return m.limit <= 0 && needed < modestMemory || needed <= m.allowed()
}

func heapBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

func showBytes(n int64) string {
	if n >= 1<<30 {
		return fmt.Sprintf("%.1f GiB", float64(n)/(1<<30))
	}
	return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20))
}
