package stack

import "math"

// draw turns a shaped group into a piece that begins at a place. A round one is mirrored. A flat one is centred, with the
// parts that hold the others at the bottom.
func (g *group) draw(index int, start float64) Piece {
	left, right, height := math.Inf(1), math.Inf(-1), 0.0
	for _, p := range g.parts {
		for _, s := range p.segments {
			left, right, height = min(left, s.left), max(right, s.right), max(height, s.outer)
		}
	}
	pen := pen{shift: start - left, round: g.round}
	if !g.round {
		pen.lift = height / 2
	}
	g.piece, g.bounds = index, Box{start, pen.at(right, 0).X, pen.lift - height, height - pen.lift}
	piece := Piece{Bounds: g.bounds, Round: g.round, Ties: []Tie{}}
	for _, p := range g.parts {
		piece.Blocks = append(piece.Blocks, pen.block(p))
	}
	for _, v := range g.surfaces {
		v.drawn = pen.at(v.x, v.height())
		piece.Surfaces = append(piece.Surfaces, Surface{ID: v.id, At: v.drawn, Air: v.air, Part: v.part.id})
	}
	for _, e := range g.edges {
		if e.joint && !e.spare && e.from.part != e.to.part && !touch(e.from, e.to) {
			piece.Ties = append(piece.Ties, Tie{Joint: e.id, Pin: e.pin, Line: Line{e.from.drawn, e.to.drawn}})
		}
	}
	return piece
}

// touch reports whether two faces are drawn against each other.
func touch(a, b *surface) bool {
	return a.air*b.air < 0 && a.isEdge() && b.isEdge() && sharedHeight(a.behind(), b.behind()) > 0
}

// isEdge reports whether the metal of a surface ends at it.
func (v *surface) isEdge() bool {
	return v.air < 0 && v.behind().left == v.drawnX || v.air > 0 && v.behind().right == v.drawnX
}

// height returns the middle of what shows of a surface, or of the stretch over which it meets another.
func (v *surface) height() float64 {
	i := v.indexBehind(v.part.segments)
	metal := v.part.segments[i]
	for _, other := range v.partners {
		if met := other.behind(); sharedHeight(&metal, met) > 0 {
			return (max(metal.inner, met.inner) + min(metal.outer, met.outer)) / 2
		}
	}
	if next := i + v.air; next >= 0 && next < len(v.part.segments) {
		if beside := v.part.segments[next]; beside.outer < metal.outer {
			return (beside.outer + metal.outer) / 2
		} else if beside.inner > metal.inner {
			return (beside.inner + metal.inner) / 2
		}
	}
	return (metal.inner + metal.outer) / 2
}

// A pen turns the places and heights of a group into those of the picture.
type pen struct {
	shift, lift float64
	round       bool
}

func (p pen) at(x, height float64) Point { return Point{snap(x + p.shift), snap(height - p.lift)} }

func (p pen) block(of *part) Block {
	b := Block{Part: of.id, Name: of.name, Hatch: of.hatch}
	edge := func(x1, height1, x2, height2 float64) {
		if x1 == x2 && height1 == height2 {
			return
		}
		b.Edges = append(b.Edges, Line{p.at(x1, height1), p.at(x2, height2)})
		if p.round {
			b.Edges = append(b.Edges, Line{p.at(x1, -height1), p.at(x2, -height2)})
		}
	}
	for i, s := range of.segments {
		b.Boxes = append(b.Boxes, p.boxes(s)...)
		edge(s.left, s.outer, s.right, s.outer)
		if s.inner > 0 || !p.round {
			edge(s.left, s.inner, s.right, s.inner)
		}
		if i == 0 {
			edge(s.left, s.inner, s.left, s.outer)
		} else {
			edge(s.left, of.segments[i-1].inner, s.left, s.inner)
			edge(s.left, of.segments[i-1].outer, s.left, s.outer)
		}
		if i == len(of.segments)-1 {
			edge(s.right, s.inner, s.right, s.outer)
		}
	}
	if of.role == bearing && len(of.segments) == 1 {
		b.Balls = b.Boxes
	}
	return b
}

// boxes returns the metal of a segment, with the upper half first.
func (p pen) boxes(s segment) []Box {
	between := func(top, bottom float64) Box {
		from, to := p.at(s.left, top), p.at(s.right, bottom)
		return Box{from.X, to.X, from.Y, to.Y}
	}
	switch {
	case !p.round:
		return []Box{between(s.inner, s.outer)}
	case s.inner == 0:
		return []Box{between(-s.outer, s.outer)}
	}
	return []Box{between(-s.outer, -s.inner), between(s.inner, s.outer)}
}
