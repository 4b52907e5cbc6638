package compile

import (
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/closing"
)

// This file says what a closed chain assumes where its closing meets other chains, correlations, measurements and service.

// warnOfClosedSize gives the warnings of one dimension that a closing has acted on, in the chain of a requirement.
func (b *build) warnOfClosedSize(id string, r *model.Requirement) {
	closer := b.benches[benchKey{id: b.closersOf(id)[0]}].closer
	if closer.ID != r.ID {
		b.warn("closing.shared", "%s is taken as it is after %s closes %s", id, closing.WayName(closer.Closing.Way), closer.ID)
	}
	d, _ := b.model.Dimension(id) // It has been compiled.
	switch closer.Closing.Way {
	case model.Selection:
		b.warnOfSortedTies(d)
	case model.Shims:
		b.warnOfMixedShims(d)
	}
}

// warnOfSortedTies names the sizes of the chain that vary together with a sorted one. A sorted part keeps only its rank within its
// group, so they follow that rank, and not the group.
func (b *build) warnOfSortedTies(sorted *model.Dimension) {
	own := b.sourcesOf(sorted)
	tied := slices.DeleteFunc(b.dimensionsRead(), func(id string) bool {
		d, _ := b.model.Dimension(id)
		return id == sorted.ID || !slices.ContainsFunc(b.sourcesOf(d), func(source string) bool { return slices.Contains(own, source) })
	})
	if len(tied) > 0 {
		b.warn("closing.sorted_and_correlated",
			"%s is sorted into groups, and is correlated or shares a cut with %s; that is counted only within each group, so the reject rate may be far off",
			sorted.ID, message.List(tied))
	}
}

// sourcesOf returns the independent sources of the scatter that a dimension has at assembly.
func (b *build) sourcesOf(d *model.Dimension) (sources []string) {
	for _, part := range madeOf(d, b.assembled).Parts {
		if part.Link.Distribution.Sigma() == 0 {
			continue
		}
		for _, share := range b.mix(part.Link.Key) {
			sources = append(sources, share.Source)
		}
	}
	return sources
}

// warnOfMixedShims says so if the measured shims lie so far apart that they may be of several sizes.
func (b *build) warnOfMixedShims(shim *model.Dimension) {
	made := madeOf(shim, b.assembled)
	measured := slices.ContainsFunc(made.Parts, func(part chain.WeightedLink) bool { return part.Link.Measured > 0 })
	if measured && made.Range().Width() > 2*shim.Size.Width() {
		b.warn("closing.shims_measured",
			"the batches of %s are taken to be of the one size on its drawing, and every shim gets their errors; if they hold other sizes of shim, the figures as made are too wide", shim.ID)
	}
}

// warnOfReplacements names the wearing parts that are replaced in a closed chain. Only their wear starts again, and not their size.
func (b *build) warnOfReplacements() {
	var replaced []string
	for _, link := range b.chain.Links {
		if link.Wear != nil && link.Wear.Every > 0 && link.Wear.Every < link.Wear.Life {
			replaced = append(replaced, link.ID)
		}
	}
	if replaced != nil && len(b.closedSizes) > 0 {
		b.warn("closing.replaced", "a new part for %s is taken to have the size that the old one had when new; a spare of another size needs the chain to be closed again", message.List(replaced))
	}
}
