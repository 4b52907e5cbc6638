package predict

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
)

// A Prediction is the reject rate of one chain.
type Prediction struct {
	Rate
	Settled bool // false for a first estimate
	chain   *chain.Chain
	seed    uint64
	plane   *plane // for a linear chain of normal sizes

	mu    sync.Mutex
	modes []*mode // what sampling has learnt about where it fails; nil until it has run
	space *space
}

// A plane is a linear chain of normal sizes: mean + Σ weight·source.
type plane struct {
	mean, sigma float64
	weights     map[string]float64
	limits      expr.Interval
}

// tails returns the shares below and above the limits, Φ((Lo - mean)/σ) and Φ((mean - Hi)/σ).
func (p *plane) tails() (below, above float64) {
	if p.sigma == 0 {
		if p.limits.Has(p.mean) {
			return 0, 0
		}
		return 1, 0
	}
	return dist.Phi((p.limits.Lo - p.mean) / p.sigma), dist.Phi((p.mean - p.limits.Hi) / p.sigma)
}

// sources returns the sources of the plane in a fixed order, so that sums over them come out the same each time.
func (p *plane) sources() []string { return slices.Sorted(maps.Keys(p.weights)) }

// NormalRate returns the reject rate that a chain would have if it were normal.
func NormalRate(c *chain.Chain, mean, sigma float64) float64 {
	below, above := (&plane{mean: mean, sigma: sigma, limits: limitsOf(c)}).tails()
	return min(below+above, 1)
}

// Quick returns the prediction of a chain with limits in about the time of a few evaluations. It is settled where a
// closed form exists. Safe says that the chain is proved to hold whenever every link is within its own limits.
func Quick(c *chain.Chain, safe bool, seed uint64) *Prediction {
	p := &Prediction{chain: c, seed: seed, Settled: true}
	point, slopes := expr.NewPoint(c.Tape), make([]float64, len(c.Links))
	mean := point.Eval(c.Means())
	_, linear := c.Tape.Affine() // A closing that has only one size to choose from leaves its chain linear.
	smooth := (c.Aligned == nil || linear) && !math.IsNaN(mean) && point.Gradient(0, slopes)
	bounded := !slices.ContainsFunc(c.Links, func(link chain.Link) bool {
		lo, hi := link.Distribution.Support()
		return !link.Limits.Has(lo) || !link.Limits.Has(hi)
	})
	if !smooth {
		clear(slopes)
	}
	weights, byLink := c.Spread(slopes)
	sigma := Sigma(byLink)
	switch byPieces, hasPieces := normalPieces(c); {
	case c.Normal():
		p.plane = &plane{mean, sigma, weights, limitsOf(c)}
		p.Rate = exactly(NormalRate(c, mean, sigma), Exact)
	case bounded && safe && (c.Program == nil || !c.Program.MayJam) && !c.Tape.Has(expr.Redraw): // A sorted size may be misread by more than the worst case allows.
		p.Rate = exactly(0, Exact)
	case hasPieces:
		p.Rate = byPieces
	case sigma > 0:
		p.Rate, p.Settled = Rate{P: NormalRate(c, mean, sigma), High: 1, By: NormalTheory}, false
	default:
		s := newSpace(c).sampler(stream(seed, streamRare))
		samples := 2e6 / s.cost
		if c.Method == model.Statistical { // With fewer, a chain that has shown no reject would still fail by the bound on its rate.
			samples = max(samples, 1280)
		}
		p.Rate, p.Settled = s.count(new(tally), min(4096, samples)), false
	}
	return p
}

// Sigma returns the standard deviation, given each link's part of the variance. Correlations can cancel those parts, so a
// sum within their rounding is zero.
func Sigma(byLink []float64) float64 {
	variance, size := 0.0, 0.0
	for _, part := range byLink {
		variance, size = variance+part, size+math.Abs(part)
	}
	if variance <= 1e-13*size {
		return 0
	}
	return math.Sqrt(variance)
}

// Refine returns the settled prediction.
func (p *Prediction) Refine(ctx context.Context) (*Prediction, error) {
	if p.Settled {
		return p, nil
	}
	refined := &Prediction{chain: p.chain, seed: p.seed, Settled: true}
	if terms, constant, ok := independentTerms(p.chain); ok {
		var err error
		refined.Rate, err = convolve(ctx, terms, constant, limitsOf(p.chain))
		return refined, err
	}
	for _, byCases := range []func(context.Context, *chain.Chain) (Rate, bool, error){convolveGroups, convolvePieces} {
		if rate, ok, err := byCases(ctx, p.chain); ok || err != nil {
			refined.Rate = rate
			return refined, err
		}
	}
	var err error
	refined.space = searchSpace(p.chain)
	refined.Rate, refined.modes, err = estimate(ctx, refined.space, p.seed, true)
	return refined, err
}
