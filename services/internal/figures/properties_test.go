package figures_test

import (
	"flag"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// resolution is the last digit of the sizes of a plan, which the solver gives to ten places.
const resolution = 1e-10

// TestMain makes every run draw the same cases, unless the command line gives another seed or count.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "3000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// decimal draws a value from 0 to most with up to ten places, as the solver gives them, in units of the tenth place.
func decimal(t *rapid.T, name string, most int64) int64 {
	step := int64(math.Pow10(rapid.IntRange(0, 10).Draw(t, name+" zeros")))
	return step * rapid.Int64Range(0, most*1e10/step).Draw(t, name)
}

// beside draws a value that is at another, or from very near it to far from it.
func beside(t *rapid.T, name string, units int64) int64 {
	return units + rapid.Int64Range(-9, 9).Draw(t, name)*int64(math.Pow10(rapid.IntRange(0, 9).Draw(t, name+" zeros")))
}

func value(units int64) float64 { return float64(units) / 1e10 }

func read(t *rapid.T, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestARangeContainsItsValuesAndKeepsItsVerdict(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := decimal(t, "from", 200) - 100e10
		to := from + decimal(t, "spread", 10)
		lo, hi, least, most := value(from), value(to), value(beside(t, "lower limit", from)), value(beside(t, "upper limit", to))
		r := &solver.Requirement{WorstCase: &solver.WorstCase{Min: lo, Max: hi}, Limits: &solver.Limits{Min: &least, Max: &most}}
		low, high := figures.Ends(r, lo, hi)
		unit := math.Pow10(-int(figures.ScaleOf(r)))
		for _, moved := range []float64{lo - read(t, low), read(t, high) - hi} {
			if moved < -2e-6*unit || moved > unit*1.001+1e-13 {
				t.Errorf("%v .. %v is written as %s .. %s", lo, hi, low, high)
			}
		}
		if (read(t, low) < least) != (lo < least) {
			t.Errorf("%v is written as %s, across the lower limit %v", lo, low, least)
		}
		if (read(t, high) > most) != (hi > most) {
			t.Errorf("%v is written as %s, across the upper limit %v", hi, high, most)
		}
	})
}

func TestAMarginKeepsItsSignAndIsNotOverstated(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		margin, scale := value(beside(t, "margin", decimal(t, "near", 2)-1e10)), figures.Scale(rapid.IntRange(0, 8).Draw(t, "places"))
		shown := read(t, scale.Margin(&margin))
		if (shown > 0) != (margin > 0) || (shown < 0) != (margin < 0) {
			t.Errorf("%v changes its sign as %v", margin, shown)
		}
		if shown > margin+2e-6*math.Abs(margin) {
			t.Errorf("%v is overstated as %v", margin, shown)
		}
	})
}

func TestARateKeepsItsVerdictAndLeavesAYieldBelow100(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		units := decimal(t, "allowed", 10_000) + 10e10
		allowed, rate := value(units), value(beside(t, "rate", units))
		p := &solver.Prediction{RejectPPM: rate, High: rapid.Float64Range(0, 100).Draw(t, "interval")}
		if shown := read(t, figures.Rejects(p, allowed)); (shown > allowed) != (rate > allowed) {
			t.Errorf("%v of %v allowed is written as %v", rate, allowed, shown)
		}
		if shown := read(t, figures.Yield(p)); shown >= 100 || shown > 100-rate/1e4+1e-7 {
			t.Errorf("%v ppm leave a yield of %v", rate, shown)
		}
	})
}

func TestARateWithItsUnitComparesWithItsAllowanceAsItReallyDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		allowed := float64(rapid.IntRange(1, 999_999).Draw(t, "allowed"))
		off := rapid.SampledFrom([]float64{0.001, 1, 1000}).Draw(t, "step") * float64(rapid.IntRange(-999, 999).Draw(t, "steps"))
		p := &solver.Prediction{RejectPPM: min(max(allowed+off, 1), 1e6)}
		rate, unit, _ := strings.Cut(figures.Rate(p, allowed).Text, " ")
		allowance, itsUnit, _ := strings.Cut(figures.Allowance(p, allowed).Text, " ")
		if unit != itsUnit || (read(t, rate) > read(t, allowance)) != (p.RejectPPM > allowed) {
			t.Errorf("%v of %v ppm is written as %s %s of %s %s", p.RejectPPM, allowed, rate, unit, allowance, itsUnit)
		}
		if (rate == "100" && unit == "%") != (p.RejectPPM == 1e6) {
			t.Errorf("%v ppm is written as %s %s", p.RejectPPM, rate, unit)
		}
	})
}

func TestAChainKeepsItsVerdict(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		units := decimal(t, "tolerance", 2)
		spread, tolerance := value(max(beside(t, "spread", units), 0)), value(units)
		if needs, has := figures.Need(spread, tolerance); (read(t, needs) > read(t, has)) != (spread > tolerance) {
			t.Errorf("%v of %v is written as %s of %s", spread, tolerance, needs, has)
		}
	})
}

func TestASizeForTheShopFillsItsLimitsAndStaysWithinThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := decimal(t, "from", 1000)
		size := solver.Range{Min: value(from), Max: value(from + decimal(t, "width", 2) + 1e4)}
		low, high := figures.SizeLimits(size)
		middle, deviation := figures.AboutMiddle(size)
		for form, shown := range map[string]solver.Range{
			"limits": {Min: read(t, low), Max: read(t, high)},
			"±":      {Min: read(t, middle) - read(t, deviation), Max: read(t, middle) + read(t, deviation)},
		} {
			if shown.Min < size.Min-resolution || shown.Max > size.Max+resolution {
				t.Errorf("with %s, %v is widened to %v", form, size, shown)
			}
			if shown.Max-shown.Min < 0.98*(size.Max-size.Min) {
				t.Errorf("with %s, %v is narrowed to %v", form, size, shown)
			}
		}
	})
}
