package cli

import (
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// life writes how the product fares over the hours, why each requirement fails in service, and the interval that keeps them all.
func (t *table) life(m *model.Model, results *solver.Results) {
	if life := figures.ProductLife(results); life != nil {
		worst := figures.WorstChance(life.Chance)
		t.row(t.text("cli.chance_rates", "Outside any limit at one hour: %v when new, and the most found is %v at %v",
			figures.RateAt(life.Chance.Points[0]), figures.RateAt(worst), hours(worst.Hours)))
		if len(m.IDs("conditions")) > 0 {
			t.detail(t.say(figures.ChanceWithoutConditions))
		}
	}
	for _, id := range m.IDs("requirements") {
		r := results.Requirements[id]
		if cause := figures.CauseInService(r); cause.Text != "" && r.Worn.Verdict == solver.Fail {
			t.row(t.text("cli.cause", "Why %s fails in service: %v", id, cause))
		}
	}
	if interval := figures.CommonInterval(results); interval.Text != "" {
		t.row(t.say(interval))
	}
}

// wearFits writes the rate that the strip-downs of each link give.
func (t *table) wearFits(fits map[string]*solver.WearFit) {
	for _, id := range sortedKeys(fits) {
		fit := fits[id]
		t.row(t.text("cli.stripdowns_of", "Strip-downs of %s", id))
		if fit.Error != "" {
			t.detail(t.say(message.OfText(fit.Error, fit.ErrorCoded)))
			t.row()
			continue
		}
		estimate := func(e solver.Estimate) string {
			value, interval := figures.Estimated(e)
			return t.text("cli.fitted_rate", "%v %v for each 1,000 hours (95 %%: %v)", message.Number(value), figures.Term(fit.Unit), message.Number(interval))
		}
		t.detail(t.text("cli.stripped_parts", "parts"), t.number(figures.Plain(float64(fit.Count))))
		t.detail(t.text("cli.mean_rate", "mean rate"), estimate(fit.Rate))
		t.detail(t.text("cli.rate_sigma", "sigma of the rate"), estimate(fit.Sigma))
		t.detail(t.text("cli.assumes", "assumes"), t.say(figures.NewSizeAssumed(fit)))
		if !fit.Used {
			t.detail("", t.text("cli.fit_unused", "the link keeps its own rate; to use this one, give it fitted: true"))
		}
		for _, warning := range figures.AllCoded(fit.Warnings, fit.WarningsCoded) {
			t.detail(t.say(labelWarning), t.say(warning))
		}
		t.row()
	}
}

// rateTitle names what an allocation varies in a service link.
func (t *table) rateTitle(id string, one *solver.Allocated) string {
	if one.Quality != "" {
		return t.text("cli.quality_of", "greatest %s of %s", one.Quality, id)
	}
	return t.text("cli.rate_of", "rate of %s", id)
}
