package model

import (
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// What a concession can decide.
const (
	Use     = "use"      // the piece as it is
	UseWith = "use_with" // only with some other pieces
	Rework  = "rework"
	Scrap   = "scrap"
)

// A Concession is the decision on a piece that is out of its drawing limits.
type Concession struct {
	ID, Serial       string
	Decision, Reason string
	With             []string // the serials of the pieces that it may go with
	// Sizes holds the values that the decision was made on, by the dimension. It does not cover a piece that is found further out.
	Sizes map[string]float64
}

func init() {
	register(&kind{
		key: string(entry.Concessions), place: 1040, noun: message.New("model.a_concession", "concession"), area: designArea,
		fields: described(schema.Fields{
			{Key: "serial", Shape: pieceText, Refers: toPiece, Required: true},
			{Key: "decision", Shape: schema.OneOf{Use, UseWith, Rework, Scrap}, Required: true},
			{Key: "with", Shape: schema.List{Of: pieceText, Least: 1, Most: maxPiecesInBuild}, Refers: toPiece},
			{Key: "sizes", Keys: checkID, Shape: anyNumber, Refers: byKeys(toID)},
			{Key: "reason", Shape: schema.Text{Limit: 4000}, Required: true},
		}),
		check:      checkConcession,
		dependants: buildsOfConcession,
	})
}

func checkConcession(c *checker) {
	c.checkSerial("serial", c.text("serial"))
	for _, text := range texts(c.value("with")) {
		c.checkSerial("with", text)
	}
	if (c.text("decision") == UseWith) != c.has("with") {
		c.fail("with", "concession.with", "the decision use_with needs the serials that the piece may go with, and no other decision takes any")
	}
	if strings.TrimSpace(c.text("reason")) == "" {
		c.fail("reason", "concession.no_reason", "a concession needs a reason")
	}
}

// buildsOfConcession returns the builds whose piece an edit may have scrapped.
func buildsOfConcession(m *Model, e edit) (paths []entry.Path) {
	serials := []string{m.fields(e.path).Get("serial").String(), e.old.Get("serial").String()}
	if e.field == "serial" {
		serials[1] = e.old.String()
	}
	for _, text := range serials {
		for _, build := range m.naming(entry.Builds, "serials", m.parseSerial(text)) {
			paths = append(paths, build.path())
		}
	}
	return paths
}

// Concession returns a concession, or nil if there is none with that id.
func (m *Model) Concession(id string) *Concession {
	e := m.get(entry.Concessions, id)
	if e == nil {
		return nil
	}
	return &Concession{
		ID: id, Serial: e.text("serial"), Decision: e.text("decision"), Reason: e.text("reason"),
		With: texts(e.fields.Get("with")), Sizes: numbersOf(e.fields.Get("sizes")),
	}
}
