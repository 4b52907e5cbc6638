package expr

import (
	"math"
	"slices"
)

// A Choice is one that is made at assembly, as of a shim or a group. It divides the values of a node into pieces.
type Choice struct {
	Edges []float64 // between the pieces, rising
}

// Count returns the number of pieces.
func (c *Choice) Count() int { return len(c.Edges) + 1 }

// Stretch returns the values that lie in a piece. The first and the last have no outer end.
func (c *Choice) Stretch(piece int) Interval {
	stretch := unbounded
	if piece > 0 {
		stretch.Lo = c.Edges[piece-1]
	}
	if piece < len(c.Edges) {
		stretch.Hi = c.Edges[piece]
	}
	return stretch
}

// PieceAt returns the piece in which a value lies.
func (c *Choice) PieceAt(x float64) int {
	piece, _ := slices.BinarySearch(c.Edges, x)
	return piece
}

// Picks give a piece for each of some choices.
type Picks map[*Choice]int

// piece returns the one that is picked or, with none, that in which a value lies.
func (p Picks) piece(c *Choice, x float64) int {
	if piece, picked := p[c]; picked {
		return piece
	}
	return c.PieceAt(x)
}

// A Table says what a node does in each piece of a choice. Several tables may follow one choice. It never changes.
type Table struct {
	Choice *Choice
	Pieces []Piece
}

// A Piece holds what its node's operation needs, and leaves the rest empty.
type Piece struct {
	Value, Slope float64  // for Select, the line Value + Slope·x
	Band         Interval // for Confine
	Curve        *Curve   // for Redraw
}

// A Curve is a rising function that runs straight between its knots, and level beyond them.
type Curve struct{ X, Y []float64 }

// At returns the value and the slope of the curve.
func (c *Curve) At(x float64) (y, slope float64) {
	next, _ := slices.BinarySearch(c.X, x)
	switch next {
	case 0:
		return c.Y[0], 0
	case len(c.X):
		return c.Y[next-1], 0
	}
	slope = (c.Y[next] - c.Y[next-1]) / (c.X[next] - c.X[next-1])
	return c.Y[next-1] + slope*(x-c.X[next-1]), slope
}

// inPiece returns the value of a node that has a table, and its derivatives. At a single point Confine is only its second
// argument, as the band is a matter for the search of the worst case.
func (n *Node) inPiece(k int, x, y float64) (value, byX, byY float64) {
	switch piece := &n.Table.Pieces[k]; {
	case math.IsNaN(x + y):
		return math.NaN(), 0, 0
	case n.Op == Select:
		return piece.Value + product(piece.Slope, x), piece.Slope, 0
	case n.Op == Redraw:
		value, byY = piece.Curve.At(y)
		return value, 0, byY
	}
	return y, 0, 1
}

// boundPieces bounds a node that has a table. It is monotone within each piece.
func (n *Node) boundPieces(x, y Interval) Interval {
	choice, hull := n.Table.Choice, Interval{math.Inf(1), math.Inf(-1)}
	for k := choice.PieceAt(x.Lo); k <= choice.PieceAt(x.Hi); k++ {
		within := x.clampedTo(choice.Stretch(k))
		low, _, _ := n.inPiece(k, within.Lo, y.Lo)
		high, _, _ := n.inPiece(k, within.Hi, y.Hi)
		hull = hull.Hull(between(low, high))
	}
	return hull
}

// Lookup returns a node whose operation is Select, Confine or Redraw.
func (b *Builder) Lookup(op Op, table *Table, args ...int) int {
	if b.tables == nil {
		b.tables = map[*Table]int{}
	}
	if _, known := b.tables[table]; !known {
		b.tables[table] = len(b.tables)
	}
	return b.add(Node{Op: op, Args: args, Table: table, Index: b.tables[table]})
}

// Choices returns the choices that a tape makes, in their order.
func (t *Tape) Choices() (choices []*Choice) {
	for i := range t.Nodes {
		if table := t.Nodes[i].Table; table != nil && !slices.Contains(choices, table.Choice) {
			choices = append(choices, table.Choice)
		}
	}
	return choices
}

// Readings returns the nodes that the choices of a tape go by.
func (t *Tape) Readings() (nodes []int) {
	for _, n := range t.Nodes {
		if n.Table != nil && !slices.Contains(nodes, n.Args[0]) {
			nodes = append(nodes, n.Args[0])
		}
	}
	return nodes
}

// A Condition keeps a node within an interval.
type Condition struct {
	Node   int
	Within Interval
}

// Case copies a tape for one piece of each of its choices. It returns the first output, and the conditions under which those
// pieces are taken. Inputs gives the node that each of the tape's variables stands for. The tape must have no Redraw.
func (b *Builder) Case(t *Tape, inputs []int, picks Picks) (output int, conditions []Condition) {
	require := func(node int, within Interval) {
		if condition := (Condition{node, within}); within != unbounded && !slices.Contains(conditions, condition) {
			conditions = append(conditions, condition)
		}
	}
	copies := b.copyNodes(t, nil, func(i int, args []int) (int, bool) {
		n := &t.Nodes[i]
		if n.Op == Var {
			return inputs[n.Index], true
		} else if n.Table == nil {
			return 0, false
		}
		k := picks[n.Table.Choice]
		piece := n.Table.Pieces[k]
		require(args[0], n.Table.Choice.Stretch(k))
		if n.Op == Confine {
			require(args[1], piece.Band)
			return args[1], true
		}
		return b.Sum(piece.Value, Term{args[0], piece.Slope}), true
	})
	return copies[t.Outputs[0]], conditions
}
