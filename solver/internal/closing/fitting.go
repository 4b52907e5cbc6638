package closing

import (
	"math"

	"tolchain/internal/message"
	"tolchain/solver/internal/expr"
)

// fitting closes a chain by taking metal from one part. The least stock is always taken. More is taken only until the reading is
// half the accuracy inside the first limit that the work reaches.
func (t *Task) fitting() (*Outcome, error) {
	g, part := t.Nodes(), t.Parts[0]
	c, err := t.begin(part.Node)
	if err != nil {
		return nil, err
	}
	if c.MinStock, err = amount(t.MinStock, part.Size.Unit, part.ID); err != nil {
		return nil, err
	}
	change := -1.0 // This is what a unit of stock does to the size of the part.
	if c.Grows = t.Grows; c.Grows {
		change = 1
	}
	work := math.Copysign(1, change*t.slope) // This is the way in which it moves the requirement.
	first, far := t.Limits.Lo, t.Limits.Hi
	if work < 0 {
		first, far = far, first
	}
	if math.IsInf(first, 0) {
		return nil, message.Errorf("closing.fitting_wrong_way",
			"taking metal from %s only moves the requirement %s towards its limit; fit another link, or check whether this one grows", part.ID, t.ID)
	}
	t.readFrom(-work)
	stockTo := func(size int) int {
		return g.Sum(0, expr.Term{Node: size, Weight: change}, expr.Term{Node: part.Node, Weight: -change})
	}
	needed := stockTo(t.sizeRead(first + work*t.accuracy/2))
	if _, _, err := t.rangeOf(needed); err != nil {
		return nil, err
	}
	c.Choice = &expr.Choice{Edges: []float64{c.MinStock}}
	stock := g.Lookup(expr.Select, &expr.Table{Choice: c.Choice, Pieces: []expr.Piece{{Value: c.MinStock}, {Slope: 1}}}, needed)
	c.Needed, c.Stock = t.ChainOf(needed), t.ChainOf(stock)
	if !math.IsInf(far, 0) {
		c.Shortfall = t.ChainOf(g.Sum(c.MinStock, expr.Term{Node: stockTo(t.sizeFor(far)), Weight: -1}))
	}
	fitted := g.Sum(0, expr.Term{Node: part.Node, Weight: 1}, expr.Term{Node: stock, Weight: change})
	return &Outcome{Closing: c, Nodes: []int{fitted}}, nil
}
