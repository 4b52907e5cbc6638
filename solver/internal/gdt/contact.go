package gdt

import (
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/solver/internal/cone"
	"tolchain/solver/internal/play"
)

// A contact is where a body meets one member of a datum or of a mate.
type contact struct {
	directions []r3.Vec // in which the body is held
	points     []r3.Vec // the ends or the corners of where they meet
	target     Twist    // that of the body when the two lie exactly on each other
	gauges     []gauge  // if they have clearance
	lenient    bool     // the gauges may leave slightly more room than there is
}

// A gauge says that some rows of the body's departure from its target, as a vector, must be no longer than a room. What is left is
// the diametral gap.
type gauge struct {
	rows []row
	room cone.Affine
}

func (c *contact) rowsAt(point r3.Vec, weight float64) (rows []row) {
	for _, direction := range c.directions {
		rows = append(rows, shiftOf(point, r3.Scale(weight, direction)))
	}
	return rows
}

func (c *contact) centreRows() []row { return c.rowsAt(middleOf(c.points), 1) }

// tiltRows returns how far each point moves beyond what the centre does.
func (c *contact) tiltRows() (rows []row) {
	centre := c.centreRows()
	for _, point := range c.points {
		for k, r := range c.rowsAt(point, 1) {
			rows = append(rows, r.plus(centre[k], -1))
		}
	}
	return rows
}

// clearing returns the gauges of a diametral clearance at each point.
func (c *contact) clearing(clearance cone.Affine) (gauges []gauge) {
	for _, point := range c.points {
		gauges = append(gauges, gauge{c.rowsAt(point, 2), clearance})
	}
	return gauges
}

// seat makes the body meet some contacts at their centres, and then lie as flat on them, or as nearly in line, as it still can.
func (b *body) seat(contacts []contact) {
	for _, rowsOf := range []func(*contact) []row{(*contact).centreRows, (*contact).tiltRows} {
		var rows []row
		var targets []cone.Affine
		for _, c := range contacts {
			for _, r := range rowsOf(&c) {
				rows, targets = append(rows, r), append(targets, r.of(c.target))
			}
		}
		b.take(rows, targets)
	}
}

// A Float is the freedoms that a body has within all its clearances together: those of a part's mates, or the shift of a datum frame.
type Float struct {
	Name  string
	Part  string // that floats in its mates, or "" for a datum frame
	Jams  bool   // a unit in which no pose is allowed cannot be assembled
	Atoms []int  // one for each freedom
	// Gauges holds the clearances, and Fit says how the freedoms move their offsets.
	Gauges []cone.Constraint
	Fit    play.Fit
	Rooms  []float64 // of each gauge, in a typical unit

	assembly *Assembly
	key      string
	contacts []contact
}

func (a *Assembly) newFloat(name string, jams bool) *Float {
	return &Float{Name: name, Jams: jams, assembly: a, key: "float/" + name}
}

// add lets a body float, by the freedoms that some contacts bound. Where its atoms are zero, it lies as it is drawn on another twist.
func (f *Float) add(b *body, contacts []contact, drawnOn Twist) {
	var rows []row
	for _, c := range contacts {
		for _, g := range c.gauges {
			rows = append(rows, g.rows...)
		}
	}
	for _, freedom := range b.follow(rows, drawnOn) {
		amount := f.assembly.atom(&Atom{Kind: Floating, Key: f.key + "/" + strconv.Itoa(len(f.Atoms)), Float: f})
		b.twist, f.Atoms = b.twist.moved(freedom, amount), append(f.Atoms, amount.Terms[0].Variable)
	}
	f.contacts = append(f.contacts, contacts...)
}

// close writes the gauges, given the body's twist once all its freedoms have been taken.
func (f *Float) close(twist Twist) {
	f.Fit = play.Fit{Name: f.Name, Freedoms: len(f.Atoms)}
	for _, c := range f.contacts {
		departure := twist.plus(c.target, -1)
		for _, g := range c.gauges {
			constraint, moved := cone.Constraint{Room: g.room}, play.Gauge{}
			for _, r := range g.rows {
				offset, slopes := r.of(departure), play.Pose{}
				for j, atom := range f.Atoms {
					slopes[j] = offset.Weight(atom)
				}
				constraint.Offset, moved.Rows = append(constraint.Offset, offset), append(moved.Rows, slopes)
			}
			f.Gauges, f.Fit.Gauges, f.Rooms = append(f.Gauges, constraint), append(f.Fit.Gauges, moved), append(f.Rooms, f.assembly.typical(g.room))
		}
	}
	for _, atom := range f.Atoms {
		f.assembly.Atoms[atom].bounds = []*bound{{f.key, f.Gauges}}
	}
}

// Unmoved returns the gauges with the float's own atoms at zero.
func (f *Float) Unmoved() (gauges []cone.Constraint) {
	for _, g := range f.Gauges {
		gauges = append(gauges, g.Mapped(func(form cone.Affine) cone.Affine {
			for _, atom := range f.Atoms {
				form = form.Plus(cone.Variable(atom), -form.Weight(atom))
			}
			return form
		}))
	}
	return gauges
}
