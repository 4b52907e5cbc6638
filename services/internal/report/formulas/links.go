package formulas

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// This file finds the cells of each kind of link.

// The kinds of link that are not those of a plan.
const (
	dimensionLink   = "dimension"
	parameterLink   = "parameter"
	serviceLink     = "service"
	temperatureLink = "temperature"
)

var usualScatter = model.Distribution{Kind: model.Normal, SigmaLevel: 3}

func (l *layout) readPlans() {
	l.planned, l.runouts, l.scatters = map[string]bool{}, map[string]float64{}, map[string]model.Distribution{}
	for id, solved := range l.Results.Processes {
		plan, _ := l.Model.Process(id)
		if plan == nil {
			continue
		}
		l.scatters[id] = plan.SetupDistribution
		for _, o := range slices.Concat(plan.Blank, plan.Cuts) {
			l.scatters[id+"."+o.ID] = o.Distribution
		}
		for name, d := range solved.Dimensions {
			l.planned[name] = true
			if entry.Direction(plan.Direction) == entry.Radial {
				l.runouts[name] = d.RSS
			}
		}
		for _, d := range solved.Diameters {
			l.planned[d.Dimension] = true
		}
	}
}

func (l *layout) isDrawn(v View) bool { return v.Requirement == l.Results.Requirements[v.ID] }

// inOrder returns the ids of some links, as they come in their chain.
func inOrder(links map[string]*solver.Link) []string {
	return slices.SortedFunc(maps.Keys(links), func(a, b string) int { return cmp.Compare(links[a].Order, links[b].Order) })
}

func fromLink(id string, link *solver.Link, scatter model.Distribution) given {
	return given{id: id, unit: link.Unit, nominal: link.Nominal, min: link.Min, max: link.Max, distribution: cmp.Or(scatter, usualScatter)}
}

// sizeOf returns the cells of a link in a view.
func (l *layout) sizeOf(v View, id string) *size {
	link := v.Links[id]
	switch {
	case link.Kind == temperatureLink:
		return l.temperature(v, id)
	case link.Kind == parameterLink:
		return l.parameter(v, id)
	case link.Kind == serviceLink:
		return l.service(id, link)
	case link.Measured > 0:
		return l.measured(id, link)
	case link.Kind == dimensionLink && (l.isDrawn(v) || !l.planned[id]):
		return l.drawn(id)
	}
	return l.ofPlan(id, link)
}

func (l *layout) drawn(id string) *size {
	return l.once(id, "drawn", func() *size {
		d, _ := l.Model.Dimension(id) // The solver has read it.
		cpk, _ := strconv.ParseFloat(l.Typed("dimensions", id, "cpk"), 64)
		return l.addGiven(given{
			id: id, name: l.Typed("dimensions", id, "name"), unit: d.Size.Unit, nominal: d.Size.Nominal, min: d.Size.Min, max: d.Size.Max, distribution: d.Distribution, cpk: cpk,
		})
	})
}

// ofPlan returns a blank size, a cut, a treatment or a setup error, or a dimension with the limits that its plan holds.
func (l *layout) ofPlan(id string, link *solver.Link) *size {
	return l.once(id, "planned", func() *size {
		plan, operation, _ := strings.Cut(id, ".")
		g := fromLink(id, link, l.scatters[id])
		g.name, g.note = l.Typed("processes", plan, "cuts", operation, "name"), l.text("workbook.of_plan", "As its plan makes it. The plan is not solved again after an edit.")
		if link.Kind == "setup" {
			g.distribution = cmp.Or(l.scatters[plan], usualScatter)
		} else if d, _ := l.Model.Dimension(id); d != nil {
			g.name, g.distribution = l.Typed("dimensions", id, "name"), d.Distribution
			if g.scatterWidth = l.runouts[id]; g.scatterWidth > 0 {
				g.distribution = model.Distribution{Kind: model.Normal, SigmaLevel: d.Distribution.SigmaLevel}
				g.note += " " + l.text("workbook.planned_runout", "It scatters over the root sum of the shifts in that plan.")
				if d.Size.Min == 0 {
					g.distribution.Kind = model.Rayleigh
				}
			}
		}
		s := l.addGiven(g)
		s.caveat = l.planCaveat()
		return s
	})
}

func (l *layout) planCaveat() string {
	return l.text("workbook.plan_is_apart", "The sizes of a plan are inputs of their own, and do not follow the drawing.")
}

func (l *layout) parameter(v View, id string) *size {
	p, _ := l.Model.Parameter(id)
	state := ""
	if c := l.conditions[v.Condition]; c != nil && c.Set[id] != nil {
		p, state = c.Set[id], v.Title
	}
	return l.once(id, state, func() *size {
		g := fromLink(id, v.Links[id], cmp.Or(p, &model.Parameter{}).Distribution)
		g.name, g.note = l.Typed("parameters", id, "name"), state
		return l.addGiven(g)
	})
}

// temperature returns how far a part is above the temperature at which sizes are given.
func (l *layout) temperature(v View, id string) *size {
	return l.once(id, v.Condition, func() *size {
		name := l.text("workbook.temperature_of", "Temperature of %s in %s, °C", partOfTemperature(id), v.Condition)
		if c := l.conditions[v.Condition]; c != nil && c.Temperature != nil {
			name = l.text("workbook.temperature_in", "Temperature in %s, °C", v.Condition)
		}
		rise := l.constant(name, input(v.Links[id].Nominal)).minus(number(units.ReferenceTemperature))
		s := &size{row: l.addSizeRow(riseOf(id), "", "K", "", v.Title), normal: true}
		s.nominal = l.sizes.put(s.row, sizeNominal, rise, General)
		s.min, s.max = l.sizes.put(s.row, sizeMin, s.nominal, length), l.sizes.put(s.row, sizeMax, s.nominal, length)
		s.mean, s.sigma = l.sizes.put(s.row, sizeMean, s.nominal, length), l.sizes.set(s.row, sizeSigma, fixed(0, spread))
		return s
	})
}

// riseOf names the link of a temperature, which counts from that at which sizes are given.
func riseOf(id string) string { return fmt.Sprint(id, " − ", units.ReferenceTemperature) }

func partOfTemperature(id string) string { return strings.TrimSuffix(id, ".temperature") }

// growth returns the sensitivity to a part's temperature: its expansion, times the sum of its nominal lengths in the chain. It
// does not exist if the part's sizes as drawn do not give the solver's sensitivity.
func (l *layout) growth(v View, id string) term {
	part, drawn := partOfTemperature(id), l.Results.Requirements[v.ID]
	expansion := l.Model.MaterialOf(part).Expansion
	if expansion == nil || !drawn.Linear {
		return term{}
	}
	var lengths []term
	for _, name := range inOrder(drawn.Links) {
		link := drawn.Links[name]
		if d, _ := l.Model.Dimension(name); d != nil && d.Part == part && d.Size.Unit == l.Model.Units() && link.Sensitivity != nil && d.Size.Min != 0 {
			lengths = append(lengths, weighted(*link.Sensitivity, l.drawn(name).nominal))
		}
	}
	sum := total(lengths...)
	if want := *v.Links[id].Sensitivity; !sum.writable() || math.Abs(*expansion*sum.value-want) > 1e-10*math.Abs(want)+1e-16 {
		return term{}
	}
	return l.constant(l.text("workbook.expansion_of", "Expansion of %s, 1/K", part), input(*expansion)).times(sum)
}

// tiedTo returns the other service links with which one stands at the same fraction of its range.
func (l *layout) tiedTo(id string) (others []string) {
	for _, c := range l.correlations[id] {
		if isTie(c) {
			others = append(others, otherSide(c, id))
		}
	}
	return others
}

const servicePrefix = "service."

func isTie(c model.Correlation) bool {
	return c.R == 1 && strings.HasPrefix(c.Between[0], servicePrefix) && strings.HasPrefix(c.Between[1], servicePrefix)
}

func otherSide(c model.Correlation, id string) string {
	if c.Between[0] == id {
		return c.Between[1]
	}
	return c.Between[0]
}

func (l *layout) serviceLink(id string) *model.ServiceLink {
	link, _ := l.Model.ServiceLink(strings.TrimPrefix(id, servicePrefix))
	return cmp.Or(link, &model.ServiceLink{})
}

// service returns a service link. One of wear is its rate, which is the input, times its hours.
func (l *layout) service(id string, link *solver.Link) *size {
	declared := l.serviceLink(id)
	g := fromLink(id, link, declared.Distribution)
	g.name = l.Typed("service/links", declared.ID, "name")
	g.envelope = declared.Envelope || slices.ContainsFunc(l.tiedTo(id), func(other string) bool { return l.serviceLink(other).Envelope })
	if declared.Fitted {
		g.note = l.text("workbook.fitted_wear", "The wear that the strip-downs give for this moment.")
	}
	if !declared.Rate || declared.Fitted || declared.Size.Min == 0 && declared.Size.Max == 0 {
		return l.once(id, fmt.Sprint(link.Min, link.Max), func() *size { return l.addGiven(g) })
	}
	rate := l.once(id, "rate", func() *size {
		g.nominal, g.min, g.max, g.note = declared.Size.Nominal, declared.Size.Min, declared.Size.Max, l.text("workbook.rate", "For each 1,000 hours.")
		return l.addGiven(g)
	})
	written := strconv.FormatFloat(max(math.Abs(link.Min), math.Abs(link.Max))/max(math.Abs(declared.Size.Min), math.Abs(declared.Size.Max)), 'g', 11, 64)
	thousands, _ := strconv.ParseFloat(written, 64)
	return l.once(id, written, func() *size {
		note := l.text("workbook.after_hours", "After %s hours.", message.Number(figures.Hours(1000*thousands)))
		s := &size{row: l.addSizeRow(id, g.name, g.unit, "", note), normal: rate.normal, envelope: rate.envelope, source: rate}
		aged := func(column int, of term, format Format) term {
			if !of.exists() {
				return term{}
			}
			return l.sizes.put(s.row, column, of.times(number(thousands)), format)
		}
		s.nominal, s.min, s.max = aged(sizeNominal, rate.nominal, General), aged(sizeMin, rate.min, length), aged(sizeMax, rate.max, length)
		s.mean, s.sigma = aged(sizeMean, rate.mean, length), aged(sizeSigma, rate.sigma, spread)
		return s
	})
}
