package figures

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/message"
	"tolchain/solver"
)

// This file writes the figures of a process plan for the command line and the documents.

// SizeRange writes the limits of a size that is to be made, which may not exist.
func SizeRange(r *solver.Range) string {
	if r == nil {
		return "-"
	}
	return Span(SizeLimits(*r))
}

// Size writes a size that is to be made, as in 80.3 ±0.07.
func Size(r solver.Range) string {
	middle, deviation := AboutMiddle(r)
	return middle + " ±" + deviation
}

// IntoMetal writes a size from the limit that leaves the most metal, as in 31.69 -0.06, within its real limits. It is empty if
// there is no size, or if the sign of the deviation is 0.
func IntoMetal(r *solver.Range, sign int) string {
	if r == nil || sign == 0 {
		return ""
	}
	low, high := SizeLimits(*r)
	least, _ := strconv.ParseFloat(low, 64) // Both have just been written as decimals.
	greatest, _ := strconv.ParseFloat(high, 64)
	width := Plain(difference(greatest, least))
	if sign < 0 {
		return high + " -" + width
	}
	return low + " +" + width
}

// ForTheShop returns the rounded range, if there is one and the rounded sizes hold the plan, and otherwise the exact one.
func ForTheShop(p *solver.Process, exact, rounded *solver.Range) *solver.Range {
	if p.ShopVerdict == solver.Fail {
		return exact
	}
	return cmp.Or(rounded, exact)
}

// ChainSpread returns the width with which a chain counts.
func ChainSpread(c *solver.ProcessChain) float64 {
	if c.Eccentricity != nil || c.Statistical {
		return c.RSS
	}
	return c.WorstCase
}

// ChainWidths writes a drawing dimension's tolerance, and the worst case and the RSS of the chain that makes it.
func ChainWidths(d *solver.DrawingDimension) (tolerance, worstCase, rss string) {
	if d.Eccentricity != nil || d.Statistical { // RSS decides the verdict.
		rss, tolerance = Need(d.RSS, d.Tolerance)
		return tolerance, Spread(d.WorstCase), rss
	}
	worstCase, tolerance = Need(d.WorstCase, d.Tolerance)
	rss, _ = Need(d.RSS, d.Tolerance)
	return tolerance, worstCase, rss
}

// Links writes the links of a process chain as a sum.
func Links(links map[string]int) string {
	var added, subtracted []string
	for _, id := range slices.Sorted(maps.Keys(links)) {
		switch links[id] {
		case 1:
			added = append(added, "+ "+id)
		case -1:
			subtracted = append(subtracted, "- "+id)
		}
	}
	return strings.TrimPrefix(strings.Join(append(added, subtracted...), " "), "+ ")
}

// Chain writes a process chain as a sum, with its setup errors.
func Chain(c *solver.ProcessChain) message.Message {
	terms := []message.Message{message.Plain(Links(c.Links))}
	for _, op := range slices.Sorted(maps.Keys(c.Setups)) {
		terms = append(terms, message.New("figures.setup_of_op", "± setup of op %s", op))
	}
	return message.Join(" ", terms...)
}

// Treatment says what a step that is no cut does.
func Treatment(t *solver.Treatment) message.Message {
	var parts []message.Message
	span := func(r *solver.Range) message.Message { return message.Number(Span(Plain(r.Min), Plain(r.Max))) }
	if t.Coat != nil {
		parts = append(parts, message.New("figures.coat", "coat %v", span(t.Coat)))
	}
	if t.Layer != nil {
		parts = append(parts, message.New("figures.layer", "layer %v", span(t.Layer)))
	}
	if t.Growth != nil {
		parts = append(parts, message.New("figures.growth", "growth %v", span(t.Growth)))
	}
	if t.Distortion > 0 {
		parts = append(parts, message.New("figures.distortion", "distortion %v", message.Number(Spread(t.Distortion))))
	}
	return message.Join("; ", parts...)
}

// Remarks says what else the shop must know of an operation, beside its size and its stock.
func Remarks(o *solver.Operation) message.Message {
	var parts []message.Message
	if o.Treatment != nil {
		parts = append(parts, Treatment(o.Treatment))
	}
	if o.SetupError > 0 {
		parts = append(parts, message.New("figures.setup_error", "setup error %v", message.Number(Spread(o.SetupError))))
	}
	if o.Stock != nil && o.Stock.Limit != nil {
		parts = append(parts, message.New("figures.max_stock", "stock at most %v", message.Number(Plain(*o.Stock.Limit))))
	}
	if o.Passes > 0 {
		parts = append(parts, message.New("figures.passes", "passes: %d", o.Passes))
	}
	return message.Join("; ", parts...)
}

// Remains writes the least and the greatest that is left of a layer outward. Less than nothing is written as nothing.
func Remains(r solver.Range) (low, high string) {
	return StockLimits(solver.Range{Min: max(r.Min, 0), Max: max(r.Max, 0)})
}

// PlanFaults says why a plan fails, apart from its drawing dimensions: first its steps in their order, then its diameters.
func PlanFaults(p *solver.Process) (faults []message.Message) {
	steps := slices.SortedFunc(maps.Values(p.Cuts), func(a, b *solver.Operation) int { return a.Order - b.Order })
	for _, o := range steps {
		faults = append(faults, AllCoded(o.Faults, o.FaultsCoded)...)
	}
	for _, surface := range slices.Sorted(maps.Keys(p.Diameters)) {
		if d := p.Diameters[surface]; d.Cause != "" {
			faults = append(faults, message.At(d.Dimension, message.OfText(d.Cause, d.CauseCoded)))
		}
	}
	return faults
}
