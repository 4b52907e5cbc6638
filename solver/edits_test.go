package solver_test

import (
	"fmt"
	"maps"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/model"
	"tolchain/solver"
)

// randomEdits says how a model is edited at random. In a patch, %d stands for a digit from 1 to 9. In a patch and in a rename, @
// and # each stand for a number below modules.
type randomEdits struct {
	model   string
	patches []string
	renames [][2]string // a path, and its new id
	modules int
	steps   int
	options solver.Options
}

// draw returns the edits of one patch or rename, which are none if that does not suit the model.
func (r randomEdits) draw(rt *rapid.T, m *model.Model) (edits []model.Edit) {
	module := rapid.Map(rapid.IntRange(0, max(r.modules-1, 0)), func(i int) string { return fmt.Sprint(i) })
	fill := strings.NewReplacer("@", module.Draw(rt, "module"), "#", module.Draw(rt, "other"), "%d", fmt.Sprint(rapid.IntRange(1, 9).Draw(rt, "digit")))
	pick := 0
	for _, bit := range rapid.SliceOfN(rapid.Bool(), 12, 12).Draw(rt, "edit") { // A drawn number would favour the first edits.
		if pick *= 2; bit {
			pick++
		}
	}
	pick %= len(r.patches) + len(r.renames)
	if pick < len(r.patches) {
		rt.Log(fill.Replace(r.patches[pick]))
		edits, _ = m.Patch([]byte(fill.Replace(r.patches[pick])))
		return edits
	}
	rename := r.renames[pick-len(r.patches)]
	rt.Log(fill.Replace(rename[0] + " to " + rename[1]))
	edits, _ = m.Rename(fill.Replace(rename[0]), fill.Replace(rename[1]))
	return edits
}

// checkAgainstFresh checks after each edit that all which a Live has given out is what a fresh solve gives.
func (r randomEdits) checkAgainstFresh(t *testing.T) {
	first := read(t, r.model)
	rapid.Check(t, func(rt *rapid.T) {
		m, live := first, solver.NewLive(first, r.options)
		seen := maps.Collect(live.Take().Entries())
		for range r.steps {
			next, edits, err := m.Merge(r.draw(rt, m))
			if err != nil || len(edits) == 0 {
				continue
			}
			before := m
			m = next
			if rapid.IntRange(0, 7).Draw(rt, "back") == 7 { // A Live also goes back along edits.
				live.Update(next, edits)
				m = before
			}
			live.Update(m, edits)
			changes := live.Take()
			maps.Insert(seen, changes.Entries())
			for _, gone := range changes.Removed {
				delete(seen, gone)
			}
			fresh := solver.NewLive(m, r.options).Results()
			if want := maps.Collect(fresh.Entries()); !reflect.DeepEqual(want, seen) { // This is far quicker than a diff.
				same(rt, want, seen)
			}
			same(rt, fresh.Verdict, changes.Verdict)
		}
	})
}
