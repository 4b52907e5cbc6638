package cadmodel

import (
	"maps"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// A shared part takes its sizes from its owner, so a CAD file only places it and says which faces its features are.

func (d *draft) pinOf(path entry.Path) *model.PinnedItem {
	return d.model.PinnedItem(d.model.PinOf(string(path)))
}

// unlocked returns the changed fields of a pinned entry that the pin does not lock. If the pin locks any, it adds a note.
func (d *draft) unlocked(pin *model.PinnedItem, path entry.Path, changed fields) fields {
	kept := maps.Clone(changed)
	maps.DeleteFunc(kept, func(key string, _ any) bool { return !path.IsLocalField(key) })
	if changed == nil || len(kept) < len(changed) {
		d.notePinned(pin)
	}
	return kept
}

func (d *draft) notePinned(pin *model.PinnedItem) {
	d.note(message.New("cadmodel.pinned", "%s is a copy of %s, so it takes no sizes or tolerances from the file", entry.Path(pin.Entry).ID(), pin.Label()))
}

// followPinned gives the features of a shared part their new faces, and names each that the new file has elsewhere.
func (r *reviser) followPinned(pin *model.PinnedItem, p, was *part, became []int) error {
	r.notePinned(pin)
	for _, f := range was.features() {
		var err error
		faces := p.successors(was.facesOf(f), became)
		switch {
		case r.pinOf(p.featurePath(f.ID)) == nil: // The project has added it.
			err = r.reshape(p, was, f, became)
		case len(faces) == 0 || f.IsRound() && len(faces) < len(f.At):
			err = r.lose(p, f)
		default:
			if slices.ContainsFunc(r.differences, func(d Difference) bool { return d.Feature == f.Name() }) {
				r.note(message.New("cadmodel.pinned_differs", "%s has changed in the new file, but the chains keep the pinned size; update the pin, or detach it", f.Name()))
			}
			err = r.set(p.featurePath(f.ID), fields{"cad_faces": faces})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
