package model

import (
	"regexp"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

const (
	marksKey = "marks"
	maxMarks = 500 // of one drawing
)

// A Mark is a balloon or a dimension arrow on a drawing. Its places are fractions of the page, from the left and from the top.
type Mark struct {
	ID, Label string
	Of        string // the path of a dimension, a requirement, a cut, a blank size or a feature
	Arrow     bool
	// An arrow runs between From and To. A balloon lies at From, and its leader ends at To, which is From if it has none.
	From, To [2]float64
}

var (
	markable  = regexp.MustCompile(`^(dimensions|requirements|processes/[^/]+/(cuts|blank)|parts/[^/]+/features)/[^/]+$`)
	pagePlace = schema.Tuple(number(0, 1), 2)

	markKind = &kind{
		key: marksKey, noun: message.New("model.a_mark", "mark"), area: designArea,
		fields: schema.Fields{
			{Key: "label", Shape: schema.Text{Limit: 16}},
			{Key: "of", Shape: schema.Text{Limit: 10 * maxID, Test: checkMarkable}, Refers: toMarked, Required: true},
			{Key: "at", Shape: pagePlace},
			{Key: "tip", Shape: pagePlace},
			{Key: "from", Shape: pagePlace},
			{Key: "to", Shape: pagePlace},
			{Key: "note", Shape: schema.Text{Limit: 1000}},
		},
		check:    checkMark,
		unitless: always,
	}
)

func checkMarkable(path string) error {
	if !markable.MatchString(path) {
		return message.Errorf("drawing.not_markable", "must be the path of a dimension, a requirement, a cut or a feature, such as "+
			"dimensions/bore, requirements/gap, processes/route/cuts/S5 or parts/shaft/features/seat")
	}
	return nil
}

// toMarked names an entry by its path, and also the plan or the part that holds it.
var toMarked = &schema.Reference{
	Names: func(text string) []string {
		if !markable.MatchString(text) {
			return nil
		}
		path := entry.Path(text)
		if owner := path.Section().Owner(); owner != "" {
			return []string{text, string(owner)}
		}
		return []string{nameOf(path)}
	},
	Rename: func(text, name, id string) string {
		section := entry.Path(text).Section()
		if owner := section.Owner(); string(owner) == name {
			return string(owner.Section().Path(id)) + text[len(owner):]
		}
		return string(section.Path(id))
	},
}

func checkMark(c *checker) {
	of := entry.Path(c.text("of"))
	c.checkExists("of", of.ID(), of.Section())
	c.checkPaired("from", "to")
	switch isArrow := c.has("from") || c.has("to"); {
	case isArrow == c.has("at"), isArrow && c.has("tip"):
		c.fail("", "drawing.balloon_or_arrow", "a mark is either a balloon, with at and perhaps tip, or an arrow, with from and to")
	case len(c.Model.section(c.record.section)) > maxMarks:
		c.fail("", "drawing.too_many_marks", "the drawing is past the limit of %d marks", maxMarks)
	}
}

func markOf(e *record) Mark {
	place := func(key string, otherwise [2]float64) [2]float64 {
		if members := e.fields.Get(key).Members(); len(members) == 2 {
			return [2]float64{numberOr(members[0], 0), numberOr(members[1], 0)}
		}
		return otherwise
	}
	at := place("at", [2]float64{})
	return Mark{
		ID: e.id, Label: e.text("label"), Of: e.text("of"), Arrow: e.fields.Get("at") == nil,
		From: place("from", at), To: place("to", place("tip", at)),
	}
}
