package vector

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func seeded(seed uint64) *Normals {
	n := new(Normals)
	n.Seed(rand.New(rand.NewPCG(seed, 1)))
	return n
}

// odd returns numbers of all magnitudes, multiples of π/2, and special values.
func odd(random *rand.Rand) *Column {
	x := &Column{0, math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -reach, 5e-324}
	for i := 7; i < Width; i++ {
		x[i] = random.NormFloat64() * math.Pow(10, float64(random.IntN(20)-10))
		if i%8 == 0 {
			x[i] = float64(random.IntN(2000)-1000) * math.Pi / 4
		}
	}
	return x
}

// using calls a function while a path is the best.
func using(p path, f func()) {
	defer func(before path) { best = before }(best)
	best = p
	f()
}

func TestEveryPathGivesTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		x, y := odd(random), odd(random)
		run := func(p path) (out [11]Column) {
			source := seeded(uint64(round)).Source
			p.mul(&out[0], x, y)
			p.div(&out[1], x, y)
			p.sqrt(&out[2], x)
			p.combine(&out[3], 0.1, []Term{{x, 0.3}, {y, -7}, {x, 1e-9}}[:round%4])
			p.uniform(&out[4], &source)
			p.uniform(&out[5], &source)
			n := Normals{Source: source}
			using(p, func() {
				for range 20 { // One block in 500 has a far pair, whose second draw moves the source on.
					n.Order(&out[6], 3, 0.1)
					n.Order(&out[10], 0, 1)
				}
			})
			out[9][0], out[9][1] = float64(min(p.sinCos(&out[7], &out[8], &out[5]), 1)), float64(min(p.sinCos(&out[7], &out[8], x), 1))
			return out
		}
		want := run(portable)
		for _, p := range paths[1:] {
			for k, column := range run(p) {
				for i, got := range column {
					if math.Float64bits(got) != math.Float64bits(want[k][i]) && (!math.IsNaN(got) || !math.IsNaN(want[k][i])) {
						t.Fatalf("%s, result %d: %v, and portably %v", p.name, k, got, want[k][i])
					}
				}
			}
		}
	}
}

func TestAgainstMath(t *testing.T) {
	near := func(name string, x, got, want, floor float64) {
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 5e-16*math.Abs(want)+floor {
			t.Fatalf("%s(%v) is %v, and not %v", name, x, got, want)
		}
	}
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		var sin, cos Column
		x := odd(random)
		SinCos(&sin, &cos, x)
		for i, angle := range x {
			near("sin", angle, sin[i], math.Sin(angle), 1e-29*math.Abs(angle))
			near("cos", angle, cos[i], math.Cos(angle), 1e-29*math.Abs(angle))
		}
	}
}

// The first outputs of xoshiro256++ from the state 1, 2, 3, 4, worked out from its definition.
func TestTheGeneratorIsXoshiro(t *testing.T) {
	var u Column
	source := Source{{1}, {2}, {3}, {4}}
	source.Uniform(&u)
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386} {
		if got := uint64(u[i*lanes] * (1 << 52)); got != want>>12 {
			t.Errorf("output %d is %d, and not %d", i, got, want>>12)
		}
	}
}

func TestScoresAreNormalOutToFiveSigma(t *testing.T) {
	blocks := 2_000_000 // so that about 73 are beyond five sigma on each side
	if len(paths) == 1 || testing.Short() {
		blocks /= 10
	}
	var counts [42]float64 // by quarters of a sigma
	var z [2]Column
	n := seeded(3)
	for block := range blocks {
		if block%2 == 0 {
			n.Order(&z[0], 0, 1)
			n.Order(&z[1], 0, 1)
		}
		for _, score := range &z[block%2] {
			counts[min(max(int(score*4+21), 0), 41)]++
		}
	}
	for bin, count := range counts {
		k := float64(min(bin, 41-bin))
		share := distuv.UnitNormal.CDF((k - 20) / 4)
		if k > 0 {
			share -= distuv.UnitNormal.CDF((k - 21) / 4)
		}
		if want := share * float64(blocks*Width); math.Abs(count-want) > 4*math.Sqrt(want) {
			t.Errorf("bin %d has %v, and should have %.1f", bin, count, want)
		}
	}
}

// Two links share a radius, eight lanes run side by side, and each chunk has a seed of its own.
func TestStreamsAreIndependent(t *testing.T) {
	const blocks = 4000
	series := map[string][]float64{}
	n, other := seeded(4), seeded(5)
	for range blocks {
		var z [4]Column
		for k, from := range []*Normals{n, n, n, other} {
			from.Order(&z[k], 0, 1)
		}
		n.Flush()
		other.Flush()
		for name, part := range map[string][]float64{"own": z[0][:64], "lane": z[0][1:65], "step": z[0][8:72], "pair": z[1][:64], "next": z[2][:64], "seed": z[3][:64]} {
			series[name] = append(series[name], part...)
		}
	}
	for name, values := range series {
		for _, f := range []func(float64) float64{math.Tanh, math.Abs} {
			a, b := make([]float64, len(values)), make([]float64, len(values))
			for i := range a {
				a[i], b[i] = f(series["own"][i]), f(values[i])
			}
			if r := stat.Correlation(a, b, nil); name != "own" && math.Abs(r) > 4/math.Sqrt(blocks*64) {
				t.Errorf("%s: r is %v", name, r)
			}
		}
	}
}

func BenchmarkScores(b *testing.B) {
	defer func(p path) { best = p }(best)
	for _, best = range paths {
		b.Run(best.name, func(b *testing.B) {
			n, z := seeded(1), new([2]Column)
			for i := 0; b.Loop(); i++ {
				n.Order(&z[i%2], 0, 1)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/Width, "ns/score")
		})
	}
}
