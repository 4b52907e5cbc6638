// Package quality sums up batches of measurements.
package quality

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tolchain/internal/message"
	"tolchain/internal/spc"
	"tolchain/model"
	"tolchain/solver/internal/dist"
)

// fewParts is the count below which a deviation is itself uncertain by a quarter or more.
const fewParts = 30

// A Batch is the count, mean and sample standard deviation of some parts.
type Batch struct {
	ID, Date        string
	Count           int
	Mean, Deviation float64
	HasValues       bool
	Least, Greatest float64    // of its values, or else its mean
	Within          spc.Spread // the spread within its subgroups, or from part to part
	DriftsWithin    bool
}

// A Summary describes all the parts together, so drift between batches is part of its deviation.
type Summary struct {
	Batch
	Batches   []Batch
	Drift     float64    // of the last batch's mean from the first's
	Drifts    bool       // the means differ by more than chance
	NotNormal bool       // the values are plainly not normal
	Histogram *Histogram // of the batches that have values
	Chart     *Chart
	Warnings  []message.Message
}

// Usable reports whether the summary can stand for a distribution.
func (s *Summary) Usable() bool { return s.Deviation > 0 }

// NeverNegative reports whether the parts could be of a size that cannot be below zero. Such a size, if it is at all like a
// normal one folded at zero, has a mean above its deviation.
func (s *Summary) NeverNegative() bool {
	return !slices.ContainsFunc(s.Batches, func(b Batch) bool { return b.Least < 0 || !b.HasValues && b.Mean < b.Deviation })
}

// byDate puts the batches that have a date in the order of their dates. The others stay in their places.
func byDate(batches []*Digest) []*Digest {
	dated := slices.DeleteFunc(slices.Clone(batches), func(m *Digest) bool { return m.Date == "" })
	slices.SortStableFunc(dated, func(a, b *Digest) int { return strings.Compare(a.Date, b.Date) })
	ordered := slices.Clone(batches)
	for i, m := range ordered {
		if m.Date != "" {
			ordered[i], dated = dated[0], dated[1:]
		}
	}
	return ordered
}

// A Digest is a batch with what can be known of it alone. It serves again when other batches of its size come or change.
type Digest struct {
	*model.Measurement
	batch  Batch
	series spc.Series
}

// DigestOf works out the statistics of a batch.
func DigestOf(m *model.Measurement) *Digest {
	d := &Digest{Measurement: m, batch: batchOf(m)}
	if m.Values != nil {
		d.series = spc.NewSeries(m.Values, m.Times, m.Subgroups)
		d.batch.Within, d.batch.DriftsWithin = d.series.Within, d.series.Drifts
	}
	return d
}

// Sum sums up the batches of one size, in the order of their dates. There must be at least one.
//
// The variance of all N parts in k batches comes from the sums of squares within the batches and between them:
//
//	within = Σ (nᵢ - 1)·sᵢ², between = Σ nᵢ·(meanᵢ - mean)², s² = (within + between)/(N - 1)
//
// The process drifts if a one-way analysis of variance says so at 1 %, with F = (between/(k - 1))/(within/(N - k)).
func Sum(batches []*Digest) *Summary {
	s := &Summary{Batches: make([]Batch, 0, len(batches))}
	count := 0
	for _, m := range batches {
		count += len(m.Values)
	}
	values := make([]float64, 0, count)
	var valued []batchSeries
	for _, m := range byDate(batches) {
		b := m.batch
		if m.Values != nil {
			s.Within = s.Within.With(b.Within)
			valued = append(valued, batchSeries{m.Measurement, m.series})
		}
		s.Count += b.Count
		s.Mean += (b.Mean - s.Mean) * (float64(b.Count) / float64(s.Count))
		s.Batches = append(s.Batches, b)
		values = append(values, m.Values...)
	}
	var within, between float64
	for _, b := range s.Batches {
		within += float64(b.Count-1) * b.Deviation * b.Deviation
		between += float64(b.Count) * (b.Mean - s.Mean) * (b.Mean - s.Mean)
	}
	s.Deviation = math.Sqrt((within + between) / float64(max(s.Count-1, 1)))
	s.Drift = s.Batches[len(batches)-1].Mean - s.Batches[0].Mean
	freedomBetween, freedomWithin := float64(len(batches)-1), float64(s.Count-len(batches))
	if freedomBetween > 0 && within > 0 {
		ratio := between / freedomBetween / (within / freedomWithin)
		s.Drifts = distuv.F{D1: freedomBetween, D2: min(freedomWithin, 1e6)}.CDF(ratio) > 0.99
	}
	if len(valued) < len(batches) { // Nothing is known of the spread within the others.
		s.Within = spc.Spread{}
	}
	slices.Sort(values)
	s.Histogram, s.Chart = histogramOf(values), chartOf(valued)
	s.addWarnings(values)
	s.warnOfBatches(valued)
	return s
}

func batchOf(m *model.Measurement) Batch {
	b := Batch{ID: m.ID, Date: m.Date, Count: m.Count, Mean: m.Mean, Deviation: m.Deviation, Least: m.Mean, Greatest: m.Mean}
	if m.Values == nil {
		return b
	}
	b.HasValues, b.Least, b.Greatest = true, slices.Min(m.Values), slices.Max(m.Values)
	b.Count, b.Mean = len(m.Values), m.Values[0]
	if b.Least < b.Greatest { // Rounding would give equal values a deviation.
		b.Mean, b.Deviation = stat.MeanStdDev(m.Values, nil)
	}
	return b
}

func (s *Summary) warn(code, format string, args ...any) {
	s.Warnings = append(s.Warnings, message.New(code, format, args...))
}

func (s *Summary) addWarnings(values []float64) {
	if !s.Usable() {
		s.warn("quality.no_scatter", "its values do not differ, so they give no deviation, and the assumed one is used; measure more parts, or with a finer gauge")
		return
	}
	if s.Count < fewParts {
		// For normal parts, (N - 1)·s²/σ² has the χ² distribution, which gives the 95 % interval of σ/s.
		chi := distuv.ChiSquared{K: float64(s.Count - 1)}
		s.warn("quality.few_parts", "only %d parts are measured, so the true deviation may be %.2f to %.2f times the one found",
			s.Count, math.Sqrt(chi.K/chi.Quantile(0.975)), math.Sqrt(chi.K/chi.Quantile(0.025)))
	}
	if s.Drifts {
		s.warn("quality.drifts", "the means of its batches differ by more than chance, so the process drifts")
	}
	s.NotNormal = plainlyNotNormal(values)
}

// warnOfBatches names the batches that drift, that are sorted, or that repeat an earlier one.
func (s *Summary) warnOfBatches(batches []batchSeries) {
	var drifting, sorted []string
	serials := 0
	for _, b := range batches {
		serials += len(b.Serials)
	}
	repeats, repeated := spc.NewRepeats(serials), false
	for _, b := range batches {
		if b.Drifts {
			drifting = append(drifting, b.ID)
		} else if b.Sorted {
			sorted = append(sorted, b.ID)
		}
		if earlier := repeats.Add(b.ID, b.Values, b.Serials); earlier != "" && !repeated {
			s.warn("quality.recorded_twice", "the batch %s repeats values of %s, so those parts count twice; retire one of the two", b.ID, earlier)
			repeated = true
		}
	}
	if len(drifting) > 0 {
		s.warn("quality.drifts_within", "the size drifts within %s, so Cp and Cpk promise more than the parts hold; go by Pp and Ppk", message.List(drifting))
	}
	if len(sorted) > 0 {
		s.warn("quality.sorted", "the values of %s only rise or only fall, as in a sorted list, so they give no Cp or Cpk", message.List(sorted))
	}
}

// plainlyNotNormal is the test of Anderson and Darling at 0.1 %, for a departure that is also large enough to matter. It
// changes the values, which are sorted. With zᵢ as their scores, its statistic is
//
//	A² = -n - Σ (2i - 1)/n·(ln Φ(zᵢ) + ln(1 - Φ(zₙ₊₁₋ᵢ)))
//
// The factor 1 + 0.75/n + 2.25/n² allows for a mean and a deviation that come from the same values (D'Agostino and Stephens,
// Goodness-of-Fit Techniques, 1986).
func plainlyNotNormal(values []float64) bool {
	n := float64(len(values))
	if n < 8 || slices.Min(values) == slices.Max(values) {
		return false
	}
	spreadTies(values)
	mean, deviation := stat.MeanStdDev(values, nil)
	statistic := -n
	for i, value := range values {
		below, above := dist.Phi((value-mean)/deviation), dist.Phi((mean-values[len(values)-1-i])/deviation)
		statistic -= float64(2*i+1) / n * (math.Log(below) + math.Log(above))
	}
	significant, large := 1.44, n/200
	return statistic*(1+0.75/n+2.25/(n*n)) > max(significant, large)
}

// spreadTies spreads the equal ones among sorted readings evenly over the gauge's step, as rounding alone would fail a test
// of normality.
func spreadTies(values []float64) {
	step := stat.StdDev(values, nil) // A coarser gauge than this shows no shape at all.
	for i := 1; i < len(values); i++ {
		if gap := values[i] - values[i-1]; gap > 0 {
			step = min(step, gap)
		}
	}
	for from, to := 0, 0; from < len(values); from = to {
		for to < len(values) && values[to] == values[from] {
			to++
		}
		for i := from; i < to; i++ {
			values[i] += step * ((float64(i-from)+0.5)/float64(to-from) - 0.5)
		}
	}
}
