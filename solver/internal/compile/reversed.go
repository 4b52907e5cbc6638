package compile

import (
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
)

// ReversedCode is the code of the warning that a requirement's surfaces may be in the wrong order.
const ReversedCode = "path.reversed"

// warnIfReversed says so if a gap is below zero at its nominals, as it is when its surfaces were picked in the wrong order. A
// true overlap has the same figures, and only the way that the surfaces face can tell the two apart. An angle is suspect only
// if it would be within its limits with the other sign.
func (b *build) warnIfReversed(r *model.Requirement) {
	if r.Limits == nil || r.Limits.Min < 0 {
		return
	}
	nominal, reach := 0.0, 0.0
	for _, step := range b.chain.Steps {
		nominal, reach = nominal+step.Length, max(reach, step.Length, -step.Length)
	}
	const rounding = 1e-12
	if nominal >= -rounding*reach {
		return
	}
	if entry.Direction(r.Direction).Angular() && (-nominal < r.Limits.Min || -nominal > r.Limits.Max) {
		return
	}
	if entry.Direction(r.Direction) == entry.X && b.facing(r.From) == model.Right && b.facing(r.To) == model.Left {
		return
	}
	b.warn("path.reversed", "%s lies before %s, by %.6g at the nominal sizes; if they were picked in reverse, swap From and To, "+
		"since a nominal that makes this requirement pass would then make the parts overlap", r.To, r.From, -nominal)
}

// facing returns the way that a surface faces, or "" if its part does not say.
func (b *build) facing(surface string) string {
	part, name, _ := strings.Cut(surface, ".")
	b.read(entry.Parts.Path(part))
	return b.model.Surface(part, name).Face
}
