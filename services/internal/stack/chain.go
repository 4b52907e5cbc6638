package stack

import (
	"cmp"
	"slices"
)

// The ways in which a link bears on its closing link.
const (
	Increasing = "increasing"
	Decreasing = "decreasing"
	Play       = "play" // of a joint with clearance
	Closing    = "closing"
)

// A Chain is the path of a requirement, as it lies on a section.
type Chain struct {
	Piece   int      `json:"piece"`
	View    Box      `json:"view"`  // the stretch of that piece which shows the chain with its surroundings
	Parts   []string `json:"parts"` // through which it runs
	Links   []Link   `json:"links"` // in the order of the path, without the plain contacts
	Closing Link     `json:"closing"`
}

// A Link is an arrow from one surface to another.
type Link struct {
	Path string `json:"path"` // of its entry
	Name string `json:"name"` // or its id, if it has none
	Size string `json:"size"` // of a dimension, as it was typed
	// Inclined says that the arrow is only the projection of the size.
	Inclined bool   `json:"inclined,omitempty"`
	Kind     string `json:"kind"` // increasing, decreasing, play or closing
	Line     Line   `json:"line"`
}

// Chain returns the chain of a requirement. It is nil unless just one path joins its surfaces in this section.
func (s *Section) Chain(id string) *Chain {
	from, to := s.ends(id)
	if from == nil {
		return nil
	}
	g := from.group
	c := &Chain{Piece: g.piece, View: g.bounds, Parts: []string{from.part.id}, Links: []Link{}, Closing: s.link("requirements", id, Closing, from, to)}
	here, left, right := from, from.drawn.X, from.drawn.X
	for _, e := range path(from, to) {
		next := e.other(here)
		switch {
		case e.looped:
			return nil
		case e.pin:
			c.Links = append(c.Links, s.link("joints", e.id, Play, here, next))
		case !e.joint:
			link := s.link("dimensions", e.id, Decreasing, here, next)
			link.Size, link.Inclined = e.size, e.slope != 1
			if forwards := here == e.from; forwards == (e.slope >= 0) {
				link.Kind = Increasing
			}
			c.Links = append(c.Links, link)
		}
		if !slices.Contains(c.Parts, next.part.id) {
			c.Parts = append(c.Parts, next.part.id)
		}
		here, left, right = next, min(left, next.drawn.X), max(right, next.drawn.X)
	}
	if around := right - left; around > 0 {
		c.View.Left, c.View.Right = max(c.View.Left, left-around), min(c.View.Right, right+around)
	}
	return c
}

func (s *Section) link(section, id, kind string, from, to *surface) Link {
	return Link{Path: section + "/" + id, Name: cmp.Or(s.file.name(section, id), id), Kind: kind, Line: Line{from.drawn, to.drawn}}
}
