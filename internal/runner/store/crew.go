package store

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Crew is a number of workers.
type Crew int

// Do runs tasks 0 to n-1, and tells each which worker it has. A panic in any is raised in the caller.
func (c Crew) Do(n int, task func(worker, i int)) {
	if c == 1 || n == 1 {
		for i := range n {
			task(0, i)
		}
		return
	}
	var (
		next    atomic.Int64
		fault   atomic.Pointer[string]
		running sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				fault.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(worker, i)
		}
	}
	for worker := 1; worker < min(int(c), n); worker++ {
		running.Go(func() { work(worker) })
	}
	work(0)
	running.Wait()
	if cause := fault.Load(); cause != nil {
		panic(*cause)
	}
}
