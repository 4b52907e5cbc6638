package sharing

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
)

// matchPart finds, for a part that is replaced, the entries that those of the item take the place of.
func (c *itemCopy) matchPart() {
	b := belongingsOf(c.model, idOf(c.path))
	for _, path := range b.paths {
		if !c.sharedWithOthers(b, path) {
			c.outgoing[path] = true
		}
	}
	c.matchFeatures()
	for _, key := range []func(*model.Model, string) string{c.bySurfaces, c.byRole, byID, byNominal} {
		c.matchBy(entry.Dimensions, key)
	}
	c.matchBy(entry.Processes, func(m *model.Model, path string) string { return cmp.Or(fieldsOf(m, path).Direction, string(entry.X)) })
	c.matchBy(entry.Correlations, byID)
	for _, path := range contents(c.content) {
		if owner := sectionOf(path).Owner(); owner.Section() == entry.Processes && c.local[string(owner)] != "" {
			c.match(path, c.local[string(owner)]+path[len(owner):])
		}
	}
	c.matchBatches(b.batches())
}

// sharedWithOthers reports whether an entry is a dimension of no part that another part names too, and so must stay as it is.
func (c *itemCopy) sharedWithOthers(b *belongings, path string) bool {
	return sectionOf(path) == entry.Dimensions && partOf(c.model, path) == "" && slices.ContainsFunc(c.model.Referrers(path), func(user string) bool {
		top := entry.Path(user).Top()
		return !b.has[user] && (top == entry.Parts || top == entry.Dimensions)
	})
}

// matchBy matches the entries of a section that are still free, and that are the only ones on each side with some key other than "".
func (c *itemCopy) matchBy(section entry.Section, key func(*model.Model, string) string) {
	theirs, ours := map[string][]string{}, map[string][]string{}
	for _, path := range pathsIn(c.content, section) {
		if c.local[path] == "" {
			theirs[key(c.content, path)] = append(theirs[key(c.content, path)], path)
		}
	}
	for path := range c.outgoing {
		if sectionOf(path) == section && !c.given[path] {
			ours[key(c.model, path)] = append(ours[key(c.model, path)], path)
		}
	}
	for k, paths := range theirs {
		if k != "" && len(paths) == 1 && len(ours[k]) == 1 {
			c.match(paths[0], ours[k][0])
		}
	}
}

func byID(_ *model.Model, path string) string { return idOf(path) }

// bySurfaces is the key of a dimension that says between which surfaces it lies.
func (c *itemCopy) bySurfaces(m *model.Model, path string) string {
	d, _ := m.Dimension(idOf(path))
	if d == nil || d.From == "" {
		return ""
	}
	_, from, _ := strings.Cut(d.From, ".")
	_, to, _ := strings.Cut(d.To, ".")
	return strings.Join([]string{c.surfaceKey(m, from), c.surfaceKey(m, to), d.Direction}, " ")
}

// byRole is the key of a dimension that says of which feature or cylinder it is the size.
func (c *itemCopy) byRole(m *model.Model, path string) string {
	var surfaces []string
	for _, user := range m.Referrers(path) {
		if sectionOf(user).Key() == "features" {
			surfaces = append(surfaces, c.surfaceKey(m, idOf(user)))
		} else if sectionOf(user) == entry.Parts {
			diameters := fieldsOf(m, user).Diameters
			maps.DeleteFunc(diameters, func(_, dimension string) bool { return dimension != idOf(path) })
			surfaces = slices.AppendSeq(surfaces, maps.Keys(diameters))
		}
	}
	slices.Sort(surfaces)
	return strings.Join(slices.Compact(surfaces), " ")
}

// byNominal is the key of a dimension that gives its nominal. It is "" for a nominal of zero, which runouts and tilts all have.
func byNominal(m *model.Model, path string) string {
	d, _ := m.Dimension(idOf(path))
	if d == nil || d.Size.Nominal == 0 {
		return ""
	}
	return strconv.FormatFloat(d.Size.Nominal, 'g', 12, 64) + d.Size.Unit + d.Direction
}

// matchBatches matches each batch of the item with one that holds the very same figures, as the copy of a project has. Its values
// would otherwise count twice. The project's other batches are its own, and stay.
func (c *itemCopy) matchBatches(batches []string) {
	keyOf := func(size string, b *model.Measurement) string {
		return fmt.Sprintln(size, b.Date, b.Values, b.Count, b.Mean, b.Deviation, b.Retired)
	}
	ours := map[string][]string{}
	for _, local := range batches {
		b := c.model.Measurement(idOf(local))
		key := keyOf(sizePath(c.model, b.Of), b)
		ours[key] = append(ours[key], local)
	}
	for _, path := range pathsIn(c.content, entry.Measurements) {
		b := c.content.Measurement(idOf(path))
		if key := keyOf(c.local[sizePath(c.content, b.Of)], b); len(ours[key]) > 0 {
			c.outgoing[ours[key][0]] = true
			c.match(path, ours[key][0])
			ours[key] = ours[key][1:]
		}
	}
}

// sizePath returns the path of a dimension, or of an operation as "plan.id".
func sizePath(m *model.Model, size string) string {
	paths := sizePaths(size)
	return paths[max(slices.IndexFunc(paths, m.Has), 0)]
}
