package history

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"

	"tolchain/events"
	"tolchain/model"
)

// removalsPage is how many changes are read at once in the search for removals.
const removalsPage = 5000

// Replaced returns the path of an entry that some edits change or rename, if it has been removed since the revision base
// and another has taken its id. It returns "" if there is none. A merge compares only values, and would edit the newcomer.
func (h *History) Replaced(line string, base int, edits []model.Edit) (string, error) {
	newest := h.store.Summary(line).Revision
	removals, err := h.removals(line, base, newest)
	if err != nil || len(removals) == 0 {
		return "", err
	}
	state, errTeam := h.Team(line)
	now, errModel := h.store.Model(line, newest)
	if err := cmp.Or(errTeam, errModel); err != nil {
		return "", err
	}
	edits = slices.DeleteFunc(slices.Clone(edits), func(e model.Edit) bool { return e.Op != model.Changed && e.Op != model.Renamed })
	pathsAt := func(revision int) func(model.Edit) string {
		_, moved, _ := model.Follow(edits, state.RenamesIn(base, revision)) // The merge reports any conflict.
		return func(e model.Edit) string { return cmp.Or(moved[e.Path], e.Path) }
	}
	present := pathsAt(newest)
	for _, removal := range removals {
		then := pathsAt(removal.revision - 1)
		for _, e := range edits {
			if removal.paths[then(e)] && now.Has(present(e)) {
				return then(e), nil
			}
		}
	}
	return "", nil
}

// A removal holds the paths of the entries that one change removed.
type removal struct {
	revision int
	paths    map[string]bool
}

// removals returns the removals after the revision base, newest first. It leaves out each that has been taken back.
func (h *History) removals(line string, base, newest int) (found []removal, err error) {
	reverted := map[int]bool{}
	for from := newest; from > base; from -= removalsPage {
		stored, err := h.store.Changes(line, from, base+1, removalsPage)
		if err != nil {
			return nil, err
		}
		for _, data := range stored {
			if !bytes.Contains(data, []byte(`.removed"`)) && !bytes.Contains(data, []byte(`"reverts"`)) {
				continue
			}
			var c events.Change
			if err := json.Unmarshal(data, &c); err != nil {
				return nil, err
			}
			if reverted[c.Revision] {
				continue
			}
			reverted[c.Reverts] = true
			if paths := removedPaths(&c); len(paths) > 0 {
				found = append(found, removal{c.Revision, paths})
			}
		}
	}
	return found, nil
}

func removedPaths(c *events.Change) map[string]bool {
	paths := map[string]bool{}
	for _, e := range events.Edits(c.Events) {
		if e.Op == model.Removed {
			paths[e.Path] = true
		}
	}
	return paths
}
