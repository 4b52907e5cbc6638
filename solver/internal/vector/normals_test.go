package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func phi(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// scaled returns a count of blocks, or a twentieth of it where the tests should be short or the path is slow.
func scaled(blocks int) int {
	if len(paths) == 1 || testing.Short() {
		return blocks / 20
	}
	return blocks
}

// checkCount allows four standard deviations.
func checkCount(t *testing.T, what string, bin int, count, want float64) {
	t.Helper()
	if math.Abs(count-want) > 4*math.Sqrt(want) {
		t.Errorf("%s %d has %v, and should have %.1f", what, bin, count, want)
	}
}

// exactRadius is √(-2 ln u), for the u of a word that comes after some zeros.
func exactRadius(zeros int, word uint32) float64 {
	return math.Sqrt(-2 * (math.Log(float64(word)/(1<<32)) - float64(zeros)*math.Ln2))
}

func TestScoresAgreeWithTheTransformInDoublePrecision(t *testing.T) {
	n := seeded(7)
	var x, y Column
	for range scaled(5000) {
		n.Order(&x, 0, 1)
		n.Order(&y, 0, 1)
		for i, word := range n.pairs.angles {
			if n.pairs.lengths[i] < farLength {
				continue
			}
			// The quarters are, in turn: as drawn; opposite; mirrored in the diagonal; and opposite to that.
			angle := float64(int32(word|1)) / (1 << 31) * math.Pi / 4
			angle = [4]float64{angle, math.Pi + angle, math.Pi/2 - angle, -math.Pi/2 - angle}[word%4]
			r := exactRadius(0, n.pairs.lengths[i])
			sin, cos := math.Sincos(angle)
			if math.Abs(x[i]/(r*sin)-1) > 5e-7 || math.Abs(y[i]/(r*cos)-1) > 5e-7 {
				t.Fatalf("the pair is %v, %v, and not %v, %v", x[i], y[i], r*sin, r*cos)
			}
		}
	}
}

func TestARadiusKeepsItsDigitsAtBothEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	words := []uint32{math.MaxUint32, 1 << 31, 1<<31 - 1, farLength}
	for range 10_000 {
		few := random.Uint32() >> random.IntN(32)
		words = append(words, max(few, farLength), max(^few, farLength))
	}
	for _, word := range words {
		base, s := split(word)
		if got, want := float64(root(base+logSeries(s))), exactRadius(0, word); math.Abs(got/want-1) > 2e-7 {
			t.Fatalf("the radius of %#x is %v, and not %v", word, got, want)
		}
	}
}

func TestAFarRadiusGoesOnWhereAWordEnds(t *testing.T) {
	for name, c := range map[string]struct {
		words []uint32
		zeros int
	}{
		"at the start of the far ones": {[]uint32{math.MaxUint32}, 16},
		"at the end of one more word":  {[]uint32{farLength}, 16},
		"after a second far word":      {[]uint32{farLength - 1, 0x12345678}, 32},
		"at 10.5 sigma":                {[]uint32{0, 7, 1}, 48},
	} {
		left := c.words
		got := farRadius(func() (word uint32) {
			word, left = left[0], left[1:]
			return word
		})
		if want := exactRadius(c.zeros, c.words[len(c.words)-1]); math.Abs(float64(got)/want-1) > 2e-7 {
			t.Errorf("%s: the radius is %v, and not %v", name, got, want)
		}
	}
}

func TestScoresAreNormalOutToFiveSigma(t *testing.T) {
	blocks := scaled(2_000_000) // so that about 73 are beyond five sigma on each side
	var counts [42]float64      // by quarters of a sigma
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
		share := phi((k - 20) / 4)
		if k > 0 {
			share -= phi((k - 21) / 4)
		}
		checkCount(t, "bin", bin, count, share*float64(blocks*Width))
	}
}

// Half the square of a pair's radius is exponential, and its direction uniform. Far pairs begin at 11.09.
func TestPairsAreNormalOnBothSidesOfTheFarRadius(t *testing.T) {
	const first = 8
	blocks := scaled(500_000)
	var rings [6]float64
	var sectors [16]float64
	var x, y Column
	n := seeded(9)
	for range blocks {
		n.Order(&x, 0, 1)
		n.Order(&y, 0, 1)
		for i := range x {
			if e := (x[i]*x[i] + y[i]*y[i]) / 2; e >= first {
				rings[min(int(e)-first, len(rings)-1)]++
				sectors[int(math.Atan2(y[i], x[i])/math.Pi*8+8)%16]++
			}
		}
	}
	beyond := func(ring int) float64 { return float64(blocks*Width) * math.Exp(-float64(first+ring)) }
	for ring, count := range rings {
		want := beyond(ring)
		if ring < len(rings)-1 {
			want -= beyond(ring + 1)
		}
		checkCount(t, "ring", ring, count, want)
	}
	for sector, count := range sectors {
		checkCount(t, "sector", sector, count, beyond(0)/16)
	}
}

func TestMoments(t *testing.T) {
	n, blocks := seeded(10), scaled(40_000)
	for _, c := range []struct {
		name string
		draw func(*Column)
		want [13]float64 // the mean of each power
	}{
		{
			"a micrometre on ten metres",
			func(x *Column) {
				n.Order(x, 1e4, 1e-3)
				n.Flush()
				Combine(x, -1e7, []Term{{x, 1e3, nil}})
			},
			[13]float64{1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395},
		},
		{"uniform", n.Uniform, [13]float64{1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6, 1. / 7, 1. / 8, 1. / 9, 1. / 10, 1. / 11, 1. / 12, 1. / 13}},
	} {
		var sums [7]float64
		var column Column
		for range blocks {
			c.draw(&column)
			for _, x := range &column {
				for k, power := 0, 1.0; k < len(sums); k, power = k+1, power*x {
					sums[k] += power
				}
			}
		}
		for k, sum := range sums {
			if got := sum / sums[0]; math.Abs(got-c.want[k]) > 4*math.Sqrt((c.want[2*k]-c.want[k]*c.want[k])/sums[0]) {
				t.Errorf("%s: moment %d is %v, and not %v", c.name, k, got, c.want[k])
			}
		}
	}
}

func correlation(a, b []float64) float64 {
	var sumA, sumB, aa, bb, ab float64
	for i := range a {
		sumA, sumB, aa, bb, ab = sumA+a[i], sumB+b[i], aa+a[i]*a[i], bb+b[i]*b[i], ab+a[i]*b[i]
	}
	n := float64(len(a))
	return (ab - sumA*sumB/n) / math.Sqrt((aa-sumA*sumA/n)*(bb-sumB*sumB/n))
}

// Two links share a radius, two samples share 64 bits, eight lanes run side by side, and each chunk has a seed of its own.
func TestStreamsAreIndependent(t *testing.T) {
	const half = Width / 2
	series := map[string][]float64{}
	n, other := seeded(4), seeded(5)
	for range scaled(4000) {
		var z [5]Column
		for k, from := range []*Normals{n, n, n, other} {
			from.Order(&z[k], 0, 1)
		}
		n.Flush()
		other.Flush()
		n.Uniform(&z[4])
		for name, part := range map[string][]float64{
			"own": z[0][:], "word": z[0][1:], "lane": z[0][2:], "register": z[0][lanes:], "step": z[0][2*lanes:],
			"pair": z[1][:], "next": z[2][:], "seed": z[3][:], "uniform": z[4][:],
		} {
			series[name] = append(series[name], part[:half]...)
		}
	}
	for _, f := range []func(float64) float64{math.Tanh, math.Abs} {
		mapped := func(name string) []float64 {
			values := slices.Clone(series[name])
			for i, x := range values {
				values[i] = f(x)
			}
			return values
		}
		own := mapped("own")
		for name := range series {
			if r := correlation(own, mapped(name)); name != "own" && math.Abs(r) > 4/math.Sqrt(float64(len(own))) {
				t.Errorf("%s: r is %v", name, r)
			}
		}
	}
}
