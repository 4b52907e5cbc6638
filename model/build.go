package model

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// maxPiecesInBuild is how many serials one unit may have.
const maxPiecesInBuild = 1000

// A Build is one assembled unit.
type Build struct {
	ID, Name string
	Serials  []string
	Date     string
	Baseline int // the number of the baseline that it was built to, or 0
	// Closed holds the size that each link of a closing got: the nominal of the shim that went in, or the fitted or set size.
	Closed map[string]float64
	// Measured holds what was found on the finished unit, by the id of the requirement.
	Measured map[string]float64
}

func init() {
	register(&kind{
		key: string(entry.Builds), place: 1020, noun: message.New("model.a_build", "build"), area: qualityArea,
		fields: described(schema.Fields{
			{Key: "serials", Shape: schema.List{Of: pieceText, Least: 1, Most: maxPiecesInBuild}, Refers: toPiece, Required: true},
			{Key: "date", Shape: schema.Text{Limit: maxID, Test: checkDate}},
			{Key: "baseline", Shape: whole(1, 1e9)},
			// These may outlive what they name, since a unit that has been built stays as it is when the design moves on.
			{Key: "closed", Keys: checkID, Shape: anyNumber, Refers: byKeys(toID)},
			{Key: "measured", Keys: checkID, Shape: anyNumber, Refers: byKeys(toID)},
		}),
		check: checkBuild,
	})
}

func checkBuild(c *checker) {
	var names []serialName
	for _, text := range texts(c.value("serials")) {
		c.checkSerial("serials", text)
		name := c.parseSerial(text)
		for _, earlier := range names {
			if name.mayBe(earlier) {
				c.fail("serials", "build.listed_twice", "%.100q is listed twice; where two parts have one serial, write each as part.SERIAL", text)
			}
		}
		names = append(names, name)
		for _, other := range c.naming(entry.Builds, "serials", name) {
			if other != c.record {
				c.fail("serials", "build.piece_taken", "%.100q is also in the build %s, and a piece can be in only one", text, other.id)
			}
		}
		if decided := c.naming(entry.Concessions, "serial", name); decided != nil && decided[len(decided)-1].text("decision") == Scrap {
			c.fail("serials", "build.piece_scrapped", "%.100q is scrapped by the concession %s", text, decided[len(decided)-1].id)
		}
	}
}

// numbersOf returns the members of a map, or nil if it has none.
func numbersOf(n *tree.Node) map[string]float64 {
	if len(n.Members()) == 0 {
		return nil
	}
	numbers := map[string]float64{}
	for _, item := range n.Members() {
		numbers[item.Key] = numberOr(item, 0)
	}
	return numbers
}

// Build returns a build, or nil if there is none with that id.
func (m *Model) Build(id string) *Build {
	e := m.get(entry.Builds, id)
	if e == nil {
		return nil
	}
	return &Build{
		ID: id, Name: e.text("name"), Serials: texts(e.fields.Get("serials")), Date: e.text("date"), Baseline: int(numberOr(e.fields.Get("baseline"), 0)),
		Closed: numbersOf(e.fields.Get("closed")), Measured: numbersOf(e.fields.Get("measured")),
	}
}
