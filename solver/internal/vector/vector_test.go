package vector

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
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
		run := func(p path) (out [13]Column) {
			source := seeded(uint64(round)).Source
			p.mul(&out[0], x, y)
			p.div(&out[1], x, y)
			p.sqrt(&out[2], x)
			p.combine(&out[3], 0.1, []Term{{x, 0.3, nil}, {y, -7, nil}, {x, 0.7, y}, {y, 3, y}, {x, 1e-9, nil}}[:round%6])
			p.uniform(&out[4], &source)
			p.uniform(&out[5], &source)
			n := Normals{Source: source}
			using(p, func() {
				for range 20 { // One block in 500 has a far pair, whose second draw moves the source on.
					n.Order(&out[6], 3, 0.1)
					n.Order(&out[10], 0, 1)
				}
			})
			n.Uniform(&out[11])
			out[12] = *x
			p.combine(&out[12], 0, []Term{{y, 2, nil}, {&out[12], 3, nil}})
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

func TestSinCosAgreesWithMath(t *testing.T) {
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

func TestOneAngleBeyondReachIsFoundAmongNaNs(t *testing.T) {
	for _, p := range paths {
		for place := range Width {
			var sin, cos Column
			x := Column(slices.Repeat([]float64{math.NaN()}, Width))
			x[place] = -1e22
			using(p, func() { SinCos(&sin, &cos, &x) })
			if want := math.Sin(x[place]); math.Abs(sin[place]-want) > 1e-15 || math.IsNaN(sin[place]) {
				t.Fatalf("%s, place %d: the sine is %v, and not %v", p.name, place, sin[place], want)
			}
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

// The sum is that of the portable path on amd64. It shows that a compiler for another processor has fused nothing, which the
// paths of one processor cannot show by agreeing with each other.
func TestEveryProcessorGivesTheSameBits(t *testing.T) {
	for _, p := range paths {
		sum := uint64(0)
		using(p, func() {
			n := seeded(6)
			var c [5]Column
			for range 2000 {
				n.Order(&c[0], 3, 0.1)
				n.Order(&c[1], 0, 7)
				n.Uniform(&c[2])
				Combine(&c[2], 0.1, []Term{{&c[0], 0.3, nil}, {&c[1], -1.7, nil}, {&c[2], 1e-3, nil}})
				SinCos(&c[3], &c[4], &c[2])
				for k := range c {
					for _, x := range &c[k] {
						sum = bits.RotateLeft64(sum, 7)*31 + math.Float64bits(x)
					}
				}
			}
		})
		if want := uint64(0xd3dae1b1c19595af); sum != want {
			t.Errorf("%s: the sum is %#x, and not %#x", p.name, sum, want)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	n, c := seeded(1), make([]Column, 4)
	n.Uniform(&c[0])
	n.Uniform(&c[1])
	terms := slices.Repeat([]Term{{&c[0], 1, nil}, {&c[1], 1, nil}}, 5)
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"TwoNormals", func() { n.Order(&c[2], 0, 1); n.Order(&c[3], 0, 1) }},
		{"Uniform", func() { n.Uniform(&c[2]) }},
		{"SinCos", func() { SinCos(&c[2], &c[3], &c[0]) }},
		{"TenTerms", func() { Combine(&c[2], 0, terms) }},
	} {
		for _, p := range paths {
			b.Run(kernel.name+"/"+p.name, func(b *testing.B) {
				using(p, func() {
					for b.Loop() {
						kernel.run()
					}
				})
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/Width, "ns/sample")
			})
		}
	}
}
