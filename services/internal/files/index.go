package files

import (
	"maps"
	"slices"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

// An Index holds the files that some changes name. For each id, it has the file's name in each project that has it.
type Index map[string]map[string]string

// Note adds the files that a change of a project names.
func (x Index) Note(project string, c *events.Change) {
	for _, e := range c.Events {
		id, name, ok := team.FileOf(e)
		if !ok {
			continue
		}
		if x[id] == nil {
			x[id] = map[string]string{}
		}
		x[id][project] = name
	}
}

// IDs returns the ids of the files, sorted.
func (x Index) IDs() []string { return slices.Sorted(maps.Keys(x)) }

// Damage says of a file, for each project that has it, that it is damaged.
func (x Index) Damage(id string) (all []message.Message) {
	for _, project := range slices.Sorted(maps.Keys(x[id])) {
		all = append(all, message.At(project, Damage(x[id][project])))
	}
	return all
}

// Damage says that the file with a name is damaged.
func Damage(name string) message.Message {
	return message.New("files.named_damaged", "the file %q is damaged: %v", name, ErrDamaged)
}
