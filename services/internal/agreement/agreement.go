// Package agreement compares what was measured on finished units with what the model has predicted for each of them.
package agreement

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tolchain/solver"
)

const (
	// Level bounds the chance that a model which is right is said to have a bias or too much scatter. Each test has half of it.
	Level = 0.01
	// LeastTested is how many units the tests need.
	LeastTested = 5
)

// A Reading is one requirement as it was measured on one unit, beside its prediction.
type Reading struct {
	Value   float64 `json:"value"`
	Verdict string  `json:"verdict"` // of the value against the limits
	// Mean and Sigma are predicted. A requirement whose shim or setting is not recorded has neither.
	Mean       *float64      `json:"mean,omitempty"`
	Sigma      *float64      `json:"sigma,omitempty"`
	WorstCase  *solver.Range `json:"worst_case,omitempty"`
	Unexpected bool          `json:"unexpected,omitempty"` // The value is outside that worst case.
}

// noise is the difference between values of some size that the solver's rounding can make.
func noise(size float64) float64 { return 1e-9 * max(math.Abs(size), 1) }

// Read judges a measured value by the results of its unit, which are nil if the design has no such requirement.
func Read(r *solver.Requirement, value float64) Reading {
	reading := Reading{Value: value, Verdict: solver.None}
	if r == nil {
		return reading
	}
	if limits := r.Limits; limits != nil {
		reading.Verdict = solver.Pass
		if limits.Min != nil && value < *limits.Min-noise(value) || limits.Max != nil && value > *limits.Max+noise(value) {
			reading.Verdict = solver.Fail
		}
	}
	if r.RSS != nil {
		reading.Mean, reading.Sigma = &r.RSS.Mean, &r.RSS.Sigma
	}
	if worst := r.WorstCase; worst != nil {
		reading.WorstCase = &solver.Range{Min: worst.Min, Max: worst.Max}
		reading.Unexpected = value < worst.Min-noise(value) || value > worst.Max+noise(value)
	}
	return reading
}

// Readings judges all that was measured on a unit. The verdict is Fail if a value is out of its limits, and "" if there are no values.
func Readings(unit *solver.Build, measured map[string]float64) (readings map[string]Reading, verdict string) {
	readings = map[string]Reading{}
	for id, value := range measured {
		readings[id] = Read(unit.Requirements[id], value)
		if found := readings[id].Verdict; verdict == "" || verdict == solver.None || found == solver.Fail {
			verdict = found
		}
	}
	return readings, verdict
}

// A Summary says how well the readings of one requirement agree with their predictions.
type Summary struct {
	Tested int `json:"tested"` // the readings that have a predicted mean
	// Bias and Scatter are the mean and the standard deviation of measured less predicted. Expected is the root mean square of the
	// predicted sigmas. All are left out while there are too few readings for the tests.
	Bias     *float64 `json:"bias,omitempty"`
	Scatter  *float64 `json:"scatter,omitempty"`
	Expected *float64 `json:"expected_scatter,omitempty"`

	Biased     bool `json:"biased"`
	Scattered  bool `json:"scattered"`
	Unexpected int  `json:"unexpected"` // the readings that are outside their predicted worst case
}

// Compare tests some readings. It takes the differences to be independent and normal.
func Compare(readings []Reading) (s Summary) {
	var differences, sigmas []float64
	var variance, rounding float64
	for _, r := range readings {
		if r.Unexpected {
			s.Unexpected++
		}
		if r.Mean != nil {
			differences, sigmas = append(differences, r.Value-*r.Mean), append(sigmas, max(*r.Sigma, noise(r.Value)))
			variance, rounding = variance+*r.Sigma**r.Sigma, max(rounding, noise(r.Value))
		}
	}
	if s.Tested = len(differences); s.Tested < LeastTested {
		return s
	}
	bias, scatter := stat.MeanStdDev(differences, nil)
	expected := math.Sqrt(variance / float64(s.Tested))
	s.Bias, s.Scatter, s.Expected = &bias, &scatter, &expected
	s.Biased = chanceOfBias(bias, max(scatter, expected, rounding), s.Tested) < Level/2
	s.Scattered = chanceOfScatter(differences, sigmas) < Level/2
	return s
}

// chanceOfBias is the two-sided p-value of Student's t-test. The caller gives no less than the predicted scatter, since a coarse
// gauge can read the same on every unit, and would then make any difference look certain.
func chanceOfBias(bias, scatter float64, count int) float64 {
	t := math.Abs(bias) * math.Sqrt(float64(count)) / scatter
	return 2 * distuv.StudentsT{Sigma: 1, Nu: float64(count - 1)}.Survival(t)
}

// chanceOfScatter is the upper p-value of Q = Σ((d − d̄)/σ)², which is chi-squared with n − 1 degrees of freedom. The mean d̄ is
// weighted by 1/σ², so a bias alone does not raise it.
func chanceOfScatter(differences, sigmas []float64) float64 {
	weights := make([]float64, len(sigmas))
	for i, sigma := range sigmas {
		weights[i] = 1 / (sigma * sigma)
	}
	mean, q := stat.Mean(differences, weights), 0.0
	for i, difference := range differences {
		q += weights[i] * (difference - mean) * (difference - mean)
	}
	return distuv.ChiSquared{K: float64(len(differences) - 1)}.Survival(q)
}
