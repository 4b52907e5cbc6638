package entry

import "slices"

// EquipmentFields are the fields of a plan's step that only its operation sheet reads. The first three belong to the step's
// whole operation.
var EquipmentFields = []string{"op_name", "machine", "fixture", "tool", "gauge"}

// OnlyDescribes reports whether a field of the entry at a path is there for people to read, or records single units, so that no
// figure of the design depends on it.
func (p Path) OnlyDescribes(field string) bool {
	switch p.Top() {
	case Document, Drawings, Builds, Concessions:
		return true
	case Processes:
		if slices.Contains(EquipmentFields, field) {
			return true
		}
	case Parts:
		if field == "number" || field == "revision" {
			return true
		}
	}
	return field == "name" || field == "note"
}
