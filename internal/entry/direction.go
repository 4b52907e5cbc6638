package entry

import "slices"

// A Direction names the axis along which a dimension, a joint, a plan or a path lies.
type Direction string

// The directions.
const (
	X      Direction = "x"
	Y      Direction = "y"
	Z      Direction = "z"
	AboutX Direction = "about_x"
	AboutY Direction = "about_y"
	AboutZ Direction = "about_z"
	Radial Direction = "radial"
)

// Axes are the directions along the axes, and Turns those about them, in the same order.
var (
	Axes  = []Direction{X, Y, Z}
	Turns = []Direction{AboutX, AboutY, AboutZ}
)

// Angular reports whether the sizes in a direction are angles or slopes.
func (d Direction) Angular() bool { return slices.Contains(Turns, d) }

// Axis returns 0, 1 or 2 for a direction along x, y or z, and -1 for any other.
func (d Direction) Axis() int { return slices.Index(Axes, d) }

// TurnsAbout reports whether a direction is the turn about another.
func (d Direction) TurnsAbout(axis Direction) bool {
	return axis.Axis() >= 0 && d == Turns[axis.Axis()]
}
