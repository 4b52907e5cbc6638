package worker

import (
	"testing"

	"tolchain/solver"
)

func TestStatisticsThatAreHeldBackGiveWayToLaterChanges(t *testing.T) {
	long := func() *solver.Measured { return &solver.Measured{Batches: make([]solver.Batch, mostBatchesAtOnce+1)} }
	changed := func(sizes map[string]*solver.Measured, removed ...string) *solver.Changes {
		return &solver.Changes{Results: solver.Results{Measurements: sizes}, Removed: removed}
	}
	held := heldBack(nil).exchange(changed(map[string]*solver.Measured{"kept": long(), "gone": long(), "shortened": long()}), true)
	short := &solver.Measured{}
	second := changed(map[string]*solver.Measured{"shortened": short}, "measurements/gone")
	held = held.exchange(second, true)
	if len(second.Measurements) != 1 || second.Measurements["shortened"] != short || !second.Refining {
		t.Errorf("the second edit reports %+v", second)
	}
	last := changed(nil)
	if held = held.exchange(last, false); len(held) > 0 || len(last.Measurements) != 1 || last.Measurements["kept"] == nil || last.Refining {
		t.Errorf("the last report is %+v, and leaves %v", last, held)
	}
}
