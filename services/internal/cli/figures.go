package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"tolchain/solver"
)

// printable keeps a user's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// A scale writes the values of one requirement to the decimal places that mean something for it.
type scale int

// scaleFor gives about three digits of a spread.
func scaleFor(spread float64) scale {
	if spread <= 0 {
		return 4
	}
	return scale(min(max(2-math.Floor(math.Log10(spread)), 0), 12))
}

func scaleOf(r *solver.Requirement) scale {
	switch {
	case r.WorstCase != nil:
		return scaleFor(r.WorstCase.Max - r.WorstCase.Min)
	case r.RSS != nil:
		return scaleFor(r.RSS.Max - r.RSS.Min)
	}
	return scaleFor(0)
}

func (s scale) of(x float64) string {
	text := strconv.FormatFloat(x, 'f', int(s), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func (s scale) span(lo, hi float64) string { return s.of(lo) + " .. " + s.of(hi) }

// margin never rounds a failing margin to zero.
func (s scale) margin(x *float64) string {
	switch {
	case x == nil:
		return "-"
	case *x != 0 && strings.Trim(s.of(*x), "0.") == "":
		return fmt.Sprintf("%+.2g", *x)
	case *x > 0:
		return "+" + s.of(*x)
	}
	return s.of(*x)
}

func plain(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 9, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func limitsText(l *solver.Limits) string {
	switch {
	case l == nil:
		return "-"
	case l.Max == nil:
		return ">= " + plain(*l.Min)
	case l.Min == nil:
		return "<= " + plain(*l.Max)
	}
	return plain(*l.Min) + " .. " + plain(*l.Max)
}

func ppmText(ppm float64) string {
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

func rejectsText(p *solver.Prediction) string {
	switch {
	case p == nil:
		return "-"
	case p.UpperBound && p.RejectPPM >= 0.001:
		return "<" + ppmText(p.RejectPPM)
	}
	return ppmText(p.RejectPPM)
}

func predictionText(p *solver.Prediction) string {
	text := rejectsText(p) + " ppm (" + strings.ReplaceAll(p.By, "_", " ")
	if !p.UpperBound && ppmText(p.Low) != ppmText(p.High) {
		text += "; 95 % within " + ppmText(p.Low) + " .. " + ppmText(p.High)
	}
	if p.UnclosedPPM > 0 {
		text += "; " + ppmText(p.UnclosedPPM) + " ppm do not close"
	}
	return text + ")"
}

func verdictText(verdict string) string {
	if verdict == solver.Fail || verdict == solver.Error {
		return strings.ToUpper(verdict)
	}
	return verdict
}

func optionalText(format string, x *float64, factor float64) string {
	if x == nil {
		return "-"
	}
	return fmt.Sprintf(format, *x*factor)
}
