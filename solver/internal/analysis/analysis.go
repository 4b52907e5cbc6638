// Package analysis solves one chain, as a list of stages. The quick ones give the closed forms and the first estimates, and
// the refining ones all that takes sampling.
package analysis

import (
	"context"
	"slices"

	"tolchain/internal/message"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/life"
	"tolchain/solver/internal/predict"
	"tolchain/solver/internal/result"
)

// A Detail says how much of a requirement's results is refined. Each holds those that follow it.
type Detail int

// The details.
const (
	Everything Detail = iota
	Outcomes          // verdicts and rates, and of a life only its worst moment
	Verdicts          // the same, but no rate that decides no verdict
)

// Options adjust an analysis.
type Options struct {
	Seed   uint64 // of all sampling
	Detail Detail
	// NoShape leaves out the sampled picture of the distribution, and the figures that are corrected by it. No verdict rests on those.
	NoShape bool
}

// An Analysis is the solution of one chain. Once it is handed out it never changes; refining makes a new one.
type Analysis struct {
	Chain      *chain.Chain // with its envelopes at their worst ends; nil if it did not compile
	Result     *result.Requirement
	Noise      result.Noise
	Extremes   chain.Extremes
	Prediction *predict.Prediction // nil without limits, or after an error
	Band       *expr.Interval      // holds all but the allowed rejects, half on each side; nil if it is not known
	OtherEnds  []*Analysis         // the same at the other ends of its envelopes
	AtPeak     *Analysis           // the same at the worst moment of its life, if that is not the end
	PeakMoment chain.Moment
	Chances    *life.Chances // its reject rate at any moment, if it has limits and its whole life has been followed

	options     Options
	holds       bool    // the worst case is within the limits
	safe        bool    // and that is proved
	mean        float64 // to first order, at this end of any drifts
	sharesKnown bool    // those of its closing have been worked out
}

// Failed returns the analysis of a chain that cannot be solved. The chain is nil if it did not compile.
func Failed(c *chain.Chain, err error) *Analysis {
	fault := message.Of(err)
	return &Analysis{Chain: c, Result: &result.Requirement{Verdict: result.Error, Error: fault.Text, ErrorCoded: &fault}}
}

// Of gives all that needs no long sampling.
func Of(c *chain.Chain, options Options) *Analysis {
	var ends []*Analysis
	extremes := c.FirstExtremes()
	for _, end := range c.Ends() {
		a := &Analysis{Chain: end, Noise: result.Noise(end.Noise()), Extremes: extremes, options: options}
		for _, run := range quickStages {
			if err := run(a); err != nil {
				return Failed(end, err)
			}
		}
		ends = append(ends, a)
	}
	return worstEnd(ends)
}

// Refined returns the analysis with the figures that take sampling or convolution, and with its life if it wears. It fails
// only if ctx ends.
func (a *Analysis) Refined(ctx context.Context) (*Analysis, error) {
	return a.through(ctx, slices.Concat(momentStages, lifeStages))
}

// Predicted returns the analysis with a settled prediction, and nothing else refined.
func (a *Analysis) Predicted(ctx context.Context) (*Analysis, error) {
	return a.through(ctx, []stage{{always, (*Analysis).settlePrediction}})
}

// through returns a copy of the analysis after those of some stages that apply to it.
func (a *Analysis) through(ctx context.Context, stages []stage) (*Analysis, error) {
	a = a.copy()
	for _, s := range stages {
		if !s.applies(a) {
			continue
		}
		if err := s.run(a, ctx); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// copy returns an analysis whose result may be changed. The maps and slices in that are still shared, so a stage replaces them.
func (a *Analysis) copy() *Analysis {
	copied := *a
	copied.Result = new(*a.Result)
	return &copied
}

func (a *Analysis) warn(code, format string, args ...any) {
	a.addWarning(message.New(code, format, args...))
}

func (a *Analysis) addWarning(warning message.Message) {
	r := a.Result
	r.Warnings, r.WarningsCoded = append(slices.Clip(r.Warnings), warning.Text), append(slices.Clip(r.WarningsCoded), warning)
}
