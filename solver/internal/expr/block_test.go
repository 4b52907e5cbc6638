package expr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// tangle returns a tape of four variables with running sums, sums of products, and nodes that one or many others read.
func tangle(random *rand.Rand) *expr.Tape {
	b := new(expr.Builder)
	nodes := []int{b.Var(), b.Var(), b.Var(), b.Var()}
	pick := func() int { return nodes[random.IntN(len(nodes))] }
	weight := func() float64 { return []float64{1, -1, 0.3}[random.IntN(3)] }
	running := nodes[0]
	for range 5 + random.IntN(40) {
		node := 0
		switch random.IntN(7) {
		case 0, 1:
			running = b.Sum(0.1*float64(random.IntN(5)/4), term(running, 1), term(nodes[len(nodes)-1], weight()))
			node = b.Call(expr.Sin, "", running)
		case 2:
			node = b.Sum(weight(), term(b.Mul(pick(), pick()), weight()), term(b.Power(pick(), 2, ""), weight()), term(pick(), 1))
		case 3:
			node = b.Mul(pick(), pick())
		case 4:
			node = b.Call(expr.Cos, "", running)
		case 5:
			node = b.Call(expr.Max, "", pick(), pick())
		default:
			node = b.Sum(0, term(pick(), weight()), term(pick(), weight()))
		}
		nodes = append(nodes, node)
	}
	last := nodes[len(nodes)-1]
	if random.IntN(4) > 0 {
		last = b.Sum(0, term(last, 1), term(b.Mul(pick(), pick()), 1), term(pick(), 1), term(pick(), 1))
	}
	return b.Tape(last)
}

// nodeByNode computes each node of a tangle by itself, in a column of its own.
func nodeByNode(tape *expr.Tape, x []*vector.Column) vector.Column {
	v := make([]vector.Column, len(tape.Nodes))
	for i, n := range tape.Nodes {
		switch n.Op {
		case expr.Var:
			v[i] = *x[n.Index]
		case expr.Sin:
			vector.SinCos(&v[i], new(vector.Column), &v[n.Args[0]])
		case expr.Cos:
			vector.SinCos(new(vector.Column), &v[i], &v[n.Args[0]])
		case expr.Mul, expr.Power:
			vector.Mul(&v[i], &v[n.Args[0]], &v[n.Args[len(n.Args)-1]])
		case expr.Max:
			for s := range v[i] {
				v[i][s] = max(v[n.Args[0]][s], v[n.Args[1]][s])
			}
		default:
			for s := range v[i] {
				v[i][s] = n.Value
				for k, arg := range n.Args {
					v[i][s] = math.FMA(n.Weights[k], v[arg][s], v[i][s])
				}
			}
		}
	}
	return v[tape.Outputs[0]]
}

func TestABlockGivesTheBitsOfOneOperationForEachNode(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	columns := make([]vector.Column, 6)
	for k := range columns {
		for s := range columns[k] {
			columns[k][s] = 2*random.Float64() - 1
		}
	}
	var block expr.Block
	var tapes []*expr.Tape
	for round := range 1000 {
		tapes = append(tapes, tangle(random))
		// An earlier tape comes again, with the same inputs or with others.
		for _, tape := range []*expr.Tape{tapes[round], tapes[random.IntN(len(tapes))]} {
			x := []*vector.Column{&columns[0], &columns[1], &columns[2], &columns[3+random.IntN(3)]}
			var got vector.Column
			block.Eval(tape, x, &got)
			if want := nodeByNode(tape, x); got != want {
				t.Fatalf("round %d: the block begins with %v, and should with %v", round, got[:3], want[:3])
			}
		}
	}
}
