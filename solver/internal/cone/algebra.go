package cone

import "math"

// This file holds the arithmetic of one cone, as in Vandenberghe, "The CVXOPT linear and quadratic cone program solvers" (2010).

// MaxRows is the most rows that a constraint may have: its room, and a vector in space.
const MaxRows = 4

// A vector is a point of the space of one cone. It lies in the cone if its first entry is at least the length of the others. A cone
// with fewer rows leaves the last entries zero.
type vector [MaxRows]float64

func (u vector) tailDot(v vector) float64 { return u[1]*v[1] + u[2]*v[2] + u[3]*v[3] }

func (u vector) dot(v vector) float64 { return u[0]*v[0] + u.tailDot(v) }

func (u vector) plus(v vector, weight float64) vector {
	return vector{u[0] + weight*v[0], u[1] + weight*v[1], u[2] + weight*v[2], u[3] + weight*v[3]}
}

// determinant is above zero within the cone, and zero on its surface.
func (u vector) determinant() float64 {
	length := math.Sqrt(u.tailDot(u))
	return (u[0] - length) * (u[0] + length)
}

// product returns the Jordan product u∘v.
func (u vector) product(v vector) vector {
	return vector{u.dot(v), u[0]*v[1] + v[0]*u[1], u[0]*v[2] + v[0]*u[2], u[0]*v[3] + v[0]*u[3]}
}

// divide returns the v for which u∘v = w.
func (u vector) divide(w vector) vector {
	first := (u[0]*w[0] - u.tailDot(w)) / u.determinant()
	return vector{first, (w[1] - first*u[1]) / u[0], (w[2] - first*u[2]) / u[0], (w[3] - first*u[3]) / u[0]}
}

// inverseReach returns one over the longest step along a direction that stays in the cone, or at most zero if every step does.
func (u vector) inverseReach(direction vector) float64 {
	size := math.Sqrt(u.determinant())
	unit := vector{}.plus(u, 1/size)
	turned := scaling{axis: unit, factor: size}.inverse(direction)
	return math.Sqrt(turned.tailDot(turned)) - turned[0]
}

// A scaling is the Nesterov-Todd scaling: the map W of the cone onto itself for which W·z = W⁻¹·s.
type scaling struct {
	axis   vector
	factor float64
}

func scalingOf(s, z vector) scaling {
	sizeS, sizeZ := math.Sqrt(s.determinant()), math.Sqrt(z.determinant())
	twice := math.Sqrt(2 * (1 + s.dot(z)/(sizeS*sizeZ)))
	mirrored := vector{z[0], -z[1], -z[2], -z[3]}
	return scaling{vector{}.plus(s, 1/(sizeS*twice)).plus(mirrored, 1/(sizeZ*twice)), math.Sqrt(sizeS / sizeZ)}
}

func (w scaling) apply(v vector) vector   { return w.boost(v, 1, w.factor) }
func (w scaling) inverse(v vector) vector { return w.boost(v, -1, 1/w.factor) }

func (w scaling) boost(v vector, sign, factor float64) vector {
	a, along := w.axis, w.axis.tailDot(v)
	share := sign*v[0] + along/(1+a[0])
	return vector{factor * (a[0]*v[0] + sign*along), factor * (v[1] + share*a[1]), factor * (v[2] + share*a[2]), factor * (v[3] + share*a[3])}
}
