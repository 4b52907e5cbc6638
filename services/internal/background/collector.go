package background

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

const (
	usualPercent = 100       // Go's own: the heap may double between two collections
	mostSpare    = 256 << 20 // bytes that it may grow by beyond that
	reviewEvery  = 5 * time.Second
)

var rareWanted, rareInForce atomic.Bool

// CollectRarely trades up to 256 MiB for fewer collections of garbage, until some seconds after its last call. Sampling makes much
// garbage, and a collection takes all the cores at the usual priority. It does nothing if the operator has set GOGC.
func CollectRarely() {
	rareWanted.Store(true)
	if os.Getenv("GOGC") != "" || !rareInForce.CompareAndSwap(false, true) {
		return
	}
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for ; rareWanted.Swap(false); time.Sleep(reviewEvery) {
			metrics.Read(live)
			debug.SetGCPercent(percentFor(live[0].Value.Uint64()))
		}
		debug.SetGCPercent(usualPercent)
		rareInForce.Store(false)
	}()
}

// percentFor returns by how much a heap of some live bytes may grow.
func percentFor(live uint64) int {
	return usualPercent + int(min(200, 100*mostSpare/max(live, 1)))
}
