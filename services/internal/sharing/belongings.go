package sharing

import (
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
)

// belongings are the entries of a model that make up one part.
type belongings struct {
	model *model.Model
	part  string
	paths []string // an owner comes before the entries within it
	has   map[string]bool
	// foreign holds each dimension of another part that one of the entries names, as that entry and the dimension.
	foreign [][2]string
}

// belongingsOf finds the part's entry, its features, its dimensions, its plans, and the correlations among those. A dimension is the
// part's if it says so, if both its surfaces lie on the part, or if it has no part and another of the entries names it.
func belongingsOf(m *model.Model, part string) *belongings {
	b := &belongings{model: m, part: part, has: map[string]bool{}}
	path := pathOf(entry.Parts, part)
	b.add(path)
	for _, user := range m.Referrers(path) {
		isPlan := sectionOf(user) == entry.Processes
		if isPlan || sectionOf(user) == entry.Dimensions && partOf(m, user) == part {
			b.add(user)
		}
	}
	for _, c := range m.Correlations() {
		if b.makes(c.Between[0]) && b.makes(c.Between[1]) {
			b.add(pathOf(entry.Correlations, c.ID))
		}
	}
	return b
}

func (b *belongings) add(path string) {
	if b.has[path] {
		return
	}
	b.paths, b.has[path] = append(b.paths, path), true
	for _, inner := range within(b.model, path) {
		b.add(inner)
	}
	for _, dimension := range namedDimensions(b.model, path) {
		if owner := partOf(b.model, dimension); owner == "" || owner == b.part {
			b.add(dimension)
		} else {
			b.foreign = append(b.foreign, [2]string{path, dimension})
		}
	}
}

// makes reports whether a dimension, or an operation as "plan.id", is the part's.
func (b *belongings) makes(size string) bool {
	return slices.ContainsFunc(sizePaths(size), func(path string) bool { return b.has[path] })
}

// batches returns the paths of those that measure the part, in their order.
func (b *belongings) batches() []string {
	measures := map[string]bool{}
	for _, path := range b.paths {
		for _, user := range b.model.Referrers(path) {
			if _, seen := measures[user]; !seen && sectionOf(user) == entry.Measurements {
				measures[user] = b.makes(b.model.Measurement(idOf(user)).Of)
			}
		}
	}
	return slices.DeleteFunc(pathsIn(b.model, entry.Measurements), func(path string) bool { return !measures[path] })
}

// sizePaths returns the paths at which a dimension, or an operation as "plan.id", may lie.
func sizePaths(size string) []string {
	plan, id, dotted := strings.Cut(size, ".")
	if !dotted {
		return []string{pathOf(entry.Dimensions, size)}
	}
	owner := entry.Processes.Path(plan)
	return []string{pathOf(owner.Within("cuts"), id), pathOf(owner.Within("blank"), id)}
}

// partOf returns the part of the dimension at a path, or "".
func partOf(m *model.Model, path string) string {
	if d, _ := m.Dimension(idOf(path)); d != nil { // One that cannot be read is refused when the item is judged.
		return d.Part
	}
	return fieldsOf(m, path).Part
}

// namedDimensions returns the paths of those that a part, a feature or a dimension names.
func namedDimensions(m *model.Model, path string) (paths []string) {
	if top := entry.Path(path).Top(); top != entry.Parts && top != entry.Dimensions {
		return nil
	}
	f := fieldsOf(m, path)
	ids := []string{f.Hole, f.Pin, f.Slot, f.Tab, f.Angle}
	for _, surface := range slices.Sorted(maps.Keys(f.Diameters)) {
		ids = append(ids, f.Diameters[surface])
	}
	for _, id := range ids {
		if id != "" {
			paths = append(paths, pathOf(entry.Dimensions, id))
		}
	}
	return paths
}
