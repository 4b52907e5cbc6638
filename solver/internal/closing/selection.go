package closing

import (
	"context"
	"math"
	"sort"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/predict"
)

// A sorter splits the parts of a task into bands.
type sorter struct {
	*Task
	before     *chain.Chain
	accuracies []float64 // of the reading of each part
	reversed   bool      // the bands of all parts but the first run downwards
}

// selection closes a chain by sorting its parts into groups, and assembling them band to band.
//
// A unit is of each group as often as that group yields assemblies. Within its group, a part keeps its rank among all parts
// made, so that it stays correlated with the sizes that it is made with.
func (t *Task) selection() (*Outcome, error) {
	s := &sorter{Task: t, before: t.ChainOf(t.Value)}
	for _, part := range t.Parts {
		accuracy, err := amount(t.Accuracy, part.Size.Unit, part.ID)
		if err != nil {
			return nil, err
		}
		if part.Size.Width() == 0 {
			return nil, message.Errorf("closing.nothing_to_sort", "%s has no tolerance, so it cannot be sorted into groups", part.ID)
		}
		s.accuracies = append(s.accuracies, accuracy)
	}
	c := &chain.Closing{Before: s.before, GroupLink: "requirements/" + t.ID + ".group"}
	bands, err := s.design()
	if err != nil {
		return nil, err
	}
	c.GroupCount = len(bands[0])
	curves := make([][]expr.Piece, len(t.Parts))
	for i, part := range t.Parts {
		sorted := chain.Sorted{ID: part.ID, Unit: part.Size.Unit, Made: distributionOf(t.ChainOf(part.Node)), Bands: bands[i]}
		for _, band := range sorted.Bands {
			share, curve := withinBand(sorted.Made, band, s.accuracies[i]/6)
			sorted.Shares, curves[i] = append(sorted.Shares, share), append(curves[i], expr.Piece{Curve: curve})
		}
		c.Sorted = append(c.Sorted, sorted)
	}
	nodes, err := s.assemble(c, curves)
	return &Outcome{Closing: c, Nodes: nodes}, err
}

// distributionOf returns the distribution of a size, which is sampled only if it is a sum of correlated cuts that are not normal.
func distributionOf(size *chain.Chain) dist.Distribution {
	if known, ok := predict.Known(size); ok {
		return known
	}
	sampled, _ := predict.Sampled(context.Background(), size, 1_000_000, 0) // A sum always has a value, and this context never ends.
	return sampled
}

// design returns the band of each part in each group.
func (s *sorter) design() (bands [][]expr.Interval, err error) {
	if s.Drawn != nil {
		for _, sorted := range s.Drawn.Sorted {
			bands = append(bands, sorted.Bands)
		}
		return bands, nil
	}
	rising := 0
	for _, part := range s.Parts {
		switch slope := s.slopeBy(part.Node); {
		case slope > 0:
			rising++
		case !(slope < 0):
			return nil, s.errNoEffect(part.ID)
		}
	}
	s.reversed = rising == 0 || rising == len(s.Parts)
	count := s.Count
	if count == 0 {
		count = s.leastCount()
	}
	bands = make([][]expr.Interval, len(s.Parts))
	for i := range s.Parts {
		for group := range count {
			bands[i] = append(bands[i], s.band(i, group, count))
		}
	}
	return bands, nil
}

func (s *sorter) band(part, group, count int) expr.Interval {
	if s.reversed && part > 0 {
		group = count - 1 - group
	}
	size := s.Parts[part].Size
	edge := func(k int) float64 { return size.Min + size.Width()*float64(k)/float64(count) }
	return expr.Interval{Lo: edge(group), Hi: edge(group + 1)}
}

// leastCount returns the least number of groups whose worst case holds. More groups never make that worse, so it is found by
// bisection. If none holds, it says so, and takes as many as the widths alone would need.
func (s *sorter) leastCount() int {
	if s.holds(model.MaxGroups) {
		return 1 + sort.Search(model.MaxGroups-1, func(fewer int) bool { return s.holds(fewer + 1) })
	}
	count := 2.0
	if found := s.before.Extremes(); found.Hole == nil && s.Limits.Width() > 0 {
		count = min(max(math.Ceil((found.Greatest.Value-found.Least.Value)/s.Limits.Width()-1e-9), count), model.MaxGroups)
	}
	s.warn("closing.no_count_holds",
		"no number of groups up to %d holds the worst case, so %.0f are shown; sorting needs equal tolerances on the sorted sizes, a centred chain, "+
			"and room for the other links and the accuracy", model.MaxGroups, count)
	return int(count)
}

// holds reports whether the worst case of every group is within the limits. The groups at the ends go first, as they fail first.
func (s *sorter) holds(count int) bool {
	limited := *s.before
	limited.Min, limited.Max = s.Limits.Lo, s.Limits.Hi
	noise := 10 * limited.Noise()
	for turn := range count {
		limits := map[string]expr.Interval{}
		for i, part := range s.Parts {
			band := widened(s.band(i, (turn+count-1)%count, count), s.accuracies[i])
			limits[part.ID] = expr.Interval{Lo: max(band.Lo, part.Size.Min), Hi: min(band.Hi, part.Size.Max)}
		}
		if holds, _ := limited.Within(limits).Extremes().Within(&limited, noise); !holds {
			return false
		}
		if _, linear := s.before.Tape.Affine(); turn == 1 && !linear && count == model.MaxGroups {
			break // The search of so many nonlinear groups is dear, and those at the ends say whether sorting can help.
		}
	}
	return true
}

// widened returns the sizes that may be read as lying in a band, in the worst case.
func widened(band expr.Interval, accuracy float64) expr.Interval {
	return expr.Interval{Lo: band.Lo - accuracy/2, Hi: band.Hi + accuracy/2}
}

// assemble returns the node of each part in a unit. One uniform variable says which group the unit is of. For sampling it is
// divided as the assemblies are, and for the worst case evenly, since that counts a rare group as much as any.
func (s *sorter) assemble(c *chain.Closing, curves [][]expr.Piece) (nodes []int, err error) {
	total := 0.0
	for group := range c.GroupCount {
		total += c.GroupShare(group)
	}
	if total == 0 {
		return nil, message.Errorf("value.no_group", "no group has parts of every size that is sorted")
	}
	byShare, evenly, sum := &expr.Choice{}, &expr.Choice{}, 0.0
	for group := range c.GroupCount - 1 {
		sum += c.GroupShare(group)
		byShare.Edges, evenly.Edges = append(byShare.Edges, sum/total), append(evenly.Edges, float64(group+1)/float64(c.GroupCount))
	}
	g, group := s.Nodes(), s.Link(chain.Link{ID: s.ID + ".group", Key: c.GroupLink, Kind: chain.Phase, Limits: expr.Interval{Hi: 1}, Distribution: dist.Uniform{Hi: 1}})
	for i, part := range s.Parts {
		bands := &expr.Table{Choice: evenly}
		for _, band := range c.Sorted[i].Bands {
			bands.Pieces = append(bands.Pieces, expr.Piece{Band: widened(band, s.accuracies[i])})
		}
		confined := g.Lookup(expr.Confine, bands, group, part.Node)
		redrawn := g.Lookup(expr.Redraw, &expr.Table{Choice: byShare, Pieces: curves[i]}, group, part.Node)
		s.StandIn(redrawn, confined)
		nodes = append(nodes, redrawn)
	}
	return nodes, nil
}
