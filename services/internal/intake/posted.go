package intake

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/spelling"
	"tolchain/model"
	"tolchain/services/internal/gauging"
)

// This file turns what a measuring machine posts, as JSON or as an inspection file, into readings of a model's sizes.

const (
	maxSerial = 200
	maxFigure = 1e9
)

// A PostedReading is one value as a machine writes it.
type PostedReading struct {
	Serial   string   `json:"serial"`
	Size     string   `json:"size"` // the id or the name of a dimension, or a cut
	Value    *float64 `json:"value"`
	Unit     string   `json:"unit,omitempty"` // of the value and the accuracy; by default that of the size
	Time     string   `json:"time,omitempty"`
	Accuracy float64  `json:"accuracy,omitempty"` // the full width of the gauge's error
}

var errTooManyReadings = message.New("posted.too_many", "the post is past the limit of %d values; send it in parts, or import it", gauging.MaxReadings)

// ReadPosted returns the readings for a model that a list stands for. The error is model.Problems.
func ReadPosted(m *model.Model, posted []PostedReading) ([]gauging.Reading, error) {
	var faults gauging.Faults
	if len(posted) == 0 {
		faults.Add("readings", message.New("posted.empty", "the post holds no readings; give each a serial, a size and a value"))
	} else if len(posted) > gauging.MaxReadings {
		faults.Add("readings", errTooManyReadings)
		return nil, faults.Err()
	}
	sizes, readings := measurable(m), make([]gauging.Reading, len(posted))
	for i := 0; i < len(posted) && !faults.Full(); i++ {
		field := fmt.Sprintf("readings/%d", i)
		r, err := posted[i].reading(m, sizes)
		if err != nil {
			faults.Add(field, message.Of(err))
		}
		r.Field = field
		readings[i] = r
	}
	return readings, faults.Err()
}

func (p PostedReading) reading(m *model.Model, sizes measurables) (r gauging.Reading, err error) {
	_, isTime := notation.Time(p.Time)
	switch r.Of = sizes.named(p.Size); {
	case strings.TrimSpace(p.Serial) == "" || p.Size == "" || p.Value == nil:
		return r, message.Errorf("posted.incomplete", "a reading needs a serial, a size and a value")
	case r.Of == "":
		return r, sizes.errUnknown(p.Size)
	case p.Time != "" && !isTime:
		return r, message.Errorf("posted.bad_time", "the time is %.40q, and must be one such as 2026-03-31 08:30 or 2026-03-31T08:30:15+03:00", p.Time)
	case math.Abs(*p.Value) > maxFigure:
		return r, message.Errorf("posted.too_large", "the value of %s is past the limit of a number", r.Of)
	case p.Accuracy < 0 || p.Accuracy > maxFigure:
		return r, errBadAccuracy
	}
	factor, err := factorTo(m, r.Of, p.Unit)
	if err != nil {
		return r, err
	}
	r.Value, r.Accuracy, r.Time = *figure(*p.Value * factor), *figure(p.Accuracy * factor), p.Time
	r.Serial, err = serialOf(m, r.Of, p.Serial)
	return r, err
}

var errBadAccuracy = message.Errorf("posted.bad_accuracy", "the accuracy is the full width of the gauge's error, as a number such as 0.002")

// serialOf returns a serial as a batch of a size holds it, which is without the part before it.
func serialOf(m *model.Model, of, typed string) (string, error) {
	serial := strings.TrimPrefix(strings.TrimSpace(typed), m.PartMeasured(of)+".")
	if serial == "" || utf8.RuneCountInString(serial) > maxSerial || strings.ContainsFunc(serial, unicode.IsControl) {
		return "", message.Errorf("posted.bad_serial", "a serial is one line of 1 to %d characters, and each value of %s needs one", maxSerial, of)
	}
	return serial, nil
}

func (sizes measurables) errUnknown(name string) error {
	if of, known := sizes.byName[plainName(name)]; known && of == "" {
		return message.Errorf("posted.ambiguous_size", "more than one size is called %.100q; give the id of a dimension, or a cut as plan.cut", name)
	}
	hint := spelling.Suggest(name, slices.Values(sizes.spellings))
	return message.Errorf("posted.unknown_size", "there is no dimension or cut %.100q%s", name, hint)
}

// Posting says how the characteristics of a posted file become readings.
type Posting struct {
	Chosen        map[string]string // as for Match
	SkipUnmatched bool              // a characteristic that matches no size is left out, and not refused
	Serial        string            // of the one piece that a file without serials is about
}

// untrueOfPosts holds the codes of the notes on how an import treats serials. A post keeps them, or is refused.
var untrueOfPosts = []string{"inspection.part_twice", "inspection.serial_twice"}

// Readings returns all the values of the file as readings for a model. The error is model.Problems.
func (in *Inspection) Readings(m *model.Model, p Posting) (readings []gauging.Reading, err error) {
	if in.checkChosen(p.Chosen); len(in.Errors) > 0 {
		return nil, in.Errors
	}
	in.Notes = slices.DeleteFunc(in.Notes, func(note model.Problem) bool { return slices.Contains(untrueOfPosts, note.Coded.Code) })
	var faults gauging.Faults
	sizes := measurable(m)
	matchOf := in.matcher(sizes)
	for _, c := range in.Characteristics {
		name, given := p.Chosen[c.Name]
		if c.Of = sizes.named(name); !given {
			name, c.Of = c.Name, matchOf(c)
		}
		switch {
		case name == "" || faults.Full():
		case c.Of == "" && p.SkipUnmatched && !given:
			in.note(0, "posted.left_out", "%.100q matches no size, and is left out", c.Name)
		case c.Of == "":
			faults.Add("", message.Of(sizes.errUnknown(name)))
		case len(readings)+len(c.values) > gauging.MaxReadings:
			faults.Add("", errTooManyReadings)
		default:
			own, err := in.readingsOf(c, m, p.Serial)
			if readings = append(readings, own...); err != nil {
				faults.Add("", message.Of(err))
			}
		}
	}
	if len(readings) == 0 && faults.Err() == nil {
		faults.Add("", message.New("posted.nothing_matched", "no characteristic of the file matches a size, so there is nothing to record"))
	}
	return readings, faults.Err()
}

// readingsOf returns the readings of a characteristic that has been matched.
func (in *Inspection) readingsOf(c *Characteristic, m *model.Model, serial string) ([]gauging.Reading, error) {
	factor, err := factorTo(m, c.Of, c.Unit)
	if err != nil {
		return nil, err
	}
	if c.match(m, c.Of); c.Doubt != "" {
		in.note(0, "posted.doubt", "%.100q: %s", c.Name, *c.DoubtCoded)
	}
	hasSerials := serial != "" || slices.Max(c.writtenSerials) != ""
	readings, values := make([]gauging.Reading, len(c.values)), make([]float64, len(c.values))
	for i, value := range c.values {
		values[i] = *figure(value * factor)
		r := gauging.Reading{Of: c.Of, Value: values[i], Time: textAt(c.times, i), Subgroup: textAt(c.subgroups, i), Accuracy: in.accuracyOf(m, c.Of)}
		if hasSerials {
			if r.Serial, err = serialOf(m, c.Of, cmp.Or(c.writtenSerials[i], serial)); err != nil {
				return nil, err
			}
		}
		readings[i] = r
	}
	if !hasSerials && isRecorded(m, c.Of, values) {
		return nil, message.Errorf("posted.recorded_before", "the values of %.100q are already recorded for %s", c.Name, c.Of)
	}
	return readings, nil
}

// isRecorded reports whether a size has a run of values already. Only that shows that a file without serials has come twice.
func isRecorded(m *model.Model, of string, values []float64) bool {
	const fewest, longest = 5, 20 // Fewer values may agree by chance.
	run := values[:min(len(values), longest)]
	if len(run) < fewest || slices.Min(run) == slices.Max(run) {
		return false
	}
	var all []float64
	for _, id := range m.IDs("measurements") {
		if batch := m.Measurement(id); batch.Of == of && !batch.Retired {
			all = append(all, batch.Values...)
		}
	}
	for start := range len(all) - len(run) + 1 {
		if slices.Equal(all[start:start+len(run)], run) {
			return true
		}
	}
	return false
}

func textAt(texts []string, i int) string {
	if texts == nil {
		return ""
	}
	return texts[i]
}
