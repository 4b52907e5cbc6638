package wake

import (
	"context"
	"testing"
	"time"
)

func TestSeveralRaisesWakeOnce(t *testing.T) {
	s := NewSignal()
	s.Raise()
	s.Raise()
	if !s.Wait(t.Context(), time.Minute) {
		t.Error("a raised signal did not wake")
	}
	if s.Wait(t.Context(), time.Millisecond) {
		t.Error("the signal woke a second time")
	}
}

func TestALoweredSignalDoesNotWake(t *testing.T) {
	s := NewSignal()
	s.Lower()
	s.Raise()
	s.Lower()
	if s.Wait(t.Context(), time.Millisecond) {
		t.Error("a lowered signal woke")
	}
}

func TestAWaitEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if NewSignal().Wait(ctx, time.Hour) {
		t.Error("a signal that nobody raised woke")
	}
}
