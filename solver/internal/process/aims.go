package process

import (
	"math"
	"slices"
)

// This file holds the figures by which one choice of datums is better than another.

// Cost is the criterion of Suslov, Fedonin and Polsky (formula 16): each tolerance, in tolerance units of its size,
// once for every chain that it enters. It favours short chains, and keeps wide tolerances out of them. A size that is
// tighter than its method holds economically counts with the method's tolerance, times its Labour.
func (p *Plan) Cost() (cost float64) {
	each := make([]float64, len(p.Operations))
	for i := range p.Operations {
		each[i] = p.costOf(i)
	}
	p.eachClosing(func(c *Closing) {
		for _, link := range c.Links {
			cost += each[link.Edge]
		}
	})
	return cost
}

func (p *Plan) costOf(operation int) float64 {
	o := &p.Operations[operation]
	if !p.Axial() {
		return o.Width
	}
	unit := p.standardTolerance(o, 7) / 16 // By ISO 286, IT7 is 16 tolerance units.
	if labour := p.Labour(operation); labour > 1 {
		return labour * (p.standardTolerance(o, o.MethodGrade) + p.datumFormError(operation)) / unit
	}
	return o.Width / unit
}

// Labour returns the factor 2^(K - Ky) of formula 16: the work doubles with each grade by which a tolerance is tighter
// than the grade K of its method. Ky is the coarsest grade that lies within the tolerance. It is 1 without a method,
// and in a plan that is not axial.
func (p *Plan) Labour(operation int) float64 {
	o := &p.Operations[operation]
	if !p.Axial() || o.Tolerance.Grade == o.MethodGrade {
		return 1
	}
	grade := o.MethodGrade
	for grade > 1 && !within(p.standardTolerance(o, grade), p.Own(operation), 0) {
		grade--
	}
	return math.Exp2(float64(o.MethodGrade - grade))
}

// standardTolerance returns the tolerance of a grade at an operation's size, or at the nearest size for which ISO 286 has one.
func (p *Plan) standardTolerance(o *Operation, grade int) float64 {
	const inch = 25.4
	least, most := 1.001, 3150.0 // The coarse grades start above 1 mm, and the first step of sizes goes on to 3 mm.
	if p.model.Units() == "in" {
		least, most = least/inch, math.Floor(most/inch)
	}
	width, _ := p.model.StandardTolerance(min(max(math.Abs(p.distance(o))-1e-9, least), most), grade) // That size is in the tables.
	return width
}

// Stock adds up the mean stocks. In an angular plan it adds the skews, and in a radial one the eccentricities.
func (p *Plan) Stock() (sum float64) {
	for _, cut := range p.cuts() {
		switch {
		case cut.Stock == nil:
		case p.Angular():
			sum += p.Spread(&cut.Stock.Closing)
		case p.Radial():
			sum += cut.Stock.Eccentricity
		default:
			sum += cut.Stock.Depth.Middle()
		}
	}
	return sum
}

// Passes returns how many passes a cut needs for its greatest stock, or 0 if it has no stock or no pass depth.
func (o Operation) Passes() int {
	if o.Stock == nil {
		return 0
	}
	return o.passesFor(o.Stock.Depth)
}

func (o Operation) passesFor(stock *Range) int {
	if stock == nil || o.PassDepth == 0 {
		return 0
	}
	const most = 1e9
	return int(min(max(math.Ceil(stock.Max/o.PassDepth-1e-9), 1), most))
}

// Passes adds up the passes of all cuts, and takes one for a cut that does not say. It is 0 if none says.
func (p *Plan) Passes() (sum int) {
	if !slices.ContainsFunc(p.cuts(), func(o Operation) bool { return o.Passes() > 0 }) {
		return 0
	}
	for i, o := range p.Operations {
		if p.IsCut(i) {
			sum += max(o.Passes(), 1)
		}
	}
	return sum
}

// PassesThenStock is an aim that orders plans by their passes, and those with as many by their stock.
func (p *Plan) PassesThenStock() float64 {
	stock := p.Stock()
	return float64(p.Passes()) + stock/(1+stock)
}
