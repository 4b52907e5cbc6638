// Package background runs long solving so that it does not hold up edits.
package background

import (
	"runtime"
	"sync"

	"tolchain/solver"
)

var cores = runtime.GOMAXPROCS(0)

// Cores returns how many cores one task may use. It leaves one free.
func Cores() int { return max(cores-1, 1) }

// MaxTerms is the budget of one model on a server.
const MaxTerms = 300_000

// Solving returns the options with which a server solves any model.
func Solving() solver.Options {
	return solver.Options{Cores: Cores(), MaxTerms: MaxTerms, WithoutPieces: true}
}

// addSpareThreads gives Go more threads than there are cores. Go lets a busy goroutine keep its thread for 10 ms, and an edit
// passes through a dozen goroutines; the system, unlike Go, lets one that wakes go first.
var addSpareThreads = sync.OnceFunc(func() { runtime.GOMAXPROCS(3*cores + 2) })

// Run runs a task on a thread of its own, at a low priority where the system has that. A panic reaches the caller.
func Run(task func()) {
	addSpareThreads()
	panicked := make(chan any)
	go func() {
		defer func() { panicked <- recover() }()
		runtime.LockOSThread() // It is never unlocked, so the thread ends with the task.
		lowerPriority()
		task()
	}()
	if cause := <-panicked; cause != nil {
		panic(cause)
	}
}
