package predict

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

// randomForks returns a chain of four normal sizes that nests maxima, minima and absolute values in sums, and now and then in an
// exponential.
func randomForks(random *rand.Rand) *chain.Chain {
	var b expr.Builder
	c := &chain.Chain{Min: math.Inf(-1)}
	var x []int
	for i := range 4 {
		id := fmt.Sprint(i)
		x = append(x, b.Var())
		c.Links = append(c.Links, chain.Link{
			ID: id, Key: id, Limits: expr.Interval{Lo: -3, Hi: 3}, Distribution: dist.Normal{S: 1}, Mix: []chain.Share{{Source: id, Weight: 1}},
		})
	}
	var grow func(depth int) int
	grow = func(depth int) int {
		node := x[random.IntN(len(x))]
		switch kind := random.IntN(7); {
		case depth == 0:
			node = b.Sum(0, expr.Term{Node: node, Weight: 1}, expr.Term{Node: x[random.IntN(len(x))], Weight: random.Float64()})
		case kind < 2:
			node = b.Call(expr.Max, "", grow(depth-1), grow(depth-1))
		case kind < 4:
			node = b.Call(expr.Min, "", grow(depth-1), grow(depth-1))
		case kind == 4:
			node = b.Call(expr.Abs, "", grow(depth-1))
		case kind == 5:
			node = b.Call(expr.Exp, "", b.Scale(grow(depth-1), 0.1))
		default:
			node = b.Sum(0, expr.Term{Node: grow(depth - 1), Weight: 1}, expr.Term{Node: grow(depth - 1), Weight: 1})
		}
		return b.Sum(random.NormFloat64(), expr.Term{Node: node, Weight: math.Copysign(0.5+random.Float64(), random.NormFloat64())})
	}
	c.Tape = b.Tape(grow(3))
	return c
}

func TestRatesOfRandomForksAgreeWithCounting(t *testing.T) {
	const samples = 400_000
	for seed := range uint64(10) {
		c := randomForks(rand.New(rand.NewPCG(seed, 1)))
		s := newSpace(c).sampler(stream(seed, streamPlain))
		var first []float64
		for range 32 {
			s.draw(1)
			first = append(first, s.eval()[:]...)
		}
		slices.Sort(first)
		c.Min, c.Max = first[10], first[len(first)-10]
		counted := newSpace(c).sampler(stream(seed+1, streamPlain)).count(new(tally), samples)
		got, _, err := estimate(t.Context(), searchSpace(c), seed, true)
		if err != nil || got.By == MonteCarlo || math.Abs(got.P-counted.P) > math.Hypot(got.High-got.Low, counted.High-counted.Low) {
			t.Errorf("chain %d: got %+v and %v, and counted %+v", seed, got, err, counted)
		}
	}
}

func TestTheBranchesOfAChain(t *testing.T) {
	var b expr.Builder
	x, y, z := b.Var(), b.Var(), b.Var()
	lesser := b.Call(expr.Min, "", b.Call(expr.Abs, "", y), z)
	tape := b.Tape(b.Sum(10, expr.Term{Node: b.Call(expr.Max, "", x, lesser), Weight: -1}))
	for name, c := range map[string]struct {
		direction int
		want      []float64 // at x = 1, y = -2, z = 4
	}{
		"falling, by x or by either sign of y": {-1, []float64{8, 9, 12}},
		"rising, by either side of the least":  {1, []float64{6, 8}},
	} {
		_, branches := branchesOf(tape, c.direction, slices.Repeat([]expr.Interval{{Lo: -8, Hi: 8}}, 3))
		var got []float64
		for branch := range branches {
			got = append(got, expr.NewPoint(branch).Eval([]float64{1, -2, 4}))
		}
		slices.Sort(got)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: the branches have the values %v, want %v", name, got, c.want)
		}
	}
}

// Whatever the kernels are, the weighted samples of a mixture must have the moments of the parts.
func TestAMixtureIsUnbiased(t *testing.T) {
	c, sources := randomForks(rand.New(rand.NewPCG(1, 1))), []int{0, 1, 2, 3}
	m := &mixture{way: failureWay{1, math.Inf(-1)}, shares: []float64{0.5, 0.497, 0.003}, kernels: []*kernel{
		newKernel(sources, []float64{0.5, -0.5, 0, 0}, []float64{1, 1.3, 1.2, 1}, nil),
		newKernel(sources, []float64{-0.4, 0, 0.3, 0}, []float64{0.5, 1, 1, 0.8}, []float64{0.6, 0, 0, 0.8}),
		newKernel(sources[:1], []float64{3}, []float64{1}, nil),
	}}
	s := newSpace(c).sampler(stream(1, streamRare))
	var one, first, second moments
	for range 400 {
		var sums [3]float64
		m.batch(s, func(weights *vector.Column) {
			for i, weight := range weights {
				if want := m.weight(s.point(i)) / mixtureBatch; math.Abs(weight-want) > 1e-12*want {
					t.Fatalf("a sample has the weight %v in its block, and %v alone", weight, want)
				}
				sums = [3]float64{sums[0] + weight, sums[1] + weight*s.z[0][i], sums[2] + weight*s.z[3][i]*s.z[3][i]}
			}
		})
		one.add(sums[0])
		first.add(sums[1] + 1)
		second.add(sums[2])
	}
	for name, got := range map[string]moments{"1": one, "z + 1": first, "z²": second} {
		if math.Abs(got.mean-1) > 2*got.halfWidth() {
			t.Errorf("the mean of %s is %v ± %v", name, got.mean, got.halfWidth())
		}
	}
}
