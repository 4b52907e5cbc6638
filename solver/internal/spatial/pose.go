// Package spatial builds rigid motions, tolerance zones and their measures on a tape.
package spatial

import (
	"tolchain/internal/message"
	"tolchain/solver/internal/expr"
)

// A Vector is three nodes.
type Vector [3]int

// A quaternion is four nodes: w, x, y, z.
type quaternion [4]int

// A Pose is a rigid motion, as a unit dual quaternion. For a turn by the unit quaternion r and a move by the vector t, its
// real part is r, and its dual part is t·r/2.
type Pose struct{ real, dual quaternion }

// A Builder adds geometry to a tape. What is constant folds away, so a frame that is not turned costs little.
type Builder struct{ *expr.Builder }

// add returns x + sign·y.
func (b Builder) add(x, y int, sign float64) int {
	return b.Sum(0, expr.Term{Node: x, Weight: 1}, expr.Term{Node: y, Weight: sign})
}

// Plus returns x + y.
func (b Builder) Plus(x, y int) int { return b.add(x, y, 1) }

// Minus returns x - y.
func (b Builder) Minus(x, y int) int { return b.add(x, y, -1) }

// squares returns constant + sign·Σ node².
func (b Builder) squares(constant, sign float64, nodes ...int) int {
	terms := make([]expr.Term, len(nodes))
	for i, node := range nodes {
		terms[i] = expr.Term{Node: b.Power(node, 2, ""), Weight: sign}
	}
	return b.Sum(constant, terms...)
}

// Norm returns the length of a vector.
func (b Builder) Norm(nodes ...int) int {
	if len(nodes) == 1 {
		return b.Call(expr.Abs, "", nodes[0])
	}
	return b.Power(b.squares(0, 1, nodes...), 0.5, "")
}

// signs holds Hamilton's rules. The product of the basis quaternions i and j is signs[i][j] times basis quaternion i XOR j.
var signs = [4][4]float64{{1, 1, 1, 1}, {1, -1, 1, -1}, {1, -1, -1, 1}, {1, 1, -1, -1}}

// products returns the sum of the products of pairs of quaternions.
func (b Builder) products(pairs ...[2]quaternion) (out quaternion) {
	terms := make([]expr.Term, 0, 4*len(pairs))
	for k := range out {
		terms = terms[:0]
		for _, pair := range pairs {
			for i, left := range pair[0] {
				terms = b.appendProduct(terms, left, pair[1][i^k], signs[i][i^k])
			}
		}
		out[k] = b.Sum(0, terms...)
	}
	return out
}

// appendProduct appends a multiple of a product to the terms of a sum. Most factors are constants, and then make no node.
func (b Builder) appendProduct(terms []expr.Term, x, y int, weight float64) []expr.Term {
	if _, constant := b.Constant(x); constant {
		x, y = y, x
	}
	value, constant := b.Constant(y)
	switch {
	case !constant:
		return append(terms, expr.Term{Node: b.Mul(x, y), Weight: weight})
	case value == 0:
		return terms
	}
	return append(terms, expr.Term{Node: x, Weight: weight * value})
}

func (b Builder) conjugate(q quaternion) quaternion {
	return quaternion{q[0], b.Scale(q[1], -1), b.Scale(q[2], -1), b.Scale(q[3], -1)}
}

// pure returns a multiple of a vector, as a quaternion with no real part.
func (b Builder) pure(v Vector, scale float64) quaternion {
	return quaternion{b.Const(0), b.Scale(v[0], scale), b.Scale(v[1], scale), b.Scale(v[2], scale)}
}

// Zero returns the zero vector.
func (b Builder) Zero() Vector { return Vector{b.Const(0), b.Const(0), b.Const(0)} }

func (b Builder) pose(move Vector, turn quaternion) Pose {
	return Pose{turn, b.products([2]quaternion{b.pure(move, 0.5), turn})}
}

// Motion returns a move, and then a turn about the unmoved x, y and z axes in that order.
func (b Builder) Motion(move, turn Vector) Pose {
	zero := b.Const(0)
	q := quaternion{b.Const(1), zero, zero, zero}
	for axis, angle := range turn {
		half := b.Scale(angle, 0.5)
		about := quaternion{b.Call(expr.Cos, "", half), zero, zero, zero}
		about[1+axis] = b.Call(expr.Sin, "", half)
		q = b.products([2]quaternion{about, q})
	}
	return b.pose(move, q)
}

// Identity returns no motion.
func (b Builder) Identity() Pose { return b.Motion(b.Zero(), b.Zero()) }

// These describe the two places where the geometry can have no value.
var (
	wideZone        = message.New("value.wide_zone", "a zone or a clearance that is wider than it is long")
	shaftAcrossBore = message.New("value.shaft_across_bore", "the slope of a shaft that lies across its bore")
)

// lean returns a shift, and the least turn that gives the z axis those x and y components. That turn is by an angle θ with
// cos θ = √(1 - x² - y²), and its quaternion is (w, -y/2w, x/2w, 0), where w = cos(θ/2) = √((1 + cos θ)/2).
func (b Builder) lean(shift Vector, x, y int) Pose {
	cosine := b.DescribedPower(b.squares(1, -1, x, y), 0.5, &wideZone)
	w := b.DescribedPower(b.Sum(0.5, expr.Term{Node: cosine, Weight: 0.5}), 0.5, &wideZone)
	over := b.DescribedPower(w, -1, &wideZone)
	return b.pose(shift, quaternion{w, b.Scale(b.Mul(y, over), -0.5), b.Scale(b.Mul(x, over), 0.5), b.Const(0)})
}

// Then returns a pose followed by another, which is given in the first one's axes. It is the product of dual quaternions, (a
// + εb)·(c + εd) = ac + ε(ad + bc).
func (b Builder) Then(p, q Pose) Pose {
	return Pose{b.products([2]quaternion{p.real, q.real}), b.products([2]quaternion{p.real, q.dual}, [2]quaternion{p.dual, q.real})}
}

// Inverse returns the motion back.
func (b Builder) Inverse(p Pose) Pose { return Pose{b.conjugate(p.real), b.conjugate(p.dual)} }

// Position returns where a pose puts the origin, which is 2·dual·conjugate(real).
func (b Builder) Position(p Pose) Vector {
	q := b.products([2]quaternion{p.dual, b.conjugate(p.real)})
	return Vector{b.Scale(q[1], 2), b.Scale(q[2], 2), b.Scale(q[3], 2)}
}

// Axis returns where a pose turns the z axis. That is the last column of its rotation matrix.
func (b Builder) Axis(p Pose) Vector {
	w, x, y, z := p.real[0], p.real[1], p.real[2], p.real[3]
	return Vector{b.Scale(b.Plus(b.Mul(x, z), b.Mul(w, y)), 2), b.Scale(b.Minus(b.Mul(y, z), b.Mul(w, x)), 2), b.squares(1, -2, x, y)}
}

// Tilt returns the angle by which a pose turns the z axis. It takes 2·atan2(|x, y|, |w, z|) of the quaternion, since an arc
// cosine would lose its digits at small angles.
func (b Builder) Tilt(p Pose) int {
	return b.Scale(b.Call(expr.Atan2, "", b.Norm(p.real[1], p.real[2]), b.Norm(p.real[0], p.real[3])), 2)
}

// Twist returns the angle by which a pose turns about the z axis.
func (b Builder) Twist(p Pose) int { return b.Scale(b.Call(expr.Atan2, "", p.real[3], p.real[0]), 2) }

// Turned returns the rotation vector of a pose. Each angle is exact for a turn about that axis alone, and otherwise to
// the third order.
func (b Builder) Turned(p Pose) (v Vector) {
	for i := range v {
		v[i] = b.Scale(b.Call(expr.Atan2, "", p.real[1+i], p.real[0]), 2)
	}
	return v
}

// Nodes returns the eight nodes of a pose.
func (p Pose) Nodes() []int { return append(p.real[:], p.dual[:]...) }

// Fixed returns the constant pose with the values of such nodes.
func (b Builder) Fixed(values []float64) (p Pose) {
	for i := range p.real {
		p.real[i], p.dual[i] = b.Const(values[i]), b.Const(values[4+i])
	}
	return p
}
