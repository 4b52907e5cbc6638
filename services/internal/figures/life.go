package figures

import (
	"cmp"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver"
)

// ChanceWithoutConditions stands beside the chance of failure of a product that has conditions.
var ChanceWithoutConditions = message.New("life.without_conditions", "The conditions are not in it, as each is judged at its own hour.")

// ProductLife returns how all requirements together fare over the hours, or nil if nothing wears.
func ProductLife(results *solver.Results) *solver.ProductLife {
	if results.Yield == nil || results.Yield.Worn == nil {
		return nil
	}
	return results.Yield.Worn.Life
}

// CommonInterval says which interval of replacement keeps every requirement. It is empty if no part is replaced.
func CommonInterval(results *solver.Results) message.Message {
	life := ProductLife(results)
	switch {
	case life == nil || life.Interval == nil:
		return message.Message{}
	case life.Interval.Verdict != solver.Pass:
		return message.New("life.no_interval", "No common interval of replacement was found that keeps every requirement. In the way: %s", message.List(life.Interval.Failing))
	case life.Interval.Hours == nil:
		return message.New("life.no_need", "Every requirement holds for the life even if no part is replaced.")
	}
	return message.New("life.longest_interval", "The longest interval of replacement that keeps every requirement: %v hours", message.Number(Hours(*life.Interval.Hours)))
}

// CauseInService says why a requirement fails in service, at any time. It is empty if it does not. web/src/features/service/cause.ts has
// the same rule.
func CauseInService(r *solver.Requirement) message.Message {
	if r.Worn == nil || r.Worn.Cause == nil || r.Worn.LifeHours == nil {
		return message.Message{}
	}
	cause := r.Worn.Cause
	limit := message.New("life.lower_limit", "the requirement's lower limit")
	if cause.Limit == "max" {
		limit = message.New("life.upper_limit", "the requirement's upper limit")
	}
	switch {
	case *r.Worn.LifeHours == 0 && cmp.Or(r.Made, r).Verdict == solver.Fail:
		return message.New("life.fails_before_service", "it fails before any service link acts")
	case len(cause.Moves) == 0 || cause.Moves[0].Towards <= 0:
		return message.New("life.no_cause", "no service link moves it towards %v", limit)
	}
	return message.New("life.cause", "%s moves it furthest towards %v", cause.Moves[0].Link, limit)
}

// ChanceRate writes the rate of one moment in ppm.
func ChanceRate(p solver.ChancePoint) string { return Rejects(predictionAt(p), 0) }

// predictionAt returns the reject rate of one moment of a life as a prediction.
func predictionAt(p solver.ChancePoint) *solver.Prediction {
	return &solver.Prediction{RejectPPM: p.RejectPPM, High: p.RejectPPM, UpperBound: p.UpperBound}
}

// WorstChance returns the first of the points with the most rejects. There must be one.
func WorstChance(chance solver.Chance) solver.ChancePoint {
	worst := chance.Points[0]
	for _, p := range chance.Points {
		if p.RejectPPM > worst.RejectPPM {
			worst = p
		}
	}
	return worst
}

// Estimated writes a fitted figure and its interval, which is rounded outward. The width of that sets the digits.
func Estimated(e solver.Estimate) (value, interval string) {
	places := min(max(1-int(math.Floor(math.Log10(cmp.Or(e.High-e.Low, math.Abs(e.Value)/100, 1)))), 0), 12)
	return fixed(e.Value, places, nearest), Span(fixed(e.Low, places, down), fixed(e.High, places, up))
}

// NewSizeAssumed says what a fit takes the size of a new part to be.
func NewSizeAssumed(fit *solver.WearFit) message.Message {
	if fit.New == nil {
		return message.New("life.own_new_sizes", "each part is compared with its own size when new")
	}
	var sizes []message.Message
	for _, size := range fit.New {
		sizes = append(sizes, message.New("life.new_size", "the mean %v and the sigma %.3g", message.Number(Plain(size.Mean)), size.Sigma))
	}
	return message.New("life.new_size_assumed", "parts that were not measured when new are taken to have had %v, and that scatter is left out of the rate", message.Join("; ", sizes...))
}

// IsDoubtful reports whether the strip-downs of a link give a reason to doubt the rate that it has.
func IsDoubtful(fit *solver.WearFit) bool {
	return slices.ContainsFunc(fit.WarningsCoded, func(m message.Message) bool { return fit.Used || m.Code == "wearfit.disagrees" })
}
