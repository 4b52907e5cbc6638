package worker

import (
	"maps"

	"tolchain/internal/entry"
	"tolchain/solver"
)

// mostBatchesAtOnce is how many batches a size may have for its statistics to go out with the first results of an edit.
const mostBatchesAtOnce = 20

// heldBack holds statistics, by what was measured, that wait for the report of the refined figures. Those of a hundred batches are
// many times as long as all else that an edit changes, and decide no verdict.
type heldBack map[string]*solver.Measured

// exchange returns what is held back after some changes. With hold, it takes the long statistics out of those, and marks them as
// still refining. Otherwise it puts in all that was held.
func (held heldBack) exchange(changes *solver.Changes, hold bool) heldBack {
	all := heldBack{}
	maps.Copy(all, held)
	for _, path := range changes.Removed {
		if of, measured := entry.Path(path).In(entry.Measurements); measured {
			delete(all, of)
		}
	}
	maps.Copy(all, changes.Measurements)
	changes.Measurements = map[string]*solver.Measured{}
	for of, measured := range all {
		if !hold || len(measured.Batches) <= mostBatchesAtOnce {
			changes.Measurements[of] = measured
			delete(all, of)
		}
	}
	changes.Refining = changes.Refining || len(all) > 0
	return all
}
