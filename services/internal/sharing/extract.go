package sharing

import (
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// Extract returns the part, the method or the material at a path as an item that means the same in any model with the same units.
// The error is model.Problems.
func Extract(m *model.Model, path string) (*Item, error) {
	kind := kinds[sectionOf(path)]
	if kind == "" || !m.Has(path) && (kind != Part || len(m.Referrers(path)) == 0) {
		return nil, problem(path, message.New("sharing.no_item", `there is no such part, method or material; write it as in "parts/shaft"`))
	}
	if pin := pinAt(m, path); pin != nil {
		return nil, problem(path, message.New("sharing.pinned_already", "this is a copy of %s, so it cannot be published again; use it from there, or detach it first", pin.Label()))
	}
	item := &Item{Kind: kind, Path: path}
	content := m.Explicit([]string{path})
	if kind == Part {
		var err error
		item.Units = m.Units()
		if content, item.Notes, err = extractPart(m, idOf(path)); err != nil {
			return nil, err
		}
	}
	item.Content, _ = content.MarshalJSON() // It never fails.
	content, err := item.Model()
	if err != nil {
		return nil, err
	}
	own := fieldsOf(content, path)
	item.Name, item.Number, item.Revision = own.Name, own.Number, own.Revision
	item.Digest, item.Summary = content.Digest(), summaryOf(content, path)
	return item, nil
}

func extractPart(m *model.Model, part string) (*model.Model, []message.Message, error) {
	b := belongingsOf(m, part)
	if err := b.checkStandsAlone(); err != nil {
		return nil, nil, err
	}
	batches := b.batches()
	notes := b.notes(batches)
	batches = slices.DeleteFunc(batches, func(path string) bool { return m.Measurement(idOf(path)).Retired })
	paths := slices.Concat(b.paths, batches)
	var edits []model.Edit
	assumed := b.assumed()
	for _, path := range slices.Clone(paths) {
		f := fieldsOf(m, path)
		f.MadeWith = slices.DeleteFunc(f.MadeWith, func(line string) bool { // The operations of other lines are gone.
			operation, _, _ := strings.Cut(line, " ")
			return !b.makes(operation)
		})
		edits = append(edits, b.cleaning(path, f, assumed[path])...)
		for _, need := range needsOf(m, path, f) {
			if !slices.Contains(paths, need) {
				paths = append(paths, need)
			}
		}
	}
	content, err := m.Explicit(paths).Apply(edits)
	return content, notes, err
}

func (b *belongings) checkStandsAlone() error {
	if len(b.foreign) > 0 {
		user, dimension := b.foreign[0][0], b.foreign[0][1]
		return problem(user, message.New("sharing.foreign_size", "this uses %s, which is a size of the part %s, so %s cannot stand alone; give it a size of its own",
			idOf(dimension), partOf(b.model, dimension), b.part))
	}
	for _, path := range b.paths {
		f := fieldsOf(b.model, path)
		if f.Lost {
			return problem(path, message.New("sharing.lost_feature", "the CAD file no longer has this feature; mend it or remove it before the part is published"))
		}
		for _, surface := range []string{f.From, f.To} {
			if sectionOf(path) == entry.Dimensions && surface != "" && !strings.HasPrefix(surface, b.part+".") {
				return problem(path, message.New("sharing.foreign_surface", "this size of %s ends on %s, which is a surface of another part, so %[1]s cannot stand alone", b.part, surface))
			}
		}
	}
	return nil
}

// assumed returns the paths of the dimensions and the features whose tolerances an import has assumed.
func (b *belongings) assumed() map[string]bool {
	assumed := map[string]bool{}
	features, _ := b.model.Features(b.part) // What cannot be read is refused when the item is judged.
	for _, f := range features {
		assumed[pathOf(entry.Parts.Path(b.part).Within("features"), f.ID)] = f.Imported == model.Assumed
	}
	for _, path := range b.paths {
		if d, _ := b.model.Dimension(idOf(path)); d != nil && sectionOf(path) == entry.Dimensions {
			assumed[path] = d.Imported == model.Assumed
		}
	}
	return assumed
}

// cleaning returns the edits that take from an entry what is its project's alone, and that tie a dimension to the part. A tolerance
// that is assumed stays marked as such.
func (b *belongings) cleaning(path string, f fields, assumed bool) (edits []model.Edit) {
	dropped := []string{"cost", "range", "fixed"}
	if !assumed {
		dropped = append(dropped, "imported", "assumed")
	}
	switch section := sectionOf(path); {
	case section == entry.Dimensions && f.From == "":
		edits = append(edits, setting(path, "part", b.part))
	case section == entry.Measurements && len(f.MadeWith) > 0:
		return []model.Edit{setting(path, "made_with", f.MadeWith)}
	case section == entry.Measurements:
		dropped = []string{"made_with"}
	}
	for _, field := range dropped {
		edits = append(edits, setting(path, field, nil))
	}
	return edits
}

// needsOf returns the paths of the methods and the materials that an entry names.
func needsOf(m *model.Model, path string, f fields) (paths []string) {
	if f.Material != "" {
		paths = append(paths, pathOf(entry.Materials, f.Material))
	}
	if f.Method != "" && sectionOf(path) != entry.Processes { // That of a plan is the way in which it is judged.
		paths = append(paths, pathOf(entry.Methods, f.Method))
	}
	for _, line := range f.MadeWith {
		if _, method, found := strings.Cut(line, " method: "); found && isKnown(m, pathOf(entry.Methods, method)) {
			paths = append(paths, pathOf(entry.Methods, method))
		}
	}
	return paths
}

// notes says what the model has about the part that its item leaves out.
func (b *belongings) notes(batches []string) (notes []message.Message) {
	var tied, costed, numbered, retired, between, correlations, links, closed []string
	for _, path := range slices.Concat(b.paths, batches) {
		if sectionOf(path) == entry.Dimensions && partOf(b.model, path) == "" {
			tied = append(tied, idOf(path))
		}
		switch f := fieldsOf(b.model, path); {
		case f.Cost != nil || f.Range != nil:
			costed = append(costed, idOf(path))
		case f.Retired:
			retired = append(retired, idOf(path))
		case f.Serials != nil:
			numbered = append(numbered, idOf(path))
		}
		for _, user := range b.model.Referrers(path) {
			switch section := sectionOf(user); {
			case b.has[user]:
			case section == entry.Dimensions && sectionOf(path) == entry.Parts:
				between = append(between, idOf(user))
			case section == entry.Correlations:
				correlations = append(correlations, idOf(user))
			case section == entry.ServiceLinks:
				links = append(links, idOf(user))
			case section == entry.Requirements && slices.Contains(b.model.ClosingLinks(idOf(user)), idOf(path)):
				closed = append(closed, idOf(path))
			}
		}
	}
	note := func(ids []string, say func(list message.Message) message.Message) {
		if slices.Sort(ids); len(ids) > 0 {
			notes = append(notes, say(message.List(slices.Compact(ids))))
		}
	}
	note(tied, func(list message.Message) message.Message {
		return message.New("sharing.note_tied", "sizes that it uses, and that name no part, become its own and so follow its temperature: %s", list)
	})
	note(costed, func(list message.Message) message.Message {
		return message.New("sharing.note_costs", "the costs and the ranges of %s are left out, since a project that uses the part cannot change its tolerances", list)
	})
	note(numbered, func(list message.Message) message.Message {
		return message.New("sharing.note_serials", "the serials of %s are left out, since a piece belongs to one project; the values are kept", list)
	})
	note(retired, func(list message.Message) message.Message {
		return message.New("sharing.note_retired", "retired batches are left out: %s", list)
	})
	note(between, func(list message.Message) message.Message {
		return message.New("sharing.note_between", "dimensions that end on another part are left out: %s", list)
	})
	note(correlations, func(list message.Message) message.Message {
		return message.New("sharing.note_correlations", "correlations with what is not of this part are left out: %s", list)
	})
	note(links, func(list message.Message) message.Message {
		return message.New("sharing.note_service", "service links are left out, since wear depends on the assembly: %s", list)
	})
	note(closed, func(list message.Message) message.Message {
		return message.New("sharing.note_closed", "sizes that are sorted, shimmed, fitted or set at assembly are shared only as drawn: %s", list)
	})
	return notes
}
