package stack

import (
	"cmp"
	"math"
	"slices"
)

// The schematic heights.
const (
	thickness       = 1.0
	spacerThickness = 0.7
	wallThickness   = 0.6
	plateThickness  = 2.4
	step            = 0.4  // of a shoulder
	clearance       = 0.2  // between a housing and a shaft
	leastBore       = 0.7  // of a ring with nothing in it
	leastTouch      = 0.15 // over which two faces in contact meet
)

// A segment is a stretch of a part with one inner and one outer height, both counted from the centre line.
type segment struct {
	left, right float64
	inner       float64
	outer       float64
	rise        int  // at its left end: 1 if the metal gets thicker there, -1 if it gets thinner, and 0 at the part's end
	stepsInside bool // that step is in the inner height
}

// shape builds the parts up from the centre line, each on top of those before it. That is why no two overlap.
func (g *group) shape() {
	rank := map[role]int{shaft: -1, housing: 1}
	slices.SortStableFunc(g.parts, func(a, b *part) int {
		if a.role == shaft && b.role == shaft {
			return cmp.Compare(b.length(), a.length())
		}
		return cmp.Or(cmp.Compare(rank[a.role], rank[b.role]), cmp.Compare(a.length(), b.length()))
	})
	wall := g.wall()
	for i, p := range g.parts {
		segments := p.divide(wall)
		g.setInner(p, segments, g.parts[:i])
		g.setOuter(p, segments)
		p.segments = segments
		for _, v := range p.surfaces {
			for _, other := range v.partners {
				if other.part.segments != nil {
					reach(v, other, g.parts[:i+1])
				}
			}
		}
		if p.role == housing {
			p.seatBearings(g.parts[:i+1])
		}
		p.chooseHatch(g.parts[:i])
	}
}

// wall returns the length of metal that is drawn behind a surface where no size gives it.
func (g *group) wall() float64 {
	var lengths []float64
	for _, p := range g.parts {
		if p.length() > 0 {
			lengths = append(lengths, p.length())
		}
	}
	if lengths == nil {
		return g.span / 4
	}
	slices.Sort(lengths)
	return min(0.07*g.span, 0.6*lengths[len(lengths)/2])
}

// divide cuts a part into segments at its faces.
func (p *part) divide(wall float64) []segment {
	left, right := math.Inf(1), math.Inf(-1)
	for _, v := range p.surfaces {
		from, to := v.drawnX-wall, v.drawnX+wall
		if v.air < 0 {
			from = v.drawnX
		} else if v.air > 0 {
			to = v.drawnX
		}
		if v.x == p.first().x {
			left = min(left, from, p.journalEnd(v, -1))
		}
		if v.x == p.last().x {
			right = max(right, to, p.journalEnd(v, 1))
		}
	}
	segments := []segment{{left: left, right: right}}
	for _, v := range p.surfaces {
		last := &segments[len(segments)-1]
		if v.air == 0 || v.drawnX <= last.left || v.drawnX >= right {
			continue
		}
		inside := p.role == housing
		if len(v.partners) > 0 {
			inside = v.partners[0].part.segments != nil
		}
		last.right = v.drawnX
		segments = append(segments, segment{left: v.drawnX, right: right, rise: -v.air, stepsInside: inside})
	}
	return segments
}

// journalEnd returns how far a shaft goes on beyond its last surface on one side, to carry the rings that lie against it.
func (p *part) journalEnd(v *surface, side int) float64 {
	end := v.drawnX
	for p.role == shaft && v.air == side {
		i := slices.IndexFunc(v.partners, func(other *surface) bool {
			return other.part.role.isRing() && other.outward() == -side && other.x == v.x
		})
		if i < 0 {
			break
		}
		if carried := v.partners[i].part; side < 0 {
			v = carried.first()
		} else {
			v = carried.last()
		}
		end = v.drawnX
	}
	return end
}

// floor returns the least height at which a segment of a part clears the parts below it.
func (g *group) floor(p *part, s segment, below []*part) (height float64) {
	for _, other := range below {
		for _, under := range other.segments {
			switch {
			case under.left >= s.right || under.right <= s.left:
			case other.role == shaft && !p.role.isRing() && (p.named || p.role == housing):
				height = max(height, under.outer+clearance)
			default:
				height = max(height, under.outer)
			}
		}
	}
	switch {
	case height > 0 || !g.round:
		return height
	case p.bore > 0 && p.outsides != nil:
		return thickness * min(p.bore/p.outsides[0], 0.8)
	case p.hollow && p.role == shaft:
		return thickness / 2
	case p.role.isRing() || p.role == housing:
		return leastBore
	}
	return 0
}

// setInner lays each segment on what is below it, lets a wall cover only the rim of the part that it holds, and then
// lifts segments until each step inside shows.
func (g *group) setInner(p *part, segments []segment, below []*part) {
	for i := range segments {
		segments[i].inner = g.floor(p, segments[i], below)
	}
	for _, v := range p.surfaces {
		for _, other := range v.partners {
			if held := other.behind(); g.round && held != nil && p.role == housing && v.air != v.outward() {
				s := &segments[v.indexBehind(segments)]
				s.inner = max(s.inner, held.outer-step)
			}
		}
	}
	lift := func(s *segment, beside float64, boundary segment, isAir bool) {
		if !boundary.stepsInside {
			s.inner = max(s.inner, beside)
		} else if isAir {
			s.inner = max(s.inner, beside+step)
		}
	}
	for i := 1; i < len(segments); i++ {
		lift(&segments[i], segments[i-1].inner, segments[i], segments[i].rise < 0)
	}
	for i := len(segments) - 1; i > 0; i-- {
		lift(&segments[i-1], segments[i].inner, segments[i], segments[i].rise > 0)
	}
}

// setOuter gives a part its thickness and its steps outside.
func (g *group) setOuter(p *part, segments []segment) {
	levels, inner := make([]int, len(segments)), 0.0
	for i, s := range segments {
		if inner = max(inner, s.inner); i > 0 {
			levels[i] = levels[i-1]
		}
		if !s.stepsInside {
			levels[i] += s.rise
		}
	}
	lowest := slices.Min(levels)
	heights := make([]float64, slices.Max(levels)-lowest+1)
	heights[0] = inner + g.thicknessOf(p, inner)
	for i := 1; i < len(heights); i++ {
		heights[i] = heights[i-1] + step
		if len(p.outsides) == len(heights) { // Then each diameter has its step.
			heights[i] = max(heights[i-1]+step*3/4, heights[0]*min(p.outsides[i]/p.outsides[0], 3))
		}
	}
	for i := range segments {
		segments[i].outer = heights[levels[i]-lowest]
	}
}

func (g *group) thicknessOf(p *part, inner float64) float64 {
	switch {
	case p.role == housing:
		return wallThickness
	case !g.round && slices.ContainsFunc(g.surfaces, func(v *surface) bool { return v.axis }):
		return thickness
	case !g.round:
		return plateThickness
	case p.bore > 0 && p.outsides != nil:
		return min(max(inner*(p.outsides[0]/p.bore-1), step), 2*thickness)
	case p.role == spacer:
		return spacerThickness
	}
	return thickness
}

// indexBehind returns which segment holds the metal of a surface.
func (v *surface) indexBehind(segments []segment) int {
	for i, s := range segments {
		if v.drawnX < s.right || v.drawnX == s.right && v.air > 0 {
			return i
		}
	}
	return len(segments) - 1
}

// behind returns the metal of a surface, or nil if its part has no shape yet.
func (v *surface) behind() *segment {
	if v.part.segments == nil {
		return nil
	}
	return &v.part.segments[v.indexBehind(v.part.segments)]
}

// sharedHeight returns over which height two segments lie side by side. It is negative if one is above the other.
func sharedHeight(a, b *segment) float64 { return min(a.outer, b.outer) - max(a.inner, b.inner) }

// reach makes two faces meet, where there is room for the lower one to grow outwards or for the upper one to grow inwards.
func reach(a, b *surface, shaped []*part) {
	if a.behind().outer > b.behind().outer {
		a, b = b, a
	}
	lower, upper := a.behind(), b.behind()
	raised, flush, dropped := *lower, *lower, *upper
	raised.outer, flush.outer, dropped.inner = min(upper.inner+step, upper.outer), upper.outer, max(lower.outer-step, lower.inner)
	switch {
	case a.air == b.air:
	case a.part.role == plain && b.part.role == housing && b.outward() == b.air && isFree(flush, a.part, shaped):
		*lower = flush // A cover is as large as the end of its housing.
	case sharedHeight(lower, upper) >= leastTouch:
	case isFree(raised, a.part, shaped):
		*lower = raised
	case isFree(dropped, b.part, shaped):
		*upper = dropped
	}
}

// seatBearings lets the bearings within a housing grow out to its bore, which a larger part may have lifted off them.
func (p *part) seatBearings(shaped []*part) {
	for _, other := range shaped {
		if other.role != bearing || len(other.segments) != 1 {
			continue
		}
		seated := other.segments[0]
		for _, bore := range p.segments {
			if bore.left <= seated.left && seated.right <= bore.right {
				seated.outer = max(seated.outer, bore.inner)
			}
		}
		if isFree(seated, other, shaped) {
			other.segments[0] = seated
		}
	}
}

// isFree reports whether a segment of one part would overlap none of the others.
func isFree(s segment, of *part, shaped []*part) bool {
	for _, p := range shaped {
		for _, other := range p.segments {
			if p != of && other.left < s.right && other.right > s.left && sharedHeight(&s, &other) > 0 {
				return false
			}
		}
	}
	return true
}

// chooseHatch takes the hatching that the fewest of a part's neighbours have.
func (p *part) chooseHatch(shaped []*part) {
	var used [4]int
	for _, other := range shaped {
		if other.segments[0].left <= p.segments[len(p.segments)-1].right && p.segments[0].left <= other.segments[len(other.segments)-1].right {
			used[other.hatch]++
		}
	}
	p.hatch = slices.Index(used[:], slices.Min(used[:]))
}
