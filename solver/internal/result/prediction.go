package result

// A Prediction is a reject rate with its 95 % interval, all in parts per million.
type Prediction struct {
	RejectPPM float64 `json:"reject_ppm"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
	// By is exact, convolution, monte_carlo, importance_sampling or subset_simulation; or, while it is being refined,
	// normal_theory or independent.
	By          string  `json:"by"`
	UpperBound  bool    `json:"upper_bound,omitempty"`  // no reject was found, and the rate is below RejectPPM
	UnclosedPPM float64 `json:"unclosed_ppm,omitempty"` // the rejects in which the chain has no value at all
	Evaluations int     `json:"evaluations,omitempty"`  // of the chain, if it was sampled
}

// A Histogram holds counts of samples in bins of equal width.
type Histogram struct {
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	Counts []int64 `json:"counts"`
}

// MonteCarlo describes a run of plain sampling. The Prediction is nil without limits.
type MonteCarlo struct {
	Samples int     `json:"samples"`
	Seed    uint64  `json:"seed"`
	Mean    float64 `json:"mean"`
	Sigma   float64 `json:"sigma"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	*Prediction
	Quantiles map[string]float64 `json:"quantiles"` // by the share below them, such as "0.5"
	Histogram Histogram          `json:"histogram"`
}

// Yield is the rate at which a product fails any of its requirements.
type Yield struct {
	Prediction
	IndependentRejectPPM float64     `json:"independent_reject_ppm"` // if the requirements failed independently
	Incomplete           []string    `json:"incomplete,omitempty"`   // requirements left out for an error (the first 100)
	Refining             bool        `json:"refining,omitempty"`
	MonteCarlo           *Prediction `json:"monte_carlo,omitempty"`
	Worn                 *Yield      `json:"worn,omitempty"`
	Made                 *Yield      `json:"made,omitempty"`
	// InConditions says that it also counts the units that fail only in an operating condition, which may be one with hours of wear.
	InConditions bool `json:"in_conditions,omitempty"`
	// Peak, in the worn yield, takes each requirement at its own worst moment. It is nil if those are all at the end.
	Peak *Yield `json:"peak,omitempty"`
	// Life, in the worn yield, follows all requirements together over the hours. It comes last, and is nil if nothing wears.
	Life *ProductLife `json:"life,omitempty"`
}
