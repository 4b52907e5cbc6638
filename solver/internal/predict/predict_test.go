package predict_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/predict"
)

var phi = distuv.UnitNormal.CDF

// normal returns a standard normal link.
func normal(id string) chain.Link {
	return chain.Link{
		ID: id, Key: id, Limits: expr.Interval{Lo: -3, Hi: 3}, Distribution: dist.Normal{S: 1}, Mix: []chain.Share{{Source: id, Weight: 1}},
	}
}

func normals(count int) (links []chain.Link) {
	for i := range count {
		links = append(links, normal(fmt.Sprint("n", i)))
	}
	return links
}

// uniform returns a link that is uniform from 0 to 1.
func uniform(id string) chain.Link {
	link := normal(id)
	link.Limits, link.Distribution = expr.Interval{Hi: 1}, dist.Uniform{Hi: 1}
	return link
}

// correlated returns a link whose score has a correlation with that of another source.
func correlated(link chain.Link, source string, r float64) chain.Link {
	link.Mix = []chain.Share{{Source: source, Weight: r}, {Source: link.Key, Weight: math.Sqrt(1 - r*r)}}
	return link
}

type formula func(b *expr.Builder, x []int) int

func sum(b *expr.Builder, x []int) int {
	terms := make([]expr.Term, len(x))
	for i, node := range x {
		terms[i] = expr.Term{Node: node, Weight: 1}
	}
	return b.Sum(0, terms...)
}

func squares(b *expr.Builder, x []int) int {
	squared := make([]int, len(x))
	for i, node := range x {
		squared[i] = b.Mul(node, node)
	}
	return sum(b, squared)
}

func exponential(b *expr.Builder, x []int) int { return b.Call(expr.Exp, "", sum(b, x)) }

// below returns a chain that has only an upper limit.
func below(limit float64, f formula, links ...chain.Link) *chain.Chain {
	b, x := new(expr.Builder), make([]int, len(links))
	for i := range x {
		x[i] = b.Var()
	}
	return &chain.Chain{Tape: b.Tape(f(b, x)), Links: links, Min: math.Inf(-1), Max: limit}
}

func between(least, greatest float64, f formula, links ...chain.Link) *chain.Chain {
	c := below(greatest, f, links...)
	c.Min = least
	return c
}

func settled(t *testing.T, c *chain.Chain) *predict.Prediction {
	t.Helper()
	p, err := predict.Quick(c, false, 1).Refine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkRate allows twice the rate's own 95 % interval, which must itself be as narrow as is promised.
func checkRate(t *testing.T, got predict.Rate, want float64) {
	t.Helper()
	if math.Abs(got.P-want) > got.High-got.Low+1e-9*want || got.Rough() {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestRatesInClosedForm(t *testing.T) {
	a, b, c := uniform("a"), uniform("b"), uniform("c")
	for name, c := range map[string]struct {
		chain *chain.Chain
		want  float64
		by    string
	}{
		"a sum of normal sizes":   {between(-6, 8, sum, normals(4)...), phi(-3) + phi(-4), predict.Exact},
		"correlated normal sizes": {below(6, sum, normal("a"), correlated(normal("b"), "a", 0.5)), phi(-6 / math.Sqrt(3)), predict.Exact},
		// The corner of the unit cube beyond 3 - d has the volume d³/6.
		"a sum of uniform sizes":  {between(0.3, 2.9, sum, a, b, c), (0.027 + 0.001) / 6, predict.Convolution},
		"the very end of a range": {below(2.999, sum, a, b, c), 1e-9 / 6, predict.Convolution},
		// The integral of Φ is zΦ(z) + φ(z).
		"a uniform and a normal size": {
			below(4, sum, a, normal("n")),
			-3*phi(-3) + distuv.UnitNormal.Prob(3) + 4*phi(-4) - distuv.UnitNormal.Prob(4), predict.Convolution,
		},
		"a common reject":       {below(4, squares, normals(2)...), math.Exp(-2), predict.MonteCarlo},
		"rejects on a ring":     {below(25, squares, normals(2)...), math.Exp(-12.5), predict.ImportanceSampling},
		"rejects on both sides": {between(math.Exp(-9), math.Exp(9), exponential, normals(4)...), 2 * phi(-4.5), predict.ImportanceSampling},
		"rejects all around":    {below(55, squares, normals(24)...), distuv.ChiSquared{K: 24}.Survival(55), predict.ImportanceSampling},
		"a thin slab at a slant": {between(1e-9, math.Inf(1), func(b *expr.Builder, x []int) int {
			return b.Power(sum(b, x), 2, "")
		}, normals(4)...), 1 - 2*phi(-math.Sqrt(1e-9)/2), predict.SubsetSimulation},
		"a root that has no value": {below(100, func(b *expr.Builder, x []int) int {
			return b.Power(b.Sum(4, expr.Term{Node: x[0], Weight: 1}), 0.5, "")
		}, normal("a")), phi(-4), predict.ImportanceSampling},
	} {
		t.Run(name, func(t *testing.T) {
			got := settled(t, c.chain)
			checkRate(t, got.Rate, c.want)
			if got.By != c.by {
				t.Errorf("it is found by %s, want %s", got.By, c.by)
			}
		})
	}
}

// The sum of two vectors whose components are standard normal has a length above r with the chance exp(-r²/4).
func TestVectorsWithRandomPhases(t *testing.T) {
	var links []chain.Link
	for _, id := range []string{"a", "b"} {
		length, phase := normal(id), uniform(id+".phase")
		length.Distribution = dist.Of(model.Distribution{Kind: model.Rayleigh, SigmaLevel: 3}, 0, math.Sqrt(-2*math.Log(2*phi(-3))))
		phase.Owner, phase.Distribution = id, dist.Uniform{Lo: -math.Pi, Hi: math.Pi}
		links = append(links, length, phase)
	}
	c := below(49, func(b *expr.Builder, x []int) int {
		component := func(op expr.Op) int {
			return sum(b, []int{b.Mul(x[0], b.Call(op, "", x[1])), b.Mul(x[2], b.Call(op, "", x[3]))})
		}
		return squares(b, []int{component(expr.Cos), component(expr.Sin)})
	}, links...)
	checkRate(t, settled(t, c).Rate, math.Exp(-49.0/4))
}

func TestQuickIsSettledOnlyInClosedForm(t *testing.T) {
	bounded := below(2, sum, uniform("a"), uniform("b"))
	if p := predict.Quick(bounded, true, 1); !p.Settled || p.High != 0 {
		t.Errorf("bounded sizes whose worst case holds give %+v", p.Rate)
	}
	if p := predict.Quick(bounded, false, 1); p.Settled || p.By != predict.NormalTheory {
		t.Errorf("without that proof, they give %+v", p.Rate)
	}
}

func TestRefineEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := predict.Quick(below(25, squares, normals(2)...), false, 1).Refine(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTogether(t *testing.T) {
	a, b := normal("a"), normal("b")
	for name, c := range map[string]struct {
		chains []*chain.Chain
		want   float64
	}{
		"one chain twice":           {[]*chain.Chain{below(4, sum, a), below(4, sum, a)}, phi(-4)},
		"one within another":        {[]*chain.Chain{below(4, sum, a), below(4.2, sum, a)}, phi(-4)},
		"opposite sides":            {[]*chain.Chain{below(4, sum, a), between(-4, 99, sum, a)}, 2 * phi(-4)},
		"independent":               {[]*chain.Chain{below(1, sum, a), below(1, sum, b)}, 1 - phi(1)*phi(1)},
		"rates that add up above 1": {[]*chain.Chain{below(-0.5, sum, a), below(-0.5, sum, b)}, 1 - phi(-0.5)*phi(-0.5)},
		// Two normal values with a correlation of r are both negative with the chance 1/4 + asin(r)/2π.
		"correlated":              {[]*chain.Chain{below(0, sum, a), below(0, sum, a, b)}, 0.75 - 1.0/8},
		"a sampled one within":    {[]*chain.Chain{below(3, sum, a), below(math.Exp(3.2), exponential, a)}, phi(-3)},
		"a convolved one, within": {[]*chain.Chain{below(0.99, sum, uniform("u")), below(0.995, sum, uniform("u"))}, 0.01},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := predict.Together(t.Context(), []*predict.Prediction{settled(t, c.chains[0]), settled(t, c.chains[1])}, 1)
			if err != nil {
				t.Fatal(err)
			}
			checkRate(t, got, c.want)
		})
	}
}

// settle gives each unsettled group its rate, and returns how many chains they had.
func settle(t *testing.T, p *predict.Product) (chains int) {
	t.Helper()
	for _, group := range p.Unsettled() {
		rate, err := predict.Together(t.Context(), group.Predictions, 1)
		if err != nil {
			t.Fatal(err)
		}
		p.Settle(group, rate)
		chains += len(group.Predictions)
	}
	return chains
}

func TestAProductSettlesAgainOnlyTheGroupThatChanged(t *testing.T) {
	var p predict.Product
	one := func(source string) *predict.Prediction { return settled(t, below(2, sum, normal(source))) }
	for _, step := range []struct {
		name, id   string
		prediction *predict.Prediction
		unsettled  int
		holds      float64
	}{
		{"a first chain", "first", one("a"), 1, phi(2)},
		{"an independent chain", "second", one("b"), 1, phi(2) * phi(2)},
		{"a copy of the first", "copy", one("a"), 2, phi(2) * phi(2)},
		{"the copy moves to the second", "copy", one("b"), 3, phi(2) * phi(2)},
		{"the first goes", "first", nil, 0, phi(2)},
		{"the second goes", "second", nil, 1, phi(2)},
		{"the last goes, and leaves no trace", "copy", nil, 0, 1},
	} {
		p.Set(step.id, step.prediction)
		if got := settle(t, &p); got != step.unsettled {
			t.Errorf("%s: %d chains are settled again, want %d", step.name, got, step.unsettled)
		}
		if got, want := p.Rate().P, 1-step.holds; math.Abs(got-want) > 1e-9*want {
			t.Errorf("%s: the rate is %v, want %v", step.name, got, want)
		}
	}
}

func TestAProductIgnoresTheRateOfAGroupThatHasChangedMeanwhile(t *testing.T) {
	var p predict.Product
	p.Set("a", settled(t, below(1, sum, normal("a"))))
	stale := p.Unsettled()[0]
	p.Set("a", settled(t, below(2, sum, normal("a"))))
	p.Settle(stale, stale.Predictions[0].Rate)
	settle(t, &p)
	checkRate(t, p.Rate(), phi(-2))
	checkRate(t, p.Independent(), phi(-2))
}

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestPlainSampling(t *testing.T) {
	const n = 200_001 // This is no whole number of blocks.
	chains := []*chain.Chain{below(4, sum, normals(4)...), below(0.9, sum, uniform("u"))}
	samples, together, err := predict.Plain(t.Context(), chains, n, 1, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := samples[0]
	checkRate(t, s.Rate, phi(-2))
	checkRate(t, together, 1-0.9*phi(2))
	quantile, _ := s.Quantile(phi(1))
	near(t, "the mean, sigma and the quantile at one sigma", []float64{s.Mean, s.Sigma, quantile}, []float64{0, 2, 2}, 0.02)
	near(t, "the range of a uniform size", []float64{samples[1].Min, samples[1].Max}, []float64{0, 1}, 1e-4)
	from, to, counts := s.Histogram()
	total := int64(0)
	for _, count := range counts {
		total += count
	}
	if total != n || len(counts) > 80 || from > s.Min || to < s.Max {
		t.Errorf("the histogram has %d samples in %d bins, from %v to %v", total, len(counts), from, to)
	}
	if others, _, _ := predict.Plain(t.Context(), chains, n, 1, 3, nil); !reflect.DeepEqual(samples, others) {
		t.Error("three cores give other numbers than one")
	}
}

func TestSharesOfAChainWithNoSlope(t *testing.T) {
	// The variances of a² and 2b² are as 1 to 4.
	c := below(99, func(b *expr.Builder, x []int) int { return squares(b, []int{x[0], b.Scale(x[1], math.Sqrt2)}) }, normals(3)...)
	shares, err := predict.Shares(t.Context(), c, 1)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the shares", shares, []float64{0.2, 0.8, 0}, 0.02)
}

func TestDrawKeepsTheCorrelation(t *testing.T) {
	b := new(expr.Builder)
	both := b.Tape(b.Var(), b.Var())
	var first, second []float64
	for _, point := range predict.Draw(below(99, sum, normal("a"), correlated(normal("b"), "a", -0.6)), both, 100, 1) {
		first, second = append(first, point[0]), append(second, point[1])
	}
	near(t, "the correlation", []float64{stat.Correlation(first, second, nil)}, []float64{-0.6}, 0.02)
}

func TestTheTailOfANormalSum(t *testing.T) {
	// Sigma is 5, and the limits are at ±4σ, so the rate of ±3σ uses three quarters of the room.
	c := between(-20, 20, func(b *expr.Builder, x []int) int { return sum(b, []int{b.Scale(x[0], 3), b.Scale(x[1], 4)}) }, normals(2)...)
	c.MaxRejectPPM = 2e6 * phi(-3)
	tail := predict.TailOf(c, 2*phi(-4), []float64{0, 0}, 0, expr.Interval{Lo: 20, Hi: 20})
	near(t, "the room that is used", []float64{tail.Used}, []float64{0.75}, 0.03)
	near(t, "the elasticities", tail.Elasticity, []float64{0.36, 0.64}, 0.02)
}
