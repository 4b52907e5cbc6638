package pieces

import (
	"encoding/json"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
)

const (
	// leastRepeats is how many pieces must have been let through on one size for a wider tolerance to be suggested.
	leastRepeats = 2
	mostNamed    = 20
)

// A Widening is a tolerance that would have covered the pieces which concessions have let through.
type Widening struct {
	Dimension string   `json:"dimension"`
	Size      string   `json:"size"`      // as it is written now
	Suggested string   `json:"suggested"` // with the same nominal
	Count     int      `json:"count"`     // of those pieces
	Pieces    []string `json:"pieces"`    // the first of them, as part.SERIAL
	// Paired counts the pieces that were let through only with named pieces, which a wider tolerance would not ask for.
	Paired int `json:"paired,omitempty"`

	least, most float64
	shared      bool
}

// Widenings returns the suggestions, the most repeated first. Only a piece that may be used counts, and not one that is to be reworked
// or is scrapped. A size that is written as a feature control frame gets none, and neither does that of a shared part.
func (s *Stock) Widenings() []*Widening {
	return slices.DeleteFunc(s.repeats(), func(w *Widening) bool { return w.shared })
}

// SharedWidenings returns what would be suggested for the sizes of shared parts, which only their owners can change.
func (s *Stock) SharedWidenings() []*Widening {
	return slices.DeleteFunc(s.repeats(), func(w *Widening) bool { return !w.shared })
}

func (s *Stock) repeats() []*Widening {
	var all []*Widening
	byDimension := map[string]*Widening{}
	for place, p := range s.pieces {
		decided := p.Concession()
		if !s.judged[place].out || s.judged[place].undecided || decided.Decision != model.Use && decided.Decision != model.UseWith {
			continue
		}
		described := s.Describe(p)
		for _, r := range p.Sizes() {
			if described.Sizes[r.Of].Excess == 0 {
				continue
			}
			if byDimension[r.Of] == nil {
				byDimension[r.Of] = &Widening{Dimension: r.Of, least: r.Value, most: r.Value}
				all = append(all, byDimension[r.Of])
			}
			byDimension[r.Of].add(p, r.Value)
		}
	}
	suggested := []*Widening{}
	for _, w := range all {
		if d, _ := s.Model.Dimension(w.Dimension); w.Count >= leastRepeats && d != nil && d.Control == nil {
			w.Size, w.Suggested = d.Size.Text, notation.Rewrite(d.Size.Text, covering(d.Size, w.least, w.most), s.Model.Units())
			w.shared = s.pinOf(d.ID) != nil
			suggested = append(suggested, w)
		}
	}
	slices.SortStableFunc(suggested, func(a, b *Widening) int { return b.Count - a.Count })
	return suggested
}

// pinOf returns the pin that holds a dimension, or nil.
func (s *Stock) pinOf(dimension string) *model.PinnedItem {
	return s.Model.PinnedItem(s.Model.PinOf(string(entry.Dimensions.Path(dimension))))
}

func (w *Widening) add(p *model.Piece, value float64) {
	w.least, w.most = min(w.least, value), max(w.most, value)
	if w.Count++; len(w.Pieces) < mostNamed {
		w.Pieces = append(w.Pieces, p.FullName())
	}
	if p.Concession().Decision == model.UseWith {
		w.Paired++
	}
}

// covering writes a size with its limits moved out to two values. A limit that moves is rounded outward, to a micrometre or to a
// ten-thousandth of an inch.
func covering(size model.Size, least, most float64) string {
	steps := 1e3
	if size.Unit == "in" {
		steps = 1e4
	}
	upper, lower := size.Max-size.Nominal, size.Min-size.Nominal
	if most > size.Max {
		upper = math.Ceil(notation.Round((most-size.Nominal)*steps, 6)) / steps
	}
	if least < size.Min {
		lower = math.Floor(notation.Round((least-size.Nominal)*steps, 6)) / steps
	}
	return notation.Write(size.Nominal, upper, lower, size.Unit)
}

// Widen returns the suggestion for a dimension, with the model that has it and the edits that lead there.
func (s *Stock) Widen(dimension string) (*Widening, *model.Model, []model.Edit, error) {
	if pin := s.pinOf(dimension); pin != nil {
		return nil, nil, nil, message.Errorf("pin.cannot_change", "%s belongs to a copy of %s, so only its owner can change it", dimension, pin.Label())
	}
	all := s.Widenings()
	at := slices.IndexFunc(all, func(w *Widening) bool { return w.Dimension == dimension })
	if at < 0 {
		return nil, nil, nil, message.Errorf("pieces.no_widening", "no wider tolerance is suggested for %.100q; that takes %d pieces that concessions have let through", dimension, leastRepeats)
	}
	patch, _ := json.Marshal(map[entry.Section]any{entry.Dimensions: map[string]any{dimension: map[string]string{"size": all[at].Suggested}}}) // These are texts.
	edits, err := s.Model.Patch(patch)
	if err != nil {
		return nil, nil, nil, err
	}
	after, edits, err := s.Model.Merge(edits)
	return all[at], after, edits, err
}
