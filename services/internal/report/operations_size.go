package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// A shopPlan is a plan with what it takes to write its sizes for the shop.
type shopPlan struct {
	*solver.Process
	id, part  string
	direction entry.Direction
	model     *model.Model
	between   map[[2]string]string // the drawing dimension between two surfaces, both ways round
}

func (w *writer) shopPlan(id string) *shopPlan {
	p := &shopPlan{
		Process: w.Results.Processes[id], id: id, part: w.typed("processes", id, "part"), model: w.Model, between: map[[2]string]string{},
		direction: cmp.Or(entry.Direction(w.typed("processes", id, "direction")), entry.X),
	}
	for _, name := range slices.Sorted(maps.Keys(p.Dimensions)) {
		from, to := p.surfaces(p.Dimensions[name].States)
		p.between[[2]string{from, to}], p.between[[2]string{to, from}] = name, name
	}
	return p
}

func (p *shopPlan) isRadial() bool { return p.direction == entry.Radial }
func (p *shopPlan) isAxial() bool  { return !p.isRadial() && !p.direction.Angular() }

func (p *shopPlan) surfaces(states [2]int) (from, to string) {
	return p.States[states[0]].Surface, p.States[states[1]].Surface
}

// path returns the path of a blank size or a step in the model.
func (p *shopPlan) path(o operation) string {
	if o.cut {
		return string(entry.Processes.Path(p.id).Within("cuts").Path(o.id))
	}
	return string(entry.Processes.Path(p.id).Within("blank").Path(o.id))
}

// drawnSize returns the size of a dimension, or nil if there is none that can be read.
func (p *shopPlan) drawnSize(id string) *model.Size {
	if d, err := p.model.Dimension(id); err == nil && d != nil {
		return &d.Size
	}
	return nil
}

// ifAimedAt returns the size of a dimension if a range has the same middle, as that of the step which makes it has.
func (p *shopPlan) ifAimedAt(dimension string, r *solver.Range) *model.Size {
	const noise = 1e-8
	if size := p.drawnSize(dimension); size != nil && math.Abs(size.Middle()-(r.Min+r.Max)/2) < noise {
		return size
	}
	return nil
}

func (p *shopPlan) making(exact, rounded *solver.Range, intoMetal int) figures.Making {
	return figures.Making{
		Range: *figures.ForTheShop(p.Process, exact, rounded), Units: p.model.Units(), IntoMetal: intoMetal, Diameter: p.isRadial(), Centred: p.Statistical,
	}
}

// size returns the length or the diameter that a blank size or a cut makes. It is zero if there is none.
func (p *shopPlan) size(o operation) figures.ShopSize {
	if o.Range == nil || o.Treatment != nil {
		return figures.ShopSize{}
	}
	m := p.making(o.Range, o.Shop, o.IntoMetal)
	from, to := p.surfaces(o.States)
	if d := p.Diameters[to]; d != nil {
		m.Drawn = p.ifAimedAt(d.Dimension, o.Range)
	} else if p.isAxial() {
		m.Drawn = p.ifAimedAt(p.between[[2]string{from, to}], o.Range)
	}
	return m.Written()
}

// blankDiameter returns the diameter of a surface in the blank. It is zero if the blank has no such cylinder.
func (p *shopPlan) blankDiameter(surface string) figures.ShopSize {
	d := p.Diameters[surface]
	if d == nil || d.Blank == nil {
		return figures.ShopSize{}
	}
	m := p.making(d.Blank, d.Shop, d.IntoMetal)
	m.Drawn = p.ifAimedAt(d.Dimension, d.Blank)
	return m.Written()
}

// runout returns what a dial may show for a shift of an axis, which is twice as much.
func (p *shopPlan) runout(shift float64) string {
	return figures.ShopTolerance(2*shift, p.model.Units())
}

// stock returns the least and the greatest that a cut takes off. They are empty if it has no stock.
func (p *shopPlan) stock(o operation) (least, greatest string) {
	if o.Stock == nil || o.Stock.Range == nil {
		return "", ""
	}
	return figures.ShopDepth(*figures.ForTheShop(p.Process, o.Stock.Range, o.Stock.Shop), &solver.Limits{Max: o.Stock.Limit}, p.model.Units())
}

// remains returns the least and the greatest that is left of a layer. Less than nothing is written as nothing.
func (p *shopPlan) remains(r *solver.Remains) (least, greatest string) {
	depth := figures.ForTheShop(p.Process, &r.Range, r.Shop)
	return figures.ShopDepth(solver.Range{Min: max(depth.Min, 0), Max: max(depth.Max, 0)}, r.Limits, p.model.Units())
}
