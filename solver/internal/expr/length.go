package expr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file relaxes the length of a vector as one operation. Taken square by square, each component would be at its own extreme,
// and the offset of a point in a ball would come out √3 times too great.

// A norm is the length of a vector that has weighted nodes as its components, and one more that is constant.
type norm struct {
	components []Term
	constant   float64
}

// normOf returns the norm that a node is, or nil if it is none.
func (r *Relaxation) normOf(n *Node) *norm {
	sum := &r.tape.Nodes[n.Args[0]]
	if n.Op != Power || n.Value != 0.5 || sum.Op != Linear || sum.Value < 0 || len(sum.Args) == 0 {
		return nil
	}
	v := &norm{constant: math.Sqrt(sum.Value)}
	for k, arg := range sum.Args {
		square := &r.tape.Nodes[arg]
		if square.Op != Power || square.Value != 2 || sum.Weights[k] < 0 {
			return nil
		}
		v.components = append(v.components, Term{square.Args[0], math.Sqrt(sum.Weights[k])})
	}
	return v
}

// relaxLength narrows the bounds on the length of a vector, and returns its line. With the unit vector u towards the middle of
// the vector's values, and the part p of the vector v that lies across it,
//
//	|v| = u·v + |p|²/(|v| + u·v)
func (r *Relaxation) relaxLength(node int, v *norm) line {
	const mostSearched, mostTurned = 4, 16 // components
	middle := make([]float64, len(v.components)+1)
	for k, c := range v.components {
		middle[k] = c.Weight * r.bounds[c.Node].Middle()
	}
	middle[len(v.components)] = v.constant
	l, distance := line{rest: unbounded}, floats.Norm(middle, 2)
	allowance := 2 * slackOfSum(len(middle)) * r.bounds[node].Hi
	if distance > 0 && finite(distance) && len(v.components) <= mostTurned {
		floats.Scale(1/distance, middle)
		terms, constant := v.along(middle)
		if along := r.rangeOfSum(terms, constant).widened(allowance); along.Lo > 0 {
			across := r.squareAcross(v, middle, allowance)
			r.confine(node, Interval{along.Lo, math.Sqrt(along.Hi*along.Hi+across) + allowance})
			l = line{terms, Interval{constant, constant + across/(2*along.Lo)}.widened(allowance)}
		}
	}
	if nearlyStraight := l.rest.Width() < lengthTolerance*r.bounds[node].Width(); !nearlyStraight && len(v.components) <= mostSearched {
		r.confine(node, Interval{0, math.Hypot(r.longest(v.components), v.constant) + allowance})
	}
	return l
}

// along returns the product of a direction and the vector, as a sum.
func (v *norm) along(direction []float64) (terms []Term, constant float64) {
	for k, c := range v.components {
		terms = append(terms, Term{c.Node, c.Weight * direction[k]})
	}
	return terms, v.constant * direction[len(v.components)]
}

// squareAcross bounds the square of the part of a vector that lies across a unit vector u. Householder's reflection takes the
// first axis to ±u, and so the other axes to directions across it.
func (r *Relaxation) squareAcross(v *norm, u []float64, allowance float64) (square float64) {
	mirror, direction := slices.Clone(u), make([]float64, len(u))
	mirror[0] += math.Copysign(1, u[0])
	for k := 1; k < len(u); k++ {
		floats.ScaleTo(direction, -mirror[k]/math.Abs(mirror[0]), mirror)
		direction[k]++
		part := r.rangeOfSum(v.along(direction)).Magnitude() + allowance
		square += part * part
	}
	return square
}

// lengthTolerance is the share of its range within which the greatest length of a vector is bounded, unless that takes more
// than maxWedges.
const (
	lengthTolerance = 0.0005
	maxWedges       = 120
)

// A wedge is all the directions between some unit vectors, of which there is one for each component.
type wedge struct {
	edges   [][]float64
	reaches []float64 // how far the vector goes along each edge
	bound   float64   // on how far it goes in any direction of the wedge
}

// newWedge bounds a wedge. The reach h is convex, and any unit vector in the wedge is Σ λᵢ·edgeᵢ with all λᵢ >= 0. With the unit
// vector m in its middle, Σ λᵢ·(m·edgeᵢ) <= 1. So the reach is at most the greatest h(edgeᵢ)/(m·edgeᵢ).
func newWedge(edges [][]float64, reaches []float64) wedge {
	w, middle := wedge{edges: edges, reaches: reaches}, make([]float64, len(edges))
	for _, edge := range edges {
		floats.Add(middle, edge)
	}
	length := floats.Norm(middle, 2)
	for i, edge := range edges {
		w.bound = max(w.bound, reaches[i]*length/floats.Dot(middle, edge))
	}
	return w
}

// halves cuts a wedge between the two edges that lie furthest apart, and returns the reach along the cut.
func (w wedge) halves(reachAlong func([]float64) float64) (halves [2]wedge, reach float64) {
	ends, least := [2]int{}, math.Inf(1)
	for i, edge := range w.edges {
		for j := range i {
			if cosine := floats.Dot(edge, w.edges[j]); cosine < least {
				ends, least = [2]int{i, j}, cosine
			}
		}
	}
	cut := floats.AddTo(make([]float64, len(w.edges)), w.edges[ends[0]], w.edges[ends[1]])
	floats.Scale(1/floats.Norm(cut, 2), cut)
	reach = reachAlong(cut)
	for k, end := range ends {
		edges, reaches := slices.Clone(w.edges), slices.Clone(w.reaches)
		edges[end], reaches[end] = cut, reach
		halves[k] = newWedge(edges, reaches)
	}
	return halves, reach
}

// longest bounds the length of a vector, which is the furthest that it goes in any direction. That is found by branch and bound
// over the directions. Those of one half-space are enough, as each is taken both ways.
func (r *Relaxation) longest(components []Term) float64 {
	reachAlong, distance := r.reachAlong(components)
	wedges := orthants(len(components), reachAlong)
	reached := slices.Max(wedges[0].reaches)
	for {
		top := 0
		for i := range wedges {
			if wedges[i].bound > wedges[top].bound {
				top = i
			}
		}
		bound := wedges[top].bound
		if !(bound-reached > lengthTolerance*(reached-distance)) || len(wedges) >= maxWedges || len(components) == 1 {
			return bound
		}
		halves, reach := wedges[top].halves(reachAlong)
		wedges[top], reached = halves[0], max(reached, reach)
		wedges = append(wedges, halves[1])
	}
}

// orthants returns the wedges between the axes, on the positive side of the last.
func orthants(dimensions int, reachAlong func([]float64) float64) (wedges []wedge) {
	reaches := make([]float64, dimensions)
	for signs := range 1 << (dimensions - 1) {
		edges := grid[float64](dimensions, dimensions)
		for k, edge := range edges {
			edge[k] = float64(1 - 2*(signs>>k&1))
			if signs == 0 {
				reaches[k] = reachAlong(edge)
			}
		}
		wedges = append(wedges, newWedge(edges, reaches))
	}
	return wedges
}

// reachAlong returns a function that bounds how far a vector goes along a unit vector or against it, and the length of its centre.
func (r *Relaxation) reachAlong(components []Term) (reach func(direction []float64) float64, distance float64) {
	centre, size := make([]float64, len(components)), 0.0
	for k, c := range components {
		f := r.forms[c.Node]
		centre[k], size = c.Weight*f.centre, size+c.Weight*f.size
		for _, symbol := range f.symbols {
			r.bySymbol.add(symbol, 0)
		}
	}
	symbols := slices.Clone(r.bySymbol.keys)
	r.bySymbol.clear()
	if !finite(size) || r.work > maxRelaxationWork {
		return func([]float64) float64 { return math.Inf(1) }, 0
	}
	columns := grid[float64](len(components), len(symbols))
	for k, c := range components {
		f := r.forms[c.Node]
		for i, symbol := range f.symbols {
			r.bySymbol.add(symbol, c.Weight*f.weights[i])
		}
		for i, symbol := range symbols {
			columns[k][i] = r.bySymbol.values[symbol]
		}
		r.bySymbol.clear()
	}
	weights := make([]float64, len(symbols))
	return func(direction []float64) float64 {
		clear(weights)
		for k, column := range columns {
			floats.AddScaled(weights, direction[k], column)
		}
		r.work += len(weights)
		return math.Abs(floats.Dot(direction, centre)) + r.reach(symbols, weights) + slack*size
	}, floats.Norm(centre, 2)
}
