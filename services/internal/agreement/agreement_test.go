package agreement

import (
	"math"
	"math/rand/v2"
	"testing"

	"tolchain/solver"
)

// shareOfAlarms simulates runs of units whose predicted sigmas differ. The true values are off by a bias, and scatter by a factor
// more than is predicted.
func shareOfAlarms(runs, units int, bias, factor float64) (biased, scattered, either float64) {
	random := rand.New(rand.NewPCG(1, uint64(units)))
	for range runs {
		readings := make([]Reading, units)
		for i := range readings {
			mean, sigma := 0.1+0.1*random.Float64(), 0.002+0.004*random.Float64()
			readings[i] = Reading{Value: mean + bias + factor*sigma*random.NormFloat64(), Mean: &mean, Sigma: &sigma}
		}
		s := Compare(readings)
		if s.Biased {
			biased++
		}
		if s.Scattered {
			scattered++
		}
		if s.Biased || s.Scattered {
			either++
		}
	}
	return biased / float64(runs), scattered / float64(runs), either / float64(runs)
}

func TestARightModelIsBlamedNoMoreOftenThanTheLevelSays(t *testing.T) {
	const runs = 20_000
	for _, units := range []int{LeastTested, 15, 50} {
		_, scattered, either := shareOfAlarms(runs, units, 0, 1)
		if either > Level {
			t.Errorf("with %d units, %v of the runs raise a false alarm", units, either)
		}
		// The test of scatter is exact, so its share is binomial about half the level.
		if sigma := math.Sqrt(Level / 2 / runs); math.Abs(scattered-Level/2) > 3.5*sigma {
			t.Errorf("with %d units, the test of scatter has the level %v", units, scattered)
		}
	}
}

func TestABiasIsFoundAndIsNotTakenForScatter(t *testing.T) {
	if biased, scattered, _ := shareOfAlarms(500, 30, 0.004, 1); biased < 0.95 || scattered > 0.02 {
		t.Errorf("%v of the runs find the bias, and %v a scatter", biased, scattered)
	}
}

func TestAScatterIsFoundAndIsNotTakenForBias(t *testing.T) {
	if biased, scattered, _ := shareOfAlarms(500, 30, 0, 2); scattered < 0.95 || biased > 0.02 {
		t.Errorf("%v of the runs find the scatter, and %v a bias", scattered, biased)
	}
}

func repeated(count int, value, mean, sigma float64) (readings []Reading) {
	for range count {
		readings = append(readings, Reading{Value: value, Mean: &mean, Sigma: &sigma})
	}
	return readings
}

func TestReadingsThatDoNotScatter(t *testing.T) {
	for name, c := range map[string]struct {
		readings []Reading
		biased   bool
	}{
		"a coarse gauge":               {repeated(20, 0.15, 0.1502, 0.003), false},
		"an exact prediction":          {repeated(20, 0.3, 0.30000000000000004, 0), false},
		"an exact prediction, but off": {repeated(20, 0.31, 0.3, 0), true},
		"too few":                      {repeated(LeastTested-1, 1, 0, 0.001), false},
	} {
		if s := Compare(c.readings); s.Biased != c.biased || s.Scattered {
			t.Errorf("%s: %+v", name, s)
		}
	}
}

func TestAValueIsJudgedByTheLimitsAndByTheWorstCase(t *testing.T) {
	r := &solver.Requirement{Limits: &solver.Limits{Min: new(0.05), Max: new(0.25)}, WorstCase: &solver.WorstCase{Min: 0.1, Max: 0.2}}
	for value, want := range map[float64]Reading{
		0.2: {Verdict: solver.Pass}, 0.25: {Verdict: solver.Pass, Unexpected: true}, 0.04: {Verdict: solver.Fail, Unexpected: true},
	} {
		if got := Read(r, value); got.Verdict != want.Verdict || got.Unexpected != want.Unexpected {
			t.Errorf("%v: %+v", value, got)
		}
	}
}
