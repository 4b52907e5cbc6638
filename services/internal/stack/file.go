package stack

import (
	"encoding/json"

	"tolchain/model"
)

// A modelFile holds what only the file of a model gives: the names of its entries, and all the faces of a part.
type modelFile struct {
	Parts                            map[string]struct{ Faces map[string]string }
	Dimensions, Joints, Requirements map[string]json.RawMessage
}

func readFile(m *model.Model) (file modelFile) {
	if data, err := m.MarshalJSON(); err == nil {
		_ = json.Unmarshal(data, &file) // Without it, the picture has ids for names.
	}
	return file
}

// name returns the name of an entry, or "".
func (f modelFile) name(section, id string) string {
	entries := map[string]map[string]json.RawMessage{"dimensions": f.Dimensions, "joints": f.Joints, "requirements": f.Requirements}
	var fields struct{ Name string }
	_ = json.Unmarshal(entries[section][id], &fields) // An entry in its short form is a text, and has no name.
	return fields.Name
}
