package gdt

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tolchain/solver/internal/cone"
)

// A screw is a small rigid motion: how far it moves the origin of the assembly along x, y and z, and then its turn about those, in
// radians.
type screw [6]float64

// A row is something that is linear in a screw, such as how far it moves one point in one direction.
type row [6]float64

// A Twist is a screw that is linear in the atoms.
type Twist [6]cone.Affine

func sixOf(a, b r3.Vec) [6]float64 { return [6]float64{a.X, a.Y, a.Z, b.X, b.Y, b.Z} }

func slide(direction r3.Vec) screw { return sixOf(direction, r3.Vec{}) }

func turn(axis, through r3.Vec) screw { return sixOf(r3.Cross(through, axis), axis) }

func (s screw) rotation() r3.Vec { return r3.Vec{X: s[3], Y: s[4], Z: s[5]} }

// at returns how far the screw moves a point.
func (s screw) at(point r3.Vec) r3.Vec {
	return r3.Add(r3.Vec{X: s[0], Y: s[1], Z: s[2]}, r3.Cross(s.rotation(), point))
}

func (s screw) plus(other screw, weight float64) screw {
	for i := range s {
		s[i] += weight * other[i]
	}
	return s
}

// shiftOf returns the row of how far a point moves in a direction.
func shiftOf(point, direction r3.Vec) row { return sixOf(direction, r3.Cross(point, direction)) }

// turnAbout returns the row of the turn about an axis, times the length of that.
func turnAbout(axis r3.Vec) row { return sixOf(r3.Vec{}, axis) }

func (r row) plus(other row, weight float64) row { return row(screw(r).plus(screw(other), weight)) }

func (r row) on(s screw) (value float64) {
	for i := range r {
		value += r[i] * s[i]
	}
	return value
}

// negligibleWeight is the weight of an atom which is only left over from the rounding of terms that cancel.
const negligibleWeight = 1e-10

func (r row) of(t Twist) (value cone.Affine) {
	for i := range r {
		value = value.Plus(t[i], r[i])
	}
	return value.Without(negligibleWeight)
}

// moved returns the twist with some amount of a screw added.
func (t Twist) moved(s screw, amount cone.Affine) Twist {
	for i := range t {
		t[i] = t[i].Plus(amount, s[i])
	}
	return t
}

func (t Twist) plus(other Twist, weight float64) Twist {
	for i := range t {
		t[i] = t[i].Plus(other[i], weight)
	}
	return t
}

// At returns how far the twist moves a point along x, y and z, and then its turn.
func (t Twist) At(point r3.Vec) Twist {
	for i, axis := range axes {
		t[i] = shiftOf(point, axis).of(t)
	}
	return t
}

var axes = []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// across returns the part of a vector that is square to a unit vector.
func across(v, unit r3.Vec) r3.Vec { return r3.Sub(v, r3.Scale(r3.Dot(v, unit), unit)) }

func along(from r3.Vec, distance float64, direction r3.Vec) r3.Vec {
	return r3.Add(from, r3.Scale(distance, direction))
}

// slight is the angle, in radians, within which two directions are taken to be one. It is also the least effect of a freedom that
// counts, where each is measured by how far it moves the part's furthest feature.
const slight = 1e-4

func parallel(a, b r3.Vec) bool { return r3.Norm(r3.Cross(a, b)) < slight }
