package formulas

import (
	"math"
	"slices"

	"tolchain/model"
	"tolchain/solver"
)

// This file gives the figures that follow from the sums of a chain, and holds each against the solver's.

// A limitKey is the same for the views that share a limit.
type limitKey struct {
	requirement, condition string
	figure                 int
}

// bounds are the limits that count. Each may not exist.
type bounds struct{ lower, upper term }

// room returns how far a range is inside the nearer limit.
func (b bounds) room(low, high term) term {
	var rooms []term
	if b.lower.exists() {
		rooms = append(rooms, low.minus(b.lower))
	}
	if b.upper.exists() {
		rooms = append(rooms, b.upper.minus(high))
	}
	return least(rooms...)
}

// worseSide is 1 if a mean is better off going down, and -1 if it is better off going up.
func (b bounds) worseSide(mean term) term {
	switch {
	case b.lower.exists() && b.upper.exists():
		return choose(tidied(mean.minus(b.lower.plus(b.upper).over(two))).above(zero), one, number(-1))
	case b.lower.exists():
		return number(-1)
	}
	return one
}

// normalRejects is the reject rate of a normal chain, in ppm.
func (b bounds) normalRejects(mean, sigma term) term {
	var tails []term
	if b.lower.exists() {
		tails = append(tails, normalBelow(b.lower.minus(mean).over(sigma)))
	}
	if b.upper.exists() {
		tails = append(tails, normalBelow(mean.minus(b.upper).over(sigma)))
	}
	all := number(1e6)
	return choose(sigma.above(zero), all.times(total(tails...)), choose(tidied(b.room(mean, mean)).atLeast(zero), zero, all))
}

// addFigures adds the row of figures. Each starts as the solver's value, and becomes a formula if that gives the same.
func (c *chain) addFigures(summed bool) {
	c.chains.add()
	c.chains.add(c.figureHeadings()...)
	c.last = c.chains.add(slices.Clone(c.solution[:])...)
	limits := c.addLimits()
	c.offer(nominal, c.sums[addsNominal])
	c.offer(worstMin, c.sums[addsLeast])
	c.offer(worstMax, c.sums[addsGreatest])
	var worseMean term
	if summed {
		worseMean = c.addRSS(limits)
	}
	if !worseMean.exists() {
		c.dropStatistics()
		c.explain(c.text("workbook.no_statistics", "The statistics are fixed, as the scatter of some link has no formula here."))
	}
	if c.Limits != nil {
		c.judge(limits, worseMean)
	}
	for _, r := range c.rows {
		if r.size.caveat != "" {
			c.explain(r.size.caveat)
		}
	}
	if c.offset.exists() {
		c.chains.add(remark(c.text("workbook.constant_means", "The constant holds all that is no link, such as numbers in the formula and exact parameters.")))
	}
}

func (c *chain) explain(reason string) {
	if !slices.Contains(c.reasons, reason) {
		c.reasons = append(c.reasons, reason)
	}
}

// addLimits makes each limit an input in the first chain that has it, and returns those that count.
func (c *chain) addLimits() bounds {
	for _, figure := range []int{lowerLimit, upperLimit, allowedRejects} {
		value, given := c.solution[figure].Value.(float64)
		if !given {
			continue
		}
		key := limitKey{requirement: c.ID, figure: figure}
		if figure != allowedRejects && c.Condition != "" && c.Typed("requirements", c.ID, "limits_in", c.Condition) != "" {
			key.condition = c.Condition
		}
		if !c.agrees(figure, c.limits[key]) {
			c.limits[key] = c.chains.set(c.last, figure, input(value))
			c.figures[figure] = c.limits[key]
		} else {
			c.offer(figure, c.limits[key])
		}
	}
	b := bounds{c.figures[lowerLimit], c.figures[upperLimit]}
	if b.lower.exists() && b.upper.exists() && c.RSS != nil && c.RSS.Sigma > 0 && c.RSS.Cp == nil {
		b.lower = term{}
		c.chains.add(remark(c.text("workbook.zero_is_no_limit", "It cannot be below zero, so only its upper limit counts.")))
	}
	return b
}

// agrees reports whether a term gives the solver's figure, or gives nothing where the solver has none.
func (c *chain) agrees(figure int, t term) bool {
	want, isNumber := c.solution[figure].Value.(float64)
	switch {
	case !t.writable() || isNumber == t.isWord:
		return false
	case t.isWord:
		return t.word == c.solution[figure].Value
	}
	miss := math.Abs(t.value - want)
	switch figure {
	case sigma:
		return miss <= 1e-7*want
	case cp, cpk:
		return miss <= 1e-6*max(math.Abs(want), 1)
	case rejects:
		return sameRate(t.value, want)
	case margin, rssMin, rssMax:
		return miss <= c.noise+1e-9+1e-7*math.Abs(want) // The margin of a worst case is rounded to nine decimals.
	}
	return c.near(t, want)
}

func sameRate(got, want float64) bool { return math.Abs(got-want) <= 1e-5*want+1e-20 }

// offer writes the formula of a figure if it gives the solver's value, and returns its cell. Otherwise that does not exist.
func (c *chain) offer(figure int, t term) term {
	if !c.agrees(figure, t) {
		c.explain(c.text("workbook.formula_differs", "Where a formula would not give tolchain's figure, that figure is fixed."))
		return term{}
	}
	if !t.isWord {
		t.value, _ = c.solution[figure].Value.(float64) // The same, without the noise of the sum.
	}
	c.figures[figure] = c.chains.put(c.last, figure, t, figureFormats[figure])
	return c.figures[figure]
}

// addAside adds a figure on a line of its own.
func (c *chain) addAside(name string, t term, format Format) term {
	return c.chains.put(c.chains.add(remark(name)), nominal, t, format)
}

// addRSS gives the mean, the sigma and their range. It returns the mean at the worse end of any drift, which does not exist if
// the solver has another mean.
func (c *chain) addRSS(limits bounds) (worseMean term) {
	centre, side := c.sums[addsMean], limits.worseSide(c.sums[addsMean])
	if reach := c.sums[addsRange]; reach.exists() {
		centre = centre.plus(side.times(reach))
	}
	if !c.agrees(mean, centre) {
		return term{}
	}
	centre = c.offer(mean, centre)
	if c.sums[addsRange].exists() {
		c.chains.add(remark(c.text("workbook.range_means", "Every unit meets the whole of a range, so the mean is taken at its worse end.")))
	}
	deviation := c.offer(sigma, sqrt(greatest(c.sums[addsVariance], zero)))
	for _, r := range c.rows {
		for s := r.size; s != nil; s = s.source {
			s.confirmed = true
		}
	}
	reach := total(normalScore(one.minus(c.figures[allowedRejects].over(number(2e6)))).times(deviation), c.sums[addsDrift])
	c.offer(rssMin, centre.minus(reach))
	c.offer(rssMax, centre.plus(reach))
	if drift := c.sums[addsDrift]; drift.exists() && c.Limits != nil {
		return c.addAside(c.text("workbook.worse_mean", "Mean at the worse end of the drift"), centre.plus(side.times(drift)), length)
	}
	return centre
}

// judge gives the figures that need limits.
func (c *chain) judge(limits bounds, worseMean term) {
	if worseMean.exists() {
		c.addCapability(limits, worseMean)
	}
	var holds term
	switch {
	case c.Method != model.Statistical:
		if room := c.offer(margin, tidied(limits.room(c.sums[addsLeast], c.sums[addsGreatest]))); room.exists() {
			holds = room.atLeast(zero)
		}
	case c.figures[rejects].exists():
		holds = c.figures[allowedRejects].atLeast(c.figures[rejects])
		if low, high := c.figures[rssMin], c.figures[rssMax]; low.exists() && high.exists() {
			// The verdict counts both tails together, so the margin is left out where the two would disagree.
			room := limits.room(low, high)
			c.offer(margin, choose(tidied(room).atLeast(zero), choose(holds, room, nothing), choose(holds, nothing, room)))
		}
	default:
		c.explain(c.text("workbook.verdict_by_rate", "Its margin and its verdict go with the reject rate."))
	}
	if c.isWorn() {
		c.explain(c.text("workbook.whole_life", "The verdict is of the whole life, and the worst moment is not searched for again."))
	} else if holds.exists() && c.Requirement.Verdict != "" {
		c.offer(verdict, choose(holds, word(c.Source.Verdict(solver.Pass)), word(c.Source.Verdict(solver.Fail))))
	}
}

// addCapability gives Cp, Cpk and, for a normal chain, the reject rate.
func (c *chain) addCapability(limits bounds, worseMean term) {
	deviation := c.figures[sigma]
	varies := deviation.above(zero)
	if limits.lower.exists() && limits.upper.exists() {
		c.offer(cp, choose(varies, limits.upper.minus(limits.lower).over(number(6).times(deviation)), nothing))
	}
	c.offer(cpk, choose(varies, limits.room(worseMean, worseMean).over(number(3).times(deviation)), nothing))
	asNormal := limits.normalRejects(worseMean, deviation)
	if !slices.ContainsFunc(c.rows, func(r *linkRow) bool { return !r.size.normal && r.sensitivity.value != 0 }) {
		c.offer(rejects, asNormal)
		return
	}
	c.explain(c.text("workbook.not_normal", "Not all its links are normal, so its reject rate has no formula."))
	if want := c.RSS.RejectPPM; want != nil && sameRate(asNormal.value, *want) {
		c.addAside(c.text("workbook.if_normal", "Rejects if it were normal, ppm"), asNormal, rate)
	}
}
