package chain

import (
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// Wear says how a link grows with time. The link's value is its rate times the thousands of hours.
type Wear struct {
	Rate    model.Size
	Scatter model.Distribution
	Every   float64 // the hours after which it starts again, or 0
	Life    float64
}

// Hours returns how long the part has run at a time. At the hour of a replacement, the old part is still in.
func (w *Wear) Hours(time float64) float64 {
	if w.Every == 0 || time == 0 {
		return time
	}
	return time - w.Every*(math.Ceil(time/w.Every-1e-12)-1)
}

// Set gives a link the wear of some hours.
func (w *Wear) Set(link *Link, hours float64) {
	scale := hours / 1000
	link.Nominal, link.Limits = w.Rate.Nominal*scale, expr.Interval{Lo: w.Rate.Min * scale, Hi: w.Rate.Max * scale}
	if link.Distribution = dist.Of(w.Scatter, link.Limits.Lo, link.Limits.Hi); hours == 0 {
		link.Mix = nil
	}
}

// Wears returns the wear of each link that has any.
func (c *Chain) Wears() (wears []*Wear) {
	for _, link := range c.Links {
		if link.Wear != nil {
			wears = append(wears, link.Wear)
		}
	}
	return wears
}

// After returns the chain when each wearing part has run for some hours.
func (c *Chain) After(hours func(*Wear) float64) *Chain {
	later := *c
	later.Links = slices.Clone(c.Links)
	for i, link := range later.Links {
		if link.Wear != nil {
			link.Wear.Set(&later.Links[i], hours(link.Wear))
		}
	}
	return &later
}
