package serial

import (
	"context"
	"maps"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/result"
)

// trustReadings judges again each requirement that fails with the shim or the setting that is recorded for it. Where some sizes are
// not measured, the fitter has chosen that by a reading, which says more of the unit than its pieces do. So if a reading could have
// called for it, and the closing holds the requirement, that is the result, with a warning.
func (bench *Bench) trustReadings(ctx context.Context, of Unit, b *result.Build) (*result.Build, error) {
	trusted := map[string]*result.Take{}
	var warnings []message.Message
	for _, id := range slices.Sorted(maps.Keys(b.Takes)) {
		recorded := b.Takes[id]
		_, given := of.Closed[recorded.Link]
		if verdict, _ := b.Requirements[id].Standing(); !given || verdict != result.Fail {
			continue
		}
		open := of
		open.Closed = maps.Clone(of.Closed)
		delete(open.Closed, recorded.Link)
		closing, err := bench.solveUnit(ctx, open)
		if err != nil {
			return nil, err
		}
		if verdict, _ := closing.Requirements[id].Standing(); verdict == result.Pass && mayCallFor(closing.Takes[id], recorded) {
			of, b, trusted[id] = open, closing, recorded
			warnings = append(warnings, message.New("serial.by_reading",
				"the measured sizes alone do not show that %s holds with %s at %v; it does if the fitter's reading called for that size, as is assumed", id, recorded.Link, *recorded.Size))
		}
	}
	maps.Copy(b.Takes, trusted)
	b.Warnings, b.WarningsCoded = append(b.Warnings, message.Texts(warnings)...), append(b.WarningsCoded, warnings...)
	return b, nil
}

// mayCallFor reports whether a closing that still acts, which may be nil, could come to a recorded size.
func mayCallFor(open, recorded *result.Take) bool {
	switch {
	case open == nil || open.Range == nil:
		return false
	case open.Way == model.Shims:
		return slices.Contains(open.Possible, recorded.Number)
	}
	return open.Way == model.Adjustment && open.Range.Min <= *recorded.Size && *recorded.Size <= open.Range.Max
}
