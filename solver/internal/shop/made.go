package shop

import (
	"fmt"

	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/process"
)

func link(id string, kind chain.Kind, unit string, r process.Range, scatter model.Distribution) chain.Link {
	made := chain.Link{
		ID: id, Key: id, Kind: kind, Unit: unit, Nominal: r.Middle(),
		Limits: expr.Interval{Lo: r.Min, Hi: r.Max}, Distribution: dist.Of(scatter, r.Min, r.Max),
	}
	if scatter.Drift > 0 && r.Width() > 0 {
		made.Drift = &chain.Drift{Scatter: scatter, Limits: made.Limits}
	}
	return made
}

// The kinds of link that only a plan has, beside its blank sizes and its cuts.
const (
	treatmentLink chain.Kind = "treatment"
	setupLink     chain.Kind = "setup"
)

// operation returns a blank size, a cut or a treatment as a link. It is false for a radial one that has no size.
func (s *Shop) operation(p *process.Plan, i int) (chain.Link, bool) {
	o, kind := p.Operations[i], chain.Cut
	if i < len(p.Blank) {
		kind = chain.Blank
	} else if o.Treatment != nil {
		kind = treatmentLink
	}
	switch id := p.ID + "." + o.ID; {
	case p.Angular():
		return link(id, kind, model.Per100, process.Range{Min: -o.Width / 2, Max: o.Width / 2}, o.Distribution), true
	case s.running[p.ID] != nil && o.Shop != nil && (p.Radial() || p.ShopHolds()): // Parts are made to the operation sheet.
		return link(id, kind, s.model.Units(), *o.Shop, o.Distribution), true
	case o.Size != nil:
		return link(id, kind, s.model.Units(), *o.Size, o.Distribution), true
	}
	return chain.Link{}, false
}

// replace puts each drawing dimension of a plan in the terms of its operations.
func (s *Shop) replace(p *process.Plan) {
	for i := range p.Dimensions {
		d := &p.Dimensions[i]
		made, scale := &chain.Made{Warnings: lostDrift(d.Dimension)}, 1.0
		for _, step := range d.Links {
			s.makers[d.ID] = append(s.makers[d.ID], p.ID+"."+p.Operations[step.Edge].ID)
		}
		s.Made[d.ID] = made
		if p.Radial() {
			made.Parts = []chain.WeightedLink{{Link: runout(d), Weight: 1}}
			continue
		}
		if p.Angular() {
			made.Constant = d.Size.Middle()
		}
		if d.Size.Unit == model.Degrees {
			scale = 1 / units.SlopePerDegree
		}
		for _, step := range d.Links {
			operation, _ := s.operation(p, step.Edge)
			made.Parts = append(made.Parts, chain.WeightedLink{Link: operation, Weight: step.Sign * scale})
		}
		for _, step := range d.Setups {
			made.Parts = append(made.Parts, chain.WeightedLink{Link: s.setup(p, p.Setups[step.Edge]), Weight: step.Sign * scale})
		}
		s.warnOfMeasuredSetups(p, d, made)
	}
	for i := range p.Diameters {
		s.replaceDiameter(p, &p.Diameters[i])
	}
}

// replaceDiameter puts a finished diameter in the terms of its last cut, and of the treatments on both its sides after that.
func (s *Shop) replaceDiameter(p *process.Plan, d *process.Diameter) {
	id := d.Finished.ID
	size := link(id, chain.Dimension, s.model.Units(), d.Untreated, d.Finished.Distribution)
	size.Planned = d.Given
	if d.Last >= 0 {
		size, _ = s.operation(p, d.Last)
		s.makers[id] = []string{size.ID}
	} else if d.Treatments != nil {
		size = link(p.BlankDiameterID(d.Surface), chain.Blank, s.model.Units(), d.Untreated, d.Finished.Distribution)
	}
	made, weight := &chain.Made{Parts: []chain.WeightedLink{{Link: size, Weight: 1}}}, 2.0
	if d.Last >= 0 {
		made.Warnings = lostDrift(d.Finished)
	}
	if d.Bore {
		weight = -2
	}
	for _, treatment := range d.Treatments {
		depth, _ := s.operation(p, treatment)
		made.Parts = append(made.Parts, chain.WeightedLink{Link: depth, Weight: weight})
		s.makers[id] = append(s.makers[id], depth.ID)
	}
	s.Made[id] = made
}

// lostDrift warns of the drift of a dimension that its operations replace, as those are taken to be centred.
func lostDrift(d *model.Dimension) []message.Message {
	if d.Distribution.Drift == 0 {
		return nil
	}
	return []message.Message{message.New("made.drift_left_out", "as made, %s is its cuts, which are taken to be centred, so its drift is left out; measure them to know their means", d.ID)}
}

// setup returns the error of a setup as a link about zero.
func (s *Shop) setup(p *process.Plan, setup process.Setup) chain.Link {
	unit := s.model.Units()
	if p.Angular() {
		unit = model.Per100
	}
	return link(fmt.Sprintf("%s.setup.%d", p.ID, setup.Op), setupLink, unit, process.Range{Min: -setup.Width / 2, Max: setup.Width / 2}, p.SetupDistribution)
}

// warnOfMeasuredSetups says where a setup error may count twice: a size that is measured on the part already holds it.
func (s *Shop) warnOfMeasuredSetups(p *process.Plan, d *process.Dimension, made *chain.Made) {
	for _, step := range d.Links {
		o := p.Operations[step.Edge]
		if id := p.ID + "." + o.ID; s.batches[id] != nil && p.SetupError(step.Edge) > 0 {
			made.Warnings = append(made.Warnings, message.New("measured.with_setup_error",
				"the batches of %s are taken to be without the setup error of op %d; if they were measured from the datum, they hold it, and the scatter is overstated", id, o.Op))
		}
	}
}

// runout is one link, as shifts of axes add as vectors. From zero up it is a Rayleigh size; about a middle it is the
// eccentricity along one line, which is normal. Its scatter is that of the root sum of squares, and its limits are where all
// the shifts lie the same way.
func runout(d *process.Dimension) chain.Link {
	scatter := model.Distribution{Kind: model.Rayleigh, SigmaLevel: d.Distribution.SigmaLevel}
	spanning := func(width float64) process.Range { return process.Range{Max: width} }
	if d.Size.Min != 0 {
		scatter.Kind = model.Normal
		spanning = func(width float64) process.Range {
			return process.Range{Min: d.Size.Middle() - width/2, Max: d.Size.Middle() + width/2}
		}
	}
	made, worst := link(d.ID, chain.Dimension, d.Size.Unit, spanning(d.RSS), scatter), spanning(d.WorstCase)
	made.Nominal, made.Magnitude, made.Limits = d.Size.Nominal, d.Size.Min == 0, expr.Interval{Lo: worst.Min, Hi: worst.Max}
	made.Planned = true
	return made
}
