package quality_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"tolchain/model"
	"tolchain/solver/internal/quality"
)

type batches = []*model.Measurement

func summarised(count int, mean, deviation float64) *model.Measurement {
	return &model.Measurement{Count: count, Mean: mean, Deviation: deviation}
}

func listed(values ...float64) *model.Measurement { return &model.Measurement{Values: values} }

// evenly returns a batch whose values lie at evenly spaced quantiles.
func evenly(count int, quantile func(float64) float64) *model.Measurement {
	values := make([]float64, count)
	for i := range values {
		values[i] = quantile((float64(i) + 0.5) / float64(count))
	}
	return listed(values...)
}

func TestBatchesPoolAsIfTheirPartsWereOneBatch(t *testing.T) {
	// The parts are 1 to 9, whose mean is 5 and whose sample variance is 7.5.
	for name, given := range map[string]batches{
		"one list":             {listed(1, 2, 3, 4, 5, 6, 7, 8, 9)},
		"lists of unlike size": {listed(9), listed(1, 2, 3), listed(4, 5, 6, 7, 8)},
		"a list and a summary": {summarised(3, 2, 1), listed(4, 5, 6, 7, 8, 9)},
	} {
		s := sum(given)
		if s.Count != 9 || math.Abs(s.Mean-5) > 1e-12 || math.Abs(s.Deviation-math.Sqrt(7.5)) > 1e-12 {
			t.Errorf("%s: got %d parts, a mean of %v and a deviation of %v", name, s.Count, s.Mean, s.Deviation)
		}
	}
}

func TestDatedBatchesGoInOrderAndTheOthersStay(t *testing.T) {
	s := sum(batches{
		{ID: "late", Date: "2026-03-01", Values: []float64{7}},
		{ID: "undated", Values: []float64{1}},
		{ID: "early", Date: "2026-01-01", Values: []float64{4}},
	})
	var order []string
	for _, b := range s.Batches {
		order = append(order, b.ID)
	}
	if !slices.Equal(order, []string{"early", "undated", "late"}) || s.Drift != 3 {
		t.Errorf("the order is %v, and the drift %v", order, s.Drift)
	}
}

func TestWarnings(t *testing.T) {
	// Two batches of 31 parts with a deviation of 1 have F = 15.5·difference². The 1 % point of F(1, 60) is 7.08, so a
	// difference of 0.676 decides.
	for name, c := range map[string]struct {
		given batches
		codes []string
	}{
		"enough parts":         {batches{summarised(30, 5, 1)}, nil},
		"too few parts":        {batches{summarised(29, 5, 1)}, []string{"quality.few_parts"}},
		"equal readings":       {batches{listed(0.1, 0.1, 0.1)}, []string{"quality.no_scatter"}},
		"a difference by luck": {batches{summarised(31, 5, 1), summarised(31, 5.67, 1)}, nil},
		"a drift":              {batches{summarised(31, 5, 1), summarised(31, 5.68, 1)}, []string{"quality.drifts"}},
	} {
		var codes []string
		for _, warning := range sum(c.given).Warnings {
			codes = append(codes, warning.Code)
		}
		if !slices.Equal(codes, c.codes) {
			t.Errorf("%s: got %v, want %v", name, codes, c.codes)
		}
	}
}

func TestTheIntervalOfADeviationIsThatOfTheTables(t *testing.T) {
	// With 9 degrees of freedom, the 2.5 % points of χ² are 2.700 and 19.023.
	const want = "only 10 parts are measured, so the true deviation may be 0.69 to 1.83 times the one found"
	if got := sum(batches{summarised(10, 5, 1)}).Warnings[0].Text; got != want {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAPlainDepartureIsNotNormal(t *testing.T) {
	normal := distuv.UnitNormal.Quantile
	for name, c := range map[string]struct {
		given     *model.Measurement
		notNormal bool
	}{
		"normal":                    {evenly(200, normal), false},
		"normal, on a coarse gauge": {evenly(500, func(p float64) float64 { return math.Round(normal(p) / 0.8) }), false},
		"too few to tell":           {listed(1, 1, 1, 1, 1, 1, 9), false},
		"skewed":                    {evenly(200, distuv.Exponential{Rate: 1}.Quantile), true},
		"two peaks":                 {evenly(200, func(p float64) float64 { return normal(p) + math.Copysign(3, p-0.5) }), true},
	} {
		before := slices.Clone(c.given.Values)
		if got := sum(batches{c.given}).NotNormal; got != c.notNormal {
			t.Errorf("%s: NotNormal is %v", name, got)
		}
		if !slices.Equal(c.given.Values, before) {
			t.Errorf("%s: the test has changed the model's values", name)
		}
	}
}

func TestNeverNegative(t *testing.T) {
	for name, c := range map[string]struct {
		given *model.Measurement
		want  bool
	}{
		"values from zero up":        {listed(0, 0, 0, 5), true},
		"a negative value":           {listed(-0.1, 4, 5), false},
		"a mean above the deviation": {summarised(50, 2, 1), true},
		"a mean below the deviation": {summarised(50, 1, 2), false},
	} {
		if got := sum(batches{c.given}).NeverNegative(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func warningCodes(s *quality.Summary) (codes []string) {
	for _, warning := range s.Warnings {
		codes = append(codes, warning.Code)
	}
	return codes
}

// stepped returns 40 parts that go up and down by one, and whose second half is higher by a step.
func stepped(step float64) *model.Measurement {
	batch := &model.Measurement{ID: "lot"}
	for i := range 40 {
		batch.Values = append(batch.Values, float64(i%2)+step*float64(i/20))
	}
	return batch
}

func TestAStepWithinABatchIsFlagged(t *testing.T) {
	steady, moved := sum(batches{stepped(0)}), sum(batches{stepped(8)})
	if steady.Batches[0].DriftsWithin || slices.ContainsFunc(steady.Chart.Points, func(p quality.Point) bool { return p.Beyond || p.InRun }) {
		t.Errorf("a steady batch is flagged: %+v", steady.Chart)
	}
	if first := moved.Chart.Points[0]; !first.Beyond || !first.InRun || !slices.Contains(warningCodes(moved), "quality.drifts_within") {
		t.Errorf("the first point is %+v, and the warnings are %v", first, moved.Warnings)
	}
}

func TestALargeBatchIsChartedInBlocks(t *testing.T) {
	batch := &model.Measurement{Values: slices.Repeat([]float64{1, 3, 2}, 10_000)}
	s, parts := sum(batches{batch}), 0
	for _, p := range s.Chart.Points {
		parts += p.Count
	}
	if len(s.Chart.Points) != 150 || parts != 30_000 || math.Abs(s.Chart.Centre-2) > 1e-9 {
		t.Errorf("%d points hold %d parts about %v", len(s.Chart.Points), parts, s.Chart.Centre)
	}
}

func TestEachBinHoldsAsManyOfTheGaugesReadings(t *testing.T) {
	batch := listed()
	for i := range 12 {
		batch.Values = append(batch.Values, 50+0.001*float64(i))
	}
	if h := sum(batches{batch}).Histogram; !slices.Equal(h.Counts, []int64{3, 3, 3, 3}) || math.Abs(h.From-49.9995) > 1e-9 {
		t.Errorf("got %+v", h)
	}
}

func TestABatchThatIsRecordedTwiceGetsAWarning(t *testing.T) {
	first := &model.Measurement{ID: "a", Values: []float64{1, 3, 2}, Serials: []string{"A", "B", "C"}}
	for name, c := range map[string]struct {
		second *model.Measurement
		twice  bool
	}{
		"the same values":            {listed(1, 3, 2), true},
		"the same pieces, reordered": {&model.Measurement{Values: []float64{3, 1}, Serials: []string{"B", "A"}}, true},
		"other values":               {listed(1, 2, 3), false},
	} {
		if got := slices.Contains(warningCodes(sum(batches{first, c.second})), "quality.recorded_twice"); got != c.twice {
			t.Errorf("%s: the warning is given: %v", name, got)
		}
	}
}

func sum(given []*model.Measurement) *quality.Summary {
	var digests []*quality.Digest
	for _, batch := range given {
		digests = append(digests, quality.DigestOf(batch))
	}
	return quality.Sum(digests)
}
