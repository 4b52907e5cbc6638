package process

import (
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
)

// A Diameter follows the size of one cylinder, from the drawing back to the blank.
type Diameter struct {
	Surface   string
	Finished  *model.Dimension
	Bore      bool
	Blank     *Range // nil if it is cut from solid
	ShopBlank *Range // the same, rounded
	Made      Range  // as its last state has it
	Last      int    // the cut that finishes it, or -1
	Given     bool   // the plan gives its tolerance; if not, it has what the treatments leave of that of the drawing
	Holds     bool

	Treatments []int // the coats and the growths after the last cut
	Untreated  Range // as it is before those
}

// addShifts gives the eccentricity of a closing link: the root sum of squares of the shifts of the axes, and of the form
// errors of its two ends and of any rough datum between. Its widths are runouts, which are twice as much.
func (p *Plan) addShifts(c *Closing) {
	p.addWidths(c)
	formed := []int{p.States[c.Start].base, p.States[c.End].base}
	if formed[0] == formed[1] { // Only treatments lie between the ends, and those follow the form.
		formed = nil
	}
	for _, link := range c.Links {
		if datum := p.States[p.Operations[link.Edge].Start].base; p.datumFormError(link.Edge) > 0 && !slices.Contains(formed, datum) {
			formed = append(formed, datum)
		}
	}
	for _, state := range formed {
		c.WorstCase += p.States[state].formError
		c.RSS = math.Hypot(c.RSS, p.States[state].formError)
	}
	c.Eccentricity = c.RSS
	c.WorstCase *= 2
	c.RSS *= 2
}

// findDiameters lists the cylinders whose finished diameters the drawing gives.
func (p *Plan) findDiameters() error {
	for i, state := range p.States {
		if p.final[state.Surface] != i {
			continue
		}
		surface := p.model.Surface(p.Part, state.Surface)
		finished, err := p.model.Dimension(surface.Diameter)
		switch {
		case err != nil:
			return err
		case finished == nil && !p.isRough(i):
			p.warn("plan.no_diameter", "%s is not in the diameters of the part %s, so only its eccentricity is given", state.Surface, p.Part)
		case finished == nil: // The surface is never cut, so it needs no diameter.
		case surface.Face != model.Outside && surface.Face != model.Bore:
			return message.Errorf("plan.cylinder_face_unknown", "the diameters of %s need to know which way it looks; give it as outside or bore in the faces of the part %s", state.Surface, p.Part)
		case finished.Size.Unit != p.model.Units() || finished.Size.Min <= 0:
			return message.Errorf("plan.diameter_not_length", "%s is the diameter of %s, so it must be a length above zero", finished.ID, state.Surface)
		default:
			p.Diameters = append(p.Diameters, Diameter{Surface: state.Surface, Finished: finished, Bore: surface.Face == model.Bore})
		}
	}
	return nil
}

func (p *Plan) sizeDiameters() error {
	for i := range p.Diameters {
		if err := p.sizeDiameter(&p.Diameters[i]); err != nil {
			return err
		}
	}
	return nil
}

// diameterWidth returns the tolerance of a state's diameter, and whether the plan gives one.
func (p *Plan) diameterWidth(state int, size float64) (width float64, given bool, err error) {
	s := p.States[state]
	tolerance, given := p.Process.Diameters[s.Surface]
	if s.Number > 0 {
		given = p.Operations[s.up].Diameter != nil
		if given {
			tolerance = *p.Operations[s.up].Diameter
		}
	}
	if !given || tolerance.Grade == 0 {
		return tolerance.Width, given, nil
	}
	width, err = p.model.StandardTolerance(size, tolerance.Grade)
	if err != nil {
		err = message.Errorf("plan.diameter_needs_tolerance", "the diameter of %s needs a tolerance of its own: %w", s.Surface, err)
	}
	return width, true, err
}

// sizeFinished puts the finished diameter at the middle of the drawing, and finds what it is before its last treatments.
func (p *Plan) sizeFinished(d *Diameter) error {
	state, drawn := p.final[d.Surface], d.Finished.Size
	base := p.States[state].base
	width, given, err := p.diameterWidth(base, drawn.Nominal)
	if err != nil {
		return err
	}
	d.Given, d.Treatments, d.Last = given, p.treatmentsOn(state), -1
	if !p.isRough(state) {
		d.Last = p.States[base].up
	}
	treated := p.TreatedSpread(d)
	switch {
	case given:
	case p.Statistical:
		width = math.Sqrt(max(drawn.Width()*drawn.Width()-treated*treated, 0))
	default:
		width = max(drawn.Width()-treated, 0)
	}
	p.States[base].diameter = width
	spread := width + treated
	if p.Statistical {
		spread = math.Hypot(width, treated)
	}
	d.Made = *around(drawn.Middle(), spread)
	d.Untreated = *around(drawn.Middle()-2*p.States[state].face*p.addedSinceBase(state).Middle(), width)
	nothingLeft := !given && treated > 0 && within(drawn.Width(), treated, drawn.Max)
	d.Holds = within(spread, drawn.Width(), drawn.Max) && !nothingLeft
	if d.Treatments != nil && d.Untreated.Min <= 0 {
		return message.Errorf("plan.no_diameter_left", "the coats of %s leave it no diameter before them; check their units", d.Surface)
	}
	return nil
}

// TreatedSpread returns the width that the last treatments of a cylinder add to its diameter. Each acts on both sides.
func (p *Plan) TreatedSpread(d *Diameter) (spread float64) {
	for _, treatment := range d.Treatments {
		if width := 2 * p.Operations[treatment].addedDepth().Width(); p.Statistical {
			spread = math.Hypot(spread, width)
		} else {
			spread += width
		}
	}
	return spread
}

// sizeDiameter goes back from the finished diameter, one cut at a time. With z as the cut's least stock, and e as the
// eccentricity between the surface before it and after it:
//
//	outside:   least before = greatest after + 2(z + e)
//	in a bore: greatest before = least after - 2(z + e)
//
// The surface before a cut is that with its treatments, which are then taken off both sides.
func (p *Plan) sizeDiameter(d *Diameter) error {
	if err := p.sizeFinished(d); err != nil {
		return err
	}
	state, size := p.States[p.final[d.Surface]].base, new(d.Untreated)
	outwards := p.States[state].face
	for p.States[state].Number > 0 {
		cut := &p.Operations[p.States[state].up]
		cut.Size = size
		if cut.Stock == nil {
			return nil
		}
		nearest := size.Middle() + outwards*(size.Width()/2+2*(cut.leastStock()+cut.Stock.Eccentricity))
		state = p.States[cut.Stock.End].base
		width, given, err := p.diameterWidth(state, max(nearest, 1e-6))
		if err != nil {
			return err
		} else if !given {
			return p.lacksDiameter(state)
		}
		added := p.addedSinceBase(cut.Stock.End)
		treatedWidth := width + 2*added.Width()
		if d.Bore && nearest <= treatedWidth {
			return message.Errorf("plan.no_bore_left", "the stock of %s leaves no bore %s before it; take that surface out of the blank, or lessen the stock", cut.ID, d.Surface)
		}
		p.States[state].diameter = width
		cut.Stock.Depth = &Range{cut.leastStock(), cut.leastStock() + 2*cut.Stock.Eccentricity + (size.Width()+treatedWidth)/2}
		size = around(nearest+outwards*(treatedWidth/2-2*added.Middle()), width)
	}
	d.Blank = size
	return nil
}

// BlankDiameterID returns the name of the link that a diameter of the blank is.
func (p *Plan) BlankDiameterID(surface string) string { return p.ID + ".diameter." + surface }

// DiameterWidth returns the tolerance of the diameter that a cut or the blank leaves.
func (p *Plan) DiameterWidth(state int) float64 { return p.States[state].diameter }

// Maker returns the operation that makes a state, or -1 for a state of the blank.
func (p *Plan) Maker(state int) int {
	if p.States[state].Number == 0 {
		return -1
	}
	return p.States[state].up
}

func (p *Plan) lacksDiameter(state int) error {
	if s := p.States[state]; s.Number > 0 {
		return message.Errorf("plan.cut_lacks_diameter_tolerance", "%s is cut again after %s, so that cut needs a diameter_tolerance or a method", s.Surface, p.Operations[s.up].ID)
	}
	return message.Errorf("plan.blank_lacks_diameter_tolerance", "the blank's diameter of %s needs a tolerance; give it in the plan's diameter_tolerances", p.States[state].Surface)
}
