package solver

import (
	"sync"
	"sync/atomic"
)

// inParallel calls do for each number below n, on up to that many cores.
func inParallel(n, cores int, do func(int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var others sync.WaitGroup
	for range min(n, cores) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
