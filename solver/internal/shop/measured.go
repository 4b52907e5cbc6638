package shop

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/process"
	"tolchain/solver/internal/quality"
)

// Measured is what is known of one size from its batches.
type Measured struct {
	*quality.Summary
	Unit      string
	Limits    *expr.Interval    // nil if its plan gives it none
	Magnitude bool              // it cannot be below zero, so only its upper limit counts
	Warnings  []message.Message // those of the summary, and those that depend on the size
	Old       map[string]bool   // the batches that an earlier process made
	Err       error             // why the batches cannot be of this size

	unused   bool       // every batch is of another size than the present one
	declared chain.Link // the size as it is assumed to be
	bonus    float64    // the most by which its zone can grow, if it is a control at a material condition
	counted  []*quality.Digest
	// These are its own statistics, once they have been asked for, and the last that were written of the same summary.
	written, earlier *statistics
}

func (m *Measured) warn(code, format string, args ...any) { //nolint:unparam // It takes a format, as every maker of messages does.
	m.Warnings = append(m.Warnings, message.New(code, format, args...))
}

// measure puts measured distributions in the place of assumed ones. A measured dimension no longer rests on its cuts.
func (s *Shop) measure(sc *scope) {
	for of := range sc.sizes {
		if s.batches[of] == nil {
			delete(s.Measured, of)
			continue
		}
		m := s.summarise(of, s.batches[of], s.Measured[of])
		s.Measured[of] = m
		size, ok := s.sizeOf(of)
		if !ok {
			continue
		}
		m.Unit = size.Unit
		if m.unused {
			continue
		}
		m.bonus = s.greatestBonus(s.dimension(of))
		m.compare(size, s.dimension(of))
		if size.Kind == chain.Dimension && (m.Usable() || m.Err != nil || m.isBeyondLimits()) {
			s.Made[of] = s.measuredDimension(m)
		}
	}
	for id := range sc.sizes {
		made := s.Made[id]
		if made == nil {
			continue
		}
		if m := s.Measured[id]; m != nil && m.unused {
			m.report(made, id)
		}
		for i := range made.Parts {
			if size := &made.Parts[i].Link; s.Measured[size.ID] != nil {
				s.Measured[size.ID].substitute(made, size)
			}
		}
	}
	for _, p := range sc.plans {
		if p != nil && p.Solved != nil {
			s.warnOfScrap(p.Solved)
		}
	}
}

// warnOfScrap tells a plan of each drawing dimension that it holds on paper, and not by the measured parts.
func (s *Shop) warnOfScrap(p *process.Plan) {
	var held []*model.Dimension
	for i := range p.Dimensions {
		if d := &p.Dimensions[i]; p.Holds(d) && !p.Radial() {
			held = append(held, d.Dimension)
		}
	}
	for _, d := range p.Diameters {
		if d.Holds {
			held = append(held, d.Finished)
		}
	}
	for _, d := range held {
		made, noise := s.Made[d.ID], 1e-9*(1+math.Abs(d.Size.Max))
		measured := slices.ContainsFunc(made.Parts, func(part chain.WeightedLink) bool { return part.Link.Measured > 0 })
		if reach := made.Range(); measured && (reach.Lo < d.Size.Min-noise || reach.Hi > d.Size.Max+noise) {
			p.Warnings = append(p.Warnings, message.New("measured.beyond_drawing",
				"as measured, %s comes out from %.7g to %.7g, which is beyond its limits on the drawing; the plan's verdict takes its tolerances to be held",
				d.ID, reach.Lo, reach.Hi))
		}
	}
}

func (s *Shop) sizeOf(of string) (chain.Link, bool) {
	plan, id, dotted := strings.Cut(of, ".")
	if !dotted {
		d := s.dimension(of)
		if d == nil {
			return chain.Link{}, false
		}
		return chain.Drawn(d), true
	}
	if p := s.Plans[plan]; p != nil && p.Solved != nil {
		return s.operation(p.Solved, slices.IndexFunc(p.Solved.Operations, func(o process.Operation) bool { return o.ID == id }))
	}
	return chain.Link{}, false
}

// greatestBonus returns that of a dimension, which may be nil, and 0 for one that has no bonus.
func (s *Shop) greatestBonus(d *model.Dimension) float64 {
	if d == nil || d.Control == nil || d.Control.Of == "" {
		return 0
	}
	if feature := s.dimension(d.Control.Of); feature != nil {
		return feature.Size.Width()
	}
	return 0
}

// compare holds the batches against the size that they are of. The dimension is nil for an operation.
func (m *Measured) compare(size chain.Link, d *model.Dimension) {
	m.declared, m.Limits, m.Magnitude = size, new(size.Limits), size.Magnitude
	for _, batch := range m.Batches {
		if math.Abs(batch.Mean-size.Limits.Middle()) > 5*(size.Limits.Width()+m.bonus)+6*batch.Deviation && size.Limits.Width() > 0 {
			m.Err = message.Errorf("measured.batch_far_off", "the batch %s has a mean of %.6g, far from %v; if it is of an earlier size or datum, retire it",
				batch.ID, batch.Mean, m.whoseLimits(size.Limits))
		}
	}
	// A flatness or a position is typed as a size from zero that lies between no two surfaces.
	if !m.Magnitude && d != nil && d.From == "" && d.Size.Min == 0 && d.Size.Max > 0 && m.NeverNegative() {
		m.Magnitude = true
		m.warn("measured.from_zero",
			"it starts at zero and no part is below that, so it is taken as a flatness or a position is, and only its upper limit on the drawing counts")
	}
	if m.bonus > 0 {
		m.warn("measured.with_bonus", "its zone has a bonus, which differs from part to part; Pp and Ppk count none of it, and a worst case that rests on these values counts all of it")
	}
	_, normal := size.Distribution.(dist.Normal)
	switch {
	case normal && m.NotNormal:
		m.warn("measured.not_normal", "its values are plainly not normal, so Pp, Ppk and the reject rates that rest on them may be far off")
	case !normal && m.Usable():
		m.warn("measured.keeps_shape",
			"it keeps the shape of its declared distribution, with the measured mean and deviation; Pp and Ppk take it to be normal")
	}
}

// whoseLimits names some limits of the size, and says where they come from. Beside a requirement, a reader would take bare limits
// for the requirement's own.
func (m *Measured) whoseLimits(limits expr.Interval) message.Message {
	id, span := m.declared.ID, message.Number(fmt.Sprintf("%.7g..%.7g", limits.Lo, limits.Hi))
	switch {
	case m.declared.Kind == chain.Blank:
		return message.New("measured.limits_of_blank", "the limits of the blank size %s in its plan (%v)", id, span)
	case m.declared.Kind != chain.Dimension:
		return message.New("measured.limits_of_cut", "the limits of the cut %s in its plan (%v)", id, span)
	case limits == m.limitsWithBonus() && m.bonus > 0:
		return message.New("measured.limits_with_bonus", "the limits of %s with its greatest bonus (%v)", id, span)
	case limits != m.declared.Limits:
		return message.New("measured.limits_as_planned", "the limits that the process plan holds for %s (%v)", id, span)
	}
	return message.New("measured.limits_on_drawing", "the limits of %s on the drawing (%v)", id, span)
}

// limitsWithBonus returns the furthest that a part which passes inspection can be.
func (m *Measured) limitsWithBonus() expr.Interval {
	return expr.Interval{Lo: m.declared.Limits.Lo - m.bonus/2, Hi: m.declared.Limits.Hi + m.bonus/2}
}

// isBeyondLimits reports whether the mean of the measured parts is out of tolerance.
func (m *Measured) isBeyondLimits() bool {
	noise := 1e-13 * m.Limits.Magnitude()
	return m.Mean < m.Limits.Lo-noise || m.Mean > m.Limits.Hi+noise
}

// measuredDimension returns a dimension as one link, with the limits that its plan holds if it has one.
func (s *Shop) measuredDimension(m *Measured) *chain.Made {
	made, size := &chain.Made{}, m.declared
	size.Limits = m.limitsWithBonus()
	if planned := s.Made[size.ID]; planned != nil && planned.Err == nil {
		size.Limits, size.Nominal = planned.Range(), planned.Range().Middle()
		for _, part := range planned.Parts {
			if id := part.Link.ID; id == size.ID && size.Magnitude { // This is a runout, which its plan makes a Rayleigh size.
				scatter := model.Distribution{Kind: model.Rayleigh, SigmaLevel: s.dimension(id).Distribution.SigmaLevel}
				m.declared.Distribution = dist.Of(scatter, 0, m.declared.Limits.Hi)
			} else if id != size.ID && s.batches[id] != nil {
				made.Warnings = append(made.Warnings, message.New("measured.itself", "%s is measured itself, so the batches of %s do not count for it", size.ID, id))
			}
		}
	}
	size.Magnitude = m.Magnitude
	made.Parts = []chain.WeightedLink{{Link: size, Weight: 1}}
	return made
}

// report passes the error and the warnings of a measured size on to a dimension that rests on it.
func (m *Measured) report(made *chain.Made, id string) {
	if m.Err != nil {
		made.Err = m.Err
	}
	for _, warning := range m.Warnings {
		made.Warnings = append(made.Warnings, message.At(id, warning))
	}
}

// substitute gives a link the distribution of its measured parts, and widens its limits to those that lie beyond them.
func (m *Measured) substitute(made *chain.Made, size *chain.Link) {
	m.report(made, size.ID)
	if m.unused || m.Limits == nil {
		return
	}
	declared := m.declared.Distribution
	switch {
	case m.Usable():
		size.Distribution, size.Measured = dist.Fit(declared, m.Mean, m.Deviation), m.Count
	case m.isBeyondLimits(): // The parts do not differ, so the assumed scatter stands in for theirs.
		size.Distribution, size.Measured = dist.Fit(declared, m.Mean, declared.Sigma()), m.Count
	}
	if size.Measured > 0 { // The measured mean takes the place of an assumed drift.
		size.Drift = nil
	}
	held := size.Limits
	for _, batch := range m.Batches {
		reach := m.reach(batch)
		size.Limits = size.Limits.Hull(reach)
		if batch.HasValues && size.Measured > 0 {
			size.Distribution = dist.Covering(size.Distribution, reach.Lo, reach.Hi)
		}
	}
	room := held.Hi - m.Mean
	if m.Magnitude {
		size.Limits.Lo = max(size.Limits.Lo, 0)
	} else {
		room = min(room, m.Mean-held.Lo)
	}
	_, normal := size.Distribution.(dist.Normal)
	switch {
	case size.Limits.Width() > held.Width()+1e-13*held.Magnitude():
		widened := message.New("measured.parts_beyond", "measured parts reach beyond %v, so the worst case takes it from %.7g to %.7g",
			m.whoseLimits(held), size.Limits.Lo, size.Limits.Hi)
		made.Warnings = append(made.Warnings, message.At(size.ID, widened))
		if m.hasPiecesBeyond(held) {
			made.Warnings = append(made.Warnings, message.New("measured.scrapped_counts",
				"a piece that is scrapped or reworked still counts for %s, since the process can make another like it; if that cause is removed, retire the batch", size.ID))
		}
	case normal && room < 2.5*m.Deviation:
		scatters := message.New("measured.scatter_beyond",
			"no measured part is beyond %v, but with their scatter some will be; the worst case takes those limits to be held", m.whoseLimits(held))
		made.Warnings = append(made.Warnings, message.At(size.ID, scatters))
	}
}

// hasPiecesBeyond reports whether a batch with serials reaches beyond some limits. A concession may have scrapped such a piece, which
// keeps that piece out of the units, and says nothing for those that are not measured.
func (m *Measured) hasPiecesBeyond(limits expr.Interval) bool {
	numbered := map[string]bool{}
	for _, batch := range m.counted {
		numbered[batch.ID] = batch.Serials != nil
	}
	return slices.ContainsFunc(m.Batches, func(b quality.Batch) bool { return numbered[b.ID] && (b.Least < limits.Lo || b.Greatest > limits.Hi) })
}

// reach returns the extremes of a batch. Where only its mean and deviation are known, it is the range that holds the share
// of parts which the size's limits are meant to hold.
func (m *Measured) reach(batch quality.Batch) expr.Interval {
	if batch.HasValues || batch.Deviation == 0 {
		return expr.Interval{Lo: batch.Least, Hi: batch.Greatest}
	}
	declared := m.declared
	lo, hi := dist.Holding(dist.Fit(declared.Distribution, batch.Mean, batch.Deviation), declared.Distribution, declared.Limits.Lo, declared.Limits.Hi)
	return expr.Interval{Lo: lo, Hi: hi}
}
