package formulas

import (
	"math"
	"slices"
	"strconv"

	"tolchain/model"
)

// The columns of the sheet of sizes.
const (
	sizeID = iota
	sizeName
	sizeUnit
	sizeNominal
	sizeUpper
	sizeLower
	sizeDistribution
	sizeCpk
	sizeLevel
	sizeShift
	sizeAlpha
	sizeBeta
	sizeMin
	sizeMax
	sizeMean
	sizeSigma
	sizeDrift
	sizeNote
)

// A size holds the cells that the chains read of one link.
type size struct {
	row                            int
	nominal, min, max, mean, sigma term
	drift                          term // how far its mean may lie to either side, if it drifts
	level                          term // its sigma level, if it is normal and centred
	normal                         bool
	envelope                       bool   // every unit meets its whole range
	confirmed                      bool   // its mean and its sigma have led to the solver's figures in some chain
	caveat                         string // says what an edit does not reach
	source                         *size  // from whose mean or sigma its own follow
}

// A sizeKey tells apart the rows of one link, such as that as drawn and that as measured.
type sizeKey struct{ id, state string }

// A given is a size as the model or a plan has it.
type given struct {
	id, name, unit, note string
	nominal, min, max    float64
	distribution         model.Distribution
	cpk                  float64 // if that sets its sigma level
	envelope             bool
	scatterWidth         float64 // if it scatters over less than its limits
}

func (l *layout) startSizes() {
	widths := slices.Concat([]float64{30, 28, 7}, repeated(13, 3), []float64{19}, []float64{8, 9, 12, 7, 7}, repeated(13, 5), []float64{44})
	s := l.newSheet(l.text("workbook.sizes", "Live sizes"), widths)
	l.addKey(s)
	s.add(slices.Concat(
		headings(Column, l.text("workbook.link", "Link"), l.text("workbook.name", "Name"), l.text("workbook.unit", "Unit")),
		headings(Figures, l.text("workbook.nominal", "Nominal"), l.text("workbook.upper_deviation", "Upper deviation"), l.text("workbook.lower_deviation", "Lower deviation")),
		headings(Column, l.text("workbook.distribution", "Distribution")),
		headings(Figures, "Cpk", l.text("workbook.sigma_level", "Sigma level"), l.text("workbook.shift", "Shift"), "α", "β",
			l.text("workbook.min", "Min"), l.text("workbook.max", "Max"), l.text("workbook.mean", "Mean"), l.text("workbook.sigma", "Sigma"), l.text("workbook.drift", "Drift of the mean, ±")),
		headings(Column, l.text("workbook.note", "Note")))...)
	s.Frozen, l.sizes = len(s.Rows), s
}

// once returns the size with a key, and adds it the first time.
func (l *layout) once(id, state string, add func() *size) *size {
	key := sizeKey{id, state}
	if l.known[key] == nil {
		l.known[key] = add()
	}
	return l.known[key]
}

func (l *layout) addSizeRow(id, name, unit, distribution, note string) int {
	row := slices.Repeat([]Cell{label("")}, sizeNote+1)
	row[sizeID], row[sizeName], row[sizeUnit], row[sizeDistribution], row[sizeNote] = label(id), label(name), label(l.term(unit)), label(distribution), label(note)
	return l.sizes.add(row...)
}

// deviation returns limit - nominal without the noise of the subtraction, so that 80.4 - 80 is 0.4.
func deviation(limit, nominal float64) float64 {
	if limit == nominal {
		return 0
	}
	decimals := 13 - int(math.Ceil(math.Log10(max(math.Abs(limit), math.Abs(nominal)))))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(limit-nominal, 'f', max(decimals, 0), 64), 64)
	return rounded + 0 // Adding zero turns -0 into 0.
}

// addGiven adds a size whose nominal, deviations and scatter are inputs.
func (l *layout) addGiven(g given) *size {
	sheet, distribution := l.sizes, l.term(g.distribution.Kind)
	if g.envelope {
		distribution = l.text("workbook.whole_range", "whole range")
	} else if g.distribution.Drift > 0 {
		distribution = l.text("workbook.drifting", "%s, shifted either way", distribution)
	}
	s := &size{row: l.addSizeRow(g.id, g.name, g.unit, distribution, g.note), envelope: g.envelope, normal: g.envelope || g.distribution.Kind == model.Normal}
	s.nominal = sheet.set(s.row, sizeNominal, input(g.nominal))
	upper, lower := sheet.set(s.row, sizeUpper, input(deviation(g.max, g.nominal))), sheet.set(s.row, sizeLower, input(deviation(g.min, g.nominal)))
	s.min, s.max = sheet.put(s.row, sizeMin, s.nominal.plus(lower), length), sheet.put(s.row, sizeMax, s.nominal.plus(upper), length)
	middle := s.min.plus(s.max).over(two)
	if g.envelope {
		s.mean, s.sigma = sheet.put(s.row, sizeMean, middle, length), sheet.set(s.row, sizeSigma, fixed(0, spread))
		return s
	}
	cells := l.addScatter(s.row, g)
	cells.low, cells.middle, cells.width = s.min, middle, upper.minus(lower)
	if g.scatterWidth > 0 {
		cells.width = number(g.scatterWidth)
	}
	mean, sigma := cells.moments()
	if g.distribution.Drift > 0 { // The scatter is the same at either end of a drift, and the mean lies between them.
		s.drift, mean = sheet.put(s.row, sizeDrift, abs(mean.minus(middle)), length), middle
	}
	if s.normal && cells.shift.value == 0 {
		s.level = cells.level
	}
	s.mean, s.sigma = sheet.put(s.row, sizeMean, mean, length), sheet.put(s.row, sizeSigma, sigma, spread)
	return s
}

// addScatter fills in the numbers that shape a size's kind of distribution.
func (l *layout) addScatter(row int, g given) scatter {
	sheet, d := l.sizes, g.distribution
	s, bell := scatter{kind: d.Kind}, d.Kind == model.Normal || d.Kind == model.Screened
	if bell || d.Kind == model.Triangular {
		s.shift = sheet.set(row, sizeShift, input(d.Shift+d.Drift))
	}
	if bell && g.cpk > 0 {
		s.level = sheet.put(row, sizeLevel, number(3).times(sheet.set(row, sizeCpk, input(g.cpk))).over(one.minus(abs(s.shift))), index)
	} else if bell || d.FromLowerLimit() {
		s.level = sheet.set(row, sizeLevel, input(d.SigmaLevel))
	}
	if d.Kind == model.Beta || d.FromLowerLimit() && d.Kind != model.Rayleigh {
		s.alpha = sheet.set(row, sizeAlpha, input(d.Alpha))
	}
	if d.Kind == model.Beta {
		s.beta = sheet.set(row, sizeBeta, input(d.Beta))
	}
	return s
}

// dropUnconfirmedScatter takes out each mean and sigma that no chain has shown to be the solver's.
func (l *layout) dropUnconfirmedScatter() {
	for _, s := range l.known {
		if !s.confirmed {
			for _, column := range []int{sizeMean, sizeSigma, sizeDrift} {
				l.sizes.set(s.row, column, label(""))
			}
		}
	}
}

func (l *layout) startConstants() {
	s := l.newSheet(l.text("workbook.constants", "Live constants"), []float64{56, 14, 80})
	l.addKey(s)
	s.add(slices.Concat(headings(Column, l.text("workbook.quantity", "Quantity")), headings(Figures, l.text("workbook.value", "Value")))...)
	s.Frozen, l.constants = len(s.Rows), s
}

// constant returns the cell of a number that is no size, and adds it the first time.
func (l *layout) constant(name string, value Cell) term {
	if !l.numbers[name].exists() {
		l.numbers[name] = l.constants.set(l.constants.add(label(name)), 1, value)
	}
	return l.numbers[name]
}
