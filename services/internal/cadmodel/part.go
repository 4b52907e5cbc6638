package cadmodel

import (
	"math"
	"slices"
	"strings"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
	"tolchain/internal/entry"
	"tolchain/internal/notation"
	"tolchain/internal/units"
	"tolchain/model"
)

// A part is one instance of the file, as a part of the model. Two instances of one product are two parts, since each is made by itself.
type part struct {
	*draft
	*cad.Part
	id       string
	instance int
	// listed holds its features as they are in one revision of the draft.
	listed   []*model.Feature
	listedIn *model.Model
}

func (p *part) path() entry.Path                 { return entry.Parts.Path(p.id) }
func (p *part) featurePath(id string) entry.Path { return p.path().Within("features").Path(id) }

// partOf returns the part of an instance. If the model has none yet, it adds it with all the tolerances that the file has for it.
func (d *draft) partOf(instance int) (*part, error) {
	if p := d.knownPart(instance); p != nil {
		return p, nil
	}
	placed := d.Instances[instance]
	name := placed.Name[strings.LastIndexByte(placed.Name, '/')+1:]
	p := &part{draft: d, Part: d.PartOf(instance), id: idOf(name, "part"), instance: instance}
	if file, _ := d.model.PartSource(p.id); file != "" || len(p.features()) > 0 || d.pinOf(p.path()) != nil {
		p.id = d.freeID(p.id, entry.Parts)
	}
	d.parts[instance] = p
	if err := p.place(); err != nil {
		return nil, err
	}
	if err := p.keepName(name); err != nil {
		return nil, err
	}
	return p, p.readAnnotations()
}

// keepName gives a part the name that it has in the file, if its id cannot hold that and the user has given it none.
func (p *part) keepName(name string) error {
	const longest = 200
	letters := []rune(strings.Join(strings.Fields(name), " "))
	if len(letters) == 0 || idOf(name, "part") == name || p.model.PartName(p.id) != "" {
		return nil
	}
	return p.set(p.path(), fields{"name": string(letters[:min(len(letters), longest)])})
}

// knownPart returns the part of an instance, or nil if the model has none.
func (d *draft) knownPart(instance int) *part {
	if d.parts[instance] != nil {
		return d.parts[instance]
	}
	for _, id := range d.model.IDs(string(entry.Parts)) {
		if file, name := d.model.PartSource(id); file == d.ID && name == d.Instances[instance].Name {
			d.parts[instance] = &part{draft: d, Part: d.PartOf(instance), id: id, instance: instance}
			return d.parts[instance]
		}
	}
	return nil
}

// place writes where the part comes from, and where it lies.
func (p *part) place() error {
	placed := p.Instances[p.instance]
	changed := fields{"cad_file": p.ID, "cad_instance": placed.Name, "move": nil, "turn": nil}
	if move := p.point(placed.Placement.Origin); !isZero(move) {
		changed["move"] = move
	}
	if turn := anglesOf(placed.Placement); !isZero(turn) {
		changed["turn"] = turn
	}
	return p.set(p.path(), changed)
}

func isZero(components []float64) bool {
	return !slices.ContainsFunc(components, func(x float64) bool { return x != 0 })
}

// anglesOf returns the turns about x, then y, then z that make a placement, in degrees.
func anglesOf(p geom.Placement) []float64 {
	level := math.Hypot(p.X.X, p.X.Y)
	angles := []float64{math.Atan2(p.Y.Z, p.Z.Z), math.Atan2(-p.X.Z, level), math.Atan2(p.X.Y, p.X.X)}
	if level < 1e-8 { // The first turn and the last are then about one axis, and the last does it all.
		angles[0], angles[2] = 0, math.Atan2(-p.Y.X, p.Y.Y)
	}
	for i, angle := range angles {
		angles[i] = notation.Round(angle*units.DegreesPerRadian, 7) + 0
	}
	return angles
}

func (p *part) features() []*model.Feature {
	if p.listedIn != p.model {
		p.listed, _ = p.model.Features(p.id) // The model has judged each of them.
		p.listedIn = p.model
	}
	return p.listed
}

// feature returns the one with an id, as it is now.
func (p *part) feature(id string) *model.Feature {
	return p.firstFeature(func(f *model.Feature) bool { return f.ID == id })
}

func (p *part) labelled(label string) *model.Feature {
	return p.firstFeature(func(f *model.Feature) bool { return f.Datum == label })
}

func (p *part) firstFeature(suits func(*model.Feature) bool) *model.Feature {
	if at := slices.IndexFunc(p.features(), suits); at >= 0 {
		return p.features()[at]
	}
	return nil
}

// facesOf returns the faces of a feature. A model that was edited by hand may name some that the part does not have.
func (p *part) facesOf(f *model.Feature) []int {
	return slices.DeleteFunc(slices.Clone(f.CADFaces), func(face int) bool { return face >= len(p.Faces) })
}

// holder returns the plane, the hole or the pin that a face is part of, or nil.
func (p *part) holder(face int) *model.Feature {
	if p.Faces[face].Cylinder != nil {
		face = p.Faces[face].Group
	}
	return p.firstFeature(func(f *model.Feature) bool {
		return (f.Kind == model.Plane || f.IsRound()) && slices.Contains(f.CADFaces, face)
	})
}

// A site is a feature, or one member of a pattern.
type site struct {
	*part
	name model.FeatureName
	face int
}

// siteOf returns the feature of a face, and adds one if there is none. Coplanar faces are one surface unless the file tolerances
// them apart.
func (p *part) siteOf(face int) (site, error) {
	f, group := p.holder(face), p.Group(face)
	for i := 0; f == nil && i < len(group); i++ {
		if other := p.holder(group[i]); other != nil && other.Controls == nil {
			f = other
		}
	}
	if f == nil {
		made, err := p.addFeatures(slices.DeleteFunc(group, func(other int) bool { return p.holder(other) != nil }))
		if err != nil {
			return site{}, err
		}
		f = made[0]
	}
	s := site{p, model.FeatureName{Part: p.id, Feature: f.ID}, face}
	if f.Pattern {
		s.name.Member = 1 + slices.Index(f.CADFaces, p.Faces[face].Group)
	}
	return s, nil
}
