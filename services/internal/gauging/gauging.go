// Package gauging puts the readings that a measuring machine posts into the batches of a model.
package gauging

import (
	"cmp"
	"time"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
)

// MaxReadings is the most that one post holds.
const MaxReadings = 10_000

// A Reading is one value of one size. It and its accuracy are in the unit of that size.
type Reading struct {
	Of       string // a dimension, or an operation as "process.id"
	Value    float64
	Serial   string  `json:",omitempty"`
	Time     string  `json:",omitempty"`
	Subgroup string  `json:",omitempty"`
	Accuracy float64 `json:",omitempty"`
	Field    string  `json:",omitempty"` // where it is in the request
}

// A Post is some readings that are stored together, or not at all.
type Post struct {
	Readings   []Reading
	Today      string // the date of the readings that have no time
	Remeasured bool   // a reading may follow an earlier one of the same size of the same piece
}

// maxProblems is how many a refusal lists.
const maxProblems = 20

// Faults collects the reasons why a post is refused.
type Faults struct{ problems model.Problems }

// Add notes a fault, unless it is known or the list is full.
func (f *Faults) Add(field string, m message.Message) {
	for _, p := range f.problems {
		if p.Message == m.Text {
			return
		}
	}
	if !f.Full() {
		f.problems = append(f.problems, model.Problem{Field: field, Message: m.Text, Coded: &m})
	}
}

// Full reports whether further faults would be dropped.
func (f *Faults) Full() bool { return len(f.problems) >= maxProblems }

// Err returns the faults as model.Problems, or nil if there are none.
func (f *Faults) Err() error {
	if len(f.problems) == 0 {
		return nil
	}
	return f.problems
}

// Edits returns the edits that record the post in a model.
func (p *Post) Edits(m *model.Model) ([]model.Edit, error) {
	type pieceSize struct{ serial, of string }
	var faults Faults
	batches, posted := newBatches(m), map[pieceSize]model.Reading{}
	for _, r := range p.Readings {
		when := cmp.Or(r.Time, p.Today)
		earlier, repeats := posted[pieceSize{r.Serial, r.Of}]
		if !repeats {
			earlier, repeats = recorded(m, r)
		}
		switch {
		case repeats && !p.Remeasured:
			faults.Add(r.Field, message.New("gauging.second_value",
				"%s of the piece %q already has the value %s; if it has been measured again, send it as remeasured",
				r.Of, r.Serial, figure(earlier.Value)))
		case repeats && isBefore(when, earlier.Time):
			faults.Add(r.Field, message.New("gauging.not_later",
				"%s of the piece %q has a value from %s, so one from %s would not count; check the machine's clock",
				r.Of, r.Serial, earlier.Time, when))
		default:
			id := batches.add(r, dateOf(when), earlier.Batch)
			if r.Serial != "" {
				posted[pieceSize{r.Serial, r.Of}] = model.Reading{Batch: id, Value: r.Value, Time: when}
			}
		}
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return m.Patch(batches.patch())
}

// PieceOf returns the piece that a reading is of, or nil if the model has none of its sizes.
func PieceOf(m *model.Model, r Reading) *model.Piece {
	if r.Serial == "" {
		return nil
	}
	part := m.PartMeasured(r.Of)
	for _, p := range m.PiecesWith(r.Serial) {
		if p.Part == part && p.Serial == r.Serial {
			return p
		}
	}
	return nil
}

// recorded returns the value that counts so far for the size and the piece of a reading.
func recorded(m *model.Model, r Reading) (model.Reading, bool) {
	if p := PieceOf(m, r); p != nil {
		for _, size := range p.Sizes() {
			if size.Of == r.Of {
				return size, true
			}
		}
	}
	return model.Reading{}, false
}

func dateOf(when string) string { return when[:min(len(when), len(time.DateOnly))] }

// isBefore compares two times as the model orders the readings of a piece: by their dates, if one has no more than that.
func isBefore(a, b string) bool {
	if a == dateOf(a) || b == dateOf(b) {
		return dateOf(a) < dateOf(b)
	}
	first, _ := notation.Time(a)
	second, _ := notation.Time(b)
	return first.Before(second)
}

func figure(value float64) message.Message { return message.Number(notation.Figure(value)) }
