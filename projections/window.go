package projections

import (
	"slices"

	"tolchain/model"
)

// Models of neighbouring revisions share all but their changes, so these two limits bound the memory of a window.
const (
	windowRevisions = 256
	windowBytes     = 1 << 20 // of the changes within it
)

// A window holds the models of some revisions in a row. It spares a fold of the whole project to an edit whose base others have
// passed, and to a walk through the history. It never changes, and its zero value is empty.
type window struct {
	last  int // its newest revision
	steps []step
}

// A step is a model, and the length of the change that led to it.
type step struct {
	model *model.Model
	bytes int
}

// at returns the model of a revision, or nil.
func (w window) at(revision int) *model.Model {
	if back := w.last - revision; back >= 0 && back < len(w.steps) {
		return w.steps[len(w.steps)-1-back].model
	}
	return nil
}

// with returns the window after some more steps, which end at a revision.
func (w window) with(revision int, steps ...step) window {
	if w.last != revision-len(steps) {
		w = window{}
	}
	all := slices.Concat(w.steps, steps)
	first, bytes := len(all)-1, 0
	for first > 0 && len(all)-first < windowRevisions && bytes+all[first].bytes <= windowBytes {
		first, bytes = first-1, bytes+all[first].bytes
	}
	clear(all[:first]) // Otherwise the array would keep those models.
	return window{revision, all[first:]}
}
