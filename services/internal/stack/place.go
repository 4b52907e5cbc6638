package stack

import (
	"cmp"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
)

// An edge is a dimension or a joint. It leads from one surface to another by its nominal length.
type edge struct {
	id       string
	from, to *surface
	length   float64
	slope    float64 // of the length against the size, for a dimension
	size     string  // as it was typed
	joint    bool
	pin      bool // it is a joint with clearance
	spare    bool // it closes a loop, and places nothing
	looped   bool // it lies on a loop
}

func (e *edge) other(s *surface) *surface {
	if s == e.from {
		return e.to
	}
	return e.from
}

// A surface is a vertex of the graph, with all that is worked out about it.
type surface struct {
	id    string
	x     float64
	edges []*edge
	up    *edge // towards the first surface of its group
	depth int
	group *group

	part     *part
	air      int     // -1 if it faces left, 1 if it faces right, and 0 while that is not known
	axis     bool    // it is the axis of a hole or a pin, and faces neither way
	drawnX   float64 // differs from x only where a slight interference is cut back
	partners []*surface
	drawn    Point
}

// A group is a connected piece of the graph.
type group struct {
	surfaces []*surface
	edges    []*edge
	gaps     [][2]*surface // the ends of its requirements
	span     float64       // from its first surface to its last, or 1 if they all coincide
	parts    []*part
	round    bool
	piece    int
	bounds   Box
}

// snap takes the noise of sums out of a place, so that surfaces which coincide compare as equal.
func snap(x float64) float64 { return math.Round(x*1e9) / 1e9 }

// readEdges returns the joints and then the dimensions of the direction, as the solver's graph has them.
func (s *Section) readEdges() (edges []*edge) {
	s.surfaces = map[string]*surface{}
	add := func(e edge, from, to string) {
		for _, id := range []string{from, to} {
			if s.surfaces[id] == nil {
				s.surfaces[id] = &surface{id: id}
			}
		}
		e.from, e.to = s.surfaces[from], s.surfaces[to]
		edges = append(edges, &e)
	}
	along := entry.Direction(s.Direction)
	var unread []string
	for _, id := range s.model.IDs("joints") {
		j := s.model.Joint(id)
		if j.Direction != "" && j.Direction != s.Direction {
			continue
		}
		e := edge{id: id, joint: true, pin: j.Hole != ""}
		if e.pin {
			e.length = j.Pushed[along.Axis()] * max(0, s.nominal(j.Hole)-s.nominal(j.Pin)) / 2
		}
		add(e, j.From, j.To)
	}
	for _, id := range s.model.IDs("dimensions") {
		d, err := s.model.Dimension(id)
		switch {
		case err != nil:
			unread = append(unread, id)
		case d.From == "" || d.Reference:
		case d.Direction != s.Direction && (d.Angle == "" || along != entry.Y):
		case d.Size.Unit != s.Unit:
			unread = append(unread, id)
		default:
			slope := s.projection(d)
			add(edge{id: id, length: slope * d.Size.Nominal, slope: slope, size: d.Size.Text}, d.From, d.To)
		}
	}
	if unread != nil {
		s.warn(message.New("stack.unread", "the section leaves out what cannot be read as a length: %s", message.List(unread)))
	}
	if max(len(s.surfaces), len(edges)) > maxSurfaces {
		s.warn(message.New("stack.too_large", "a section shows at most %d surfaces and as many dimensions and joints, and %s has more", maxSurfaces, s.Direction))
		s.surfaces = nil
		return nil
	}
	return edges
}

// nominal returns the nominal size of a dimension, or 0 if it cannot be read.
func (s *Section) nominal(id string) float64 { return nominalOf(s.model, id) }

func nominalOf(m *model.Model, id string) float64 {
	if d, _ := m.Dimension(id); d != nil {
		return d.Size.Nominal
	}
	return 0
}

// projection returns the share of a dimension that lies along the direction.
func (s *Section) projection(d *model.Dimension) float64 {
	if d.Angle == "" {
		return 1
	}
	sin, cos := math.Sincos(s.nominal(d.Angle) * math.Pi / 180)
	if entry.Direction(s.Direction) == entry.Y {
		return sin
	}
	return cos
}

// place gives each surface its nominal place in its group. It leaves out a group of nothing but joints, unless a
// requirement lies in it: a joint holds in every direction, also in those in which its parts have no sizes.
func (s *Section) place(edges []*edge) (groups []*group) {
	s.span(edges)
	for _, e := range edges {
		if e.from.group == nil {
			groups = append(groups, walk(e.from))
		}
		e.from.group.edges = append(e.from.group.edges, e)
	}
	s.markLoops(edges)
	for _, id := range s.model.IDs("requirements") {
		if from, to := s.ends(id); from != nil {
			from.group.gaps = append(from.group.gaps, [2]*surface{from, to})
		}
	}
	return slices.DeleteFunc(groups, func(g *group) bool {
		return g.gaps == nil && !slices.ContainsFunc(g.edges, func(e *edge) bool { return !e.joint })
	})
}

// span chooses a spanning forest, by Kruskal's method. The joints come first, so it is a dimension that gives way in a loop.
func (s *Section) span(edges []*edge) {
	leaders := map[*surface]*surface{}
	var leader func(*surface) *surface
	leader = func(v *surface) *surface {
		if leaders[v] == nil {
			return v
		}
		leaders[v] = leader(leaders[v])
		return leaders[v]
	}
	for _, e := range edges {
		from, to := leader(e.from), leader(e.to)
		if e.spare = from == to; !e.spare {
			leaders[to] = from
			e.from.edges, e.to.edges = append(e.from.edges, e), append(e.to.edges, e)
		}
	}
}

// walk places all that is joined to a surface, and returns it from left to right.
func walk(first *surface) *group {
	g := &group{surfaces: []*surface{first}}
	first.group = g
	for i := 0; i < len(g.surfaces); i++ {
		here := g.surfaces[i]
		for _, e := range here.edges {
			if next := e.other(here); next.group == nil {
				next.group, next.up, next.depth = g, e, here.depth+1
				next.x = here.x + e.length
				if next == e.from {
					next.x = here.x - e.length
				}
				g.surfaces = append(g.surfaces, next)
			}
		}
	}
	for _, v := range g.surfaces {
		v.x = snap(v.x)
		v.drawnX = v.x
	}
	slices.SortStableFunc(g.surfaces, func(a, b *surface) int { return cmp.Compare(a.x, b.x) })
	g.span = cmp.Or(g.surfaces[len(g.surfaces)-1].x-g.surfaces[0].x, 1)
	return g
}

func (s *Section) markLoops(edges []*edge) {
	var spare []string
	for _, e := range edges {
		if e.spare {
			spare = append(spare, e.id)
			for _, onLoop := range path(e.from, e.to) {
				onLoop.looped = true
			}
		}
	}
	if spare != nil {
		s.warn(message.New("stack.loop", "the section leaves out what closes a loop: %s", message.List(spare)))
	}
}

// path returns the edges of the forest that lead from one surface to another of its group.
func path(from, to *surface) []*edge {
	var up, down []*edge
	for from != to {
		if from.depth >= to.depth {
			up, from = append(up, from.up), from.up.other(from)
		} else {
			down, to = append(down, to.up), to.up.other(to)
		}
	}
	slices.Reverse(down)
	return append(up, down...)
}

// ends returns the two surfaces of a requirement, if it lies in this direction and they are joined.
func (s *Section) ends(id string) (from, to *surface) {
	r, _ := s.model.Requirement(id)
	if r == nil || r.Direction != s.Direction {
		return nil, nil
	}
	from, to = s.surfaces[r.From], s.surfaces[r.To]
	if from == nil || to == nil || from.group != to.group {
		return nil, nil
	}
	return from, to
}
