package entry

import "slices"

// localFields lists, by the key of a section, the fields of a pinned entry that belong to the project that uses it.
var localFields = map[string][]string{
	"parts":        {"name", "move", "turn", "cad_file", "cad_instance"},
	"features":     {"cad_faces", "lost"},
	"measurements": {"serials"},
	"methods":      {"name", "note"},
	"materials":    {"name", "note"},
}

// LocalFields returns the fields of a section's entries that no pin locks, such as the place of a part in its assembly. The
// digests that pins store leave these fields out, so a change of the list makes stored pins count as altered.
func (s Section) LocalFields() []string { return slices.Clone(localFields[s.Key()]) }

// IsLocalField reports whether no pin locks a field of the entry at a path.
func (p Path) IsLocalField(field string) bool {
	return slices.Contains(localFields[p.Section().Key()], field)
}
