package formulas

import (
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/services/internal/figures"
)

// The columns of a chain's links.
const (
	linkID = iota
	linkDirection
	linkSensitivity
	linkNominal
	linkMin
	linkMax
	linkMean
	linkSigma
	addsNominal
	addsLeast
	addsGreatest
	addsMean
	addsVariance
	linkShare
	addsDrift
	addsRange
	linkColumns
)

// A chain is the block of one view: a row for each link, their sums, and the figures that follow from those.
type chain struct {
	*layout
	View
	top      int // the row of its heading
	rows     []*linkRow
	byID     map[string]*linkRow
	added    span // the rows that are summed, which are followed by that of the sums
	offset   term // the constant, if there is one
	noise    float64
	sums     [linkColumns]term
	solution [figureCount]Cell // the solver's figures
	figures  [figureCount]term // the cells of those that are live
	last     int               // the row of the figures
	reasons  []string          // why some of those are fixed
}

// A linkRow holds the cells of one link in its chain.
type linkRow struct {
	id                           string
	row                          int
	size                         *size
	sensitivity, min, max, sigma term
}

func (l *layout) startChains() {
	s := l.newSheet(l.text("workbook.chains", "Live chains"), slices.Concat([]float64{30, 20}, repeated(14, linkColumns-2)),
		l.text("workbook.chains_lead", "Each link adds its sensitivity times its size. Change a size on “%s”, and a limit here.", l.text("workbook.sizes", "Live sizes")))
	l.addKey(s)
	s.Verdicts, l.chains = letter(verdict), s
}

// Direction says which way a link with some sensitivity moves its chain.
func Direction(sensitivity float64) message.Message {
	switch {
	case sensitivity > 0:
		return message.New("workbook.increases", "+ increases")
	case sensitivity < 0:
		return message.New("workbook.decreases", "− decreases")
	}
	return message.New("workbook.cancels", "no effect")
}

// addChain adds the block of a view. It adds nothing and returns nil if the sums do not give the solver's worst case.
func (l *layout) addChain(v View) *chain {
	before := len(l.chains.Rows)
	c := &chain{layout: l, View: v, byID: map[string]*linkRow{}, solution: l.solved(v)}
	c.addHeading()
	c.addLinks()
	if !c.addWorstCase() {
		l.chains.Rows = l.chains.Rows[:before]
		return nil
	}
	l.links += len(v.Links) + 1
	c.addFigures(c.addStatistics())
	for _, reason := range c.reasons {
		l.chains.add(remark(reason))
	}
	return c
}

func (c *chain) addHeading() {
	const longest = 150
	parts := []string{c.Typed("requirements", c.ID, "name"), c.ID, c.Title, c.term(c.Unit), c.method(c.View)}
	c.chains.add()
	c.top = c.chains.add(Cell{Value: strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · "), Role: Heading})
	definition := []rune(c.Typed("requirements", c.ID, "formula"))
	if from := c.Typed("requirements", c.ID, "from"); from != "" {
		definition = []rune(from + " → " + c.Typed("requirements", c.ID, "to"))
	}
	if len(definition) > 0 && len(definition) <= longest { // The sheet of requirements has one that would run off the page.
		c.chains.add(remark(string(definition)))
	}
	c.chains.add(slices.Concat(headings(Column, c.text("workbook.link", "Link"), c.text("workbook.direction", "Direction")), headings(Figures,
		c.text("workbook.sensitivity", "Sensitivity"), c.text("workbook.nominal", "Nominal"), c.text("workbook.min", "Min"), c.text("workbook.max", "Max"),
		c.text("workbook.mean", "Mean"), c.text("workbook.sigma", "Sigma"), c.text("workbook.adds_nominal", "Adds to the nominal"), c.text("workbook.adds_least", "Adds to the min"),
		c.text("workbook.adds_greatest", "Adds to the max"), c.text("workbook.adds_mean", "Adds to the mean"), c.text("workbook.adds_variance", "Adds to the variance"),
		c.text("workbook.share", "Share")))...)
}

func (c *chain) addRow(name string) int {
	row := slices.Repeat([]Cell{label("")}, linkShare+1)
	row[linkID] = label(name)
	return c.chains.add(row...)
}

// addLinks adds the rows of the links, of the constant and of the sums, with all that gives the nominal.
func (c *chain) addLinks() {
	sheet, sum, magnitude := c.chains, 0.0, math.Abs(*c.Nominal)
	c.added.first = len(sheet.Rows)
	for _, id := range inOrder(c.Links) {
		link := c.Links[id]
		r := &linkRow{id: id, size: c.sizeOf(c.View, id), row: c.addRow(id)}
		sheet.set(r.row, linkDirection, label(c.Language.Say(Direction(*link.Sensitivity))))
		if link.Kind == temperatureLink {
			sheet.set(r.row, linkID, label(riseOf(id)))
			r.sensitivity = sheet.put(r.row, linkSensitivity, c.growth(c.View, id), General)
		}
		if !r.sensitivity.exists() {
			r.sensitivity = sheet.set(r.row, linkSensitivity, fixed(*link.Sensitivity, General))
		}
		r.min, r.max = sheet.put(r.row, linkMin, r.size.min, length), sheet.put(r.row, linkMax, r.size.max, length)
		sum += sheet.put(r.row, addsNominal, r.sensitivity.times(sheet.put(r.row, linkNominal, r.size.nominal, length)), length).value
		magnitude += math.Abs(r.sensitivity.value) * max(math.Abs(link.Min), math.Abs(link.Max))
		c.rows, c.byID[id] = append(c.rows, r), r
	}
	c.noise = 2e-11 * magnitude // The results give sizes and sensitivities to twelve digits.
	if rest := *c.Nominal - sum; math.Abs(rest) > c.noise || len(c.rows) == 0 {
		row := c.addRow(c.text("workbook.constant", "Constant"))
		c.offset = sheet.set(row, linkNominal, fixed(deviation(*c.Nominal, sum), length))
		for _, column := range []int{addsNominal, addsLeast, addsGreatest} {
			sheet.put(row, column, c.offset, length)
		}
	}
	c.added.last = len(sheet.Rows) - 1
	c.addRow(c.text("workbook.sum", "Sum"))
}

func (c *chain) addSum(column int, format Format) term {
	c.sums[column] = c.chains.put(c.added.last+1, column, c.chains.sum(c.added, column), format)
	return c.sums[column]
}

// near reports whether a term gives a length of the solver.
func (c *chain) near(t term, want float64) bool {
	return t.exists() && math.Abs(t.value-want) <= c.noise+1e-9*math.Abs(want)
}

// rises is true if the chain grows as a link and those that are tied to it go up. It does not exist for a link that has no tie here.
func (c *chain) rises(r *linkRow) term {
	reaches := []term{r.sensitivity.times(r.max.minus(r.min))}
	for _, id := range c.tiedTo(r.id) {
		if other := c.byID[id]; other != nil {
			reaches = append(reaches, other.sensitivity.times(other.max.minus(other.min)))
		}
	}
	if len(reaches) == 1 {
		return term{}
	}
	return total(reaches...).atLeast(zero)
}

// addWorstCase reports whether the sums are the solver's.
func (c *chain) addWorstCase() bool {
	for _, r := range c.rows {
		atMin, atMax := r.sensitivity.times(r.min), r.sensitivity.times(r.max)
		low, high := least(atMin, atMax), greatest(atMin, atMax)
		if rises := c.rises(r); rises.exists() {
			low, high = choose(rises, atMin, atMax), choose(rises, atMax, atMin)
		}
		if !c.chains.put(r.row, addsLeast, low, length).exists() || !c.chains.put(r.row, addsGreatest, high, length).exists() {
			return false
		}
	}
	return c.near(c.addSum(addsNominal, length), *c.Nominal) && c.near(c.addSum(addsLeast, length), c.WorstCase.Min) && c.near(c.addSum(addsGreatest, length), c.WorstCase.Max)
}

// addStatistics adds the means, the variances and the shares. It reports whether each could be written, and gives the solver's
// sigma and shares.
func (c *chain) addStatistics() bool {
	sheet := c.chains
	if c.RSS == nil || slices.ContainsFunc(c.rows, func(r *linkRow) bool { return !r.size.mean.exists() || !r.size.sigma.exists() }) {
		return false
	}
	for _, r := range c.rows {
		sheet.put(r.row, addsMean, r.sensitivity.times(sheet.put(r.row, linkMean, r.size.mean, length)), length)
		r.sigma = sheet.put(r.row, linkSigma, r.size.sigma, spread)
		c.addReach(r)
	}
	sheet.put(c.added.last, addsMean, c.offset, length)
	c.addSum(addsMean, length)
	parts := make([]term, len(c.rows))
	for i, r := range c.rows {
		if parts[i] = sheet.put(r.row, addsVariance, c.variance(r), squares); !parts[i].exists() {
			return false
		}
	}
	variance := c.addSum(addsVariance, squares)
	for i, r := range c.rows {
		share, want := sheet.put(r.row, linkShare, choose(variance.above(zero), parts[i].over(variance), zero), percent), c.Links[r.id].Share
		if want == nil || math.Abs(share.value-*want) > 1e-6 {
			return false
		}
	}
	c.addSum(linkShare, percent)
	for _, column := range []int{addsDrift, addsRange} {
		if _, values := sheet.cells(c.added, column); values != nil {
			c.addSum(column, length)
			c.ruleTo(column)
		}
	}
	return math.Abs(math.Sqrt(max(variance.value, 0))-c.RSS.Sigma) <= 1e-7*c.RSS.Sigma
}

// ruleTo fills the empty cells of the table of links up to a column, so that its lines run through.
func (c *chain) ruleTo(last int) {
	for at := c.added.first - 1; at <= c.added.last+1; at++ {
		blank := label("")
		if at < c.added.first {
			blank.Role = Figures
		}
		for column := linkShare + 1; column <= last; column++ {
			if row := c.chains.Rows[at]; column >= len(row) || row[column].Role == Empty {
				c.chains.set(at, column, blank)
			}
		}
	}
}

// addReach says how far a link that drifts, or whose whole range every unit meets, takes the mean to either side.
func (c *chain) addReach(r *linkRow) {
	if r.size.drift.exists() {
		c.chains.set(c.added.first-1, addsDrift, Cell{Value: c.text("workbook.adds_drift", "Adds a drift, ±"), Role: Figures})
		c.chains.put(r.row, addsDrift, abs(r.sensitivity).times(r.size.drift), length)
	}
	if r.size.envelope {
		slope := abs(r.sensitivity)
		if rises := c.rises(r); rises.exists() {
			slope = choose(rises, r.sensitivity, r.sensitivity.negated())
		}
		c.chains.set(c.added.first-1, addsRange, Cell{Value: c.text("workbook.adds_range", "Adds a range, ±"), Role: Figures})
		c.chains.put(r.row, addsRange, slope.times(r.max.minus(r.min)).over(two), length)
	}
}

// variance is a link's part of cᵀΣc: its own square, and one of the two like terms of each correlation.
func (c *chain) variance(r *linkRow) term {
	own := r.sensitivity.times(r.sigma)
	parts := []term{own.squared()}
	for _, pair := range c.correlations[r.id] {
		other := c.byID[otherSide(pair, r.id)]
		if other == nil {
			continue
		}
		cell := input(pair.R)
		if isTie(pair) { // It also shapes the formulas of the worst case.
			cell.Role = Fixed
		}
		coefficient := c.constant(c.text("workbook.correlation_of", "Correlation of %s and %s", pair.Between[0], pair.Between[1]), cell)
		parts = append(parts, coefficient.times(own).times(other.sensitivity.times(other.sigma)))
	}
	return total(parts...)
}

// dropStatistics takes the means and the variances out again, and leaves the solver's shares as fixed values.
func (c *chain) dropStatistics() {
	for at := c.added.first - 1; at <= c.added.last+1; at++ {
		c.chains.Rows[at] = c.chains.Rows[at][:linkShare+1]
		for _, column := range []int{linkMean, linkSigma, addsMean, addsVariance, linkShare} {
			if at >= c.added.first {
				c.chains.set(at, column, label(""))
			}
		}
	}
	for _, r := range c.rows {
		if share := c.Links[r.id].Share; share != nil {
			c.chains.set(r.row, linkShare, fixed(*share, percent))
		}
	}
}

// isWorn reports whether the view is one moment of a life, over all of which its verdict is given.
func (c *chain) isWorn() bool { return figures.Moment(c.Requirement).Text != "" }
