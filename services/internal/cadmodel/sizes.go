package cadmodel

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"tolchain/internal/cad/pmi"
	"tolchain/internal/entry"
	"tolchain/internal/iso"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
)

// usualClass is the class of ISO 2768 for a model that has no general tolerance of its own.
const usualClass = "m"

// general returns the ± deviation, in the model's unit, that a length in mm takes when nothing states one.
func (d *draft) general(millimetres float64) float64 {
	// ISO 2768 has no figures beyond these lengths, and some of its classes none beyond the second pair.
	for _, span := range [][2]float64{{1, 4000}, {4, 2000}} {
		length := min(max(millimetres, span[0]), span[1])
		if half, err := iso.General(iso.Linear, d.generalClass(), length); err == nil {
			return d.length(half)
		}
	}
	return 0
}

func (d *draft) generalClass() string {
	if class := d.model.GeneralClass(); class != "" {
		return class
	}
	return usualClass
}

// sizeText writes a nominal with its deviations.
func sizeText(nominal, lower, upper float64) string {
	if lower == -upper {
		return notation.Figure(nominal) + " ±" + notation.Figure(upper)
	}
	return notation.Figure(nominal) + " " + notation.Signed(upper) + "/" + notation.Signed(lower)
}

// statedText returns a dimension of the file as a size, or "" if that cannot be read.
func (d *draft) statedText(stated *pmi.Dimension) string {
	factor := 1.0
	if stated.Kind == pmi.Radius {
		factor = 2
	}
	if v := stated.Deviations; v != nil {
		return sizeText(d.length(factor*stated.Nominal), d.length(factor*v.Lower), d.length(factor*v.Upper))
	}
	text := notation.Figure(stated.Nominal) + " " + stated.Fit
	size, err := model.ParseSize(text, "mm")
	switch {
	case err != nil || stated.Kind == pmi.Radius:
		return ""
	case d.millimetres > 1:
		return sizeText(d.length(size.Nominal), d.length(size.Min-size.Nominal), d.length(size.Max-size.Nominal))
	}
	return text
}

// statedSize returns the dimension that the file has for the size of a cylinder, a slot or a tab, or nil.
func (p *part) statedSize(faces []int) *pmi.Dimension {
	covers := func(named []int) bool {
		return !slices.ContainsFunc(p.surfacesOf(faces), func(set []int) bool {
			return !slices.ContainsFunc(named, func(face int) bool { return slices.Contains(set, p.Faces[face].Group) || slices.Contains(set, face) })
		})
	}
	round := p.Faces[faces[0]].Cylinder
	for i := range p.Dimensions {
		stated := &p.Dimensions[i]
		isOfRound := stated.Kind == pmi.Diameter || stated.Kind == pmi.Radius
		if stated.IsToleranced() && stated.Kind != pmi.Angle && isOfRound == (round != nil) && covers(slices.Concat(stated.From.Faces, stated.To.Faces)) {
			return stated
		}
	}
	return nil
}

// agrees reports whether a stated nominal is that of the shape. Parts are often drawn at the middle of their limits, and threads
// at the size of their drill, so it takes much to disagree.
func agrees(stated *pmi.Dimension, drawn float64) bool {
	nominal, width := stated.Nominal, 0.0
	if stated.Deviations != nil {
		width = math.Abs(stated.Deviations.Lower) + math.Abs(stated.Deviations.Upper)
	}
	if stated.Kind == pmi.Radius {
		nominal, width = 2*nominal, 2*width
	}
	return math.Abs(nominal-drawn) <= width+0.01+0.002*drawn
}

// writeSize adds a dimension, or brings one up to date. It takes what the file states, or else the general tolerance. If a user has
// typed its tolerance, that stays, and only its nominal follows the shape.
func (p *part) writeSize(id string, stated *pmi.Dimension, drawn float64, further fields) error {
	if stated != nil && !agrees(stated, drawn) {
		p.note(message.New("cadmodel.disagrees", "%s: the dimension of line %d is %v, but the shape measures %v, so it is left out", p.id, stated.Line,
			message.Number(notation.Figure(p.length(stated.Nominal))), message.Number(notation.Figure(p.length(drawn)))))
		stated = nil
	}
	changed := fields{"assumed": nil}
	text := ""
	if stated != nil {
		text = p.statedText(stated)
	}
	if half := p.general(drawn); text == "" {
		text, changed["assumed"] = sizeText(p.length(drawn), -half, half), true
	}
	changed["size"], changed["imported"] = text, text
	if known, _ := p.model.Dimension(id); known != nil && known.Imported == model.Typed {
		changed = p.movedSize(known, text)
	}
	maps.Copy(changed, further)
	return p.set(entry.Dimensions.Path(id), changed)
}

// movedSize returns the fields that move a typed size as far as the file's has moved since it was imported.
func (p *part) movedSize(known *model.Dimension, imported string) fields {
	now, _ := model.ParseSize(imported, p.model.Units()) // It has just been written.
	before := known.Size
	if size, err := model.ParseSize(known.ImportedAs, p.model.Units()); err == nil {
		before = size
	}
	changed, moved := fields{"imported": imported, "assumed": nil}, notation.Round(now.Nominal-before.Nominal, 9)
	if nominal := known.Size.Nominal; moved != 0 {
		size := sizeText(notation.Round(nominal+moved, 9), notation.Round(known.Size.Min-nominal, 9), notation.Round(known.Size.Max-nominal, 9))
		if known.Class != "" {
			size = notation.Figure(nominal+moved) + " " + known.Class
		}
		changed["size"] = notation.Rewrite(known.Size.Text, size, p.model.Units())
	}
	if changed["size"] == imported || moved == 0 && known.Size.Text == imported { // It must still show as typed.
		changed["imported"] = nil
	}
	return changed
}

// spans returns the dimensions that lie between two planes of the part.
func (p *part) spans() (all []*model.Dimension) {
	for _, id := range p.model.IDs(string(entry.Dimensions)) {
		if d, _ := p.model.Dimension(id); d != nil && d.Part == p.id && p.endsOf(d) != nil {
			all = append(all, d)
		}
	}
	return all
}

// endsOf returns the two planes of a dimension, or nil if it does not lie between two.
func (p *part) endsOf(d *model.Dimension) []*model.Feature {
	var ends []*model.Feature
	for _, surface := range []string{d.From, d.To} {
		end := p.firstFeature(func(f *model.Feature) bool { return f.Name() == surface && f.Kind == model.Plane })
		if end == nil {
			return nil
		}
		ends = append(ends, end)
	}
	return ends
}

// writeSpan adds the dimension between two parallel planes, or brings it up to date. One that would locate a plane twice is only for
// reference.
func (p *part) writeSpan(a, b *model.Feature, stated *pmi.Dimension) error {
	placement := p.Instances[p.instance].Placement
	from, to := p.Faces[p.facesOf(a)[0]].Plane.Placed(placement), p.Faces[p.facesOf(b)[0]].Plane.Placed(placement)
	components := []float64{from.Normal.X, from.Normal.Y, from.Normal.Z}
	nearest := slices.IndexFunc(components, func(c float64) bool { return math.Abs(c) >= 0.57 }) // One of three is at least 1/√3.
	apart := to.Point.Sub(from.Point).Dot(from.Normal) * math.Copysign(1, components[nearest])
	if apart < 0 {
		a, b = b, a
	}
	id := ""
	for _, known := range p.spans() {
		if known.From == a.Name() && known.To == b.Name() || known.From == b.Name() && known.To == a.Name() {
			id = known.ID
		}
	}
	further := fields{"from": a.Name(), "to": b.Name(), "direction": "xyz"[nearest : nearest+1]}
	if id == "" {
		id = p.freeID(p.id+"_"+idOf("L"+strconv.FormatFloat(p.side(math.Abs(apart)), 'f', -1, 64), ""), formulaSections...)
		if p.isLocatedTwice(a, b) {
			further["reference"] = true
			p.note(message.New("cadmodel.redundant", "%s joins two faces that are located already, so it is kept only for reference", id))
		}
	}
	return p.writeSize(id, stated, math.Abs(apart), further)
}
