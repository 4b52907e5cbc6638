package figures

import (
	"fmt"
	"strconv"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// A Table holds figures that are already rounded, for the command line and the report alike.
type Table struct {
	Title message.Message
	Heads []message.Message
	Rows  [][]string
}

// WayName returns the name of a way to mend a requirement.
func WayName(way string) message.Message {
	return map[string]message.Message{
		"centre":          message.New("figures.way_centre", "centre it"),
		"tighten":         message.New("figures.way_tighten", "tighten"),
		model.Statistical: message.New("figures.way_statistical", "accept statistically"),
		model.Selection:   message.New("figures.way_sort", "sort"),
		model.Shims:       message.New("figures.way_shim", "shim"),
		model.Fitting:     message.New("figures.way_fit", "fit"),
		model.Adjustment:  message.New("figures.way_adjust", "adjust"),
	}[way]
}

// percent writes a share, and never rounds one that is above zero down to it.
func percent(share float64) string {
	if share > 0 && share < 0.0005 {
		return "<0.1"
	}
	return fmt.Sprintf("%.1f", 100*share)
}

func withUnit(figure, unit string) message.Message {
	return message.Join(" ", message.Number(figure), Term(unit))
}

// ClosingNeeds says in one phrase what a closing takes.
func ClosingNeeds(c *solver.Closing) message.Message {
	switch {
	case c.Way == model.Selection:
		return message.New("figures.needs_groups", "%s sorted into groups: %d", strings.Join(c.Sorted, ", "), c.Count)
	case c.Way == model.Shims && c.Step != nil:
		return message.New("figures.needs_shims_in_steps", "sizes of %s: %d, in steps of %v", c.Link, c.Count, withUnit(Short(*c.Step), c.Unit))
	case c.Way == model.Shims:
		return message.New("figures.needs_shims", "sizes of %s: %d", c.Link, c.Count)
	case c.Stock != nil:
		stock := Span(StockLimits(solver.Range{Min: c.Stock.Min, Max: c.Stock.Max}))
		return message.New("figures.needs_stock", "%s fitted, by %v", c.Link, withUnit(stock, c.Unit))
	case c.Travel != nil && *c.Compensation == 0:
		return message.New("figures.needs_one_setting", "%s set once, anywhere within %v", c.Link, withUnit(Span(SizeLimits(*c.Travel)), c.Unit))
	case c.Travel != nil:
		return message.New("figures.needs_travel", "%s set, with a travel over %v", c.Link, withUnit(Span(StockLimits(*c.Travel)), c.Unit))
	}
	return message.Plain(c.Link)
}

// ClosingFacts says how a requirement is closed, in phrases.
func ClosingFacts(r *solver.Requirement) []message.Message {
	c := r.Closing
	facts := []message.Message{ClosingNeeds(c)}
	if c.Before != nil {
		facts = append(facts, message.New("figures.before_closing", "without that, the worst case is %v", withUnit(Span(Ends(r, c.Before.Min, c.Before.Max)), r.Unit)))
	}
	if c.Stock != nil && c.Stock.Mean != nil {
		facts = append(facts, message.New("figures.mean_stock", "the mean stock is %v", withUnit(Short(*c.Stock.Mean), c.Unit)))
	}
	if c.Share != nil && c.Way == model.Fitting {
		facts = append(facts, message.New("figures.share_fitted", "%v %% of assemblies need more than the least stock", message.Number(percent(*c.Share))))
	} else if c.Share != nil {
		facts = append(facts, message.New("figures.share_at_stop", "%v %% of assemblies end at a stop", message.Number(percent(*c.Share))))
	}
	if c.Correction != nil && Short(*c.Correction) != "0" {
		facts = append(facts, message.New("figures.correction", "with the nominal of %s moved by %v, the worst case would end just on the requirement's far limit", c.Link, withUnit(Short(*c.Correction), c.Unit)))
	}
	return facts
}

// ClosingTables returns the tables that a fitter and a storekeeper work from.
func ClosingTables(r *solver.Requirement) []Table {
	switch c := r.Closing; {
	case c.Way == model.Selection:
		return []Table{groupTable(r), leftoverTable(c)}
	case c.Usage != nil:
		return []Table{shimTable(r), usageTable(c)}
	case c.Way == model.Shims:
		return []Table{shimTable(r)}
	}
	return nil
}

var (
	headNumber     = message.New("figures.head_number", "No.")
	headPerHundred = message.New("figures.head_per_hundred", "For 100 units")
)

func headIn(title message.Message, unit string) message.Message {
	return message.Join(", ", title, Term(unit))
}

// shimTable says which shim to take for each reading. Where the shim's effect depends on the other sizes there is no one
// reading, so it goes by the size that is needed.
func shimTable(r *solver.Requirement) Table {
	c := r.Closing
	reading := headIn(message.New("figures.head_reading", "Measured without the shim"), r.Unit)
	if c.Sizes["1"].Reading == nil {
		reading = headIn(message.New("figures.head_needed", "Size needed"), c.Unit)
	}
	t := Table{Title: message.New("figures.shims_to_take", "Which shim to take")}
	t.Heads = []message.Message{headNumber, reading, headIn(message.Plain(c.Link), c.Unit), headPerHundred}
	if c.Usage != nil {
		t.Heads = append(t.Heads, message.New("figures.head_pack", "Made up of"))
	}
	for number := 1; number <= c.Count; number++ {
		shim, share := c.Sizes[strconv.Itoa(number)], "-"
		serves := shim.Serves
		if shim.Reading != nil {
			serves = *shim.Reading
		}
		if shim.Share != nil {
			share = percent(*shim.Share)
		}
		row := []string{strconv.Itoa(number), Span(Short(serves.Min), Short(serves.Max)), Span(SizeLimits(solver.Range{Min: shim.Min, Max: shim.Max})), share}
		if c.Usage != nil {
			row = append(row, packText(shim.Pack))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func packText(pack []float64) string {
	var nominals []string
	for _, nominal := range pack {
		nominals = append(nominals, Plain(nominal))
	}
	return strings.Join(nominals, " + ")
}

func usageTable(c *solver.Closing) Table {
	t := Table{Title: message.New("figures.shims_to_stock", "Shims to stock"), Heads: []message.Message{headIn(message.Plain(c.Link), c.Unit), headPerHundred}}
	for _, usage := range c.Usage {
		t.Rows = append(t.Rows, []string{Plain(usage.Nominal), percent(usage.PerHundred / 100)})
	}
	return t
}

func groupTable(r *solver.Requirement) Table {
	c := r.Closing
	t := Table{Title: message.New("figures.groups", "Groups"), Heads: []message.Message{headNumber}}
	for _, id := range c.Sorted {
		t.Heads = append(t.Heads, headIn(message.Plain(id), c.Groups["1"].Links[id].Unit))
	}
	t.Heads = append(t.Heads, headIn(message.New("figures.head_worst_case", "Worst case"), r.Unit), message.New("figures.head_built", "Units from 100 sets of parts"))
	for number := 1; number <= c.Count; number++ {
		group, row, worst := c.Groups[strconv.Itoa(number)], []string{strconv.Itoa(number)}, "-"
		for _, id := range c.Sorted {
			row = append(row, Span(Short(group.Links[id].Min), Short(group.Links[id].Max)))
		}
		if group.WorstCase != nil {
			worst = Span(Ends(r, group.WorstCase.Min, group.WorstCase.Max))
		}
		t.Rows = append(t.Rows, append(row, worst, percent(group.Share)))
	}
	return t
}

func leftoverTable(c *solver.Closing) Table {
	t := Table{Title: message.New("figures.left_over", "Parts left over"), Heads: []message.Message{
		message.New("figures.head_part", "Size"), message.New("figures.head_unmatched", "With no mate, %%"), message.New("figures.head_scrap", "Scrap, %%"),
	}}
	for _, id := range c.Sorted {
		t.Rows = append(t.Rows, []string{id, percent(c.Unmatched[id]), percent(c.Scrap[id])})
	}
	return t
}
