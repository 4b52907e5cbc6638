// Package gdt works out an assembly from what its drawings state: features with their controls, and the mates that seat one part on
// another.
//
// Motions are small, so the place of every feature is linear in some atoms: the parameters of the zones, the sizes, and the floats.
// Every zone and every clearance is a cone that binds those. The package knows nothing of tapes or views; the compiler turns atoms
// into links.
package gdt

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// An AtomKind says what an atom stands for. Each atom is zero in a unit that is as drawn.
type AtomKind int

// The kinds of atom.
const (
	Zone     AtomKind = iota // a shift or a lean of a feature within its zones, as a length
	Floating                 // one freedom of a Float, as a length
	Size                     // how far a dimension is from its nominal, without thermal growth
	Bonus                    // how far a dimension, as it is inspected, has departed from one of its limits
	Strain                   // the share by which a part has grown with its temperature
	free                     // a motion that no mate takes
	note                     // stands for what nothing controls, so that it shows whether that matters
)

// An Atom is one thing that the places of features depend on.
type Atom struct {
	Kind AtomKind
	Key  string // is the same in every revision
	// Owner is the feature of a Zone or a note, the part of a Strain or a free motion, and the dimension of a Size or a Bonus.
	Owner string
	// Member names the member of a pattern that has a Size or a Bonus of its own. For a Strain, it is what is to be named if that
	// is not known.
	Member string

	Limit, Sign float64 // a Bonus is Sign·(size - Limit)

	Scatter Scatter // of a Zone
	Float   *Float  // of a Floating atom

	bounds  []*bound
	assumed bool // it is of a zone that an import has assumed
	motion  Motion
	says    noteKind
}

// A Scatter says how one parameter of a zone is spread.
type Scatter struct {
	Width float64 // of the feature's first control, by which results and allocation know it
	Mean  float64
	// Sigma is the standard deviation in a unit whose half-range is Half. In another unit, the half-range is the least of Halves,
	// and the sigma is in proportion.
	Sigma, Half float64
	Halves      []cone.Affine
	ShiftOnly   float64 // the sigma that a tool gives it which lets a zone only shift
}

// A bound is the constraints of one member's zones, or those of one float.
type bound struct {
	key         string
	constraints []cone.Constraint
}

// An Assembly is one revision of a model's parts and mates. It works out each part and each feature when it is first needed, so it is
// not safe for concurrent use.
type Assembly struct {
	Atoms []*Atom

	model   *model.Model
	near    float64 // the distance within which two things are drawn in one place
	byKey   map[string]int
	parts   map[string]*part
	mates   map[string][]model.Mate       // by the part that they place
	spans   map[string][]*model.Dimension // between two surfaces of one part, by that; nil until they are needed
	plans   map[string][]*model.Process   // by part, for those that have been asked for
	checked map[string]bool               // the parts that IsChecked reports; nil until it is needed
	scales  Scales
	placing []string // the parts whose mates are being worked out
}

// closeEnough is how near, in mm, two features must be drawn to count as meeting.
const closeEnough = 0.005

// New starts on a model. Scales keeps what is dear to work out from one revision to the next.
func New(m *model.Model, scales Scales) *Assembly {
	a := &Assembly{model: m, near: closeEnough / units.Millimetres(m.Units()), byKey: map[string]int{}, parts: map[string]*part{}, mates: map[string][]model.Mate{}, scales: scales}
	a.plans = map[string][]*model.Process{}
	for _, mate := range m.Mates() {
		a.mates[mate.To.Part] = append(a.mates[mate.To.Part], mate)
	}
	return a
}

// IsChecked reports whether some requirement asks if a part assembles.
func (a *Assembly) IsChecked(part string) bool {
	if a.checked == nil {
		a.checked = map[string]bool{}
		for _, id := range a.model.IDs(string(entry.Requirements)) {
			a.checked[CheckedPart(a.model, id)] = true
		}
	}
	return a.checked[part]
}

// CheckedPart returns the part of which a requirement asks if it assembles, or "".
func CheckedPart(m *model.Model, requirement string) string {
	if r, _ := m.Requirement(requirement); r != nil && r.Measure != nil {
		return r.Measure.Part
	}
	return ""
}

// atom returns the variable of an atom, and adds it if its key is new.
func (a *Assembly) atom(atom *Atom) cone.Affine {
	number, known := a.byKey[atom.Key]
	if !known {
		number = len(a.Atoms)
		a.byKey[atom.Key], a.Atoms = number, append(a.Atoms, atom)
	}
	return cone.Variable(number)
}

func (a *Assembly) strain(part, needer string) cone.Affine {
	key := "strain/" + part
	if part == "" {
		key += needer
	}
	return a.atom(&Atom{Kind: Strain, Key: key, Owner: part, Member: needer})
}

// deviation returns how far a dimension is from its nominal. Member is empty unless it is a size of its own.
func (a *Assembly) deviation(d *model.Dimension, member string) cone.Affine {
	return a.atom(&Atom{Kind: Size, Key: "size/" + d.ID + "#" + member, Owner: d.ID, Member: member})
}

// size returns a dimension as it is in service, on a part.
func (a *Assembly) size(d *model.Dimension, member, part string) cone.Affine {
	needer := part
	if part == "" {
		needer = d.ID
	}
	return cone.Constant(d.Size.Nominal).Plus(a.deviation(d, member), 1).Plus(a.strain(part, needer), d.Size.Nominal)
}

// length returns a dimension that is the size of a feature or of a fastener.
func (a *Assembly) length(id string) (*model.Dimension, error) {
	d, err := a.model.Dimension(id)
	switch {
	case err != nil:
		return nil, message.At(id, message.Of(err)).Err()
	case d == nil || d.Size.Unit != a.model.Units() || d.Size.Min <= 0:
		return nil, message.Errorf("gdt.no_length", "%s is the size of a feature or a fastener, so it must be a length above zero", id)
	}
	return d, nil
}

// typical returns a form's value in a unit whose sizes are in the middle of their limits.
func (a *Assembly) typical(form cone.Affine) float64 {
	value := form.Constant
	for _, term := range form.Terms {
		atom := a.Atoms[term.Variable]
		if atom.Kind != Size && atom.Kind != Bonus {
			continue
		}
		d, _ := a.model.Dimension(atom.Owner)
		if atom.Kind == Size {
			value += term.Weight * (d.Size.Middle() - d.Size.Nominal)
		} else {
			value += term.Weight * d.Size.Width() / 2
		}
	}
	return value
}
