// Package figures writes results with only the digits that mean something.
package figures

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tolchain/solver"
)

// A Scale writes the values of one requirement to the decimal places that mean something for it.
type Scale int

// ScaleFor gives about three digits of a spread.
func ScaleFor(spread float64) Scale {
	if spread <= 0 {
		return 4
	}
	return Scale(min(max(2-math.Floor(math.Log10(spread)), 0), 12))
}

// ScaleOf returns that of a requirement. One that is close to a limit gets a place more, so that rounding does not hide
// on which side it lies.
func ScaleOf(r *solver.Requirement) Scale {
	scale := ScaleFor(0)
	switch {
	case r.WorstCase != nil:
		scale = ScaleFor(r.WorstCase.Max - r.WorstCase.Min)
	case r.RSS != nil:
		scale = ScaleFor(r.RSS.Max - r.RSS.Min)
	}
	if r.Margin != nil {
		if units := math.Abs(*r.Margin) * math.Pow10(int(scale)); units < 3 && math.Abs(units-math.Round(units)) > 0.05 {
			scale++
		}
	}
	return scale
}

// Of writes a value.
func (s Scale) Of(x float64) string {
	text := strconv.FormatFloat(x, 'f', int(s), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// Span writes a range.
func (s Scale) Span(lo, hi float64) string { return s.Of(lo) + " .. " + s.Of(hi) }

// Margin never rounds a failing margin to zero.
func (s Scale) Margin(x *float64) string {
	switch {
	case x == nil:
		return "-"
	case *x != 0 && strings.Trim(s.Of(*x), "0.") == "":
		return fmt.Sprintf("%+.2g", *x)
	case *x > 0:
		return "+" + s.Of(*x)
	}
	return s.Of(*x)
}

// Plain writes up to nine digits, with no exponent.
func Plain(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 9, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Limits writes a requirement's limits.
func Limits(l *solver.Limits) string {
	switch {
	case l == nil:
		return "-"
	case l.Max == nil:
		return ">= " + Plain(*l.Min)
	case l.Min == nil:
		return "<= " + Plain(*l.Max)
	}
	return Plain(*l.Min) + " .. " + Plain(*l.Max)
}

// PPM writes a rate.
func PPM(ppm float64) string {
	switch {
	case ppm == 0:
		return "0"
	case ppm < 0.001:
		return "<0.001"
	case ppm < 100:
		return strconv.FormatFloat(ppm, 'g', 3, 64)
	}
	return strconv.FormatFloat(ppm, 'f', 0, 64)
}

// Rejects writes a predicted rate, or its upper bound.
func Rejects(p *solver.Prediction) string {
	switch {
	case p == nil:
		return "-"
	case p.UpperBound && p.RejectPPM >= 0.001:
		return "<" + PPM(p.RejectPPM)
	}
	return PPM(p.RejectPPM)
}

// Prediction adds how it was obtained, and how sure it is.
func Prediction(p *solver.Prediction) string {
	text := Rejects(p) + " ppm (" + strings.ReplaceAll(p.By, "_", " ")
	if !p.UpperBound && PPM(p.Low) != PPM(p.High) {
		text += "; 95 % within " + PPM(p.Low) + " .. " + PPM(p.High)
	}
	if p.UnclosedPPM > 0 {
		text += "; " + PPM(p.UnclosedPPM) + " ppm do not close"
	}
	return text + ")"
}

// Verdict makes a bad one stand out.
func Verdict(verdict string) string {
	if verdict == solver.Fail || verdict == solver.Error {
		return strings.ToUpper(verdict)
	}
	return verdict
}

// Optional writes a figure that may not exist, times a factor.
func Optional(format string, x *float64, factor float64) string {
	if x == nil {
		return "-"
	}
	return fmt.Sprintf(format, *x*factor)
}

// Short writes a size of a plan.
func Short(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(Scale(5).Of(x), "0"), ".")
}

// Range writes the limits of such a size.
func Range(r *solver.Range) string {
	if r == nil {
		return "-"
	}
	return Short(r.Min) + " .. " + Short(r.Max)
}

// Links writes a process chain as a sum.
func Links(links map[string]int) string {
	var terms []string
	for _, sign := range []int{1, -1} {
		for _, id := range slices.Sorted(maps.Keys(links)) {
			if links[id] == sign {
				terms = append(terms, map[int]string{1: "+ ", -1: "- "}[sign]+id)
			}
		}
	}
	return strings.TrimPrefix(strings.Join(terms, " "), "+ ")
}

// Views returns a requirement as drawn, as made and worn. The last two may be nil.
func Views(r *solver.Requirement) []*solver.Requirement {
	return []*solver.Requirement{r, r.Made, r.Worn}
}
