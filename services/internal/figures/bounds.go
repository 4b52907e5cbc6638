package figures

import "tolchain/solver"

// ProvedBounds writes the range within which a worst case that is only the best found is proved to lie. It is empty if the
// worst case is proved itself or has no bounds.
func ProvedBounds(r *solver.Requirement) string {
	if w := r.WorstCase; w != nil && !w.Proved && w.Bounds != nil {
		return Span(Ends(r, w.Bounds.Min, w.Bounds.Max))
	}
	return ""
}
