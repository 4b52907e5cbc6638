package compile

import (
	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
)

// withBonus returns the node of a dimension that is written as a control at a material condition. Its link spans the zone as it is
// stated or, if that is zero, the whole bonus. Either way the link is scaled to the zone that the size of the unit gives.
func (b *build) withBonus(d *model.Dimension) int {
	b.read(entry.Dimensions.Path(d.Control.Of))
	of, err := b.model.Dimension(d.Control.Of)
	if err != nil || of == nil || of.Control != nil || of.Size.Unit != b.model.Units() {
		return b.fail("stacked.bad_size", "%s takes its bonus from %s, which must be a length with limits", d.ID, d.Control.Of).node
	}
	spanned := *d
	if d.Size.Width() == 0 {
		spanned.Size.Min, spanned.Size.Max = -of.Size.Width()/2, of.Size.Width()/2
	}
	g, link := b.geometry(), b.link(chain.Drawn(&spanned))
	if of.Size.Width() == 0 {
		return link
	}
	bonus := b.departure(of, b.asMade(of, madeOf(of, b.assembled)), d.Control.Internal, d.Control.Material == control.Maximum)
	width := g.Plus(g.Const(d.Size.Width()), g.Call(expr.Max, "", g.Const(0), bonus))
	return g.Mul(link, g.Scale(width, 1/spanned.Size.Width()))
}

// departure returns the node of how far a feature's size is from its maximum, or its least, material.
func (b *build) departure(d *model.Dimension, size int, internal, atMaximum bool) int {
	limit, sign := control.BonusFrom(d.Size.Min, d.Size.Max, internal, atMaximum)
	return b.main.Sum(-sign*limit, expr.Term{Node: size, Weight: sign})
}
