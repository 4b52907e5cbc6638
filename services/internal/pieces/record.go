package pieces

import (
	"tolchain/model"
)

// A Reading is one value of one size of a piece.
type Reading struct {
	Of       string  `json:"of"`
	Batch    string  `json:"batch"`
	Value    float64 `json:"value"`
	Accuracy float64 `json:"accuracy,omitempty"`
	Time     string  `json:"time,omitempty"`
	Retired  bool    `json:"retired,omitempty"`
	Counts   bool    `json:"counts,omitempty"` // it is the value that is taken for its size
}

// Readings returns every value of a piece, the earliest first.
func Readings(p *model.Piece) []Reading {
	counting := map[string]string{}
	for _, r := range p.Sizes() {
		counting[r.Of] = r.Batch
	}
	all := []Reading{}
	for _, r := range p.Readings {
		all = append(all, Reading{r.Of, r.Batch, r.Value, r.Accuracy, r.Time, r.Retired, counting[r.Of] == r.Batch})
	}
	return all
}

// A Concession is a decision on a piece.
type Concession struct {
	ID       string             `json:"id"`
	Serial   string             `json:"serial"`
	Decision string             `json:"decision"`
	Reason   string             `json:"reason"`
	With     []string           `json:"with,omitempty"`
	Sizes    map[string]float64 `json:"sizes,omitempty"` // that it was decided on
}

// ConcessionOf returns a concession of a model as it is shown.
func ConcessionOf(c *model.Concession) Concession {
	return Concession{c.ID, c.Serial, c.Decision, c.Reason, c.With, c.Sizes}
}
