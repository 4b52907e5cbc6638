package compile

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/graph"
)

// wear returns the node of what its service links add to a dimension in the view being compiled.
func (b *build) wear(d *model.Dimension) int {
	worn := b.made[d.ID]
	if worn == nil {
		return b.main.Const(0)
	}
	var terms []expr.Term
	for _, part := range worn.Parts {
		if isOfService(part.Link) {
			terms = append(terms, expr.Term{Node: b.link(part.Link), Weight: part.Weight})
		}
	}
	return b.main.Sum(worn.Constant-madeOf(d, b.assembled).Constant, terms...)
}

// withWear adds its wear to the node of a dimension that the drawing gives as more than one link: as a path, or as a zone with a bonus.
func (b *build) withWear(d *model.Dimension, drawn int) int {
	worn := b.made[d.ID]
	switch {
	case worn == nil:
		return drawn
	case worn.Err != nil:
		return b.failWith(worn.Err).node
	}
	for _, warning := range worn.Warnings {
		isOfOneLink := slices.ContainsFunc(d.WarningsCoded, func(own message.Message) bool { return own.Code == warning.Code })
		if !isOfOneLink {
			b.addWarnings(warning)
		}
	}
	return b.geometry().Plus(drawn, b.wear(d))
}

// A wornReference is a reference dimension that a service link acts on. It is in no graph, so no path takes that in.
type wornReference struct{ link, id, from, to, direction string }

func wornReferencesOf(m *model.Model) (found []wornReference) {
	for _, id := range m.IDs(string(entry.ServiceLinks)) {
		link, _ := m.ServiceLink(id) // One that cannot be read still names its dimensions.
		if link == nil {
			continue
		}
		for _, effect := range link.Effects {
			if d, _ := m.Dimension(effect.Dimension); d != nil && d.Reference && d.From != "" {
				found = append(found, wornReference{id, d.ID, d.From, d.To, d.Direction})
			}
		}
	}
	return found
}

// warnOfWornReferences names the wear that lies between two surfaces of a path, and is not counted in it.
func (b *build) warnOfWornReferences(r *model.Requirement, a *assembly, steps []graph.Step) {
	isOnPath := func(surface string) bool {
		return slices.ContainsFunc(steps, func(step graph.Step) bool {
			return a.edges[step.Edge].From == surface || a.edges[step.Edge].To == surface
		})
	}
	for _, worn := range b.wornReferences {
		if worn.id != r.ID && worn.direction == r.Direction && isOnPath(worn.from) && isOnPath(worn.to) {
			b.warn("worn.on_reference", "the service link %s is left out, since %s is a reference dimension; put that link on a dimension of this chain", worn.link, worn.id)
		}
	}
}
