package team

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
)

// sectionOf returns the section of the model file that an edit lies in.
func sectionOf(e model.Edit) entry.Section { return entry.Path(e.Path).Top() }

// permitInspector returns a Refusal unless some edits only record measurements and builds. A remembered layout may change
// together with a batch, as it does in an import and in the undo of one.
func permitInspector(edits []model.Edit) error {
	recordsBatch := slices.ContainsFunc(edits, func(e model.Edit) bool { return sectionOf(e) == entry.Measurements })
	for _, e := range edits {
		_, area := e.Subject()
		switch section := sectionOf(e); {
		case area != quality: // Whether a batch still stands for its process is the technologist's to say.
			return errInspector(placeOf(e))
		case section == entry.Measurements || section == entry.Builds:
		case section == entry.InspectionLayouts && recordsBatch:
		default:
			return errInspector(placeOf(e))
		}
	}
	return nil
}

func errInspector(place string) error {
	return refuse(Forbidden, place, "team.inspector", "you are an inspector of this project, and may record measurements and builds, ask for concessions, read and comment")
}
