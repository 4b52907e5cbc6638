package report

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/sharing"
	"tolchain/solver"
)

// pins lists the parts, the methods and the materials that are copies of what other projects have published.
func (w *writer) pins() *table {
	t := w.table(message.New("report.shared_items", "Shared items"), w.either(headName, headID), message.New("report.shared_kind", "Kind"),
		message.New("report.part_number", "Part number"), message.New("report.shared_revision", "Revision"), message.New("report.shared_source", "Source project"), headRemark)
	kinds := map[string]message.Message{
		"part": message.New("model.a_part", "part"), "method": message.New("model.a_method", "method"), "material": message.New("model.a_material", "material"),
	}
	for _, id := range w.Model.IDs(string(entry.Pins)) {
		pin, remark := w.Model.PinnedItem(id), cell{}
		if !w.Model.PinMatches(id) {
			remark = cell{Text: w.text("report.shared_altered", "Differs from what was published"), Class: solver.Fail}
		}
		t.add(w.named(entry.Path(pin.Entry).Split()), w.say(kinds[pin.Kind]), pin.Number, pin.Revision, pin.Project, remark)
	}
	return t
}

// alteredPins warns of each shared item that is not what its number and its revision promise.
func (w *writer) alteredPins() (all []cell) {
	for _, warning := range sharing.AlteredPins(w.Model) {
		all = append(all, notices(w.say(message.OfText(warning.Message, warning.Coded)), nil)...)
	}
	return all
}
