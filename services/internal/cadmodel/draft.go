// Package cadmodel turns what a CAD file holds into entries of a model: parts with their features and tolerances, and the chain
// between two faces with the mates that it needs. It also brings such a model up to a new revision of its file.
package cadmodel

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/units"
	"tolchain/model"
)

// A File is a CAD file that has been read.
type File struct {
	ID string // the SHA-256 of its bytes, in hex
	*cad.Assembly
}

// A Change is what an import does to a model.
type Change struct {
	Patch json.RawMessage `json:"patch"` // a merge patch, whose order matters
	// Notes say what of the file has been left out, or is taken otherwise than it is stated.
	Notes      []string          `json:"notes"`
	NotesCoded []message.Message `json:"notes_coded"`
	Model      *model.Model      `json:"-"` // with the patch
}

type fields = map[string]any

// A draft is a model while it is being changed. Each step is judged as an edit is, so what cannot be is known at once.
type draft struct {
	File
	ctx   context.Context
	model *model.Model
	patch patch
	notes []message.Message
	// millimetres is the length of the model's unit.
	millimetres float64
	parts       map[int]*part // by instance
}

func newDraft(ctx context.Context, file File, into *model.Model) *draft {
	return &draft{File: file, ctx: ctx, model: into, millimetres: units.Millimetres(into.Units()), parts: map[int]*part{}}
}

// Empty returns a model with no entries, in the unit of a file.
func Empty(file File) (*model.Model, error) {
	document := fields{"tolchain": 1}
	if name := []rune(file.Name); len(name) > 0 {
		document["name"] = string(name[:min(len(name), 200)])
	}
	if strings.HasPrefix(strings.ToLower(file.Unit), "in") {
		document["units"] = "in"
	}
	data, _ := json.Marshal(document) // It holds only texts and a number.
	return model.Read(data)
}

func (d *draft) change() *Change {
	data, _ := d.patch.MarshalJSON() // Each of its pieces has been written before.
	return &Change{Patch: data, Notes: append([]string{}, message.Texts(d.notes)...), NotesCoded: append([]message.Message{}, d.notes...), Model: d.model}
}

func (d *draft) note(note message.Message) {
	if !slices.ContainsFunc(d.notes, func(other message.Message) bool { return other.Text == note.Text }) {
		d.notes = append(d.notes, note)
	}
}

// set changes some fields of an entry, or adds it. With no fields it removes it. After an error, the draft is as it was. Of a pinned
// entry, it changes only the local fields.
func (d *draft) set(path entry.Path, changed fields) error {
	if pin := d.pinOf(path); pin != nil {
		if changed = d.unlocked(pin, path, changed); len(changed) == 0 {
			return d.ctx.Err()
		}
	}
	var value any
	if changed != nil {
		value = changed
	}
	for _, key := range slices.Backward(path.Keys()) {
		value = fields{key: value}
	}
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	edits, err := d.model.Patch(data)
	if err != nil {
		return err
	}
	next, _, err := d.model.Merge(edits)
	if err != nil {
		return err
	}
	d.model = next
	d.patch.merge(value.(fields))
	return d.ctx.Err()
}

// idOf turns a name in a file into an id.
func idOf(name, otherwise string) string {
	const longest = 30
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	id := []rune(strings.Join(words, "_"))
	if len(id) == 0 {
		return otherwise
	}
	text := strings.TrimRight(string(id[:min(len(id), longest)]), "_")
	if !unicode.IsLetter(id[0]) || text == "pi" || text == "origin" {
		return otherwise + "_" + text
	}
	return text
}

// formulaSections share one set of ids.
var formulaSections = []entry.Section{entry.Dimensions, entry.Requirements, entry.Joints, entry.Parameters, entry.Frames}

// freeID returns a stem, or that with a number, which no entry of some sections has.
func (d *draft) freeID(stem string, sections ...entry.Section) string {
	id := stem
	for number := 2; slices.ContainsFunc(sections, func(s entry.Section) bool { return d.model.Has(string(s.Path(id))) }); number++ {
		id = fmt.Sprint(stem, "_", number)
	}
	return id
}

// length converts millimetres to the model's unit. It drops the digits that only the arithmetic of a CAD system has left.
func (d *draft) length(millimetres float64) float64 {
	places := 5
	if d.millimetres > 1 {
		places = 6
	}
	return notation.Round(millimetres/d.millimetres, places) + 0 // Adding zero turns -0 into 0.
}

func (d *draft) point(p geom.Vec) []float64 {
	return []float64{d.length(p.X), d.length(p.Y), d.length(p.Z)}
}

// direction returns the name of an axis, or else a vector.
func direction(v geom.Vec) any {
	components := []float64{notation.Round(v.X, 9) + 0, notation.Round(v.Y, 9) + 0, notation.Round(v.Z, 9) + 0}
	for i, name := range []string{"x", "y", "z"} {
		switch components[i] {
		case 1:
			return name
		case -1:
			return "-" + name
		}
	}
	return components
}
