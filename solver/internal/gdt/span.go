package gdt

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// A span is a ± dimension by which one plane is located from another.
type span struct {
	*model.Dimension
	other *feature
}

// spansOf returns the dimensions that lie between two surfaces of a part.
func (a *Assembly) spansOf(part string) []*model.Dimension {
	if a.spans == nil {
		a.spans = map[string][]*model.Dimension{}
		for _, id := range a.model.IDs(string(entry.Dimensions)) {
			if d, _ := a.model.Dimension(id); d != nil && d.From != "" {
				a.spans[d.Part] = append(a.spans[d.Part], d)
			}
		}
	}
	return a.spans[part]
}

// feature returns the one of the part that a surface names, or nil.
func (p *part) feature(surface string) *feature {
	if id, isOwn := strings.CutPrefix(surface, p.id+"."); isOwn {
		return p.byID[id]
	}
	return nil
}

// plane returns the single plane of the part that a surface names, or nil.
func (p *part) plane(surface string) *feature {
	if f := p.feature(surface); f != nil && f.Kind == model.Plane && !f.Pattern {
		return f
	}
	return nil
}

// controlsRelate reports whether the controls of two planes already say where one lies from the other.
func controlsRelate(a, b *feature) bool {
	return a.isLocated() && (b.isLocated() || a.namesDatum(b.Datum)) || b.isLocated() && b.namesDatum(a.Datum)
}

// mayLocate reports whether a dimension between two planes is to shift one of them. An angle is not, and neither is a basic size, which
// only repeats the distance at which the controls put them.
func (a *Assembly) mayLocate(d *model.Dimension, from, to *feature) bool {
	if d.Reference || entry.Direction(d.Direction).Angular() {
		return false
	}
	drawn := r3.Dot(to.axis, r3.Sub(to.members[0].centre, from.members[0].centre))
	isBasic := d.Size.Width() == 0 && math.Abs(math.Abs(d.Size.Nominal)-math.Abs(drawn)) <= a.near
	return !isBasic || !controlsRelate(from, to)
}

// findSpans decides which plane each dimension shifts. That is its second one, unless the first has to follow from that: where the
// second is located already, or is a datum of the first.
func (a *Assembly) findSpans(p *part) {
	joined, second, needed := map[*feature][]span{}, map[*feature]bool{}, map[*feature]bool{}
	for _, d := range a.spansOf(p.id) {
		if from, to := p.plane(d.From), p.plane(d.To); from != nil && to != nil && a.mayLocate(d, from, to) {
			joined[from], joined[to], second[to] = append(joined[from], span{d, to}), append(joined[to], span{d, from}), true
			needed[to] = needed[to] || from.namesDatum(to.Datum)
		}
	}
	reached := map[*feature]bool{}
	for _, isRoot := range []func(*feature) bool{
		(*feature).isLocated, func(f *feature) bool { return needed[f] }, func(f *feature) bool { return !second[f] }, func(*feature) bool { return true },
	} {
		for _, f := range p.features {
			if joined[f] != nil && !reached[f] && isRoot(f) {
				spread(f, joined, reached)
			}
		}
	}
}

// spread locates every plane that dimensions lead to from one.
func spread(from *feature, joined map[*feature][]span, reached map[*feature]bool) {
	reached[from], from.anchors = true, true
	for _, s := range joined[from] {
		switch to := s.other; {
		case from.span != nil && from.span.Dimension == s.Dimension:
		case reached[to] || to.isLocated():
			to.err = errLocatedTwice(to, s)
		case controlsRelate(from, to):
			from.err = errLocatedTwice(from, s)
		default:
			to.span = &span{s.Dimension, from}
			spread(to, joined, reached)
		}
	}
}

func errLocatedTwice(f *feature, s span) error {
	return message.Errorf("gdt.located_twice", "%s is located by %s, and in another way too; remove one, or make that a reference dimension", f.Name(), s.ID)
}

func (f *feature) namesDatum(label string) bool {
	for _, frame := range f.Controls {
		if slices.Contains(frame.Labels(), label) {
			return true
		}
	}
	return false
}

// spanned returns the deviation of a plane that a dimension locates. It follows the other plane, and is shifted along its normal.
func (a *Assembly) spanned(f *feature) (Twist, error) {
	d, other := f.span.Dimension, f.span.other
	if err := a.deviate(other); err != nil {
		return Twist{}, err
	}
	drawn := r3.Dot(f.axis, r3.Sub(f.members[0].centre, other.members[0].centre))
	away := r3.Scale(math.Copysign(1, drawn), f.axis)
	if direction := entry.Direction(d.Direction); math.Abs(drawn) < a.near && slices.Contains(entry.Axes, direction) {
		away = r3.Scale(math.Copysign(1, r3.Dot(f.axis, axes[direction.Axis()])), f.axis)
		if d.To != f.Name() {
			away = r3.Scale(-1, away)
		}
	}
	sign := math.Copysign(1, d.Size.Nominal)
	miss := sign*d.Size.Nominal - math.Abs(drawn)
	switch {
	case d.Size.Unit != a.model.Units() || !parallel(f.axis, other.axis) || d.Angle != "":
		return Twist{}, message.Errorf("gdt.span_not_parallel", "%s lies between %s and %s, so it must be a length, and those must be parallel", d.ID, other.Name(), f.Name())
	case math.Abs(miss) > max(f.part.radius/20, 10*d.Size.Width()):
		return Twist{}, message.Errorf("gdt.span_misdrawn", "%s is %s, but %s and %s are drawn %.6g apart", d.ID, d.Size.Text, other.Name(), f.Name(), math.Abs(drawn))
	}
	return other.members[0].deviation.moved(slide(away), cone.Constant(miss).Plus(a.deviation(d, ""), sign)), nil
}
