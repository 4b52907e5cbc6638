package process

import "math"

// roundDiameters offers the earlier diameters of each cylinder with fewer digits. The limit that leaves the most metal goes
// on a decimal grid, towards more stock. Where that would break a limit or cost a pass, the grid is finer.
func (p *Plan) roundDiameters() {
	for i := range p.Diameters {
		d := &p.Diameters[i]
		for refinement := range maxRefinements + 2 {
			p.roundDiameter(d, refinement)
			if !p.roundLayersOf(d.Surface) {
				break
			}
		}
	}
}

func (p *Plan) roundDiameter(d *Diameter, refinement int) {
	state := p.States[p.final[d.Surface]].base
	outwards, added := p.States[state].face, 0.0 // added is how much metal the rounding has put on the diameter
	shop := new(d.Untreated)
	for p.States[state].Number > 0 {
		cut := &p.Operations[p.States[state].up]
		cut.Shop = shop
		if cut.Stock == nil {
			return
		}
		state = p.States[cut.Stock.End].base
		exact, more := d.Blank, 0.0
		if maker := p.Maker(state); maker >= 0 {
			exact = p.Operations[maker].Size
		}
		if refinement <= maxRefinements {
			fullest := outwards*exact.Middle() + exact.Width()/2 + added
			step := gridFor(exact.Width()) / math.Pow10(1+refinement)
			more = max(step*math.Ceil(fullest/step-1e-9)-fullest, 0)
		}
		added += more
		cut.Stock.Shop = around(cut.Stock.Depth.Middle()+more/2, cut.Stock.Depth.Width())
		shop = around(exact.Middle()+outwards*added, exact.Width())
	}
	d.ShopBlank = shop
}

// stockAddedByRounding returns how much more the given steps remove, on average, once their sizes are rounded.
func (p *Plan) stockAddedByRounding(steps []int) (more float64) {
	for _, step := range steps {
		if stock := p.Operations[step].Stock; stock != nil {
			more += stock.Shop.Middle() - stock.Depth.Middle()
		}
	}
	return more
}

// roundLayersOf finds what the rounded diameters leave of the layers of a surface. It reports whether the rounding spoils
// any step of that surface.
func (p *Plan) roundLayersOf(surface string) (spoilt bool) {
	for _, o := range p.cuts() {
		if o.To != surface {
			continue
		}
		if r := o.Remains; r != nil {
			r.Shop = &Range{math.Inf(1), math.Inf(1)}
			for _, c := range r.candidates {
				more := p.stockAddedByRounding(c.steps)
				r.Shop = &Range{min(r.Shop.Min, c.depth.Min-more), min(r.Shop.Max, c.depth.Max-more)}
			}
		}
		spoilt = spoilt || o.isSpoiltByRounding()
	}
	return spoilt
}
