package stack

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"tolchain/internal/entry"
	"tolchain/model"
)

// A role says how a part is sketched. It bears on heights alone, so a wrong guess moves no surface.
type role int

const (
	plain   role = iota
	shaft        // lies on the centre line, and has its steps outside
	ring         // sits on a shaft
	spacer       // is a low ring
	bearing      // is a ring with a ball
	housing      // lies round the others, and has its steps inside
)

func (r role) isRing() bool { return r == ring || r == spacer || r == bearing }

// roleWords holds the nouns that give a role away. The plain ones keep a cover with a spigot from being taken for a shaft.
var roleWords = map[role]string{
	plain:   "cover cap lid plate крышка пластина плита",
	shaft:   "shaft axle spindle arbor bolt screw stud rod вал ось шпиндель болт винт шпилька шток",
	ring:    "ring gear pinion pulley wheel hub impeller nut seal кольцо шестерня колесо шкив ступица гайка манжета",
	spacer:  "spacer sleeve bush bushing shim washer circlip втулка проставка прокладка шайба",
	bearing: "bearing подшипник",
	housing: "housing case casing корпус картер стакан",
}

// placeWords may follow the head noun, as in "bearing_left".
var placeWords = strings.Fields("left right front rear back inner outer upper lower input output")

var roleOfWord = func() map[string]role {
	all := map[string]role{}
	for r, words := range roleWords {
		for word := range strings.FieldsSeq(words) {
			all[word] = r
		}
	}
	return all
}()

// roleOfName reads the head noun of a name, which comes last in English and first in Russian.
func roleOfName(name string) (r role, found bool) {
	for _, word := range strings.FieldsFunc(strings.ToLower(name), func(c rune) bool { return !unicode.IsLetter(c) }) {
		if found && slices.Contains([]string{"of", "with", "for", "on", "in"}, word) {
			break
		}
		if named, known := roleOfWord[word]; known {
			if r, found = named, true; word[0] > unicode.MaxASCII {
				break
			}
		} else if len(word) > 3 && !slices.Contains(placeWords, word) { // A "bearing bracket" is no bearing.
			r, found = plain, false
		}
	}
	return r, found
}

// A part is what one group holds of a part of the model.
type part struct {
	id, name string
	surfaces []*surface // from left to right
	role     role
	named    bool      // its role is given, by its name or its cylinders
	outsides []float64 // its outer diameters, rising
	bore     float64   // its least inner diameter, or 0
	hollow   bool
	segments []segment // from left to right, once it is shaped
	hatch    int
}

func (p *part) first() *surface { return p.surfaces[0] }
func (p *part) last() *surface  { return p.surfaces[len(p.surfaces)-1] }
func (p *part) length() float64 { return p.last().x - p.first().x }

// findParts sorts the surfaces into parts, and reads what the model says of each.
func (g *group) findParts(m *model.Model, direction string, file modelFile) {
	parts := map[string]*part{}
	alongX := entry.Direction(direction) == entry.X // Faces and cylinders are given for x.
	for _, v := range g.surfaces {
		id, name, _ := strings.Cut(v.id, ".")
		if parts[id] == nil {
			parts[id] = &part{id: id, name: cmp.Or(m.PartName(id), id)}
			g.parts = append(g.parts, parts[id])
		}
		v.part = parts[id]
		v.part.surfaces = append(v.part.surfaces, v)
		switch face := m.Surface(id, name).Face; {
		case face == model.Outside || face == model.Bore:
			v.axis = true
		case face == model.Left && alongX:
			v.air = -1
		case face == model.Right && alongX:
			v.air = 1
		}
	}
	if !alongX {
		return
	}
	for _, p := range g.parts {
		p.guessRole()
		p.readCylinders(m, file)
	}
}

// guessRole reads a part's name, then its id, and then the id of its width if it has just that one size.
func (p *part) guessRole() {
	for _, name := range []string{p.name, p.id} {
		if p.role, p.named = roleOfName(name); p.named {
			return
		}
	}
	for _, e := range p.first().edges {
		if r, _ := roleOfName(e.id); r.isRing() && !e.joint && len(p.surfaces) == 2 && e.other(p.first()) == p.last() {
			p.role, p.named = r, true
		}
	}
}

func (p *part) readCylinders(m *model.Model, file modelFile) {
	solid := false
	for name, face := range file.Parts[p.id].Faces {
		diameter := nominalOf(m, m.Surface(p.id, name).Diameter)
		solid, p.hollow = solid || face == model.Outside, p.hollow || face == model.Bore
		switch {
		case diameter <= 0:
		case face == model.Outside:
			p.outsides = append(p.outsides, diameter)
		case face == model.Bore:
			p.bore = min(cmp.Or(p.bore, diameter), diameter)
		}
	}
	slices.Sort(p.outsides)
	p.outsides = slices.Compact(p.outsides)
	switch {
	case p.named:
	case solid && p.hollow:
		p.role, p.named = ring, true
	case solid:
		p.role, p.named = shaft, true
	}
}

// settleRoles gives a role to the parts that have none, by the way that their surfaces face.
func (g *group) settleRoles() {
	for _, p := range g.parts {
		switch {
		case p.named:
		case p.hasPocket():
			p.role = housing
		case p.hasShoulder():
			p.role = shaft
		}
		g.round = g.round || p.role == shaft || p.role == bearing || p.hollow
	}
}

// hasPocket reports whether two surfaces of a part look at each other.
func (p *part) hasPocket() bool {
	opened := slices.IndexFunc(p.surfaces, func(v *surface) bool { return v.air > 0 })
	return opened >= 0 && slices.ContainsFunc(p.surfaces, func(v *surface) bool { return v.air < 0 && v.x > p.surfaces[opened].x })
}

// hasShoulder reports whether a shorter part lies against a step of a part.
func (p *part) hasShoulder() bool {
	for _, v := range p.surfaces {
		isStep := v.x > p.first().x && v.x < p.last().x
		if isStep && slices.ContainsFunc(v.partners, func(other *surface) bool { return other.part.length() < p.length() }) {
			return true
		}
	}
	return false
}
