package spc

import (
	"fmt"
	"slices"
)

const (
	fewestRepeated = 3  // Fewer values than this may agree by chance.
	startLength    = 20 // is how many values at the start of two batches show that one goes on from the other
)

// Repeats finds batches of one size that hold the same parts. The zero value knows no batch.
type Repeats struct {
	byValues map[string]string
	byPiece  map[piece]string
}

type piece struct {
	serial string
	value  float64
}

// NewRepeats returns one with room for some values that have serials.
func NewRepeats(serials int) *Repeats {
	return &Repeats{byValues: map[string]string{}, byPiece: make(map[piece]string, serials)}
}

// Add takes a batch, and returns the id of an earlier one that it repeats, or "". It does so if many of its serials have been
// seen with the same values, if it has the same values, or if it starts with a long run of them, as a file does that has grown.
func (r *Repeats) Add(id string, values []float64, serials []string) (earlier string) {
	if r.byValues == nil {
		*r = *NewRepeats(len(serials))
	}
	seen, holder := 0, ""
	for i, serial := range serials {
		if known := r.byPiece[piece{serial, values[i]}]; known != "" {
			seen, holder = seen+1, known
		}
		r.byPiece[piece{serial, values[i]}] = id
	}
	if start := values[:min(len(values), startLength)]; len(start) >= fewestRepeated && slices.Min(start) < slices.Max(start) {
		key := fmt.Sprint(start)
		if earlier = r.byValues[key]; earlier == "" {
			r.byValues[key] = id
		}
	}
	if 2*seen > len(values) || seen >= startLength {
		return holder
	}
	return earlier
}
