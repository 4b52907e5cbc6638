package life

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/predict"
)

// A Grid says how finely a life is drawn: in some even steps, and with each replacement if there are no more than Renewals.
type Grid struct{ Steps, Renewals int }

// Fine is for rates that have a closed form, and Coarse for those that take convolution or sampling. The steps of Coarse are
// among those of Fine.
var (
	Fine   = Grid{Steps: 48, Renewals: bandRenewals}
	Coarse = Grid{Steps: 12, Renewals: 16}
)

// Moments returns, in order, those at which to take the chance that some chains fail. All must wear. The peaks are among
// them. It is sparse if the replacements are too many to have each, and then has the one nearest to each step.
func (g Grid) Moments(chains []*chain.Chain, peaks ...chain.Moment) (moments []chain.Moment, sparse bool) {
	var clocks []float64
	for _, c := range chains {
		clocks = append(clocks, clocksOf(c)...)
	}
	clocks = slices.Compact(slices.Sorted(slices.Values(clocks)))
	whole := span{0, chains[0].Wears()[0].Life}
	if whole.count(clocks) <= float64(g.Renewals) {
		return momentsOf(clocks, whole, g.Steps, peaks), false
	}
	extra := slices.Clone(peaks)
	for _, every := range clocks[max(len(clocks)-2, 0):] {
		first, last := whole.replacements(every)
		for i := 0; i <= Coarse.Steps && first <= last; i++ {
			hours := every * math.Round(first+(last-first)*float64(i)/float64(Coarse.Steps))
			extra = append(extra, chain.Moment{Hours: hours}, chain.Moment{Hours: hours, Renewed: true})
		}
	}
	return momentsOf(nil, whole, 1, extra), true
}

// Chances gives the reject rate of a chain that has limits and wears, at any moment. It keeps the rates that were dear to
// find, as the product asks for them again. It is safe for concurrent use.
type Chances struct {
	chain *chain.Chain
	seed  uint64
	Cheap bool // every rate has a closed form

	mu    sync.Mutex
	known map[string]*predict.Prediction // by the ages of the parts
}

// NewChances returns the chances of a chain.
func NewChances(c *chain.Chain, seed uint64) *Chances {
	return &Chances{chain: c, seed: seed, Cheap: c.AtRates().Normal(), known: map[string]*predict.Prediction{}}
}

// At returns the prediction at one moment. It fails only if ctx ends.
func (c *Chances) At(ctx context.Context, m chain.Moment) (*predict.Prediction, error) {
	if c.Cheap {
		return Predict(ctx, c.chain.At(m), c.seed)
	}
	key := ""
	for _, every := range clocksOf(c.chain) {
		key += fmt.Sprintf("%.9g ", m.Age(every))
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.known[key] == nil {
		p, err := Predict(ctx, c.chain.At(m), c.seed)
		if err != nil {
			return nil, err
		}
		c.known[key] = p
	}
	return c.known[key], nil
}

// Predict returns the settled prediction of a chain with limits, at the worst ends of its envelopes. It fails only if ctx ends.
func Predict(ctx context.Context, c *chain.Chain, seed uint64) (worst *predict.Prediction, err error) {
	safe := false
	if !c.Normal() {
		_, safe = c.Extremes().Within(c, c.Noise())
	}
	for _, end := range c.Ends() {
		p, err := predict.Quick(end, safe, seed).Refine(ctx)
		if err != nil {
			return nil, err
		}
		// A rate that was seen counts for more than a bound.
		if worst == nil || p.Bound == worst.Bound && p.P > worst.P || worst.Bound && !p.Bound && p.P > 0 || p.Bound && worst.P == 0 {
			worst = p
		}
	}
	return worst, ctx.Err()
}
