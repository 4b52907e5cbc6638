package serial

import "tolchain/solver/internal/result"

// Limits returns the limits that a dimension, or an operation as "process.id", is made to. They are nil if its plan gives it none.
func (bench *Bench) Limits(of string) (limits *result.Range, unit string) {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	link, found := bench.shop.Size(of)
	if !found {
		return nil, ""
	}
	return &result.Range{Min: result.Fine(link.Limits.Lo), Max: result.Fine(link.Limits.Hi)}, link.Unit
}
