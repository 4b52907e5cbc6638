package sharing

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// An itemCopy works out where the entries of an item go in a model, and what they replace.
type itemCopy struct {
	model, content *model.Model
	item           *Item
	path           string            // of the local part, method or material
	old            *model.PinnedItem // the pin that is replaced, or nil

	outgoing map[string]bool   // the local entries that are replaced or removed
	local    map[string]string // the local path of each entry of the item, by its path there
	given    map[string]bool   // those local paths
	borrowed []string          // the methods and the materials among them that stay the model's own
}

func newCopy(m *model.Model, item *Item, path string, old *model.PinnedItem) (*itemCopy, error) {
	if item.Kind == Part && item.Units != m.Units() {
		return nil, problem("units", message.New("sharing.other_units", "the part is in %s, and this project is in %s; a shared part is used only in projects with its units",
			item.Units, m.Units()))
	}
	content, err := item.Model()
	if err != nil {
		return nil, err
	}
	c := &itemCopy{
		model: m, content: content, item: item, path: path, old: old,
		outgoing: map[string]bool{path: true}, local: map[string]string{item.Path: path}, given: map[string]bool{path: true},
	}
	if old == nil {
		return c, nil
	}
	for _, path := range old.Entries {
		if isNeed(path) || !m.Has(path) {
			continue
		}
		c.outgoing[path] = true
		if sectionOf(path) == entry.Processes { // A file that was edited by hand may have further cuts.
			for _, operation := range within(m, path) {
				c.outgoing[operation] = true
			}
		}
	}
	for _, path := range old.Entries {
		if isNeed(path) && !slices.Contains(old.Borrowed, path) && c.usedOnlyByOutgoing(path) {
			c.outgoing[path] = true
		}
	}
	return c, nil
}

func (c *itemCopy) usedOnlyByOutgoing(path string) bool {
	return !slices.ContainsFunc(c.model.Referrers(path), func(user string) bool { return !c.outgoing[user] && user != pathOf(entry.Pins, c.old.ID) })
}

// match lets an entry of the item take the place of a local one, if it can.
func (c *itemCopy) match(path, local string) {
	switch owner := string(sectionOf(path).Owner()); {
	case !c.content.Has(path) || c.local[path] != "" || c.given[local]:
	case owner != "" && c.local[owner] != string(sectionOf(local).Owner()):
	case sectionOf(path).Key() == "features" && idOf(path) != idOf(local) && (c.isPlanned(idOf(path)) || c.isPlanned(idOf(local))):
	case isNeed(path):
		// New figures go to the entry with the source's id if that has them already, so that they are not doubled.
		if c.hasFigures(path, local) || c.canServe(path, local) && !c.hasFigures(path, path) {
			c.giveNeed(path, local)
		}
	case c.outgoing[local] || !c.model.Has(local) && c.old != nil && c.old.SourceIDs[local] != "":
		c.give(path, local)
	}
}

// isPlanned reports whether the item's plans know a surface, which then cannot have another name.
func (c *itemCopy) isPlanned(surface string) bool {
	return c.content.Surface(idOf(c.item.Path), surface) != model.Surface{}
}

func (c *itemCopy) give(path, local string) { c.local[path], c.given[local] = local, true }

// placeRest finds a free id for each entry that replaces none. It never takes that of an entry that goes, since whatever
// names that entry would then mean another without a word.
func (c *itemCopy) placeRest() {
	for _, path := range contents(c.content) {
		section, id := entry.Path(path).Split()
		switch owner := section.Owner(); {
		case c.local[path] != "":
		case isNeed(path):
			c.giveNeed(path, firstFree(section, id, id, func(local string) bool { return !c.given[local] && c.canServe(path, local) }))
		case owner != "":
			c.give(path, firstFree(entry.Path(c.local[string(owner)]).Within(section.Key()), id, id, c.isFreeWithin))
		default:
			c.give(path, firstFree(section, id, idOf(c.path)+"_"+id, func(local string) bool { return !c.given[local] && !c.model.Taken(local) }))
		}
	}
}

// isFreeWithin reports whether a feature or an operation can go to a path. The cuts and the blank of a plan share their ids.
func (c *itemCopy) isFreeWithin(local string) bool {
	paths := []string{local}
	if owner := sectionOf(local).Owner(); owner.Section() == entry.Processes {
		paths = sizePaths(owner.ID() + "." + idOf(local))
	}
	return !slices.ContainsFunc(paths, func(path string) bool { return c.given[path] || c.model.Has(path) })
}

// maxStem leaves room for a number within the limit of an id.
const maxStem = 90

// firstFree returns the first free path of a section among those with the ids id, stem, stem_2, stem_3 and so on.
func firstFree(section entry.Section, id, stem string, isFree func(path string) bool) string {
	if letters := []rune(stem); len(letters) > maxStem {
		stem = string(letters[:maxStem])
	}
	for n := 1; !isFree(pathOf(section, id)); n++ {
		if id = stem; n > 1 {
			id = stem + "_" + strconv.Itoa(n)
		}
	}
	return pathOf(section, id)
}

// edits returns the edits that make the copy, as the model takes them.
func (c *itemCopy) edits(source Source) ([]model.Edit, error) {
	c.placeRest()
	if err := c.checkLosses(source); err != nil {
		return nil, err
	}
	pin := firstFree(entry.Pins, idOf(c.path), idOf(c.path), func(path string) bool { return !c.model.Has(path) })
	if c.old != nil {
		pin = pathOf(entry.Pins, c.old.ID)
	}
	ids := map[string]string{}
	var copied []string
	for _, path := range contents(c.content) {
		if ids[path] = idOf(c.local[path]); !slices.Contains(c.borrowed, c.local[path]) {
			copied = append(copied, path)
		}
	}
	after, err := c.content.Excerpt(copied, ids).Apply([]model.Edit{{Op: model.Added, Path: pin, New: encoded(c.pinEntry(source, pin))}})
	if err != nil {
		return nil, err
	}
	before := c.model.Excerpt(append(slices.Collect(maps.Keys(c.outgoing)), pin), nil)
	edits := slices.DeleteFunc(model.Diff(before, after), c.staysLocal)
	next, applied, err := c.model.Merge(append(c.sparingOtherPins(), edits...))
	if err != nil {
		return nil, err
	}
	if !next.PinMatches(idOf(pin)) {
		return nil, problem(c.path, message.New("sharing.not_the_same",
			"the item would not mean the same here, since an id that it gets already has a meaning; choose another id, or rename the features that this project has added"))
	}
	return applied, nil
}

// staysLocal reports whether an edit would overwrite something that is the model's own.
func (c *itemCopy) staysLocal(e model.Edit) bool {
	switch {
	case e.Path == "project":
		return true
	case e.Op != model.Changed || !entry.Path(e.Path).IsLocalField(e.Field):
		return false
	case e.Path == c.path && e.Field == "name": // A name follows the source until someone gives another.
		name := fieldsOf(c.model, c.path).Name
		return name != "" && (c.old == nil || name != c.old.Name)
	}
	return !isNeed(e.Path)
}

// pinEntry returns the fields of the pin at a path, in the order in which they are stored.
func (c *itemCopy) pinEntry(source Source, path string) any {
	var lines []string
	for _, path := range contents(c.content) {
		lines = append(lines, c.local[path]+" = "+idOf(path))
	}
	slices.Sort(c.borrowed)
	return struct {
		Name     string   `json:"name,omitempty"`
		Kind     string   `json:"kind"`
		Project  string   `json:"project"`
		Item     int      `json:"item"`
		Release  int      `json:"release,omitempty"`
		Number   string   `json:"number,omitempty"`
		Revision string   `json:"revision,omitempty"`
		Entry    string   `json:"entry"`
		Entries  []string `json:"entries"`
		Borrowed []string `json:"borrowed,omitempty"`
		Digest   string   `json:"digest"`
		Note     string   `json:"note,omitempty"`
	}{
		c.item.Name, c.item.Kind, source.Project, source.Item, source.Release, c.item.Number, cmp.Or(source.Revision, c.item.Revision),
		c.path, lines, c.borrowed, c.item.Digest, fieldsOf(c.model, path).Note,
	}
}

// checkLosses refuses a copy that would remove something that the rest of the model names, or part pieces from their values.
func (c *itemCopy) checkLosses(source Source) error {
	var problems model.Problems
	add := func(place string, said message.Message) {
		problems = append(problems, model.Problem{Field: place, Message: said.Text, Coded: &said})
	}
	for _, path := range slices.Sorted(maps.Keys(c.outgoing)) {
		if sectionOf(path) == entry.Measurements && c.losesPieces(path) {
			add(path, message.New("sharing.loses_pieces", "this batch has serials here, and the item no longer has the same values; clear its serials, or detach the pin"))
		}
		if c.given[path] || sectionOf(path) == entry.Processes { // What names a plan names one of its operations too.
			continue
		}
		for _, user := range c.model.Referrers(path) {
			if !c.outgoing[user] && sectionOf(user) != entry.Pins && c.needs(user, path) {
				add(user, message.New("sharing.uses_what_goes", "this uses %s, which %s does not have; change or remove this first", path, c.itemName(source)))
			}
		}
	}
	if len(problems) == 0 {
		return nil
	}
	return problems[:min(len(problems), maxProblems)]
}

const maxProblems = 100

// needs reports whether an entry that names another cannot do without it. A batch can, if it was only made with that operation.
func (c *itemCopy) needs(user, path string) bool {
	return sectionOf(user) != entry.Measurements || slices.Contains(sizePaths(c.model.Measurement(idOf(user)).Of), path)
}

func (c *itemCopy) losesPieces(batch string) bool {
	own := c.model.Measurement(idOf(batch))
	if own.Serials == nil {
		return false
	}
	for path, local := range c.local {
		if local == batch {
			return !slices.Equal(own.Values, c.content.Measurement(idOf(path)).Values)
		}
	}
	return true
}

// itemName names the item by the label of its release, since a change that is only proposed may still have the part's earlier revision.
func (c *itemCopy) itemName(source Source) message.Message {
	name := cmp.Or(c.item.Number, c.item.Name, idOf(c.item.Path))
	label := cmp.Or(source.Revision, c.item.Revision)
	if label == "" {
		return message.New("sharing.the_item", "the shared part %s", name)
	}
	return message.New("sharing.the_revision", "revision %s of the shared part %s", label, name)
}
