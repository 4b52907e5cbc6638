package analysis

import (
	"context"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
)

// addFirstPrediction gives the reject rate as far as it is known at once, and the verdict by that.
func (a *Analysis) addFirstPrediction() error {
	c, r := a.Chain, a.Result
	if c.Limited() {
		a.Prediction = predict.Quick(c, a.safe, a.options.Seed)
	}
	r.Refining, r.Zones = !c.Normal() || c.Spatial != nil || c.Wears() != nil, zoneShares(r.Links, c)
	a.judge()
	return nil
}

// conclude gives the verdict by the settled figures.
func (a *Analysis) conclude(context.Context) error {
	a.Result.Refining = false
	a.judge()
	a.warnIfUncertain()
	return nil
}

// judge sets the prediction, the margin and the verdict.
func (a *Analysis) judge() {
	c, r := a.Chain, a.Result
	if !c.Limited() {
		r.Verdict = result.None
		return
	}
	r.Prediction = PredictionOf(a.Prediction.Rate)
	margin := func(lo, hi float64) *float64 { return result.Optional(a.Noise.Tidy(min(lo-c.Min, c.Max-hi))) }
	holds := a.holds
	if c.Method == model.WorstCase {
		r.Margin = margin(r.WorstCase.Min, r.WorstCase.Max)
	} else {
		// The verdict counts both tails together, so a margin taken on one side can contradict it, and is then left out.
		holds, r.Margin = r.Prediction.RejectPPM <= c.MaxRejectPPM, nil
		if a.Band != nil && (*margin(a.Band.Lo, a.Band.Hi) >= 0) == holds {
			r.Margin = margin(a.Band.Lo, a.Band.Hi)
		}
	}
	r.Verdict = result.VerdictOf(holds)
}

// warnIfUncertain says where a settled prediction is less sure than it looks.
func (a *Analysis) warnIfUncertain() {
	p := a.Result.Prediction
	switch {
	case p == nil:
	case a.Chain.Method == model.Statistical && p.Low <= a.Chain.MaxRejectPPM && a.Chain.MaxRejectPPM < p.High:
		a.addWarning(tooClose(p.RejectPPM, a.Chain.MaxRejectPPM))
	case a.Prediction.Rough():
		a.warn("analysis.rough", "sampling reached its limit of work, so the prediction's interval is wider than usual")
	}
}

// tooClose gives the allowed rate in the unit in which the prediction is shown beside it, which above 1 % is per cent.
func tooClose(predicted, allowed float64) message.Message {
	const onePerCent = 1e4
	if max(predicted, allowed) > onePerCent {
		return message.New("analysis.too_close_per_cent",
			"the verdict is too close to call: the %.12g %% that are allowed lie within the prediction's 95 %% interval", allowed/onePerCent)
	}
	return message.New("analysis.too_close", "the verdict is too close to call: the %g ppm that are allowed lie within the prediction's 95 %% interval", allowed)
}

// PPM returns a share in parts per million.
func PPM(share float64) float64 { return result.Digits(1e6*share, 10) }

// PredictionOf returns a rate as the results give it.
func PredictionOf(r predict.Rate) *result.Prediction {
	return &result.Prediction{RejectPPM: PPM(r.P), Low: PPM(r.Low), High: PPM(r.High), By: r.By, UpperBound: r.Bound, UnclosedPPM: PPM(r.Open), Evaluations: r.Samples}
}
