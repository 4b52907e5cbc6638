package model

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/tree"
)

// Digest returns the SHA-256 of what the entries of an excerpt say. It leaves out the local fields, and every order but that of
// a plan's operations. Pins store it, so the way in which it is worked out must not change.
func (m *Model) Digest() string {
	h := sha256.New()
	if m.hasAny(entry.Parts) {
		digestTexts(h, m.Units())
	}
	for _, e := range m.all() {
		if !isPinnable(e.path()) {
			continue
		}
		digestTexts(h, string(e.path()))
		digestValue(h, withoutFields(e.fields, e.section.LocalFields()...))
		if e.section == entry.Processes {
			digestTexts(h, slices.Concat(m.ids(e.path().Within(blankKey)), m.ids(e.path().Within(cutsKey)))...)
		}
	}
	return hex.EncodeToString(h.Sum(nil))
}

func digestTexts(h hash.Hash, texts ...string) {
	for _, text := range texts {
		h.Write([]byte(strconv.Itoa(len(text)) + ":" + text))
	}
}

func digestValue(h hash.Hash, n *tree.Node) {
	digestTexts(h, n.Text, strconv.Itoa(len(n.Items)))
	items := n.Items
	if n.Kind == tree.Map {
		items = slices.SortedFunc(slices.Values(items), func(a, b *tree.Node) int { return strings.Compare(a.Key, b.Key) })
	}
	for _, item := range items {
		if n.Kind == tree.Map {
			digestTexts(h, item.Key)
		}
		digestValue(h, item)
	}
}

// PinMatches reports whether there is a pin with an id, and its entries are still what was published.
func (m *Model) PinMatches(id string) bool {
	p := m.PinnedItem(id)
	return p != nil && m.pinnedDigest(p) == p.Digest
}

// pinnedDigest returns the digest that the entries of a pin have now, under the ids of their source.
func (m *Model) pinnedDigest(p *PinnedItem) string {
	paths := slices.Clone(p.Entries)
	for _, path := range p.Entries {
		switch path := entry.Path(path); {
		case m.at(path) == nil:
		case path.Section() == entry.Processes: // A further cut would change what the plan makes.
			for _, operation := range m.children(path) {
				if p.SourceIDs[string(operation.path())] == "" {
					paths = append(paths, string(operation.path()))
				}
			}
		case path.Section().Key() == featuresKey && m.partsSurface(path, p.SourceIDs[string(path)]):
			return ""
		}
	}
	copied := m.Excerpt(paths, p.SourceIDs)
	for _, path := range paths { // A method or a material counts by its figures, some of which its id may give it.
		if e := m.at(entry.Path(path)); e != nil && (e.section == entry.Methods || e.section == entry.Materials) {
			copied.put(&record{e.section, p.SourceIDs[path], e.rank, m.figures(e.path())})
		}
	}
	return copied.Digest()
}

// partsSurface reports whether a feature's other id would part it from a surface that the plans know, or join it to one. A rename
// takes the dimensions of a surface along, and leaves its plans behind.
func (m *Model) partsSurface(feature entry.Path, other string) bool {
	part := feature.Section().Owner().ID()
	return feature.ID() != other && (m.Surface(part, feature.ID()) != Surface{} || m.Surface(part, other) != Surface{})
}

// CheckPins judges the edits that have led to this model from another. The error is Problems if they leave the entries of a pin
// other than they were published. A pin that was so before, and that they have not altered further, is no fault.
func (m *Model) CheckPins(before *Model, edits []Edit) error {
	if !m.hasAny(entry.Pins) {
		return nil
	}
	var problems Problems
	touched := m.touchedPins(edits)
	for _, id := range slices.Sorted(maps.Keys(touched)) {
		p := m.PinnedItem(id)
		if digest := m.pinnedDigest(p); digest != p.Digest && !before.hasAlteredPin(p.Digest, digest) {
			problems.addError(0, touched[id], p.locked())
		}
	}
	return problems.orNil()
}

func (p *PinnedItem) locked() error {
	return message.Errorf("pin.locked", "this belongs to the pin %s, which is a copy of %s; ask its owner for the change, or detach the pin", p.ID, p.Label())
}

// touchedPins returns the pins whose content some edits may have altered, each with the place of such an edit.
func (m *Model) touchedPins(edits []Edit) map[string]string {
	touched := map[string]string{}
	for _, e := range edits {
		path := entry.Path(e.Path)
		var pins []string
		switch owner := path.Section().Owner(); {
		case e.Op == Changed && path.IsLocalField(e.Field):
		case e.Op == Reordered && path.Top() == entry.Processes:
			pins = m.pinsOf(entry.Section(path).Owner())
		case e.Op == Reordered:
		case path == projectPath && e.Field == "units":
			pins = m.ids(entry.Pins)
		case path.Section() == entry.Pins && m.at(path) != nil:
			pins = []string{path.ID()}
		case owner.Section() == entry.Processes:
			pins = m.pinsOf(owner)
		default:
			pins = m.pinsOf(path)
		}
		for _, id := range pins {
			if place := touched[id]; place == "" || entry.Path(place).Top() == entry.Pins {
				touched[id] = placeOf(path, e.Field)
			}
		}
	}
	return touched
}

// hasAlteredPin reports whether there is a pin that states one digest, and whose entries have another.
func (m *Model) hasAlteredPin(stated, actual string) bool {
	return slices.ContainsFunc(m.section(entry.Pins), func(e *record) bool {
		return e.text("digest") == stated && m.pinnedDigest(pinOf(e)) == actual
	})
}
