package model

import "tolchain/internal/entry"

// EntryName returns the name of the entry at a path, such as "requirements/gap". It is "" if the entry has none, or is not there.
func (m *Model) EntryName(path string) string {
	return m.fields(entry.Path(path)).Get("name").String()
}
