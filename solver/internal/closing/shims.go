package closing

import (
	"fmt"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// shims closes a chain by the shim whose middle is nearest to the size that is needed.
func (t *Task) shims() (*Outcome, error) {
	if err := t.checkTwoLimits(); err != nil {
		return nil, err
	}
	c, err := t.begin(t.Parts[0].Node)
	if err != nil {
		return nil, err
	}
	t.readFrom(0)
	if t.Drawn != nil {
		c.Shims, c.Sizes, c.Step, c.Choice = t.Drawn.Shims, t.Drawn.Sizes, t.Drawn.Step, t.Drawn.Choice
	} else if err := t.designShims(c); err != nil {
		return nil, err
	}
	if slope, constant := t.Nodes().ConstantSlope(t.Value, t.Offset); constant {
		c.Offset = &chain.Offset{Aim: t.Limits.Middle(), Slope: slope}
	}
	needed := t.sizeRead(t.Limits.Middle())
	c.Needed = t.ChainOf(needed)
	return &Outcome{Closing: c, Nodes: []int{t.chosenShim(c, needed)}}, nil
}

// chosenShim returns the node of the thickness that goes in: the nominal that is chosen, and the deviation of each shim in it.
func (t *Task) chosenShim(c *chain.Closing, needed int) int {
	g, part := t.Nodes(), t.Parts[0]
	nominals, most := make([]float64, len(c.Shims)), 0
	for k, shim := range c.Shims {
		nominals[k], most = shim.Nominal, max(most, pieces(shim))
	}
	terms := []expr.Term{{Node: t.lookUp(c.Choice, needed, nominals), Weight: 1}}
	for number := 1; number <= most; number++ {
		present := make([]float64, len(c.Shims))
		for k, shim := range c.Shims {
			if pieces(shim) >= number {
				present[k] = 1
			}
		}
		deviation := g.Sum(-part.Size.Nominal, expr.Term{Node: t.piece(number), Weight: 1})
		terms = append(terms, expr.Term{Node: g.Mul(t.lookUp(c.Choice, needed, present), deviation), Weight: 1})
	}
	return g.Sum(0, terms...)
}

// pieces returns the number of shims in a thickness.
func pieces(shim chain.Shim) int {
	if shim.Pack == nil {
		return 1
	}
	return len(shim.Pack)
}

// piece returns the node of one shim of a pack, at the nominal of the link. Each varies as the link does, and on its own.
func (t *Task) piece(number int) int {
	part := t.Parts[0]
	if number == 1 {
		return part.Node
	}
	var terms []expr.Term
	for _, term := range part.Made.Parts {
		link := term.Link
		link.ID, link.Key = fmt.Sprint(link.ID, "#", number), fmt.Sprint(link.Key, "#", number)
		terms = append(terms, expr.Term{Node: t.Link(link), Weight: term.Weight})
	}
	return t.Nodes().Sum(part.Made.Constant, terms...)
}

// designShims decides the set of shims, and the needed sizes that each serves.
func (t *Task) designShims(c *chain.Closing) error {
	ideal := t.sizeFor(t.Limits.Middle())
	least, greatest, err := t.rangeOf(ideal)
	if err != nil {
		return err
	}
	needed, window := expr.Interval{Lo: least.Value, Hi: greatest.Value}, t.window(ideal, least.At, greatest.At)
	if t.Sizes != nil {
		err = t.shimsFromStock(c, needed)
	} else {
		err = t.shimsInSteps(c, needed, window)
	}
	if err != nil {
		return err
	}
	middles := make([]float64, len(c.Shims))
	for k, shim := range c.Shims {
		middles[k] = shim.Limits.Middle()
	}
	c.Choice = nearest(middles)
	for k := range c.Shims {
		c.Shims[k].Serves = c.Choice.Stretch(k)
	}
	// The thinnest and the thickest serve only as far as they keep the requirement within its limits.
	first, last := &c.Shims[0], &c.Shims[len(c.Shims)-1]
	first.Serves.Lo = first.Limits.Middle() - max(window-first.Limits.Width(), 0)/2
	last.Serves.Hi = last.Limits.Middle() + max(window-last.Limits.Width(), 0)/2
	return nil
}

// window returns the width of the range of sizes, centred on the ideal one, that keep the requirement within its limits however
// it is misread. That is (W - accuracy)/abs(c). Where the slope c varies, it is taken at the means and at some other points.
func (t *Task) window(ideal int, points ...[]float64) float64 {
	g, room := t.Nodes(), t.Limits.Width()-t.accuracy
	if _, constant := g.ConstantSlope(t.Value, t.Offset); constant || room <= 0 {
		return room / math.Abs(t.slope)
	}
	window := math.Inf(1)
	for _, value := range []float64{t.Limits.Middle() - room/2, t.Limits.Middle() + room/2} {
		reach := t.ChainOf(g.Sum(0, expr.Term{Node: t.sizeFor(value), Weight: 1}, expr.Term{Node: ideal, Weight: -1}))
		for _, at := range append(points, reach.Means()) {
			if half := math.Abs(expr.NewPoint(reach.WorstTape()).Eval(at)); !math.IsNaN(half) {
				window = min(window, 2*half)
			}
		}
	}
	if math.IsInf(window, 0) {
		return room / math.Abs(t.slope)
	}
	return window
}

// shimsInSteps makes a set of equal steps, centred on the sizes that are needed.
func (t *Task) shimsInSteps(c *chain.Closing, needed expr.Interval, window float64) (err error) {
	size := t.Parts[0].Size
	if c.Step, err = amount(t.Step, size.Unit, c.Link); err != nil {
		return err
	}
	const rounding = 1e-9
	count := float64(t.Count)
	switch {
	case c.Step > 0:
	case count > 0:
		c.Step = needed.Width() / count
	case window-size.Width() <= rounding*window || window <= 0:
		return message.Errorf("closing.no_step",
			"the step between shims would be %.4g: the requirement's limits less the accuracy leave %.4g for %s, and its own tolerance takes %.4g; "+
				"tighten the shim, measure more finely, or widen those limits", roundOff(window-size.Width(), window), window, c.Link, size.Width())
	default:
		c.Step = window - size.Width()
	}
	if c.Step == 0 { // Nothing else varies, so one shim serves all.
		count = 1
	} else if count == 0 {
		count = max(math.Ceil(needed.Width()/c.Step-rounding), 1)
	}
	if count > model.MaxSettings {
		return message.Errorf("closing.too_many_shims", "it would take %.0f sizes of shim in steps of %.4g, which is past the limit of %d", count, c.Step, model.MaxSettings)
	}
	for k := range int(count) {
		move := needed.Middle() + (float64(k)-(count-1)/2)*c.Step - size.Middle()
		c.Shims = append(c.Shims, chain.Shim{Nominal: size.Nominal + move, Limits: expr.Interval{Lo: size.Min + move, Hi: size.Max + move}})
	}
	if thinnest := c.Shims[0].Limits.Lo; size.Min >= 0 && size.Unit != model.Degrees && thinnest < -rounding*c.Step {
		return message.Errorf("closing.negative_shim", "the thinnest shim would be %.4g, which is below zero; change another nominal to leave %s more room", thinnest, c.Link)
	}
	return nil
}

// roundOff returns zero for a value that is only the rounding of another.
func roundOff(value, beside float64) float64 {
	if math.Abs(value) <= 1e-9*math.Abs(beside) {
		return 0
	}
	return value
}

// shimsFromStock takes the listed sizes, singly or in packs. A size of zero is no shim at all.
func (t *Task) shimsFromStock(c *chain.Closing, needed expr.Interval) error {
	stock := slices.Compact(slices.Sorted(slices.Values(t.Sizes)))
	packs, err := packsOf(stock, t.Pack, needed)
	if err != nil {
		return err
	}
	size := t.Parts[0].Size
	for _, p := range packs {
		n := float64(len(p.shims))
		shim := chain.Shim{Nominal: p.total, Limits: expr.Interval{Lo: p.total + n*(size.Min-size.Nominal), Hi: p.total + n*(size.Max-size.Nominal)}}
		if t.Pack > 1 || n == 0 {
			shim.Pack = p.shims
		}
		// A pack of more shims may come out no thicker than the one before, since each shim adds its deviation.
		if len(c.Shims) == 0 || shim.Limits.Middle() > c.Shims[len(c.Shims)-1].Limits.Middle() {
			c.Shims = append(c.Shims, shim)
		}
	}
	if t.Pack > 1 {
		c.Sizes = slices.DeleteFunc(stock, func(nominal float64) bool { return nominal == 0 })
	}
	return nil
}
