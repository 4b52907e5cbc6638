// Package stack lays out a section of an assembly along one direction, from nothing but its dimensions and joints.
//
// Places along the axis are nominal, to scale, and in the model's unit. Heights are schematic: they run downwards from
// the middle of the picture, and a part is about 1 thick. The screen and the report draw the same layout.
package stack

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// maxSurfaces bounds the work, which grows with the square of the size of a piece.
const maxSurfaces = 4000

// A Section is the picture of one direction. If it has no pieces, a warning says why, unless nothing lies in that direction.
type Section struct {
	Direction     string            `json:"direction"`
	Unit          string            `json:"unit"`
	Pieces        []Piece           `json:"pieces"`
	Warnings      []string          `json:"warnings,omitempty"`
	WarningsCoded []message.Message `json:"warnings_coded,omitempty"`

	model    *model.Model
	file     modelFile
	surfaces map[string]*surface
}

// A Piece holds parts that are joined to each other. Pieces lie side by side, and the distance between two means nothing.
type Piece struct {
	Bounds   Box       `json:"bounds"`
	Round    bool      `json:"round"` // it is mirrored about a centre line at the height 0
	Blocks   []Block   `json:"blocks"`
	Surfaces []Surface `json:"surfaces"`
	Ties     []Tie     `json:"ties"`
}

// A Block is the metal of one part.
type Block struct {
	Part  string `json:"part"`
	Name  string `json:"name"`  // or its id, if it has none
	Hatch int    `json:"hatch"` // from 0 to 3, and unlike that of its neighbours: odd ones lean back, and 2 and 3 are close
	Boxes []Box  `json:"boxes"`
	Edges []Line `json:"edges"`           // the outline of the boxes
	Balls []Box  `json:"balls,omitempty"` // the boxes in which a bearing shows a ball
}

// A Surface says where a surface is drawn. In a round piece, that is in the lower half.
type Surface struct {
	ID   string `json:"id"`
	At   Point  `json:"at"`
	Air  int    `json:"air"` // -1 if it faces left, 1 if it faces right, and 0 for an axis
	Part string `json:"part"`
}

// A Tie stands for a joint that is not drawn as two faces that touch: a pin, or a contact with other parts in its way.
type Tie struct {
	Joint string `json:"joint"`
	Pin   bool   `json:"pin"`
	Line  Line   `json:"line"`
}

// A Point is a place along the axis, and a height.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// A Line is straight.
type Line struct {
	From Point `json:"from"`
	To   Point `json:"to"`
}

// A Box is an upright rectangle.
type Box struct {
	Left   float64 `json:"left"`
	Right  float64 `json:"right"`
	Top    float64 `json:"top"`
	Bottom float64 `json:"bottom"`
}

// Of lays out the section of a model in a direction.
func Of(m *model.Model, direction string) *Section {
	s := &Section{Direction: direction, Unit: m.Units(), Pieces: []Piece{}, model: m}
	switch along := entry.Direction(direction); {
	case along == entry.Radial:
		s.warn(message.New("stack.radial", "runouts have no nominal length, so the radial direction has no section"))
		return s
	case along.Angular():
		s.warn(message.New("stack.angular", "angles have no length, so an angular direction has no section"))
		return s
	}
	groups := s.place(s.readEdges())
	if len(groups) > 0 {
		s.file = readFile(m)
	}
	start, room := 0.0, spacing(groups)
	for i, g := range groups {
		g.findParts(m, direction, s.file)
		g.face()
		g.shape()
		piece := g.draw(i, start)
		s.Pieces = append(s.Pieces, piece)
		start = piece.Bounds.Right + room
	}
	if len(groups) > 1 {
		s.warn(message.New("stack.apart", "the parts form %d groups that nothing joins in %s, so the groups are drawn side by side", len(groups), direction))
	}
	return s
}

// spacing returns the room between two pieces.
func spacing(groups []*group) (room float64) {
	for _, g := range groups {
		room = max(room, g.span/6)
	}
	return room
}

func (s *Section) warn(warning message.Message) {
	s.Warnings, s.WarningsCoded = append(s.Warnings, warning.Text), append(s.WarningsCoded, warning)
}
