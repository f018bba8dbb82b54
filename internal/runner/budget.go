package runner

// MemoryBudget is the runner's limit on memory, for other searches whose states are on Go's heap.
type MemoryBudget struct{ memory memory }

// NewMemoryBudget allows limit bytes or, if that is not positive, most of what the machine allows.
func NewMemoryBudget(limit int64) *MemoryBudget { return &MemoryBudget{memory{limit: limit}} }

// Spent reports whether the process holds more than it may.
func (b *MemoryBudget) Spent() bool { return !b.memory.affords(0, 0) }
