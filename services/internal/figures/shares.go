package figures

import (
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// Shares says how much each contributor counts in a requirement, and of what.
type Shares struct {
	Heading message.Message     // of their column
	Note    message.Message     // to stand beside them; it is empty if they need none
	Links   map[string]*float64 // by the ids of the links; one that has no share gives nil
	Zones   map[string]float64  // by the frame, for all the parameters of its zone and clearance together
}

// SharesOf picks the shares that go with a requirement's method: of the worst case, or of the variance. web/src/figures/shares.ts
// has the same rule.
func SharesOf(r *solver.Requirement) Shares {
	if r.WorstCase == nil || r.WorstCase.SharesBy == "" {
		return SharesOfVariance(r)
	}
	s := Shares{Heading: message.New("figures.share_of_worst_case", "Share of the worst case"), Links: map[string]*float64{}, Zones: map[string]float64{}}
	if r.WorstCase.SharesBy == solver.EstimatedShares {
		s.Note = message.New("figures.shares_estimated", "The chain is not linear, so the shares of the worst case are linear estimates.")
	}
	for id, link := range r.Links {
		s.Links[id] = new(r.WorstCase.Shares[id])
		if link.Frame != "" {
			s.Zones[link.Frame] += r.WorstCase.Shares[id]
		}
	}
	return s
}

// SharesOfVariance returns those, whatever the method.
func SharesOfVariance(r *solver.Requirement) Shares {
	s := Shares{Heading: message.New("figures.share_of_variance", "Share of the variance"), Links: map[string]*float64{}, Zones: r.Zones}
	if r.Method == model.WorstCase {
		s.Note = message.New("figures.shares_not_split", "This worst case is not a sum over the links, so the shares are of the variance.")
	}
	for id, link := range r.Links {
		s.Links[id] = link.Share
	}
	return s
}
