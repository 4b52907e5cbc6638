package model

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// The kinds of Distribution.
const (
	Normal     = "normal"     // not cut off at the limits
	Uniform    = "uniform"    // between the limits
	Triangular = "triangular" // between the limits
	Screened   = "screened"   // normal, with the parts outside the limits taken out
	Rayleigh   = "rayleigh"   // from the lower limit up, as runout is
	Beta       = "beta"       // between the limits
	Gamma      = "gamma"      // from the lower limit up, as are the next two
	Lognormal  = "lognormal"
	Weibull    = "weibull"
)

// A Distribution says how the parts that are made to a size scatter.
type Distribution struct {
	Kind        string
	SigmaLevel  float64 // standard deviations in half the tolerance
	Shift       float64 // of the mean, or of a triangle's peak, from the middle, in halves of the tolerance
	Alpha, Beta float64 // the shape of a beta distribution; Alpha is also that of a gamma, lognormal or Weibull one
	Drift       float64 // how far the mean may lie to either side of where Shift puts it, in the same halves
}

// FromLowerLimit reports whether the parts start at the lower limit, and tail off past the upper one.
func (d Distribution) FromLowerLimit() bool {
	return slices.Contains([]string{Rayleigh, Gamma, Lognormal, Weibull}, d.Kind)
}

const maxShift = 3

// The alpha of a lognormal distribution is the standard deviation of its logarithm. Past the limit, nearly all of its
// variance comes from parts that are too rare to be sampled.
const (
	usualLogDeviation = 0.5
	maxLogDeviation   = 1.5
)

// shiftText is a number, or a drift to either side, such as ±0.5.
var shiftText schema.Shape = schema.NumberOr{Number: number(-maxShift, maxShift), Otherwise: schema.Text{Limit: 100, Test: checkDrift}}

// driftOf reads a shift to either side. It is false for any other text.
func driftOf(text string) (float64, bool) {
	for _, sign := range []string{"±", "+/-", "+-"} {
		if rest, found := strings.CutPrefix(strings.TrimSpace(text), sign); found {
			drift, ok := schema.ParseNumber(strings.TrimSpace(rest))
			return drift, ok && drift >= 0 && drift <= maxShift
		}
	}
	return 0, false
}

func checkDrift(text string) error {
	if _, ok := driftOf(text); !ok {
		return message.Errorf("field.not_a_shift", `is %.40q, and must be a number from -3 to 3, or a drift to either side such as "±0.5"`, text)
	}
	return nil
}

// shapedBy lists the fields that shape each kind of distribution.
var shapedBy = map[string]map[string]bool{
	Normal:     {"sigma_level": true, "cpk": true, "shift": true},
	Screened:   {"sigma_level": true, "cpk": true, "shift": true},
	Triangular: {"shift": true},
	Rayleigh:   {"sigma_level": true},
	Beta:       {"alpha": true, "beta": true},
	Gamma:      {"sigma_level": true, "alpha": true},
	Lognormal:  {"sigma_level": true, "alpha": true},
	Weibull:    {"sigma_level": true, "alpha": true},
}

// distribution returns the distribution of an entry, with a warning for each field that has no part in it. A Cpk gives the sigma
// level L by Cpk = L·(1 - |shift|)/3, which for a drift is that of the worse end.
func (m *Model) distribution(e *record) (d Distribution, warnings []message.Message) {
	kind := cmp.Or(m.setting(e, "distribution").String(), Normal)
	parameter := func(key string, otherwise float64) float64 {
		if shapedBy[kind][key] {
			return numberOr(m.setting(e, key), otherwise)
		}
		if e.fields.Get(key) != nil {
			warnings = append(warnings, message.New("model.unused_parameter", "%s is %s, so its %s has no effect", e.id, kind, key))
		}
		return otherwise
	}
	d = Distribution{Kind: kind, SigmaLevel: parameter("sigma_level", 3), Shift: parameter("shift", 0), Alpha: parameter("alpha", 2), Beta: parameter("beta", 2)}
	if kind == Lognormal {
		d.Alpha = parameter("alpha", usualLogDeviation)
	}
	if drift, drifts := driftOf(e.text("shift")); drifts && shapedBy[kind]["shift"] {
		d.Shift, d.Drift = 0, drift
	}
	if cpk := parameter("cpk", 0); cpk > 0 {
		d.SigmaLevel = 3 * cpk / (1 - math.Abs(d.Shift) - d.Drift)
	}
	return d, warnings
}
