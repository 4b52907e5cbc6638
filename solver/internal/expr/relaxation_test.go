package expr_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tolchain/solver/internal/expr"
)

var relaxedTapes = flag.Int("tapes", 1500, "the number of random tapes against which relaxations are checked")

// A space is a box, in which some variables are tied to regions.
type space struct {
	box     []expr.Interval
	regions []expr.Region
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func randomSpace(random *rand.Rand) (s space) {
	for range 1 + random.IntN(4) {
		size := random.IntN(4)
		if size == 0 {
			centre, radius := pick(random, 0, 1, 3*random.NormFloat64(), 1000), pick(random, 0, 1e-9, 0.01, 0.3, 1, 4)
			s.box = append(s.box, expr.Interval{Lo: centre - radius, Hi: centre + radius})
			continue
		}
		region := expr.Region{Rhombus: size == 2 && random.IntN(2) == 0}
		for range size {
			region.Vars, s.box = append(region.Vars, len(s.box)), append(s.box, expr.Interval{Lo: -1, Hi: 1})
		}
		s.regions = append(s.regions, region)
	}
	return s
}

// point returns one that most often lies at corners of the box and on the edges of the regions.
func (s space) point(random *rand.Rand) []float64 {
	x := make([]float64, len(s.box))
	for i, side := range s.box {
		x[i] = pick(random, side.Lo, side.Hi, side.Middle(), draw(random, side))
	}
	for _, region := range s.regions {
		size := 0.0
		for _, v := range region.Vars {
			if region.Rhombus {
				size += math.Abs(x[v])
			} else {
				size = math.Hypot(size, x[v])
			}
		}
		for _, v := range region.Vars {
			if size > 0.5 {
				x[v] /= size * (1 + 1e-15)
			}
		}
	}
	return x
}

func randomTable(random *rand.Rand) *expr.Table {
	table := &expr.Table{Choice: &expr.Choice{Edges: []float64{-0.5, 0, 1}}}
	for range 4 {
		curve := &expr.Curve{X: []float64{-1, 0, 2}, Y: []float64{-random.Float64(), 0, random.Float64()}}
		table.Pieces = append(table.Pieces, expr.Piece{Value: random.NormFloat64(), Slope: random.NormFloat64(), Curve: curve})
	}
	return table
}

// randomLoop returns the unknowns of u + sin(v)/3 = p and v + v³ = q + u/4, which have one solution.
func randomLoop(b *expr.Builder, p, q int) []int {
	var inner expr.Builder
	u, v, first, second := inner.Var(), inner.Var(), inner.Var(), inner.Var()
	residuals := inner.Tape(
		inner.Sum(0, term(u, 1), term(inner.Call(expr.Sin, "", v), 1.0/3), term(first, -1)),
		inner.Sum(0, term(v, 1), term(inner.Power(v, 3, ""), 1), term(u, -0.25), term(second, -1)))
	return b.Solve(&expr.Loop{Residuals: residuals, Start: []float64{0, 0}, Angle: []bool{false, false}}, []int{p, q}, "")
}

// randomTape returns a tape of any operations. Its outputs are its last node, and then all the others.
func randomTape(random *rand.Rand, vars int) *expr.Tape {
	b, nodes := new(expr.Builder), []int{}
	for range vars {
		nodes = append(nodes, b.Var())
	}
	scale := pick(random, 0.001, 0.05, 0.3, 1)
	sum := func() int {
		terms := []expr.Term{term(nodes[len(nodes)-1], scale*random.NormFloat64())}[:random.IntN(2)]
		for range 1 + random.IntN(3) {
			terms = append(terms, term(pick(random, nodes...), pick(random, 1, -1, scale, scale*random.NormFloat64())))
		}
		return b.Sum(pick(random, 0, 0, 1, 2, random.NormFloat64()), terms...)
	}
	operations := []func() int{
		sum,
		func() int { return b.Mul(sum(), sum()) },
		func() int { return b.Power(sum(), pick(random, 2, 3, 4, -1, -2, 0.5, 1.5, -0.5, 2.5), "") },
		func() int { return b.Call(pick(random, expr.Sin, expr.Cos, expr.Atan, expr.Abs), "", sum()) },
		func() int { return b.Call(pick(random, expr.Tan, expr.Asin, expr.Acos, expr.Exp, expr.Ln), "", sum()) },
		func() int { return b.Call(pick(random, expr.Min, expr.Max, expr.Atan2), "", sum(), sum()) },
		func() int {
			var squares []expr.Term
			for range 1 + random.IntN(5) {
				squares = append(squares, term(b.Power(sum(), 2, ""), pick(random, 1.0, 1, 3)))
			}
			return b.Power(b.Sum(pick(random, 0.0, 0, 2), squares...), 0.5, "")
		},
		func() int {
			if op := pick(random, expr.Select, expr.Confine, expr.Redraw); op != expr.Select {
				return b.Lookup(op, randomTable(random), sum(), sum())
			}
			return b.Lookup(expr.Select, randomTable(random), sum())
		},
		func() int { return pick(random, randomLoop(b, sum(), sum())...) },
	}
	for range 1 + random.IntN(8) {
		nodes = append(nodes, pick(random, operations...)())
	}
	nodes = append(nodes, sum())
	slices.Reverse(nodes)
	return b.Tape(nodes...)
}

// The bounds are compared with no allowance at all, as they must allow for rounding themselves.
func TestARelaxationHoldsEveryPointOfRandomTapes(t *testing.T) {
	checked, narrowed := 0, 0
	for seed := range uint64(*relaxedTapes) {
		random := rand.New(rand.NewPCG(seed, 26))
		s := randomSpace(random)
		tape := randomTape(random, len(s.box))
		var samples [][]float64
		point := expr.NewPoint(tape)
		for range 60 {
			if !math.IsNaN(point.Eval(s.point(random))) {
				values := make([]float64, len(tape.Outputs))
				for k := range values {
					values[k] = point.Output(k)
				}
				samples = append(samples, values)
			}
		}
		if samples == nil {
			continue
		}
		r, sign := expr.Relax(tape, s.box, s.regions), pick(random, 1.0, -1)
		slices.SortFunc(samples, func(a, b []float64) int { return slices.Compare([]float64{sign * b[0]}, []float64{sign * a[0]}) })
		check := func(what string, samples [][]float64) {
			whole := r.Range()
			for _, values := range samples {
				if !whole.Has(values[0]) {
					t.Fatalf("seed %d, %s: the value %v is outside %v", seed, what, values[0], whole)
				}
				for k, node := range tape.Outputs {
					if !r.Node(node).Has(values[k]) {
						t.Fatalf("seed %d, %s: node %d, %+v, is %v, outside %v", seed, what, node, tape.Nodes[node], values[k], r.Node(node))
					}
				}
			}
		}
		check("over the whole space", samples)
		best, before := samples[:min(len(samples), pick(random, 1, 3, 20))], r.Range()
		for range 4 {
			if bound := r.Narrow(sign, sign*best[len(best)-1][0]); bound < sign*best[0][0] {
				t.Fatalf("seed %d: %v is beyond the narrowed bound %v", seed, sign*best[0][0], bound)
			}
			check("narrowed", best)
		}
		checked++
		if r.Range().Width() < before.Width()/2 {
			narrowed++
		}
	}
	if checked < *relaxedTapes/2 || narrowed < checked/4 {
		t.Errorf("only %d tapes have a value, and %d were narrowed", checked, narrowed)
	}
}

// Over a box of half-width h, a line misses by h², so the bounds are too wide by a share that goes with h.
func TestARelaxationOfEachOperationIsTightToTheSecondOrder(t *testing.T) {
	const h = 1e-4
	cases := map[string]build{"product": (*expr.Builder).Mul, "loop": func(b *expr.Builder, x, y int) int { return randomLoop(b, x, y)[1] }}
	for name, op := range map[string]expr.Op{
		"abs": expr.Abs, "sin": expr.Sin, "cos": expr.Cos, "tan": expr.Tan, "asin": expr.Asin, "acos": expr.Acos, "atan": expr.Atan, "exp": expr.Exp, "ln": expr.Ln,
	} {
		cases[name] = unary(op)
	}
	cases["min"], cases["max"], cases["atan2"], cases["root"], cases["inverse"] = binary(expr.Min), binary(expr.Max), binary(expr.Atan2), power(0.5), power(-1)
	for name, f := range cases {
		point, slopes := expr.NewPoint(tapeOf(f)), make([]float64, 2)
		point.Eval([]float64{0.6, 0.3})
		point.Gradient(0, slopes)
		level := tapeOf(func(b *expr.Builder, x, y int) int {
			return b.Sum(0, term(f(b, x, y), 1), term(x, -slopes[0]), term(y, -slopes[1]))
		})
		if got := expr.Relax(level, []expr.Interval{{Lo: 0.6 - h, Hi: 0.6 + h}, {Lo: 0.3 - h, Hi: 0.3 + h}}, nil).Range(); !(got.Width() < 100*h*h) {
			t.Errorf("%s less its tangent has the bounds %v", name, got)
		}
	}
}

func TestARelaxationFollowsTheShapeOfARegion(t *testing.T) {
	length := func(b *expr.Builder, x, y int) int {
		return b.Power(b.Sum(0, term(b.Power(x, 2, ""), 1), term(b.Power(y, 2, ""), 1)), 0.5, "")
	}
	sum := func(b *expr.Builder, x, y int) int { return b.Sum(0, term(x, 3), term(y, -4)) }
	sizes := func(b *expr.Builder, x, y int) int {
		return b.Sum(0, term(b.Call(expr.Abs, "", x), 1), term(b.Call(expr.Abs, "", y), 1))
	}
	for name, c := range map[string]struct {
		build    build
		rhombus  bool
		greatest float64
	}{
		"a sum over a disc":              {sum, false, 5},
		"a sum over a rhombus":           {sum, true, 4},
		"a length over a disc":           {length, false, 1},
		"a length over a rhombus":        {length, true, 1},
		"absolute values over a disc":    {sizes, false, math.Sqrt2},
		"absolute values over a rhombus": {sizes, true, 1},
		"a length from a point outside":  {func(b *expr.Builder, x, y int) int { return length(b, b.Sum(3, term(x, 1)), b.Sum(4, term(y, 1))) }, false, 6},
	} {
		box := []expr.Interval{{Lo: -1, Hi: 1}, {Lo: -1, Hi: 1}}
		got := expr.Relax(tapeOf(c.build), box, []expr.Region{{Vars: []int{0, 1}, Rhombus: c.rhombus}}).Range().Hi
		if got < c.greatest || got > 1.001*c.greatest {
			t.Errorf("%s is bounded by %v, and reaches %v", name, got, c.greatest)
		}
	}
}

// Intervals grow by √2 at each turn of 45°, and so would a remainder that had no symbol of its own.
func TestARelaxationDoesNotGrowWithEachTurn(t *testing.T) {
	tape := tapeOf(func(b *expr.Builder, x, angle int) int {
		cos, sin, y := b.Call(expr.Cos, "", angle), b.Call(expr.Sin, "", angle), b.Const(0)
		for range 80 {
			x, y = b.Sum(0, term(b.Mul(cos, x), 1), term(b.Mul(sin, y), -1)), b.Sum(0, term(b.Mul(sin, x), 1), term(b.Mul(cos, y), 1))
		}
		return x
	})
	got := expr.Relax(tape, []expr.Interval{{Lo: 9, Hi: 11}, {Lo: math.Pi/4 - 1e-4, Hi: math.Pi/4 + 1e-4}}, nil).Range()
	if got.Lo > 9 || got.Hi < 11 || got.Width() > 2.1 {
		t.Errorf("after ten whole turns, 9 to 11 is bounded by %v", got)
	}
}
