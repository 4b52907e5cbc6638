package shop

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/wearfit"
)

// maxPictured bounds the parts that the results list for each fit.
const maxPictured = 300

// readStripdowns sorts them by their service links.
func (s *Shop) readStripdowns() {
	s.stripdowns = map[string][]string{}
	for _, id := range s.model.IDs(string(entry.Stripdowns)) {
		stripped, _ := s.model.Stripdown(id) // The fit reports any fault.
		s.stripdowns[stripped.Link] = append(s.stripdowns[stripped.Link], id)
	}
}

// fit fits the rate of a service link, if it has strip-downs.
func (s *Shop) fit(l *model.ServiceLink) {
	if s.stripdowns[l.ID] == nil {
		return
	}
	fit, err := s.fitRate(l, s.stripdowns[l.ID])
	if err != nil {
		fault := message.Of(err)
		fit = &result.WearFit{Error: fault.Text, ErrorCoded: &fault}
	}
	fit.Used, s.Rates[l.ID] = l.Fitted, fit
}

func (s *Shop) fitRate(l *model.ServiceLink, stripdowns []string) (*result.WearFit, error) {
	d := s.dimension(l.Effects[0].Dimension)
	if d == nil {
		return nil, message.Errorf("model.link_dimension_unreadable", "it does not suit its dimension, which cannot be read")
	} else if !l.Rate {
		return nil, message.Errorf("wearfit.no_wear", "%s does not grow with the hours, so it has no rate to fit", l.ID)
	}
	parts, assumed, err := s.wornParts(d, stripdowns)
	if err != nil {
		return nil, err
	} else if len(parts) < 2 {
		return nil, errTooFewStripped
	}
	fit := wearfit.Of(parts)
	out := &result.WearFit{Unit: d.Size.Unit, Count: len(parts), Rate: tidyEstimate(fit.Rate), Sigma: tidyEstimate(fit.Sigma), New: assumed}
	for i, shown := 0, min(len(parts), maxPictured); i < shown; i++ {
		p := parts[i*len(parts)/shown]
		out.Parts = append(out.Parts, result.WornPart{Hours: p.Hours, Change: result.Fine(p.Change)})
	}
	life := s.model.LifeHours()
	out.WarningsCoded = slices.Concat(s.doubtsOfSizes(l, d, parts), fit.Doubts(min(cmp.Or(l.ReplaceHours, life), life)))
	if warning, differs := disagreement(l, out); differs {
		out.WarningsCoded = append(out.WarningsCoded, warning)
	}
	out.Warnings = message.Texts(out.WarningsCoded)
	return out, nil
}

var errTooFewStripped = message.Errorf("wearfit.too_few", "a rate and its scatter need at least 2 parts that were measured at a strip-down")

func tidyEstimate(e result.Estimate) result.Estimate {
	return result.Estimate{Value: result.Digits(e.Value, 6), Low: result.Digits(e.Low, 6), High: result.Digits(e.High, 6)}
}

// wornParts returns how each part of some strip-downs has changed, and the new sizes that stand in for those that were not
// measured when new. Those scatter within what they were made to as their dimension does.
func (s *Shop) wornParts(d *model.Dimension, ids []string) (parts []wearfit.Part, assumed []result.NewSize, err error) {
	for _, id := range ids {
		stripped, err := s.model.Stripdown(id)
		if err != nil {
			return nil, nil, message.At(id, message.Of(err)).Err()
		}
		if stripped.New != nil {
			for i, value := range stripped.Values {
				parts = append(parts, wearfit.Part{Hours: stripped.Hours, Change: result.Fine(value - stripped.New[i])})
			}
			continue
		}
		if stripped.MadeTo.Unit != d.Size.Unit {
			return nil, nil, message.At(id, message.New("model.link_unit", "it does not suit the unit of %s, which is %s", d.ID, d.Size.Unit)).Err()
		}
		scatter := dist.Of(d.Distribution, stripped.MadeTo.Min, stripped.MadeTo.Max)
		fresh := result.NewSize{Mean: result.Tidy(scatter.Mean()), Sigma: result.Digits(scatter.Sigma(), 9)}
		if !slices.Contains(assumed, fresh) {
			assumed = append(assumed, fresh)
		}
		for _, value := range stripped.Values {
			parts = append(parts, wearfit.Part{Hours: stripped.Hours, Change: result.Fine(value - fresh.Mean), NewSigma: fresh.Sigma})
		}
	}
	return parts, assumed, nil
}

// doubtsOfSizes returns the reasons to doubt that the changes of some parts are the wear of one link.
func (s *Shop) doubtsOfSizes(l *model.ServiceLink, d *model.Dimension, parts []wearfit.Part) (doubts []message.Message) {
	halfGone := func(p wearfit.Part) bool { return math.Abs(p.Change) > d.Size.Min/2 }
	if d.Size.Min > 10*d.Size.Width() && slices.ContainsFunc(parts, halfGone) {
		doubts = append(doubts, message.New("wearfit.far_from_size", "a value differs from %s by more than half; the values must be the sizes that were measured, and not the wear", d.ID))
	}
	var others []string
	for _, id := range s.linksOn[d.ID] {
		// A part is measured at 20 °C, where a link that counts from a temperature adds nothing.
		if other := s.links[id]; id != l.ID && other.Effects[0].Dimension == d.ID && other.Zero == 0 {
			others = append(others, id)
		}
	}
	if others != nil {
		doubts = append(doubts, message.New("wearfit.other_links", "all the change of %s is put down to this link, so whatever %s leaves in a stripped part is counted twice", d.ID, message.List(others)))
	}
	return doubts
}

// disagreement warns if the parts wear at rates that a link's own do not cover: their mean lies outside those, or their
// scatter is shown to reach beyond them.
func disagreement(l *model.ServiceLink, fit *result.WearFit) (warning message.Message, differs bool) {
	a, b := l.Effects[0].Factor*l.Size.Min, l.Effects[0].Factor*l.Size.Max
	least, most := min(a, b), max(a, b)
	slack := 1e-5 * max(-least, most) // The fit has six digits.
	low, high := min(fit.Rate.High-3*fit.Sigma.Low, fit.Rate.Value), max(fit.Rate.Low+3*fit.Sigma.Low, fit.Rate.Value)
	if l.Fitted || low >= least-slack && high <= most+slack {
		return warning, false
	}
	return message.New("wearfit.disagrees", "the strip-downs of %s give a rate of %.3g ±%.2g for each 1,000 hours, which goes beyond its own %.3g .. %.3g",
		l.ID, fit.Rate.Value, 3*fit.Sigma.Value, least, most), true
}

// fittedSize returns the limits of a fitted rate, which lie three sigma from its mean. The fit is nil without strip-downs.
func fittedSize(fit *result.WearFit) (model.Size, error) {
	if fit == nil {
		return model.Size{}, errTooFewStripped
	} else if fit.ErrorCoded != nil {
		return model.Size{}, message.Errorf("wearfit.failed", "its rate cannot be fitted: %v", *fit.ErrorCoded)
	}
	rate, half := fit.Rate.Value, 3*fit.Sigma.Value
	return model.Size{Nominal: rate, Min: rate - half, Max: rate + half, Unit: fit.Unit}, nil
}

// DoubtsOfRates returns the reasons that the strip-downs give to doubt the rates of the service links.
func (s *Shop) DoubtsOfRates() (doubts []message.Message) {
	for _, id := range slices.Sorted(maps.Keys(s.Rates)) {
		l, _ := s.model.ServiceLink(id)
		doubts = append(doubts, doubtsOfRate(l, s.Rates[id])...)
	}
	return doubts
}

// doubtsOfRate returns what the requirements that a link wears must say of its fit, which may be nil.
func doubtsOfRate(l *model.ServiceLink, fit *result.WearFit) (doubts []message.Message) {
	if fit == nil {
		return nil
	}
	for _, warning := range fit.WarningsCoded {
		if l.Fitted {
			doubts = append(doubts, message.New("wearfit.doubtful", "the fitted rate of %s is doubtful: %v", l.ID, warning))
		} else if warning.Code == "wearfit.disagrees" {
			doubts = append(doubts, warning)
		}
	}
	return doubts
}
