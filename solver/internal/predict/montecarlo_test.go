package predict

import (
	"math"
	"math/rand/v2"
	"testing"

	"tolchain/solver/internal/expr"
)

func TestBlocksAreSummedAsSingleValuesWouldBe(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	sample, limits := &Sample{span: expr.Interval{Lo: 996, Hi: 1004}}, expr.Interval{Lo: 998, Hi: 1005}
	var got summary
	want := summary{least: math.Inf(1), greatest: math.Inf(-1)}
	var counts, wantCounts [bins]int64
	for block := range 200 {
		values := make([]float64, 1+random.IntN(width))
		var failed, wantFailed [width / 64]uint64
		for i := range values {
			y := 1000 + 2*random.NormFloat64()
			if block%50 == 0 || random.IntN(40) == 0 {
				y = math.NaN()
			}
			values[i] = y
			if !(y >= 998 && y <= 1005) {
				want.rejects++
				wantFailed[i/64] |= 1 << (i % 64)
			}
			if !math.IsNaN(y) {
				want.add(y)
				want.least, want.greatest = min(want.least, y), max(want.greatest, y)
				wantCounts[min(max(int((y-996)/8*bins), 0), bins-1)]++
			}
		}
		got.merge(sample.addBlock(values, limits, got.seen(), &counts, &failed))
		if failed != wantFailed {
			t.Fatalf("block %d: the rejects are %x, and not %x", block, failed, wantFailed)
		}
	}
	if counts != wantCounts {
		t.Error("the bins differ")
	}
	if got.n != want.n || got.rejects != want.rejects || got.least != want.least || got.greatest != want.greatest {
		t.Errorf("the counts and the range are %+v, and not %+v", got, want)
	}
	if math.Abs(got.mean-want.mean) > 1e-10 || math.Abs(got.variance()-want.variance()) > 1e-10 {
		t.Errorf("the moments are %+v, and not %+v", got.moments, want.moments)
	}
}
