package solver

import (
	"math"
	"strconv"

	"tolchain/solver/internal/predict"
)

// digits rounds away the last digits of a figure, which are noise.
func digits(x float64, count int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', count-1, 64), 64)
	return rounded + 0 // not -0
}

func tidy(x float64) float64 { return digits(x, 12) }

// A noise is the size of the rounding error in the values of a chain.
type noise float64

// tidy rounds a value to the decimal place above the noise, so that 0.3 - 0.1 is shown as 0.2.
func (n noise) tidy(x float64) float64 {
	if scale := math.Pow(10, -math.Ceil(math.Log10(float64(n)))); n > 1e-200 && n < 1 {
		x = math.Round(x*scale) / scale
	}
	return digits(x, 15)
}

// optional returns nil for a figure that does not exist.
func optional(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

func ppm(share float64) float64 { return digits(1e6*share, 10) }

func predictionOf(r predict.Rate) *Prediction {
	return &Prediction{ppm(r.P), ppm(r.Low), ppm(r.High), r.By, r.Bound, ppm(r.Open), r.Samples}
}
