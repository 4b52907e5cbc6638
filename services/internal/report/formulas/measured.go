package formulas

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tolchain/model"
	"tolchain/solver"
)

// valueColumn is the column of the measured values themselves.
const valueColumn = 3

func (l *layout) startValues() {
	s := &Sheet{Name: l.text("workbook.values", "Measured values"), Widths: []float64{22, 22, 8, 13, 7, 18, 24, 14, 14, 50}, Frozen: 1}
	s.add(slices.Concat(
		headings(Column, l.text("workbook.batch", "Batch"), l.text("workbook.dimension", "Dimension")),
		headings(Figures, l.text("workbook.number", "No."), l.text("workbook.value", "Value")),
		headings(Column, l.text("workbook.unit", "Unit"), l.text("workbook.serial", "Serial"), l.text("workbook.time", "Time"), l.text("workbook.subgroup", "Subgroup"),
			l.text("workbook.date", "Date"), l.text("workbook.note", "Note")))...)
	l.values = s
}

// addValues lists every measured value, with the batches of one size together, so that a formula takes them as one range.
func (l *layout) addValues() {
	var batches []*model.Measurement
	for _, id := range l.Model.IDs("measurements") {
		batches = append(batches, l.Model.Measurement(id))
	}
	slices.SortStableFunc(batches, func(a, b *model.Measurement) int { return cmp.Compare(a.Of, b.Of) })
	count := 0
	for _, batch := range batches {
		if count+len(batch.Values) > MaxValues {
			row := slices.Repeat([]Cell{label("")}, len(l.values.Widths))
			row[0], row[1] = label(batch.ID), label(batch.Of)
			row[len(row)-1] = label(l.text("workbook.too_many_values", "Its values are left out, as a workbook holds %d. The model file has them.", MaxValues))
			l.values.add(row...)
		} else if len(batch.Values) > 0 {
			count += len(batch.Values)
			l.addBatch(batch)
		}
	}
}

func (l *layout) addBatch(batch *model.Measurement) {
	unit, note := cmp.Or(l.Results.Measurements[batch.Of], &solver.Measured{}).Unit, ""
	if d, _ := l.Model.Dimension(batch.Of); d != nil {
		unit = d.Size.Unit
	}
	if batch.Retired {
		note = l.text("workbook.retired", "The batch is retired, and feeds no result.")
	}
	l.batches[batch.ID] = span{len(l.values.Rows), len(l.values.Rows) + len(batch.Values) - 1}
	id, of, unitCell, date, noteCell := label(batch.ID), label(batch.Of), label(l.term(unit)), label(batch.Date), label(note)
	for i, value := range batch.Values {
		at := func(texts []string) Cell {
			if texts == nil {
				return label("")
			}
			return label(texts[i])
		}
		l.values.add(id, of, Cell{Value: float64(i + 1), Format: General, Role: Label}, Cell{Value: value, Format: General, Role: Label},
			unitCell, at(batch.Serials), at(batch.Times), at(batch.Subgroups), date, noteCell)
	}
}

// A sample is some measured parts. Its extremes do not exist if only its mean and its deviation are known.
type sample struct{ count, mean, deviation, least, greatest term }

// listed returns the sample of some rows of values, which thereby become inputs.
func (l *layout) listed(spans []span) sample {
	var ranges []term
	var all []float64
	for _, rows := range spans {
		reference, values := l.values.cells(rows, valueColumn)
		ranges, all = append(ranges, reference), append(all, values...)
		for _, row := range l.values.Rows[rows.first : rows.last+1] {
			row[valueColumn].Role = Input
		}
	}
	s := sample{
		count: call("COUNT", float64(len(all)), ranges...), mean: call("AVERAGE", stat.Mean(all, nil), ranges...), deviation: zero,
		least: call("MIN", slices.Min(all), ranges...), greatest: call("MAX", slices.Max(all), ranges...),
	}
	if len(all) > 1 {
		s.deviation = call("STDEV", stat.StdDev(all, nil), ranges...)
	}
	return s
}

// samples returns the batches that count for a size. Whole is false if some values are not in the workbook.
func (l *layout) samples(id string, m *solver.Measured) (all []sample, whole bool) {
	var spans []span
	whole = true
	for _, batch := range m.Batches {
		rows, isListed := l.batches[batch.ID]
		switch last := len(spans) - 1; {
		case !isListed:
			whole = whole && l.Typed("measurements", batch.ID, "count") != ""
			all = append(all, sample{
				count:     l.constant(l.text("workbook.count_of", "Parts in the batch %s", batch.ID), input(float64(batch.Count))),
				mean:      l.constant(l.text("workbook.mean_of", "Mean of the batch %s", batch.ID), input(batch.Mean)),
				deviation: l.constant(l.text("workbook.deviation_of", "Standard deviation of the batch %s", batch.ID), input(batch.Deviation)),
			})
		case last >= 0 && spans[last].last+1 == rows.first:
			spans[last].last = rows.last
		default:
			spans = append(spans, rows)
		}
	}
	if spans == nil {
		return all, whole
	}
	s := l.listed(spans)
	if all != nil && s.deviation.writable() && s.mean.writable() { // They are pooled with the others, which is easier to read in steps.
		s.count = l.constant(l.text("workbook.count_listed", "Measured values of %s: count", id), live(s.count, General))
		s.mean = l.constant(l.text("workbook.mean_listed", "Measured values of %s: mean", id), live(s.mean, length))
		s.deviation = l.constant(l.text("workbook.deviation_listed", "Measured values of %s: standard deviation", id), live(s.deviation, spread))
	}
	return append(all, s), whole
}

// measured returns a size with the mean and the deviation of its parts, and with its limits widened to them.
func (l *layout) measured(id string, link *solver.Link) *size {
	return l.once(id, "measured", func() *size {
		m, declared := l.Results.Measurements[id], l.declared(id, link)
		note := l.text("workbook.as_measured", "As measured on %d parts. Parts beyond its limits widen them.", m.Count)
		s := &size{row: l.addSizeRow(id, l.Typed("dimensions", id, "name"), link.Unit, "", note), normal: declared.normal, caveat: declared.caveat}
		samples, whole := l.samples(id, m)
		s.mean = l.sizes.put(s.row, sizeMean, pooledMean(samples), length)
		if m.Deviation == 0 { // The parts do not differ, so the assumed scatter stands in for theirs.
			s.sigma, s.source = l.sizes.put(s.row, sizeSigma, declared.sigma, spread), declared
		} else if s.mean.exists() {
			s.sigma = l.sizes.put(s.row, sizeSigma, pooledDeviation(samples, s.mean), spread)
		}
		nominal, low, high := declared.nominal, term{}, term{}
		if link.Kind == dimensionLink && l.planned[id] {
			nominal = term{} // Its limits are those that its plan holds.
		} else if whole {
			low, high = widened(declared, samples)
		}
		s.nominal = l.putOrFix(s.row, sizeNominal, nominal, link.Nominal, General)
		s.min, s.max = l.putOrFix(s.row, sizeMin, low, link.Min, length), l.putOrFix(s.row, sizeMax, high, link.Max, length)
		if row := l.sizes.Rows[s.row]; row[sizeMin].Role == Fixed || row[sizeMax].Role == Fixed {
			s.caveat = l.text("workbook.fixed_limits", "The limits of %s as measured are fixed, as they rest on its plan or on the shape of its batches.", id)
			row[sizeNote] = label(s.caveat)
		}
		return s
	})
}

// declared returns a measured size as it is assumed to be.
func (l *layout) declared(id string, link *solver.Link) *size {
	if link.Kind == dimensionLink {
		s := l.drawn(id)
		if l.runouts[id] > 0 { // Its plan gives it another shape.
			return &size{}
		}
		return s
	}
	held := *link
	if limits := l.Results.Measurements[id].Limits; limits != nil {
		held.Min, held.Max = limits.Min, limits.Max
	}
	return l.ofPlan(id, &held)
}

// putOrFix gives a cell of a size its formula if that gives the solver's value, and otherwise that value.
func (l *layout) putOrFix(row, column int, t term, want float64, format Format) term {
	if t.writable() && math.Abs(t.value-want) <= 1e-11*math.Abs(want)+1e-15 {
		return l.sizes.put(row, column, t, format)
	}
	return l.sizes.set(row, column, fixed(want, format))
}

// widened returns the limits of a size with its measured parts. They do not exist if the reach of some batch has no formula.
func widened(declared *size, samples []sample) (low, high term) {
	lows, highs := []term{declared.min}, []term{declared.max}
	for _, s := range samples {
		if !s.least.exists() {
			if !declared.level.exists() {
				return term{}, term{}
			}
			reach := declared.level.times(s.deviation)
			s.least, s.greatest = s.mean.minus(reach), s.mean.plus(reach)
		}
		lows, highs = append(lows, s.least), append(highs, s.greatest)
	}
	return least(lows...), greatest(highs...)
}

func countOf(samples []sample) term {
	var counts []term
	for _, s := range samples {
		counts = append(counts, s.count)
	}
	return total(counts...)
}

func pooledMean(samples []sample) term {
	if len(samples) == 1 {
		return samples[0].mean
	}
	var sums []term
	for _, s := range samples {
		sums = append(sums, s.count.times(s.mean))
	}
	return total(sums...).over(countOf(samples))
}

// pooledDeviation is the standard deviation of all the parts together: the squares within the samples, and those between them.
func pooledDeviation(samples []sample, mean term) term {
	if len(samples) == 1 {
		return samples[0].deviation
	}
	var sums []term
	for _, s := range samples {
		sums = append(sums, s.count.minus(one).times(s.deviation.squared()), s.count.times(s.mean.minus(mean).squared()))
	}
	return sqrt(total(sums...).over(countOf(samples).minus(one)))
}
