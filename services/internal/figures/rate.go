package figures

// This file writes reject rates with their units. The browser has the same rule in web/src/figures/rate.ts, and
// testdata/rounding.json holds the two together.

import (
	"strings"

	"tolchain/internal/message"
	"tolchain/solver"
)

const (
	// onePerCent is a rate of 1 % in ppm.
	onePerCent = 1e4
	// perCentDigits is how many digits a rate in per cent has, unless it needs more.
	perCentDigits = 2
	// mostPerCentDigits is how many it may take to tell two rates apart.
	mostPerCentDigits = 4
)

// A rateUnit is ppm or per cent.
type rateUnit string

const (
	inPPM     rateUnit = "ppm"
	inPerCent rateUnit = "%"
)

// unitOf returns the unit of a rate and of its allowance. They share one, so that they are easy to compare.
func unitOf(ppm, allowed float64) rateUnit {
	if max(ppm, allowed) > onePerCent {
		return inPerCent
	}
	return inPPM
}

func (u rateUnit) after(figure string) message.Message {
	return message.Join(" ", message.Number(figure), message.Plain(string(u)))
}

// perCent writes a rate in per cent, to some digits or to as many more as keep it on its own side of the allowed rate and of 100 %.
func perCent(ppm, allowed float64, digits int, way direction) string {
	if ppm > 0 && ppm < 1 {
		return "<0.0001"
	}
	places := placesKeepingSides(ppm, allowed, placesForDigits(ppm, digits), way)
	return trimmed(round(ppm, places, way)/onePerCent, places+4, nearest)
}

// rateFigure writes a predicted rate, or its upper bound, and returns its unit.
func rateFigure(p *solver.Prediction, allowed float64, digits int) (string, rateUnit) {
	switch {
	case unitOf(p.RejectPPM, allowed) == inPPM:
		return Rejects(p, allowed), inPPM
	case p.UpperBound:
		return "<" + strings.TrimPrefix(perCent(p.RejectPPM, allowed, digits, up), "<"), inPerCent
	}
	return perCent(p.RejectPPM, allowed, digits, nearest), inPerCent
}

// Rate writes a predicted rate with its unit, such as 627 ppm or 44 %, on its own side of the allowed rate. An allowed rate of 0
// means that it decides no verdict. Without a prediction it is a dash.
func Rate(p *solver.Prediction, allowed float64) message.Message {
	if p == nil {
		return message.Plain("-")
	}
	figure, unit := rateFigure(p, allowed, perCentDigits)
	return unit.after(figure)
}

// RateOf is Rate for a bare figure in ppm, which decides no verdict.
func RateOf(ppm float64) message.Message { return Rate(&solver.Prediction{RejectPPM: ppm}, 0) }

// RateAt is Rate for one moment of a life.
func RateAt(p solver.ChancePoint) message.Message { return Rate(predictionAt(p), 0) }

// IndependentRate writes the rate that a product would have if its requirements were independent, as finely as its own.
func IndependentRate(y *solver.Yield) message.Message {
	if unitOf(y.IndependentRejectPPM, 0) == inPPM {
		return inPPM.after(Independent(y))
	}
	return RateOf(y.IndependentRejectPPM)
}

// Allowance writes every digit of an allowed rate, in the unit that Rate gives the prediction beside it. That may be nil.
func Allowance(p *solver.Prediction, allowed float64) message.Message {
	predicted := 0.0
	if p != nil {
		predicted = p.RejectPPM
	}
	if unitOf(predicted, allowed) == inPPM {
		return inPPM.after(Exact(allowed))
	}
	share := allowed / onePerCent
	return inPerCent.after(trimmed(share, placesForDigits(share, 14), nearest))
}

// RateInterval writes a prediction's 95 % interval outward, in the unit that Rate gives it. It reports false if the interval is too
// narrow to show.
func RateInterval(p *solver.Prediction, allowed float64) (message.Message, bool) {
	if unitOf(p.RejectPPM, allowed) == inPPM {
		low, high, shown := Confidence(p)
		return inPPM.after(Span(low, high)), shown
	}
	end := func(ppm float64, way direction) string { return perCent(ppm, allowed, perCentDigits, way) }
	shown := !p.UpperBound && end(p.Low, nearest) != end(p.High, nearest)
	return inPerCent.after(Span(end(p.Low, down), end(p.High, up))), shown
}

// RateChange writes a rate before and after a change. Rates in per cent take more digits if that tells them apart.
func RateChange(before, after *solver.Prediction, allowed float64) (from, to message.Message) {
	for digits := perCentDigits; before != nil && after != nil && digits <= mostPerCentDigits; digits++ {
		first, firstUnit := rateFigure(before, allowed, digits)
		second, secondUnit := rateFigure(after, allowed, digits)
		if first != second {
			return firstUnit.after(first), secondUnit.after(second)
		}
		if isRough(before) || isRough(after) { // Further digits would only show the noise of sampling.
			break
		}
	}
	return Rate(before, allowed), Rate(after, allowed)
}

// YieldTitle adds to the title of a yield that it also counts the operating conditions, if it does.
func YieldTitle(title string, y *solver.Yield) message.Message {
	if !y.InConditions {
		return message.Plain(title)
	}
	return message.New("figures.with_all_conditions", "%s, with all conditions", title)
}
