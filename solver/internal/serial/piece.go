package serial

import (
	"maps"
	"math"
	"slices"
	"strings"

	"tolchain/internal/control"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/result"
)

// Describe returns a piece with its sizes against the drawing.
func (bench *Bench) Describe(p *model.Piece) *result.Piece {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	return bench.describe(p)
}

func (bench *Bench) describe(p *model.Piece) *result.Piece {
	described := &result.Piece{Serial: p.Name, Part: p.Part, Build: p.Build, BuildName: p.BuildName, Sizes: map[string]*result.PieceSize{}}
	decided := p.Concession()
	if decided != nil {
		described.Concession, described.Decision = decided.ID, decided.Decision
	}
	for _, r := range p.Sizes() {
		size := &result.PieceSize{Value: r.Value, Accuracy: r.Accuracy, Batch: r.Batch, Limits: bench.drawingLimits(p, r.Of)}
		if link, found := bench.shop.Size(r.Of); found {
			size.Unit = link.Unit
		}
		if size.Excess = excess(size.Limits, r.Value); size.Excess > 0 && !covers(decided, r.Of, size) {
			described.Undecided = true
		}
		described.Sizes[r.Of] = size
	}
	return described
}

// drawingLimits returns the limits of a size of a piece, or nil if the drawing holds it to none.
func (bench *Bench) drawingLimits(p *model.Piece, of string) *result.Range {
	d := bench.dimension(of)
	if d == nil || d.Reference || bench.known().shims[of] {
		return nil
	}
	limits := &result.Range{Min: result.Fine(d.Size.Min), Max: result.Fine(d.Size.Max)}
	if d.Control == nil || d.Control.Of == "" {
		return limits
	}
	feature := bench.dimension(d.Control.Of)
	for _, r := range p.Sizes() {
		if feature != nil && r.Of == feature.ID {
			limit, sign := control.BonusFrom(feature.Size.Min, feature.Size.Max, d.Control.Internal, d.Control.Material == control.Maximum)
			bonus := min(max(sign*(r.Value-limit), 0), feature.Size.Width())
			limits = &result.Range{Min: result.Fine(d.Size.Min - bonus/2), Max: result.Fine(d.Size.Max + bonus/2)}
		}
	}
	return limits
}

// dimension returns one of the model, or nil. Its size is read once for all pieces.
func (bench *Bench) dimension(id string) *model.Dimension {
	d, known := bench.dimensions[id]
	if !known {
		d, _ = bench.model.Dimension(id)
		bench.dimensions[id] = d
	}
	return d
}

// excess returns how far a value is beyond some limits, which may be nil. A value on a limit is within them.
func excess(limits *result.Range, value float64) float64 {
	if limits == nil {
		return 0
	}
	noise := result.Noise(1e-14 * max(math.Abs(limits.Min), math.Abs(limits.Max)))
	if beyond := max(limits.Min-value, value-limits.Max); beyond > float64(noise) {
		return noise.Tidy(beyond)
	}
	return 0
}

// covers reports whether a decision, which may be nil, holds for a size that is out of its limits. One that gives the values which it
// was made on does not hold for another size, for the other side, or for a value that is further out.
func covers(decided *model.Concession, of string, size *result.PieceSize) bool {
	if decided == nil || decided.Sizes == nil || decided.Decision == model.Scrap {
		return decided != nil
	}
	then, given := decided.Sizes[of]
	if decided.Decision == model.Rework { // Any other value is that of a piece which has been reworked, and is still out.
		return given && then == size.Value
	}
	return given && (then > size.Limits.Max) == (size.Value > size.Limits.Max) && excess(size.Limits, then) >= size.Excess
}

// IsOut reports whether some size of a piece is beyond its drawing limits.
func IsOut(p *result.Piece) bool {
	for _, size := range p.Sizes {
		if size.Excess > 0 {
			return true
		}
	}
	return false
}

// doubts says where the sizes of a piece are not known, or are known twice.
func doubts(p *model.Piece, described *result.Piece) (warnings []message.Message) {
	for _, r := range p.Readings {
		switch size := described.Sizes[r.Of]; {
		case size == nil:
			warnings = append(warnings, message.New("serial.retired", "%s of %s is in the retired batch %s, so it is taken as made", r.Of, p.Name, r.Batch))
		case !r.Retired && r.Value != size.Value:
			warnings = append(warnings, message.New("serial.two_values", "%s of %s is %v in the batch %s and %v in the batch %s; the later, %v, is taken",
				r.Of, p.Name, r.Value, r.Batch, size.Value, size.Batch, size.Value))
		}
	}
	if len(p.Readings) == 0 {
		warnings = append(warnings, message.New("serial.not_measured", "%s is not measured, so its sizes are taken as made", p.Name))
	}
	return warnings
}

// breaches says why a piece may not go into a unit of some pieces, whether that would work or not.
func (bench *Bench) breaches(p *model.Piece, described *result.Piece, together []*model.Piece) (warnings []message.Message) {
	decided := p.Concession()
	switch {
	case decided != nil && decided.Decision == model.Scrap:
		return []message.Message{message.New("serial.scrapped", "%s is scrapped by the concession %s", p.Name, decided.ID)}
	case !IsOut(described):
	case described.Undecided:
		for _, of := range slices.Sorted(maps.Keys(described.Sizes)) {
			if size := described.Sizes[of]; size.Excess > 0 && !covers(decided, of, size) {
				warnings = append(warnings, message.New("serial.no_concession", "%s of %s is %v beyond its drawing limits, and has no concession", of, p.Name, size.Excess))
			}
		}
	case decided.Decision == model.Rework:
		return []message.Message{message.New("serial.to_rework", "%s is to be reworked by the concession %s, and has not been measured since", p.Name, decided.ID)}
	case decided.Decision == model.UseWith && !slices.ContainsFunc(together, func(other *model.Piece) bool { return Allows(decided, other) }):
		return []message.Message{message.New("serial.only_with", "the concession %s allows %s only with %s", decided.ID, p.Name, strings.Join(decided.With, ", "))}
	}
	return warnings
}

// Allows reports whether a concession names a piece as one that its own may go with.
func Allows(decided *model.Concession, other *model.Piece) bool {
	return slices.Contains(decided.With, other.Serial) || slices.Contains(decided.With, other.FullName())
}
