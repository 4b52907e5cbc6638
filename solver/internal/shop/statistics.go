package shop

import (
	"math"
	"reflect"
	"slices"

	"tolchain/internal/message"
	"tolchain/internal/spc"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/quality"
	"tolchain/solver/internal/result"
)

// statistics are the results of a measured size, with all that they depend on beside its summary.
type statistics struct {
	basis
	result *result.Measured
}

type basis struct {
	unit      string
	limits    *expr.Interval
	magnitude bool
	warnings  []message.Message
	old       map[string]bool
}

// Result returns the statistics of a measured size. They are the very same as before an edit that has no bearing on them, and must
// not be changed.
func (m *Measured) Result() *result.Measured {
	now := basis{m.Unit, m.Limits, m.Magnitude, m.Warnings, m.Old}
	if m.Err != nil {
		now.warnings = append([]message.Message{message.Of(m.Err)}, m.Warnings...)
	}
	switch {
	case m.written != nil:
	case m.earlier == nil:
		m.written = &statistics{now, m.judged(summaryResult(m.Summary), now.warnings)}
	case reflect.DeepEqual(m.earlier.basis, now):
		m.written = m.earlier
	default:
		m.written = &statistics{now, m.judged(*m.earlier.result, now.warnings)}
	}
	return m.written.result
}

// summaryResult returns the figures that do not depend on the limits.
func summaryResult(s *quality.Summary) result.Measured {
	out := result.Measured{Batch: batchResult(s.Batch), Drifts: s.Drifts}
	if len(s.Batches) > 1 {
		out.Drift = new(result.Fine(s.Drift))
	}
	for _, b := range s.Batches {
		out.Batches = append(out.Batches, batchResult(b))
	}
	if h := s.Histogram; h != nil {
		out.Histogram = &result.Histogram{From: result.Tidy(h.From), To: result.Tidy(h.To), Counts: h.Counts}
	}
	if s.Chart != nil {
		out.Chart = chartResult(s.Chart)
	}
	return out
}

func batchResult(of quality.Batch) result.Batch {
	b := result.Batch{
		ID: of.ID, Date: of.Date, Count: of.Count, Mean: result.Tidy(of.Mean), Deviation: result.Digits(of.Deviation, 10), DriftsWithin: of.DriftsWithin,
	}
	if of.Within.Sigma > 0 {
		b.Within = new(result.Digits(of.Within.Sigma, 10))
	}
	return b
}

// judged sets all that summaryResult leaves out, in a copy of some results of the same summary.
func (m *Measured) judged(out result.Measured, warnings []message.Message) *result.Measured {
	out.Unit, out.Limits, out.WarningsCoded, out.Warnings = m.Unit, nil, warnings, message.Texts(warnings)
	if m.Limits != nil {
		out.Limits = &result.Range{Min: result.Fine(m.Limits.Lo), Max: result.Fine(m.Limits.Hi)}
	}
	m.judgeBatch(&out.Batch, m.Batch)
	out.Batches = slices.Clone(out.Batches)
	for i, b := range m.Batches {
		m.judgeBatch(&out.Batches[i], b)
	}
	return &out
}

func (m *Measured) judgeBatch(b *result.Batch, of quality.Batch) {
	var pp, ppk, cp, cpk *spc.Index
	if m.Limits != nil && m.Limits.Width() > 0 { // A reference or a basic size has no tolerance to be capable of.
		lo, hi := m.Limits.Lo, m.Limits.Hi
		if m.Magnitude {
			lo = math.Inf(-1)
		}
		pp, ppk = spc.Capability(lo, hi, of.Mean, of.Count, spc.Spread{Sigma: of.Deviation, Freedom: float64(of.Count - 1)})
		cp, cpk = spc.Capability(lo, hi, of.Mean, of.Count, of.Within)
	}
	b.OldProcess = m.Old[of.ID]
	b.Pp, b.PpInterval = indexResult(pp)
	b.Ppk, b.PpkInterval = indexResult(ppk)
	b.Cp, b.CpInterval = indexResult(cp)
	b.Cpk, b.CpkInterval = indexResult(cpk)
}

func indexResult(index *spc.Index) (*float64, *result.Range) {
	if index == nil {
		return nil, nil
	}
	return new(result.Digits(index.Value, 8)), &result.Range{Min: result.Digits(index.Low, 5), Max: result.Digits(index.High, 5)}
}

func chartResult(chart *quality.Chart) *result.ControlChart {
	out := &result.ControlChart{Centre: result.Tidy(chart.Centre)}
	for _, p := range chart.Points {
		out.Points = append(out.Points, result.ControlPoint{
			Batch: p.Batch, Label: p.Label, Count: p.Count, Mean: result.Digits(p.Mean, 10),
			Reach: result.Digits(3*chart.Sigma/math.Sqrt(float64(p.Count)), 6), Beyond: p.Beyond, InRun: p.InRun,
		})
	}
	return out
}
