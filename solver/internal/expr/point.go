package expr

import "math"

// rounding is the relative size below which a difference is taken to be rounding.
const rounding = 2e-15

// cancelled returns a sum, or zero if it is within the rounding of terms of that total size. It keeps a chain that closes
// exactly from showing a slope, or a root of a negative number, that is only noise.
func cancelled(sum, size float64) float64 {
	if math.Abs(sum) <= rounding*size && finite(size) {
		return 0
	}
	return sum
}

// finite reports whether x is neither infinite nor NaN. The difference x - x is NaN for both, and is quicker than two tests.
func finite(x float64) bool { return x-x == 0 }

// clampToUnit brings back to -1..1 a value that rounding has put just outside.
func clampToUnit(x float64) float64 {
	if math.Abs(x) > 1 && math.Abs(x) < 1+4*rounding {
		return math.Copysign(1, x)
	}
	return x
}

// power is math.Pow, with the common exponents taken by a quicker way.
func power(x, exponent float64) float64 {
	switch exponent {
	case 1:
		return x
	case 2:
		return x * x
	case -1:
		return 1 / x
	case 0.5:
		return math.Sqrt(x)
	}
	return math.Pow(x, exponent)
}

// apply computes an operation of one or two arguments.
func (n *Node) apply(x, y float64) float64 {
	switch n.Op {
	case Mul:
		return x * y
	case Power:
		return power(x, n.Value)
	case Abs:
		return math.Abs(x)
	case Min:
		return min(x, y)
	case Max:
		return max(x, y)
	case Sin:
		return math.Sin(x)
	case Cos:
		return math.Cos(x)
	case Tan:
		if value := math.Tan(x); math.Abs(value) < 1e14 {
			return value
		}
		return math.NaN() // a right angle, to within rounding
	case Asin:
		return math.Asin(clampToUnit(x))
	case Acos:
		return math.Acos(clampToUnit(x))
	case Atan:
		return math.Atan(x)
	case Atan2:
		return math.Atan2(x, y)
	case Exp:
		return math.Exp(x)
	case Select, Confine, Redraw:
		value, _, _ := n.inPiece(n.Table.Choice.PieceAt(x), x, y)
		return value
	default:
		return math.Log(x)
	}
}

// slopes returns the derivatives of an operation by its arguments, given its value. They are NaN at a kink.
func (n *Node) slopes(x, y, value float64) (byX, byY float64) {
	switch n.Op {
	case Mul:
		return y, x
	case Power:
		return n.Value * power(x, n.Value-1), 0
	case Abs:
		return x / value, 0
	case Min, Max:
		switch {
		case cancelled(x-y, math.Abs(x)+math.Abs(y)) == 0:
			return math.NaN(), math.NaN()
		case value == x:
			return 1, 0
		}
		return 0, 1
	case Sin:
		return exactAtRightAngles(math.Cos(x), x), 0
	case Cos:
		return exactAtRightAngles(-math.Sin(x), x), 0
	case Tan:
		return 1 + value*value, 0
	case Asin:
		return 1 / math.Sqrt(1-x*x), 0
	case Acos:
		return -1 / math.Sqrt(1-x*x), 0
	case Atan:
		return 1 / (1 + x*x), 0
	case Atan2:
		return y / (x*x + y*y), -x / (x*x + y*y)
	case Exp:
		return value, 0
	case Select, Confine, Redraw:
		_, byX, byY = n.inPiece(n.Table.Choice.PieceAt(x), x, y)
		return byX, byY
	default:
		return 1 / x, 0
	}
}

// exactAtRightAngles makes the sine or cosine of a multiple of 90° zero where it should be.
func exactAtRightAngles(value, angle float64) float64 { return cancelled(value, math.Abs(angle)/4) }

// A Point evaluates a tape at one point at a time. It is not safe for concurrent use.
type Point struct {
	tape             *Tape
	values, adjoints []float64
	solvers          map[*Loop]loopSolver
	rough            bool // it serves a block of samples
	// Fault is the first node that had no value in the last Eval, or nil.
	Fault *Node
	// Lenient makes Gradient take the mean of the slopes on either side of a kink, as a search needs.
	Lenient bool
	// Picks, if it has a choice, gives the piece that Eval takes for it. That settles a value on the edge between two.
	Picks Picks
}

// NewPoint returns an evaluator for a tape.
func NewPoint(t *Tape) *Point {
	both := make([]float64, 2*len(t.Nodes))
	return &Point{tape: t, values: both[:len(t.Nodes)], adjoints: both[len(t.Nodes):]}
}

// solver returns the solver of the loop whose first unknown a node is.
func (p *Point) solver(n *Node) loopSolver {
	if p.solvers == nil {
		p.solvers = map[*Loop]loopSolver{}
	}
	switch loop := n.Loop; {
	case p.solvers[loop] != nil:
	case loop.Routine != nil:
		p.solvers[loop] = &routineSolver{loop.Routine.Start(p.rough), make([]float64, len(n.Args))}
	default:
		p.solvers[loop] = newNewton(loop)
	}
	return p.solvers[n.Loop]
}

// Eval returns the first output at x, or NaN if any node has no value there.
func (p *Point) Eval(x []float64) float64 {
	v := p.values
	p.Fault = nil
	for i := range p.tape.Nodes {
		switch n := &p.tape.Nodes[i]; n.Op {
		case Var:
			v[i] = x[n.Index]
		case Linear:
			sum, size := n.Value, math.Abs(n.Value)
			for k, arg := range n.Args {
				term := n.Weights[k] * v[arg]
				sum, size = sum+term, size+math.Abs(term)
			}
			v[i] = cancelled(sum, size)
		case Unknown:
			if n.Index == 0 {
				copy(v[i:], p.solver(n).solve(func(k int) float64 { return v[n.Args[k]] }))
			}
		case Sin, Cos:
			v[i] = exactAtRightAngles(n.apply(v[n.Args[0]], 0), v[n.Args[0]])
		case Select:
			v[i], _, _ = n.inPiece(p.Picks.piece(n.Table.Choice, v[n.Args[0]]), v[n.Args[0]], 0)
		default:
			v[i] = n.apply(v[n.Args[0]], v[n.Args[len(n.Args)-1]])
		}
		if !finite(v[i]) {
			p.Fault = &p.tape.Nodes[i]
			return math.NaN()
		}
	}
	return p.Output(0)
}

// Output returns an output of the last Eval.
func (p *Point) Output(k int) float64 { return p.values[p.tape.Outputs[k]] }

// Gradient writes the derivatives of an output at the point of the last Eval. It reports whether they all exist; those that
// do not are NaN or infinite.
//
// This is automatic differentiation in reverse mode. The adjoint of a node is the derivative of the output by that node, and
// one sweep back along the tape adds adjoint(node)·∂node/∂argument to the adjoint of each argument.
func (p *Point) Gradient(output int, gradient []float64) bool {
	v, a := p.values, p.adjoints
	clear(a)
	clear(gradient)
	a[p.tape.Outputs[output]] = 1
	smooth := true
	for i := len(a) - 1; i >= 0; i-- {
		switch n := &p.tape.Nodes[i]; {
		case n.Op == Unknown:
			if n.Index == 0 {
				p.solver(n).pullBack(a[i:i+len(n.Loop.Start)], func(k int, slope float64) { a[n.Args[k]] += slope })
			}
		case a[i] == 0:
		case n.Op == Var:
			gradient[n.Index] = a[i]
			smooth = smooth && finite(a[i])
		case n.Op == Linear:
			for k, arg := range n.Args {
				a[arg] += a[i] * n.Weights[k]
			}
		default:
			x, y := n.Args[0], n.Args[len(n.Args)-1]
			byX, byY := n.slopes(v[x], v[y], v[i])
			if p.Lenient && !finite(byX) {
				switch {
				case n.Op == Min || n.Op == Max:
					byX, byY = 0.5, 0.5
				case v[i] == 0: // This is the kink of an absolute value or of a norm.
					byX, byY = 0, 0
				}
			}
			a[x] += a[i] * byX
			if len(n.Args) > 1 {
				a[y] += a[i] * byY
			}
		}
	}
	return smooth
}
