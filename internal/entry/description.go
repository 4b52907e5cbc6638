package entry

import "slices"

// EquipmentFields are the fields of a plan's step that only its operation sheet reads. The first three belong to the step's
// whole operation.
var EquipmentFields = []string{"op_name", "machine", "fixture", "tool", "gauge"}

// OnlyDescribes reports whether a field of the entry at a path is there for people to read, so that no figure depends on it.
func (p Path) OnlyDescribes(field string) bool {
	return field == "name" || field == "note" || p.Top() == Processes && slices.Contains(EquipmentFields, field)
}
