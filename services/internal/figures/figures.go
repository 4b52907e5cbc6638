// Package figures writes results with only the digits that mean something.
package figures

import (
	"fmt"
	"strconv"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// Span joins the two ends of a range.
func Span(low, high string) string { return low + " .. " + high }

// Ends writes the ends of one of a requirement's ranges outward, and each on its own side of the limits.
func Ends(r *solver.Requirement, lo, hi float64) (low, high string) {
	return ScaleOf(r).Outward(lo, hi, r.Limits)
}

// Exact writes every digit of a value that others are judged by, with no exponent.
func Exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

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
		return ">= " + Exact(*l.Min)
	case l.Min == nil:
		return "<= " + Exact(*l.Max)
	}
	return Exact(*l.Min) + " .. " + Exact(*l.Max)
}

// Allowed returns the reject rate that decides a requirement's verdict, or 0 if none does.
func Allowed(r *solver.Requirement) float64 {
	if r.Method != model.Statistical {
		return 0
	}
	return r.MaxRejectPPM
}

// Prediction writes a rate with how it was obtained, and how sure it is.
func Prediction(p *solver.Prediction, allowed float64) message.Message {
	details := []message.Message{Term(p.By)}
	if interval, shown := RateInterval(p, allowed); shown {
		details = append(details, message.New("figures.confidence", "95 %% within %s", interval))
	}
	if p.UnclosedPPM > 0 {
		details = append(details, message.New("figures.unclosed_rate", "%v do not close", RateOf(p.UnclosedPPM)))
	}
	return message.New("figures.predicted_rate", "%v (%s)", Rate(p, allowed), message.Join("; ", details...))
}

// Optional writes a figure that may not exist, times a factor.
func Optional(format string, x *float64, factor float64) string {
	if x == nil {
		return "-"
	}
	return fmt.Sprintf(format, *x*factor)
}
