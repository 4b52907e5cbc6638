// Package wake lets any goroutine wake one other, without waiting for it.
package wake

import (
	"context"
	"time"
)

// A Signal wakes the goroutine that receives from it. Several raises before that receive count as one.
type Signal chan struct{}

// NewSignal returns a signal that is not raised.
func NewSignal() Signal { return make(Signal, 1) }

// Raise raises the signal. It never blocks.
func (s Signal) Raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// Lower takes back a raise that nobody has received. It never blocks.
func (s Signal) Lower() {
	select {
	case <-s:
	default:
	}
}

// Wait receives the signal. It returns false if the time runs out or ctx ends first.
func (s Signal) Wait(ctx context.Context, timeout time.Duration) bool {
	select {
	case <-s:
		return true
	case <-time.After(timeout):
	case <-ctx.Done():
	}
	return false
}
