package solver

import "tolchain/solver/internal/shop"

// Measured sums up the batches of one dimension or cut. Its deviation is that of all the parts together.
type Measured struct {
	Batch
	Unit     string   `json:"unit"`
	Limits   *Range   `json:"limits,omitempty"`
	Drift    *float64 `json:"drift,omitempty"`  // of the last batch's mean from the first's
	Drifts   bool     `json:"drifts,omitempty"` // the means differ by more than chance
	Batches  []Batch  `json:"batches"`
	Warnings []string `json:"warnings,omitempty"`
}

// A Batch is the statistics of some measured parts.
type Batch struct {
	ID        string   `json:"id,omitempty"`
	Count     int      `json:"count"`
	Mean      float64  `json:"mean"`
	Deviation float64  `json:"deviation"`
	Pp        *float64 `json:"pp,omitempty"`
	Ppk       *float64 `json:"ppk,omitempty"`
}

func measuredOf(_ string, m *shop.Measured) *Measured {
	batch := func(id string, count int, mean, deviation float64) Batch {
		b := Batch{ID: id, Count: count, Mean: tidy(mean), Deviation: digits(deviation, 10)}
		if l := m.Limits; l != nil {
			b.Pp, b.Ppk = optional(digits(l.Width()/(6*deviation), 8)), optional(digits(min(l.Hi-mean, mean-l.Lo)/(3*deviation), 8))
		}
		return b
	}
	out := &Measured{Batch: batch("", m.Count, m.Mean, m.Deviation), Unit: m.Unit, Drifts: m.Drifts, Warnings: m.Warnings}
	if m.Limits != nil {
		out.Limits = &Range{fine(m.Limits.Lo), fine(m.Limits.Hi)}
	}
	if len(m.Batches) > 1 {
		out.Drift = new(fine(m.Drift))
	}
	if m.Error != "" {
		out.Warnings = append([]string{m.Error}, m.Warnings...)
	}
	for _, b := range m.Batches {
		out.Batches = append(out.Batches, batch(b.ID, b.Count, b.Mean, b.Deviation))
	}
	return out
}
