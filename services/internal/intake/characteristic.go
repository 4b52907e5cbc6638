package intake

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/internal/spc"
)

// A Characteristic is one thing that was measured, on some parts. A figure that does not exist is left out.
type Characteristic struct {
	Name      string   `json:"name"`
	Unit      string   `json:"unit,omitempty"`
	Min       *float64 `json:"min,omitempty"` // its limits, as the file gives them
	Max       *float64 `json:"max,omitempty"`
	Count     int      `json:"count"`
	Mean      float64  `json:"mean"`
	Deviation *float64 `json:"deviation,omitempty"`
	Within    *float64 `json:"within,omitempty"` // the deviation within subgroups, or from part to part
	Pp        *float64 `json:"pp,omitempty"`
	Ppk       *float64 `json:"ppk,omitempty"`
	Cp        *float64 `json:"cp,omitempty"`
	Cpk       *float64 `json:"cpk,omitempty"`

	// These are the 95 % confidence intervals.
	PpInterval  *Interval `json:"pp_interval,omitempty"`
	PpkInterval *Interval `json:"ppk_interval,omitempty"`
	CpInterval  *Interval `json:"cp_interval,omitempty"`
	CpkInterval *Interval `json:"cpk_interval,omitempty"`

	Subgroups  int  `json:"subgroups,omitempty"` // how many there are
	HasSerials bool `json:"has_serials,omitempty"`
	HasTimes   bool `json:"has_times,omitempty"`

	Of         string           `json:"of,omitempty"`    // what it is matched to in a model
	Doubt      string           `json:"doubt,omitempty"` // of that match
	DoubtCoded *message.Message `json:"doubt_coded,omitempty"`

	aliases   []string // are other names that it may be matched by
	angular   bool
	explained bool // a note says why it has no values
	missing   int
	drifts    bool

	values                    []float64
	serials, times, subgroups []string // Each is nil, or has a text for each value.
	writtenSerials            []string // are those of the file, also if some are missing or come twice
}

// An Interval is the range in which an index lies.
type Interval struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// labels say of which part a value is. Each may be empty.
type labels struct{ serial, time, subgroup string }

func (c *Characteristic) record(value float64, of labels) {
	c.values = append(c.values, value)
	c.serials, c.times, c.subgroups = append(c.serials, message.Shorten(of.serial, 50)), append(c.times, of.time), append(c.subgroups, message.Shorten(of.subgroup, 50))
}

// limits are the least and the greatest value of a characteristic. A missing one is infinite.
type limits struct{ min, max float64 }

var noLimits = limits{math.Inf(-1), math.Inf(1)}

func (c *Characteristic) limits() limits {
	l := noLimits
	if c.Min != nil {
		l.min = *c.Min
	}
	if c.Max != nil {
		l.max = *c.Max
	}
	return l
}

// figure returns a value without the noise of binary fractions, or nil if it is none.
func figure(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	rounded, _ := strconv.ParseFloat(notation.Figure(value), 64)
	return &rounded
}

// sum works out the statistics. With one limit there is a Ppk and no Pp. Zero is no limit of a size that cannot go
// below it, and sum reports whether it has taken it for none.
func (c *Characteristic) sum() (fromZero bool) {
	if fromZero = c.Min != nil && *c.Min == 0 && c.Max != nil && *c.Max > 0 && slices.Min(c.values) >= 0; fromZero {
		c.Min = nil
	}
	mean, deviation := stat.MeanStdDev(c.values, nil)
	if c.Count = len(c.values); c.Count > 1 && slices.Min(c.values) == slices.Max(c.values) {
		deviation = 0
	}
	c.Mean, c.Deviation = *figure(mean), figure(deviation)
	series, l := spc.NewSeries(c.values, c.times, c.subgroups), c.limits()
	if c.drifts = series.Drifts; series.Within.Sigma > 0 {
		c.Within = figure(series.Within.Sigma)
	}
	if c.HasSerials, c.HasTimes = c.serials != nil, c.times != nil; c.subgroups != nil {
		c.Subgroups = len(series.Groups)
	}
	pp, ppk := spc.Capability(l.min, l.max, mean, c.Count, spc.Spread{Sigma: deviation, Freedom: float64(c.Count - 1)})
	cp, cpk := spc.Capability(l.min, l.max, mean, c.Count, series.Within)
	c.Pp, c.PpInterval = indexOf(pp)
	c.Ppk, c.PpkInterval = indexOf(ppk)
	c.Cp, c.CpInterval = indexOf(cp)
	c.Cpk, c.CpkInterval = indexOf(cpk)
	return fromZero
}

func indexOf(index *spc.Index) (*float64, *Interval) {
	if index == nil {
		return nil, nil
	}
	return figure(index.Value), &Interval{notation.Round(index.Low, 4), notation.Round(index.High, 4)}
}
